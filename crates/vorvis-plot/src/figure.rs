//! What both kinds of picture show, in the report's own units.

mod mast;
mod pen;
mod strip;

use vorvis_report::internal::{Context, View};

use crate::shading::Shading;
pub(crate) use mast::{MOST_MASTS, Mast, Role};
pub(crate) use pen::Pen;
pub(crate) use strip::{Callout, Drawing, Panel, Strip};

/// Of more towers than a picture can name, so many of the weightiest are.
pub(crate) const NAMED_OF_MANY: usize = 10;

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
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) swatch: Swatch,
    pub(crate) label: String,
    /// Of the whole line, from 0 to 1.
    pub(crate) share: Option<f64>,
}

/// The answer in a few words.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    /// A figure in large type, and what it counts.
    pub(crate) headline: [String; 2],
    pub(crate) facts: Vec<String>,
}

/// How much each number of new towers can cover, as shares from 0 to 1.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Towers, share, and whether no choice does better.
    pub(crate) points: Vec<(usize, f64, bool)>,
    /// The plan that is drawn.
    pub(crate) plan: (usize, f64),
    /// What all the candidates cover.
    pub(crate) ceiling: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Figure<'a> {
    pub(crate) context: Context<'a>,
    /// The map that is drawn, if any.
    pub(crate) view: Option<View<'a>>,
    pub(crate) title: String,
    pub(crate) model: String,
    pub(crate) summary: Summary,
    pub(crate) legend: Vec<Entry>,
    /// The viewpoints in their order, and then any candidates that were not chosen.
    pub(crate) masts: Vec<Mast>,
    pub(crate) shading: Shading,
    /// Whether the surface is seen from above.
    pub(crate) has_plan: bool,
    /// Lines between masts in the plan view, from the lowest layer up.
    pub(crate) lines: Vec<(Pen, Vec<[usize; 2]>)>,
    pub(crate) strip: Option<Strip>,
    pub(crate) curve: Option<Curve>,
}

impl Entry {
    pub(crate) fn new(swatch: Swatch, label: impl Into<String>) -> Self {
        Self { swatch, label: label.into(), share: None }
    }
}
