//! The same two viewpoints share a valley differently in each metric.

use vorvis_voronoi::{Metric, Model, Terrain, Viewpoint, Viewsheds, Voronoi};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let terrain = Terrain::new([(0, 9), (1, 4), (2, 1), (3, 0), (9, 9)])?;
    let viewsheds = Viewsheds::new(&terrain, [Viewpoint::at(0)?, Viewpoint::at(9)?], &Model::new())?;
    for metric in [Metric::Euclidean, Metric::Terrain, Metric::Link] {
        for region in Voronoi::new().with_metric(metric).map(&viewsheds).regions().skip(1) {
            println!("{metric:?}: {:?} takes over at {}", region.viewpoints(), region.start());
        }
    }
    Ok(())
}
