//! The pairs of viewpoints that are within the range of both.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use vorvis_exact::internal::{Arithmetic, FLOAT_ERROR, Scalar, TINY};
use vorvis_exact::{Number, sign};

use crate::ground::Ground;
use crate::{Error, Sightlines, Viewpoint};

/// For each viewpoint, the higher numbers that it pairs with, in increasing order.
pub(crate) fn partners(
    ground: &Ground,
    viewpoints: &[Viewpoint],
    link_range: Option<&Number>,
) -> Result<Vec<Vec<u32>>, Error> {
    let ranges: Vec<Option<Scalar>> = viewpoints
        .iter()
        .map(|viewpoint| link_range.or(viewpoint.range()).map(|range| Scalar::new(range * &ground.scale())))
        .collect();
    let unlimited = ranges.iter().filter(|range| range.is_none()).count();
    if unlimited * unlimited.saturating_sub(1) / 2 > Sightlines::MAX_PAIRS {
        return Err(Error::TooManyPairs);
    }
    // Sorted along the axis on which they are most spread out, those in range of one are near it in the list.
    let sorted = |axis: usize| {
        let mut sorted: Vec<(f64, usize)> =
            (0..viewpoints.len()).map(|at| (ground.eye(at).floats()[axis], at)).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        (sorted.last().zip(sorted.first()).map_or(0.0, |(last, first)| last.0 - first.0), axis, sorted)
    };
    let (_, axis, sorted) = std::cmp::max_by(sorted(0), sorted(1), |a, b| a.0.total_cmp(&b.0));

    let count = AtomicUsize::new(0);
    let partners_of = |from: usize| {
        let (eye, along) = (ground.eye(from), ground.eye(from).floats()[axis]);
        // Wider than the range by more than three conversions and a sum can be off.
        let reach = ranges[from].as_ref().map_or(f64::INFINITY, |range| range.float);
        let reach = reach + 4.0 * (FLOAT_ERROR * (reach + along.abs()) + TINY);
        let later = &sorted[sorted.partition_point(|other| other.0 < along - reach)..];
        let near = &later[..later.partition_point(|other| other.0 <= along + reach)];
        let is_in_range = |&to: &usize| {
            let mut limits = [&ranges[from], &ranges[to]].into_iter().flatten();
            limits.all(|range| sign!(A => (ground.eye(to).get::<A>() - eye.get()).norm_squared() - range.get::<A>().squared()).is_le())
        };
        let mut partners: Vec<u32> = near
            .iter()
            .map(|other| other.1)
            .filter(|&to| to > from)
            .filter(is_in_range)
            .map(|to| to as u32)
            .collect();
        partners.sort_unstable();
        let is_too_many = count.fetch_add(partners.len(), Relaxed) + partners.len() > Sightlines::MAX_PAIRS;
        if is_too_many { Err(Error::TooManyPairs) } else { Ok(partners) }
    };
    (0..viewpoints.len()).into_par_iter().map(partners_of).collect()
}

/// The place of each viewpoint in an order that keeps neighbours together: each half is split across its longer side.
pub(crate) fn ranks(ground: &Ground, count: usize) -> Vec<u32> {
    fn split(eyes: &mut [([f64; 3], usize)]) {
        if eyes.len() > 1 {
            let spread = |axis: usize| {
                let values = || eyes.iter().map(move |eye| eye.0[axis]);
                values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
            };
            let (axis, middle) = (usize::from(spread(1) > spread(0)), eyes.len() / 2);
            eyes.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
            <[_; 2]>::from(eyes.split_at_mut(middle)).into_iter().for_each(split);
        }
    }
    let mut eyes: Vec<_> = (0..count).map(|viewpoint| (ground.eye(viewpoint).floats(), viewpoint)).collect();
    split(&mut eyes);
    let mut ranks = vec![0; count];
    eyes.iter().zip(0..).for_each(|(eye, rank)| ranks[eye.1] = rank);
    ranks
}
