//! What both kinds of picture show, in the report's own units.

mod map;
mod network;
mod path;
mod strip;

use vorvis_report::internal::{Content, Context, View, printable};

use crate::Error;
use crate::shading::Shading;
pub(crate) use strip::{Callout, Panel, Strip, Trace};

/// Longer names are cut, in characters.
const LONGEST_NAME: usize = 32;
/// With more masts than this, they shrink to ticks or dots.
pub(crate) const MOST_MASTS: usize = 100;

/// Of more towers than a picture can name, so many of the weightiest are.
pub(crate) const NAMED_OF_MANY: usize = 10;

/// A route that no map colours.
pub(crate) const PLAIN_ROUTE: Pen = Pen::new("#8a7f6b", 2.0);

/// How much of the reader's attention a viewpoint gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Tower,
    /// A chosen tower that stands already.
    Existing,
    /// It was not chosen, or is one of many and serves nothing.
    Faint,
}

#[derive(Clone, Debug)]
pub(crate) struct Mast {
    pub(crate) name: String,
    pub(crate) colour: &'static str,
    pub(crate) role: Role,
    /// Where names compete for room, the heavier wins.
    pub(crate) weight: f64,
    pub(crate) x: f64,
    pub(crate) foot: f64,
    pub(crate) eye: f64,
    /// In the plane, if it stands on a surface.
    pub(crate) point: Option<[f64; 2]>,
}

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub(crate) colour: &'static str,
    pub(crate) width: f64,
    pub(crate) opacity: f64,
    pub(crate) is_dashed: bool,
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

impl<'a> Figure<'a> {
    pub(crate) fn new(content: Content<'a>) -> Result<Self, Error> {
        match content {
            Content::Map(view) => map::figure(*view),
            Content::Network(network) => network::figure(&network),
        }
    }
}

impl Mast {
    fn new(context: &Context<'_>, viewpoint: usize, colour: &'static str) -> Self {
        let (given, foot) = (&context.viewpoints[viewpoint], context.ground_under(viewpoint).to_f64());
        Self {
            name: shortened(&context.name(viewpoint), LONGEST_NAME),
            colour,
            role: Role::Tower,
            weight: 0.0,
            x: given.x().to_f64(),
            foot,
            eye: foot + context.height(given.height()).to_f64(),
            point: context.footing(viewpoint).map(vorvis::Footing::point),
        }
    }

    pub(crate) fn is_faint(&self) -> bool {
        self.role == Role::Faint
    }
}

impl Entry {
    pub(crate) fn new(swatch: Swatch, label: impl Into<String>) -> Self {
        Self { swatch, label: label.into(), share: None }
    }
}

impl Pen {
    pub(crate) const fn new(colour: &'static str, width: f64) -> Self {
        Self { colour, width, opacity: 1.0, is_dashed: false }
    }

    pub(crate) const fn dashed(self) -> Self {
        Self { is_dashed: true, ..self }
    }
}

pub(crate) fn shortened(text: &str, characters: usize) -> String {
    // Names that differ mostly do so at one end.
    let letters: Vec<char> = text.chars().collect();
    if letters.len() <= characters {
        return text.to_owned();
    }
    let (head, tail) = (&letters[..characters / 2], &letters[letters.len() - (characters - 1) / 2..]);
    head.iter().chain(['…'].iter()).chain(tail).collect()
}

/// The name of the ground's file, without its folder.
fn file_name(context: &Context<'_>) -> String {
    let file =
        context.ground.name.trim_end_matches(['/', '\\']).rsplit(['/', '\\']).next().unwrap_or_default();
    shortened(&printable(file), 60)
}

/// To so many significant digits, or more before the point.
fn significant(value: f64, digits: u8) -> String {
    match value.abs() {
        0.0 => "0".into(),
        size if (1e-3..1e9).contains(&size) => {
            format!("{value:.*}", (f64::from(digits - 1) - size.log10().floor()) as usize)
        }
        _ => format!("{value:.*e}", usize::from(digits - 1)),
    }
}

/// A length in the x unit, as people say it.
fn spoken(length: f64, context: &Context<'_>) -> String {
    match context.units.x() {
        vorvis_report::Unit::Metre if length >= 999.5 => format!("{} km", significant(length / 1e3, 3)),
        unit => format!("{} {unit}", significant(length, 3)),
    }
}
