//! Which columns of a table hold a profile, and in which units.

use vorvis_common::internal::{Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use crate::account::{Account, Looks};
use crate::features::Wanted;
use crate::points::LineReader;
use crate::samples::Measure;
use crate::settings::Settings;
use crate::table::header::{self, DISTANCE, ELEVATION, Heading, NORTHING, Role};
use crate::table::layout::Layout;
use crate::table::places::{Places, grid_columns};
use crate::table::records::Delimiter;
use crate::{Column, Unit};

/// A column with one of these words is never taken for heights for want of another.
const COORDINATES: &str = "latitude lat longitude lon lng easting eastings northing northings";

/// Where a table has its positions.
pub(super) enum Positions {
    /// With the columns of latitudes and longitudes, if it has those too.
    Distance(usize, Option<Places>),
    Places(Places),
}

pub(super) struct Columns {
    pub(super) positions: Positions,
    pub(super) y: usize,
    /// Whether a column of numbers is left over.
    pub(super) has_spare: bool,
}

pub(super) fn choose(reader: &Settings, layout: &Layout<'_>, account: &mut Account) -> Result<Columns> {
    let headings = &layout.headings;
    let chosen =
        |column: &Option<Column>| column.as_ref().map(|column| header::resolve(headings, column)).transpose();
    let (given_x, given_y) = (chosen(&reader.x_column)?, chosen(&reader.y_column)?);
    let named = |given: Option<usize>, taken: &[Option<usize>], role: &Role| {
        let is_free = |column: usize| !taken.contains(&Some(column)) && !layout.holds_text(column);
        given.map_or_else(|| layout.column_of(role, is_free), |given| Ok(Some(given)))
    };
    let mut y = named(given_y, &[given_x], &ELEVATION)?;
    let mut x = named(given_x, &[y], &DISTANCE)?;
    let is_free = |column: usize| !layout.holds_nothing(column) && ![x, y].contains(&Some(column));
    let places = Places::find(layout, &LineReader::new(reader).placing, Wanted::Profile, &is_free, account);
    let places = if x.is_some() && reader.line_crs.is_none() { places.unwrap_or(None) } else { places? };
    let placing = places.as_ref().map(Places::columns).unwrap_or_default();
    if y.is_some_and(|y| placing.contains(&y)) {
        y = named(given_y, &placing.iter().copied().map(Some).collect::<Vec<_>>(), &ELEVATION)?;
    }
    let notes = &mut account.notes;

    // Columns x and y are a pair. They are the profile, unless another column names its distances or its heights.
    let mut on_map = Vec::new();
    if let Some(north) = y.filter(|&y| given_y.is_none() && headings[y].has("y"))
        && let Some(east) = (0..headings.len()).find(|&at| at != north && headings[at].has("x"))
    {
        let other = named(None, &[given_x, y], &ELEVATION)?;
        let is_named_apart =
            other.is_some_and(|other| headings[other].is_surely(&ELEVATION) && !headings[other].has("y"));
        if x != Some(east) || is_named_apart && given_x.is_none() {
            (y, on_map) = (other, vec![east, north]);
        }
    }
    let has_plain_y = y.is_some_and(|y| headings[y].has("y"));
    let is_easting = |x: usize| !has_plain_y && header::is_easting(headings, x);
    if places.is_some() && given_x.is_none() {
        x = x.filter(|&x| headings[x].is_surely(&DISTANCE) && !is_easting(x) && !placing.contains(&x));
    }
    if given_x.is_none() && given_y.is_none() && x.is_some_and(is_easting) {
        let cause = "x and y beside a height look like map coordinates, not distances along a profile";
        return Err(Diagnostic::new(cause));
    }

    let is_spare = |column: &usize| {
        layout.holds_numbers(*column)
            && ![x, y].contains(&Some(*column))
            && !placing.contains(column)
            && !on_map.contains(column)
    };
    let mut others: Vec<usize> = (0..headings.len()).filter(is_spare).collect();
    let missing = usize::from(x.is_none() && places.is_none()) + usize::from(y.is_none());
    if others.len() > missing && layout.header_line().is_some() {
        // A column with no name beside named ones numbers the rows.
        others.retain(|&column| !headings[column].text.is_empty());
    }
    let has_spare = others.len() > missing;
    if has_spare || y.is_some_and(|y| headings[y].has(ELEVATION.last_resorts)) {
        let guesses =
            [(x.filter(|_| given_x.is_none()), DISTANCE), (y.filter(|_| given_y.is_none()), ELEVATION)];
        let doubts = guesses.iter().filter_map(|(column, role)| header::doubt(&headings[(*column)?], role));
        notes.extend(doubts.map(|doubt| layout.about_columns(doubt)));
    }
    if x.is_none()
        && let Some(places) = places
    {
        let cause = "there are latitudes and longitudes, but no column is named as heights";
        let y = y.ok_or_else(|| Diagnostic::new(cause).settled_by(Setting::Route))?;
        return Ok(Columns { positions: Positions::Places(places), y, has_spare });
    }
    let is_reversed = matches!((x, y, &others[..]), (None, Some(0), [_]) | (Some(1), None, [_]));
    if is_reversed && layout.delimiter == Delimiter::Blanks && given_x.or(given_y).is_none() {
        let cause = "this line is taken as a header that puts the heights first, though it may be a title";
        notes.push(layout.about_columns(Diagnostic::new(cause)));
    }
    let (x, found_y) = by_elimination(headings, x, y, &others)?;
    if y.is_none() && is_coordinate(headings, found_y) {
        let name = quoted(&headings[found_y].text);
        return Err(Diagnostic::new(format!(
            "no column is named as heights, and {name} holds map coordinates"
        ))
        .settled_by(Setting::Route));
    }
    if y.is_none() && !on_map.is_empty() {
        let cause = format!(
            "x and y are taken for map coordinates, and {} for heights",
            quoted(&headings[found_y].text)
        );
        notes.push(layout.about_columns(Diagnostic::new(cause)));
    }
    // A route's profile is written with the ground beside its own heights.
    let looks = |column: usize, heading: &Heading| {
        let is_rival = given_y.is_none()
            && heading.is_surely(&ELEVATION)
            && !heading.has("y")
            && heading.text != "ground"
            && layout.holds_numbers(column);
        if is_rival { Looks::Like(Setting::Columns) } else { Looks::Unrelated }
    };
    layout.pass_others(&[x, found_y], account, looks);
    Ok(Columns { positions: Positions::Distance(x, places), y: found_y, has_spare })
}

/// Fills in an x or a y that has no name, if just enough `others` are left.
fn by_elimination(
    headings: &[Heading],
    x: Option<usize>,
    y: Option<usize>,
    others: &[usize],
) -> Result<(usize, usize)> {
    match (x, y, others) {
        (Some(x), Some(y), _) if x == y => Err(Diagnostic::new("x and y cannot come from the same column")),
        (Some(x), Some(y), _) | (Some(x), None, &[y]) | (None, Some(y), &[x]) | (None, None, &[x, y]) => {
            Ok((x, y))
        }
        // With no more columns than needed, a bad cell is better reported on its own line.
        (None | Some(0), None | Some(1), _) if headings.len() == 2 => Ok((0, 1)),
        _ => Err(Diagnostic::new(format!(
            "cannot tell which of the {} are x and y",
            header::describe(headings)
        ))),
    }
}

fn is_coordinate(headings: &[Heading], column: usize) -> bool {
    let is_paired = || grid_columns(headings).is_some();
    headings[column].has(COORDINATES) || headings[column].is_surely(&NORTHING) && is_paired()
}

/// The unit of a column: the one that is `given`, or else the one that it names.
pub(in crate::table) fn measure(
    layout: &Layout<'_>,
    column: usize,
    given: Option<Unit>,
    setting: Setting,
    notes: &mut Vec<Diagnostic>,
) -> Result<Measure> {
    let heading = &layout.headings[column];
    let at_header = |diagnostic: Diagnostic| diagnostic.at(layout.header_line()).settled_by(setting);
    let Some(given) = given else {
        let named = heading.unit().map_err(at_header)?;
        notes.extend(heading.doubt_unit(Unit::Metre).map(at_header));
        return Ok(named.map_or(Measure::of(None), Measure::of_length));
    };
    if heading.unit().is_ok_and(|named| named.is_some_and(|named| named != given.metres())) {
        let cause = format!(
            "column {} is read in {given}, as asked, though it names another unit",
            quoted(&heading.text)
        );
        notes.push(Diagnostic::new(cause).at(layout.header_line()));
    }
    Ok(Measure::of(Some(given)))
}
