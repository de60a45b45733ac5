//! The covered share against the number of towers.

use svg::node::element::Group;
use vorvis_report::internal::{OWNER_COLOURS, percent};

use super::labels::{Labels, around};
use super::marks::{MUTED, axis, dot, grid, polyline, stroke, text};
use crate::figure::{Curve, Pen};
use crate::scale::Scale;

const COLOUR: &str = OWNER_COLOURS[0];
const PLAN_COLOUR: &str = OWNER_COLOURS[6];

fn point(at: [f64; 2], radius: f64, is_proven: bool) -> svg::node::element::Circle {
    dot(at, radius, if is_proven { COLOUR } else { "#fff" }).set("stroke", COLOUR)
}

pub(super) fn draw(curve: &Curve, [left, right]: [f64; 2], [top, bottom]: [f64; 2]) -> Group {
    let most = curve.points.iter().map(|point| point.0).fold(curve.plan.0.max(1), usize::max) as f64;
    let x = Scale::new([0.0, 1.04 * most], [left + 38.0, right]);
    let y = Scale::new([0.0, 100.0], [bottom - 42.0, top + 30.0]);
    let at = |towers: usize, share: f64| [x.at(towers as f64), y.at(100.0 * share)];
    let percentages = [0, 25, 50, 75, 100].map(|share| (share.into(), format!("{share}%")));
    let ceiling = y.at(100.0 * curve.ceiling);
    let points: Vec<[f64; 2]> = curve.points.iter().map(|point| at(point.0, point.1)).collect();
    let mut group = Group::new()
        .add(
            text([left, top + 12.0], "start", "What each number of towers can cover")
                .set("font-weight", "bold"),
        )
        .add(grid(x, y, percentages.into()))
        .add(axis(x, y.start, x.ticks(((x.end - x.start) / 36.0).min(12.0).min(x.high))))
        .add(text([x.start.midpoint(x.end), bottom - 6.0], "middle", "New towers"))
        .add(stroke(polyline([[x.start, ceiling], [x.end, ceiling]]), Pen::new(MUTED, 0.8).dashed()))
        .add(stroke(polyline(points.iter().copied()), Pen::new(COLOUR, 1.5)));
    let radius = (0.35 * (x.end - x.start) / points.len() as f64).clamp(1.5, 3.2);
    group = points
        .iter()
        .zip(&curve.points)
        .fold(group, |group, (&at, found)| group.add(point(at, radius, found.2)));

    // The curve bends towards the top left, which leaves the lower right free.
    let kinds = [(false, "best found"), (true, "proven best")];
    let shown = kinds.into_iter().filter(|kind| curve.points.iter().any(|point| point.2 == kind.0));
    let (key_left, mut baseline) = (x.end - 162.0, y.start - 9.0);
    for (is_proven, label) in shown {
        group = group.add(point([key_left + 7.0, baseline - 4.0], 3.2, is_proven));
        group = group.add(text([key_left + 20.0, baseline], "start", label).set("fill", MUTED));
        baseline -= 16.0;
    }
    let limit = format!("all candidates: {}", percent(curve.ceiling));
    group = group
        .add(stroke(
            polyline([[key_left, baseline - 4.0], [key_left + 15.0, baseline - 4.0]]),
            Pen::new(MUTED, 0.8).dashed(),
        ))
        .add(text([key_left + 20.0, baseline], "start", &limit).set("fill", MUTED));

    let plan = at(curve.plan.0, curve.plan.1);
    let mut labels = Labels::new([x.start, y.end, x.end, y.start], points);
    labels.reserve([key_left, baseline - 12.0, x.end, y.start]);
    labels.add(plan, "this plan", &around()[3..]);
    let ring = dot(plan, 6.0, "none").set("stroke", PLAN_COLOUR).set("stroke-width", 2);
    group.add(ring).add(labels.finish())
}
