//! SVG elements, with coordinates rounded to what the eye can tell.

use svg::node::element::{Circle, Path, Text};
use unicode_width::UnicodeWidthStr;

pub(super) const INK: &str = "#222";
pub(super) const MUTED: &str = "#666";
pub(super) const GRID: &str = "#e8e8e8";

pub(super) fn rounded(pixels: f64) -> f64 {
    (pixels * 10.0).round() / 10.0 + 0.0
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
