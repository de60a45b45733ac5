//! Viewsheds, by testing each sight line against every vertex under it.

use rug::Rational;

use super::chain::{Chain, Point, interpolate, square, zero_between};
use super::{Place, Reference, viewshed_among};

pub(super) fn viewsheds(scene: &Reference<'_>) -> Vec<Vec<[Place; 2]>> {
    let blocking =
        scene.case.radius.as_ref().map_or_else(|| scene.ground.clone(), |radius| scene.ground.curved(radius));
    (0..scene.eyes.len()).map(|viewpoint| Observer::new(scene, &blocking, viewpoint).viewshed()).collect()
}

struct Observer<'a> {
    scene: &'a Reference<'a>,
    blocking: &'a Chain,
    viewpoint: usize,
    eye: Point,
    /// The vertices left of the eye, then those right of it, each going outwards and with its steepness.
    sides: [Vec<(&'a Point, Rational)>; 2],
}

/// The rise from the eye to a point, for each unit of horizontal distance.
fn steepness(eye: &Point, x: &Rational, y: Rational) -> Rational {
    (y - &eye.1) / (x.clone() - &eye.0).abs()
}

impl<'a> Observer<'a> {
    fn new(scene: &'a Reference<'a>, blocking: &'a Chain, viewpoint: usize) -> Self {
        let given = &scene.case.eyes[viewpoint];
        let eye = (given.x.clone(), blocking.at(&given.x) + &given.height);
        let rate = |vertex: &'a Point| (vertex, steepness(&eye, &vertex.0, vertex.1.clone()));
        let left = blocking.0.iter().rev().filter(|vertex| vertex.0 < eye.0).map(rate).collect();
        let right = blocking.0.iter().filter(|vertex| vertex.0 > eye.0).map(rate).collect();
        Self { scene, blocking, viewpoint, sides: [left, right], eye }
    }

    fn range(&self) -> Option<&Rational> {
        self.scene.case.eyes[self.viewpoint].range.as_ref()
    }

    fn sees(&self, x: &Rational) -> bool {
        let distance = || self.scene.squared_distance(self.viewpoint, x, &self.scene.ground.at(x));
        if self.range().is_some_and(|range| distance() > square(range.clone())) {
            return false;
        }
        if *x == self.eye.0 {
            return true;
        }
        let sight_line = steepness(&self.eye, x, self.blocking.at(x) + &self.scene.case.target);
        let side = &self.sides[usize::from(*x > self.eye.0)];
        let between = side.partition_point(|(vertex, _)| vertex.0.cmp(x) == self.eye.0.cmp(x));
        side[..between].iter().rev().all(|(_, steepness)| *steepness <= sight_line)
    }

    /// On each edge, where the targets cross the line over the steepest vertex so far.
    fn shadow_edges(&self) -> Vec<Place> {
        let mut places = Vec::new();
        for side in self.sides.iter().filter(|side| !side.is_empty()) {
            let mut steepest = &side[0];
            for pair in side.windows(2) {
                steepest = std::cmp::max_by_key(steepest, &pair[0], |vertex| &vertex.1);
                let [near, far] = [pair[0].0, pair[1].0].map(|(x, y)| {
                    (x.clone(), interpolate(&self.eye, steepest.0, x) - y - &self.scene.case.target)
                });
                places.extend(zero_between(&near, &far).map(Place::at));
            }
        }
        places
    }

    /// Solves (x − eye x)² + (slope · (x − eye x) + lift)² = r² on each edge.
    fn range_edges(&self, range: &Rational) -> Vec<Place> {
        let (eye_x, eye_y) = &self.scene.eyes[self.viewpoint];
        let mut places = Vec::new();
        for (a, b) in self.scene.ground.edges() {
            let slope = (b.1.clone() - &a.1) / (b.0.clone() - &a.0);
            let lift = interpolate(a, b, eye_x) + &self.scene.case.target - eye_y;
            let leading = square(slope.clone()) + 1u32;
            let discriminant = square(range.clone()) * &leading - square(lift.clone());
            if discriminant >= 0 {
                let Place { x: root, is_rational } = self.scene.roots.sqrt(discriminant);
                let solutions =
                    [-root.clone(), root].map(|root| (root - slope.clone() * &lift) / &leading + eye_x);
                places.extend(
                    solutions.into_iter().filter(|x| a.0 < *x && *x < b.0).map(|x| Place { x, is_rational }),
                );
            }
        }
        places
    }

    fn viewshed(&self) -> Vec<[Place; 2]> {
        let mut places: Vec<Place> = self.blocking.0.iter().map(|(x, _)| Place::at(x.clone())).collect();
        places.extend(self.shadow_edges());
        places.extend(self.range().into_iter().flat_map(|range| self.range_edges(range)));
        viewshed_among(places, |x| self.sees(x))
    }
}
