//! Viewpoints from a table.

mod columns;

use std::io::Read;
use std::path::Path;

use vorvis::errors::ViewpointError;
use vorvis::{Number, Viewpoint};

use super::layout::Layout;
use super::notation::{is_numeric, number};
use super::records::Record;
use crate::diagnostic::{Diagnostic, Result, counted, quoted};
use crate::load::Limit;
use crate::route::Place;
use crate::samples::to_thousandths;
use crate::{DecimalMark, Profile, Unit, text};
use columns::{Columns, Lengths};

const LIMIT: Limit = Limit { mebibytes: 256, what: "a table of viewpoints" };
/// A place further off than this, and than the profile is long, is a mistake rather than a nearby tower.
const FARTHEST_SNAP_METRES: f64 = 10_000.0;

/// Reads viewpoints for a profile, from a table with a column `x`, or `lat` and `lon`, and optionally `name`,
/// `height` and `range`. A header may name its unit; otherwise it is the profile's.
#[derive(Clone, Debug)]
pub struct ViewpointReader<'a> {
    profile: &'a Profile,
    height: Number,
    range: Option<Number>,
    decimal_mark: Option<DecimalMark>,
}

/// The viewpoints of a file, in its order.
#[derive(Clone, Debug, Default)]
pub struct ViewpointTable {
    viewpoints: Vec<Viewpoint>,
    offsets: Vec<Option<f64>>,
    notes: Vec<Diagnostic>,
}

impl ViewpointTable {
    /// The viewpoints, in the units of the profile's terrain.
    pub fn viewpoints(&self) -> &[Viewpoint] {
        &self.viewpoints
    }

    /// For each viewpoint given by latitude and longitude, how many metres it was moved to reach the line.
    pub fn offsets(&self) -> &[Option<f64>] {
        &self.offsets
    }

    /// What the reader assumed, changed or doubted. Show these to the user.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }
}

impl<'a> ViewpointReader<'a> {
    /// A reader whose viewpoints stand on the ground, with unlimited range, unless their rows say otherwise.
    pub fn new(profile: &'a Profile) -> Self {
        Self { profile, height: Number::ZERO, range: None, decimal_mark: None }
    }

    /// The height for rows that give none, in the profile's y unit.
    #[must_use]
    pub fn with_height(self, height: Number) -> Self {
        Self { height: self.profile.units.height_to_terrain(&height), ..self }
    }

    /// The range for rows that give none, in the profile's x unit.
    #[must_use]
    pub fn with_range(self, range: Number) -> Self {
        Self { range: Some(range), ..self }
    }

    /// States how the table writes decimals.
    #[must_use]
    pub fn with_decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// A viewpoint at `x` with this reader's height and range.
    ///
    /// # Errors
    /// If `x` is off the profile, or the height or range is negative.
    pub fn viewpoint_at(&self, x: Number) -> Result<Viewpoint> {
        let Profile { name, terrain, units, .. } = self.profile;
        if !(terrain.start()..=terrain.end()).contains(&x) {
            let [x, start, end] = [x, terrain.start(), terrain.end()].map(|x| x.to_decimal_or_fraction());
            let cause = format!(
                "a viewpoint at x = {x} is outside the profile, which runs from {start} to {end} {}",
                units.x()
            );
            return Err(Diagnostic::new(cause).in_file(name));
        }
        let standing = Viewpoint::at(x).and_then(|viewpoint| viewpoint.with_height(&self.height));
        let limited =
            standing.and_then(|viewpoint| self.range.iter().try_fold(viewpoint, Viewpoint::with_range));
        limited.map_err(|error| Diagnostic::new(error).in_file(name))
    }

    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be read, is malformed or ambiguous, is past a limit, or has a viewpoint off the profile.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<ViewpointTable> {
        let name = path.as_ref().to_string_lossy();
        self.read(&name, std::fs::File::open(&path).map_err(|error| Diagnostic::new(error).in_file(&name))?)
    }

