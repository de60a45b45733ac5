//! What can be asked about a scene, and what is found.

use vorvis::{Complexity, LabelMap, MinRange, Scene, VisibleMap, Voronoi};

/// What is asked about a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Question {
    /// The nearest viewpoints that see each x.
    Voronoi(Voronoi),
    /// All the viewpoints that see each x.
    Colored,
    /// The same, told by who enters and leaves at each boundary.
    ColoredChanges,
    /// Whether any viewpoint sees each x.
    Visible,
    /// What each viewpoint sees.
    Viewsheds,
    /// The least common range that loses nothing.
    MinRange,
    /// The sizes of the colored map and of this Voronoi map.
    Stats(Voronoi),
}

/// What a question computes.
#[derive(Clone, Debug)]
pub enum Answer {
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

impl Question {
    pub(crate) fn answer(self, scene: &Scene) -> Result<Answer, vorvis::Error> {
        let viewsheds = scene.viewsheds();
        Ok(match self {
            Self::Voronoi(kind) => Answer::Labels(kind.try_map(viewsheds)?),
            Self::Colored | Self::ColoredChanges => Answer::Labels(viewsheds.try_colored_map()?),
            Self::Visible => Answer::Visible(viewsheds.try_visible_map()?),
            Self::Viewsheds => Answer::Viewsheds,
            Self::MinRange => Answer::MinRange(MinRange::try_new(viewsheds)?),
            Self::Stats(kind) => Answer::Stats(kind.try_complexity(viewsheds)?),
        })
    }
}
