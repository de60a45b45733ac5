//! A point of the plane as a weighted mean of centres, so that anything known at centres is known there.

use std::num::NonZeroU64;

use smallvec::SmallVec;
use vorvis_exact::internal::{Arithmetic, Frame, Scalar, Xy, from_machine_parts};
use vorvis_exact::{Number, rational, sign};

use crate::Surface;
use crate::beam::Beam;
use crate::grid::{Centre, Grid};

/// One centre, the ends of an edge or the corners of a triangle, with positive weights that add up to 1.
#[derive(Clone, Debug)]
pub struct Footprint(pub(crate) SmallVec<[(Centre, Number); 2]>);

/// A fraction with a positive denominator. It is reduced only if it is too long otherwise.
pub(crate) fn ratio(numerator: i128, denominator: i128) -> Number {
    match (i64::try_from(numerator), u64::try_from(denominator).ok().and_then(NonZeroU64::new)) {
        (Ok(numerator), Some(denominator)) => from_machine_parts(numerator, denominator),
        _ => vorvis_exact::Rational::from((numerator, denominator)).into(),
    }
}

impl Footprint {
    /// Those that the point stands among.
    pub fn centres(&self) -> impl Iterator<Item = Centre> {
        self.0.iter().map(|&(centre, _)| centre)
    }

    /// Interpolates a value that is known at centres.
    #[inline]
    pub fn mean<A: Arithmetic>(&self, value: impl Fn(Centre) -> A) -> A {
        let terms = self.0.iter().map(|(centre, weight)| A::of(weight) * value(*centre));
        terms.reduce(A::add).expect("a footprint has a centre")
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

impl Surface {
    /// The footprint of a point in the grid's millimetres, or `None` outside the surface.
    pub(crate) fn footprint(&self, point: &Xy<Scalar>) -> Option<Footprint> {
        let (grid, floats) = (self.ground(), [point.x.float, point.y.float]);
        // Twice the area of the triangle between the point and the side opposite a corner.
        fn area<A: Arithmetic>(grid: &Grid, triangle: [Centre; 3], corner: usize, point: &Xy<Scalar>) -> A {
            let [from, to] = [1, 2].map(|step| grid.get::<A>(triangle[(corner + step) % 3]).plan());
            Frame::through(from, to).offset(point.get())
        }
        let is_near = |triangle: &[Centre; 3]| {
            (0..2).all(|axis| {
                let [a, b, c] = triangle.map(|centre| f64::from(grid.point(centre)[axis]));
                (a.min(b).min(c) - 1.0..=a.max(b).max(c) + 1.0).contains(&floats[axis])
            })
        };
        let holds = |triangle: &[Centre; 3]| {
            (0..3).all(|at| sign!(A => area::<A>(grid, *triangle, at, point)).is_ge())
        };
        // Any further off, it would be beyond the beam's bounds on error too.
        if floats.iter().any(|float| float.abs() > self.pyramid().magnitudes[0]) {
            return None;
        }
        let spot = Beam::between(self, floats, floats);
        let triangle = (self.pyramid().leaves(|quad| spot.crosses(quad)))
            .find_map(|patch| grid.triangles(&patch).filter(is_near).find(holds))?;
        let areas = [0, 1, 2].map(|at| rational!(A => area::<A>(grid, triangle, at, point)));
        let whole: Number = areas.iter().sum();
        let corners = triangle.into_iter().zip(areas).filter(|(_, area)| *area != Number::ZERO);
        Some(Footprint(corners.map(|(centre, area)| (centre, &area / &whole)).collect()))
    }
}
