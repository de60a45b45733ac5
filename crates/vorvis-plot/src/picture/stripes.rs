//! Runs as upright stripes: one each where they are few, and one for each pixel where they are many.

use std::collections::BTreeMap;

use svg::node::element::Group;

use super::marks::{block, path};
use crate::scale::Scale;
use crate::shading::Run;

const MOST_STRIPES: usize = 1_000;
/// How many depths of colour show the share of a pixel that is covered.
const DEPTHS: f64 = 6.0;
/// So that a sliver or a single point still shows.
const NARROWEST: f64 = 0.6;

pub(super) fn are_dense(runs: &[Run]) -> bool {
    runs.len() > MOST_STRIPES
}

/// Calls `add` with each pixel column that a run touches, counted from the left end, and how much of it.
pub(super) fn for_each_column(runs: &[Run], x: Scale, mut add: impl FnMut(usize, &Run, f64)) {
    for run in runs {
        let [start, end] =
            [run.start, run.end].map(|value| (x.at(value) - x.start).clamp(0.0, x.end - x.start));
        for column in start as usize..end.ceil() as usize {
            add(column, run, end.min(column as f64 + 1.0) - start.max(column as f64));
        }
    }
}

pub(super) fn draw(runs: &[Run], palette: &[&str], x: Scale, [top, bottom]: [f64; 2]) -> Group {
    let mut paths: BTreeMap<(usize, u8), String> = BTreeMap::new();
    let mut add = |paint: (usize, u8), left: f64, right: f64| {
        paths.entry(paint).or_default().push_str(&block([left, top], [right.max(left + NARROWEST), bottom]));
    };
    if are_dense(runs) {
        let mut shares = vec![vec![0.0; palette.len()]; (x.end - x.start).ceil() as usize];
        for_each_column(runs, x, |column, run, share| shares[column][run.colour] += share);
        let paint = |shares: &Vec<f64>| {
            let commonest = (0..shares.len()).max_by(|&a, &b| shares[a].total_cmp(&shares[b])).unwrap_or(0);
            (commonest, (shares.iter().sum::<f64>() * DEPTHS).round() as u8)
        };
        let mut left = x.start;
        for same in shares.iter().map(paint).collect::<Vec<_>>().chunk_by(PartialEq::eq) {
            add(same[0], left, left + same.len() as f64);
            left += same.len() as f64;
        }
    } else {
        for joined in runs.chunk_by(|a, b| a.colour == b.colour && a.end == b.start) {
            add((joined[0].colour, DEPTHS as u8), x.at(joined[0].start), x.at(joined[joined.len() - 1].end));
        }
    }
    paths.into_iter().filter(|((_, depth), _)| *depth > 0).fold(
        Group::new(),
        |group, ((colour, depth), data)| {
            group.add(
                path(data)
                    .set("fill", palette[colour])
                    .set("fill-opacity", format!("{:.2}", f64::from(depth) / DEPTHS)),
            )
        },
    )
}
