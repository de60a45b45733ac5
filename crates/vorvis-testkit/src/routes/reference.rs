//! The maps of a route by brute force. It lists every position at which anything could change, and tests the
//! sight line there, and halfway to the next, against each triangle under it.

use rug::{Integer, Rational};

use super::sector::{Sector, along_and_right};
use super::triangles::{Point, Triangles, area, between};
use super::{RouteCase, Stand, metres};
use crate::reference::roots::Roots;
use crate::reference::{Place, Sample, Truth, viewshed_among, with_gaps};

/// A scene on a surface, ready to be asked.
#[derive(Debug)]
pub struct RouteReference<'a> {
    case: &'a RouteCase,
    given: Triangles,
    /// The same with its clutter.
    pub top: Triangles,
    /// The top as it blocks sight lines.
    pub lowered: Triangles,
    /// The route, cut wherever it comes over a triangle or leaves one.
    vertices: Vec<(Rational, Point)>,
    /// The eyes as given.
    pub eyes: Vec<Point>,
}

fn squared_distance(a: &Point, b: &Point) -> Rational {
    (0..3).map(|axis| (a[axis].clone() - &b[axis]).square()).sum()
}

fn flat(point: &Point) -> Point {
    [point[0].clone(), point[1].clone(), Rational::new()]
}

/// Six times the signed volume of a tetrahedron.
fn volume([a, b, c, d]: [&Point; 4]) -> Rational {
    area(b, c, d) * &a[2] - area(a, c, d) * &b[2] + area(a, b, d) * &c[2] - area(a, b, c) * &d[2]
}

/// The length of a leg to the nearest thousandth, halves up.
pub(super) fn leg_length(a: [i64; 3], b: [i64; 3]) -> Rational {
    let square = Integer::from(a[0] - b[0]).square() + Integer::from(a[1] - b[1]).square();
    Rational::from((((square * 4u32).sqrt() + 1u32) / 2u32, 1000))
}

impl<'a> RouteReference<'a> {
    /// Cuts the route and places the eyes.
    pub fn new(case: &'a RouteCase) -> Self {
        let given = Triangles::new(case, None);
        let [top, lowered] =
            [None, case.radius.as_ref()].map(|radius| Triangles::with_clutter(case, &case.clutter, radius));
        let mut points = case.points.clone();
        points.dedup_by_key(|point| [point[0], point[1]]);
        let (mut vertices, mut start) = (Vec::new(), Rational::new());
        for &[from, to] in points.array_windows() {
            let (length, [a, b]) = (leg_length(from, to), [from, to].map(|point| point.map(metres)));
            for (share, ground) in given.section(&a, &b).flatten() {
                let [x, y, own] = between(&a, &b, &share);
                vertices.push((
                    share * &length + &start,
                    [x, y, if case.has_own_heights { own } else { ground }],
                ));
            }
            start += length;
        }
        vertices.sort();
        vertices.dedup();
        let mut reference = Self { case, given, top, lowered, vertices, eyes: Vec::new() };
        for tower in &case.towers {
            let [x, y, _] = match &tower.stand {
                Stand::At([x, y]) => [*x, *y, 0].map(metres),
                Stand::Along(position) => reference.target(position),
            };
            let ground = reference.given.height(&[x.clone(), y.clone(), Rational::new()]);
            reference.eyes.push([x, y, ground + &tower.height]);
        }
        reference
    }

    pub(super) fn profile(&self) -> impl Iterator<Item = (Rational, Rational)> {
        self.vertices.iter().map(|(position, point)| (position.clone(), point[2].clone()))
    }

    pub(super) fn tops(&self) -> impl Iterator<Item = Rational> {
        self.vertices.iter().map(|(_, point)| self.top.height(point))
    }

    /// A tower's position, its squared offset from there, and its ground.
    pub(super) fn footing(&self, tower: usize) -> (Rational, Rational, Rational) {
        let (foot, ground) = (flat(&self.eyes[tower]), self.given.height(&self.eyes[tower]));
        if let Stand::Along(position) = &self.case.towers[tower].stand {
            return (position.clone(), Rational::new(), ground);
        }
        let nearest = self.vertices.array_windows().map(|[(from, a), (to, b)]| {
            let [a, b] = [flat(a), flat(b)];
            let lead = squared_distance(&a, &foot) - squared_distance(&b, &foot);
            let share = ((lead / squared_distance(&a, &b) + 1u32) / 2u32).clamp(&0, &1);
            (squared_distance(&between(&a, &b, &share), &foot), (to.clone() - from) * share + from)
        });
        let (squared, position) = nearest.min().expect("a route has a piece");
        (position, squared, ground)
    }

