//! What a tower makes of each centre, found by clipping the line between them to every triangle.

use rug::Rational;

use super::{AreaCase, AreaMast};
use crate::routes::sector::Sector;

/// Triangles are looked for so many at a time.
const GROUP: usize = 16;

/// The least and the greatest east, the same north, and the triangles within.
type Group = ([[i64; 2]; 2], Vec<[usize; 3]>);

/// A share of a line's way as a fraction, the triangle there, and its corners' weights at the line's two ends.
type Passage = ([i128; 2], [usize; 3], [[i128; 3]; 2]);

/// All lengths are in millimetres.
pub(super) struct AreaReference<'a> {
    case: &'a AreaCase,
    /// Each centre's drop by curvature, and its top so lowered, with that as a float.
    drops: Vec<Rational>,
    tops: Vec<(Rational, f64)>,
    /// Anticlockwise, and with no void corner, with a box round each group.
    groups: Vec<Group>,
}

/// A tower's view of one centre.
pub(super) struct View {
    /// The least height of a target that it sees, range and sector apart. `None` if the eye is under the top.
    pub(super) needed: Option<Rational>,
    pub(super) is_in_sector: bool,
    /// The squared distances to the ground and to the target.
    pub(super) squared: [Rational; 2],
}

/// Twice the signed area of a triangle.
fn area(a: [i64; 2], b: [i64; 2], c: [i64; 2]) -> i128 {
    i128::from(b[0] - a[0]) * i128::from(c[1] - a[1]) - i128::from(b[1] - a[1]) * i128::from(c[0] - a[0])
}

impl<'a> AreaReference<'a> {
    pub(super) fn new(case: &'a AreaCase) -> Self {
        let drop = |&[x, y, _]: &[i64; 3]| {
            let squared = Rational::from(i128::from(x).pow(2) + i128::from(y).pow(2));
            case.radius.as_ref().map_or(Rational::new(), |radius| squared / radius / 2000u32)
        };
        let drops: Vec<Rational> = case.centres.iter().map(drop).collect();
        let mut reference = Self { case, drops, tops: Vec::new(), groups: Vec::new() };
        let top =
            |at: usize| Rational::from(case.centres[at][2] + reference.clutter(at)) - &reference.drops[at];
        reference.tops = (0..case.centres.len()).map(|at| (top(at), top(at).to_f64())).collect();
        let triangles: Vec<[usize; 3]> =
            reference.triangles().filter(|corners| corners.iter().all(|&at| !case.voids[at])).collect();
        let group = |triangles: &[[usize; 3]]| {
            let along = |axis: usize| triangles.iter().flatten().map(move |&at| case.centres[at][axis]);
            let ends = [0, 1].map(|axis| [along(axis).min(), along(axis).max()].map(Option::unwrap));
            (ends, triangles.to_vec())
        };
        reference.groups = triangles.chunks(GROUP).map(group).collect();
        reference
    }

    pub(super) fn clutter(&self, at: usize) -> i64 {
        self.case.clutter.as_ref().map_or(0, |clutter| clutter[at])
    }

    fn plan(&self, at: usize) -> [i64; 2] {
        [self.case.centres[at][0], self.case.centres[at][1]]
    }

    fn triangles(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        let columns = self.case.columns;
        let south_west = (columns..self.case.centres.len()).filter(move |at| (at + 1) % columns != 0);
        south_west.flat_map(move |at| [[at, at + 1, at + 1 - columns], [at, at + 1 - columns, at - columns]])
    }

    /// The weights of a triangle's corners at a point, times twice its area.
    fn weights(&self, corners: [usize; 3], point: [i64; 2]) -> [i128; 3] {
        [0, 1, 2].map(|at| area(self.plan(corners[(at + 1) % 3]), self.plan(corners[(at + 2) % 3]), point))
    }

    /// The centres that a place's height depends on, with their weights.
    pub(super) fn footprint(&self, place: [i64; 2]) -> Option<Vec<(usize, Rational)>> {
        let holds = |corners: &[usize; 3]| self.weights(*corners, place).iter().all(|&weight| weight >= 0);
        let corners = self.triangles().find(holds)?;
        let weights = self.weights(corners, place);
        let shares = corners.into_iter().zip(weights).filter(|&(_, weight)| weight > 0);
        Some(
            shares.map(|(at, weight)| (at, Rational::from((weight, weights.iter().sum::<i128>())))).collect(),
        )
    }

