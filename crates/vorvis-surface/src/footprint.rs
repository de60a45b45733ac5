//! A point of the plane as a weighted mean of centres, so that anything known at centres is known there.

use vorvis_exact::internal::{Arithmetic, DirectedLine, Scalar, Xy};
use vorvis_exact::{Number, rational};

use crate::fan::Fan;
use crate::grid::{Centre, Grid};
use crate::pyramid::Pyramid;

/// One centre, the ends of an edge or the corners of a triangle, with positive weights that add up to 1.
#[derive(Clone, Debug)]
pub struct Footprint {
    centres: [Centre; 3],
    count: u8,
    /// Of the second centre and the third.
    weights: [Number; 2],
}

impl Footprint {
    /// From up to three centres with weights in any unit. Those that weigh nothing are left out.
    pub(crate) fn new(weighted: &[(Centre, Number)]) -> Self {
        let whole: Number = weighted.iter().map(|(_, weight)| weight).sum();
        let mut footprint = Self { centres: [0; 3], count: 0, weights: [Number::ZERO; 2] };
        for (at, (centre, weight)) in
            weighted.iter().filter(|(_, weight)| *weight != Number::ZERO).enumerate()
        {
            (footprint.centres[at], footprint.count) = (*centre, at as u8 + 1);
            if at > 0 {
                footprint.weights[at - 1] = weight / &whole;
            }
        }
        footprint
    }

    /// Of a point in the grid's millimetres, or `None` outside the grid.
    pub(crate) fn locate(grid: &Grid, pyramid: &Pyramid, point: &Xy<Scalar>) -> Option<Self> {
        let floats = [point.x.float, point.y.float];
        // Any further off, it would be beyond the fan's bounds on error too.
        if floats.iter().any(|float| float.abs() > pyramid.size) {
            return None;
        }
        let spot = Fan::between(pyramid, floats, floats);
        let mut leaves = pyramid.leaves(|quad| spot.crosses(quad));
        leaves
            .find_map(|patch| grid.triangles(&patch).find_map(|triangle| Self::within(grid, triangle, point)))
    }

    /// The same, if the point lies in this anticlockwise triangle.
    pub(crate) fn within(grid: &Grid, triangle: [Centre; 3], point: &Xy<Scalar>) -> Option<Self> {
        let is_abreast = |axis: usize, float: f64| {
            let [a, b, c] = triangle.map(|centre| grid.point(centre)[axis]);
            (f64::from(a.min(b).min(c) - 1)..=f64::from(a.max(b).max(c) + 1)).contains(&float)
        };
        if !(is_abreast(0, point.x.float) && is_abreast(1, point.y.float)) {
            return None;
        }
        // A corner weighs as much as the area between the point and the opposite side.
        let weighted = [0, 1, 2].map(|corner| {
            let [from, to] = [1, 2].map(|step| triangle[(corner + step) % 3]);
            let area = rational!(A => DirectedLine::through(grid.get::<A>(from).plan(), grid.get(to).plan()).offset(point.get()));
            (triangle[corner], area)
        });
        weighted.iter().all(|(_, area)| !area.is_negative()).then(|| Self::new(&weighted))
    }

    /// Those that the point stands among.
    #[inline]
    pub fn centres(&self) -> impl Iterator<Item = Centre> {
        self.centres.into_iter().take(self.count.into())
    }

    /// One of them.
    pub(crate) fn corner(&self) -> Centre {
        self.centres[0]
    }

    /// The triangle that the point is strictly inside, if any.
    pub(crate) fn triangle(&self) -> Option<[Centre; 3]> {
        (self.count == 3).then_some(self.centres)
    }

    /// Interpolates a value that is known at centres.
    #[inline]
    pub fn mean<A: Arithmetic>(&self, value: impl Fn(Centre) -> A) -> A {
        let first = value(self.corner());
        let others = self.centres().skip(1).zip(&self.weights);
        others.fold(first.clone(), |sum, (centre, weight)| {
            sum + A::of(weight) * (value(centre) - first.clone())
        })
    }

    /// The height of a grid here.
    pub(crate) fn height(&self, grid: &Grid) -> Number {
        rational!(A => self.mean(|centre| grid.get::<A>(centre).z))
    }

    /// A void that the height here would depend on.
    pub(crate) fn void(&self, grid: &Grid) -> Option<[usize; 2]> {
        self.centres().find(|&centre| grid.is_void(centre)).map(|centre| grid.cell(centre))
    }

    /// Whether the point lies on the edge with these ends.
    #[inline]
    pub(crate) fn is_on(&self, ends: [Centre; 2]) -> bool {
        self.centres().all(|centre| ends.contains(&centre))
    }
}
