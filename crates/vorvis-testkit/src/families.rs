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

/// Viewpoints on a plateau that all see the flat top of each of its battlements, so s is about mn/3 while k_c is
/// O(n + m). It takes collinear vertices.
pub fn battlements(m: i64, tops: i64) -> Case {
    let height = |x: i64| if x > 0 && x % 3 == 1 { -1 } else { 0 };
    on_the_ground((1 - m..=3 * tops).map(|x| (x, height(x))), 1 - m..=0)
}

/// Pairs of masts whose bisector the targets cross on every edge, behind one mast that beats them all. The map has
/// a region for each pair at most, but the partial maps of the merge have Θ(mn) pieces.
pub fn zigzag_bisector(pairs: i64, edges: i64) -> Case {
    let target = 10 * edges;
    let teeth = (0..=edges).map(|i| (1000 * i, 2 * (i % 2)));
    let mast = |(x, extra): (i64, i64)| Eye { x: x.into(), height: (target + extra).into(), range: None };
    let masts = (0..pairs).flat_map(|pair| [(-2 - pair, 6), (-2 - pair, -4)]).chain([(-1, 1)]);
    let ground = on_the_ground([(-2 - pairs, 0)].into_iter().chain(teeth), [].into_iter());
    Case { eyes: masts.map(mast).collect(), target: target.into(), ..ground }
}
