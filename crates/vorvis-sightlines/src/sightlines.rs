//! The lines that a survey found.

use std::fmt;

use rayon::slice::ParallelSliceMut;
use vorvis_colvis::internal::DisjointSets;
use vorvis_exact::Number;

use crate::ground::{Ground, Layer};
use crate::{Footing, Model, Surface, Viewpoint};

/// The line between two eyes. Lengths are in the scene's unit, and the ground includes any clutter.
#[derive(Clone, Copy, Debug)]
pub struct Sightline {
    pub(crate) pair: [u32; 2],
    pub(crate) is_clear: bool,
    pub(crate) distance: f64,
    pub(crate) clearance: f64,
    pub(crate) at: f64,
    pub(crate) raises: [f64; 2],
    /// NaN if there is none.
    pub(crate) fresnel: f64,
}

impl Sightline {
    pub(crate) fn unmeasured(pair: [u32; 2]) -> Self {
        Self { pair, is_clear: false, distance: 0.0, clearance: 0.0, at: 0.0, raises: [0.0; 2], fresnel: 0.0 }
    }

    /// The lower of the two viewpoints' numbers.
    pub fn from(&self) -> usize {
        self.pair[0] as usize
    }

    /// The higher.
    pub fn to(&self) -> usize {
        self.pair[1] as usize
    }

    /// From eye to eye.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// Whether no point of the line is strictly below the ground. This is exact.
    pub fn is_clear(&self) -> bool {
        self.is_clear
    }

    /// The least height of the line above the ground, its ends included. Negative exactly if it is blocked.
    pub fn clearance(&self) -> f64 {
        self.clearance
    }

    /// How far from the first viewpoint, horizontally, the clearance is least.
    pub fn at(&self) -> f64 {
        self.at
    }

    /// How much higher the first eye alone must be for a clear line; 0 if it is clear. It is infinite if the other
    /// eye is inside clutter.
    pub fn raise_from(&self) -> f64 {
        self.raises[0]
    }

    /// The same for the second eye.
    pub fn raise_to(&self) -> f64 {
        self.raises[1]
    }

    /// The least ratio, over the whole line, of its height above the ground to the first Fresnel radius
    /// √(λd₁d₂/(d₁ + d₂)), with d₁ and d₂ horizontal. Radio planners want 0.6.
    ///
    /// `None` without a frequency, or if one eye is straight above the other. It is −∞ if an eye is inside clutter.
    pub fn fresnel(&self) -> Option<f64> {
        (!self.fresnel.is_nan()).then_some(self.fresnel)
    }
}

/// The line between each pair of viewpoints that are within the range of both. A [`Survey`](crate::Survey) makes it.
#[derive(Clone)]
pub struct Sightlines {
    pub(crate) ground: Ground,
    pub(crate) viewpoints: Vec<Viewpoint>,
    pub(crate) model: Model,
    pub(crate) megahertz: Option<f64>,
    pub(crate) link_range: Option<Number>,
    pub(crate) lines: Vec<Sightline>,
}

impl Sightlines {
    /// The most pairs that may be within range: all those of 3,162 viewpoints.
    pub const MAX_PAIRS: usize = 5_000_000;

    /// The lines, sorted by their first viewpoint and then their second.
    pub fn lines(&self) -> &[Sightline] {
        &self.lines
    }

    /// The groups of viewpoints that reach each other through clear lines, largest first. Each is in increasing
    /// order, and a viewpoint that sees no other is a group alone.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = self.joined().groups(0..self.viewpoints.len());
        groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
        groups
    }

    /// The fewest lines that would join all viewpoints, as far as ranges allow. First come the shortest clear lines
    /// that hold each group together, and then the blocked ones between groups that need the least raise of one eye.
    pub fn backbone(&self) -> Vec<&Sightline> {
        let effort =
            |line: &Sightline| if line.is_clear { line.distance } else { line.raises[0].min(line.raises[1]) };
        let (mut groups, mut trees) = (self.joined(), DisjointSets::new(self.viewpoints.len()));
        let may_join =
            |line: &&Sightline| line.is_clear || groups.root(line.from()) != groups.root(line.to());
        let mut lines: Vec<&Sightline> = self.lines.iter().filter(may_join).collect();
        // Kruskal's method.
        lines.par_sort_by(|a, b| b.is_clear.cmp(&a.is_clear).then(effort(a).total_cmp(&effort(b))));
        lines.retain(|line| trees.join(line.from(), line.to()));
        lines
    }

    /// The viewpoints, joined by the clear lines.
    fn joined(&self) -> DisjointSets {
        let mut sets = DisjointSets::new(self.viewpoints.len());
        for line in self.lines.iter().filter(|line| line.is_clear) {
            sets.join(line.from(), line.to());
        }
        sets
    }

    /// The ground as given under a line, for drawing: `[horizontal distance from its first end, height]`.
    ///
    /// # Panics
    /// If the line belongs to another survey with more viewpoints.
    pub fn section(&self, line: &Sightline) -> Vec<[f64; 2]> {
        self.ground.section([line.from(), line.to()], Layer::Ground)
    }

    /// The same for the ground with its clutter, at the same distances.
    ///
    /// # Panics
    /// As [`section`](Self::section).
    pub fn top_section(&self, line: &Sightline) -> Vec<[f64; 2]> {
        self.ground.section([line.from(), line.to()], Layer::Top)
    }

    /// The viewpoints, in the order that numbers them.
    pub fn viewpoints(&self) -> &[Viewpoint] {
        &self.viewpoints
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The wavelength, in metres.
    #[doc(hidden)]
    pub fn wavelength(&self) -> Option<f64> {
        self.megahertz.map(wavelength)
    }

    /// The frequency in MHz, if one was given.
    pub fn frequency(&self) -> Option<f64> {
        self.megahertz
    }

    /// The range that took the place of the viewpoints' own, if one was given.
    pub fn link_range(&self) -> Option<&Number> {
        self.link_range.as_ref()
    }

    /// The surface, unless the lines are over a profile.
    pub fn surface(&self) -> Option<&Surface> {
        let Ground::Surface(world) = &self.ground else { return None };
        Some(world.surface())
    }

    /// Where a viewpoint stands on the surface. `None` on a profile, or if there is no such viewpoint.
    pub fn footing(&self, viewpoint: usize) -> Option<&Footing> {
        let Ground::Surface(world) = &self.ground else { return None };
        world.footing(viewpoint)
    }
}

impl fmt::Debug for Sightlines {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(&self.lines).finish()
    }
}

/// In metres, from the speed of light.
pub(crate) fn wavelength(megahertz: f64) -> f64 {
    299.792_458 / megahertz
}
