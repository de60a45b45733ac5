//! What every format says about a report, in the same words.

use std::borrow::Cow;

use vorvis::{Curvature, LabelMap, Metric, Number, Scene, Voronoi};

use super::writer::decimal;
use super::{Answer, Question, Report};
use crate::escape::printable;
use crate::{Profile, Units};

/// The inside of a report.
#[derive(Clone, Copy, Debug)]
pub struct View<'a> {
    /// Where the terrain came from.
    pub profile: &'a Profile,
    /// The scene.
    pub scene: &'a Scene,
    /// What was asked.
    pub question: Question,
    /// What was found.
    pub answer: &'a Answer,
    /// The profile's units.
    pub units: Units,
    offsets: &'a [Option<f64>],
    pub(super) curvature_hint: Option<&'a str>,
}

/// Opens a report.
pub fn view<'a>(report: &'a Report<'a>) -> View<'a> {
    let Report { profile, scene, question, ref answer, offsets, curvature_hint } = *report;
    View { profile, scene, question, answer, units: profile.units, offsets, curvature_hint }
}

impl View<'_> {
    /// The kind of Voronoi map, where one plays a part.
    pub fn kind(&self) -> Option<Voronoi> {
        match self.question {
            Question::Voronoi(kind) | Question::Stats(kind) => Some(kind),
            Question::MinRange => Some(Voronoi::new()),
            _ => None,
        }
    }

    /// The map that stands for the answer in a picture. It is computed anew unless it is the answer.
    pub fn label_map(&self) -> Cow<'_, LabelMap> {
        match (self.answer, self.kind()) {
            (Answer::Labels(map), _) => Cow::Borrowed(map),
            (_, Some(kind)) => Cow::Owned(self.scene.voronoi_map_with(kind)),
            (_, None) => Cow::Owned(self.scene.colored_map()),
        }
    }

    /// The command-line name of the question.
    pub(super) fn map_name(&self) -> &'static str {
        match self.question {
            Question::Voronoi(_) => "voronoi",
            Question::Colored | Question::ColoredChanges => "colored",
            Question::Visible => "visible",
            Question::Viewsheds => "viewshed",
            Question::MinRange => "min-range",
            Question::Stats(_) => "stats",
        }
    }

    /// What the answer is, in a few words.
    pub fn title(&self) -> String {
        match self.question {
            Question::Voronoi(kind) if kind.order() > 1 => {
                format!("The {} nearest viewpoints in sight", kind.order())
            }
            Question::Voronoi(_) => "The nearest viewpoint in sight".into(),
            Question::Colored | Question::ColoredChanges => "All viewpoints in sight".into(),
            Question::Visible => "What is visible".into(),
            Question::Viewsheds => "What each viewpoint sees".into(),
            Question::MinRange => "The range that is needed".into(),
            Question::Stats(_) => "The size of the maps".into(),
        }
    }

    pub(super) fn metric_name(&self) -> Option<&'static str> {
        self.kind().map(|kind| match kind.metric() {
            Metric::Terrain => "terrain",
            Metric::Link => "link",
            _ => "euclidean",
        })
    }

    pub(super) fn curvature_name(&self) -> &'static str {
        let Some(curvature) = self.scene.model().curvature() else { return "none" };
        let named = [
            ("geometric", Curvature::geometric()),
            ("light", Curvature::light()),
            ("radio", Curvature::radio()),
        ];
        named.iter().find(|(_, known)| known.radius() == curvature.radius()).map_or("custom", |found| found.0)
    }

    /// The model in one line.
    pub fn model(&self) -> String {
        let (x_unit, y_unit) = (self.units.x(), self.units.y());
        let mut parts = Vec::new();
        parts.extend(
            self.metric_name()
                .zip(self.kind())
                .map(|(metric, kind)| format!("{metric} distance; order {}", kind.order())),
        );
        parts.push(format!(
            "target height {} {y_unit}",
            decimal(&self.height(self.scene.model().target_height()))
        ));
        let mut ranges = self.scene.viewpoints().iter().map(vorvis::Viewpoint::range);
        parts.push(match ranges.next().flatten() {
            first if ranges.any(|range| range != first) => "range by viewpoint".into(),
            Some(range) => format!("range {} {x_unit}", decimal(range)),
            None => "unlimited range".into(),
        });
        parts.push(match self.scene.model().curvature().map(Curvature::radius) {
            Some(radius) if (1e3..1e12).contains(&radius.to_f64()) => {
                let kilometres = radius.to_f64().round() / 1e3;
                format!("{} curvature (effective radius {kilometres} km)", self.curvature_name())
            }
            Some(radius) => format!("custom curvature (effective radius {} m)", decimal(radius)),
            None => "no curvature".into(),
        });
        parts.push(format!("x in {x_unit}; heights in {y_unit}"));
        parts.join("; ")
    }

    /// A height of the scene, in the y unit.
    pub fn height(&self, height: &Number) -> Number {
        self.units.height_from_terrain(height)
    }

    /// A viewpoint's name, safe to show, or else its number.
    pub fn name(&self, viewpoint: usize) -> Cow<'_, str> {
        self.scene.viewpoints()[viewpoint].name().map_or_else(|| format!("#{viewpoint}").into(), printable)
    }

    pub(super) fn offset(&self, viewpoint: usize) -> Option<f64> {
        self.offsets.get(viewpoint).copied().flatten().filter(|offset| offset.is_finite())
    }

    /// The latitude and longitude of a position, if known.
    pub fn place(&self, x: f64) -> Option<[f64; 2]> {
        let place = self.profile.route.as_ref()?.place_at(x * self.units.x().metres().to_f64());
        Some([place.latitude, place.longitude])
    }
}
