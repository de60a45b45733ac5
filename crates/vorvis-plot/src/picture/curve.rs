//! The covered share against the number of towers, or their cost.

use svg::node::element::Group;
use vorvis_report::internal::{OWNER_COLOURS, grouped};

use super::labels::{Labels, around};
use super::marks::{MUTED, axis, dot, grid, polyline, rimmed, stroke, text, text_width};
use crate::figure::{Curve, Pen};
use crate::scale::Scale;

const COLOUR: &str = OWNER_COLOURS[0];
const PLAN_COLOUR: &str = OWNER_COLOURS[6];

fn point(at: [f64; 2], radius: f64, is_proven: bool) -> svg::node::element::Circle {
    dot(at, radius, if is_proven { COLOUR } else { "#fff" }).set("stroke", COLOUR)
}

pub(super) fn draw(curve: &Curve, [left, right]: [f64; 2], [top, bottom]: [f64; 2]) -> Group {
    let most = curve.points.iter().map(|point| point.0).fold(curve.plan.0, f64::max);
    let x = Scale::new([0.0, if most > 0.0 { 1.04 * most } else { 1.0 }], [left + 38.0, right]);
    let y = Scale::new([0.0, 100.0], [bottom - 42.0, top + 56.0]);
    let at = |cost: f64, share: f64| [x.at(cost), y.at(share)];
    let (title, axis_title, most_ticks) = match curve.counts_towers {
        true => {
            ("What each number of towers can cover", "New towers", ((x.end - x.start) / 36.0).min(x.high))
        }
        false => (
            "What each budget can cover",
            "Cost of new towers",
            (x.end - x.start) / (24.0 + 9.0 * most.log10().abs().max(2.0)),
        ),
    };
    let in_groups =
        |(cost, label): (f64, String)| (cost, label.parse().map_or(label, |number| grouped(&number)));
    let ticks = x.ticks(most_ticks.clamp(1.0, 12.0)).into_iter().map(in_groups).collect();
    let percentages = [0, 25, 50, 75, 100].map(|share| (share.into(), format!("{share}%")));
    let ceiling = y.at(curve.ceiling.0);
    let points: Vec<[f64; 2]> = curve.points.iter().map(|point| at(point.0, point.1)).collect();
    // A budget between two points buys no more than the first.
    let corner =
        |[from, to]: &[[f64; 2]; 2]| [*from, if curve.counts_towers { *from } else { [to[0], from[1]] }];
    let mut line: Vec<[f64; 2]> =
        points.array_windows().flat_map(corner).chain(points.last().copied()).collect();
    line.dedup();
    let mut group = Group::new()
        .add(text([left, top + 12.0], "start", title).set("font-weight", "bold"))
        .add(grid(x, y, percentages.into()))
        .add(axis(x, y.start, ticks))
        .add(text([x.start.midpoint(x.end), bottom - 6.0], "middle", axis_title))
        .add(stroke(polyline([[x.start, ceiling], [x.end, ceiling]]), Pen::new(MUTED, 0.8).dashed()))
        .add(stroke(polyline(line), Pen::new(COLOUR, 1.5)));
    let radius = (0.35 * (x.end - x.start) / points.len() as f64).clamp(1.5, 3.2);
    group = points
        .iter()
        .zip(&curve.points)
        .fold(group, |group, (&at, found)| group.add(point(at, radius, found.2)));

    // No curve rises above the ceiling, so all words about it go there.
    let kinds = [(true, "proven best"), (false, "best found")];
    let shown = kinds.into_iter().filter(|kind| curve.points.iter().any(|point| point.2 == kind.0));
    for ((is_proven, label), start) in shown.zip([left, left + 104.0]) {
        group = group.add(point([start + 4.0, top + 26.0], 3.2, is_proven));
        group = group.add(text([start + 13.0, top + 30.0], "start", label).set("fill", MUTED));
    }
    let limit = format!("all candidates: {}", curve.ceiling.1);
    group = group.add(rimmed(text([x.start + 9.0, ceiling - 6.0], "start", &limit)).set("fill", MUTED));

    let plan = at(curve.plan.0, curve.plan.1);
    let mut labels = Labels::new([x.start, y.end - 20.0, x.end, y.start], points);
    labels.reserve([x.start, ceiling - 18.0, x.start + 9.0 + text_width(&limit), ceiling]);
    labels.add(plan, "this plan", &[&around()[3..4], &around()].concat());
    let ring = dot(plan, 6.0, "none").set("stroke", PLAN_COLOUR).set("stroke-width", 2);
    group.add(ring).add(labels.finish())
}
