//! A surface as a heap of triangles in plain rationals, each looked at in turn.

use rug::Rational;

use super::{RouteCase, metres};

/// East, north and height.
pub type Point = [Rational; 3];

/// The surface as given, or as curvature lowers it.
#[derive(Debug)]
pub struct Triangles {
    corners: Vec<Point>,
    floats: Vec<[f64; 3]>,
    /// Anticlockwise.
    triangles: Vec<[usize; 3]>,
}

pub(super) fn between(a: &Point, b: &Point, share: &Rational) -> Point {
    [0, 1, 2].map(|axis| (b[axis].clone() - &a[axis]) * share + &a[axis])
}

/// Twice the signed area of a triangle, seen from above.
pub(super) fn area(a: &Point, b: &Point, c: &Point) -> Rational {
    (b[0].clone() - &a[0]) * (c[1].clone() - &a[1]) - (b[1].clone() - &a[1]) * (c[0].clone() - &a[0])
}

impl Triangles {
    /// The surface of a case, lowered by (east² + north²)/(2R) if there is a `radius`.
    pub fn new(case: &RouteCase, radius: Option<&Rational>) -> Self {
        Self::with_clutter(case, &[], radius)
    }

    /// The same, with its centres raised by so many millimetres.
    pub fn with_clutter(case: &RouteCase, clutter: &[i64], radius: Option<&Rational>) -> Self {
        Self::of_centres(case.columns, &case.centres, clutter, radius)
    }

    pub(super) fn of_centres(
        columns: usize,
        centres: &[[i64; 3]],
        clutter: &[i64],
        radius: Option<&Rational>,
    ) -> Self {
        let corner = |(at, &[x, y, z]): (usize, &[i64; 3])| {
            let [x, y, z] = [x, y, z + clutter.get(at).unwrap_or(&0)].map(metres);
            let drop = radius
                .map_or(Rational::new(), |radius| (x.clone().square() + y.clone().square()) / radius / 2u32);
            [x, y, z - drop]
        };
        let corners: Vec<Point> = centres.iter().enumerate().map(corner).collect();
        let south_west = (columns..corners.len()).filter(|at| (at + 1) % columns != 0);
        let triangles = south_west.flat_map(|at| {
            let (east, north) = (at + 1, at - columns);
            [[at, east, north + 1], [at, north + 1, north]]
        });
        let floats = corners.iter().map(|corner| corner.each_ref().map(Rational::to_f64)).collect();
        Self { triangles: triangles.collect(), corners, floats }
    }

    /// The triangles, but for some that are over a millimetre from every line from `eye` to between two `ends`.
    pub(super) fn near(&self, eye: &Point, ends: [&Point; 2]) -> impl Iterator<Item = [&Point; 3]> {
        let fan = [eye, ends[0], ends[1]].map(|point| [point[0].to_f64(), point[1].to_f64()]);
        let is_near = move |triangle: &&[usize; 3]| {
            let corners = triangle.map(|at| self.floats[at]);
            let is_past = |axis: usize, sense: f64| {
                corners
                    .iter()
                    .all(|corner| fan.iter().all(|point| sense * (corner[axis] - point[axis]) > 1e-3))
            };
            let is_aside = |sense: f64| {
                fan[1..].iter().all(|end| {
                    let [x, y] = [end[0] - fan[0][0], end[1] - fan[0][1]];
                    let left = |corner: &[f64; 3]| x * (corner[1] - fan[0][1]) - y * (corner[0] - fan[0][0]);
                    corners.iter().all(|corner| sense * left(corner) > 1e-3 * (x.abs() + y.abs() + 1.0))
                })
            };
            ![-1.0, 1.0].into_iter().any(|sense| is_past(0, sense) || is_past(1, sense) || is_aside(sense))
        };
        self.triangles.iter().filter(is_near).map(|triangle| triangle.map(|at| &self.corners[at]))
    }

    /// For each triangle under the line from `a` to `b`, the shares of the way at which the line comes over it
    /// and leaves it, each with the height of the surface there.
    pub fn section<'a>(
        &'a self,
        a: &'a Point,
        b: &'a Point,
    ) -> impl Iterator<Item = [(Rational, Rational); 2]> {
        self.near(a, [b, b]).filter_map(move |corners| {
            let weights =
                |point: &Point| [0, 1, 2].map(|at| area(corners[(at + 1) % 3], corners[(at + 2) % 3], point));
            let (from, to) = (weights(a), weights(b));
            let (mut first, mut last) = (Rational::new(), Rational::from(1));
            for (from, to) in from.iter().zip(&to) {
                match (from.is_negative(), to.is_negative()) {
                    (true, true) => return None,
                    (true, false) => first = first.max(from.clone() / (from.clone() - to)),
                    (false, true) => last = last.min(from.clone() / (from.clone() - to)),
                    (false, false) => {}
                }
            }
            let with_height = |share: Rational| {
                let weights = between(&from, &to, &share);
                let sum: Rational =
                    weights.iter().zip(corners).map(|(weight, corner)| weight.clone() * &corner[2]).sum();
                (share, sum / area(corners[0], corners[1], corners[2]))
            };
            (first <= last).then(|| [first, last].map(with_height))
        })
    }

    /// Whether there is surface under all of a line between two points in millimetres.
    pub(super) fn holds(&self, from: [i64; 3], to: [i64; 3]) -> bool {
        let [a, b] = [from, to].map(|point| point.map(metres));
        let mut parts: Vec<_> = self.section(&a, &b).map(|ends| ends.map(|(share, _)| share)).collect();
        parts.sort();
        let extend =
            |reached: Rational, [first, last]: [Rational; 2]| (first <= reached).then(|| reached.max(last));
        parts.into_iter().try_fold(Rational::new(), extend).is_some_and(|reached| reached == 1)
    }

    /// The height of the surface under a point. Panics outside it.
    pub fn height(&self, point: &Point) -> Rational {
        let [(_, height), _] = self.section(point, point).next().expect("the point is on the surface");
        height
    }

    /// Whether no point of the segment is strictly below the surface.
    pub fn sees(&self, a: &Point, b: &Point) -> bool {
        self.section(a, b).flatten().all(|(share, ground)| (b[2].clone() - &a[2]) * share + &a[2] >= ground)
    }
}
