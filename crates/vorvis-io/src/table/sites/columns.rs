//! Which columns describe sites, and in which units.

use vorvis::Number;
use vorvis_common::internal::{Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use crate::site::{Base, SiteReader};
use crate::table::header::{
    self, ALTITUDE, AZIMUTH, BEAM, COST, DISTANCE, EXISTING, GATEWAY, Heading, MAST, NAME, RANGE, Role,
    VAGUE_DISTANCES,
};
use crate::table::layout::Layout;
use crate::table::places::Places;
use crate::{Column, Unit};

/// So many ignored columns are named.
const LISTED: usize = 20;

/// A column of lengths, a factor, and the unit that it takes them to.
pub(super) type Lengths = Option<(usize, Number, Unit)>;

fn lengths(headings: &[Heading], column: Option<usize>, unit: Unit) -> Result<Lengths> {
    let factor = |at: usize| Ok(headings[at].unit()?.map_or(Number::ONE, |metres| metres / unit.metres()));
    column.map(|at| Ok((at, factor(at)?, unit))).transpose()
}

/// The columns that say where a row is. There is at least one of the two.
pub(super) struct Position {
    pub(super) x: Lengths,
    pub(super) places: Option<Places>,
}

impl Position {
    pub(super) fn find(
        reader: &SiteReader,
        layout: &Layout<'_>,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let headings = &layout.headings;
        let (places, is_on_map) = match reader.base {
            Base::Profile { is_georeferenced } => (Places::in_degrees(headings, |_| true)?, is_georeferenced),
            Base::Surface { in_grid } => (Places::on_surface(headings, in_grid)?, true),
        };
        let placing = places.as_ref().map(Places::columns).unwrap_or_default();
        // Without a map, a y beside the x is only the height of the ground.
        let is_easting = |x: usize| is_on_map && header::is_easting(headings, x);
        // Beside places there may be no x, so only a plain name counts.
        let is_plain = |x: usize| {
            headings[x].is_surely(&DISTANCE) && !headings[x].has(VAGUE_DISTANCES) && !is_easting(x)
        };
        let chosen = [&reader.height_column, &reader.range_column, &reader.name_column];
        let is_chosen =
            |x: usize| chosen.into_iter().flatten().any(|column| header::resolve(headings, column) == Ok(x));
        let x = header::find(headings, &DISTANCE, |x| {
            let holds_names = layout.holds_text(x) && headings[x].is_surely(&NAME);
            !holds_names && !placing.contains(&x) && (places.is_none() || is_plain(x)) && !is_chosen(x)
        })?;
        let is_bare_list = headings.len() == 1 && layout.header_line().is_none();
        match x.or(is_bare_list.then_some(0)) {
            None if places.is_none() => Err(Diagnostic::new(
                "viewpoints need a header with a column x, or lat and lon; name, height and range are optional",
            )),
            Some(x) if is_easting(x) => Err(Diagnostic::new(
                "x and y look like map coordinates; name them lon and lat, or remove y if x is a distance along the profile",
            )),
            x => {
                notes.extend(x.and_then(|x| header::doubt(&headings[x], &DISTANCE)));
                notes.extend(x.and_then(|x| headings[x].doubt_unit(reader.units.x())));
                Ok(Self { x: lengths(headings, x, reader.units.x())?, places })
            }
        }
    }

    fn columns(&self) -> impl Iterator<Item = usize> {
        self.x.iter().map(|x| x.0).chain(self.places.iter().flat_map(Places::columns))
    }
}

pub(super) struct Columns {
    /// What a blank row lacks.
    pub(super) position_name: &'static str,
    pub(super) height: Lengths,
    pub(super) altitude: Lengths,
    pub(super) range: Lengths,
    pub(super) name: Option<usize>,
    pub(super) cost: Option<usize>,
    pub(super) existing: Option<usize>,
    pub(super) gateway: Option<usize>,
    /// The azimuth, the beam, and the two edges that may stand in for them.
    pub(super) sector: [Option<usize>; 4],
    /// Why one of the terms could not be told. The maps need neither.
    pub(super) bad_terms: Option<Diagnostic>,
}

impl Columns {
    /// Points on a map have no `position` among their properties.
    pub(super) fn find(
        reader: &SiteReader,
        headings: &[Heading],
        holds_text: &dyn Fn(usize) -> bool,
        position: Option<&Position>,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let mut taken: Vec<usize> = position.into_iter().flat_map(Position::columns).collect();
        let mut given = |column: &Option<Column>, setting: Setting| {
            let found = column.as_ref().map(|column| header::resolve(headings, column)).transpose();
            found.inspect(|found| taken.extend(*found)).map_err(|error| error.settled_by(setting))
        };
        let height = given(&reader.height_column, Setting::HeightColumn)?;
        let range = given(&reader.range_column, Setting::RangeColumn)?;
        let name = given(&reader.name_column, Setting::NameColumn)?;

        let mut take = |given: Option<usize>, role: &Role, fits: &dyn Fn(usize) -> bool| {
            let found = given.map_or_else(
                || header::find(headings, role, |at| !taken.contains(&at) && fits(at)),
                |at| Ok(Some(at)),
            );
            found.inspect(|found| taken.extend(*found))
        };
        let is_sure = |at: usize, role: &Role| {
            headings[at].is_surely(role) && !(holds_text(at) && headings[at].is_surely(&NAME))
        };
        let height = take(height, &MAST, &|at| is_sure(at, &MAST))
            .map_err(|error| error.settled_by(Setting::HeightColumn))?;
        let range = take(range, &RANGE, &|at| is_sure(at, &RANGE))
            .map_err(|error| error.settled_by(Setting::RangeColumn))?;
        let altitude = take(None, &ALTITUDE, &|at| reader.reads_altitudes && is_sure(at, &ALTITUDE))?;
        let cost = take(None, &COST, &|_| true);
        notes.extend(cost.iter().flatten().filter_map(|&at| header::doubt(&headings[at], &COST)));
        let existing = take(None, &EXISTING, &|at| headings[at].is_surely(&EXISTING));
        let gateway = take(None, &GATEWAY, &|at| headings[at].is_surely(&GATEWAY));
        let edge = |name: &str| headings.iter().position(|heading| heading.text.eq_ignore_ascii_case(name));
        let sector = [
            take(None, &AZIMUTH, &|at| is_sure(at, &AZIMUTH))?,
            take(None, &BEAM, &|at| is_sure(at, &BEAM))?,
            edge("azimuth1").and_then(|at| take(Some(at), &AZIMUTH, &|_| true).ok()?),
            edge("azimuth2").and_then(|at| take(Some(at), &AZIMUTH, &|_| true).ok()?),
        ];
        // Names change no answer, so of two equal columns the first will do.
        let first_name = headings.iter().position(|heading| heading.is_surely(&NAME));
        let name =
            take(name, &NAME, &|_| true).or_else(|_| take(None, &NAME, &|at| Some(at) == first_name))?;
        if reader.reads_altitudes && altitude.is_none() && position.is_some() {
            let columns = header::describe(headings);
            return Err(Diagnostic::new(format!("there is no column altitude among the {columns}")));
        }

        let is_telling =
            |at: usize| if position.is_some() { !headings[at].text.is_empty() } else { !holds_text(at) };
        let unused: Vec<usize> =
            (0..headings.len()).filter(|&at| !taken.contains(&at) && is_telling(at)).collect();
        let may_be = |role: &Role| {
            unused.iter().any(|&at| header::find(&headings[at..=at], role, |_| true) != Ok(None))
        };
        let has_numbers = unused.iter().any(|&at| !holds_text(at));
        let has_unknown_numbers =
            unused.iter().any(|&at| !holds_text(at) && headings[at].is_bare_name().is_none());
        let hints = [
            (Setting::HeightColumn, height.is_none() && altitude.is_none() && has_numbers),
            (
                Setting::RangeColumn,
                range.is_none() && (may_be(&RANGE) || has_unknown_numbers && height.is_some()),
            ),
            (Setting::NameColumn, name.is_none() && unused.iter().any(|&at| holds_text(at))),
            (Setting::EyeAltitude, !reader.reads_altitudes && may_be(&ALTITUDE)),
        ];
        let hints = hints.into_iter().filter(|hint| hint.1).map(|hint| hint.0);
        notes.extend(ignoring(headings, &unused).map(|note| note.settled_by_all(hints)));

        let (x_unit, y_unit) = (reader.units.x(), reader.units.y());
        Ok(Self {
            position_name: if position.is_some_and(|position| position.places.is_none()) {
                "x"
            } else {
                "the place"
            },
            height: lengths(headings, height, y_unit)?,
            altitude: lengths(headings, altitude, y_unit)?,
            range: lengths(headings, range, x_unit)?,
            name,
            bad_terms: cost.clone().and(existing.clone()).and(gateway.clone()).err(),
            gateway: gateway.unwrap_or(None),
            sector,
            cost: cost.unwrap_or(None),
            existing: existing.unwrap_or(None),
        })
    }
}

fn ignoring(headings: &[Heading], unused: &[usize]) -> Option<Diagnostic> {
    let names: Vec<String> = unused.iter().take(LISTED).map(|&at| quoted(&headings[at].text)).collect();
    let more = if unused.len() > LISTED { ", …" } else { "" };
    (!unused.is_empty()).then(|| {
        Diagnostic::new(format!(
            "ignoring {}{more}: the columns used are x or lat and lon, name, height above the ground, range, azimuth, beam, cost, existing and gateway",
            names.join(", ")
        ))
    })
}
