//! Changes to a scene that must not change its maps. Each check panics on a difference.

use std::convert::identity;

use rug::Rational;
use vorvis::{Metric, Number, Real, Voronoi};

use crate::{Case, rational};

/// The ends and label of each region and lone point, sorted.
type Outline = Vec<([Real; 2], Vec<usize>)>;

fn outline(case: &Case, kind: Voronoi) -> Outline {
    let map = case.scene().voronoi_map_with(kind);
    let regions = map.regions().map(|region| ([region.start(), region.end()], region.viewpoints().to_vec()));
    let points = map.points().map(|point| ([point.position(); 2], point.viewpoints().to_vec()));
    moved(
        regions.chain(points).map(|(ends, label)| (ends.map(|end| end.to_real()), label)).collect(),
        identity,
    )
}

fn moved(mut outline: Outline, along: impl Fn(Real) -> Real) -> Outline {
    for (ends, _) in &mut outline {
        *ends = ends.clone().map(&along);
        ends.sort();
    }
    outline.sort();
    outline
}

/// Checks mirroring and translation, and on a flat Earth scaling and, but for link distance, collinear vertices.
pub fn check(case: &Case, kind: Voronoi) {
    let original = outline(case, kind);

    let mirrored = case.transformed(|x| -x, identity, identity);
    assert_eq!(outline(&mirrored, kind), moved(original.clone(), |x| Real::default() - x), "mirrored");

    let shift = rational("1234567.891");
    let shifted = case.transformed(|x| x + &shift, |y| y - &shift, identity);
    let real_shift = Real::from(Number::from(shift));
    assert_eq!(outline(&shifted, kind), moved(original.clone(), |x| x + real_shift.clone()), "translated");

    if case.radius.is_some() {
        return;
    }
    let triple = |value: Rational| value * 3u32;
    let scaled = case.transformed(triple, triple, triple);
    assert_eq!(outline(&scaled, kind), moved(original.clone(), |x| x.clone() + x.clone() + x), "scaled");

    if kind.metric() != Metric::Link {
        let third = |a: &Rational, b: &Rational| (a.clone() * 2u32 + b) / 3u32;
        let mut split = case.clone();
        let thirds = case
            .terrain
            .windows(2)
            .map(|edge| (third(&edge[0].0, &edge[1].0), third(&edge[0].1, &edge[1].1)));
        split.terrain.extend(thirds);
        split.terrain.sort();
        assert_eq!(outline(&split, kind), original, "with collinear vertices");
    }
}