    /// Reads a stream. `name` stands for it in messages.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn read(&self, name: &str, input: impl Read) -> Result<ViewpointTable> {
        let bytes = LIMIT.read_stream(Vec::new(), input);
        let table = bytes.and_then(|bytes| self.parse(&bytes)).map_err(|error| error.in_file(name))?;
        Ok(ViewpointTable {
            notes: table.notes.into_iter().map(|note| note.in_file(name)).collect(),
            ..table
        })
    }

    fn parse(&self, bytes: &[u8]) -> Result<ViewpointTable> {
        text::refuse_foreign(bytes)?;
        let mut table = ViewpointTable::default();
        let text = text::decode(bytes, &mut table.notes)?;
        if text::line_ends(text.as_bytes()) > Viewpoint::MAX_COUNT + 100_000 {
            return Err(Diagnostic::new(ViewpointError::TooManyViewpoints));
        }
        let layout = Layout::find(&text, 1)?;
        let first_line = layout.header_line().unwrap_or(layout.data_start.line);
        let columns =
            Columns::find(&layout, self.profile, &mut table.notes).map_err(|error| error.at(first_line))?;
        let mark = layout.decimal_mark(self.decimal_mark, &columns.numeric(), &mut table.notes)?;
        for row in layout.rows() {
            let row = row?;
            let (viewpoint, offset) =
                self.viewpoint(&row, &columns, mark).map_err(|error| error.at(row.start.line))?;
            table.viewpoints.push(viewpoint);
            table.offsets.push(offset);
        }
        layout.check_preamble(table.viewpoints.len(), &mut table.notes)?;

        if let Some(name) = table
            .viewpoints
            .last()
            .and_then(Viewpoint::name)
            .filter(|name| ["total", "sum"].contains(&&*name.to_lowercase()))
        {
            table.notes.push(Diagnostic::new(format!(
                "the last row, {}, is read as a viewpoint; remove it if it only sums the others",
                quoted(name)
            )));
        }
        if columns.name == Some(0) {
            let looks_like_row =
                |record: &Record<'_>| columns.numeric().iter().any(|&at| is_numeric(record.get(at)));
            let cause = "this line is skipped as a comment; if it starts with a name, put quotes round that";
            table.notes.extend(
                layout
                    .comments()
                    .filter(looks_like_row)
                    .take(5)
                    .map(|row| Diagnostic::new(cause).at(row.start.line)),
            );
        }
        let offsets =
            || table.offsets.iter().enumerate().filter_map(|(number, offset)| Some((number, (*offset)?)));
        if let Some((number, farthest)) = offsets().max_by(|a, b| a.1.total_cmp(&b.1)) {
            let who = table.viewpoints[number].name().map_or_else(|| format!("viewpoint {number}"), quoted);
            let count = counted(offsets().count(), "viewpoint");
            table.notes.push(Diagnostic::new(format!(
                "{count} snapped to the line; the largest offset is {farthest:.1} m, for {who}"
            )));
        }
        Ok(table)
    }

    fn viewpoint(
        &self,
        row: &Record<'_>,
        columns: &Columns,
        mark: DecimalMark,
    ) -> Result<(Viewpoint, Option<f64>)> {
        let length = |lengths: &Lengths, what: &str| {
            let filled = lengths.as_ref().filter(|(column, _)| !row.get(*column).is_empty());
            filled.map(|(column, factor)| Ok(&number(row.get(*column), mark, what)? * factor)).transpose()
        };
        let (x, offset) = match (length(&columns.x, "x")?, columns.place) {
            (Some(x), _) => (x, None),
            (None, Some(columns)) => {
                self.snap(place(row, columns, mark)?).map(|(x, offset)| (x, Some(offset)))?
            }
            (None, None) => return Err(Diagnostic::new("x is missing")),
        };
        let own = Self {
            height: length(&columns.height, "the height")?.unwrap_or_else(|| self.height.clone()),
            range: length(&columns.range, "the range")?.or_else(|| self.range.clone()),
            ..*self
        };
        let viewpoint = own.viewpoint_at(x)?;
        let name = columns.name.map(|column| row.get(column)).filter(|name| !name.is_empty());
        Ok((name.into_iter().fold(viewpoint, Viewpoint::with_name), offset))
    }

    /// The position nearest to a place, and the metres between them.
    fn snap(&self, place: Place) -> Result<(Number, f64)> {
        let Profile { route, terrain, units, .. } = self.profile;
        let route = route.as_ref().ok_or_else(|| {
            Diagnostic::new("the profile has no latitudes and longitudes, so give a column x")
        })?;
        let nearest = |place: Place| {
            let metres = to_thousandths(route.snap(place)).unwrap_or_default();
            let x = (metres * Unit::Metre.in_units_of(units.x())).clamp(terrain.start(), terrain.end());
            let offset = route.place_at((&x * &units.x().metres()).to_f64()).metres_to(place);
            if offset <= route.length().max(FARTHEST_SNAP_METRES) { Ok((x, offset)) } else { Err(offset) }
        };
        nearest(place).map_err(|offset| {
            let fits_swapped =
                Place::new(place.longitude, place.latitude).is_some_and(|swapped| nearest(swapped).is_ok());
            let hint = if fits_swapped { "; it would fit with latitude and longitude swapped" } else { "" };
            Diagnostic::new(format!("the viewpoint is {:.0} km from the profile{hint}", offset / 1000.0))
        })
    }
}

/// The place in a row's columns of latitude and longitude.
pub(super) fn place(row: &Record<'_>, columns: [usize; 2], mark: DecimalMark) -> Result<Place> {
    let degrees =
        |column: usize, what: &str| number(row.get(column), mark, what).map(|number| number.to_f64());
    Place::checked(degrees(columns[0], "the latitude")?, degrees(columns[1], "the longitude")?)
}
