//! What a question finds along a line, and the further maps that its tables and pictures need.

use std::borrow::Cow;
use std::sync::OnceLock;

use vorvis::{Complexity, Error, LabelMap, MinRange, Scene, VisibleMap, Voronoi};

use crate::question::Question;

/// What a question computes.
#[derive(Debug)]
pub enum Outcome {
    /// A colored or Voronoi map.
    Labels(LabelMap),
    /// The visible map.
    Visible(VisibleMap),
    /// The scene holds them already.
    Viewsheds,
    /// r*.
    MinRange(MinRange),
    /// The sizes.
    Stats(Complexity),
}

/// A question about a profile or a route, and what it found.
#[derive(Debug)]
pub struct LineMap {
    /// The line and its viewsheds.
    pub scene: Scene,
    /// What was asked.
    pub question: Question,
    /// What was found.
    pub outcome: Outcome,
    labels: OnceLock<LabelMap>,
    visible: OnceLock<VisibleMap>,
    reaches: OnceLock<MinRange>,
}

/// The value in a cell, made if need be.
///
/// # Errors
/// If making it fails.
pub fn kept<T, E>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    // Outside the lock: a thread that held it might take up another caller's job while it waits.
    let value = make()?;
    Ok(cell.get_or_init(|| value))
}

/// A Voronoi map, or with no kind the colored map.
fn labels(scene: &Scene, kind: Option<Voronoi>) -> Result<LabelMap, Error> {
    kind.map_or_else(|| scene.try_colored_map(), |kind| scene.try_voronoi_map_with(kind))
}

#[expect(clippy::missing_errors_doc, reason = "each fails if its map does not fit in memory")]
impl LineMap {
    pub(crate) fn new(scene: Scene, question: Question) -> Result<Self, Error> {
        let outcome = match question {
            Question::Visible => Outcome::Visible(scene.try_visible_map()?),
            Question::Viewsheds => Outcome::Viewsheds,
            Question::MinRange => Outcome::MinRange(scene.try_min_range()?),
            Question::Stats(kind) => Outcome::Stats(kind.try_complexity(scene.viewsheds())?),
            Question::HeightNeeded => return Err(Error::NeedsArea),
            _ => Outcome::Labels(labels(&scene, question.kind())?),
        };
        Ok(Self {
            scene,
            question,
            outcome,
            labels: OnceLock::new(),
            visible: OnceLock::new(),
            reaches: OnceLock::new(),
        })
    }

    /// The map that stands for the answer in a picture.
    pub fn labels(&self) -> Result<&LabelMap, Error> {
        let Outcome::Labels(map) = &self.outcome else {
            return kept(&self.labels, || labels(&self.scene, self.question.kind()));
        };
        Ok(map)
    }

    /// Any Voronoi map, or with no kind the colored map.
    pub fn labels_of(&self, kind: Option<Voronoi>) -> Result<Cow<'_, LabelMap>, Error> {
        if kind == self.question.kind() {
            self.labels().map(Cow::Borrowed)
        } else {
            labels(&self.scene, kind).map(Cow::Owned)
        }
    }

    /// How far each viewpoint serves.
    pub(crate) fn reaches(&self) -> Result<&MinRange, Error> {
        kept(&self.reaches, || self.scene.try_min_range())
    }

    /// What any viewpoint sees.
    pub fn visible(&self) -> Result<&VisibleMap, Error> {
        let Outcome::Visible(map) = &self.outcome else {
            return kept(&self.visible, || self.scene.try_visible_map());
        };
        Ok(map)
    }
}
