//! A map from x to a set of viewpoints.

mod checkpoints;
mod items;
mod steps;

use std::fmt;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use smallvec::SmallVec;
use vorvis_terrain::internal::{Cut, Locator, Recipes, chain, position};

pub use items::{Change, LonePoint, Region};
pub use steps::{Steps, Toggle};

use crate::memory::{OutOfMemory, admit, push, with_capacity};
use crate::viewsheds::is_lone_sighting;
use crate::{Position, Terrain, ToPosition, Viewsheds};
use checkpoints::Checkpoints;
use items::{Label, Stretch};

/// A colored or Voronoi visibility map: it labels each x with a set of viewpoints.
///
/// Labels are stored as changes, so the map's size does not grow with theirs.
#[derive(Clone)]
pub struct LabelMap {
    terrain: Terrain,
    viewpoints: usize,
    locator: Arc<dyn Locator>,
    steps: Steps,
    /// For each region, how many steps lie left of it.
    region_starts: Vec<u32>,
    /// The step just before each lone point.
    lone_points: Vec<usize>,
    checkpoints: OnceLock<Checkpoints>,
}

/// The start of each region and the end of the last, in parallel and with no work on labels.
pub fn boundaries(map: &LabelMap) -> impl IndexedParallelIterator<Item = Position<'_>> {
    (0..map.region_starts.len() + 1).into_par_iter().map(|index| map.position(map.boundary(index)))
}

impl LabelMap {
    /// Finds the regions and lone points among `steps`.
    pub(crate) fn new(
        viewsheds: &Viewsheds,
        recipes: Arc<impl Recipes + Locator + 'static>,
        steps: Steps,
    ) -> Result<Self, OutOfMemory> {
        let whole = viewsheds.stage.whole();
        let mut region_starts = with_capacity(steps.cuts.len() + 1)?;
        region_starts.push(0);
        let mut lone_points = Vec::new();
        let mut first = 0;
        for place in steps.cuts.chunk_by(|&a, &b| recipes.compare_places(a, b).is_eq()) {
            let (cut, end) = (place[0], first + place.len());
            // It takes a step before a place and one after it to single out a point.
            let mut is_undone = false;
            if place.len() > 1 {
                let (before, after) = (steps.toggles(first..first + 1), steps.toggles(first + 1..end));
                let is_lone = |toggle: &Toggle| {
                    toggle.enters()
                        && after.binary_search(&Toggle::leave(toggle.viewpoint())).is_ok()
                        && is_lone_sighting(viewsheds, &*recipes, toggle.viewpoint(), cut)
                };
                if before.iter().any(is_lone) {
                    push(&mut lone_points, first)?;
                }
                is_undone = before.iter().map(|t| t.viewpoint()).eq(after.iter().map(|t| t.viewpoint()));
            }
            if cut.rank() == whole.start.rank() {
                region_starts[0] = end as u32;
            } else if !is_undone && cut.rank() != whole.end.rank() {
                region_starts.push(end as u32);
            }
            first = end;
        }
        let (terrain, viewpoints) = (viewsheds.terrain().clone(), viewsheds.viewpoints().len());
        if !lone_points.is_empty() && steps.owner_after(0).is_none() {
            // Listing them will need the checkpoints.
            admit(2 * size_of_val(steps.toggles(0..steps.cuts.len())))?;
        }
        Ok(Self {
            terrain,
            viewpoints,
            locator: recipes,
            steps,
            region_starts,
            lone_points,
            checkpoints: OnceLock::new(),
        })
    }

