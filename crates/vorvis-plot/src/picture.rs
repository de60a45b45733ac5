//! The SVG picture: its title, and its parts from top to bottom.

mod curve;
pub(crate) mod key;
mod labels;
mod marks;
mod masts;
mod panel;
pub(crate) mod plan;
mod strip;
mod stripes;

use svg::Document;
use svg::node::element::{Group, Title};

use crate::figure::{Curve, Figure};
use marks::{INK, MUTED, WIDTH, rectangle, text, wrapped};
pub(crate) use plan::Detail;

const RIGHT: f64 = WIDTH - 30.0;
const STRIP_HEIGHT: f64 = 318.0;
/// Under a plan view.
const LOW_STRIP_HEIGHT: f64 = 190.0;
const CURVE_HEIGHT: f64 = 230.0;
/// Between the plan view and its key.
const GUTTER: f64 = 28.0;

/// The document, and where any plan view is in it.
pub(crate) fn draw(figure: &Figure<'_>, detail: Detail) -> (String, Option<plan::Viewport>) {
    let left = figure.strip.as_ref().map_or(70.0, |strip| strip::left_margin(figure, strip));
    let [title, subtitle] = figure.heading();
    let (mut parts, mut top, mut viewport) = (Group::new(), 6.0, None);
    for line in wrapped(&title, 0.64 * (RIGHT - left)) {
        top += 20.0;
        parts = parts.add(text([left, top], "start", &line).set("font-size", 17).set("font-weight", "bold"));
    }
    top += 20.0;
    for line in wrapped(&subtitle, RIGHT - left) {
        parts = parts.add(text([left, top], "start", &line).set("fill", MUTED));
        top += 16.0;
    }
    if let Some(surface) = figure.context.surface.filter(|_| figure.has_plan) {
        let (group, drawn, bottom) = overview(figure, surface, [left, top], detail);
        (parts, top, viewport) = (parts.add(group), bottom + 10.0, Some(drawn));
    }
    if let Some(strip) = &figure.strip {
        let height = if viewport.is_some() { LOW_STRIP_HEIGHT } else { STRIP_HEIGHT };
        let (group, bottom) = strip::draw(figure, strip, [left, RIGHT], [top + height, top]);
        (parts, top) = (parts.add(group), bottom + 50.0);
    }
    if viewport.is_none() {
        let (legend, bottom) = key::beneath(figure, [left, RIGHT], top + 12.0);
        (parts, top) = (parts.add(legend), bottom);
        if let Some(curve) = &figure.curve {
            parts =
                parts.add(curve::draw(curve, [left - 38.0, RIGHT], [top + 14.0, top + 20.0 + CURVE_HEIGHT]));
            top += CURVE_HEIGHT + 30.0;
        }
    }
    if !figure.owners.is_empty() {
        let (owners, bottom) = key::in_columns(&figure.owners, [left, RIGHT], top + 12.0);
        (parts, top) = (parts.add(owners), bottom);
    }
    let document =
        document([WIDTH, top]).add(Title::new(title)).add(rectangle([0.0, 0.0], [WIDTH, top], "#fff"));
    (format!("{}\n", document.add(parts)), viewport)
}

fn document([width, height]: [f64; 2]) -> Document {
    Document::new()
        .set("viewBox", (0.0, 0.0, width, height))
        .set("width", width)
        .set("height", height)
        .set("role", "img")
        .set("font-family", "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif")
        .set("font-size", 12)
        .set("fill", INK)
}

/// A curve in a document of its own, narrow enough for a phone.
pub(crate) fn curve_alone(curve: &Curve) -> String {
    document([380.0, 250.0]).add(curve::draw(curve, [2.0, 366.0], [6.0, 250.0])).to_string()
}

/// The plan view with the key and any curve beside it, and where they end.
fn overview(
    figure: &Figure<'_>,
    surface: &vorvis::Surface,
    [left, top]: [f64; 2],
    detail: Detail,
) -> (Group, plan::Viewport, f64) {
    let widest = RIGHT - left - GUTTER - key::NARROWEST;
    let beside = |left: f64| {
        let (key, bottom) = key::beside(figure, [left, RIGHT], top);
        (key, [left, RIGHT], bottom + figure.curve.as_ref().map_or(0.0, |_| CURVE_HEIGHT + 20.0))
    };
    // The plan view grows to the height of the key, where the surface reaches that far.
    // An area has no strip beneath, and takes all the room that it can.
    let room =
        [widest, if figure.cells.is_some() { f64::MAX } else { beside(RIGHT - key::NARROWEST).2 - top }];
    let (plan, viewport) = plan::draw(figure, surface, [left, top], room, detail);
    let (key, across, bottom) = beside(viewport.x.end + GUTTER);
    let bottom = bottom.max(viewport.y.start + 24.0);
    let mut group = Group::new().add(plan).add(key);
    if let Some(curve) = &figure.curve {
        group = group.add(curve::draw(curve, across, [bottom - CURVE_HEIGHT, bottom]));
    }
    (group, viewport, bottom)
}
