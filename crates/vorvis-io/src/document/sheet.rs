//! A sheet as CSV that keeps the types of its cells: text has quotes, and a number has none.
//! Each row is on the line of its number.

use std::collections::{BTreeMap, HashMap};
use std::io::Cursor;
use std::iter::repeat_n;

use calamine::{DataRef, Dimensions, Xlsx};
use vorvis_common::internal::{Result, counted};
use vorvis_common::{Diagnostic, Unit};

use super::archive::{LIMIT, damaged};
use crate::table;
use crate::text::is_quantity;

const MAX_CELLS: usize = 4_000_000;

#[derive(Clone)]
enum Cell {
    /// With the unit of length that its format shows, if any.
    Number(f64, Option<Box<str>>),
    Text(Box<str>),
}

/// By row and column.
type Cells = BTreeMap<(u32, u32), Cell>;

/// What the cells take as text.
#[derive(Default)]
struct Size {
    cells: usize,
    bytes: u64,
}

impl Size {
    fn admit(&mut self, cell: &Cell) -> Result<()> {
        self.cells += 1;
        self.bytes += if let Cell::Text(text) = cell { text.len() as u64 } else { 1 };
        if self.cells > MAX_CELLS {
            return Err(Diagnostic::new(format!("a sheet may have at most {MAX_CELLS} cells")));
        }
        LIMIT.admit(self.bytes)
    }
}

pub(super) fn read(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    notes: &mut Vec<Diagnostic>,
) -> Result<String> {
    let (mut cells, mut size) = (Cells::new(), Size::default());
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let units: Vec<Option<Box<str>>> = formats.map(|format| unit_in(&format?.format_code)).collect();
    let mut has_blanks = false;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let Some(value) = typed(cell.get_value(), units.get(style).cloned().flatten()) else {
            has_blanks = true;
            continue;
        };
        if cells.last_key_value().is_some_and(|last| cell.get_position() <= *last.0) {
            return Err(damaged("its cells are out of order"));
        }
        size.admit(&value)?;
        cells.insert(cell.get_position(), value);
    }
    drop(reader);

    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut uncalculated = Vec::new();
    while has_blanks && let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            let stand_in = Cell::Text("a formula with no stored result".into());
            size.admit(&stand_in)?;
            cells.insert(cell.pos, stand_in);
            uncalculated.push(cell.pos.0 as usize + 1);
        }
    }
    drop(reader);
    if let Some(&first) = uncalculated.first() {
        let count = counted(uncalculated.len(), "formula");
        let cause =
            format!("no result is stored for {count}; open the workbook in a spreadsheet, and save it");
        notes.push(Diagnostic::new(cause).at(first));
    }
    unmerge(&mut cells, workbook.merge_cells_by_sheet_name(name).map_err(damaged)?, &mut size)?;
    move_units_to_header(&mut cells);
    written(&cells, size.bytes)
}

/// The unit in a format such as `0.0" ft"` or `0\ \m`.
fn unit_in(format: &str) -> Option<Box<str>> {
    let shown =
        format.split(';').next()?.rsplit(['0', '#']).next().filter(|_| format.contains(['"', '\\']))?;
    let unit = shown.replace(['"', '\\', '_', ')'], "");
    Unit::metres_in(&unit).map(|_| unit.trim().into())
}

fn typed(value: &DataRef<'_>, unit: Option<Box<str>>) -> Option<Cell> {
    let text = |text: &str| Cell::Text(text.into());
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => Cell::Number(*number as f64, unit),
        // Excel shows 15 digits, and those beyond are the noise of its formulas.
        DataRef::Float(number) => Cell::Number(format!("{number:.14e}").parse().unwrap_or(*number), unit),
        DataRef::Bool(truth) => text(&truth.to_string()),
        DataRef::SharedString(words) => text(words),
        DataRef::String(words) | DataRef::DateTimeIso(words) | DataRef::DurationIso(words) => text(words),
        // Its count of days is not what the sheet shows, so it must not pass as a number.
        DataRef::DateTime(_) => text("a date or time"),
        DataRef::Error(error) => text(&error.to_string()),
    })
}

fn row(cells: &Cells, row: u32) -> impl Iterator<Item = (u32, &Cell)> {
    cells.range((row, 0)..=(row, u32::MAX)).map(|(at, cell)| (at.1, cell))
}

