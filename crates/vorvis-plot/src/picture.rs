//! The SVG picture: its title, and its parts from top to bottom.

mod curve;
mod key;
mod labels;
mod marks;
mod masts;
mod panel;
pub(crate) mod plan;
mod strip;
mod stripes;

use svg::Document;
use svg::node::element::{Group, Title};

use crate::figure::Figure;
use marks::{INK, MUTED, WIDTH, rectangle, text};

const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 62.0;
const STRIP_HEIGHT: f64 = 318.0;
/// Under a plan view.
const LOW_STRIP_HEIGHT: f64 = 190.0;
const CURVE_HEIGHT: f64 = 210.0;
/// Between the plan view and its key.
const GUTTER: f64 = 28.0;

pub(crate) struct Picture {
    pub(crate) svg: String,
    /// Where the plan view is, if there is one.
    pub(crate) viewport: Option<plan::Viewport>,
    /// The groups that a page shows as they are: the id, top and bottom of each.
    pub(crate) stills: Vec<(&'static str, f64, f64)>,
}

pub(crate) fn draw(figure: &Figure<'_>) -> Picture {
    let left = figure.strip.as_ref().map_or(70.0, |strip| strip::left_margin(figure, strip));
    let (mut parts, mut stills, mut top, mut viewport) = (Vec::new(), Vec::new(), TOP, None);
    if let Some(surface) = figure.context.surface.filter(|_| figure.has_plan) {
        let (group, drawn, bottom) = overview(figure, surface, left);
        parts.push(group.set("id", "above"));
        stills.push(("above", TOP - 6.0, bottom));
        (top, viewport) = (bottom + 10.0, Some(drawn));
    }
    if let Some(strip) = &figure.strip {
        let height = if viewport.is_some() { LOW_STRIP_HEIGHT } else { STRIP_HEIGHT };
        let (group, bottom) = strip::draw(figure, strip, [left, RIGHT], [top + height, top]);
        parts.push(group);
        top = bottom + 50.0;
    }
    if viewport.is_none() {
        let (mut below, mut bottom) = key::beneath(figure, [left, RIGHT], top + 12.0);
        if let Some(curve) = &figure.curve {
            below = below.add(curve::draw(
                curve,
                [left - 38.0, RIGHT],
                [bottom + 14.0, bottom + 20.0 + CURVE_HEIGHT],
            ));
            bottom += CURVE_HEIGHT + 30.0;
        }
        parts.push(below.set("id", "below"));
        stills.push(("below", top, bottom));
        top = bottom;
    }
    let document = Document::new()
        .set("viewBox", (0.0, 0.0, WIDTH, top))
        .set("width", WIDTH)
        .set("height", top)
        .set("role", "img")
        .set("font-family", "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif")
        .set("font-size", 12)
        .set("fill", INK)
        .add(Title::new(&figure.title))
        .add(rectangle([0.0, 0.0], [WIDTH, top], "#fff"))
        .add(text([left, 26.0], "start", &figure.title).set("font-size", 17).set("font-weight", "bold"))
        .add(text([left, 46.0], "start", &figure.model).set("fill", MUTED));
    Picture { svg: format!("{}\n", parts.into_iter().fold(document, Document::add)), viewport, stills }
}

/// The plan view with the key and any curve beside it, and where they end.
fn overview(figure: &Figure<'_>, surface: &vorvis::Surface, left: f64) -> (Group, plan::Viewport, f64) {
    let widest = RIGHT - left - GUTTER - key::NARROWEST;
    let beside = |left: f64| {
        let (key, bottom) = key::beside(figure, [left, RIGHT], TOP);
        (key, [left, RIGHT], bottom + figure.curve.as_ref().map_or(0.0, |_| CURVE_HEIGHT + 20.0))
    };
    // The plan view grows to the height of the key, where the surface reaches that far.
    let (plan, viewport) =
        plan::draw(figure, surface, [left, TOP], [widest, beside(RIGHT - key::NARROWEST).2 - TOP]);
    let (key, across, bottom) = beside(viewport.x.end + GUTTER);
    let bottom = bottom.max(viewport.y.start + 24.0);
    let mut group = Group::new().add(plan).add(key);
    if let Some(curve) = &figure.curve {
        group = group.add(curve::draw(curve, across, [bottom - CURVE_HEIGHT, bottom]));
    }
    (group, viewport, bottom)
}
