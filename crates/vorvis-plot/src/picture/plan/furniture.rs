//! What makes a picture a map: a scale bar, north, and coordinates along its edges.

use svg::node::element::Group;
use vorvis_report::internal::Context;

use super::viewport::Viewport;
use crate::picture::labels::{Bounds, Labels};
use crate::picture::marks::{INK, MUTED, line, path, polyline, rectangle, text};
use crate::scale::Scale;

const INSET: f64 = 8.0;
/// Of the panel behind the scale bar and north.
const HEIGHT: f64 = 36.0;
const NORTH_WIDTH: f64 = 34.0;

/// `busy` has the pixels that should stay in view. Labels are kept off what is drawn.
pub(super) fn draw(context: &Context<'_>, view: Viewport, busy: &[[f64; 2]], labels: &mut Labels) -> Group {
    // The longest round length that fits.
    let most = 0.24 * (view.x.high - view.x.low);
    let power = 10f64.powf(most.log10().floor());
    let metres = [5.0, 2.0].iter().map(|digit| digit * power).find(|&metres| metres <= most).unwrap_or(power);
    let bar = metres / view.metres_per_pixel();

    let width = bar + NORTH_WIDTH + 18.0;
    let corners = [view.y.start - INSET - HEIGHT, view.y.end + INSET].into_iter().flat_map(|top| {
        [view.x.start + INSET, view.x.end - INSET - width].map(|left| [left, top, left + width, top + HEIGHT])
    });
    let covered = |[left, top, right, bottom]: &Bounds| {
        let is_inside = |[x, y]: &&[f64; 2]| {
            (left - 12.0..right + 12.0).contains(x) && (top - 12.0..bottom + 12.0).contains(y)
        };
        busy.iter().filter(is_inside).count()
    };
    let bounds @ [left, top, right, bottom] = corners.min_by_key(covered).unwrap_or_default();
    labels.reserve(bounds);

    let (start, level, needle) = (left + NORTH_WIDTH + 6.0, bottom - 12.0, left + 13.0);
    let length =
        if metres >= 1e3 { format!("{} km", (metres / 1e3).round()) } else { format!("{} m", metres as f32) };
    let arrow = [
        [needle, top + 6.0],
        [needle + 5.5, bottom - 7.0],
        [needle, bottom - 12.0],
        [needle - 5.5, bottom - 7.0],
    ];
    Group::new()
        .add(rectangle([left, top], [right, bottom], "#fff").set("fill-opacity", 0.9))
        .add(path(polyline(arrow) + "z"))
        .add(text([needle + 6.0, top + 16.0], "start", "N").set("font-weight", "bold"))
        .add(rectangle([start, level], [start + bar, level + 4.0], "#fff").set("stroke", INK))
        .add(rectangle([start, level], [start + bar / 2.0, level + 4.0], INK))
        .add(text([start + bar, level - 5.0], "end", &length))
        .add(coordinates(context, view))
}

/// Ticks along the bottom and left edges.
fn coordinates(context: &Context<'_>, view: Viewport) -> Group {
    let Viewport { x, y } = view;
    let [corner, east, north] =
        [[x.low, y.low], [x.high, y.low], [x.low, y.high]].map(|point| context.ground.coordinates_at(point));
    let (across, up) = match context.is_on_earth() {
        true => ([corner[1], corner[1] + (east[1] - corner[1]).rem_euclid(360.0)], [corner[0], north[0]]),
        false => ([corner[0], east[0]], [corner[1], north[1]]),
    };
    let mut group = Group::new().set("fill", MUTED).set("font-size", 10);
    // Near a pole, an edge is far from following a parallel or a meridian.
    if context.is_on_earth() && (across[1] - across[0] > 20.0 || up[1] <= up[0]) {
        return group;
    }
    let named = |(value, label): (f64, String), [positive, negative]: [char; 2]| {
        if !context.is_on_earth() {
            return label;
        }
        let degrees = value - 360.0 * (value / 360.0).round_ties_even();
        let decimals = label.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        format!("{:.decimals$}° {}", degrees.abs(), if degrees < 0.0 { negative } else { positive })
    };
    let (across, up) = (Scale::new(across, [x.start, x.end]), Scale::new(up, [y.start, y.end]));
    for tick in across.ticks((x.end - x.start) / 90.0) {
        let at = across.at(tick.0);
        group = group.add(line([at, y.start], [at, y.start + 4.0], INK));
        group = group.add(text([at, y.start + 15.0], "middle", &named(tick, ['E', 'W'])));
    }
    for tick in up.ticks((y.start - y.end) / 70.0) {
        let at = up.at(tick.0);
        group = group.add(line([x.start - 4.0, at], [x.start, at], INK));
        group = group.add(text([x.start - 6.0, at + 3.5], "end", &named(tick, ['N', 'S'])));
    }
    group
}