    /// Where the line from `eye` to `end` comes over each triangle or leaves it, its own ends apart.
    fn section(&self, eye: [i64; 2], end: [i64; 2]) -> Vec<Passage> {
        let is_near = |[[west, east], [south, north]]: [[i64; 2]; 2]| {
            let sides =
                || [[west, south], [west, north], [east, south], [east, north]].map(|to| area(eye, end, to));
            (eye[1].max(end[1]) >= south && eye[1].min(end[1]) <= north)
                && (eye[0].max(end[0]) >= west && eye[0].min(end[0]) <= east)
                && !(sides().iter().all(|&side| side > 0) || sides().iter().all(|&side| side < 0))
        };
        let mut found = Vec::new();
        for &corners in self.groups.iter().filter(|group| is_near(group.0)).flat_map(|group| &group.1) {
            let [from, to] = [eye, end].map(|point| self.weights(corners, point));
            let zeros = (0..3)
                .filter(|&at| from[at] * to[at] < 0)
                .map(|at| [from[at].abs(), (from[at] - to[at]).abs()]);
            for [part, whole] in zeros {
                if (0..3).all(|at| from[at] * (whole - part) + to[at] * part >= 0) {
                    found.push(([part, whole], corners, [from, to]));
                }
            }
        }
        found
    }

    /// A tower's views of these centres.
    pub(super) fn views(&self, mast: &AreaMast, targets: &[usize]) -> Vec<View> {
        let footprint = self.footprint(mast.place).expect("the tower is on the surface");
        let mean = |value: &dyn Fn(usize) -> Rational| -> Rational {
            footprint.iter().map(|(at, weight)| value(*at) * weight).sum()
        };
        let height = mast.height.clone() * 1000u32;
        let given = mean(&|at| self.case.centres[at][2].into()) + &height;
        let eye = given.clone() - mean(&|at| self.drops[at].clone());
        let (is_above_top, float) = (height >= mean(&|at| self.clutter(at).into()), eye.to_f64());
        let sector = mast.sector.map(Sector::new);
        let view = |&target: &usize| {
            let step = [0, 1].map(|axis| self.plan(target)[axis] - mast.place[axis]);
            let level = Rational::from(i128::from(step[0]).pow(2) + i128::from(step[1]).pow(2));
            let rise = Rational::from(self.case.centres[target][2]) - &given;
            View {
                needed: is_above_top.then(|| self.needed(mast.place, (&eye, float), target)),
                is_in_sector: sector.as_ref().is_none_or(|sector| sector.holds(&step.map(Rational::from))),
                squared: [0u32, 1000].map(|lift| (self.case.target.clone() * lift + &rise).square() + &level),
            }
        };
        targets.iter().map(view).collect()
    }

    fn needed(&self, place: [i64; 2], (eye, eye_float): (&Rational, f64), target: usize) -> Rational {
        let points = self.section(place, self.plan(target));
        // The rise at the target of the line through a point. Floats, with a billionth to spare, pass over the low ones.
        let estimate = |&([part, whole], corners, [from, to]): &Passage| {
            let (mut rise, mut size) = (0.0, 0.0);
            for at in 0..3 {
                let weight = (from[at] * (whole - part) + to[at] * part) as f64
                    / (from.iter().sum::<i128>() * part) as f64;
                rise += weight * (self.tops[corners[at]].1 - eye_float);
                size += weight * (self.tops[corners[at]].1.abs() + eye_float.abs() + 1.0);
            }
            [rise - 1e-9 * size, rise + 1e-9 * size]
        };
        let least = points.iter().map(|point| estimate(point)[0]).fold(f64::MIN, f64::max);
        let is_low = |point: &_| estimate(point)[1] < least;
        let rises =
            points.iter().filter(|point| !is_low(point)).map(|&([part, whole], corners, [from, to])| {
                let terms = (0..3).map(|at| {
                    (self.tops[corners[at]].0.clone() - eye) * (from[at] * (whole - part) + to[at] * part)
                });
                terms.sum::<Rational>() / (from.iter().sum::<i128>() * part)
            });
        let top = &self.tops[target].0;
        let line = rises.max().map_or(top.clone(), |rise| (rise + eye).max(top.clone()));
        line - top + self.clutter(target)
    }
}
