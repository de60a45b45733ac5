//! SVG elements, with coordinates rounded to what the eye can tell.

use svg::node::element::{Circle, Group, Path, Text};
use unicode_width::UnicodeWidthStr;

use crate::figure::{Pen, Role};
use crate::scale::Scale;

pub(super) const WIDTH: f64 = 1100.0;
pub(super) const INK: &str = "#222";
pub(super) const MUTED: &str = "#666";
pub(super) const GRID: &str = "#e8e8e8";

pub(super) fn rounded(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0 + 0.0
}

pub(super) fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// A generous guess, as the reader's font is not known.
pub(super) fn text_width(text: &str) -> f64 {
    let extra = |character: char| match character {
        'M' | 'W' | 'm' | 'w' => 5.0,
        _ if character.is_uppercase() => 2.0,
        _ => 0.0,
    };
    7.0 * text.width() as f64 + text.chars().map(extra).sum::<f64>()
}

pub(super) fn path(data: String) -> Path {
    Path::new().set("d", data)
}

pub(super) fn polyline(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let pairs: Vec<String> =
        points.into_iter().map(|[x, y]| format!("{} {}", rounded(x), rounded(y))).collect();
    format!("M{}", pairs.join(" "))
}

/// The path data of an upright rectangle.
pub(super) fn block(from: [f64; 2], to: [f64; 2]) -> String {
    let [left, top, right, bottom] = [from[0], from[1], to[0], to[1]].map(rounded);
    format!("M{left} {top}H{right}V{bottom}H{left}z")
}

pub(super) fn rectangle(from: [f64; 2], to: [f64; 2], colour: &str) -> Path {
    path(block(from, to)).set("fill", colour)
}

pub(super) fn line(from: [f64; 2], to: [f64; 2], colour: &str) -> Path {
    path(polyline([from, to])).set("stroke", colour)
}

pub(super) fn dot([x, y]: [f64; 2], radius: f64, colour: &str) -> Circle {
    Circle::new().set("cx", rounded(x)).set("cy", rounded(y)).set("r", radius).set("fill", colour)
}

pub(super) fn text([x, y]: [f64; 2], anchor: &str, content: &str) -> Text {
    Text::new(content).set("x", rounded(x)).set("y", rounded(y)).set("text-anchor", anchor)
}

/// Text with a white rim, which can be read over anything.
pub(super) fn rimmed(text: Text) -> Text {
    let rim = text.set("stroke", "#fff").set("stroke-width", 3.6);
    rim.set("stroke-linejoin", "round").set("paint-order", "stroke")
}

pub(super) fn stroke(data: String, pen: Pen) -> Path {
    let mut path = path(data).set("fill", "none").set("stroke", pen.colour).set("stroke-width", pen.width);
    if pen.opacity < 1.0 {
        path = path.set("stroke-opacity", format!("{:.2}", pen.opacity));
    }
    if pen.is_dashed { path.set("stroke-dasharray", "6 3") } else { path.set("stroke-linejoin", "round") }
}

/// Round dots, as one path. Dots that would nearly coincide are drawn once.
pub(super) fn dots(centres: impl IntoIterator<Item = [f64; 2]>, pen: Pen) -> Path {
    let cells: std::collections::BTreeMap<_, _> = centres
        .into_iter()
        .map(|centre| (centre.map(|pixels| (2.0 * pixels / pen.width.min(4.0)) as i64), centre))
        .collect();
    let data = cells.values().map(|&[x, y]| format!("M{} {}h0", rounded(x), rounded(y))).collect();
    stroke(data, pen).set("stroke-linecap", "round")
}

pub(super) const FAINT: Pen = Pen { opacity: 0.5, ..Pen::new("#333", 3.4) };

/// The mark for a viewpoint: a disc, a square for a tower that stands already, or a diamond for a relay.
pub(super) fn marker([x, y]: [f64; 2], radius: f64, colour: &str, role: Role) -> Box<dyn svg::Node> {
    match role {
        Role::Tower => dot([x, y], radius, colour).set("stroke", INK).into(),
        Role::Existing => {
            rectangle([x - radius, y - radius], [x + radius, y + radius], colour).set("stroke", INK).into()
        }
        Role::Relay => {
            let corners = [[0.0, -1.3], [1.3, 0.0], [0.0, 1.3], [-1.3, 0.0]]
                .map(|[across, down]| [x + across * radius, y + down * radius]);
            path(polyline(corners) + "z").set("fill", colour).set("stroke", INK).into()
        }
        Role::Faint => dots([[x, y]], FAINT).into(),
    }
}

/// A slice of a disc, between two bearings in degrees.
pub(super) fn wedge([x, y]: [f64; 2], radius: f64, edges: [f64; 2], colour: &str) -> Path {
    let [from, to] = edges
        .map(|degrees| degrees.to_radians().sin_cos())
        .map(|(sin, cos)| [x + radius * sin, y - radius * cos]);
    let (is_reflex, [right, bottom]) = (u8::from(edges[1] - edges[0] > 180.0), to.map(rounded));
    let data = format!("{}A{radius} {radius} 0 {is_reflex} 1 {right} {bottom}z", polyline([[x, y], from]));
    path(data).set("fill", colour).set("fill-opacity", 0.55).set("stroke", INK).set("stroke-width", 0.8)
}

/// A level line and a label for each tick of `y`.
pub(super) fn grid(x: Scale, y: Scale, ticks: Vec<(f64, String)>) -> Group {
    ticks.into_iter().fold(Group::new(), |group, (value, label)| {
        let at = y.at(value);
        group.add(line([x.start, at], [x.end, at], GRID)).add(text([x.start - 7.0, at + 4.0], "end", &label))
    })
}

/// A level axis with its ticks below it.
pub(super) fn axis(x: Scale, y: f64, ticks: Vec<(f64, String)>) -> Group {
    let marked = ticks.into_iter().fold(Group::new(), |group, (value, label)| {
        let at = x.at(value);
        group.add(line([at, y], [at, y + 5.0], INK)).add(text([at, y + 18.0], "middle", &label))
    });
    marked.add(line([x.start, y], [x.end, y], INK))
}

/// Breaks text at spaces into lines that fit a width.
pub(super) fn wrapped(content: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in content.split(' ') {
        match lines.last_mut() {
            // Prose is narrower than the guess, which allows for digits and capitals.
            Some(line) if 0.9 * text_width(&format!("{line} {word}")) <= width => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines
}
