//! Colours that stay apart for colour-blind readers.

use std::collections::BTreeMap;

use vorvis::{LabelMap, Sightline, Viewpoint};

use crate::network::is_tight;

/// Six colours of Okabe and Ito, and an indigo and an olive of Paul Tol.
pub const OWNER_COLOURS: [&str; 8] =
    ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#332288", "#56b4e9", "#d55e00", "#999933"];

/// Steps of viridis from light to dark, for more and more viewers.
pub const COUNT_COLOURS: [&str; 5] = ["#e5cf2e", "#5ec962", "#21918c", "#3b528b", "#440154"];

/// An index into [`COUNT_COLOURS`] for one of at most five classes. Few classes get colours far apart.
pub fn count_colour(class: usize, classes: usize) -> usize {
    match classes {
        ..=2 => 3 * class,
        3 => 2 * class,
        _ => class,
    }
}

/// Ground that nobody sees.
pub const HIDDEN_COLOUR: &str = "#d9d9d9";

/// A sight line that the ground blocks.
pub const BLOCKED_COLOUR: &str = "#c1272d";
/// A clear sight line.
pub const CLEAR_COLOUR: &str = "#12395b";
/// A clear sight line that the ground comes too near for radio.
pub const TIGHT_COLOUR: &str = OWNER_COLOURS[1];

pub(crate) fn line_colour(line: &Sightline) -> &'static str {
    match line.is_clear() {
        true if is_tight(line) => TIGHT_COLOUR,
        true => CLEAR_COLOUR,
        false => BLOCKED_COLOUR,
    }
}

/// The colour of one group of viewpoints that reach each other. It is never one that lines have.
pub fn group_colour(groups: &[Vec<usize>], group: usize) -> &'static str {
    const UNLIKE_LINES: [usize; 6] = [0, 2, 3, 5, 7, 4];
    if groups[group].len() == 1 {
        HIDDEN_COLOUR
    } else {
        OWNER_COLOURS[UNLIKE_LINES[group % UNLIKE_LINES.len()]]
    }
}

/// An index into [`OWNER_COLOURS`] for each viewpoint. They go round by x, so neighbours always differ.
pub(crate) fn colours_by_position(viewpoints: &[Viewpoint]) -> Vec<usize> {
    let mut by_x: Vec<usize> = (0..viewpoints.len()).collect();
    by_x.sort_by_key(|&viewpoint| viewpoints[viewpoint].x());
    let mut colours = vec![0; viewpoints.len()];
    for (rank, viewpoint) in by_x.into_iter().enumerate() {
        colours[viewpoint] = rank % OWNER_COLOURS.len();
    }
    colours
}

/// Gives different colours to owners whose regions follow each other in a map of order 1, as far as the
/// palette allows. Beside a winding route, those need not be neighbours by x.
pub(crate) fn colours_by_region(viewpoints: &[Viewpoint], map: &LabelMap) -> Vec<usize> {
    let owners: Vec<usize> = map.changes().filter_map(|change| change.added().first().copied()).collect();
    let mut borders: BTreeMap<[usize; 2], usize> = BTreeMap::new();
    for &[a, b] in owners.array_windows() {
        [[a, b], [b, a]].into_iter().for_each(|pair| *borders.entry(pair).or_default() += 1);
    }
    let (mut chosen, mut last_used) = (vec![None; viewpoints.len()], [None; OWNER_COLOURS.len()]);
    for (step, &owner) in owners.iter().enumerate() {
        let colour: usize = chosen[owner].unwrap_or_else(|| {
            let mut clashes = [0; OWNER_COLOURS.len()];
            for (&[_, other], count) in borders.range([owner, 0]..[owner + 1, 0]) {
                chosen[other].into_iter().for_each(|colour: usize| clashes[colour] += count);
            }
            (0..clashes.len()).min_by_key(|&colour| (clashes[colour], last_used[colour])).unwrap_or(0)
        });
        (chosen[owner], last_used[colour]) = (Some(colour), Some(step));
    }
    chosen.into_iter().zip(colours_by_position(viewpoints)).map(|(own, idle)| own.unwrap_or(idle)).collect()
}
