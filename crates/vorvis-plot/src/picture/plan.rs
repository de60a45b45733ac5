//! The plan view: the surface from above, with the route, the towers and any lines between them.

mod furniture;
mod locator;
mod relief;
mod route;
mod viewport;
mod wash;

use svg::node::element::{Group, SVG};
use vorvis::Surface;

use super::labels::{Labels, around};
use super::marks::{FAINT, INK, distance, dot, dots, marker, polyline, rectangle, stroke, wedge};
use crate::figure::{Cells, Figure, MOST_MASTS, Mast, Pen, Role};
use crate::scale::extent;
pub(crate) use locator::{Detail, Locator, STEPS};
pub(crate) use route::{Polyline, has_fans};
use viewport::Bounds;
pub(crate) use viewport::Viewport;

/// With more towers than this, only the weightiest are named.
const MOST_NAMED: usize = 40;
const NAMED_OF_MANY: usize = 20;
/// A sector shows directions only, at so many pixels.
const SECTOR_RADIUS: f64 = 34.0;

/// `room` is the most width that it may take, and the height that would suit the page.
pub(super) fn draw(
    figure: &Figure<'_>,
    surface: &Surface,
    corner: [f64; 2],
    room: [f64; 2],
    detail: Detail,
) -> (Group, Viewport) {
    let ground = Bounds::new(surface, [[0, surface.columns() - 1], [0, surface.rows() - 1]]);
    let bends = figure.context.route.iter().flat_map(|route| route.bends().map(|bend| bend.1));
    let mut points: Vec<[f64; 2]> = bends.chain(figure.masts.iter().filter_map(|mast| mast.point)).collect();
    if let Some(Cells { origin, size, .. }) = &figure.cells {
        let [east, north] =
            Bounds::new(surface, [0, 1].map(|axis| [origin[axis], origin[axis] + size[axis] - 1])).extent;
        points.extend([[east[0], north[0]], [east[1], north[1]]]);
    }
    let content = [0, 1].map(|axis| extent(points.iter().map(|point| point[axis])));
    let viewport =
        Viewport::new(if points.is_empty() { ground.extent } else { content }, &ground, corner, room);
    let [from, to] = [[viewport.x.start, viewport.y.end], [viewport.x.end, viewport.y.start]];

    let route = figure.context.route.map(|route| Polyline::new(route, viewport));
    let mut drawn = route.as_ref().map_or(Vec::new(), Polyline::pixels);
    drawn.extend(line_ends(figure, viewport));
    let mut labels = Labels::new([from[0] + 2.0, from[1] + 2.0, to[0] - 2.0, to[1] - 2.0], drawn.clone());
    drawn.extend(figure.masts.iter().filter(|mast| !mast.is_faint()).map(|mast| viewport.mast(mast)));
    let furniture = furniture::draw(&figure.context, viewport, &drawn, &mut labels);

    let towers: Vec<&Mast> = figure.towers_by_weight().into_iter().map(|at| &figure.masts[at]).collect();
    let (towers, others) =
        towers.split_at(if towers.len() > MOST_NAMED { NAMED_OF_MANY } else { towers.len() });
    // A throng would bury the route, so it goes beneath.
    let (beneath, above) =
        others.split_at(if route.is_some() && others.len() > MOST_MASTS { others.len() } else { 0 });

    // All that a page zooms.
    let ([width, height], locator) = (viewport.size(), Locator::new(surface, viewport));
    let mut layer = SVG::new().set("id", "plan").set("viewBox", (from[0], from[1], width, height));
    layer = layer.set("x", from[0]).set("y", from[1]).set("width", width).set("height", height);
    layer = layer.add(relief::draw(figure, surface, &locator, ground.cell, detail));
    if let Some(cells) = &figure.cells {
        layer = layer.add(wash::draw(cells, &locator, ground.cell, detail));
        layer = layer.add(wash::outline(&figure.context.ground.outline, viewport));
    }
    layer = layer
        .add(faint(figure, viewport))
        .add(sectors(figure, viewport).set("id", "sectors"))
        .add(throng(beneath, viewport));
    if let Some(route) = &route {
        layer = layer.add(route::draw(figure, route, viewport));
    }
    for (pen, pairs) in &figure.lines {
        let data = pairs.iter().map(|pair| polyline(pair.map(|mast| viewport.mast(&figure.masts[mast]))));
        layer = layer.add(stroke(data.collect(), *pen));
    }
    // Towers have the first choice of room for their names, and are drawn last.
    let towers = named(towers, viewport, &mut labels);
    let (marks, posts) = notes(figure, viewport, &mut labels);
    let group = Group::new().add(layer.add(throng(above, viewport)).add(marks));
    let rim = rectangle(from, to, "none").set("stroke", INK).set("stroke-width", 0.8);
    (group.add(rim).add(posts).add(towers).add(labels.finish()).add(furniture), viewport)
}

