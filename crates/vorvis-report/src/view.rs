//! What every format says about a map, in the same words.

use vorvis::{Interval, LabelMap, Metric, Voronoi};
use vorvis_common::internal::word_for;

use crate::context::Context;
use crate::fields::Field;
use crate::line_map::{LineMap, Outcome};
use crate::palette::{OWNER_COLOURS, colours_by_position, colours_by_region};
use crate::siting::Choice;
use crate::writer::decimal;

/// The inside of a report on a map.
#[derive(Clone, Debug)]
pub struct View<'a> {
    /// The ground, the model and the viewpoints.
    pub context: Context<'a>,
    /// What was asked and found.
    pub map: &'a LineMap,
    /// If the map is that of towers which were chosen from more.
    pub choice: Option<Choice<'a>>,
}

impl<'a> View<'a> {
    /// The kind of Voronoi map, where one plays a part.
    pub fn kind(&self) -> Option<Voronoi> {
        self.map.question.kind()
    }

    /// What the answer is, in a few words.
    pub fn title(&self) -> String {
        if self.choice.is_some() { "The chosen towers".into() } else { self.map.question.title() }
    }

    pub(crate) fn metric_name(&self) -> Option<&'static str> {
        self.kind().map(|kind| word_for(Metric::WORDS, &kind.metric()))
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

    /// An index into the owners' colours for each viewpoint. `map` is that of [`LineMap::labels`].
    pub fn colours(&self, map: Option<&LabelMap>) -> Vec<usize> {
        let viewpoints = self.map.scene.viewpoints();
        let colours_repeat = self.context.route.is_some() && viewpoints.len() > OWNER_COLOURS.len();
        match map.filter(|_| colours_repeat && self.kind().is_some_and(|kind| kind.order() == 1)) {
            Some(map) => colours_by_region(viewpoints.len(), map),
            None => colours_by_position(viewpoints),
        }
    }

    /// Every interval of every viewshed, with its viewpoint.
    pub(crate) fn intervals(&self) -> impl Iterator<Item = (usize, Interval<'a>)> {
        let viewsheds = self.map.scene.viewsheds().iter().enumerate();
        viewsheds.flat_map(|(number, viewshed)| viewshed.intervals().map(move |interval| (number, interval)))
    }

    /// The length that each viewpoint serves in a map of order 1.
    pub fn served_lengths(&self, map: &LabelMap) -> Vec<f64> {
        let mut lengths = vec![0.0; self.map.scene.viewpoints().len()];
        for change in map.changes() {
            let length = change.end().to_f64() - change.start().to_f64();
            change.added().iter().for_each(|&owner| lengths[owner] += length);
        }
        lengths
    }

    /// What each chosen tower costs and does, if the map is that of a plan.
    pub(crate) fn tower_fields(&self) -> Vec<Vec<Field<'static>>> {
        let (Some(choice), Outcome::Labels(map)) = (&self.choice, &self.map.outcome) else {
            return Vec::new();
        };
        choice.tower_fields(self.served_lengths(map))
    }

    /// What the line is called.
    pub fn line_name(&self) -> &'static str {
        if self.context.route.is_some() { "route" } else { "profile" }
    }
}
