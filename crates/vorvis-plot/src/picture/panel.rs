//! Under the profile: a lane for each viewpoint, or a chart of how many see.

use svg::node::element::Group;
use vorvis_report::internal::{COUNT_COLOURS, OWNER_COLOURS};

use super::marks::{MUTED, grid, path, polyline, rectangle, text};
use super::stripes;
use crate::figure::{Figure, Panel, Strip};
use crate::scale::Scale;

const GAP: f64 = 10.0;
const LANE_HEIGHT: f64 = 16.0;
const CHART_HEIGHT: f64 = 100.0;

/// The panel, and where it ends.
pub(super) fn draw(figure: &Figure<'_>, strip: &Strip, x: Scale, top: f64) -> (Group, f64) {
    match &strip.panel {
        Panel::Nothing => (Group::new(), top),
        Panel::Counts => (counts(figure, x, top + 2.0 * GAP), top + 2.0 * GAP + CHART_HEIGHT),
        Panel::Lanes(lanes) => {
            let (mut group, mut y) = (Group::new(), top + GAP);
            for (stretches, mast) in lanes.iter().zip(&figure.masts) {
                let band = [y, y + LANE_HEIGHT - 4.0];
                group = group
                    .add(rectangle([x.start, band[0]], [x.end, band[1]], "#f2f2f2"))
                    .add(stripes::draw(stretches, &OWNER_COLOURS, x, band))
                    .add(text([x.start - 7.0, band[1] - 2.0], "end", &mast.name));
                y += LANE_HEIGHT;
            }
            (group, y)
        }
    }
}

fn counts(figure: &Figure<'_>, x: Scale, top: f64) -> Group {
    let means: Vec<f64> =
        stripes::columns(&figure.shading.stretches, x).iter().map(|bin| bin.mean_count).collect();
    let bottom = top + CHART_HEIGHT;
    let y = Scale::new([0.0, means.iter().copied().fold(1.0, f64::max)], [bottom, top]);
    let group = grid(x, y, y.ticks(4.0));
    let tops = means.iter().enumerate().map(|(column, &mean)| [x.start + column as f64 + 0.5, y.at(mean)]);
    let area = polyline([[x.start, bottom]].into_iter().chain(tops).chain([[x.end, bottom]]));
    let caption = text([x.start, top - 5.0], "start", "Viewers, averaged over each pixel").set("fill", MUTED);
    group.add(path(area).set("fill", COUNT_COLOURS[3])).add(caption)
}
