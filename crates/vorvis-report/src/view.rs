//! What every format says about a map, in the same words.

use std::io;

use vorvis::{Interval, LabelMap, Reach, Voronoi};

use crate::context::Context;
use crate::line_map::{LineMap, Outcome};
use crate::palette::{OWNER_COLOURS, colours_by_position, colours_by_region};
use crate::siting::{Choice, Service};
use crate::summary::{Ruler, shares_in_label};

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

    /// The model in one line.
    pub fn model(&self) -> String {
        self.context.map_model(self.kind())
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
        let ruler = Ruler::new(self.map.scene.terrain());
        let mut lengths = vec![0.0; self.map.scene.viewpoints().len()];
        for change in map.changes() {
            let length = ruler.between(change.start(), change.end());
            change.added().iter().for_each(|&owner| lengths[owner] += length);
        }
        lengths
    }

    /// What each chosen tower does, if the map is that of a plan.
    pub(crate) fn services(&self) -> io::Result<Vec<Service>> {
        let (Some(_), Outcome::Labels(map)) = (&self.choice, &self.map.outcome) else {
            return Ok(Vec::new());
        };
        let (scene, lengths) = (&self.map.scene, self.served_lengths(map));
        let reaches = self.map.reaches().map_err(io::Error::other)?;
        let (shares, _) = shares_in_label(&Ruler::new(scene.terrain()), map, lengths.len());
        let service = |tower: usize| Service {
            serves: lengths[tower],
            share: shares[tower],
            farthest: reaches.of_viewpoint(tower).map(Reach::distance),
        };
        Ok((0..lengths.len()).map(service).collect())
    }

    /// The length of the route that is hidden as it lies under the top of the clutter, if there is any clutter.
    pub fn under_clutter(&self) -> Option<f64> {
        let route = self.context.route.filter(|route| route.surface().has_clutter())?;
        route.length_under_top(self.context.model.target_height()).ok()
    }

    /// What the line is called.
    pub fn line_name(&self) -> &'static str {
        if self.context.route.is_some() { "route" } else { "profile" }
    }
}