    /// The target as given.
    fn target(&self, position: &Rational) -> Point {
        let next = self.vertices.partition_point(|(x, _)| x <= position).min(self.vertices.len() - 1);
        let [(from, a), (to, b)] = [&self.vertices[next - 1], &self.vertices[next]];
        let [x, y, z] = between(a, b, &((position.clone() - from) / (to.clone() - from)));
        [x, y, z + &self.case.target]
    }

    /// A point that has sunk with the surface under it.
    pub fn sunk(&self, point: &Point) -> Point {
        let drop = self.case.radius.as_ref().map(|_| self.top.height(point) - self.lowered.height(point));
        [point[0].clone(), point[1].clone(), point[2].clone() - drop.unwrap_or_default()]
    }

    /// The positions at which a value that is linear on a piece, given at its ends, changes sign.
    fn zero(&self, piece: usize, [a, b]: [Rational; 2]) -> Option<Place> {
        let [from, to] = [&self.vertices[piece].0, &self.vertices[piece + 1].0];
        (a.cmp0() as i32 * (b.cmp0() as i32) < 0)
            .then(|| Place::at((to.clone() - from) * &a / (a - b) + from))
    }

    fn viewshed(&self, tower: usize, roots: &Roots) -> Vec<[Place; 2]> {
        let (eye, range) = (self.sunk(&self.eyes[tower]), self.case.towers[tower].range.as_ref());
        let sector = self.case.towers[tower].sector.map(Sector::new);
        let step = |target: &Point| [0, 1].map(|axis| target[axis].clone() - &eye[axis]);
        let mut places: Vec<Place> = self.vertices.iter().map(|(x, _)| Place::at(x.clone())).collect();
        for (piece, [(from, _), (to, _)]) in self.vertices.array_windows().enumerate() {
            let given = [from, to].map(|position| self.target(position));
            let ends = given.each_ref().map(|target| self.sunk(target));
            places.extend(
                self.zero(piece, ends.each_ref().map(|end| end[2].clone() - self.lowered.height(end))),
            );
            for corners in self.lowered.near(&eye, ends.each_ref()) {
                for side in 0..3 {
                    let tilt = |end: &Point| volume([&eye, corners[side], corners[(side + 1) % 3], end]);
                    places.extend(self.zero(piece, ends.each_ref().map(tilt)));
                }
            }
            for edge in sector.iter().flat_map(|sector| &sector.edges) {
                let [from, to] = given.each_ref().map(|target| along_and_right(edge, &step(target)));
                places.extend(from.into_iter().zip(to).filter_map(|ends| self.zero(piece, ends.into())));
            }
            // The squared distance is quadratic in the share: a·s² + 2b·s + c.
            let a = squared_distance(&given[0], &given[1]);
            let [c, at_end] = given.each_ref().map(|target| squared_distance(target, &self.eyes[tower]));
            let b = (at_end - &a - &c) / 2u32;
            let discriminant = range.map(|range| b.clone().square() - (c - range.clone().square()) * &a);
            if let Some(Place { x: root, is_rational }) =
                discriminant.filter(|d| *d >= 0).map(|d| roots.sqrt(d))
            {
                let shares = [-root.clone(), root]
                    .map(|root| (root - &b) / &a)
                    .into_iter()
                    .filter(|s| 0 < *s && *s < 1);
                places
                    .extend(shares.map(|share| Place { x: (to.clone() - from) * share + from, is_rational }));
            }
        }
        viewshed_among(places, |position| {
            let target = self.target(position);
            range.is_none_or(|range| squared_distance(&target, &self.eyes[tower]) <= range.clone().square())
                && sector.as_ref().is_none_or(|sector| sector.holds(&step(&target)))
                && self.lowered.sees(&eye, &self.sunk(&target))
        })
    }

    pub(super) fn truth(&self) -> Truth<'_> {
        let roots = Roots::with_bits(640);
        let viewsheds: Vec<_> = (0..self.eyes.len()).map(|tower| self.viewshed(tower, &roots)).collect();
        let squared =
            |tower: usize, position: &Rational| squared_distance(&self.target(position), &self.eyes[tower]);
        let mut places: Vec<Place> = self.vertices.iter().map(|(x, _)| Place::at(x.clone())).collect();
        places.extend(viewsheds.iter().flatten().flatten().cloned());
        for (a, b) in (0..self.eyes.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let leads: Vec<Rational> =
                self.vertices.iter().map(|(x, _)| squared(a, x) - squared(b, x)).collect();
            places.extend(
                leads.array_windows().enumerate().filter_map(|(piece, ends)| self.zero(piece, ends.clone())),
            );
        }
        let sample = |place: Place| Sample::new(place, &viewsheds, squared);
        let samples: Vec<Sample> = with_gaps(places).map(sample).collect();
        Truth {
            vertices: self.vertices.iter().map(|(x, _)| x.clone()).collect(),
            viewsheds,
            samples: Box::new(move |_| samples.clone()),
            squared_distance: Box::new(squared),
        }
    }
}
