//! The ways in which columns give a place, and the system that their names state.

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use super::axis::{Axis, COORDINATES};
use crate::DecimalMark;
use crate::placing::Stated;
use crate::table::cell_places::{national_grid, two_angles};
use crate::table::header::Heading;
use crate::table::notation::{is_missing, number};
use crate::table::records::Record;

/// Names in a header, with no blanks or punctuation, and their EPSG codes.
const DATUMS: [(&str, u32); 17] = [
    ("osgb", 4277),
    ("nad27", 4267),
    ("nad1927", 4267),
    ("ed50", 4230),
    ("ed1950", 4230),
    ("tokyo", 4301),
    ("ch1903", 4149),
    ("agd66", 4202),
    ("agd84", 4203),
    ("nzgd49", 4272),
    ("dhdn", 4314),
    ("potsdam", 4314),
    ("sad69", 4618),
    ("pulkovo", 4284),
    ("sk42", 4284),
    ("twd67", 3821),
    ("psad56", 4248),
];
const GRIDS: [(&str, u32); 7] = [
    ("osgb", 27700),
    ("bng", 27700),
    ("lv95", 2056),
    ("lv03", 21781),
    ("lambert93", 2154),
    ("l93", 2154),
    ("nztm", 2193),
];

#[derive(Clone, Debug)]
pub(super) enum Form {
    /// The latitude and the longitude.
    Angles([Axis; 2]),
    /// The easting and the northing.
    Lengths([usize; 2]),
    /// Both angles in one column, and whether the longitude is first.
    Cell(usize, bool),
    GridReference(usize),
}

impl Form {
    /// The first column of each coordinate.
    pub(super) fn leading(&self) -> Vec<usize> {
        match self {
            Self::Angles(axes) => axes.iter().map(|axis| axis.degrees).collect(),
            Self::Lengths(columns) => columns.to_vec(),
            Self::Cell(column, _) | Self::GridReference(column) => vec![*column],
        }
    }

    pub(super) fn columns(&self) -> Vec<usize> {
        if let Self::Angles(axes) = self {
            axes.iter().flat_map(Axis::columns).collect()
        } else {
            self.leading()
        }
    }

    pub(super) fn stated(&self, headings: &[Heading]) -> Stated {
        let text: String =
            self.leading().iter().flat_map(|&column| &headings[column].words).map(String::as_str).collect();
        let (names, unnamed): (&[_], _) = match self {
            Self::Angles(_) | Self::Cell(..) => (&DATUMS, Stated::Degrees),
            Self::Lengths(_) => (&GRIDS, Stated::Lettered),
            Self::GridReference(_) => return Stated::Named("EPSG:27700".into(), None),
        };
        let coded = || text.split_once("epsg")?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
        match coded().or_else(|| names.iter().find(|name| text.contains(name.0)).map(|name| name.1)) {
            Some(4326) => Stated::Degrees,
            Some(code) => Stated::Named(format!("EPSG:{code}"), None),
            None => unnamed,
        }
    }

    /// As [`read`](Self::read), before the decimal mark is known.
    pub(super) fn try_read(&self, row: &Record<'_>) -> Option<[f64; 2]> {
        [DecimalMark::Point, DecimalMark::Comma].into_iter().find_map(|mark| self.read(row, mark).ok()?)
    }

    /// `[x, y]` as the row has them, or `None` if either is missing.
    pub(super) fn read(&self, row: &Record<'_>, mark: DecimalMark) -> Result<Option<[f64; 2]>> {
        let is_blank = |column: usize| is_missing(row.get(column));
        let not_a = |column: usize, what: &str| {
            Diagnostic::new(format!("the place is {}: not {what}", quoted(row.get(column))))
        };
        Ok(Some(match *self {
            Self::Angles([ref north, ref east]) if is_blank(north.degrees) || is_blank(east.degrees) => {
                return Ok(None);
            }
            Self::Lengths(columns) if columns.into_iter().any(is_blank) => return Ok(None),
            Self::Cell(column, _) | Self::GridReference(column) if is_blank(column) => return Ok(None),
            Self::Angles([ref north, ref east]) => {
                let latitude = north.read(row, mark)?;
                [east.read(row, mark)?, latitude]
            }
            Self::Lengths([east, north]) => [
                number(row.value(east), mark, "the easting")?.to_f64(),
                number(row.value(north), mark, "the northing")?.to_f64(),
            ],
            Self::Cell(column, is_longitude_first) => {
                let text = row.get(column);
                let mut angles =
                    two_angles(text).ok_or_else(|| not_a(column, "two angles, such as 47.51, 8.02"))?;
                if angles[0].hemisphere.map_or(is_longitude_first, |letter| "EW".contains(letter)) {
                    angles.reverse();
                }
                let [latitude, longitude] =
                    [0, 1].map(|at| Axis::new(COORDINATES[at], column).signed(angles[at], text));
                [longitude?, latitude?]
            }
            Self::GridReference(column) => national_grid(row.get(column))
                .ok_or_else(|| not_a(column, "a grid reference, such as NY 2434 1337"))?,
        }))
    }
}
