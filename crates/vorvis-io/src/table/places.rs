//! The columns that say where a row is: latitude and longitude, or easting and northing.

use std::ops::Range;

use vorvis_common::internal::{Location, Place, Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::angle::{self, Angle};
use super::header::{self, EASTING, Heading, LATITUDE, LONGITUDE, NORTHING, Role};
use super::layout::Layout;
use super::notation::{is_missing, is_numeric, number};
use super::records::Record;
use crate::DecimalMark;

/// The names of columns that go on with the angle before them.
const SEQUELS: &str = "min minutes sec seconds dir direction hem hemisphere ref n s e w ns ew";
const ANGLES: &str = "lat latitude lon long longitude lng gps";

#[derive(Clone, Debug)]
pub(super) enum Places {
    Degrees([Axis; 2]),
    Grid([usize; 2]),
}

#[derive(Clone, Debug)]
pub(super) struct Axis {
    what: &'static str,
    /// Those of the positive and the negative side.
    letters: [char; 2],
    /// Minutes, seconds and the hemisphere may have columns of their own.
    columns: Range<usize>,
    /// Whether the header counts southwards or westwards.
    is_reversed: bool,
}

impl Places {
    /// Latitudes and longitudes, if there are both.
    pub(super) fn in_degrees(headings: &[Heading], eligible: impl Fn(usize) -> bool) -> Result<Option<Self>> {
        let words = format!("{SEQUELS} {ANGLES}");
        let is_sequel = |at: usize| {
            headings[at].has(SEQUELS) && headings[at].has_only(&words) && !is_angle_itself(&headings[at])
        };
        let axis = |role: &Role, what: &'static str, letters: [char; 2], reverse: &str| {
            let follows_angle = |at: usize| at > 0 && is_sequel(at) && headings[at - 1].has(&words);
            let first = header::find(headings, role, |at| eligible(at) && !follows_angle(at))?;
            Ok(first.map(|first| {
                let end =
                    first + 1 + (first + 1..headings.len()).take(3).take_while(|&at| is_sequel(at)).count();
                let is_reversed = headings[first].has(reverse) && !headings[first].has("n north e east");
                Axis { what, letters, columns: first..end, is_reversed }
            }))
        };
        let latitude = axis(&LATITUDE, "the latitude", ['N', 'S'], "s south")?;
        let longitude = axis(&LONGITUDE, "the longitude", ['E', 'W'], "w west")?;
        Ok(latitude.zip(longitude).map(|(mut latitude, mut longitude)| {
            // Both are written the same way, so what follows only one of them is something else.
            let width = latitude.columns.len().min(longitude.columns.len());
            for axis in [&mut latitude, &mut longitude] {
                axis.columns.end = axis.columns.start + width;
            }
            Self::Degrees([latitude, longitude])
        }))
    }

    /// Eastings and northings by those names, or else x and y.
    pub(super) fn in_grid(headings: &[Heading]) -> Result<Option<Self>> {
        let named = |role: &Role| header::find(headings, role, |at| headings[at].is_surely(role));
        let lettered = |letter: &str| {
            let bare = headings.iter().position(|heading| heading.has_only(letter));
            bare.or_else(|| headings.iter().position(|heading| heading.has(letter)))
        };
        let pair = named(&EASTING)?.zip(named(&NORTHING)?).or_else(|| lettered("x").zip(lettered("y")));
        Ok(pair.filter(|(x, y)| x != y).map(|pair| Self::Grid(pair.into())))
    }

    /// The places of a route or of sites on a raster. `None` if there are none, or only an x and a y.
    pub(super) fn on_surface(headings: &[Heading], in_grid: bool) -> Result<Option<Self>> {
        let (degrees, grid) = (Self::in_degrees(headings, |_| true)?, Self::in_grid(headings)?);
        match (degrees, grid) {
            (_, Some(grid)) if in_grid => Ok(Some(grid)),
            (None, Some(_)) => Err(Diagnostic::new(
                "the table has map coordinates; name them lon and lat if they are degrees, or say that they are the raster's own",
            )
            .settled_by(Setting::GridCoordinates)),
            (degrees, _) => Ok(degrees),
        }
    }

    pub(super) fn columns(&self) -> Vec<usize> {
        match self {
            Self::Degrees(axes) => axes.iter().flat_map(|axis| axis.columns.clone()).collect(),
            Self::Grid(columns) => columns.to_vec(),
        }
    }

    /// The first column of each axis.
    pub(super) fn leading_columns(&self) -> [usize; 2] {
        match self {
            Self::Degrees(axes) => axes.each_ref().map(|axis| axis.columns.start),
            Self::Grid(columns) => *columns,
        }
    }

    /// The same, if numbers in them mean what they say.
    pub(super) fn plain_columns(&self) -> Option<[usize; 2]> {
        let is_plain = |axis: &Axis| axis.columns.len() == 1 && !axis.is_reversed;
        matches!(self, Self::Degrees(axes) if axes.iter().all(is_plain)).then(|| self.leading_columns())
    }

    /// The decimal mark of these columns and some `others`.
    pub(super) fn decimal_mark(
        &self,
        layout: &Layout<'_>,
        given: Option<DecimalMark>,
        others: &[usize],
        notes: &mut Vec<Diagnostic>,
    ) -> Result<DecimalMark> {
        match self {
            Self::Degrees(_) => layout.decimal_mark(given, others, &self.columns(), notes),
            Self::Grid(columns) => layout.decimal_mark(given, &[others, columns].concat(), &[], notes),
        }
    }

    /// `None` if either coordinate is missing.
    pub(super) fn read(&self, row: &Record<'_>, mark: DecimalMark) -> Result<Option<Location>> {
        if self.leading_columns().iter().any(|&column| is_missing(row.get(column))) {
            return Ok(None);
        }
        Ok(Some(match self {
            Self::Degrees([north, east]) => {
                Location::Place(Place::checked(north.read(row, mark)?, east.read(row, mark)?)?)
            }
            Self::Grid([east, north]) => {
                let read = |column: usize, what: &str| {
                    let value = number(row.get(column), mark, what)?.to_f64();
                    if value.is_finite() {
                        Ok(value)
                    } else {
                        Err(Diagnostic::new(format!("{what} is too large")))
                    }
                };
                Location::Grid([read(*east, "the easting")?, read(*north, "the northing")?])
            }
        }))
    }
}

