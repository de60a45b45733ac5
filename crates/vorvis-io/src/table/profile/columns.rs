//! Which columns of a table hold a profile, and in which units.

use crate::diagnostic::{Diagnostic, Result, Setting, counted, quoted};
use crate::table::header::{self, DISTANCE, ELEVATION, Role};
use crate::table::layout::Layout;
use crate::table::records::Delimiter;
use crate::{Column, ProfileReader, Unit};

/// Where a table has its positions.
pub(super) enum Positions {
    /// With the columns of latitudes and longitudes, if it has those too.
    Distance(usize, Option<[usize; 2]>),
    LatitudeLongitude([usize; 2]),
}

/// The positions, and the column of heights.
pub(super) fn choose(
    reader: &ProfileReader,
    layout: &Layout<'_>,
    notes: &mut Vec<Diagnostic>,
) -> Result<(Positions, usize)> {
    let headings = &layout.headings;
    let chosen = |column: &Option<Column>| column.as_ref().map(|column| resolve(layout, column)).transpose();
    let (given_x, given_y) = (chosen(&reader.x_column)?, chosen(&reader.y_column)?);
    let named = |given: Option<usize>, taken: Option<usize>, role: &Role| match given {
        Some(_) => Ok(given),
        None => header::find(headings, role, |column| Some(column) != taken && !layout.holds_text(column)),
    };
    let y = named(given_y, given_x, &ELEVATION)?;
    let mut x = named(given_x, y, &DISTANCE)?;
    let place = header::find_place(headings, |column| {
        layout.holds_numbers(column) && ![x, y].contains(&Some(column))
    });
    let place = if x.is_some() { place.unwrap_or(None) } else { place? };

    let has_plain_y = y.is_some_and(|y| headings[y].has("y"));
    let is_easting = |x: usize| !has_plain_y && header::is_easting(headings, x);
    if place.is_some() && given_x.is_none() {
        x = x.filter(|&x| headings[x].is_surely(&DISTANCE) && !is_easting(x));
    }
    if given_x.is_none() && given_y.is_none() && x.is_some_and(is_easting) {
        return Err(Diagnostic::new(
            "x and y beside a height look like map coordinates, not distances along a profile",
        ));
    }

    let is_placing = |column: usize| place.is_some_and(|place| place.contains(&column));
    let mut others: Vec<usize> = (0..headings.len())
        .filter(|&column| {
            layout.holds_numbers(column) && ![x, y].contains(&Some(column)) && !is_placing(column)
        })
        .collect();
    let missing = usize::from(x.is_none() && place.is_none()) + usize::from(y.is_none());
    if others.len() > missing && layout.header_line().is_some() {
        // A column with no name beside named ones numbers the rows.
        others.retain(|&column| !headings[column].text.is_empty());
    }
    if others.len() > missing {
        let guesses =
            [(x.filter(|_| given_x.is_none()), DISTANCE), (y.filter(|_| given_y.is_none()), ELEVATION)];
        let doubts = guesses.iter().filter_map(|(column, role)| header::doubt(&headings[(*column)?], role));
        notes.extend(doubts.map(|doubt| layout.about_columns(doubt)));
    }
    if let (None, Some(place)) = (x, place) {
        let unnamed =
            || Diagnostic::new("there are latitudes and longitudes, but no column is named as heights");
        return Ok((Positions::LatitudeLongitude(place), y.ok_or_else(unnamed)?));
    }
    let is_reversed = matches!((x, y, &others[..]), (None, Some(0), [_]) | (Some(1), None, [_]));
    if is_reversed && layout.delimiter == Delimiter::Blanks && given_x.or(given_y).is_none() {
        let cause = "this line is taken as a header that puts the heights first, though it may be a title";
        notes.push(layout.about_columns(Diagnostic::new(cause)));
    }
    match (x, y, &others[..]) {
        (Some(x), Some(y), _) if x == y => Err(Diagnostic::new("x and y cannot come from the same column")),
        (Some(x), Some(y), _) | (Some(x), None, &[y]) | (None, Some(y), &[x]) | (None, None, &[x, y]) => {
            Ok((Positions::Distance(x, place), y))
        }
        // With no more columns than needed, a bad cell is better reported on its own line.
        (None | Some(0), None | Some(1), _) if headings.len() == 2 => Ok((Positions::Distance(0, None), 1)),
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

pub(super) fn unit(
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
