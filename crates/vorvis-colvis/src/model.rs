use crate::viewpoint::Extent;
use crate::{Curvature, Error, Number, ToNumber};

/// What holds for every sight line of a scene. By default targets lie on the ground of a flat Earth.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Model {
    target_height: Extent,
    curvature: Option<Curvature>,
}

impl Model {
    /// The default model.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lifts what is looked at, but not the ground that may hide it.
    ///
    /// # Errors
    /// If `height` is not a number, or is negative.
    pub fn with_target_height(self, height: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { target_height: height.to_number()?.try_into()?, ..self })
    }

    /// Curves the Earth for sight lines. Distances and ranges still use the terrain as given.
    #[must_use]
    pub fn with_curvature(self, curvature: Curvature) -> Self {
        Self { curvature: Some(curvature), ..self }
    }

    /// The height of every target above the ground.
    pub fn target_height(&self) -> &Number {
        &self.target_height.0
    }

    /// The curvature, if any.
    pub fn curvature(&self) -> Option<&Curvature> {
        self.curvature.as_ref()
    }
}
