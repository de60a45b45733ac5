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
use super::{Content, fast, line};
use crate::account::Account;
use crate::features::Wanted;
use crate::points::LineReader;
use crate::samples::{Draft, Sample, assemble};
use crate::settings::Settings;
use crate::track::unroll;
use crate::{DecimalMark, Units};
pub(super) use columns::measure;
use columns::{Columns, Positions};

/// Comments and empty lines may come on top of the vertices.
const MAX_LINES: usize = Terrain::MAX_VERTICES + 100_000;
const DEPTHS: &str = "depth depths tiefe profondeur profundidad";

pub(crate) fn read_profile(reader: &Settings, content: &Content<'_>, account: &mut Account) -> Result<Draft> {
    reader.allow_only(&[Setting::Columns, Setting::DecimalMark, Setting::Track], "a table")?;
    let text = content.text();
    if text.len() > MAX_LINES
        && b"\n\r".iter().any(|&end| memchr::memchr_iter(end, text.as_bytes()).count() > MAX_LINES)
    {
        return Err(Diagnostic::new(vorvis::errors::TerrainError::TooManyVertices));
    }
    let mut profile =
        content.with_layout(Wanted::Profile, account, |layout, account| read(reader, layout, account))?;
    if profile.course.is_some() {
        profile.notes.extend(crate::doubts::zeros(reader, &profile));
    }
    Ok(profile)
}

fn read(reader: &Settings, layout: &Layout<'_>, account: &mut Account) -> Result<Draft> {
    let columns = columns::choose(reader, layout, account).map_err(|error| {
        if error.settings().contains(&Setting::PlaceColumns) {
            layout.at_header(error)
        } else {
            layout.about_columns(error)
        }
    })?;
    let heading = &layout.headings[columns.y];
    let mut profile = read_columns(reader, layout, columns, account)?;
    let terrain = &profile.terrain;
    if heading.has(DEPTHS)
        && !heading.is_surely(&ELEVATION)
        && terrain.vertices_f64().all(|vertex| vertex.y >= 0.0)
    {
        let below = terrain.vertices().map(|vertex| (vertex.x.clone(), -vertex.y.clone()));
        profile.terrain = Terrain::new(below).map_err(Diagnostic::new)?;
        let cause =
            format!("column {} holds depths, so they are read as heights below 0", quoted(&heading.text));
        account.notes.push(Diagnostic::new(cause).at(layout.header_line()));
    }
    Ok(profile)
}

fn read_columns(
    reader: &Settings,
    layout: &Layout<'_>,
    Columns { positions, y, has_spare }: Columns,
    account: &mut Account,
) -> Result<Draft> {
    let notes = &mut account.notes;
    let y_measure = measure(layout, y, reader.y_unit, Setting::YUnit, notes)?;
    notes.extend(y_measure.unit.is_none().then(|| doubts::feet_in_preamble(layout)).flatten());
    let as_track = |places: &Places, x_unit, account: &mut Account| {
        layout.record_use("heights", y, y_measure.words(), account);
        let points = line::points(&LineReader::new(reader), layout, places, Some(y), account)?;
        unroll(reader, &points, x_unit, &y_measure)
    };
    let (x, places) = match positions {
        Positions::Distance(x, places) => (x, places),
        Positions::Places(places) => return as_track(&places, reader.x_unit, account),
    };
    reader.allow_only(&[Setting::Columns, Setting::DecimalMark], "a table of distances")?;
    let x_measure = measure(layout, x, reader.x_unit, Setting::XUnit, notes)?;
    layout.record_use("distances", x, x_measure.words(), account);
    layout.record_use("heights", y, y_measure.words(), account);
    let notes = &mut account.notes;
    let (x_unit, y_unit) = (x_measure.unit, y_measure.unit);
    let (units, factors) =
        (Units::stated(x_unit, y_unit), [x_measure.factor.clone(), y_measure.factor.clone()]);

    let quickly = factors.iter().all(Option::is_none).then(|| fast::read(reader, layout, [x, y], units));
    let mut profile = if let Some(terrain) = quickly.flatten() {
        layout.check_preamble(terrain.vertex_count(), notes)?;
        notes.extend(layout.doubt_points(&[x, y]).filter(|_| reader.decimal_mark.is_none()));
        Draft { terrain, units, course: None, notes: Vec::new(), origin: None }
    } else {
        let mut own_notes = Vec::new();
        let samples = samples(reader, layout, [x, y], places.as_ref(), &mut own_notes)?;
        if let Some(places) = places.as_ref().filter(|_| reader.x_column.is_none())
            && let Some([_, repeat]) = samples.array_windows().find(|[a, b]| a.x == b.x && a.y != b.y)
            && let mut own_account = Account::default()
            && let Ok(profile) = as_track(places, x_unit, &mut own_account)
        {
            notes.extend(own_account.close().1);
            let cause = "this row repeats a rounded distance, so all distances are measured from the places, starting at 0";
            notes.push(Diagnostic::new(cause).at(repeat.line));
            return Ok(profile);
        }
        notes.extend(own_notes);
        assemble(reader, samples, units, factors)?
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
    let degrees = places.and_then(Places::plain_columns).map_or(Vec::new(), Vec::from);
    let mark = layout.decimal_mark(reader.decimal_mark, &columns, &degrees, notes)?;
    layout.read_rows(&columns, notes, |row| {
        let x = number(row.value(columns[0]), mark, "x")?;
        Ok(Sample { x, y: height(row, columns[1], mark)?, line: Some(row.start.line) })
    })
}

pub(super) fn height(row: &Record<'_>, column: usize, mark: DecimalMark) -> Result<Option<Number>> {
    (!is_missing(row.get(column))).then(|| number(row.value(column), mark, "the height")).transpose()
}
