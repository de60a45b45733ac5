//! What is asked of the lines between viewpoints, and the work of answering it.

use rayon::prelude::*;
use vorvis_exact::{Number, ToNumber};
use vorvis_surface::internal::{World, world_of};

use crate::ground::Ground;
use crate::minima::Minima;
use crate::sightlines::wavelength;
use crate::{
    Error, Model, Route, Sightline, Sightlines, Surface, Terrain, Tower, Viewpoint, Viewsheds, pairs,
};

/// So many neighbouring viewpoints make a cluster.
const CLUSTER: u32 = 32;

/// Finds the line between each pair of viewpoints that are within the range of both.
///
/// Curvature and clutter apply as for the maps. Sectors and the target height play no part.
/// A pair costs about as much as the ground that comes nearest to its line, and pairs are shared among threads.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Survey {
    megahertz: Option<f64>,
    unit_metres: Option<f64>,
    link_range: Option<Number>,
}

fn positive(value: impl ToNumber) -> Result<f64, Error> {
    let value = value.to_number()?.to_f64();
    if (1e-100..1e100).contains(&value) { Ok(value) } else { Err(Error::NotPositive) }
}

impl Survey {
    /// A survey with no frequency.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also measures each line's clearance in Fresnel radii at this frequency; see [`Sightline::fresnel`].
    ///
    /// # Errors
    /// If it is not a number greater than zero.
    pub fn with_frequency(self, megahertz: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { megahertz: Some(positive(megahertz)?), ..self })
    }

    /// Takes the pairs whose eyes are at most `range` apart, whatever ranges the viewpoints have.
    ///
    /// # Errors
    /// If it is not a number, or is negative.
    pub fn with_link_range(self, range: impl ToNumber) -> Result<Self, Error> {
        let range = range.to_number()?;
        if range.is_negative() {
            return Err(vorvis_colvis::Error::Negative.into());
        }
        Ok(Self { link_range: Some(range), ..self })
    }

    /// For a profile whose x and y count units of so many `metres`, which the wavelength depends on. A surface
    /// knows its own unit.
    ///
    /// # Errors
    /// If it is not a number greater than zero.
    pub fn in_unit(self, metres: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { unit_metres: Some(positive(metres)?), ..self })
    }

    /// The lines between viewpoints on a profile.
    ///
    /// # Errors
    /// If a viewpoint is outside the terrain, too many pairs are in range, or the scene is beyond floats.
    pub fn on_profile(
        &self,
        terrain: &Terrain,
        viewpoints: impl IntoIterator<Item = Viewpoint>,
        model: &Model,
    ) -> Result<Sightlines, Error> {
        let viewpoints: Vec<Viewpoint> = viewpoints.into_iter().take(Viewpoint::MAX_COUNT + 1).collect();
        self.over(Ground::profile(terrain, &viewpoints, model)?, viewpoints, model)
    }

    /// The lines between towers on a surface. No route is needed, so each viewpoint's x is 0.
    ///
    /// # Errors
    /// If a tower is off the surface, a line could cross a void, or too many pairs are in range.
    pub fn on_surface(
        &self,
        surface: &Surface,
        towers: impl IntoIterator<Item = Tower>,
        model: &Model,
    ) -> Result<Sightlines, Error> {
        self.in_world(World::new(surface, None, towers, model)?, model)
    }

    /// The same, for towers that are given by their position on a route or are to be told it.
    ///
    /// # Errors
    /// As [`on_surface`](Self::on_surface).
    pub fn on_route(
        &self,
        route: &Route,
        towers: impl IntoIterator<Item = impl Into<Tower>>,
        model: &Model,
    ) -> Result<Sightlines, Error> {
        self.in_world(World::new(route.surface(), Some(route), towers, model)?, model)
    }

    /// The lines between the viewpoints that these viewsheds belong to, on a profile or a route.
    ///
    /// # Errors
    /// As [`on_profile`](Self::on_profile) or [`on_surface`](Self::on_surface).
    pub fn among(&self, viewsheds: &Viewsheds) -> Result<Sightlines, Error> {
        match world_of(viewsheds) {
            Some((_, world)) => self.in_world(world.clone(), viewsheds.model()),
            None => self.on_profile(viewsheds.terrain(), viewsheds.viewpoints().to_vec(), viewsheds.model()),
        }
    }

    fn in_world(&self, world: World, model: &Model) -> Result<Sightlines, Error> {
        if !world.is_ordinary() {
            return Err(Error::OutOfScale);
        }
        let viewpoints = world.viewpoints().collect();
        self.over(Ground::Surface(world), viewpoints, model)
    }

    fn over(&self, ground: Ground, viewpoints: Vec<Viewpoint>, model: &Model) -> Result<Sightlines, Error> {
        let partners = pairs::partners(&ground, &viewpoints, self.link_range.as_ref())?;
        let scale = ground.scale();
        let masts: Vec<f64> = viewpoints
            .iter()
            .enumerate()
            .map(|(at, viewpoint)| (&(viewpoint.height() - &ground.clutter(at)) * &scale).to_f64())
            .collect();
        let metres =
            if matches!(ground, Ground::Surface(_)) { 0.001 } else { self.unit_metres.unwrap_or(1.0) };
        let wavelength = self.megahertz.map(|megahertz| wavelength(megahertz) / metres);
        let measure = Measure { ground: &ground, masts, wavelength, scale: Number::to_f64(&scale) };

        let mut lines = Vec::new();
        lines.try_reserve_exact(partners.iter().map(Vec::len).sum()).map_err(|_| Error::TooManyPairs)?;
        for (from, partners) in partners.into_iter().enumerate() {
            lines.extend(partners.into_iter().map(|to| Sightline::unmeasured([from as u32, to])));
        }
        let ranks = pairs::ranks(&ground, viewpoints.len());
        // Lines between two small clusters of viewpoints pass over the same ground, which then stays in the cache.
        lines.par_sort_unstable_by_key(|line| {
            let [a, b] = line.pair.map(|end| ranks[end as usize]);
            (a.min(b) / CLUSTER, a.max(b), a.min(b))
        });
        // Lines differ in cost, and rayon would leave one thread with a long last stretch of them.
        let failure = lines
            .par_iter_mut()
            .with_min_len(64)
            .with_max_len(1024)
            .find_map_first(|line| measure.fill(line).err());
        lines.par_sort_unstable_by_key(|line| line.pair);
        match failure {
            Some(error) => Err(error),
            None => Ok(Sightlines {
                ground,
                viewpoints,
                model: model.clone(),
                megahertz: self.megahertz,
                link_range: self.link_range.clone(),
                lines,
            }),
        }
    }
}

