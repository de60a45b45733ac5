//! A profile from a table.

mod columns;
mod course;
mod doubts;

use vorvis::Terrain;

use super::layout::Layout;
use super::notation::{is_missing, number};
use super::records::Record;
use super::{fast, viewpoints};
use crate::diagnostic::{Diagnostic, Result, Setting};
use crate::samples::{Sample, assemble};
use crate::track::{TrackPoint, unroll};
use crate::{DecimalMark, Profile, ProfileReader, Units};
use columns::{Positions, unit};

/// Comments and empty lines may come on top of the vertices.
const MAX_LINES: usize = Terrain::MAX_VERTICES + 100_000;

pub(crate) fn read_profile(reader: &ProfileReader, text: &str) -> Result<Profile> {
    reader.allow_only(&[Setting::Columns, Setting::DecimalMark], "a table")?;
    if text.len() > MAX_LINES
        && b"\n\r".iter().any(|&end| memchr::memchr_iter(end, text.as_bytes()).count() > MAX_LINES)
    {
        return Err(Diagnostic::new(vorvis::errors::TerrainError::TooManyVertices));
    }
    let layout = Layout::find(text, 2)?;
    let mut notes = Vec::new();
    let (positions, y) =
        columns::choose(reader, &layout, &mut notes).map_err(|error| layout.about_columns(error))?;
    let y_unit = unit(&layout, y, reader.y_unit, Setting::YUnit, &mut notes)?;
    let mut profile = match positions {
        Positions::Distance(x, place) => {
            let x_unit = unit(&layout, x, reader.x_unit, Setting::XUnit, &mut notes)?;
            let mut profile =
                read_distances(reader, &layout, [x, y], Units::stated(x_unit, y_unit), &mut notes)?;
            notes.extend(doubts::units(&profile.terrain, x_unit, y_unit));
            notes.extend(
                doubts::map_coordinates(&layout, [x, y], &profile.terrain)
                    .filter(|_| reader.y_column.is_none()),
            );
            if let Some([latitude, longitude]) = place {
                course::attach(&mut profile, reader, &layout, [x, latitude, longitude]);
            }
            profile
        }
        Positions::LatitudeLongitude(columns) => {
            let mark = layout.decimal_mark(reader.decimal_mark, &[columns[0], columns[1], y], &mut notes)?;
            let points = read_rows(&layout, &mut notes, |row| {
                let place = viewpoints::place(row, columns, mark)?;
                Ok(TrackPoint { place, height: height(row, y, mark)?, line: Some(row.start.line) })
            })?;
            unroll(reader, &points, y_unit.unwrap_or_default())?
        }
    };
    profile.notes.extend(notes);
    Ok(profile)
}

fn read_distances(
    reader: &ProfileReader,
    layout: &Layout<'_>,
    columns: [usize; 2],
    units: Units,
    notes: &mut Vec<Diagnostic>,
) -> Result<Profile> {
    if let Some(terrain) = fast::read(reader, layout, columns, units) {
        layout.check_preamble(terrain.vertex_count(), notes)?;
        notes.extend(layout.doubt_points(&columns).filter(|_| reader.decimal_mark.is_none()));
        return Ok(Profile::new("", terrain, units));
    }
    let mark = layout.decimal_mark(reader.decimal_mark, &columns, notes)?;
    let samples = read_rows(layout, notes, |row| {
        let x = number(row.get(columns[0]), mark, "x")?;
        Ok(Sample { x, y: height(row, columns[1], mark)?, line: Some(row.start.line) })
    })?;
    assemble(reader, samples, units)
}

fn read_rows<T>(
    layout: &Layout<'_>,
    notes: &mut Vec<Diagnostic>,
    read: impl Fn(&Record<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    let located = |row: Record<'_>| read(&row).map_err(|error| error.at(row.start.line));
    let items: Vec<T> = layout.rows().map(|row| row.and_then(located)).collect::<Result<_>>()?;
    layout.check_preamble(items.len(), notes)?;
    Ok(items)
}

fn height(row: &Record<'_>, column: usize, mark: DecimalMark) -> Result<Option<vorvis::Number>> {
    let text = row.get(column);
    (!is_missing(text)).then(|| number(text, mark, "the height")).transpose()
}
