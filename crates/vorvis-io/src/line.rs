//! A line over the ground, from a track, a map or a table. It needs no heights.

mod choice;

use std::io::Read;
use std::path::Path;

use vorvis::Number;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Location, Result, is_usual_void};

use crate::document::{self, Document};
use crate::features::{Features, Wanted};
use crate::samples::as_float;
use crate::{DecimalMark, Unit, table};

const LIMIT: Limit = Limit { mebibytes: 128, what: "the file of a route" };

/// Which of a file's track segments, routes and lines to read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TrackChoice {
    /// The longest run of segments that touch.
    #[default]
    Longest,
    /// One segment, counting from 1.
    Numbered(usize),
    /// Every segment, in the file's order.
    All,
}

#[derive(Clone, Debug)]
pub(crate) struct LinePoint {
    pub(crate) location: Location,
    pub(crate) elevation: Option<Number>,
    pub(crate) line: usize,
}

/// Points in their order. Neighbours may be at one place.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) points: Vec<LinePoint>,
    pub(crate) notes: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LineReader {
    pub(crate) track: TrackChoice,
    /// Whether eastings and northings are a raster's own coordinates.
    pub(crate) in_grid: bool,
    pub(crate) wants_heights: bool,
    /// The unit of the file's heights, whatever the file says.
    pub(crate) y_unit: Option<Unit>,
    pub(crate) decimal_mark: Option<DecimalMark>,
}

impl LineReader {
    pub(crate) fn open(&self, path: &Path) -> Result<Line> {
        document::with_file(path, |name, file| self.read(name, file))
    }

    /// Two points or more, with any elevations in metres.
    pub(crate) fn read(&self, name: &str, mut input: impl Read) -> Result<Line> {
        let line = self.read_unnamed(Path::new(name), &mut input).map_err(|error| error.in_file(name))?;
        Ok(Line { notes: document::in_file(line.notes, name), ..line })
    }

    fn read_unnamed(&self, name: &Path, input: &mut dyn Read) -> Result<Line> {
        let bytes = document::load(name, input, LIMIT)?;
        let mut notes = Vec::new();
        let (mut line, metres) = match Document::of(name, &bytes, &mut notes)? {
            Document::Features(text) => (self.of_features(&text)?, self.y_unit.unwrap_or_default().metres()),
            Document::Table(_) if matches!(self.track, TrackChoice::Numbered(_)) => {
                return Err(Diagnostic::misuse("the file is a table, so it has no tracks to choose from"));
            }
            Document::Table(text) => table::read_line(self, &text)?,
        };
        if line.points.len() < 2 {
            return Err(too_short(&line.points));
        }
        for point in &mut line.points {
            let given = point.elevation.take().filter(|z| self.wants_heights && !is_usual_void(as_float(z)));
            point.elevation = given.map(|elevation| &elevation * &metres);
        }
        line.notes.splice(..0, notes);
        Ok(line)
    }

    /// The chosen line of a GPX, KML or GeoJSON file, with elevations as they are written.
    pub(crate) fn of_features(&self, text: &str) -> Result<Line> {
        let Features { segments, mut notes, doubt_heights, .. } =
            Features::read(text, Wanted::Lines, self.in_grid)?;
        if segments.is_empty() {
            return Err(notes
                .pop()
                .unwrap_or_else(|| Diagnostic::new("the file holds no track, route or line")));
        }
        notes.extend(doubt_heights.filter(|_| self.wants_heights));
        let points = choice::choose(segments, self.track, self.wants_heights, &mut notes)?;
        Ok(Line { points, notes })
    }
}

pub(crate) fn too_short(points: &[LinePoint]) -> Diagnostic {
    Diagnostic::new("the track needs at least two different places")
        .at(points.first().map(|point| point.line))
}
