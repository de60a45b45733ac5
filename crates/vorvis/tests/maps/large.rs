//! Scenes large enough to reach the branches that small ones do not: threads, slabs, scans and leaps.

use vorvis::{Metric, Number, Rational, Voronoi};
use vorvis_testkit::reference::Reference;
use vorvis_testkit::workloads::{self, Vertices};
use vorvis_testkit::{Case, Eye, differential, families, random};

fn case(
    vertices: &Vertices,
    feet: impl Iterator<Item = usize>,
    height: i64,
    range: Option<i64>,
    target: i64,
) -> Case {
    let eye =
        |foot: usize| Eye { x: vertices[foot].0.into(), height: height.into(), range: range.map(Into::into) };
    let terrain = vertices.iter().map(|&(x, y)| (x.into(), y.into())).collect();
    Case { terrain, eyes: feet.map(eye).collect(), target: target.into(), radius: None }
}

/// Holds the viewsheds alone against the reference, which is far quicker than all maps. Gives their intervals.
fn check_viewsheds(case: &Case) -> usize {
    let (scene, reference) = (case.scene(), Reference::new(case));
    let float = |x: &Rational| Number::from(x.clone()).to_f64();
    for (found, expected) in scene.viewsheds().iter().zip(&reference.viewsheds) {
        let found: Vec<_> = found
            .intervals()
            .map(|seen| (seen.start().to_f64(), seen.end().to_f64(), seen.is_point()))
            .collect();
        let expected: Vec<_> =
            expected.iter().map(|[start, end]| (float(&start.x), float(&end.x), start == end)).collect();
        assert_eq!(found, expected, "{case}");
    }
    reference.viewsheds.iter().map(Vec::len).sum()
}

#[test]
fn viewsheds_on_rough_plains() {
    let intervals: Vec<usize> = (0..600).map(|seed| check_viewsheds(&random::varied_plain(seed))).collect();
    // Both the leaps over whole plains and the scans of broken ones have run.
    assert!(intervals.iter().filter(|&&count| count == 2).count() > 50);
    assert!(intervals.iter().filter(|&&count| count > 40).count() > 50);
}

#[test]
fn viewsheds_that_skip_most_of_the_ground() {
    let (n, feet) = (1_500, || workloads::feet(1_500, 3));
    for target in [5, 10] {
        assert_eq!(check_viewsheds(&case(&workloads::teeth(n, 10, 5), feet(), 20, None, target)), 3);
    }
    assert_eq!(check_viewsheds(&case(&workloads::rough_plain(n), feet(), 300, None, 20)), 3);
    assert_eq!(check_viewsheds(&case(&workloads::teeth(n, 10, 50), 0..3, 15_100, Some(15_000), 0)), 0);
    assert_eq!(check_viewsheds(&case(&workloads::hidden_teeth(n, 3), 0..3, 0, Some(4_500), 0)), 3);
}

#[test]
fn a_terrain_whose_bands_are_fitted_in_parallel() {
    assert!(check_viewsheds(&case(&workloads::basin(17_000), [2_000].into_iter(), 10, None, 0)) > 50);
}

#[test]
fn viewpoints_that_are_merged_and_joined_in_parallel() {
    differential::check(&case(&workloads::walk(40), workloads::feet(40, 70), 3, None, 0), &[1, 3]);
    differential::check(&families::comb(36, 2), &[1]);
}

#[test]
fn a_scene_of_several_slabs_of_the_usual_size() {
    let scene = families::comb(30, 900).scene();
    assert!(scene.viewsheds().iter().map(|seen| seen.intervals().len()).sum::<usize>() > 3 * 8_192);
    random::check_slabs(scene.viewsheds(), Voronoi::new());
    // Each viewpoint owns a sliver of every tooth, and the rest of the tooth is hidden.
    assert!(scene.voronoi_map().regions().len() >= 31 * 900);
}

#[test]
fn lengths_that_tie_far_apart() {
    // Few steepnesses, in an order that repeats, so that ties go on after the runs have been listed.
    for heights in [&[0][..], &[0, 1], &[0, 1, 3, 3, 1], &[0, 2, 4, 2]] {
        let vertices: Vertices = (0..91).map(|x| (x, heights[x as usize % heights.len()])).collect();
        let case = case(&vertices, (0..91).step_by(15), 500, None, 0);
        differential::check(&case, &[1, 3]);
        random::check_slabs(case.scene().viewsheds(), Voronoi::new().with_metric(Metric::Terrain));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn what_cannot_fit_under_a_cap_is_refused() {
    const CAPPED: &str = "VORVIS_TEST_IS_CAPPED";
    if std::env::var_os(CAPPED).is_none() {
        // The test runs itself again, in 350 MB that no thread's stack or arena takes much of.
        let script = "ulimit -v 350000 && exec \"$0\" --exact large::what_cannot_fit_under_a_cap_is_refused";
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script]).arg(std::env::current_exe().unwrap());
        let output = shell
            .envs([(CAPPED, "1"), ("RAYON_NUM_THREADS", "2"), ("MALLOC_ARENA_MAX", "1")])
            .output()
            .unwrap();
        return assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"), "{output:?}");
    }
    // 144 MB of viewsheds, and about as much for each map.
    let scene = families::comb(1_500, 3_000).scene();
    let viewsheds = scene.viewsheds();
    let refusals = [
        viewsheds.try_colored_map().err().map(|error| error.to_string()),
        Voronoi::new().try_map(viewsheds).err().map(|error| error.to_string()),
        vorvis::MinRange::try_new(viewsheds).err().map(|error| error.to_string()),
        vorvis::Scene::new(scene.terrain(), [scene.viewpoints(); 2].concat())
            .err()
            .map(|error| error.to_string()),
    ];
    for refusal in refusals {
        assert!(
            refusal.as_ref().is_some_and(|text| text.contains("in memory; use fewer viewpoints, a range")),
            "{refusal:?}"
        );
    }
    assert!(viewsheds.subset(&[0, 1]).unwrap().try_colored_map().is_ok());
}
