//! The side view: axes, the coloured ground, and what is drawn over it.

use svg::node::element::{ClipPath, Group, Use};

use super::marks::{INK, MUTED, axis, block, dot, grid, path, polyline, rectangle, stroke, text, text_width};
use super::{masts, panel, stripes};
use crate::figure::{CLUTTER_COLOUR, Drawing, Figure, Panel, Strip};
use crate::scale::Scale;
use crate::shading::{Shading, Stretch};

/// More lone points than this would bury the profile.
const MOST_DOTS: usize = 150;
/// Half the thickness of a line that has its own heights.
const RIBBON: f64 = 3.5;
const BENEATH: &str = "#ebe6dc";

fn ticks(strip: &Strip) -> Vec<(f64, String)> {
    Scale::new(strip.y_range, [0.0, 1.0]).ticks(7.0)
}

fn tick_width(strip: &Strip) -> f64 {
    ticks(strip).iter().map(|(_, label)| text_width(label)).fold(0.0, f64::max)
}

/// Room for the numbers on the upright axis, and for the names of lanes.
pub(super) fn left_margin(figure: &Figure<'_>, strip: &Strip) -> f64 {
    let lanes = if let Panel::Lanes(lanes) = &strip.panel { lanes.len() } else { 0 };
    let name_width = figure.masts[..lanes].iter().map(|mast| text_width(&mast.name)).fold(0.0, f64::max);
    (tick_width(strip) + 44.0).max(name_width + 20.0).max(70.0).round()
}

/// The strip with its panel, and where its level axis is.
pub(super) fn draw(figure: &Figure<'_>, strip: &Strip, across: [f64; 2], up: [f64; 2]) -> (Group, f64) {
    let (x, y) = (Scale::new(strip.x_range, across), Scale::new(strip.y_range, up));
    let (panel, bottom) = panel::draw(figure, strip, x, y.start);
    let [x_title, y_title] = &strip.axis_titles;
    let stretch =
        (y.start - y.end) / (y.high - y.low) * strip.y_factor * (x.high - x.low) / (x.end - x.start);
    let stretch =
        if (0.1..1e5).contains(&stretch) { format!("{stretch:.1}") } else { format!("{stretch:.1e}") };
    let margin = x.start - tick_width(strip) - 20.0;
    let turn = format!("translate({margin:.0} {}) rotate(-90)", y.start.midpoint(y.end));
    let group = Group::new()
        .add(grid(x, y, ticks(strip)))
        .add(axis(x, bottom, strip.x_ticks(11.0)))
        .add(text([x.start.midpoint(x.end), bottom + 37.0], "middle", x_title))
        .add(text([x.end, bottom + 37.0], "end", &format!("heights drawn ×{stretch}")).set("fill", MUTED))
        .add(text([0.0, 0.0], "middle", y_title).set("transform", turn))
        .add(ground(figure, strip, x, y))
        .add(drawings(&strip.drawings, x, y))
        .add(masts::draw(figure, strip, x, y))
        .add(panel);
    (group, bottom)
}

/// Upright stripes of colour, clipped to the shape of the ground, or to a ribbon above it.
fn ground(figure: &Figure<'_>, strip: &Strip, x: Scale, y: Scale) -> Group {
    let outline = |terrain| {
        let points = strip.outline(terrain, (x.end - x.start) as usize);
        points.into_iter().map(|[along, up]| [x.at(along), y.at(up)]).collect::<Vec<_>>()
    };
    let down =
        |top: Vec<[f64; 2]>| polyline([[x.start, y.start]].into_iter().chain(top).chain([[x.end, y.start]]));
    let (line, mut group) = (outline(&strip.terrain), Group::new());
    if let Some(top) = &strip.top {
        group = group.add(path(down(outline(top))).set("fill", CLUTTER_COLOUR));
    }
    let shape = if let Some(beneath) = &strip.beneath {
        group = group.add(
            path(down(outline(beneath))).set("fill", BENEATH).set("stroke", MUTED).set("stroke-width", 0.6),
        );
        let lower = line.iter().rev().map(|&[x, y]| [x, y + RIBBON]);
        polyline(line.iter().map(|&[x, y]| [x, y - RIBBON]).chain(lower)) + "z"
    } else {
        down(line)
    };
    let gaps = stripes::gaps(&figure.shading, x);
    let colours = Group::new()
        .set("clip-path", "url(#under)")
        .add(rectangle([x.start, y.end], [x.end, y.start], stripes::backing(&figure.shading, strip.colour)))
        .add(stripes::draw(&figure.shading.stretches, figure.shading.palette, x, [y.end, y.start]))
        .add(
            path(gaps.map(|[from, to]| block([from, y.end], [to, y.start])).collect())
                .set("fill", strip.colour),
        );
    let weight = if strip.terrain.vertex_count() > 20_000 { 0.3 } else { 1.0 };
    let rim = Use::new().set("href", "#ground").set("fill", "none").set("stroke", INK);
    let group = group
        .add(ClipPath::new().set("id", "under").add(path(shape).set("id", "ground")))
        .add(colours)
        .add(rim.set("stroke-width", weight).set("stroke-linejoin", "round"));
    lone_points(&figure.shading).iter().fold(group, |group, point| {
        let ring = dot([x.at(point.start), y.at(strip.height_at(point.start))], 3.0, "#fff");
        group.add(ring.set("stroke", figure.shading.palette[point.colour]).set("stroke-width", 2))
    })
}

/// The lone points, unless they or the regions are too many to tell apart.
pub(super) fn lone_points(Shading { stretches, points, .. }: &Shading) -> &[Stretch] {
    if points.len() > MOST_DOTS || stripes::are_dense(stretches) { &[] } else { points }
}

fn drawings(drawings: &[Drawing], x: Scale, y: Scale) -> Group {
    let data =
        |drawing: &Drawing| polyline(drawing.points.iter().map(|&[along, up]| [x.at(along), y.at(up)]));
    drawings.chunk_by(|a, b| a.pen == b.pen && a.is_filled == b.is_filled).fold(
        Group::new(),
        |group, alike| {
            let (data, Drawing { pen, is_filled, .. }) = (alike.iter().map(data).collect(), &alike[0]);
            group.add(match is_filled {
                true => path(data).set("fill", pen.colour).set("fill-opacity", pen.opacity),
                false => stroke(data, *pen),
            })
        },
    )
}
