//! What can be asked about a scene.

use vorvis::{AreaKind, Voronoi};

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
    /// The least target height at which some viewpoint sees each cell. Only an area has it.
    HeightNeeded,
}

impl Question {
    /// The kind of Voronoi map, where one plays a part.
    #[doc(hidden)]
    pub fn kind(self) -> Option<Voronoi> {
        match self {
            Self::Voronoi(kind) | Self::Stats(kind) => Some(kind),
            Self::MinRange => Some(Voronoi::new()),
            _ => None,
        }
    }

    /// The map that answers it on an area, if it has a meaning there.
    #[doc(hidden)]
    pub fn on_area(self) -> Option<AreaKind> {
        match self {
            Self::Voronoi(kind) => Some(AreaKind::Voronoi(kind.order())),
            Self::MinRange => Some(AreaKind::Voronoi(1)),
            Self::Colored => Some(AreaKind::Colored),
            Self::Visible => Some(AreaKind::Visible),
            Self::Viewsheds => Some(AreaKind::Viewshed),
            Self::HeightNeeded => Some(AreaKind::HeightNeeded),
            Self::ColoredChanges | Self::Stats(_) => None,
        }
    }

    /// The command that asks it.
    pub(crate) fn command(self) -> &'static str {
        match self {
            Self::Voronoi(_) => "voronoi",
            Self::Colored | Self::ColoredChanges => "colored",
            Self::Visible => "visible",
            Self::Viewsheds => "viewshed",
            Self::MinRange => "min-range",
            Self::Stats(_) => "stats",
            Self::HeightNeeded => "height-needed",
        }
    }

    /// What its answer is, in a few words.
    pub(crate) fn title(self) -> String {
        match self {
            Self::Voronoi(kind) if kind.order() > 1 => {
                format!("The {} nearest viewpoints in sight", kind.order())
            }
            Self::Voronoi(_) => "The nearest viewpoint in sight".into(),
            Self::Colored | Self::ColoredChanges => "All viewpoints in sight".into(),
            Self::Visible => "What is visible".into(),
            Self::Viewsheds => "What each viewpoint sees".into(),
            Self::MinRange => "The range that is needed".into(),
            Self::Stats(_) => "The size of the maps".into(),
            Self::HeightNeeded => "The height needed to be in sight".into(),
        }
    }
}
