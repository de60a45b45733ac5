//! What both kinds of picture show, in the report's own units.

mod cells;
mod mast;
mod pen;
mod strip;

use vorvis_report::internal::{Assumption, Content, Context, View};

use crate::shading::Shading;
use crate::words::capitalised;
pub(crate) use cells::{Cells, NO_TARGET};
pub(crate) use mast::{MOST_MASTS, Mast, Role};
pub(crate) use pen::Pen;
pub(crate) use strip::{Callout, Drawing, Panel, Strip};

pub(crate) const CLUTTER_COLOUR: &str = "#7fae72";
/// A route that no map colours.
pub(crate) const PLAIN_ROUTE: Pen = Pen::new("#8a7f6b", 2.0);

/// What a legend shows beside an entry.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Swatch {
    Nothing,
    Block(&'static str),
    Mast(Role),
    Disc(&'static str),
    Line(Pen),
    Sector,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) swatch: Swatch,
    pub(crate) label: String,
    /// Of the whole, from 0 to 1 and as it is printed.
    pub(crate) share: Option<(f64, String)>,
}

/// The answer in a few words.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    /// A figure in large type, and what it counts.
    pub(crate) headline: [String; 2],
    pub(crate) facts: Vec<String>,
}

/// The percentage that each cost can cover.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Cost, percentage, and whether no choice does better.
    pub(crate) points: Vec<(f64, f64, bool)>,
    /// Whether a cost is a number of new towers.
    pub(crate) counts_towers: bool,
    /// The plan that is drawn.
    pub(crate) plan: (f64, f64),
    /// What all the candidates cover, and as it is printed.
    pub(crate) ceiling: (f64, String),
}

/// A labelled point of the plan view.
#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub(crate) point: [f64; 2],
    pub(crate) label: String,
    /// The mast whose sight line ends here.
    pub(crate) seen_from: Option<usize>,
    /// Whether it only marks a round position on the route.
    pub(crate) is_post: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Figure<'a> {
    pub(crate) content: Content<'a>,
    pub(crate) context: Context<'a>,
    pub(crate) title: String,
    pub(crate) given_title: Option<String>,
    pub(crate) assumptions: Vec<Assumption>,
    pub(crate) summary: Summary,
    pub(crate) legend: Vec<Entry>,
    /// The towers and their shares, where they are too many for the legend.
    pub(crate) owners: Vec<Entry>,
    /// The viewpoints in their order, and then any candidates that were not chosen.
    pub(crate) masts: Vec<Mast>,
    pub(crate) shading: Shading,
    pub(crate) cells: Option<Cells>,
    /// Whether the surface is seen from above.
    pub(crate) has_plan: bool,
    /// Lines between masts in the plan view, from the lowest layer up.
    pub(crate) lines: Vec<(Pen, Vec<[usize; 2]>)>,
    pub(crate) notes: Vec<Note>,
    pub(crate) strip: Option<Strip>,
    pub(crate) curve: Option<Curve>,
}

impl<'a> Figure<'a> {
    /// With no more than masts.
    pub(crate) fn new(
        content: Content<'a>,
        context: &Context<'a>,
        assumptions: Vec<Assumption>,
        masts: Vec<Mast>,
    ) -> Self {
        Self {
            content,
            context: context.clone(),
            title: String::new(),
            given_title: None,
            assumptions,
            summary: Summary::default(),
            legend: Vec::new(),
            owners: Vec::new(),
            masts,
            shading: Shading::default(),
            cells: None,
            has_plan: context.surface.is_some(),
            lines: Vec::new(),
            notes: Vec::new(),
            strip: None,
            curve: None,
        }
    }

    /// The title, and under it the assumptions in plain words.
    pub(crate) fn heading(&self) -> [String; 2] {
        let briefs: Vec<&str> = self.assumptions.iter().map(|one| &*one.brief).collect();
        let assumed = if briefs.is_empty() { String::new() } else { capitalised(&briefs.join(", ")) + "." };
        match &self.given_title {
            Some(given) => [given.clone(), format!("{}. {assumed}", self.title)],
            None => [self.title.clone(), assumed],
        }
    }

    /// The map along a line that is drawn, if any.
    pub(crate) fn view(&self) -> Option<&View<'a>> {
        if let Content::Map(view) = &self.content { Some(view) } else { None }
    }

    /// The numbers of the masts that are not faint, the weightiest first.
    pub(crate) fn towers_by_weight(&self) -> Vec<usize> {
        let mut towers: Vec<usize> = (0..self.masts.len()).filter(|&at| !self.masts[at].is_faint()).collect();
        towers.sort_by(|&a, &b| self.masts[b].weight.total_cmp(&self.masts[a].weight));
        towers
    }
}

impl Entry {
    pub(crate) fn new(swatch: Swatch, label: impl Into<String>) -> Self {
        Self { swatch, label: label.into(), share: None }
    }
}