/// "Lat N" and "lon_w" say which way an angle counts, and are no column of letters.
fn is_angle_itself(heading: &Heading) -> bool {
    heading.has(ANGLES) && ["n", "s", "e", "w"].iter().filter(|letter| heading.has(letter)).count() == 1
}

impl Axis {
    fn read(&self, row: &Record<'_>, mark: DecimalMark) -> Result<f64> {
        let first = row.get(self.columns.start);
        let Angle { degrees, hemisphere } = match number(first, mark, self.what) {
            Ok(number) if self.columns.len() == 1 => Angle { degrees: number.to_f64(), hemisphere: None },
            Err(error) if is_numeric(first) => return Err(error),
            _ => {
                let text = self.columns.clone().map(|column| row.get(column)).collect::<Vec<_>>().join(" ");
                angle::parse(&text).ok_or_else(|| {
                    let forms = "write it like 47.51, -47.51, 47.51 S or 47°30'36\"S";
                    Diagnostic::new(format!(
                        "{} is {}: not an angle; {forms}",
                        self.what,
                        quoted(text.trim())
                    ))
                })?
            }
        };
        match hemisphere {
            None if self.is_reversed => Ok(-degrees.abs()),
            None => Ok(degrees),
            Some(letter) if letter == self.letters[1] => Ok(-degrees.abs()),
            Some(letter) if letter == self.letters[0] && degrees >= 0.0 => Ok(degrees),
            Some(letter) => {
                let why = if letter == self.letters[0] {
                    "and a minus sign disagree"
                } else {
                    "belongs to the other coordinate"
                };
                Err(Diagnostic::new(format!("{} is {}, but {letter} {why}", self.what, quoted(first))))
            }
        }
    }
}
