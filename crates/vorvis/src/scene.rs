use vorvis_surface::internal::world_of;

use crate::{
    Complexity, Error, Footing, LabelMap, MinRange, Model, Plan, Route, Sightlines, Siting, Survey, Terrain,
    Tower, Viewpoint, Viewsheds, VisibleMap, Voronoi,
};

/// A profile with viewpoints on it, or a route with towers round it. Making one finds the viewsheds, which every map then shares.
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

    /// A scene along a route, with towers that stand anywhere on its surface; see [`Route::viewsheds`].
    ///
    /// ```
    /// use vorvis::{Model, Route, Scene, Surface, Tower};
    ///
    /// let surface = Surface::new([3, 3], [0.0, 20.0], [10.0, 10.0], &[0, 0, 0, 0, 8, 0, 0, 0, 0])?;
    /// let road = Route::new(&surface, [(0, 0), (20, 0), (20, 20)])?;
    /// let scene = Scene::on_route(&road, [Tower::at((0, 20))?, Tower::at((10, 10))?], &Model::new())?;
    /// assert_eq!(scene.voronoi_map().label_at(20)?, [1]);
    /// assert_eq!(scene.footing(1).map(|footing| footing.offset()), Some(10.0));
    /// # Ok::<(), vorvis::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a tower is off the surface, a sight line could cross a void, or the viewsheds do not fit in memory.
    pub fn on_route(
        route: &Route,
        towers: impl IntoIterator<Item = impl Into<Tower>>,
        model: &Model,
    ) -> Result<Self, Error> {
        Ok(route.viewsheds(towers, model)?.into())
    }

    /// The scene with only these viewpoints, numbered anew in this order; see [`Viewsheds::subset`].
    ///
    /// # Errors
    /// If a number names no viewpoint.
    pub fn subset(&self, viewpoints: &[usize]) -> Result<Self, Error> {
        Ok(self.viewsheds.subset(viewpoints)?.into())
    }

    /// The route, unless the scene is a profile.
    pub fn route(&self) -> Option<&Route> {
        world_of(&self.viewsheds).map(|(route, _)| route)
    }

    /// Where a viewpoint stands on a route's surface. `None` on a profile, or if there is no such viewpoint.
    pub fn footing(&self, viewpoint: usize) -> Option<&Footing> {
        world_of(&self.viewsheds).and_then(|(_, world)| world.footing(viewpoint))
    }

    /// The terrain. For a route, its height by position.
    pub fn terrain(&self) -> &Terrain {
        self.viewsheds.terrain()
    }

    /// The viewpoints. Labels number them from 0 in this order. On a route, x is the nearest position.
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
    ///
    /// # Panics
    /// Where [`Voronoi::try_map`] gives an error: if the scene is a route and the metric is not Euclidean, or the map
    /// does not fit in memory.
    pub fn voronoi_map_with(&self, kind: Voronoi) -> LabelMap {
        kind.map(&self.viewsheds)
    }

    /// Computes the least common range that loses nothing; see [`MinRange::new`].
    pub fn min_range(&self) -> MinRange {
        MinRange::new(&self.viewsheds)
    }

    /// Chooses among the viewpoints, as candidates; see [`Siting::solve`].
    ///
    /// # Errors
    /// If there is no candidate, the costs do not match them, or a share is out of reach.
    pub fn site(&self, siting: &Siting) -> Result<Plan, Error> {
        Ok(siting.solve(&self.viewsheds)?)
    }

    /// Computes which viewpoints see each other; see [`Survey`], which can also do so with no scene.
    ///
    /// # Errors
    /// If too many pairs are in range, or a line could cross a void.
    pub fn sightlines(&self, survey: &Survey) -> Result<Sightlines, Error> {
        Ok(survey.among(&self.viewsheds)?)
    }

    /// Computes the sizes of the colored and the Voronoi map; see [`Voronoi::complexity`].
    pub fn complexity(&self) -> Complexity {
        Voronoi::new().complexity(&self.viewsheds)
    }
}

/// The same answers, with an error where those panic.
#[expect(clippy::missing_errors_doc, reason = "each fails as the method that it names")]
impl Scene {
    /// See [`Viewsheds::try_visible_map`].
    pub fn try_visible_map(&self) -> Result<VisibleMap, Error> {
        Ok(self.viewsheds.try_visible_map()?)
    }

    /// See [`Viewsheds::try_colored_map`].
    pub fn try_colored_map(&self) -> Result<LabelMap, Error> {
        Ok(self.viewsheds.try_colored_map()?)
    }

    /// See [`Voronoi::try_map`].
    pub fn try_voronoi_map_with(&self, kind: Voronoi) -> Result<LabelMap, Error> {
        Ok(kind.try_map(&self.viewsheds)?)
    }

    /// See [`MinRange::try_new`].
    pub fn try_min_range(&self) -> Result<MinRange, Error> {
        Ok(MinRange::try_new(&self.viewsheds)?)
    }

    /// See [`Voronoi::try_complexity`].
    pub fn try_complexity(&self) -> Result<Complexity, Error> {
        Ok(Voronoi::new().try_complexity(&self.viewsheds)?)
    }
}

impl From<Viewsheds> for Scene {
    fn from(viewsheds: Viewsheds) -> Self {
        Self { viewsheds }
    }
}