    /// The regions from left to right, in time linear in their labels and the map.
    ///
    /// They tile the terrain, neighbours have different labels, and a single point never splits one.
    pub fn regions(&self) -> impl ExactSizeIterator<Item = Region<'_>> {
        let mut label: Vec<usize> = Vec::new();
        (0..self.region_starts.len()).map(move |region| {
            let viewpoints = match self.steps.owner_after(self.region_starts[region] as usize) {
                Some(owner) => Label::from_buf_and_len([owner.unwrap_or(0); 3], owner.iter().len()),
                None => {
                    steps::apply(self.toggles_into(region), &mut label);
                    Label::from_slice(&label)
                }
            };
            Region { stretch: Stretch { map: self, region }, viewpoints }
        })
    }

    /// The same regions, told by who enters and leaves. The cost does not depend on the size of labels.
    pub fn changes(&self) -> impl ExactSizeIterator<Item = Change<'_>> {
        (0..self.region_starts.len()).map(|region| {
            let mut toggles = SmallVec::<[Toggle; 8]>::from_slice(self.toggles_into(region));
            let length = steps::net(&mut toggles);
            let (mut added, mut removed) = (Label::new(), Label::new());
            for toggle in &toggles[..length] {
                if toggle.enters() { &mut added } else { &mut removed }.push(toggle.viewpoint() as usize);
            }
            Change { stretch: Stretch { map: self, region }, added, removed }
        })
    }

    /// Each x where a viewpoint in the label has a lone sighting, from left to right.
    pub fn points(&self) -> impl ExactSizeIterator<Item = LonePoint<'_>> {
        self.lone_points.iter().map(|&step| LonePoint {
            position: self.position(self.steps.cuts[step]),
            viewpoints: self.label_after(step + 1),
        })
    }

    /// The label at exactly `x`, on a boundary too, as viewpoint numbers in increasing order.
    ///
    /// `x` is a number, or a [`Position`] such as the end of a region.
    ///
    /// It takes O(log n + k log k) for a label of k viewpoints, after one pass over the map on first use.
    ///
    /// # Errors
    /// If `x` is not a number, or is outside the terrain.
    pub fn label_at(&self, x: impl ToPosition) -> Result<Vec<usize>, vorvis_terrain::Error> {
        let query = x.query(&*self.locator)?;
        Ok(self.label_after(self.steps.cuts.partition_point(|&cut| query.is_beyond(cut))))
    }

    /// How many distinct points the terrain's vertices and the regions' boundaries make, in linear time.
    pub fn complexity(&self) -> usize {
        // Curvature adds vertices that the terrain as given does not have.
        let (given, ground) = (chain(&self.terrain), self.locator.ground_chain());
        let is_given = |vertex: usize| {
            given.last() == ground.last()
                || given.locate(&ground.x(vertex)).is_some_and(|at| at.left == at.right)
        };
        let boundaries = (1..self.region_starts.len()).map(|region| self.boundary(region));
        self.terrain.vertex_count()
            + boundaries.filter(|cut| !(cut.is_on_vertex() && is_given(cut.edge()))).count()
    }

    /// The toggles from the start of the region before. Those at points inside that region cancel out.
    #[inline]
    fn toggles_into(&self, region: usize) -> &[Toggle] {
        let earlier = region.checked_sub(1).map_or(0, |previous| self.region_starts[previous]);
        self.steps.toggles(earlier as usize..self.region_starts[region] as usize)
    }

    #[inline]
    fn boundary(&self, index: usize) -> Cut {
        match self.region_starts.get(index) {
            _ if index == 0 => Cut::before_vertex(0),
            Some(&steps) => self.steps.cuts[steps as usize - 1],
            None => Cut::before_vertex(self.locator.ground_chain().last()),
        }
    }

    #[inline]
    fn position(&self, cut: Cut) -> Position<'_> {
        position(&*self.locator, cut)
    }

    fn label_after(&self, steps: usize) -> Vec<usize> {
        if let Some(owner) = self.steps.owner_after(steps) {
            return owner.into_iter().collect();
        }
        self.checkpoints
            .get_or_init(|| Checkpoints::new(&self.steps, self.viewpoints))
            .label_after(&self.steps, steps)
    }
}

impl fmt::Debug for LabelMap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.regions()).entries(self.points()).finish()
    }
}
