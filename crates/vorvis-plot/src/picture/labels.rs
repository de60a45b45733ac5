//! Places names so that none covers another, or the marks that they belong to.

use svg::Node;
use svg::node::element::Group;

use super::marks::{MUTED, polyline, rimmed, stroke, text, text_width};
use crate::figure::Pen;

const HEIGHT: f64 = 15.0;

/// Left, top, right and bottom.
pub(super) type Bounds = [f64; 4];

pub(super) struct Labels {
    room: Bounds,
    taken: Vec<Bounds>,
    /// Points that a label should not hide if it can help it.
    shunned: Vec<[f64; 2]>,
    /// The path data of all leaders.
    leaders: String,
    texts: Group,
}

/// The directions and distances from its point at which a label is tried, best first.
pub(super) type Spots = [([f64; 2], f64)];

/// Above the point, at one of four heights.
pub(super) const STACKED: &Spots =
    &[([0.0, -1.0], 7.0), ([0.0, -1.0], 22.0), ([0.0, -1.0], 37.0), ([0.0, -1.0], 52.0)];

/// All round the point, close to it and then further out.
pub(super) fn around() -> Vec<([f64; 2], f64)> {
    let directions = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]];
    let ring = |gap: f64| {
        directions
            .map(|[x, y]: [i8; 2]| ([x.into(), y.into()], if x != 0 && y != 0 { 0.65 * gap } else { gap }))
    };
    [7.5, 20.0, 34.0].into_iter().flat_map(ring).collect()
}

fn overlap(a: &Bounds, b: &Bounds) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

impl Labels {
    pub(super) fn new(room: Bounds, shunned: Vec<[f64; 2]>) -> Self {
        Self { room, taken: Vec::new(), shunned, leaders: String::new(), texts: Group::new() }
    }

    /// For labels in another style, which keep off those so far.
    pub(super) fn further(&self) -> Self {
        Self { taken: self.taken.clone(), ..Self::new(self.room, self.shunned.clone()) }
    }

    /// Keeps labels off an area.
    pub(super) fn reserve(&mut self, bounds: Bounds) {
        self.taken.push(bounds);
    }

    pub(super) fn reserve_round(&mut self, [x, y]: [f64; 2], radius: f64) {
        self.reserve([x - radius, y - radius, x + radius, y + radius]);
    }

    /// Adds a label at the best free spot, with a leader if that is far. With no free spot it is left out.
    pub(super) fn add(&mut self, [x, y]: [f64; 2], label: &str, spots: &Spots) {
        let half = [text_width(label) / 2.0 + 1.0, HEIGHT / 2.0];
        let placed = spots.iter().map(|&([across, down], gap)| {
            let mut middle = [x + across * (gap + half[0]), y + down * (gap + half[1])];
            if across == 0.0 {
                middle[0] = middle[0].max(self.room[0] + half[0]).min(self.room[2] - half[0]);
            }
            (
                [middle[0] - half[0], middle[1] - half[1], middle[0] + half[0], middle[1] + half[1]],
                across,
                gap,
            )
        });
        let is_free = |bounds: &Bounds| {
            (0..2).all(|axis| {
                self.room[axis] - 0.1 <= bounds[axis] && bounds[axis + 2] <= self.room[axis + 2] + 0.1
            }) && !self.taken.iter().any(|other| overlap(bounds, other))
        };
        let hidden = |bounds: &Bounds| {
            self.shunned
                .iter()
                .filter(|&&[x, y]| overlap(bounds, &[x - 3.0, y - 3.0, x + 3.0, y + 3.0]))
                .count()
        };
        // A label may hide a little to stay near its point.
        let free = placed.enumerate().filter(|(_, spot)| is_free(&spot.0));
        let Some((_, (bounds, across, gap))) = free.min_by_key(|(rank, spot)| rank + 3 * hidden(&spot.0))
        else {
            return;
        };
        self.taken.push(bounds);

        if gap > 10.0 {
            let end = [x.clamp(bounds[0], bounds[2]), y.clamp(bounds[1], bounds[3])];
            let share = 6.0 / (end[0] - x).hypot(end[1] - y);
            let start = [x + share * (end[0] - x), y + share * (end[1] - y)];
            self.leaders += &polyline([start, end]);
        }
        // The width is a guess, so the text holds on to the side that faces its point.
        let (anchor, at) = match across {
            0.0 => ("middle", bounds[0].midpoint(bounds[2])),
            _ if across > 0.0 => ("start", bounds[0] + 1.0),
            _ => ("end", bounds[2] - 1.0),
        };
        self.texts.append(rimmed(text([at, bounds[3] - 3.5], anchor, label)));
    }

    /// The labels, over their leaders.
    pub(super) fn finish(self) -> Group {
        let casing = stroke(self.leaders.clone(), Pen::new("#fff", 2.4));
        Group::new().add(casing).add(stroke(self.leaders, Pen::new(MUTED, 0.8))).add(self.texts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowded_labels_stay_apart_and_inside_or_are_left_out() {
        let mut labels = Labels::new([0.0, 0.0, 200.0, 120.0], Vec::new());
        for at in 0..60 {
            labels.add([f64::from(at * 37 % 200), f64::from(at * 53 % 120)], "Tower 12", &around());
        }
        assert!((8..30).contains(&labels.taken.len()), "{}", labels.taken.len());
        for (at, [left, top, right, bottom]) in labels.taken.iter().enumerate() {
            assert!(*left >= -0.1 && *top >= -0.1 && *right <= 200.1 && *bottom <= 120.1);
            let is_apart = |other: &Bounds| {
                other[2] <= *left || other[0] >= *right || other[3] <= *top || other[1] >= *bottom
            };
            assert!(labels.taken[..at].iter().all(is_apart));
        }
    }
}
