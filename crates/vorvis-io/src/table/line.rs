//! A line from a table of places, or from points on a map.

mod order;

use vorvis::Number;
use vorvis_common::internal::{Result, counted, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::Content;
use super::header::{self, ELEVATION, GROUND, Heading, MAST};
use super::layout::Layout;
use super::places::Places;
use super::profile::{height, measure};
use crate::account::{Account, Looks};
use crate::features::Wanted;
use crate::points::{LinePoint, LineReader};
use crate::samples::Measure;
use crate::segments;
use crate::settings::RouteHeights;
use crate::text::line_ends;
use order::Order;

const MAX_LINES: usize = 5_000_000;

/// The line, and the metres in the unit of its elevations if that is stated.
pub(crate) fn read_line(
    reader: &LineReader,
    content: &Content<'_>,
    account: &mut Account,
) -> Result<(Vec<LinePoint>, Option<Number>)> {
    if line_ends(content.text().as_bytes()) > MAX_LINES {
        return Err(Diagnostic::new(format!("the table of a route may have at most {MAX_LINES} lines")));
    }
    content.with_layout(Wanted::Route, account, |layout, account| {
        let wanted = if reader.placing.in_grid { "easting and northing" } else { "lat and lon" };
        let places = Places::find(layout, &reader.placing, Wanted::Route, &|_| true, account)
            .and_then(|places| {
                places.ok_or_else(|| Places::lacking(layout, &format!("a route needs the columns {wanted}")))
            })
            .map_err(|error| layout.at_header(error))?;
        let heights = match heights(reader, layout, &places, account) {
            Err(error) if reader.wants_heights() => return Err(layout.at_header(error)),
            heights => heights.unwrap_or(None),
        };
        let points = points(reader, layout, &places, heights.as_ref().map(|heights| heights.0), account)?;
        let third = || layout.features?.metres_up.clone();
        Ok((points, heights.map_or_else(third, |(_, measure)| measure.unit.map(|_| measure.metres()))))
    })
}

/// The column of a route's own heights. A log of a flight may have the ground's beside them.
fn heights(
    reader: &LineReader,
    layout: &Layout<'_>,
    places: &Places,
    account: &mut Account,
) -> Result<Option<(usize, Measure)>> {
    let (headings, placing) = (&layout.headings, places.columns());
    let is_free = |at: usize| !placing.contains(&at) && !headings[at].has("y") && !layout.holds_nothing(at);
    let is_grounds = |at: usize| headings[at].has(GROUND) || headings[at].has("dem dtm srtm");
    let over_sea = |fits: &dyn Fn(usize) -> bool| layout.column_of(&ELEVATION, |at| is_free(at) && fits(at));
    let over_ground = || layout.column_of(&MAST, |at| is_free(at) && headings[at].is_above_ground());
    let is_altitude = |at: usize| {
        headings[at].has("altitude alt")
            && headings[at].is_surely(&ELEVATION)
            && !headings[at].has(ELEVATION.last_resorts)
    };
    let candidates: [&dyn Fn() -> Result<Option<usize>>; 5] = [
        &|| if reader.heights == RouteHeights::AboveGround { over_ground() } else { Ok(None) },
        &|| over_sea(&|at| !is_grounds(at) && is_altitude(at)),
        &|| over_sea(&|at| !is_grounds(at)),
        &over_ground,
        &|| over_sea(&|_| true),
    ];
    let has_third =
        || layout.rows().flatten().any(|row| row.point.is_some_and(|point| point.elevation.is_some()));
    let column = match &reader.y_column {
        Some(column) => header::resolve(headings, column).map(Some),
        None if layout.has_points() && has_third() => return Ok(None),
        None => candidates.iter().find_map(|candidate| candidate().transpose()).transpose(),
    };
    let Some(column) = column.map_err(|error| error.settled_by(Setting::RouteHeightColumn))? else {
        return Ok(None);
    };
    let (heading, mut notes) = (&headings[column], Vec::new());
    let measure = measure(layout, column, None, Setting::RouteHeightColumn, &mut notes)?;
    if reader.y_column.is_none() {
        let grounds = (is_grounds(column) && !heading.is_above_ground()).then(|| {
            Diagnostic::new(format!(
                "column {} is taken for the route's own heights, though it is named as the ground's",
                quoted(&heading.text)
            ))
        });
        notes.extend(
            grounds
                .or(header::doubt(heading, &ELEVATION))
                .map(|note| layout.at_header(note.settled_by(Setting::RouteHeightColumn))),
        );
    }
    if reader.wants_heights() {
        account.notes.extend(notes);
        layout.record_use("heights", column, measure.words(), account);
    }
    Ok(Some((column, measure)))
}

/// The chosen line through the places of the rows, with their heights as they are written.
pub(super) fn points(
    reader: &LineReader,
    layout: &Layout<'_>,
    places: &Places,
    heights: Option<usize>,
    account: &mut Account,
) -> Result<Vec<LinePoint>> {
    let (notes, leading) = (&mut account.notes, places.leading_columns());
    let wanted_heights = heights.filter(|_| reader.wants_heights());
    let mark = places.decimal_mark(layout, reader.decimal_mark, wanted_heights.as_slice(), notes)?;
    let mut taken = [places.columns(), heights.into_iter().collect()].concat();
    let mut order = Order::new(layout, &taken);
    if layout.features.is_some_and(|features| features.has_shapes() && !features.are_rows)
        && !order.is_stated()
    {
        let cause = "the file holds no track, route or line, and its points have no field such as sequence to order them";
        return Err(Diagnostic::new(cause));
    }
    let is_above_ground = heights.is_some_and(|column| layout.headings[column].is_above_ground());
    let (mut points, mut blank) = (Vec::new(), Vec::new());
    layout.read_rows(&leading, notes, |row| {
        let Some(location) = places.read(row, mark)? else {
            blank.push(row.start.line);
            let is_blank = leading.iter().all(|&column| super::is_missing(row.get(column)));
            return if is_blank { Ok(()) } else { Err(Diagnostic::new("a coordinate is missing")) };
        };
        points.push(match (heights.map(|column| height(row, column, mark)), row.point) {
            (Some(Err(error)), _) if reader.wants_heights() => return Err(error),
            (None, Some(point)) => point.clone(),
            (elevation, _) => LinePoint {
                location,
                elevation: elevation.and_then(Result::ok).flatten(),
                is_above_ground,
                line: row.start.line,
            },
        });
        order.note(row);
        Ok(())
    })?;
    if let Some(&first) = blank.first() {
        notes.push(
            Diagnostic::new(format!("{} with no place dropped, from here on", counted(blank.len(), "row")))
                .at(first),
        );
    }
    taken.extend(order.columns());
    let pieces = order.segments(points, reader.placing.grid_metres(), notes);
    let looks = |column: usize, heading: &Heading| {
        let is_rival = wanted_heights.is_some()
            && reader.y_column.is_none()
            && layout.holds_numbers(column)
            && heading.is_surely(&ELEVATION)
            && !heading.has("y");
        let rival = if is_rival { Looks::Like(Setting::RouteHeightColumn) } else { Looks::Unrelated };
        places.looks(heading, &reader.placing).unwrap_or(rival)
    };
    layout.pass_others(&taken, account, looks);
    segments::choose(pieces, reader, &mut account.notes)
}
