//! Time against n and against m, on logarithmic axes.

use anyhow::Result;
use svg::Document;
use svg::node::element::{Circle, Group, Line, Polyline, Rectangle, Text};

use super::measure::{Job, Tools};
use super::workload::{Shape, Workload};

const SERIES: [(Shape, &str); 3] =
    [(Shape::Real, "#0072b2"), (Shape::Walk, "#e69f00"), (Shape::Bowl, "#009e73")];
const DECADE_WIDTH: f64 = 110.0;
const DECADE_HEIGHT: f64 = 75.0;
const BOTTOM: f64 = 280.0;

pub(super) fn draw(tools: &Tools) -> Result<String> {
    let against_n =
        panel(tools, "vertices n, with m = 1,000", 4, |shape, n| Workload { shape, n, m: 1_000 })?;
    let against_m =
        panel(tools, "viewpoints m, with n = 1,000,000", 2, |shape, m| Workload { shape, n: 1_000_000, m })?;
    let document = Document::new()
        .set("viewBox", (0, 0, 960, 335))
        .set("font-family", "system-ui, sans-serif")
        .set("font-size", 13)
        .add(Rectangle::new().set("width", 960).set("height", 335).set("fill", "#fff"))
        .add(against_n.set("transform", "translate(75 0)"))
        .add(against_m.set("transform", "translate(555 0)"));
    Ok(format!("{document}\n"))
}

fn label(text: &str, x: f64, y: f64, anchor: &str) -> Text {
    Text::new(text).set("x", x).set("y", y.round()).set("text-anchor", anchor)
}

/// Four decades of a size, from 10^`first`.
fn panel(
    tools: &Tools,
    title: &str,
    first: u32,
    workload: impl Fn(Shape, usize) -> Workload,
) -> Result<Group> {
    let right = 3.0 * DECADE_WIDTH;
    let mut group = Group::new().add(label(title, right / 2.0, BOTTOM + 42.0, "middle"));
    for (decade, time) in (0..4).zip(["1 ms", "10 ms", "100 ms", "1 s"]) {
        let (x, y) = (f64::from(decade) * DECADE_WIDTH, BOTTOM - f64::from(decade) * DECADE_HEIGHT);
        group = group
            .add(Line::new().set("x2", right).set("y1", y).set("y2", y).set("stroke", "#ddd"))
            .add(label(time, -10.0, y + 4.0, "end"))
            .add(label(&10u32.pow(first + decade).to_string(), x, BOTTOM + 20.0, "middle"));
    }
    for ((shape, colour), slot) in SERIES.into_iter().zip(0..) {
        let workloads = (0..4).map(|decade| workload(shape, 10usize.pow(first + decade)));
        // One tile has too few cells for the largest size.
        let jobs: Vec<Job> = workloads
            .filter(|workload| !workload.needs_tile() || 2 * workload.n <= tools.tile.len())
            .map(Job::new)
            .collect();
        let place = |(seconds, decade): (f64, u8)| {
            (f64::from(decade) * DECADE_WIDTH, (BOTTOM - (1e3 * seconds).log10() * DECADE_HEIGHT).round())
        };
        let points: Vec<(f64, f64)> = tools.time(&jobs)?.into_iter().zip(0..).map(place).collect();
        group = points.iter().fold(group, |group, &(x, y)| {
            group.add(Circle::new().set("cx", x).set("cy", y).set("r", 3.5).set("fill", colour))
        });
        group = group
            .add(
                Polyline::new()
                    .set("points", points)
                    .set("fill", "none")
                    .set("stroke", colour)
                    .set("stroke-width", 2),
            )
            .add(label(&format!("● {shape}"), f64::from(slot) * 70.0, 22.0, "start").set("fill", colour));
    }
    Ok(group)
}
