//! Times the index, viewsheds and both Voronoi algorithms, without reading or writing files.

use std::hint::black_box;

use criterion::Criterion;
use vorvis::{Algorithm, Scene, Terrain, Viewpoint, Voronoi};
use vorvis_testkit::workloads::{self, Vertices};

const VERTICES: usize = 100_000;

fn measure(
    criterion: &mut Criterion,
    name: &str,
    vertices: &Vertices,
    m: usize,
) -> Result<(), vorvis::Error> {
    let terrain = Terrain::new(vertices)?;
    let feet: Vec<(i64, i64)> = workloads::feet(vertices.len(), m).map(|vertex| vertices[vertex]).collect();
    let viewpoints =
        feet.iter().map(|&(x, _)| Viewpoint::at(x)?.with_height(10)).collect::<Result<Vec<_>, _>>()?;
    let scene = Scene::new(&terrain, viewpoints.clone())?;

    let mut group = criterion.benchmark_group(name);
    group.sample_size(10);
    group.bench_function("index/build", |bencher| bencher.iter(|| Terrain::new(black_box(vertices))));
    group.bench_function("index/shoot", |bencher| {
        let mut origins = feet.iter().cycle();
        bencher.iter(|| origins.next().map(|&(x, y)| terrain.shoot((x, y + 10), (100, 1))));
    });
    group.bench_function("viewsheds", |bencher| bencher.iter(|| Scene::new(&terrain, viewpoints.clone())));
    for (label, algorithm) in [("voronoi/merge", Algorithm::Auto), ("voronoi/sweep", Algorithm::Sweep)] {
        let kind = Voronoi::new().with_algorithm(algorithm);
        group.bench_function(label, |bencher| bencher.iter(|| scene.voronoi_map_with(kind)));
    }
    group.finish();
    Ok(())
}

fn main() -> Result<(), vorvis::Error> {
    let mut criterion = Criterion::default().configure_from_args();
    measure(&mut criterion, "walk", &workloads::walk(VERTICES), 1_000)?;
    measure(&mut criterion, "basin", &workloads::basin(VERTICES), 100)?;
    measure(&mut criterion, "bowl", &workloads::bowl(VERTICES), 1_000)?;
    criterion.final_summary();
    Ok(())
}
