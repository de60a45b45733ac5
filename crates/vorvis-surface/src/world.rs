//! A surface as sight lines meet it: lowered by the Earth's curvature, with towers on it.

use rayon::prelude::*;
use vorvis_colvis::{Model, Viewpoint};
use vorvis_exact::Number;
use vorvis_exact::internal::{Approx, Arithmetic, Scalar, Xyz, machine_parts};

use crate::error::Error;
use crate::footing::{Footing, Placed};
use crate::footprint::Footprint;
use crate::grid::{Centre, Grid};
use crate::route::Route;
use crate::surface::Surface;
use crate::tower::Tower;

/// A surface, a curvature and towers.
#[derive(Clone, Debug)]
pub struct World {
    surface: Surface,
    towers: Vec<Placed>,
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
        let place = |(number, tower): (usize, &Tower)| Placed::new(number, tower, surface, route);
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
        let (ground, top) = (self.surface.ground_pyramid(), self.surface.pyramid());
        [top.size, top.relief.max(ground.relief)]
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

    /// A whole height that no line from an eye to points at these floors goes below, as the top has heights.
    ///
    /// Level ground under level sight lines ties everywhere, and only whole heights settle that quickly.
    pub(crate) fn floor(&self, eye_floor: i32, floors: &[i32]) -> i32 {
        if self.sag.is_some() {
            i32::MIN
        } else {
            floors.iter().fold(eye_floor, |least, &floor| least.min(floor))
        }
    }

    /// 1/(2R) in millimetres, unless the Earth is flat. A centre sinks by this times x² + y².
    pub fn exact_sag(&self) -> Option<&Scalar> {
        self.sag.as_ref()
    }

    /// The float of 1/(2R), or 0.
    #[inline]
    pub fn sag(&self) -> f64 {
        self.sag.as_ref().map_or(0.0, |sag| sag.float)
    }

    /// How far a coordinate of a step between two points may be off, as a double, where eyes and targets are at most
    /// `height` from height 0 before they are lowered.
    ///
    /// Let S bound every coordinate, height and drop. A point's float is a sum of a few products of converted values,
    /// none above S, and so is off by under 128 roundoffs of S. This is 256 of them. If anything overflows, it does
    /// first, and no comparison with an infinite bound succeeds.
    pub fn tolerance(&self, height: f64) -> f64 {
        let [size, relief] = self.magnitudes();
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

/// The step from one point to another.
#[inline]
pub(crate) fn step_between(from: [f64; 3], to: [f64; 3]) -> [f64; 3] {
    [to[0] - from[0], to[1] - from[1], to[2] - from[2]]
}

/// The step from `eye` to a centre's point, lowered, in floats.
#[inline]
pub(crate) fn step_to(point: [i32; 3], sag: f64, eye: [f64; 3]) -> [f64; 3] {
    let (x, y, z) = (f64::from(point[0]), f64::from(point[1]), f64::from(point[2]));
    step_between(eye, [x, y, z - sag * (x * x + y * y)])
}

/// A whole number that is at most this one, and equal to it if that is whole and short.
pub(crate) fn floor(height: &Number) -> i32 {
    let whole = machine_parts(height).map(|(top, bottom)| i128::from(top).div_euclid(bottom.get().into()));
    whole.map_or_else(|| Scalar::float_of(height) - 2.0, |whole| whole as f64) as i32
}
