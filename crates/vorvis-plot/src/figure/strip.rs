//! The side view: ground against distance, with lines and notes over it.

use vorvis::{Number, Terrain};
use vorvis_report::Unit;
use vorvis_report::internal::Context;

use super::mast::{MOST_MASTS, Mast};
use super::pen::Pen;
use crate::error::Error;
use crate::scale::{Scale, extent};
use crate::shading::Stretch;

/// What stands under the profile.
#[derive(Clone, Debug)]
pub(crate) enum Panel {
    Nothing,
    Lanes(Vec<Vec<Stretch>>),
    Counts,
}

/// A line over the ground, or the area inside it.
#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    pub(crate) points: Vec<[f64; 2]>,
    pub(crate) pen: Pen,
    pub(crate) is_filled: bool,
}

/// A marked point with a label.
#[derive(Clone, Debug)]
pub(crate) struct Callout {
    pub(crate) at: [f64; 2],
    pub(crate) label: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Strip {
    /// The line that is coloured.
    pub(crate) terrain: Terrain,
    /// What the page calls its height.
    pub(crate) line_name: &'static str,
    /// The ground, where that line has heights of its own.
    pub(crate) beneath: Option<Terrain>,
    /// The ground with its clutter, if it has any.
    pub(crate) top: Option<Terrain>,
    /// For what no stretch covers.
    pub(crate) colour: &'static str,
    pub(crate) x_range: [f64; 2],
    pub(crate) y_range: [f64; 2],
    /// Takes the terrain's heights to the y unit.
    pub(crate) y_factor: f64,
    /// What the level axis counts, and how many x units that is.
    pub(crate) x_unit: Unit,
    pub(crate) x_step: f64,
    pub(crate) axis_titles: [String; 2],
    pub(crate) panel: Panel,
    pub(crate) drawings: Vec<Drawing>,
    pub(crate) callouts: Vec<Callout>,
}

impl Drawing {
    pub(crate) fn line(points: impl IntoIterator<Item = [f64; 2]>, pen: Pen) -> Self {
        Self { points: points.into_iter().collect(), pen, is_filled: false }
    }
}

impl Strip {
    /// Bare ground. [`fitted`](Self::fitted) settles its range of heights.
    pub(crate) fn new(context: &Context<'_>, terrain: &Terrain) -> Self {
        let units = context.units;
        Self {
            terrain: terrain.clone(),
            line_name: "ground",
            beneath: None,
            top: None,
            colour: "#ddd5c3",
            x_range: [terrain.start().to_f64(), terrain.end().to_f64()],
            y_range: [0.0, 1.0],
            y_factor: context.units.y_factor(),
            x_unit: units.x(),
            x_step: 1.0,
            axis_titles: [format!("Distance ({})", units.x()), format!("Elevation ({})", units.y())],
            panel: Panel::Nothing,
            drawings: Vec::new(),
            callouts: Vec::new(),
        }
    }

    /// Titles the level axis, which counts kilometres if there are many metres.
    pub(crate) fn name_distance(&mut self, title: &str, context: &Context<'_>) {
        let is_long = context.units.x() == Unit::Metre && self.x_range[1] >= 6e3;
        let (step, unit) = if is_long { (1e3, Unit::Kilometre) } else { (1.0, context.units.x()) };
        (self.x_step, self.x_unit, self.axis_titles[0]) = (step, unit, format!("{title} ({unit})"));
    }

    /// At most so many round positions, with their labels in [`x_unit`](Self::x_unit).
    pub(crate) fn x_ticks(&self, count: f64) -> Vec<(f64, String)> {
        let ticks = Scale::new(self.x_range.map(|x| x / self.x_step), [0.0, 1.0]).ticks(count);
        ticks.into_iter().map(|(value, label)| (value * self.x_step, label)).collect()
    }

    /// With heights that hold the ground, the drawings and the masts that are drawn.
    pub(crate) fn fitted(self, masts: &[Mast]) -> Result<Self, Error> {
        let ground =
            [&self.terrain].into_iter().chain(&self.beneath).chain(&self.top).flat_map(Terrain::vertices_f64);
        let are_few = masts.iter().filter(|mast| !mast.is_faint()).count() <= MOST_MASTS;
        let drawn = masts.iter().filter(|mast| mast.point.is_none() || are_few && !mast.is_faint());
        let heights = ground
            .map(|vertex| vertex.y * self.y_factor)
            .chain(drawn.flat_map(|mast| [mast.foot, mast.eye]))
            .chain(self.drawings.iter().flat_map(|drawing| &drawing.points).map(|point| point[1]));
        let [low, high] = extent(heights);
        let relief = if is_drawable([low, high]) { high - low } else { (high.abs() / 10.0).max(1.0) };
        // Room below for the colour to show in the deepest valley, and above for names.
        let y_range = [low - 0.12 * relief, high.max(low + relief) + 0.14 * relief];
        if !is_drawable(self.x_range) || !is_drawable(y_range) {
            return Err(Error::OutOfScale);
        }
        Ok(Self { y_range, ..self })
    }

    /// One of its terrains, thinned to so many columns.
    pub(crate) fn outline(&self, terrain: &Terrain, columns: usize) -> Vec<[f64; 2]> {
        crate::ground::outline(terrain, columns).into_iter().map(|[x, y]| [x, y * self.y_factor]).collect()
    }

    /// The height of the line at a float, in the y unit.
    pub(crate) fn height_at(&self, x: f64) -> f64 {
        self.height_on(&self.terrain, x)
    }

    pub(crate) fn height_on(&self, terrain: &Terrain, x: f64) -> f64 {
        let x = Number::try_from(x).unwrap_or_default().clamp(terrain.start(), terrain.end());
        terrain.height_at(x).unwrap_or_default().to_f64() * self.y_factor
    }
}

fn is_drawable([low, high]: [f64; 2]) -> bool {
    (1e-290..1e290).contains(&(high - low)) && high - low > 1e-11 * low.abs()
}
