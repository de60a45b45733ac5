//! Stretches as upright stripes: one each where they are few, and one for each pixel where they are many.

use std::collections::BTreeMap;

use svg::node::element::Group;

use super::marks::{block, path};
use crate::bins::{Bin, bins};
use crate::scale::Scale;
use crate::shading::{Shading, Stretch};

const MOST_STRIPES: usize = 1_000;
/// How many depths of colour show the share of a pixel that is covered.
const DEPTHS: f64 = 6.0;
/// So that a sliver or a single point still shows.
const NARROWEST: f64 = 0.6;

/// Up to so many gaps are drawn over all else, and none of them narrower than this.
const MOST_GAPS: usize = 300;
const NARROWEST_GAP: f64 = 1.4;

/// The pixels of each gap, widened until it shows.
pub(super) fn gaps(Shading { gaps, .. }: &Shading, x: Scale) -> impl Iterator<Item = [f64; 2]> {
    gaps.iter().take(if gaps.len() > MOST_GAPS { 0 } else { MOST_GAPS }).map(move |gap| {
        let [from, to] = gap.map(|end| x.at(end));
        let spare = (NARROWEST_GAP - (to - from)).max(0.0) / 2.0;
        [(from - spare).max(x.start), (to + spare).min(x.end)]
    })
}

/// What lies under the stripes of ground that is `colour` where hidden. If each gap is drawn, it is pale, since dark
/// seams would pass for more gaps.
pub(super) fn backing(shading: &Shading, colour: &'static str) -> &'static str {
    let is_sparse = !are_dense(&shading.stretches) && shading.gaps.len() <= MOST_GAPS;
    if is_sparse && !shading.stretches.is_empty() { "#bbb" } else { colour }
}

pub(super) fn are_dense(stretches: &[Stretch]) -> bool {
    stretches.len() > MOST_STRIPES
}

/// One bin for each pixel.
pub(super) fn columns(stretches: &[Stretch], x: Scale) -> Vec<Bin> {
    bins(stretches, [x.low, x.high], (x.end - x.start) as usize)
}

/// The stretches of pixels that have each colour, with how much of them it covers.
pub(super) fn stripes(stretches: &[Stretch], x: Scale) -> impl Iterator<Item = (usize, f64, Vec<[f64; 2]>)> {
    let mut stripes: BTreeMap<(usize, u8), Vec<[f64; 2]>> = BTreeMap::new();
    let mut add = |paint: (usize, u8), left: f64, right: f64| {
        stripes.entry(paint).or_default().push([left, right.max(left + NARROWEST)]);
    };
    if are_dense(stretches) {
        let paint = |bin: &Bin| (bin.colour, (bin.covered * DEPTHS).round() as u8);
        let mut left = x.start;
        for same in columns(stretches, x).iter().map(paint).collect::<Vec<_>>().chunk_by(PartialEq::eq) {
            add(same[0], left, left + same.len() as f64);
            left += same.len() as f64;
        }
    } else {
        for joined in stretches.chunk_by(|a, b| a.colour == b.colour && a.end == b.start) {
            add((joined[0].colour, DEPTHS as u8), x.at(joined[0].start), x.at(joined[joined.len() - 1].end));
        }
    }
    let painted = stripes.into_iter().filter(|((_, depth), _)| *depth > 0);
    painted.map(|((colour, depth), stretches)| (colour, f64::from(depth) / DEPTHS, stretches))
}

pub(super) fn draw(stretches: &[Stretch], palette: &[&str], x: Scale, [top, bottom]: [f64; 2]) -> Group {
    stripes(stretches, x).fold(Group::new(), |group, (colour, covered, stretches)| {
        let data = stretches.iter().map(|&[left, right]| block([left, top], [right, bottom])).collect();
        group.add(path(data).set("fill", palette[colour]).set("fill-opacity", format!("{covered:.2}")))
    })
}
