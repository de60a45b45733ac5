//! A validated scene, ready for predicates, and the meaning of the recipes that viewsheds use.

use rayon::prelude::*;
use vorvis_exact::internal::{Arithmetic, Frame, Scalar, Xy};
use vorvis_terrain::internal::{Chain, Curved, Cut, Recipe, Recipes, Spot, chain, curve};

use crate::{Error, Model, Terrain, Viewpoint};

/// Where the ray from an eye over a horizon vertex meets the ground. Operands: viewpoint, vertex.
pub(crate) const SHADOW: u8 = 0;
/// Where the same ray meets the targets.
pub(crate) const TARGET_SHADOW: u8 = 1;
/// Where the targets of an edge come into range, going right. Operand: viewpoint.
pub(crate) const RANGE_ENTRY: u8 = 2;
/// Where they go out of range.
pub(crate) const RANGE_EXIT: u8 = 3;
/// Where a viewpoint stands. Operand: viewpoint.
const FOOT: u8 = 4;
/// Later layers may give this kind of recipe, and those above it, their own meaning.
pub const FIRST_FREE_KIND: u8 = 5;

/// A run from one cut up to another.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// The cut at which it starts.
    pub start: Cut,
    /// A later cut.
    pub end: Cut,
}

/// A viewpoint, placed.
#[derive(Debug)]
pub struct Eye {
    /// Where it stands on the ground chain.
    pub foot: Spot,
    /// The eye over the terrain as given, for distances.
    pub point: Xy<Scalar>,
    /// The eye over the lowered chain, for sight lines.
    pub(crate) lowered: Xy<Scalar>,
}

/// The terrain, the eyes and the model.
#[derive(Debug)]
pub struct Stage {
    pub(crate) terrain: Terrain,
    pub(crate) viewpoints: Vec<Viewpoint>,
    pub(crate) model: Model,
    curved: Curved,
    /// One for each viewpoint.
    pub eyes: Vec<Eye>,
    /// The target height, unless it is zero.
    pub lift: Option<Scalar>,
}

impl Stage {
    pub(crate) fn new(terrain: &Terrain, viewpoints: Vec<Viewpoint>, model: &Model) -> Result<Self, Error> {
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
            let [point, lowered] = [&curved.ground, &curved.lowered].map(|terrain| Xy {
                x: Scalar::new(viewpoint.x().clone()),
                y: Scalar::new(&chain(terrain).height(foot, viewpoint.x()) + viewpoint.height()),
            });
            Eye { foot, point, lowered }
        };
        let eyes = viewpoints.par_iter().with_min_len(64).map(place).collect();
        let lift = Some(Scalar::new(model.target_height().clone())).filter(|lift| lift.number != 0.into());
        Ok(Self { terrain: terrain.clone(), viewpoints, model: model.clone(), curved, eyes, lift })
    }

    /// The chain that blocks sight lines.
    #[inline]
    pub(crate) fn sight_chain(&self) -> &Chain {
        chain(&self.curved.lowered)
    }

    /// From before the first vertex to after the last.
    pub fn whole(&self) -> Span {
        Span { start: Cut::before_vertex(0), end: Cut::before_vertex(self.chain().last()).after() }
    }

    /// The cut just before where a viewpoint stands.
    pub fn foot(&self, viewpoint: u32) -> Cut {
        match self.eyes[viewpoint as usize].foot {
            Spot { left, right } if left == right => Cut::before_vertex(left),
            Spot { left, .. } => self.cut(left, Recipe { kind: FOOT, operands: [viewpoint, 0] }),
        }
    }

    /// Lowers a line so that it meets the ground where it used to meet the targets.
    #[inline]
    pub fn for_targets<A: Arithmetic>(&self, line: Frame<A>) -> Frame<A> {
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

    /// The line of a `SHADOW` or `TARGET_SHADOW` recipe, directed away from the eye.
    #[inline]
    pub(crate) fn ray<A: Arithmetic>(&self, recipe: Recipe) -> Frame<A> {
        let [viewpoint, horizon] = recipe.operands.map(|operand| operand as usize);
        let ray = Frame::through(self.eyes[viewpoint].lowered.get(), self.sight_chain().vertex(horizon));
        if recipe.kind == TARGET_SHADOW { self.for_targets(ray) } else { ray }
    }
}

impl Recipes for Stage {
    #[inline]
    fn chain(&self) -> &Chain {
        chain(&self.curved.ground)
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        let viewpoint = recipe.operands[0];
        match recipe.kind {
            SHADOW | TARGET_SHADOW => self
                .ray(recipe)
                .crossing(self.sight_chain().vertex(edge), self.sight_chain().vertex(edge + 1)),
            RANGE_ENTRY | RANGE_EXIT => self.range_crossing(edge, recipe),
            FOOT => self.chain().share_of(edge, self.eyes[viewpoint as usize].point.x.get()),
            kind => unreachable!("recipes of kind {kind} belong to a later layer"),
        }
    }
}
