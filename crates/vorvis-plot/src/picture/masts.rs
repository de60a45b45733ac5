//! The viewpoints in the side view, with their names and the strip's notes.

use std::collections::BTreeSet;

use svg::node::element::Group;

use super::labels::{Labels, STACKED, around};
use super::marks::{FAINT, INK, MUTED, WIDTH, dot, dots, line, marker, path, text};
use crate::figure::{Figure, MOST_MASTS, Mast, Strip};
use crate::scale::Scale;

/// With more candidates than this, their dots would run together.
const MOST_FAINT: usize = 300;
/// The plan view names the towers, so the strip under it does so only while there is room.
const MOST_NAMED_TWICE: usize = 30;

fn ticks<'m>(
    masts: impl Iterator<Item = &'m Mast>,
    x: Scale,
    top: f64,
    colour: &str,
) -> svg::node::element::Path {
    let columns: BTreeSet<i64> = masts.map(|mast| x.at(mast.x) as i64).collect();
    path(columns.iter().map(|column| format!("M{column}.5 {top}v5")).collect()).set("stroke", colour)
}

pub(super) fn draw(figure: &Figure<'_>, strip: &Strip, x: Scale, y: Scale) -> Group {
    let (faint, mut towers): (Vec<&Mast>, Vec<&Mast>) = figure.masts.iter().partition(|mast| mast.is_faint());
    let eye = |mast: &Mast| [x.at(mast.x), y.at(mast.eye)];
    let mut group = match faint.len() {
        _ if figure.has_plan => Group::new(),
        0 => Group::new(),
        1..=MOST_FAINT => Group::new().add(dots(faint.into_iter().map(eye), FAINT)),
        _ => Group::new().add(ticks(faint.into_iter(), x, y.end, "#ccc")),
    };
    if towers.len() > MOST_MASTS {
        let caption = text([x.end, y.end + 18.0], "end", &format!("{} viewpoints", towers.len()));
        group = group.add(ticks(towers.drain(..), x, y.end, MUTED)).add(caption.set("fill", MUTED));
    }
    let is_crowded = figure.has_plan && towers.len() > MOST_NAMED_TWICE;
    let mut labels = Labels::new([x.start - 4.0, y.end - 11.0, WIDTH, y.start], Vec::new());
    for mast in &towers {
        let foot = [x.at(mast.x), y.at(mast.foot)];
        if figure.has_plan {
            // It stands beside the route, on ground that the strip does not show.
            let drop = line(foot, [foot[0], y.at(strip.height_at(mast.x))], MUTED);
            group = group.add(drop.set("stroke-width", 0.8).set("stroke-dasharray", "1.5 2.5"));
        }
        group = group.add(line(foot, eye(mast), INK).set("stroke-width", 2));
        group = group.add(marker(eye(mast), if is_crowded { 3.0 } else { 4.5 }, mast.colour, mast.role));
        labels.reserve_round(eye(mast), 5.0);
    }
    for callout in &strip.callouts {
        let at = [x.at(callout.at[0]), y.at(callout.at[1])];
        group = group.add(dot(at, 4.5, INK).set("stroke", "#fff"));
        labels.add(at, &callout.label, &[STACKED, &around()].concat());
    }
    if !is_crowded {
        towers.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        towers.iter().for_each(|mast| labels.add(eye(mast), &mast.name, &[STACKED, &around()[..2]].concat()));
    }
    group.add(labels.finish())
}
