//! Colours that stay apart for colour-blind readers.

use vorvis::Viewpoint;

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

/// An index into [`OWNER_COLOURS`] for each viewpoint. They go round by x, so neighbours always differ.
pub fn owner_colours(viewpoints: &[Viewpoint]) -> Vec<usize> {
    let mut by_x: Vec<usize> = (0..viewpoints.len()).collect();
    by_x.sort_by_key(|&viewpoint| viewpoints[viewpoint].x());
    let mut colours = vec![0; viewpoints.len()];
    for (rank, viewpoint) in by_x.into_iter().enumerate() {
        colours[viewpoint] = rank % OWNER_COLOURS.len();
    }
    colours
}
