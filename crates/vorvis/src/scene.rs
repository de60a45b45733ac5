use crate::{
    Complexity, Error, LabelMap, MinRange, Model, Terrain, Viewpoint, Viewsheds, VisibleMap, Voronoi,
};

/// A terrain with viewpoints on it. Making one finds the viewsheds, which every map then shares.
///
/// Cloning is cheap, and maps outlive the scene that made them.
///
/// ```
/// use vorvis::{Curvature, Model, Scene, Terrain, Viewpoint};
///
/// let sea = Terrain::new([(0, 0), (50_000, 0)])?;
/// let model = Model::new().with_curvature(Curvature::radio());
/// let scene = Scene::with_model(&sea, [Viewpoint::at(0)?.with_height(10)?], &model)?;
/// let map = scene.visible_map();
/// assert_eq!(map.regions().next().map(|region| region.end().to_f64()), Some(13_000.0));
/// # Ok::<(), vorvis::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scene {
    viewsheds: Viewsheds,
}

impl Scene {
    /// A scene on a flat Earth with targets on the ground. It costs what [`Viewsheds::new`] does.
    ///
    /// # Errors
    /// If a viewpoint is outside the terrain, there are too many, or their viewsheds do not fit in memory.
    pub fn new(terrain: &Terrain, viewpoints: impl IntoIterator<Item = Viewpoint>) -> Result<Self, Error> {
        Self::with_model(terrain, viewpoints, &Model::new())
    }

    /// A scene with a target height, curvature, or both.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if the terrain is too long to curve.
    pub fn with_model(
        terrain: &Terrain,
        viewpoints: impl IntoIterator<Item = Viewpoint>,
        model: &Model,
    ) -> Result<Self, Error> {
        Ok(Viewsheds::new(terrain, viewpoints, model)?.into())
    }

    /// The terrain.
    pub fn terrain(&self) -> &Terrain {
        self.viewsheds.terrain()
    }

    /// The viewpoints. Labels number them from 0 in this order.
    pub fn viewpoints(&self) -> &[Viewpoint] {
        self.viewsheds.viewpoints()
    }

    /// The model.
    pub fn model(&self) -> &Model {
        self.viewsheds.model()
    }

    /// What each viewpoint sees. Already computed.
    pub fn viewsheds(&self) -> &Viewsheds {
        &self.viewsheds
    }

    /// Computes what any viewpoint sees; see [`Viewsheds::visible_map`].
    pub fn visible_map(&self) -> VisibleMap {
        self.viewsheds.visible_map()
    }

    /// Computes who sees each x; see [`Viewsheds::colored_map`].
    pub fn colored_map(&self) -> LabelMap {
        self.viewsheds.colored_map()
    }

    /// Computes the nearest viewpoint that sees each x; see [`Voronoi::map`].
    pub fn voronoi_map(&self) -> LabelMap {
        self.voronoi_map_with(Voronoi::new())
    }

    /// Computes a Voronoi map of any order and metric; see [`Voronoi::map`].
    pub fn voronoi_map_with(&self, kind: Voronoi) -> LabelMap {
        kind.map(&self.viewsheds)
    }

    /// Computes the least common range that loses nothing; see [`MinRange::new`].
    pub fn min_range(&self) -> MinRange {
        MinRange::new(&self.viewsheds)
    }

    /// Computes the sizes of the colored and the Voronoi map; see [`Voronoi::complexity`].
    pub fn complexity(&self) -> Complexity {
        Voronoi::new().complexity(&self.viewsheds)
    }
}

impl From<Viewsheds> for Scene {
    fn from(viewsheds: Viewsheds) -> Self {
        Self { viewsheds }
    }
}
