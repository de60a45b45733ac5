//! A column that gives each row's UTM zone.

use std::cell::RefCell;
use std::collections::HashMap;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Location, Result, quoted};
use vorvis_raster::internal::Crs;

use super::form::Form;
use crate::placing::Placing;
use crate::table::layout::Layout;
use crate::table::records::Record;

pub(super) struct Zones {
    pub(super) column: usize,
    is_southern: bool,
    /// By their EPSG codes.
    systems: RefCell<HashMap<u32, Option<Crs>>>,
}

impl Zones {
    /// The letter S may be the south or a band in the north, so the hemisphere is the one that puts a row on the raster.
    pub(super) fn find(
        layout: &Layout<'_>,
        sample: &[Record<'_>],
        form: &Form,
        placing: &Placing,
    ) -> Option<Self> {
        let column = layout
            .headings
            .iter()
            .position(|heading| heading.has("zone") && heading.has_only("utm zone number"))?;
        let fits = |zones: &Self| {
            let mut locations = sample.iter().filter_map(|row| zones.locate(row, form.try_read(row)?).ok());
            locations.any(|location| placing.is_on_dem(location))
        };
        [false, true]
            .into_iter()
            .map(|is_southern| Self { column, is_southern, systems: RefCell::default() })
            .find(fits)
    }

    pub(super) fn locate(&self, row: &Record<'_>, point: [f64; 2]) -> Result<Location> {
        let text = row.get(self.column);
        let zone = text
            .trim_end_matches(|c: char| c.is_alphabetic() || c == ' ')
            .parse()
            .ok()
            .filter(|zone: &u32| (1..=60).contains(zone));
        let place = zone.and_then(|zone| {
            let code = zone + if self.is_southern { 32_700 } else { 32_600 };
            let mut systems = self.systems.borrow_mut();
            systems
                .entry(code)
                .or_insert_with(|| Crs::parse(&format!("EPSG:{code}")).ok())
                .as_ref()?
                .to_place(point)
        });
        place
            .map(Location::Place)
            .ok_or_else(|| Diagnostic::new(format!("the place is not in a UTM zone {}", quoted(text))))
    }
}
