//! A sheet of an Excel workbook as CSV, each row on the line of its number.

use std::io::{self, Cursor, Read};
use std::iter::repeat_n;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Result, quoted};

use super::archive::{LIMIT, Zip, damaged};
use crate::table;

/// Each few bytes of styles take hundreds in memory.
const STYLES_LIMIT: Limit = Limit { mebibytes: 8, what: "the styles of a workbook" };
const SEARCHED_SHEETS: usize = 20;

/// The first sheet with a header that names a position, or else the first with anything in it.
pub(super) fn as_csv(mut zip: Zip<'_>, notes: &mut Vec<Diagnostic>) -> Result<String> {
    admit(&mut zip)?;
    let mut workbook = Xlsx::new(Cursor::new(zip.into_inner().into_inner())).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().iter();
    let shown =
        sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    let names: Vec<String> = shown.take(SEARCHED_SHEETS).map(|sheet| sheet.name.clone()).collect();
    let mut chosen = None;
    for name in &names {
        let text = sheet(&mut workbook, name)?;
        let is_table = table::names_positions(&text);
        if is_table || chosen.is_none() && !text.is_empty() {
            chosen = Some((name, text));
        }
        if is_table {
            break;
        }
    }
    let (name, text) = chosen.ok_or_else(|| Diagnostic::new("the workbook is empty"))?;
    if names.len() > 1 {
        let cause = format!("reading the sheet {}; to read another, move it to the front", quoted(name));
        notes.push(Diagnostic::new(cause));
    }
    Ok(text)
}

/// Unpacks every part to nowhere, since the sizes that an archive states may be false.
fn admit(zip: &mut Zip<'_>) -> Result<()> {
    let mut total = 0;
    for at in 0..zip.len() {
        let part = zip.by_index(at).map_err(damaged)?;
        let is_styles = part.name_raw().to_ascii_lowercase().ends_with(b"styles.xml");
        let size = io::copy(&mut part.take((LIMIT.mebibytes << 20) + 1), &mut io::sink()).map_err(damaged)?;
        total += size;
        LIMIT.admit(total)?;
        STYLES_LIMIT.admit(if is_styles { size } else { 0 })?;
    }
    Ok(())
}

fn sheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<String> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    // The number of each row that has anything in it, its last column, and its text.
    let mut rows: Vec<(u32, u32, String)> = Vec::new();
    let mut bytes = 0;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let Some(value) = written(cell.get_value()) else { continue };
        let (row, column) = cell.get_position();
        match rows.last() {
            Some(last) if (row, column) <= (last.0, last.1) => {
                return Err(damaged("its cells are out of order"));
            }
            Some(last) if row == last.0 => {}
            _ => rows.push((row, 0, String::new())),
        }
        let (_, last, text) = rows.last_mut().expect("the row was just added");
        bytes += u64::from(column - *last) + value.len() as u64;
        LIMIT.admit(bytes + u64::from(row))?;
        text.extend(repeat_n(',', (column - *last) as usize).chain(value.chars()));
        *last = column;
    }
    // Rows are made equally wide, as when Excel saves CSV, so that a remark beside the table is a column too.
    let width = rows.iter().map(|row| row.1).max().unwrap_or(0);
    LIMIT.admit(bytes + rows.iter().map(|row| u64::from(width - row.1)).sum::<u64>())?;
    let (mut text, mut line) = (String::new(), 0);
    for (row, last, cells) in rows {
        text.extend(
            repeat_n('\n', (row - line) as usize)
                .chain(cells.chars())
                .chain(repeat_n(',', (width - last) as usize)),
        );
        line = row;
    }
    Ok(text)
}

fn written(value: &DataRef<'_>) -> Option<String> {
    let in_quotes = |text: &str| format!("\"{}\"", text.replace('"', "\"\"").replace(['\r', '\n'], " "));
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        // Excel shows 15 digits, and those beyond are the noise of its formulas.
        DataRef::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::SharedString(text) => in_quotes(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => in_quotes(text),
        // Its count of days is not what the sheet shows, so it must not pass as a number.
        DataRef::DateTime(_) => in_quotes("a date or time"),
        DataRef::Error(error) => in_quotes(&error.to_string()),
    })
}
