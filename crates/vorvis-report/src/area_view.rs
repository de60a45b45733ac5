//! What every format says about the map of an area, in the same words.

use std::io;

use vorvis::{AreaKind, AreaReach, Coverage};
use vorvis_common::Unit;
use vorvis_common::internal::Georeference;

use crate::answer::CellMap;
use crate::context::Context;
use crate::fields::{Field, Value};
use crate::palette::{colours_by_cell, colours_by_position};
use crate::shares::Shares;
use crate::siting::{Choice, Service};

const SQUARE_METRES_PER_SQUARE_MILE: f64 = 1_609.344 * 1_609.344;

/// The inside of a report on an area. Columns and rows are the area's own, from its north-western cell.
#[derive(Clone, Debug)]
pub struct AreaView<'a> {
    /// The ground, the model and the viewpoints.
    pub context: Context<'a>,
    /// What was asked and found. Its cells number the viewpoints as the context has them, not as the reader does.
    pub map: &'a CellMap,
    /// If the map is that of towers which were chosen from more.
    pub choice: Option<Choice<'a>>,
}

impl AreaView<'_> {
    /// What the answer is, in a few words.
    pub fn title(&self) -> String {
        if self.choice.is_some() { "The chosen towers".into() } else { self.map.question.title() }
    }

    /// The model in one line.
    pub fn model(&self) -> String {
        match self.map.cells.kind() {
            AreaKind::HeightNeeded => self.context.model_line(Vec::new()),
            _ => self.context.map_model(self.map.question.kind()),
        }
    }

    /// All the targets.
    pub fn total(&self) -> Coverage {
        self.map.cells.area().total()
    }

    /// Square metres as a share of the area, from 0 to 1.
    pub fn share(&self, square_metres: f64) -> f64 {
        square_metres / self.total().square_metres()
    }

    /// What is covered and what is hidden, as percentages that add up.
    pub fn shares(&self) -> Shares {
        let covered = self.map.cells.covered();
        Shares::new(self.share(covered.square_metres()), covered.cells() < self.total().cells())
    }

    /// An index into the owners' colours for each viewpoint.
    pub fn colours(&self) -> Vec<usize> {
        const SAMPLES_EACH_WAY: usize = 400;
        let (cells, [columns, rows]) = (&self.map.cells, self.map.cells.area().size());
        if !matches!(cells.kind(), AreaKind::Voronoi(_)) {
            return colours_by_position(self.context.viewpoints);
        }
        let step = columns.max(rows).div_ceil(SAMPLES_EACH_WAY);
        let owner = |column: usize, row: usize| {
            cells.value(0, column, row).filter(|&owner| owner >= 0.0).map(|owner| owner as usize)
        };
        let owners = (0..rows)
            .step_by(step)
            .flat_map(|row| (0..columns).step_by(step).map(move |column| owner(column, row)));
        colours_by_cell(self.context.viewpoints.len(), columns.div_ceil(step), owners)
    }

    /// What a band of the map holds.
    pub(crate) fn band_name(&self, band: usize) -> String {
        match self.map.cells.kind() {
            AreaKind::Voronoi(1) => "nearest viewpoint".into(),
            AreaKind::Voronoi(_) => format!("nearest viewpoint {}", band + 1),
            AreaKind::Colored => "viewpoints that see".into(),
            AreaKind::Viewshed => self.context.name(band).into(),
            AreaKind::HeightNeeded => "height needed".into(),
            _ => "visible".into(),
        }
    }

    /// Where the cells lie on their DEM.
    pub(crate) fn georeference(&self) -> io::Result<&Georeference> {
        let unplaced = || {
            io::Error::new(
                io::ErrorKind::InvalidInput,
                "the area was not read from a DEM, so it has no grid to lie on",
            )
        };
        self.context.ground.georeference.as_ref().ok_or_else(unplaced)
    }

    /// The unit in which people are told areas: its symbol, and its square metres.
    pub fn unit(&self) -> (&'static str, f64) {
        match self.context.units.x() {
            _ if self.total().square_metres() < 1e6 => ("m²", 1.0),
            Unit::Foot | Unit::Mile => ("mi²", SQUARE_METRES_PER_SQUARE_MILE),
            _ => ("km²", 1e6),
        }
    }

    /// What takes the metres of a map of heights to the y unit.
    pub fn height_factor(&self) -> f64 {
        1.0 / self.context.units.y().metres().to_f64()
    }

    /// The east and north of a cell's centre.
    pub fn point_of(&self, [column, row]: [usize; 2]) -> [f64; 2] {
        let (area, [left, top]) = (self.map.cells.area(), self.map.cells.area().origin());
        let [east, north, _] =
            area.surface().centre(left + column, top + row).expect("the area lies on its surface");
        [east, north]
    }

    /// What each tower serves, in a Voronoi map.
    pub(crate) fn services(&self) -> Vec<Service> {
        let cells = &self.map.cells;
        let service = |tower: usize| {
            let farthest = cells.reach(tower).map(AreaReach::distance);
            let serves = cells.serves(tower)?.square_metres();
            Some(Service { serves, share: self.share(serves), farthest })
        };
        (0..self.context.viewpoints.len()).map_while(service).collect()
    }

    /// What is known of a viewpoint's part in the map.
    pub(crate) fn tally(&self, viewpoint: usize) -> [Field<'static>; 7] {
        let cells = &self.map.cells;
        let [sees, serves, alone] = [cells.sees(viewpoint), cells.serves(viewpoint), cells.alone(viewpoint)];
        let size =
            |part: Option<Coverage>| part.map_or(Value::Null, |part| Value::Float(part.square_metres()));
        let count = |part: Option<Coverage>| part.map_or(Value::Null, |part| Value::Count(part.cells()));
        [
            ("sees", size(sees)),
            ("serves", size(serves)),
            ("covers_alone", size(alone)),
            ("sees_cells", count(sees)),
            ("serves_cells", count(serves)),
            ("covers_alone_cells", count(alone)),
            ("farthest", cells.reach(viewpoint).map_or(Value::Null, |reach| Value::Float(reach.distance()))),
        ]
    }
}
