//! Scenes of any size whose maps are as large as the theory allows.

use rug::Rational;

use crate::{Case, Eye};

fn on_the_ground(terrain: impl Iterator<Item = (i64, i64)>, feet: impl Iterator<Item = i64>) -> Case {
    Case {
        terrain: terrain.map(|(x, y)| (x.into(), y.into())).collect(),
        eyes: feet.map(|x| Eye { x: x.into(), height: Rational::new(), range: None }).collect(),
        ..Case::default()
    }
}

/// Example 1 of the paper, with k_v = k_c + 2m − 2.
///
/// The viewpoints stand on one side of a valley that all of them see whole. Their bisectors cross that
/// side once, and the steep wall opposite once more.
pub fn example_one(m: i64) -> Case {
    let slope = (0..=m).rev().map(|i| (-i, i * i));
    on_the_ground([(-m - 1, 0)].into_iter().chain(slope).chain([(1, 10 * m * m), (2, 0)]), (0..m).map(|i| -i))
}

/// A scene whose colored and Voronoi maps have m boundaries on each of its teeth, so their size is Θ(mn).
///
/// Each viewpoint stands higher and further back than the one before, so it sees deeper between the teeth,
/// and is the nearest to what only it and those behind it see.
pub fn comb(m: i64, teeth: i64) -> Case {
    let slope = (0..=m).rev().map(|i| (-i, i * i));
    let comb = (0..teeth).flat_map(|tooth| [(2 * tooth + 1, -m * m - 1), (2 * tooth + 2, 0)]);
    on_the_ground(slope.chain(comb), (1..=m).map(|i| -i))
}
