//! Sight lines between viewpoints, in the words and fields that every format uses.

use vorvis::{Links, Sightline, Sightlines};

use crate::context::Context;
use crate::fields::{Field, Value};

/// The share of the first Fresnel radius that radio planners want free.
pub const FRESNEL_WISH: f64 = 0.6;
/// What every report for people says of its own limits.
pub const GEOMETRY_ONLY: &str =
    "This is geometry, not a model of signal loss: diffraction and reflection play no part.";

/// The inside of a report on sight lines.
#[derive(Clone, Debug)]
pub struct Network<'a> {
    /// The ground, the model and the viewpoints.
    pub context: Context<'a>,
    /// What was found.
    pub sightlines: &'a Sightlines,
    /// Takes the lines' heights to the y unit.
    pub y_factor: f64,
}

/// Whether a line is clear, but leaves less of its Fresnel zone free than planners want.
pub fn is_tight(line: &Sightline) -> bool {
    line.is_clear() && line.fresnel().is_some_and(|ratio| ratio < FRESNEL_WISH)
}

/// The lines that carry traffic. The shortest come first, as a plan's tree prefers those.
pub fn links_of(lines: &Sightlines) -> Links {
    let mut links: Vec<&Sightline> =
        lines.lines().iter().filter(|line| line.is_clear() && !is_tight(line)).collect();
    links.sort_by(|a, b| a.distance().total_cmp(&b.distance()));
    Links::new(links.into_iter().map(|line| [line.from(), line.to()]))
}

impl<'a> Network<'a> {
    pub(crate) fn new(context: Context<'a>, sightlines: &'a Sightlines) -> Self {
        Self { y_factor: context.units.y_factor(), context, sightlines }
    }

    /// The model in one line.
    pub fn model(&self) -> String {
        self.context.model_line(vec!["eye to eye".into()])
    }

    /// For each viewpoint, the index of its group.
    pub fn group_numbers(&self, groups: &[Vec<usize>]) -> Vec<usize> {
        let mut numbers = vec![0; self.context.viewpoints.len()];
        for (number, group) in groups.iter().enumerate() {
            group.iter().for_each(|&member| numbers[member] = number);
        }
        numbers
    }

    /// For each viewpoint, how many others it sees.
    pub fn clear_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.context.viewpoints.len()];
        for line in self.sightlines.lines().iter().filter(|line| line.is_clear()) {
            [line.from(), line.to()].into_iter().for_each(|end| counts[end] += 1);
        }
        counts
    }

    #[inline]
    pub(crate) fn fields(&self, line: &Sightline) -> [Field<'static>; 9] {
        [
            ("from", Value::Count(line.from())),
            ("to", Value::Count(line.to())),
            ("distance", Value::Float(line.distance())),
            ("clear", Value::Flag(line.is_clear())),
            ("clearance", Value::Float(line.clearance() * self.y_factor)),
            ("at", Value::Float(line.at())),
            ("raise_from", Value::Float(line.raise_from() * self.y_factor)),
            ("raise_to", Value::Float(line.raise_to() * self.y_factor)),
            ("fresnel", line.fresnel().map_or(Value::Null, Value::Float)),
        ]
    }
}
