//! Chooses a sheet of an Excel workbook.

use std::io::{self, Cursor, Read};

use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use vorvis_common::internal::{Limit, Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::archive::{LIMIT, Zip, damaged};
use super::sheet;
use crate::account::{Account, Looks};
use crate::placing::Placing;
use crate::table;

/// Each few bytes of styles take hundreds in memory.
const STYLES_LIMIT: Limit = Limit { mebibytes: 8, what: "the styles of a workbook" };
const SEARCHED_SHEETS: usize = 20;

/// The sheet that the caller chose, or the first with a header that names a position, or the first with anything in it.
pub(super) fn read(mut zip: Zip<'_>, placing: &Placing, account: &mut Account) -> Result<String> {
    admit(&mut zip)?;
    let mut workbook = Xlsx::new(Cursor::new(zip.into_inner().into_inner())).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    let names: Vec<&str> = match placing.chosen_layer(sheets.iter().map(|sheet| &*sheet.name)) {
        Some(chosen) => vec![&sheets[chosen].name],
        None => {
            let shown = sheets
                .iter()
                .filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
            shown.map(|sheet| &*sheet.name).collect()
        }
    };
    let (mut chosen, mut empty) = (None, Vec::new());
    for &name in names.iter().take(SEARCHED_SHEETS) {
        let mut notes = Vec::new();
        let text = sheet::read(&mut workbook, name, &mut notes)?;
        let is_table = table::names_positions(&text);
        if text.is_empty() {
            empty.push(name);
        } else if is_table || chosen.is_none() {
            chosen = Some((name, text, notes));
        }
        if is_table {
            break;
        }
    }
    let (name, text, notes) = chosen.ok_or_else(|| Diagnostic::new("the workbook is empty"))?;
    if sheets.len() > 1 {
        account.uses(format!("the sheet {}", quoted(name)));
    }
    for other in names.iter().filter(|&&other| other != name && !empty.contains(&other)) {
        account.passes("sheet", other, None, Looks::Like(Setting::Layer));
    }
    account.notes.extend(notes);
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