fn faint(figure: &Figure<'_>, viewport: Viewport) -> Group {
    let faint = figure.masts.iter().filter(|mast| mast.is_faint());
    // A crowd of candidates must not darken the ground.
    let crowd = (faint.clone().count() as f64 / 400.0).clamp(1.0, 3.0).sqrt();
    let (width, opacity) = ((10.0 * FAINT.width / crowd).round() / 10.0, FAINT.opacity / crowd.sqrt());
    let spots = |pen: Pen| dots(faint.clone().map(|mast| viewport.mast(mast)), pen);
    let mut group = Group::new();
    if figure.cells.is_some() {
        // They must show on hidden ground too.
        group = group.add(spots(Pen { opacity, ..Pen::new("#fff", width + 1.6) }));
    }
    group.add(spots(Pen { width, opacity, ..FAINT }))
}

fn sectors(figure: &Figure<'_>, viewport: Viewport) -> Group {
    let aimed =
        figure.masts.iter().filter(|mast| !mast.is_faint()).filter_map(|mast| Some((mast, mast.sector?)));
    let radius = if aimed.clone().count() > MOST_NAMED { SECTOR_RADIUS / 2.0 } else { SECTOR_RADIUS };
    aimed.fold(Group::new(), |group, (mast, edges)| {
        group.add(wedge(viewport.mast(mast), radius, edges, mast.colour))
    })
}

/// The marks of the notes, and the labels of those that are posts.
fn notes(figure: &Figure<'_>, viewport: Viewport, labels: &mut Labels) -> (Group, Group) {
    let (mut marks, spots) = (Group::new(), around());
    let spot = |point: [f64; 2], colour, width| dots([viewport.at(point)], Pen::new(colour, width));
    for note in figure.notes.iter().filter(|note| !note.is_post) {
        if let Some(mast) = note.seen_from {
            let line = polyline([viewport.mast(&figure.masts[mast]), viewport.at(note.point)]);
            marks = marks
                .add(stroke(line.clone(), Pen::new("#fff", 4.0)))
                .add(stroke(line, Pen::new(INK, 1.8).dashed()));
            marks = marks.add(spot(note.point, "#fff", 12.0)).add(spot(note.point, INK, 8.0));
        }
        labels.add(viewport.at(note.point), &note.label, &spots[8..]);
    }
    let mut posts = labels.further();
    for note in figure.notes.iter().filter(|note| note.is_post) {
        posts.add(viewport.at(note.point), &note.label, &spots[..16]);
        marks = marks.add(spot(note.point, "#555", 5.6)).add(spot(note.point, "#fff", 3.6));
    }
    (marks, posts.finish().set("font-size", 10.5).set("font-style", "italic").set("fill", "#444"))
}

/// Points on the bold lines near their towers, where names would hide them.
fn line_ends(figure: &Figure<'_>, viewport: Viewport) -> Vec<[f64; 2]> {
    let bold = figure.lines.iter().filter(|(pen, _)| pen.width > 1.0).flat_map(|(_, pairs)| pairs);
    let near_first = |pair: [usize; 2]| {
        let [from, to] = pair.map(|mast| viewport.mast(&figure.masts[mast]));
        let length = distance(from, to).max(1.0);
        let shares = [14.0, 26.0, 40.0].map(|pixels: f64| (pixels / length).min(1.0));
        shares.map(|share| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
    };
    bold.flat_map(|&[a, b]| [[a, b], [b, a]]).flat_map(near_first).collect()
}

/// Towers that go unnamed, as small marks in their colours.
fn throng(towers: &[&Mast], viewport: Viewport) -> Group {
    let (mut towers, marked): (Vec<&Mast>, Vec<&Mast>) =
        towers.iter().partition(|mast| mast.role == Role::Tower);
    let width = if towers.len() > 3 * MOST_MASTS { 2.0 } else { 4.4 };
    let spots = |towers: &[&Mast], pen: Pen| dots(towers.iter().map(|mast| viewport.mast(mast)), pen);
    towers.sort_by_key(|mast| mast.colour);
    let rims = Group::new().add(spots(&towers, Pen::new(INK, width + 1.4)));
    let plain = towers
        .chunk_by(|a, b| a.colour == b.colour)
        .fold(rims, |group, alike| group.add(spots(alike, Pen::new(alike[0].colour, width))));
    marked
        .iter()
        .fold(plain, |group, mast| group.add(marker(viewport.mast(mast), 3.4, mast.colour, mast.role)))
}

fn named(towers: &[&Mast], viewport: Viewport, labels: &mut Labels) -> Group {
    let (mut group, spots) = (Group::new(), around());
    for mast in towers.iter().rev() {
        let at = viewport.mast(mast);
        group = group.add(dot(at, 7.0, "#fff")).add(marker(at, 5.3, mast.colour, mast.role));
        labels.reserve_round(at, 4.5);
    }
    towers.iter().for_each(|mast| labels.add(viewport.mast(mast), &mast.name, &spots));
    group
}
