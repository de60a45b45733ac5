//! A profile from a table.

use vorvis::Terrain;

use super::header::{self, DISTANCE, ELEVATION, LATITUDE, LONGITUDE, Names};
use super::layout::Layout;
use super::notation::{is_missing, number};
use super::records::Record;
use super::{fast, viewpoints};
use crate::diagnostic::{Diagnostic, Result, Setting, counted, quoted};
use crate::samples::{Sample, assemble};
use crate::track::{TrackPoint, unroll};
use crate::{Column, DecimalMark, Profile, ProfileReader, Unit, Units};

/// Comments and empty lines may come on top of the vertices.
const MAX_LINES: usize = Terrain::MAX_VERTICES + 100_000;

/// Where a table has its positions.
enum Positions {
    Distance(usize),
    LatitudeLongitude([usize; 2]),
}

pub(crate) fn read_profile(reader: &ProfileReader, text: &str) -> Result<Profile> {
    reader.allow_only(&[Setting::Columns, Setting::DecimalMark], "a table")?;
    if text.len() > MAX_LINES
        && b"\n\r".iter().any(|&end| memchr::memchr_iter(end, text.as_bytes()).count() > MAX_LINES)
    {
        return Err(Diagnostic::new(vorvis::errors::TerrainError::TooManyVertices));
    }
    let layout = Layout::find(text, 2)?;
    let (positions, y) = choose_columns(reader, &layout).map_err(|error| layout.column_error(error))?;
    let mut notes = Vec::new();
    let y_unit = unit(&layout, y, reader.y_unit, Setting::YUnit, &mut notes)?;
    let mut profile = match positions {
        Positions::Distance(x) => {
            let x_unit = unit(&layout, x, reader.x_unit, Setting::XUnit, &mut notes)?;
            let profile = read_distances(reader, &layout, [x, y], Units::stated(x_unit, y_unit), &mut notes)?;
            notes.extend(doubt_units(&profile.terrain, x_unit, y_unit));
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

fn choose_columns(reader: &ProfileReader, layout: &Layout<'_>) -> Result<(Positions, usize)> {
    let headings = &layout.headings;
    let chosen = |column: &Option<Column>| column.as_ref().map(|column| resolve(layout, column)).transpose();
    let (given_x, given_y) = (chosen(&reader.x_column)?, chosen(&reader.y_column)?);
    let named = |given: Option<usize>, taken: Option<usize>, names: Names, what: &str| match given {
        Some(_) => Ok(given),
        None => {
            header::find(headings, names, what, |column| Some(column) != taken && !layout.holds_text(column))
        }
    };
    let y = named(given_y, given_x, ELEVATION, "heights")?;
    let x = named(given_x, y, DISTANCE, "distances")?;
    if x.is_none()
        && let (Some(latitude), Some(longitude)) =
            (named(None, y, LATITUDE, "latitudes")?, named(None, y, LONGITUDE, "longitudes")?)
    {
        let y = y.ok_or_else(|| {
            Diagnostic::new("there are latitudes and longitudes, but no column is named as heights")
        })?;
        return Ok((Positions::LatitudeLongitude([latitude, longitude]), y));
    }
    let spare_y = (0..headings.len()).any(|column| headings[column].is_called("y") && Some(column) != y);
    if given_x.is_none() && given_y.is_none() && spare_y && x.is_some_and(|x| headings[x].is_called("x")) {
        return Err(Diagnostic::new(
            "x and y beside a height look like map coordinates, not distances along a profile",
        ));
    }

    let mut others: Vec<usize> = (0..headings.len())
        .filter(|&column| layout.holds_numbers(column) && ![x, y].contains(&Some(column)))
        .collect();
    let missing = usize::from(x.is_none()) + usize::from(y.is_none());
    if others.len() > missing && layout.header_line().is_some() {
        // A column with no name beside named ones numbers the rows.
        others.retain(|&column| !headings[column].text.is_empty());
    }
    match (x, y, &others[..]) {
        (Some(x), Some(y), _) if x == y => Err(Diagnostic::new("x and y cannot come from the same column")),
        (Some(x), Some(y), _) | (Some(x), None, &[y]) | (None, Some(y), &[x]) | (None, None, &[x, y]) => {
            Ok((Positions::Distance(x), y))
        }
        // With no more columns than needed, a bad cell is better reported on its own line.
        (None | Some(0), None | Some(1), _) if headings.len() == 2 => Ok((Positions::Distance(0), 1)),
        _ => Err(Diagnostic::new(format!("cannot tell which of the {} are x and y", describe(layout)))),
    }
}

fn describe(layout: &Layout<'_>) -> String {
    let names: Vec<String> = layout.headings.iter().take(20).map(|heading| quoted(&heading.text)).collect();
    let count = counted(layout.headings.len(), "column");
    if layout.header_line().is_some() {
        format!("{count} ({})", names.join(", "))
    } else {
        format!("{count} without a header")
    }
}

fn resolve(layout: &Layout<'_>, column: &Column) -> Result<usize> {
    let matching = |is_match: &dyn Fn(usize) -> bool| {
        (0..layout.headings.len()).filter(|&at| is_match(at)).collect::<Vec<_>>()
    };
    let (found, wanted) = match column {
        Column::Numbered(number) => (matching(&|at| at + 1 == *number), number.to_string()),
        Column::Named(name) => {
            let exact = matching(&|at| layout.headings[at].text.to_lowercase() == name.trim().to_lowercase());
            (
                if exact.is_empty() { matching(&|at| layout.headings[at].is_called(name)) } else { exact },
                quoted(name),
            )
        }
    };
    match found[..] {
        [column] => Ok(column),
        [] => Err(Diagnostic::new(format!("there is no column {wanted} among the {}", describe(layout)))),
        _ => Err(Diagnostic::new(format!(
            "more than one column is called {wanted} among the {}",
            describe(layout)
        ))),
    }
}

fn unit(
    layout: &Layout<'_>,
    column: usize,
    given: Option<Unit>,
    setting: Setting,
    notes: &mut Vec<Diagnostic>,
) -> Result<Option<Unit>> {
    let heading = &layout.headings[column];
    let Some(given) = given else {
        return heading.unit().map_err(|error| error.at(layout.header_line()).settled_by(setting));
    };
    if heading.unit().ok().is_none_or(|named| named.is_some_and(|named| named != given)) {
        let cause = format!(
            "column {} is read in {given}, as asked, though it names another unit",
            quoted(&heading.text)
        );
        notes.push(Diagnostic::new(cause).at(layout.header_line()));
    }
    Ok(Some(given))
}

/// No real ground is steeper on average than ten in one. Where it seems so, x is not in metres.
fn doubt_units(terrain: &Terrain, x_unit: Option<Unit>, y_unit: Option<Unit>) -> Option<Diagnostic> {
    if let Some(unit) = x_unit.or(y_unit).filter(|_| x_unit.is_none() || y_unit.is_none())
        && matches!(unit, Unit::Foot | Unit::Mile)
    {
        let (axis, setting) = if x_unit.is_none() { ("x", Setting::XUnit) } else { ("y", Setting::YUnit) };
        return Some(
            Diagnostic::new(format!(
                "{axis} names no unit and is read in metres, though the other column is in {unit}"
            ))
            .settled_by(setting),
        );
    }
    let (start, end) = (terrain.start().to_f64(), terrain.end().to_f64());
    if x_unit.is_some() || end - start > 20_000.0 {
        return None;
    }
    let vertices = || terrain.vertices_f64();
    let slope =
        vertices().zip(vertices().skip(1)).map(|(a, b)| (b.y - a.y).abs()).sum::<f64>() / (end - start);
    // Small scenes on a grid of integers are made up, and may be as steep as they like.
    let is_made_up = terrain.vertex_count() < 10 && vertices().all(|vertex| vertex.x.fract() == 0.0);
    let could_be_degrees = start.abs().max(end.abs()) <= 360.0;
    let cause = match slope {
        _ if is_made_up || !(10.0..1e9).contains(&slope) => return None,
        _ if could_be_degrees && (slope > 1_500.0 || start != 0.0 && end - start < 2.0) => {
            "x looks like degrees, but is read as metres along the profile; give distances, or columns lat and lon"
        }
        _ => "x looks like kilometres against heights in metres, but is read as metres",
    };
    Some(Diagnostic::new(cause).settled_by(Setting::XUnit))
}
