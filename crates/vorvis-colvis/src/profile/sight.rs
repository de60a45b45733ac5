//! Viewpoints on a profile, ready for predicates, and the meaning of the recipes that their viewsheds use.

use std::sync::Arc;

use rayon::prelude::*;
use vorvis_exact::internal::{Arithmetic, DirectedLine, Scalar, Xy, Xyz};
use vorvis_terrain::internal::{
    Chain, Covers, Curved, Cut, Recipe, Recipes, SIGHT_KINDS, Spot, chain, curve, recipe_kinds,
};

use crate::ball::Ball;
use crate::{Error, Model, Number, Terrain, Viewpoint};

recipe_kinds! {
    /// The places that matter to a viewshed on a profile. The first operand is the viewpoint.
    pub(crate) enum Landmark from SIGHT_KINDS {
        /// Where the ray over a horizon vertex, the second operand, meets the ground.
        Shadow,
        /// Where the same ray meets the targets.
        TargetShadow,
        /// Where the targets of an edge come into range, going right.
        RangeEntry,
        /// Where they go out of range.
        RangeExit,
        /// Where the viewpoint stands.
        Foot,
    }
}

/// A viewpoint, placed.
#[derive(Clone, Debug)]
pub struct Eye {
    /// Where it stands on the ground chain.
    pub foot: Spot,
    /// The eye over the terrain as given, for distances.
    pub point: Xy<Scalar>,
    /// The eye over the lowered chain, for sight lines.
    pub lowered: Xy<Scalar>,
}

/// The terrain, the eyes and the model.
#[derive(Debug)]
pub struct ProfileSight {
    pub(crate) viewpoints: Arc<[Viewpoint]>,
    curved: Curved,
    /// One for each viewpoint.
    pub eyes: Vec<Eye>,
    /// The target height, unless it is zero.
    pub lift: Option<Scalar>,
    /// Of the lowered chain, if there is a target height.
    pub(crate) covers: Option<Arc<Covers>>,
}

impl ProfileSight {
    /// Curves the terrain and places the eyes.
    ///
    /// # Errors
    /// If a viewpoint is outside the terrain, there are too many, or the terrain is too long to curve.
    pub fn new(terrain: &Terrain, viewpoints: Arc<[Viewpoint]>, model: &Model) -> Result<Self, Error> {
        if viewpoints.len() > Viewpoint::MAX_COUNT {
            return Err(Error::TooManyViewpoints);
        }
        let extent = terrain.start()..=terrain.end();
        if let Some(index) = viewpoints.iter().position(|viewpoint| !extent.contains(viewpoint.x())) {
            return Err(Error::ViewpointOutside { index });
        }
        let curved = match model.curvature() {
            Some(curvature) => curve(terrain, curvature)?,
            None => Curved { ground: terrain.clone(), lowered: terrain.clone() },
        };
        let place = |viewpoint: &Viewpoint| {
            let foot = chain(&curved.ground).locate_clamped(viewpoint.x());
            let eye_over = |terrain: &Terrain| Xy {
                x: Scalar::new(viewpoint.x().clone()),
                y: Scalar::new(&chain(terrain).height(foot, viewpoint.x()) + viewpoint.height()),
            };
            let point = eye_over(&curved.ground);
            let lowered = if model.curvature().is_some() { eye_over(&curved.lowered) } else { point.clone() };
            Eye { foot, point, lowered }
        };
        let eyes = viewpoints.par_iter().with_min_len(64).map(place).collect();
        let lift =
            (*model.target_height() != Number::ZERO).then(|| Scalar::new(model.target_height().clone()));
        let covers = lift.as_ref().map(|lift| Arc::new(Covers::new(lift)));
        Ok(Self { viewpoints, curved, eyes, lift, covers })
    }

    /// The same with only the `chosen` viewpoints, which `viewpoints` lists.
    pub(crate) fn subset(&self, chosen: &[usize], viewpoints: Arc<[Viewpoint]>) -> Self {
        let eyes = chosen.iter().map(|&at| self.eyes[at].clone()).collect();
        Self {
            viewpoints,
            curved: self.curved.clone(),
            eyes,
            lift: self.lift.clone(),
            covers: self.covers.clone(),
        }
    }

