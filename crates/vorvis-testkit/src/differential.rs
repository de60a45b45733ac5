//! Holds every map of a scene against the reference. Each check panics on a difference.

use std::collections::BTreeSet;

use rug::Rational;
use vorvis::{Algorithm, LabelMap, Metric, Number, Position, Real, Scene, Voronoi};

use crate::Case;
use crate::reference::{Place, Reference, Sample, Truth};

/// Every metric.
pub const METRICS: [Metric; 3] = [Metric::Euclidean, Metric::Terrain, Metric::Link];

/// Checks viewsheds, the visible and colored maps, r*, and the Voronoi maps of each of `orders` in every
/// metric by both algorithms.
pub fn check(case: &Case, orders: &[usize]) {
    let kinds: Vec<_> =
        METRICS.iter().flat_map(|&metric| orders.iter().map(move |&order| (order, metric))).collect();
    check_against(&case.scene(), &Reference::new(case).truth(), &kinds);
}

/// Checks viewsheds, the visible and colored maps, r*, and the Voronoi maps of these orders and metrics by both
/// algorithms.
pub fn check_against(scene: &Scene, reference: &Truth<'_>, kinds: &[(usize, Metric)]) {
    check_viewsheds(scene, reference);
    let euclidean = (reference.samples)(Metric::Euclidean);
    check_map(&scene.colored_map(), reference, &euclidean, usize::MAX, "colored");
    check_visible(scene, reference, &euclidean);
    check_min_range(scene, &reference.reaches(&euclidean));
    for kinds in kinds.chunk_by(|a, b| a.1 == b.1) {
        let other = (kinds[0].1 != Metric::Euclidean).then(|| (reference.samples)(kinds[0].1));
        for &(order, metric) in kinds {
            for algorithm in [Algorithm::Auto, Algorithm::Sweep] {
                let kind = Voronoi::new()
                    .with_order(order)
                    .expect("not zero")
                    .with_metric(metric)
                    .with_algorithm(algorithm);
                let samples = other.as_ref().unwrap_or(&euclidean);
                check_map(&scene.voronoi_map_with(kind), reference, samples, order, &format!("{kind:?}"));
            }
        }
    }
}

#[track_caller]
fn check_position(found: Position<'_>, expected: &Place, what: &str) {
    let x = Number::from(expected.x.clone());
    assert_eq!(found.to_f64(), x.to_f64(), "{what}");
    assert_eq!(found.to_number(), expected.is_rational.then_some(x), "{what}");
}

fn rational_samples(samples: &[Sample]) -> impl Iterator<Item = &Sample> {
    samples.iter().filter(|sample| sample.place.is_rational)
}

fn check_viewsheds(scene: &Scene, reference: &Truth<'_>) {
    assert_eq!(scene.viewsheds().iter().len(), reference.viewsheds.len());
    for (found, expected) in scene.viewsheds().iter().zip(&reference.viewsheds) {
        assert_eq!(found.intervals().len(), expected.len(), "viewshed {found:?}, not {expected:?}");
        for (interval, [start, end]) in found.intervals().zip(expected) {
            check_position(interval.start(), start, "start of an interval");
            check_position(interval.end(), end, "end of an interval");
            assert_eq!(interval.is_point(), start == end);
        }
    }
}

fn check_map(map: &LabelMap, reference: &Truth<'_>, samples: &[Sample], order: usize, what: &str) {
    let expected = reference.map(samples, order);
    let counts = (expected.regions.len(), expected.points.len());
    assert_eq!((map.regions().len(), map.points().len()), counts, "{what}: {map:?}, not {expected:?}");
    let mut previous: &[usize] = &[];
    for ((region, change), (start, label)) in map.regions().zip(map.changes()).zip(&expected.regions) {
        check_position(region.start(), start, what);
        assert_eq!(region.viewpoints(), label, "{what}");
        assert!(change.added().iter().eq(label.iter().filter(|v| !previous.contains(v))), "{what}: added");
        assert!(
            change.removed().iter().eq(previous.iter().filter(|v| !label.contains(v))),
            "{what}: removed"
        );
        previous = label;
    }
    check_position(map.regions().last().expect("a region").end(), &samples[samples.len() - 1].place, what);
    for (point, (place, label)) in map.points().zip(&expected.points) {
        check_position(point.position(), place, what);
        assert_eq!(point.viewpoints(), label, "{what}");
    }
    // Gaps next to a stand-in have long numbers and add nothing: the regions have covered them.
    for sample in rational_samples(samples).filter(|sample| sample.place.x.denom().significant_bits() < 500) {
        assert_eq!(map.label_at(&sample.place.x), Ok(sample.label(order)), "{what} at {}", sample.place.x);
    }
    let vertices = reference.vertices.iter();
    let distinct: BTreeSet<&Rational> =
        vertices.chain(expected.regions.iter().map(|(start, _)| &start.x)).collect();
    assert_eq!(map.complexity(), distinct.len(), "{what}: complexity");
}

fn check_visible(scene: &Scene, reference: &Truth<'_>, samples: &[Sample]) {
    let map = scene.visible_map();
    let mut regions = reference.map(samples, 1).regions;
    regions.dedup_by_key(|(_, label)| label.is_empty());
    assert_eq!(map.regions().len(), regions.len(), "{map:?}");
    for (region, (start, label)) in map.regions().zip(&regions) {
        check_position(region.start(), start, "visible");
        assert_eq!(region.is_visible(), !label.is_empty());
    }
    let is_hidden = |at: usize| samples.get(at).is_none_or(|sample| sample.ranking.is_empty());
    let is_alone = |&at: &usize| !is_hidden(at) && is_hidden(at.wrapping_sub(1)) && is_hidden(at + 1);
    let points: Vec<usize> = (0..samples.len()).filter(is_alone).collect();
    assert_eq!(map.points().count(), points.len(), "{map:?}");
    map.points()
        .zip(points)
        .for_each(|(point, at)| check_position(point, &samples[at].place, "visible point"));
    for sample in rational_samples(samples) {
        assert_eq!(map.label_at(&sample.place.x), Ok(!sample.ranking.is_empty()));
    }
}

fn check_min_range(scene: &Scene, reaches: &[(Rational, Place, usize)]) {
    let min_range = scene.min_range();
    let Some(longest) = reaches.iter().map(|reach| &reach.0).max() else {
        return assert!(min_range.overall().is_none());
    };
    let reach = min_range.overall().expect("something is visible");
    let real = |value: Rational| Real::from(Number::from(value));
    if scene.viewpoints().iter().any(|viewpoint| viewpoint.range().is_some()) {
        // The reference has only a stand-in for a distance to an irrational place.
        let slack = longest.clone() >> 80u32;
        assert!((real(longest.clone() - &slack)..=real(slack + longest)).contains(&reach.distance_squared()));
        return;
    }
    assert_eq!(reach.distance_squared(), real(longest.clone()));
    assert_eq!(Some(reach.distance()), Real::sqrt(&longest.clone().into()).map(|root| root.to_f64()));
    let mut witnesses = reaches.iter().filter(|candidate| candidate.0 == *longest).peekable();
    let leftmost = &witnesses.peek().expect("the longest is among them").1;
    check_position(reach.position(), leftmost, "witness");
    assert!(witnesses.any(|witness| witness.1 == *leftmost && witness.2 == reach.viewpoint()));
}
