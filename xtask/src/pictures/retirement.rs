//! The picture of docs/bounds.md: a viewpoint retires at its bisector with a higher one.

use anyhow::{Context, Result};
use svg::Document;
use svg::node::element::{Circle, Line, Polygon, Rectangle, Text};
use vorvis_testkit::Case;

const COLOURS: [&str; 2] = ["#0072b2", "#d55e00"];
const NAMES: [&str; 2] = ["a", "b"];
/// Pixels to a unit, on both axes, so that the bisector looks square to the two eyes.
const SCALE: f64 = 24.0;
const FLOOR: f64 = 330.0;

fn place([x, y]: [f64; 2]) -> (f64, f64) {
    ((110.0 + SCALE * x).round(), (FLOOR - 14.0 - SCALE * y).round())
}

fn label(text: &str, (x, y): (f64, f64), colour: &str) -> Text {
    Text::new(text).set("x", x).set("y", y).set("fill", colour)
}

fn dashes((x1, y1): (f64, f64), (x2, y2): (f64, f64)) -> Line {
    let line = Line::new().set("x1", x1).set("y1", y1).set("x2", x2).set("y2", y2);
    line.set("stroke", "#555").set("stroke-dasharray", "5 4")
}

pub(super) fn draw() -> Result<String> {
    let scene = Case::parse("0,5 1,1 3,0 7,0 10,2 12,1 15,8 17,7 19,12 | 0 1").scene();
    let vertices: Vec<[f64; 2]> = scene.terrain().vertices_f64().map(Into::into).collect();
    let (eyes, right) = ([vertices[0], vertices[1]], vertices[vertices.len() - 1][0]);
    let map = scene.voronoi_map();
    let q = map.regions().filter(|region| region.viewpoints() == [1]).last().context("b owns nothing")?.end();
    let q_x = q.to_number().context("a bisector is rational")?;
    let q = place([q.to_f64(), scene.terrain().height_at(q_x)?.to_f64()]);

    let base = [right, 0.0].map(|x| (place([x, 0.0]).0, FLOOR));
    let outline: Vec<(f64, f64)> = vertices.iter().copied().map(place).chain(base).collect();
    let middle = place([0, 1].map(|axis| eyes[0][axis].midpoint(eyes[1][axis])));
    let mut document = Document::new()
        .set("viewBox", (0, 0, 600, 415))
        .set("width", 600)
        .set("font-family", "system-ui, sans-serif")
        .set("font-size", 15)
        .add(Rectangle::new().set("width", 600).set("height", 415).set("fill", "#fff"))
        .add(Polygon::new().set("points", outline).set("fill", "#e9e5dc").set("stroke", "#777"))
        .add(dashes(middle, q))
        .add(dashes(q, (q.0, FLOOR + 74.0)))
        .add(label("bisector of a and b", (middle.0 + 50.0, middle.1 - 56.0), "#555"))
        .add(Circle::new().set("cx", q.0).set("cy", q.1).set("r", 4))
        .add(label("q: b retires", (q.0 - 90.0, q.1 - 12.0), "#000"));

    let bar = |lane: usize, [start, end]: [f64; 2], who: usize| {
        let [start, end] = [start, end].map(|x| place([x, 0.0]).0);
        let bar = Rectangle::new().set("x", start).set("width", end - start).set("height", 13);
        bar.set("y", FLOOR + 12.0 + 23.0 * lane as f64).set("fill", COLOURS[who])
    };
    for (who, viewshed) in scene.viewsheds().iter().enumerate() {
        let (x, y) = place(eyes[who]);
        document = document
            .add(Circle::new().set("cx", x).set("cy", y).set("r", 5).set("fill", COLOURS[who]))
            .add(label(NAMES[who], (x + 8.0, y - 7.0), COLOURS[who]));
        for seen in viewshed.intervals() {
            document = document.add(bar(who, [seen.start().to_f64(), seen.end().to_f64()], who));
        }
    }
    for region in map.regions().filter(|region| !region.viewpoints().is_empty()) {
        document =
            document.add(bar(2, [region.start().to_f64(), region.end().to_f64()], region.viewpoints()[0]));
    }
    for (lane, name) in ["a sees", "b sees", "nearest"].into_iter().enumerate() {
        document = document.add(label(name, (36.0, FLOOR + 24.0 + 23.0 * lane as f64), "#000"));
    }
    Ok(format!("{document}\n"))
}
