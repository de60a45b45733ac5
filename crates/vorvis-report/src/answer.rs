//! One answer about one ground.

use std::sync::Arc;

use vorvis::{
    Complexity, CurvePoint, Error, LabelMap, MinRange, Plan, Scene, Sightlines, VisibleMap, Voronoi,
};

use crate::ground::Ground;
use crate::line_map::{LineMap, Outcome};
use crate::question::Question;

/// What was computed.
#[derive(Debug)]
pub enum Found {
    /// A map along a line.
    Line(LineMap),
    /// A choice among a scene's viewpoints, and the Voronoi map of those chosen.
    Plan(Scene, Plan, LineMap),
    /// Which viewpoints see each other.
    Sightlines(Sightlines),
}

#[expect(clippy::missing_errors_doc, reason = "each fails as its map does")]
impl Found {
    /// Makes the map that a question asks for.
    pub fn map(scene: &Scene, question: Question) -> Result<Self, Error> {
        LineMap::new(scene.clone(), question).map(Self::Line)
    }

    /// Makes the map of a plan's towers.
    pub fn plan(candidates: &Scene, plan: Plan) -> Result<Self, Error> {
        let map = LineMap::new(candidates.subset(plan.chosen())?, Question::Voronoi(Voronoi::new()))?;
        Ok(Self::Plan(candidates.clone(), plan, map))
    }
}

/// A map, a plan or sight lines, with the ground that it is about. Cloning is cheap.
///
/// `Setup::answer` in `vorvis-io` makes one, and a [`Report`](crate::Report) writes it. Each getter gives `None`
/// for another kind of answer.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) ground: Arc<Ground>,
    pub(crate) found: Arc<Found>,
    /// How far the first viewpoints were moved to reach a profile.
    pub(crate) offsets: Arc<[Option<f64>]>,
    pub(crate) curve: Arc<[CurvePoint]>,
}

impl Answer {
    #[doc(hidden)]
    pub fn new(ground: &Ground, found: Found, offsets: Arc<[Option<f64>]>) -> Self {
        Self { ground: ground.clone().into(), found: found.into(), offsets, curve: Arc::default() }
    }

    #[doc(hidden)]
    pub fn with_curve(self, curve: &[CurvePoint]) -> Self {
        Self { curve: curve.into(), ..self }
    }

    fn line(&self) -> Option<&LineMap> {
        if let Found::Line(map) | Found::Plan(.., map) = &*self.found { Some(map) } else { None }
    }

    /// The scene of a map along a line, with its viewsheds. That of a plan has the chosen towers, numbered anew.
    pub fn scene(&self) -> Option<&Scene> {
        self.line().map(|map| &map.scene)
    }

    /// A Voronoi or colored map of that scene.
    pub fn label_map(&self) -> Option<&LabelMap> {
        if let Outcome::Labels(map) = &self.line()?.outcome { Some(map) } else { None }
    }

    /// Its visible map.
    pub fn visible_map(&self) -> Option<&VisibleMap> {
        if let Outcome::Visible(map) = &self.line()?.outcome { Some(map) } else { None }
    }

    /// Its r*.
    pub fn min_range(&self) -> Option<&MinRange> {
        if let Outcome::MinRange(range) = &self.line()?.outcome { Some(range) } else { None }
    }

    /// The sizes of its maps.
    pub fn complexity(&self) -> Option<&Complexity> {
        if let Outcome::Stats(sizes) = &self.line()?.outcome { Some(sizes) } else { None }
    }

    /// A choice of towers.
    pub fn plan(&self) -> Option<&Plan> {
        if let Found::Plan(_, plan, _) = &*self.found { Some(plan) } else { None }
    }

    /// What other numbers of towers cover, if that was asked for with a plan.
    pub fn curve(&self) -> &[CurvePoint] {
        &self.curve
    }

    /// Which viewpoints see each other.
    pub fn sightlines(&self) -> Option<&Sightlines> {
        if let Found::Sightlines(lines) = &*self.found { Some(lines) } else { None }
    }
}
