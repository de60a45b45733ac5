//! A sector by its definition: the directions that are no further round from its first edge than its second is.

use rug::Rational;

/// East and north.
type Way = [Rational; 2];

pub(crate) struct Sector {
    pub(super) edges: [Way; 2],
    beam: f64,
}

/// A step in the axes of an edge.
pub(super) fn along_and_right(edge: &Way, step: &Way) -> Way {
    [
        edge[0].clone() * &step[0] + edge[1].clone() * &step[1],
        edge[1].clone() * &step[0] - edge[0].clone() * &step[1],
    ]
}

/// Grows with the clockwise angle from an edge to a step, from 0 up to 4 for a whole turn. No step gives 0.
fn turn(edge: &Way, step: &Way) -> Rational {
    let [along, right] = along_and_right(edge, step);
    match along.clone().abs() + right.clone().abs() {
        size if size == 0 => size,
        size if right >= 0 => 1 - along / size,
        size => 3 + along / size,
    }
}

impl Sector {
    pub(crate) fn new([azimuth, beam]: [f64; 2]) -> Self {
        let edge = |degrees: f64| {
            let radians = degrees.rem_euclid(360.0).to_radians();
            [radians.sin(), radians.cos()].map(|share| Rational::from((share * 1e9).round() as i64))
        };
        Self { edges: [edge(azimuth - beam / 2.0), edge(azimuth + beam / 2.0)], beam }
    }

    pub(crate) fn holds(&self, step: &Way) -> bool {
        let width = turn(&self.edges[0], &self.edges[1]);
        width == 0 && self.beam > 180.0 || turn(&self.edges[0], step) <= width
    }
}
