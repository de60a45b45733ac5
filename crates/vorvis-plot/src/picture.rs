//! The SVG picture: its frame, and its parts from top to bottom.

mod marks;
mod masts;
mod panel;
mod stripes;

use svg::Document;
use svg::node::element::{ClipPath, Group, Title, Use};
use vorvis_io::internal::HIDDEN_COLOUR;

use crate::figure::{Figure, Panel, ground_at};
use crate::scale::Scale;
use crate::shading::{Run, Shading};
use marks::{GRID, INK, MUTED, dot, line, path, polyline, rectangle, text, text_width};

const WIDTH: f64 = 1100.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 62.0;
const BOTTOM: f64 = 380.0;
const LINE_HEIGHT: f64 = 20.0;
/// More lone points than this would bury the profile.
const MOST_DOTS: usize = 150;

pub(crate) fn draw(figure: &Figure<'_>) -> String {
    let y = Scale::new(figure.y_range, [BOTTOM, TOP]);
    let tick_width = y.ticks(7.0).iter().map(|(_, label)| text_width(label)).fold(0.0, f64::max);
    let name_width = match figure.panel {
        Panel::Lanes(_) => figure.masts.iter().map(|mast| text_width(&mast.name)).fold(0.0, f64::max),
        _ => 0.0,
    };
    let x = Scale::new(figure.x_range, [(tick_width + 44.0).max(name_width + 20.0).max(70.0).round(), RIGHT]);

    let (panel, panel_bottom) = panel::draw(figure, x, BOTTOM);
    let (legend, height) = legend(figure, x.start, panel_bottom + 62.0);
    let model = if figure.masts.is_empty() { String::new() } else { figure.view.model() };
    let document = Document::new()
        .set("viewBox", (0.0, 0.0, WIDTH, height))
        .set("width", WIDTH)
        .set("height", height)
        .set("role", "img")
        .set("font-family", "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif")
        .set("font-size", 12)
        .set("fill", INK)
        .add(Title::new(&figure.title))
        .add(rectangle([0.0, 0.0], [WIDTH, height], "#fff"))
        .add(text([x.start, 26.0], "start", &figure.title).set("font-size", 17).set("font-weight", "bold"))
        .add(text([x.start, 46.0], "start", &model).set("fill", MUTED))
        .add(axes(figure, x, y, tick_width, panel_bottom))
        .add(profile(figure, x, y))
        .add(masts::draw(figure, x, y))
        .add(panel)
        .add(legend);
    format!("{document}\n")
}

fn axes(figure: &Figure<'_>, x: Scale, y: Scale, tick_width: f64, bottom: f64) -> Group {
    let mut group = Group::new();
    for (value, label) in y.ticks(7.0) {
        let at = y.at(value);
        group = group.add(line([x.start, at], [x.end, at], GRID)).add(text(
            [x.start - 7.0, at + 4.0],
            "end",
            &label,
        ));
    }
    for (value, label) in x.ticks(11.0) {
        let at = x.at(value);
        group = group.add(line([at, bottom], [at, bottom + 5.0], INK)).add(text(
            [at, bottom + 18.0],
            "middle",
            &label,
        ));
    }
    let [x_title, y_title] = figure.axis_titles();
    let stretch = (y.at(y.low) - y.at(y.high)) / (y.high - y.low) * figure.y_factor * (x.high - x.low)
        / (x.end - x.start);
    let stretch =
        if (0.1..1e5).contains(&stretch) { format!("{stretch:.1}") } else { format!("{stretch:.1e}") };
    let turn = format!("translate({:.0} {}) rotate(-90)", x.start - tick_width - 20.0, TOP.midpoint(BOTTOM));
    group
        .add(line([x.start, bottom], [x.end, bottom], INK))
        .add(text([x.start.midpoint(x.end), bottom + 37.0], "middle", &x_title))
        .add(text([x.end, bottom + 37.0], "end", &format!("heights drawn ×{stretch}")).set("fill", MUTED))
        .add(text([0.0, 0.0], "middle", &y_title).set("transform", turn))
}

/// Upright stripes of colour, clipped to the shape of the ground.
fn profile(figure: &Figure<'_>, x: Scale, y: Scale) -> Group {
    let ground =
        figure.ground((x.end - x.start) as usize).into_iter().map(|[along, up]| [x.at(along), y.at(up)]);
    let outline = polyline([[x.start, BOTTOM]].into_iter().chain(ground).chain([[x.end, BOTTOM]]));
    let colours = Group::new()
        .set("clip-path", "url(#under)")
        .add(rectangle([x.start, TOP], [x.end, BOTTOM], HIDDEN_COLOUR))
        .add(stripes::draw(&figure.shading.runs, figure.shading.palette, x, [TOP, BOTTOM]));
    let weight = if figure.view.scene.terrain().vertex_count() > 20_000 { 0.3 } else { 1.0 };
    let group = Group::new()
        .add(ClipPath::new().set("id", "under").add(path(outline).set("id", "ground")))
        .add(colours)
        .add(
            Use::new()
                .set("href", "#ground")
                .set("fill", "none")
                .set("stroke", INK)
                .set("stroke-width", weight)
                .set("stroke-linejoin", "round"),
        );
    dots(figure).iter().fold(group, |group, point| {
        let centre = [x.at(point.start), y.at(ground_at(&figure.view, point.start))];
        group.add(
            dot(centre, 3.0, "#fff")
                .set("stroke", figure.shading.palette[point.colour])
                .set("stroke-width", 2),
        )
    })
}

/// The lone points, unless they or the regions are too many to tell apart.
fn dots<'a>(figure: &'a Figure<'_>) -> &'a [Run] {
    let Shading { runs, points, .. } = &figure.shading;
    if points.len() > MOST_DOTS || stripes::are_dense(runs) { &[] } else { points }
}

/// The legend, wrapped into rows, and the height of the picture.
fn legend(figure: &Figure<'_>, left: f64, top: f64) -> (Group, f64) {
    let mut entries = figure.shading.legend.clone();
    if !dots(figure).is_empty() {
        entries.push((None, "○ a viewpoint sees this point alone".into()));
    }
    if stripes::are_dense(&figure.shading.runs) {
        entries.push((None, "Paler where partly hidden.".into()));
    }
    let (mut group, mut x, mut y) = (Group::new(), left, top);
    for (colour, label) in entries {
        let indent = if colour.is_some() { 19.0 } else { 0.0 };
        if x > left && x + indent + text_width(&label) > RIGHT {
            (x, y) = (left, y + LINE_HEIGHT);
        }
        group = colour
            .iter()
            .fold(group, |group, colour| group.add(rectangle([x, y - 11.0], [x + 13.0, y + 2.0], colour)));
        group = group.add(text([x + indent, y], "start", &label));
        x += indent + text_width(&label) + 16.0;
    }
    (group, y + 16.0)
}
