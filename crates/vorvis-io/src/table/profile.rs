//! A profile from a table.

mod columns;
mod course;
mod doubts;

use vorvis::{Number, Terrain};
use vorvis_common::internal::{Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::header::ELEVATION;
use super::layout::Layout;
use super::notation::{is_missing, number};
use super::places::Places;
use super::records::Record;
use super::waypoints::with_layout;
use super::{fast, line};
use crate::features::Wanted;
use crate::samples::{Draft, Measure, Sample, assemble_scaled};
use crate::settings::Settings;
use crate::track::unroll;
use crate::{DecimalMark, Units};
pub(super) use columns::measure;
use columns::{Columns, Positions};

/// Comments and empty lines may come on top of the vertices.
const MAX_LINES: usize = Terrain::MAX_VERTICES + 100_000;
const DEPTHS: &str = "depth depths tiefe profondeur profundidad";

pub(crate) fn read_profile(reader: &Settings, text: &str) -> Result<Draft> {
    reader.allow_only(&[Setting::Columns, Setting::DecimalMark], "a table")?;
    if text.len() > MAX_LINES
        && b"\n\r".iter().any(|&end| memchr::memchr_iter(end, text.as_bytes()).count() > MAX_LINES)
    {
        return Err(Diagnostic::new(vorvis::errors::TerrainError::TooManyVertices));
    }
    let mut notes = Vec::new();
    let mut profile =
        with_layout(text, Wanted::Lines, &mut notes, |layout, notes| read(reader, layout, notes))?;
    profile.notes.extend(notes);
    if profile.course.is_some() {
        profile.notes.extend(crate::doubts::zeros(reader, &profile));
    }
    Ok(profile)
}

fn read(reader: &Settings, layout: &Layout<'_>, notes: &mut Vec<Diagnostic>) -> Result<Draft> {
    let columns = columns::choose(reader, layout, notes).map_err(|error| layout.about_columns(error))?;
    let heading = &layout.headings[columns.y];
    let mut profile = read_columns(reader, layout, columns, notes)?;
    let terrain = &profile.terrain;
    if heading.has(DEPTHS)
        && !heading.is_surely(&ELEVATION)
        && terrain.vertices_f64().all(|vertex| vertex.y >= 0.0)
    {
        let below = terrain.vertices().map(|vertex| (vertex.x.clone(), -vertex.y.clone()));
        profile.terrain = Terrain::new(below).map_err(Diagnostic::new)?;
        let cause =
            format!("column {} holds depths, so they are read as heights below 0", quoted(&heading.text));
        notes.push(Diagnostic::new(cause).at(layout.header_line()));
    }
    Ok(profile)
}

fn read_columns(
    reader: &Settings,
    layout: &Layout<'_>,
    Columns { positions, y, has_spare }: Columns,
    notes: &mut Vec<Diagnostic>,
) -> Result<Draft> {
    let y_measure = measure(layout, y, reader.y_unit, Setting::YUnit, notes)?;
    notes.extend(y_measure.unit.is_none().then(|| doubts::feet_in_preamble(layout)).flatten());
    let as_track = |places: &Places, x_unit, notes: &mut Vec<Diagnostic>| {
        let points = line::points(layout, places, Some(y), reader.decimal_mark, notes)?;
        unroll(reader, &points, [Measure::of(x_unit), y_measure.clone()])
    };
    let (x, places) = match positions {
        Positions::Distance(x, places) => (x, places),
        Positions::Places(places) => return as_track(&places, reader.x_unit, notes),
    };
    let x_measure = measure(layout, x, reader.x_unit, Setting::XUnit, notes)?;
    let (x_unit, y_unit) = (x_measure.unit, y_measure.unit);
    let (units, factors) =
        (Units::stated(x_unit, y_unit), [x_measure.factor.clone(), y_measure.factor.clone()]);

    let quickly = factors.iter().all(Option::is_none).then(|| fast::read(reader, layout, [x, y], units));
    let mut profile = if let Some(terrain) = quickly.flatten() {
        layout.check_preamble(terrain.vertex_count(), notes)?;
        notes.extend(layout.doubt_points(&[x, y]).filter(|_| reader.decimal_mark.is_none()));
        Draft { terrain, units, course: None, notes: Vec::new() }
    } else {
        let mut own_notes = Vec::new();
        let samples = samples(reader, layout, [x, y], places.as_ref(), &mut own_notes)?;
        if let Some(places) = places.as_ref().filter(|_| reader.x_column.is_none())
            && let Some([_, repeat]) = samples.array_windows().find(|[a, b]| a.x == b.x && a.y != b.y)
            && let Ok(profile) = as_track(places, x_unit, notes)
        {
            let cause = "this row repeats a rounded distance, so all distances are measured from the places, starting at 0";
            notes.push(Diagnostic::new(cause).at(repeat.line));
            return Ok(profile);
        }
        notes.extend(own_notes);
        assemble_scaled(reader, samples, units, factors)?
    };
    notes.extend(doubts::units(&profile.terrain, x_unit, y_unit));
    if reader.y_column.is_none() {
        notes.extend(doubts::map_coordinates(layout, [x, y], has_spare, &profile.terrain, units)?);
    }
    // With no units the scene may be made up, but a column named as elevations is of the Earth.
    if !units.are_stated() && layout.headings[y].has("elevation elev ele altitude alt") {
        notes.extend(crate::doubts::extremes(reader, &profile));
    }
    if let Some(places) = &places {
        course::attach(&mut profile, reader, layout, (x, &x_measure), places);
    }
    Ok(profile)
}

fn samples(
    reader: &Settings,
    layout: &Layout<'_>,
    columns: [usize; 2],
    places: Option<&Places>,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Sample>> {
    let degrees = places.map(Places::columns).unwrap_or_default();
    let mark = layout.decimal_mark(reader.decimal_mark, &columns, &degrees, notes)?;
    read_rows(layout, &columns, notes, |row| {
        let x = number(row.get(columns[0]), mark, "x")?;
        Ok(Sample { x, y: height(row, columns[1], mark)?, line: Some(row.start.line) })
    })
}

/// Reads each row. A comment with numbers in all the `telling` columns may have been meant as one.
pub(super) fn read_rows<T>(
    layout: &Layout<'_>,
    telling: &[usize],
    notes: &mut Vec<Diagnostic>,
    read: impl Fn(&Record<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    let located = |row: Record<'_>| read(&row).map_err(|error| error.at(row.start.line));
    let items: Vec<T> = layout.rows().map(|row| row.and_then(located)).collect::<Result<_>>()?;
    layout.check_preamble(items.len(), notes)?;
    notes.extend(layout.doubt_comments(telling));
    Ok(items)
}

pub(super) fn height(row: &Record<'_>, column: usize, mark: DecimalMark) -> Result<Option<Number>> {
    let text = row.get(column);
    (!is_missing(text)).then(|| number(text, mark, "the height")).transpose()
}
