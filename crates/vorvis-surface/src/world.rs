//! A surface as sight lines meet it: lowered by the Earth's curvature, with towers on it.

use rayon::prelude::*;
use vorvis_exact::Number;
use vorvis_exact::internal::{Approx, Arithmetic, Scalar, Xyz, machine_parts};

use crate::footprint::Footprint;
use crate::grid::{Centre, Grid};
use crate::tower::Placed;
use crate::{Error, Footing, Model, Route, Surface, Tower, Viewpoint};

/// A surface, a curvature and towers.
#[derive(Clone, Debug)]
pub struct World {
    pub(crate) surface: Surface,
    pub(crate) towers: Vec<Placed>,
    /// 1/(2R) in millimetres, unless the Earth is flat.
    sag: Option<Scalar>,
}

impl World {
    /// Stands the towers on the surface, and finds their positions on the route if there is one.
    ///
    /// # Errors
    /// If there are too many, or one cannot stand where it is.
    pub fn new(
        surface: &Surface,
        route: Option<&Route>,
        towers: impl IntoIterator<Item = impl Into<Tower>>,
        model: &Model,
    ) -> Result<Self, Error> {
        let towers: Vec<Tower> = towers.into_iter().take(Viewpoint::MAX_COUNT + 1).map(Into::into).collect();
        if towers.len() > Viewpoint::MAX_COUNT {
            return Err(vorvis_colvis::Error::TooManyViewpoints.into());
        }
        let place = |(number, tower): (usize, &Tower)| tower.place(number, surface, route);
        // Gathered whole, so that the error is the first one on any number of threads.
        let towers: Vec<_> = towers.par_iter().with_min_len(32).enumerate().map(place).collect();
        let sag =
            model.curvature().map(|curvature| Scalar::new(Number::ONE / (curvature.radius() * &2000.into())));
        Ok(Self { surface: surface.clone(), towers: towers.into_iter().collect::<Result<_, _>>()?, sag })
    }

    /// The surface as given.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// What eyes and targets stand on.
    #[inline]
    pub fn ground(&self) -> &Grid {
        self.surface.ground()
    }

    /// What blocks sight: the same centres, with any clutter.
    #[inline]
    pub fn top(&self) -> &Grid {
        self.surface.top()
    }

    /// No coordinate of a centre is larger in magnitude, and no height of the ground or the top.
    pub fn magnitudes(&self) -> [f64; 2] {
        self.surface.pyramid().magnitudes
    }

    /// The towers, in the order that numbers them.
    #[inline]
    pub fn towers(&self) -> &[Placed] {
        &self.towers
    }

    /// The towers as maps number them.
    pub fn viewpoints(&self) -> impl Iterator<Item = Viewpoint> {
        self.towers.iter().map(|tower| tower.viewpoint.clone())
    }

    /// Where a tower stands.
    pub fn footing(&self, tower: usize) -> Option<&Footing> {
        self.towers.get(tower).map(|tower| &tower.footing)
    }

    /// A tower's eye with no curvature, in millimetres from a point near the middle of the surface.
    pub fn given_eye(&self, tower: usize) -> &Xyz<Scalar> {
        &self.towers[tower].eye
    }

    /// The size of the scene's unit.
    pub fn millimetres_per_unit(&self) -> Number {
        self.surface.in_millimetres(&Number::ONE)
    }

    /// Whether floats can hold the squares of its heights.
    pub fn is_ordinary(&self) -> bool {
        self.towers.iter().all(|tower| self.tolerance(tower.eye.z.float) < 1e100)
    }

    /// The same with only these towers, numbered anew in this order.
    pub fn subset(&self, chosen: &[usize]) -> Self {
        let towers = chosen.iter().map(|&at| self.towers[at].clone()).collect();
        Self { surface: self.surface.clone(), towers, sag: self.sag.clone() }
    }

    pub(crate) fn is_flat(&self) -> bool {
        self.sag.is_none()
    }

    /// 1/(2R) in millimetres, unless the Earth is flat. A centre sinks by this times x² + y².
    pub fn exact_sag(&self) -> Option<&Scalar> {
        self.sag.as_ref()
    }

    /// The float of 1/(2R), or 0.
    #[inline(always)]
    pub fn sag(&self) -> f64 {
        self.sag.as_ref().map_or(0.0, |sag| sag.float)
    }

    /// How far a coordinate of a step between two points may be off, as a double, where eyes and targets are at most
    /// `height` from height 0 before they are lowered.
    ///
    /// Let S bound every coordinate, height and drop. A point's float is a sum of a few products of converted values,
    /// none above S, and so is off by under 64 roundoffs of S. This is 256 of them. If anything overflows, it does
    /// first, and no comparison with an infinite bound succeeds.
    pub fn tolerance(&self, height: f64) -> f64 {
        let [size, relief] = self.surface.pyramid().magnitudes;
        let all = height.abs() + relief + size * (1.0 + 2.0 * self.sag() * size);
        (all * 1024.0) * (f64::EPSILON / 8.0)
    }

    /// A centre of the [`ground`](Self::ground) or the [`top`](Self::top), lowered.
    #[inline]
    pub fn centre<A: Arithmetic>(&self, grid: &Grid, centre: Centre) -> Xyz<A> {
        let point = grid.get::<A>(centre);
        match &self.sag {
            Some(sag) => {
                Xyz { z: point.z.clone() - sag.get::<A>() * point.clone().plan().norm_squared(), ..point }
            }
            None => point,
        }
    }

    /// A point that sinks with the surface under it.
    #[inline]
    pub(crate) fn lowered<A: Arithmetic>(&self, point: Xyz<A>, footprint: &Footprint) -> Xyz<A> {
        let Some(sag) = &self.sag else { return point };
        let squared = footprint.mean(|centre| self.surface.ground().get::<A>(centre).plan().norm_squared());
        Xyz { z: point.z - sag.get::<A>() * squared, ..point }
    }

    /// An eye, lowered.
    #[inline]
    pub fn eye<A: Arithmetic>(&self, viewpoint: u32) -> Xyz<A> {
        let tower = &self.towers[viewpoint as usize];
        self.lowered(tower.eye.get(), &tower.footprint)
    }
}

pub(crate) fn floats(point: Xyz<Approx>) -> [f64; 3] {
    [point.x.value(), point.y.value(), point.z.value()]
}

/// The step from `eye` to a centre's point, lowered, in floats.
#[inline(always)]
pub(crate) fn step_to(point: [i32; 3], sag: f64, eye: [f64; 3]) -> [f64; 3] {
    let (x, y, z) = (f64::from(point[0]), f64::from(point[1]), f64::from(point[2]));
    [x - eye[0], y - eye[1], z - sag * (x * x + y * y) - eye[2]]
}

/// A whole number that is at most this one, and equal to it if that is whole and short.
pub(crate) fn floor(height: &Scalar) -> i32 {
    let whole =
        machine_parts(&height.number).map(|(top, bottom)| i128::from(top).div_euclid(bottom.get().into()));
    whole.map_or(height.float - 2.0, |whole| whole as f64) as i32
}