/// All in the ground's own unit, `scale` of which make one of the scene's.
struct Measure<'a> {
    ground: &'a Ground,
    /// The height of each eye above the top.
    masts: Vec<f64>,
    wavelength: Option<f64>,
    scale: f64,
}

impl Measure<'_> {
    fn fill(&self, line: &mut Sightline) -> Result<(), Error> {
        let pair = [line.from(), line.to()];
        let [from, to] = pair.map(|viewpoint| self.ground.eye(viewpoint).floats());
        let level = (to[0] - from[0]).powi(2) + (to[1] - from[1]).powi(2);
        let wavelength = self.wavelength.filter(|_| level > 0.0);
        let start = |noise: f64| {
            Minima::new(pair.map(|viewpoint| self.masts[viewpoint]), noise, wavelength.is_some())
        };
        let (is_clear, Minima { least: [share, height], raises, fresnel, .. }) =
            self.ground.survey(pair, start)?;
        // The verdict is exact, and floats too near to 0 to show it are made to.
        let signed = |value: f64| if is_clear { value.max(0.0) } else { value.min(-f64::MIN_POSITIVE) };
        *line = Sightline {
            pair: line.pair,
            is_clear,
            distance: (level + (to[2] - from[2]).powi(2)).sqrt() / self.scale,
            clearance: signed(height / self.scale),
            at: share * level.sqrt() / self.scale,
            raises: [0, 1].map(|end| match is_clear {
                true => 0.0,
                false if self.masts[pair[1 - end]] < 0.0 => f64::INFINITY,
                false => -signed(-raises[end] / self.scale),
            }),
            fresnel: fresnel
                .zip(wavelength)
                .map_or(f64::NAN, |(least, wave)| signed(least / (wave * level.sqrt()).sqrt())),
        };
        Ok(())
    }
}
