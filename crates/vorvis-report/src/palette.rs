//! The colours of pictures and of files for maps. All but that of hidden ground are light, so that it stands out.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use vorvis::{LabelMap, Sightline, Viewpoint};

use crate::network::is_tight;

/// The first eight are Okabe and Ito's, with a violet for their black. They stay apart for colour-blind readers.
pub const OWNER_COLOURS: [&str; 16] = [
    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#8465c9", "#56b4e9", "#d55e00", "#ecd93c", "#9bd35a",
    "#c9365f", "#63dbc9", "#ffa58f", "#b9a8ee", "#8f9433", "#a9744f", "#6f93a0",
];
const SAFE_COLOURS: usize = 8;

/// For the classes of counts: amber where there is no spare, and then deeper and deeper blues.
pub const COUNT_COLOURS: [&str; 5] = ["#f2ae30", "#a5dbec", "#58aee0", "#3479c9", "#7a5ad1"];

/// The greatest number of viewers in each class. One and two always have their own.
pub(crate) fn count_classes(most: usize) -> Vec<usize> {
    let step = |third: u8| (2.0 * (most as f64 / 2.0).powf(f64::from(third) / 3.0)).round() as usize;
    let mut classes = Vec::from([1, 2, step(1).max(3), step(2).max(4), most].map(|limit| limit.min(most)));
    classes.dedup();
    classes.retain(|&limit| limit > 0);
    classes
}

/// What each class of counts means, where `order` stands for that many or more.
pub(crate) fn count_labels(classes: &[usize], order: Option<usize>) -> Vec<String> {
    let lows = [1].into_iter().chain(classes.iter().map(|limit| limit + 1));
    let label = |(low, &high): (usize, &usize)| match high {
        _ if order == Some(high) => format!("seen by {low} or more"),
        1 => "seen by 1: no spare".into(),
        _ if low == high => format!("seen by {low}"),
        _ => format!("seen by {low} to {high}"),
    };
    lows.zip(classes).map(label).collect()
}

/// For the [`height_classes`]: blue for ground that is seen as it is, and then from yellow to purple.
pub(crate) const HEIGHT_COLOURS: [&str; 6] =
    ["#7cc4e8", "#fbf0a0", "#fcc357", "#f2853c", "#d9455b", "#93308f"];

/// The greatest height in each class: 0, four round steps that span most of the `heights`, and infinity.
pub(crate) fn height_classes(heights: impl Iterator<Item = f64>) -> [f64; 6] {
    let mut heights: Vec<f64> = heights.filter(|&height| height > 0.0).collect();
    heights.sort_by(f64::total_cmp);
    let high = heights.get(heights.len() * 9 / 10).copied().unwrap_or(30.0);
    // The steps are 1, 3, 10, 30 and so on.
    let top = (2.0 * high.log10()).floor() as i32;
    let step = |below: i32| {
        let rank = top - below;
        let (digit, power) = (f64::from(1 + 2 * rank.rem_euclid(2)), rank.div_euclid(2));
        if power < 0 { digit / 10f64.powi(-power) } else { digit * 10f64.powi(power) }
    };
    [0.0, step(3), step(2), step(1), step(0), f64::INFINITY]
}

/// Ground that nobody sees.
pub const HIDDEN_COLOUR: &str = "#20232a";
/// A viewpoint that no other sees.
pub const LONE_COLOUR: &str = "#d9d9d9";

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
    const UNLIKE_LINES: [usize; 6] = [0, 2, 3, 5, 8, 4];
    if groups[group].len() == 1 {
        LONE_COLOUR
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
pub(crate) fn colours_by_region(viewpoints: usize, map: &LabelMap) -> Vec<usize> {
    let owners = map.changes().map(|change| change.added().first().copied());
    colours_by_cell(viewpoints, 1, owners)
}

/// The same for the owners of a grid's cells, row after row. Owners also meet across hidden ground.
///
/// No colour is used twice while one is free, and the owners that meet most get the least alike.
pub(crate) fn colours_by_cell(
    viewpoints: usize,
    columns: usize,
    owners: impl Iterator<Item = Option<usize>>,
) -> Vec<usize> {
    let mut borders = vec![BTreeMap::<usize, u64>::new(); viewpoints];
    let (mut above, mut before) = (vec![None; columns], None);
    for (column, owner) in (0..columns).cycle().zip(owners) {
        if column == 0 {
            before = None;
        }
        let Some(owner) = owner else { continue };
        for other in [above[column].replace(owner), before.replace(owner)].into_iter().flatten() {
            if other != owner {
                *borders[owner].entry(other).or_default() += 1;
                *borders[other].entry(owner).or_default() += 1;
            }
        }
    }
    let mut order: Vec<usize> = (0..viewpoints).collect();
    order.sort_by_cached_key(|&owner| Reverse(borders[owner].values().sum::<u64>()));
    let mut uses = vec![0; viewpoints.clamp(SAFE_COLOURS, OWNER_COLOURS.len())];
    let mut chosen: Vec<Option<usize>> = vec![None; viewpoints];
    for owner in order {
        let mut beside = [0; OWNER_COLOURS.len()];
        for (&other, length) in &borders[owner] {
            if let Some(colour) = chosen[other] {
                beside[colour] += length;
            }
        }
        let confusion = |colour: usize| {
            beside.iter().enumerate().map(|(other, length)| length * likeness(colour, other)).sum::<u64>()
        };
        let colour = (0..uses.len()).min_by_key(|&colour| (beside[colour], uses[colour], confusion(colour)));
        chosen[owner] = colour;
        uses[colour.unwrap_or(0)] += 1;
    }
    chosen.into_iter().flatten().collect()
}

/// The red, green and blue of one of these colours.
pub(crate) fn channels(colour: &str) -> [u8; 3] {
    let [_, rgb @ ..] = u32::from_str_radix(&colour[1..], 16).unwrap_or(0).to_be_bytes();
    rgb
}

/// It falls with the square of the distance between two owners' colours.
fn likeness(first: usize, second: usize) -> u64 {
    let [a, b] = [first, second].map(|colour| channels(OWNER_COLOURS[colour]));
    1_000_000 / (0..3).map(|at| u64::from(a[at].abs_diff(b[at])).pow(2)).sum::<u64>().max(100)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn owners_share_a_colour_only_when_they_must_and_never_with_a_neighbour() {
        for side in [4, 15] {
            let cells = (0..side * side).map(|cell| Some(cell * 7 % (side * side)));
            let colours = colours_by_cell(side * side, side, cells.clone());
            let painted: Vec<usize> = cells.flatten().map(|owner| colours[owner]).collect();
            assert!(painted.chunks(side).all(|row| row.array_windows().all(|[a, b]| a != b)));
            assert!(painted.iter().zip(&painted[side..]).all(|(a, b)| a != b));
            assert!((0..OWNER_COLOURS.len()).all(|colour| colours.contains(&colour)));
        }
    }

    #[test]
    fn one_viewer_is_never_classed_with_two() {
        assert_eq!(
            [0, 1, 3, 5, 54].map(count_classes),
            [&[][..], &[1], &[1, 2, 3], &[1, 2, 3, 4, 5], &[1, 2, 6, 18, 54]]
        );
        assert_eq!(height_classes([0.0, 2.0, 140.0].into_iter())[..5], [0.0, 3.0, 10.0, 30.0, 100.0]);
    }
}
