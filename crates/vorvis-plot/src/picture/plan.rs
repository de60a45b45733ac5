//! The plan view: the surface from above, with the route, the towers and any lines between them.

mod furniture;
mod locator;
mod relief;
mod route;
mod viewport;

use svg::node::element::Group;
use vorvis::Surface;

use super::labels::{Labels, around};
use super::marks::{FAINT, INK, dot, dots, marker, polyline, rectangle, stroke};
use crate::figure::{Figure, MOST_MASTS, Mast, NAMED_OF_MANY, Pen};
use crate::scale::extent;
use locator::Locator;
pub(crate) use route::{Polyline, has_fans};
use viewport::Bounds;
pub(crate) use viewport::Viewport;

/// With more towers than this, only the weightiest are named.
const MOST_NAMED: usize = 40;

/// `room` is the most width that it may take, and the height that would suit the page.
pub(super) fn draw(
    figure: &Figure<'_>,
    surface: &Surface,
    corner: [f64; 2],
    room: [f64; 2],
) -> (Group, Viewport) {
    let ground = Bounds::new(surface, [[0, surface.columns() - 1], [0, surface.rows() - 1]]);
    let bends = figure.context.route.iter().flat_map(|route| route.bends().map(|bend| bend.1));
    let points: Vec<[f64; 2]> = bends.chain(figure.masts.iter().filter_map(|mast| mast.point)).collect();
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

    let locator = Locator::new(surface, viewport);
    let mut group =
        Group::new().add(relief::draw(surface, &locator, ground.cell, figure.context.is_on_earth()));
    group = group.add(rectangle(from, to, "none").set("stroke", INK).set("stroke-width", 0.8));
    let faint = figure.masts.iter().filter(|mast| mast.is_faint());
    // A crowd of candidates must not darken the ground.
    let crowd = (faint.clone().count() as f64 / 400.0).clamp(1.0, 3.0).sqrt();
    let pen = Pen {
        width: (10.0 * FAINT.width / crowd).round() / 10.0,
        opacity: FAINT.opacity / crowd.sqrt(),
        ..FAINT
    };
    group = group.add(dots(faint.map(|mast| viewport.mast(mast)), pen));
    let mut towers: Vec<&Mast> = figure.masts.iter().filter(|mast| !mast.is_faint()).collect();
    towers.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let mut others = towers.split_off(if towers.len() > MOST_NAMED { NAMED_OF_MANY } else { towers.len() });
    // A throng would bury the route, so it goes beneath.
    let buried = if figure.view.is_some() && others.len() > MOST_MASTS { others.len() } else { 0 };
    let (beneath, above) = others.split_at_mut(buried);
    group = group.add(throng(beneath, viewport));
    if let Some(route) = &route {
        group = group.add(route::draw(figure, route, viewport));
    }
    for (pen, pairs) in &figure.lines {
        let data = pairs.iter().map(|pair| polyline(pair.map(|mast| viewport.mast(&figure.masts[mast]))));
        group = group.add(stroke(data.collect(), *pen));
    }
    group = group.add(throng(above, viewport));
    // Towers have the first choice of room for their names, and are drawn last.
    let towers = named(&towers, viewport, &mut labels);
    if let Some(route) = &route {
        group = group.add(route::notes(figure, route, viewport, &mut labels));
    }
    (group.add(towers).add(labels.finish()).add(furniture), viewport)
}

/// Points on the bold lines near their towers, where names would hide them.
fn line_ends(figure: &Figure<'_>, viewport: Viewport) -> Vec<[f64; 2]> {
    let bold = figure.lines.iter().filter(|(pen, _)| pen.width > 1.0).flat_map(|(_, pairs)| pairs);
    let near_first = |pair: [usize; 2]| {
        let [from, to] = pair.map(|mast| viewport.mast(&figure.masts[mast]));
        let length = (to[0] - from[0]).hypot(to[1] - from[1]).max(1.0);
        let shares = [14.0, 26.0, 40.0].map(|pixels: f64| (pixels / length).min(1.0));
        shares.map(|share| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])))
    };
    bold.flat_map(|&[a, b]| [[a, b], [b, a]]).flat_map(near_first).collect()
}

/// Towers that go unnamed, as small dots in their colours.
fn throng(towers: &mut [&Mast], viewport: Viewport) -> Group {
    let width = if towers.len() > 3 * MOST_MASTS { 2.0 } else { 4.4 };
    let spots = |towers: &[&Mast], pen: Pen| dots(towers.iter().map(|mast| viewport.mast(mast)), pen);
    towers.sort_by_key(|mast| mast.colour);
    let rims = Group::new().add(spots(towers, Pen::new(INK, width + 1.4)));
    towers
        .chunk_by(|a, b| a.colour == b.colour)
        .fold(rims, |group, alike| group.add(spots(alike, Pen::new(alike[0].colour, width))))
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
