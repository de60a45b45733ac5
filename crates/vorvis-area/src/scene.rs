//! Towers round an area, and the maps that can be asked of them.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use vorvis_surface::internal::World;

use crate::answers::{Job, runs};
use crate::mesh::{Mesh, buried};
use crate::sight::Eye;
use crate::{Area, AreaKind, AreaMap, Coverage, Error, Footing, Model, Number, Tower, Viewpoint};

/// An area with towers in or round it. Making one only stands the towers, and each map sweeps for itself.
///
/// Cloning is cheap. Clones and subsets share what has been prepared of the surface: up to 22 bytes for each cell that
/// sweeps have come near, and 38 with clutter. Maps outlive the scene, and do not hold that.
#[derive(Clone)]
pub struct AreaScene {
    area: Area,
    world: Arc<World>,
    viewpoints: Arc<[Viewpoint]>,
    model: Model,
    mesh: Arc<OnceLock<Mesh>>,
}

impl AreaScene {
    /// Towers are numbered from 0 in the order given. One whose eye is under the clutter sees nothing.
    ///
    /// # Errors
    /// If a tower is off the surface, on a void or underground, or there are too many.
    pub fn new(area: &Area, towers: impl IntoIterator<Item = Tower>, model: &Model) -> Result<Self, Error> {
        let world = Arc::new(World::new(area.surface(), None, towers, model)?);
        let viewpoints = world.viewpoints().collect();
        Ok(Self { area: area.clone(), world, viewpoints, model: model.clone(), mesh: Arc::default() })
    }

    /// The scene with only these viewpoints, numbered anew in this order.
    ///
    /// # Errors
    /// If a number names no viewpoint, or there are too many.
    pub fn subset(&self, viewpoints: &[usize]) -> Result<Self, Error> {
        if let Some(&viewpoint) = viewpoints.iter().find(|&&viewpoint| viewpoint >= self.viewpoints.len()) {
            return Err(Error::NoSuchViewpoint { viewpoint });
        } else if viewpoints.len() > Viewpoint::MAX_COUNT {
            return Err(vorvis_surface::Error::from(vorvis_colvis::Error::TooManyViewpoints).into());
        }
        let world = Arc::new(self.world.subset(viewpoints));
        Ok(Self { viewpoints: world.viewpoints().collect(), world, ..self.clone() })
    }

    /// The targets.
    pub fn area(&self) -> &Area {
        &self.area
    }

    /// The viewpoints, with their heights, ranges and names. Their x is 0.
    pub fn viewpoints(&self) -> &[Viewpoint] {
        &self.viewpoints
    }

    /// Where a viewpoint stands. `None` if there is no such viewpoint.
    pub fn footing(&self, viewpoint: usize) -> Option<&Footing> {
        self.world.footing(viewpoint)
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The targets that are hidden from everywhere, as they lie under the top of the clutter.
    pub fn under_top(&self) -> Coverage {
        let lift = self.whole_lift();
        self.area.measure_all(|block| buried(&self.area, &self.world, lift, block))
    }

    /// Computes a map. A Voronoi map also gives [r*](AreaMap::min_range).
    ///
    /// # Errors
    /// If it would have too many bands, its order is 0, or memory is short.
    pub fn map(&self, kind: AreaKind) -> Result<AreaMap, Error> {
        self.map_with_progress(kind, |_| ())
    }

    /// As [`map`](Self::map). Worker threads often call `advance` with how many more towers they have done, which
    /// may be 0.
    ///
    /// # Errors
    /// As [`map`](Self::map).
    pub fn map_with_progress(
        &self,
        kind: AreaKind,
        advance: impl Fn(usize) + Sync,
    ) -> Result<AreaMap, Error> {
        let bands = kind.bands(self.viewpoints.len())?;
        let lift = if kind == AreaKind::HeightNeeded { Number::ZERO } else { self.lift() };
        AreaMap::new(&self.job(&lift, &advance)?, kind, bands)
    }

    /// Computes what each viewpoint sees, as increasing runs of the cell numbers that index [`Area::weights`].
    /// `advance` is as for [`map_with_progress`](Self::map_with_progress).
    ///
    /// # Errors
    /// If memory is short.
    pub fn runs(&self, advance: impl Fn(usize) + Sync) -> Result<Vec<Vec<Range<u32>>>, Error> {
        runs(&self.job(&self.lift(), &advance)?)
    }

    /// The target height in millimetres.
    fn lift(&self) -> Number {
        self.model.target_height() * &self.world.millimetres_per_unit()
    }

    fn whole_lift(&self) -> i64 {
        self.lift().to_rational().floor().numer().to_i64().unwrap_or(i64::MAX)
    }

    fn job<'a>(&'a self, lift: &Number, progress: &'a (dyn Fn(usize) + Sync)) -> Result<Job<'a>, Error> {
        // It is made in parallel, and so outside the lock: a thread that waits for others may be given another map.
        let mesh = match self.mesh.get() {
            Some(mesh) => mesh,
            None => {
                let mesh = Mesh::new(&self.area, &self.world, self.whole_lift())?;
                self.mesh.get_or_init(|| mesh)
            }
        };
        let eyes = (0..self.viewpoints.len()).into_par_iter().map(|tower| Eye::new(&self.world, tower, lift));
        Ok(Job { mesh, world: &self.world, eyes: eyes.collect(), progress })
    }
}

/// The towers of a scene, on its surface.
pub fn world_of(scene: &AreaScene) -> &World {
    &scene.world
}

impl fmt::Debug for AreaScene {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "AreaScene({} viewpoints round {:?})", self.viewpoints.len(), self.area)
    }
}
