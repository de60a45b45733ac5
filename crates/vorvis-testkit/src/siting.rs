//! Checks siting against trying every subset of the candidates. It takes only the viewsheds from the library.

mod ground;
mod mesh;
mod subsets;

use std::ops::Range;

use fastrand::Rng;
use vorvis::{Number, Viewsheds};
use vorvis_area::AreaScene;
use vorvis_siting::{Cells, Error, Sightings, Siting};

use ground::{Ground, members};
use mesh::Mesh;
use subsets::Subsets;

/// Only the first so many viewpoints are candidates.
const MOST_CANDIDATES: usize = 10;

const COSTS: [&[&str]; 6] = [
    &["1"],
    &["0", "1", "1", "2", "3"],
    &["0.1", "0.2", "0.3", "1/3", "2/3", "1.25", "22/7"],
    &["1e-30", "3e-30", "2.5e-30"],
    &["1e400", "2e400", "1", "0"],
    &["1e-12", "1", "1.0000001", "3", "1e12"],
];

/// Solves every kind of goal, connected and not, with costs, existing towers, links and values drawn from `seed`.
/// Panics on a wrong plan.
pub fn check(viewsheds: &Viewsheds, seed: u64) {
    let count = viewsheds.len().min(MOST_CANDIDATES);
    if count == 0 {
        return assert_eq!(Siting::new().solve(viewsheds), Err(Error::NoCandidates));
    }
    let viewsheds = &viewsheds.subset(&Vec::from_iter(0..count)).expect("they exist");
    check_goals(viewsheds.into(), &Ground::of_line(viewsheds), seed);
}

/// The same on an area.
pub fn check_area(scene: &AreaScene, seed: u64) {
    let weights = scene.area().weights().expect("a small area");
    let flags = |runs: &Vec<Range<u32>>| {
        (0..weights.len() as u32).map(|cell| runs.iter().any(|run| run.contains(&cell))).collect()
    };
    let seen: Vec<Vec<bool>> = scene.runs(|_| ()).expect("a small area").iter().map(flags).collect();
    if !seen.is_empty() && weights.iter().any(|&weight| weight > 0) {
        check_cells(&weights, &"1e-6".parse().expect("a number"), &seen, seed);
    }
}

/// `seen` says for each candidate whether it sees each cell.
fn check_cells(weights: &[u64], unit: &Number, seen: &[Vec<bool>], seed: u64) {
    let seen = &seen[..seen.len().min(MOST_CANDIDATES)];
    let mut cells = Cells::new(weights.iter().copied(), unit).expect("an area");
    for seen in seen {
        cells.push((0..seen.len()).filter(|&cell| seen[cell]).map(|cell| cell..cell + 1)).expect("in order");
    }
    check_goals((&cells).into(), &Ground::of_area(weights, unit, seen), seed);
}

/// The same on a grid with voids, of which each candidate sees a ragged patch.
pub fn check_patches(seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    let (width, cells) = (rng.usize(1..9), rng.usize(1..60));
    let (least, most) = [(1, 1), (1, 3), (1 << 40, (1 << 40) + 2), (1, 1 << 50)][rng.usize(..4)];
    let weight = |cell| if cell > 0 && rng.u32(..8) == 0 { 0 } else { rng.u64(least..=most) };
    let weights: Vec<u64> = (0..cells).map(weight).collect();
    let (count, unit) = (rng.usize(1..=MOST_CANDIDATES), ["900", "1/1048576", "1e-200"][rng.usize(..3)]);
    let mut patch = |_| {
        let (eye, reach) = (rng.usize(..cells), rng.usize(..6));
        let distance =
            |cell: usize| (cell / width).abs_diff(eye / width) + (cell % width).abs_diff(eye % width);
        (0..cells).map(|cell| distance(cell) < reach && rng.u32(..5) > 0).collect()
    };
    check_cells(
        &weights,
        &unit.parse().expect("a number"),
        &Vec::from_iter((0..count).map(&mut patch)),
        seed,
    );
}

fn check_goals(seen: Sightings, ground: &Ground, seed: u64) {
    let (rng, count) = (&mut Rng::with_seed(seed), ground.count);
    let menu = COSTS[rng.usize(..COSTS.len())];
    let costs: Vec<Number> =
        (0..count).map(|_| menu[rng.usize(..menu.len())].parse().expect("a number")).collect();
    let existing = if rng.bool() { 0 } else { rng.usize(..1 << count) & rng.usize(..) & rng.usize(..) };
    let siting = Siting::new().with_costs(&costs).expect("none is negative").with_existing(members(existing));
    Subsets::new(ground, &costs, existing, None).check(&siting, seen, seed);

    let mesh = Mesh::random(count, rng);
    let (siting, existing) = (siting.with_links(mesh.links()), existing | mesh.gateways);
    let some = rng.usize(..1 << count);
    assert_eq!(
        mesh.links().groups(&members(some).collect::<Vec<_>>()),
        mesh.listed(some, some),
        "seed {seed}"
    );
    match siting.solve_on(seen, |_| ()) {
        Err(Error::Unjoinable { groups, .. }) => {
            assert!(groups.len() > 1 && groups == mesh.listed(ground.all(), existing), "seed {seed}");
        }
        _ => Subsets::new(ground, &costs, existing, Some(&mesh)).check(&siting, seen, seed),
    }
}
