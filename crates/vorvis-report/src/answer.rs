//! One answer about one ground.

use std::sync::Arc;

use vorvis::{
    AreaMap, AreaScene, Complexity, CurvePoint, Error, Footing, LabelMap, MinRange, Plan, Scene, Sightlines,
    Siting, VisibleMap, Voronoi,
};
use vorvis_common::Diagnostic;

use crate::ground::Ground;
use crate::line_map::{LineMap, Outcome};
use crate::question::Question;

/// A question about an area, and its map.
#[derive(Debug)]
pub struct CellMap {
    /// The area and its towers.
    pub scene: AreaScene,
    /// What was asked.
    pub question: Question,
    /// What was found.
    pub cells: AreaMap,
}

/// What was computed. For a plan, it is the Voronoi map of the chosen towers.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "an answer has one, behind a pointer")]
pub enum Found {
    /// A map along a line.
    Line(LineMap),
    /// A map of an area.
    Area(CellMap),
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
    pub fn chosen(Selection { candidates, plan, .. }: &Selection) -> Result<Self, Error> {
        let question = Question::Voronoi(Voronoi::new());
        match candidates {
            Candidates::Line(scene) => Self::map(&scene.subset(plan.chosen())?, question),
            Candidates::Area(scene) => {
                let scene = scene.subset(plan.chosen())?;
                Ok(Self::Area(CellMap { cells: scene.map(vorvis::AreaKind::Voronoi(1))?, scene, question }))
            }
        }
    }
}

/// What a plan chooses from.
#[derive(Clone, Debug)]
pub enum Candidates {
    /// The viewpoints of a profile or a route.
    Line(Scene),
    /// The towers of an area.
    Area(AreaScene),
}

/// A plan, and what it rests on.
#[derive(Debug)]
pub struct Selection {
    /// What it chose from.
    pub candidates: Candidates,
    /// What was asked, with the costs and the links.
    pub siting: Siting,
    /// For a connected plan, the lines between the candidates.
    pub lines: Option<Sightlines>,
    /// The choice.
    pub plan: Plan,
    /// How many of its new towers count 1 for want of a cost, where other candidates have one.
    pub unpriced: usize,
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
    pub(crate) selection: Option<Arc<Selection>>,
    pub(crate) curve: Arc<[CurvePoint]>,
    notes: Vec<Diagnostic>,
}

impl Answer {
    #[doc(hidden)]
    pub fn new(ground: &Ground, found: Found, selection: Option<Selection>) -> Self {
        let (offsets, curve, notes) = Default::default();
        Self {
            ground: ground.clone().into(),
            found: found.into(),
            offsets,
            selection: selection.map(Arc::new),
            curve,
            notes,
        }
    }

    #[doc(hidden)]
    pub fn with_offsets(self, offsets: &[Option<f64>]) -> Self {
        Self { offsets: offsets.into(), ..self }
    }

    #[doc(hidden)]
    pub fn with_curve(self, curve: &[CurvePoint]) -> Self {
        Self { curve: curve.into(), ..self }
    }

    #[doc(hidden)]
    pub fn with_notes(mut self, notes: impl IntoIterator<Item = Diagnostic>) -> Self {
        self.notes.extend(notes);
        self
    }

    #[doc(hidden)]
    pub fn ground(&self) -> &Ground {
        &self.ground
    }

    #[doc(hidden)]
    pub fn selection(&self) -> Option<&Selection> {
        self.selection.as_deref()
    }

    /// Where a viewpoint stands, by its number in the whole scene. `None` on a profile.
    pub fn footing(&self, viewpoint: usize) -> Option<&Footing> {
        match (self.selection().map(|selection| &selection.candidates), &*self.found) {
            (Some(Candidates::Line(scene)), _) | (None, Found::Line(LineMap { scene, .. })) => {
                scene.footing(viewpoint)
            }
            (Some(Candidates::Area(scene)), _) | (None, Found::Area(CellMap { scene, .. })) => {
                scene.footing(viewpoint)
            }
            (None, Found::Sightlines(lines)) => lines.footing(viewpoint),
        }
    }

    /// Doubts that arose on the way to it, beside those of the readers. Show these to the user.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }

    fn line(&self) -> Option<&LineMap> {
        if let Found::Line(map) = &*self.found { Some(map) } else { None }
    }

    /// The map of an area. That of a plan is the Voronoi map of the chosen towers, numbered anew.
    pub fn area_map(&self) -> Option<&AreaMap> {
        if let Found::Area(map) = &*self.found { Some(&map.cells) } else { None }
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
        self.selection().map(|selection| &selection.plan)
    }

    /// What other numbers of towers, or other costs, cover, if that was asked for with a plan.
    pub fn curve(&self) -> &[CurvePoint] {
        &self.curve
    }

    /// Which viewpoints see each other.
    pub fn sightlines(&self) -> Option<&Sightlines> {
        if let Found::Sightlines(lines) = &*self.found { Some(lines) } else { None }
    }
}
