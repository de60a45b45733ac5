//! What every format says about a map, in the same words.

use std::borrow::Cow;

use vorvis::{Interval, LabelMap, Metric, Scene, Voronoi};

use crate::Profile;
use crate::context::Context;
use crate::palette::{OWNER_COLOURS, colours_by_position, colours_by_region};
use crate::question::{Answer, Question};
use crate::siting::Siting;
use crate::writer::decimal;

/// The inside of a report on a map.
#[derive(Clone, Debug)]
pub struct View<'a> {
    /// The ground, the model and the viewpoints.
    pub context: Context<'a>,
    /// Where the terrain came from.
    pub profile: &'a Profile,
    /// The scene.
    pub scene: &'a Scene,
    /// What was asked.
    pub question: Question,
    /// What was found.
    pub answer: &'a Answer,
    /// If the scene holds the towers that were chosen from more.
    pub siting: Option<Siting<'a>>,
    pub(crate) curvature_hint: Option<&'a str>,
}

impl<'a> View<'a> {
    /// The kind of Voronoi map, where one plays a part.
    pub fn kind(&self) -> Option<Voronoi> {
        match self.question {
            Question::Voronoi(kind) | Question::Stats(kind) => Some(kind),
            Question::MinRange => Some(Voronoi::new()),
            _ => None,
        }
    }

    /// The map that stands for the answer in a picture. It is computed anew unless it is the answer.
    ///
    /// # Errors
    /// If it does not fit in memory.
    pub fn label_map(&self) -> Result<Cow<'a, LabelMap>, vorvis::Error> {
        Ok(match (self.answer, self.kind()) {
            (Answer::Labels(map), _) => Cow::Borrowed(map),
            (_, Some(kind)) => Cow::Owned(kind.try_map(self.scene.viewsheds())?),
            (_, None) => Cow::Owned(self.scene.viewsheds().try_colored_map()?),
        })
    }

    /// The command-line name of the question.
    pub(crate) fn map_name(&self) -> &'static str {
        match self.question {
            _ if self.siting.is_some() => "site",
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
            _ if self.siting.is_some() => "The chosen towers".into(),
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

    pub(crate) fn metric_name(&self) -> Option<&'static str> {
        self.kind().map(|kind| match kind.metric() {
            Metric::Terrain => "terrain",
            Metric::Link => "link",
            _ => "euclidean",
        })
    }

    /// The model in one line.
    pub fn model(&self) -> String {
        let context = &self.context;
        let metric = self.metric_name().zip(self.kind());
        let metric = metric.map(|(metric, kind)| format!("{metric} distance; order {}", kind.order()));
        let lift = decimal(&context.height(context.model.target_height()));
        let target = format!("target height {lift} {}", context.units.y());
        context.model_line(metric.into_iter().chain([target]).collect())
    }

    /// An index into the owners' colours for each viewpoint. `map` is the [`label_map`](Self::label_map).
    pub fn colours(&self, map: Option<&LabelMap>) -> Vec<usize> {
        let viewpoints = self.scene.viewpoints();
        let colours_repeat = self.context.route.is_some() && viewpoints.len() > OWNER_COLOURS.len();
        match map.filter(|_| colours_repeat && self.kind().is_some_and(|kind| kind.order() == 1)) {
            Some(map) => colours_by_region(viewpoints, map),
            None => colours_by_position(viewpoints),
        }
    }

    /// Every interval of every viewshed, with its viewpoint.
    pub(crate) fn intervals(&self) -> impl Iterator<Item = (usize, Interval<'a>)> {
        let viewsheds = self.scene.viewsheds().iter().enumerate();
        viewsheds.flat_map(|(number, viewshed)| viewshed.intervals().map(move |interval| (number, interval)))
    }

    /// The length that each viewpoint serves in a map of order 1.
    pub fn served_lengths(&self, map: &LabelMap) -> Vec<f64> {
        let mut lengths = vec![0.0; self.scene.viewpoints().len()];
        for change in map.changes() {
            let length = change.end().to_f64() - change.start().to_f64();
            change.added().iter().for_each(|&owner| lengths[owner] += length);
        }
        lengths
    }

    /// What the line is called.
    pub fn line_name(&self) -> &'static str {
        if self.context.route.is_some() { "route" } else { "profile" }
    }
}