/// Makes one row of a header that has two, and repeats any other merged cell in each row that it covers.
fn unmerge(cells: &mut Cells, mut merged: Vec<Dimensions>, size: &mut Size) -> Result<()> {
    merged.sort_by_key(|range| range.start);
    let last_row = cells.last_key_value().map_or(0, |last| last.0.0);
    let has_digits = |cell: &Cell| match cell {
        Cell::Text(text) => {
            text.starts_with(|c: char| c.is_ascii_digit() || c == '-') && text.contains(char::is_numeric)
        }
        Cell::Number(..) => true,
    };
    let first_data = cells
        .iter()
        .find(|(at, cell)| has_digits(cell) && row(cells, at.0).nth(2).is_some())
        .map(|(at, _)| at.0);
    let is_words =
        |at: u32| row(cells, at).next().is_some() && !row(cells, at).any(|(_, cell)| has_digits(cell));
    // A title has its row to itself.
    let is_upper =
        |at: u32| row(cells, at).nth(1).is_some() && is_words(at) && is_words(at.saturating_add(1));
    let upper = merged
        .iter()
        .map(|range| range.start.0)
        .take_while(|&at| first_data.is_none_or(|data| at < data))
        .take(100)
        .filter(|&at| is_upper(at))
        .last();
    if let Some(upper) = upper {
        let names: Vec<(u32, Cell)> =
            row(cells, upper).map(|(column, cell)| (column, cell.clone())).collect();
        for (first, name) in names {
            let range = merged.binary_search_by_key(&(upper, first), |range| range.start).ok();
            cells.remove(&(upper, first));
            for column in first..=range.map_or(first, |at| merged[at].end.1) {
                let joined = match (&name, cells.get(&(upper + 1, column))) {
                    (Cell::Text(above), Some(Cell::Text(below))) => {
                        Cell::Text(table::joined_heading(above, below).into())
                    }
                    _ if column == first => name.clone(),
                    _ => Cell::Text("".into()),
                };
                size.admit(&joined)?;
                cells.insert((upper + 1, column), joined);
            }
        }
    }
    for Dimensions { start, end } in merged {
        let Some(cell) = cells.get(&start).cloned() else { continue };
        // A header that is merged down over an empty row would be repeated there.
        for below in (start.0..=end.0.min(last_row)).skip(1) {
            size.admit(&cell)?;
            if row(cells, below).next().is_some() {
                cells.insert((below, start.1), cell.clone());
            }
        }
    }
    Ok(())
}

/// The unit of a column's first number goes to the name above it. Only numbers in other units keep theirs.
fn move_units_to_header(cells: &mut Cells) {
    let mut headers: HashMap<u32, &mut Box<str>> = HashMap::new();
    let mut units: HashMap<u32, Option<vorvis::Number>> = HashMap::new();
    for (&(_, column), cell) in cells {
        match cell {
            Cell::Text(text) if table::is_missing(text) || is_quantity(text.trim()) => {}
            Cell::Text(text) => _ = headers.insert(column, text),
            Cell::Number(_, unit) => {
                let Some(shown) = unit.as_deref() else { continue };
                let named = units.entry(column).or_insert_with(|| {
                    let header = headers.get_mut(&column)?;
                    table::unit_of_heading(header).or_else(|| {
                        **header = format!("{header} ({shown})").into();
                        Unit::metres_in(shown)
                    })
                });
                unit.take_if(|shown| *named == Unit::metres_in(shown));
            }
        }
    }
}

/// Rows are made equally wide, as when Excel saves CSV, so that a remark beside the table is a column too.
fn written(cells: &Cells, bytes: u64) -> Result<String> {
    let width = cells.keys().map(|at| at.1).max().unwrap_or(0);
    let (mut text, mut at) = (String::new(), None);
    let commas = |from: u32, to: u32| repeat_n(',', (to - from) as usize);
    for (&(row, column), cell) in cells {
        LIMIT.admit(bytes.max(text.len() as u64) + u64::from(row) + u64::from(width))?;
        match at.replace((row, column)) {
            Some((last_row, last)) if last_row == row => text.extend(commas(last, column)),
            before => {
                let (last_row, last) = before.unwrap_or((0, width));
                text.extend(
                    commas(last, width)
                        .chain(repeat_n('\n', (row - last_row) as usize))
                        .chain(commas(0, column)),
                );
            }
        }
        text += &match cell {
            Cell::Number(number, None) => number.to_string(),
            Cell::Number(number, Some(unit)) => format!("{number} {unit}"),
            Cell::Text(words) => format!("\"{}\"", words.replace('"', "\"\"").replace(['\r', '\n'], " ")),
        };
    }
    text.extend(commas(at.map_or(width, |at| at.1), width));
    Ok(text)
}