    pub(crate) fn ground_terrain(&self) -> &Terrain {
        &self.curved.ground
    }

    /// The chain that blocks sight lines.
    #[inline]
    pub fn sight_chain(&self) -> &Chain {
        chain(&self.curved.lowered)
    }

    /// The cut just before where a viewpoint stands.
    pub fn foot(&self, viewpoint: u32) -> Cut {
        match self.eyes[viewpoint as usize].foot {
            Spot { left, right } if left == right => Cut::before_vertex(left),
            Spot { left, .. } => self.cut(left, Landmark::Foot.recipe([viewpoint, 0])),
        }
    }

    /// Lowers a line so that it meets the ground where it used to meet the targets.
    #[inline(always)]
    pub fn for_targets<A: Arithmetic>(&self, line: DirectedLine<A>) -> DirectedLine<A> {
        match &self.lift {
            Some(lift) => line.lowered(lift.get()),
            None => line,
        }
    }

    /// The vector from a viewpoint's eye to the target over a point of the ground.
    #[inline]
    pub fn to_target<A: Arithmetic>(&self, viewpoint: u32, ground: Xy<A>) -> Xy<A> {
        let step = ground - self.eyes[viewpoint as usize].point.get();
        match &self.lift {
            Some(lift) => Xy { x: step.x, y: step.y + lift.get() },
            None => step,
        }
    }

    /// The line of a shadow's recipe, directed away from the eye.
    #[inline(always)]
    pub(crate) fn ray<A: Arithmetic>(&self, recipe: Recipe) -> DirectedLine<A> {
        let [viewpoint, horizon] = recipe.operands.map(|operand| operand as usize);
        let ray =
            DirectedLine::through(self.eyes[viewpoint].lowered.get(), self.sight_chain().vertex(horizon));
        if Landmark::of(recipe) == Some(Landmark::TargetShadow) { self.for_targets(ray) } else { ray }
    }
}

impl Recipes for ProfileSight {
    #[inline]
    fn chain(&self) -> &Chain {
        chain(&self.curved.ground)
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        let viewpoint = recipe.operands[0];
        match Landmark::of(recipe).expect("later layers answer for their own recipes") {
            Landmark::Shadow | Landmark::TargetShadow => self
                .ray(recipe)
                .crossing(self.sight_chain().vertex(edge), self.sight_chain().vertex(edge + 1)),
            kind @ (Landmark::RangeEntry | Landmark::RangeExit) => {
                let disc = Disc::of(self, viewpoint).expect("only a range has a circle");
                disc.crossing_share(edge, kind == Landmark::RangeEntry)
            }
            Landmark::Foot => self.chain().share_of(edge, self.eyes[viewpoint as usize].point.x.get()),
        }
    }
}

/// The points within one viewpoint's range.
pub(crate) struct Disc<'a> {
    pub(super) sight: &'a ProfileSight,
    pub(super) viewpoint: u32,
    pub(super) radius: &'a Number,
}

/// A vector of the profile's vertical plane.
fn upright<A: Arithmetic>(Xy { x, y }: Xy<A>) -> Xyz<A> {
    Xyz { x, y: A::integer(0), z: y }
}

impl Ball for Disc<'_> {
    fn radius<A: Arithmetic>(&self) -> A {
        A::of(self.radius)
    }

    #[inline]
    fn step_to<A: Arithmetic>(&self, vertex: usize) -> Xyz<A> {
        upright(self.sight.to_target(self.viewpoint, self.sight.chain().vertex(vertex)))
    }

    fn along<A: Arithmetic>(&self, edge: usize) -> Xyz<A> {
        upright(self.sight.chain().edge(edge).direction)
    }
}

impl<'a> Disc<'a> {
    /// `None` if the range is unlimited.
    pub(crate) fn of(sight: &'a ProfileSight, viewpoint: u32) -> Option<Self> {
        sight.viewpoints[viewpoint as usize].range().map(|radius| Self { sight, viewpoint, radius })
    }
}
