//! Which columns describe sites, and in which units.

use vorvis::Number;
use vorvis_common::internal::Result;
use vorvis_common::{Diagnostic, Setting};

use crate::account::{Account, Looks};
use crate::features::Wanted;
use crate::samples::Measure;
use crate::site_reader::{Base, SiteReader};
use crate::table::header::{
    self, ALTITUDE, AZIMUTH, BEAM, COST, DISTANCE, EXISTING, GATEWAY, Heading, MAST, NAME, RANGE, Role,
    UNITS, VAGUE_DISTANCES,
};
use crate::table::layout::Layout;
use crate::table::places::Places;
use crate::table::records::Record;
use crate::{Column, Unit};

/// A column of lengths.
pub(super) struct Lengths {
    pub(super) column: usize,
    /// What takes its numbers to the unit that is `wanted`.
    pub(super) factor: Number,
    pub(super) wanted: Unit,
    /// The column that names each row's own unit.
    pub(super) units: Option<usize>,
}

/// There are positions or places, or both.
pub(super) struct Columns {
    pub(super) x: Option<Lengths>,
    pub(super) places: Option<Places>,
    pub(super) height: Option<Lengths>,
    pub(super) altitude: Option<Lengths>,
    pub(super) range: Option<Lengths>,
    pub(super) name: Option<usize>,
    pub(super) cost: Option<usize>,
    pub(super) existing: Option<usize>,
    pub(super) gateway: Option<usize>,
    /// The azimuth, the beam, and the two edges that may stand in for them.
    pub(super) sector: [Option<usize>; 4],
    /// Why one of the terms could not be told. The maps need none of them.
    pub(super) bad_terms: Option<Diagnostic>,
}

/// Gives out each column once.
struct Picker<'a> {
    layout: &'a Layout<'a>,
    taken: Vec<usize>,
}

impl Picker<'_> {
    /// The caller's choice. A name of `none` that no column has chooses that there is none.
    fn given(&mut self, column: &Option<Column>, setting: Setting) -> Result<Option<Option<usize>>> {
        let Some(column) = column else { return Ok(None) };
        match header::resolve(&self.layout.headings, column) {
            Err(_) if *column == Column::Named("none".into()) => Ok(Some(None)),
            found => Ok(Some(self.take(Some(found.map_err(|error| error.settled_by(setting))?)))),
        }
    }

    fn take(&mut self, column: Option<usize>) -> Option<usize> {
        self.taken.extend(column);
        column
    }

    fn named(&mut self, name: &str) -> Option<usize> {
        self.take(self.layout.headings.iter().position(|heading| heading.text.eq_ignore_ascii_case(name)))
    }

    fn best(&mut self, role: &Role, fits: impl Fn(usize, &Heading) -> bool) -> Result<Option<usize>> {
        let headings = &self.layout.headings;
        let is_free =
            |at: usize| !self.taken.contains(&at) && !headings[at].has(UNITS) && !headings[at].has("exact");
        self.layout.column_of(role, |at| is_free(at) && fits(at, &headings[at])).map(|found| self.take(found))
    }

    fn sure(&mut self, role: &Role) -> Result<Option<usize>> {
        let layout = self.layout;
        self.best(role, |at, heading| {
            heading.is_surely(role) && !(layout.holds_text(at) && heading.is_surely(&NAME))
        })
    }

    /// Its unit is in its name, or in a column such as `height_unit`, `y_unit`, or `unit` right after it.
    fn lengths(&mut self, column: Option<usize>, wanted: Unit, axis: &str) -> Result<Option<Lengths>> {
        let (Some(column), headings) = (column, &self.layout.headings) else { return Ok(None) };
        let advised = |error: Diagnostic| {
            error.reworded(|cause| format!("{cause}; rename it with one, as in height (m)"))
        };
        let named = headings[column].unit().map_err(advised)?;
        let own = format!("{UNITS} {}", headings[column].words.join(" "));
        let is_its_unit = |at: usize| {
            let heading = &headings[at];
            let is_named =
                heading.has_only(&own) && !heading.has_only(UNITS) || heading.text == format!("{axis}_unit");
            heading.has(UNITS)
                && !self.layout.holds_numbers(at)
                && (is_named || at == column + 1 && heading.has_only(UNITS))
        };
        // One that contradicts the header is left over, and so is warned of.
        let contradicts = |at: usize| {
            let mut units = self.layout.rows().flatten().filter_map(|row| Unit::metres_in(row.get(at)));
            named.as_ref().is_some_and(|named| units.any(|unit| unit != *named))
        };
        let units = self
            .take((0..headings.len()).find(|&at| is_its_unit(at) && !contradicts(at)))
            .filter(|_| named.is_none());
        Ok(Some(Lengths {
            column,
            factor: named.map_or(Number::ONE, |metres| metres / wanted.metres()),
            wanted,
            units,
        }))
    }

    /// The column of positions along the line.
    fn x(&mut self, is_on_map: bool, has_places: bool) -> Result<Option<usize>> {
        let (layout, headings) = (self.layout, &self.layout.headings);
        // Without a map, a y beside the x is only the height of the ground.
        let is_easting = |x: usize| is_on_map && header::is_easting(headings, x);
        // Beside places there may be no x, so only a plain name counts.
        let x = self.best(&DISTANCE, |x, heading| {
            let is_plain = heading.is_surely(&DISTANCE) && !heading.has(VAGUE_DISTANCES) && !is_easting(x);
            !(layout.holds_text(x) && heading.is_surely(&NAME)) && (!has_places || is_plain)
        })?;
        let is_bare_list = headings.len() == 1 && layout.header_line().is_none() && layout.features.is_none();
        match x.or(is_bare_list.then_some(0)) {
            None if !has_places => {
                Err(Places::lacking(layout, "viewpoints need a header with a column x, or lat and lon"))
            }
            Some(x) if is_easting(x) => {
                let cause =
                    "x and y look like map coordinates; remove y if x is a distance along the profile";
                Err(Diagnostic::new(cause).settled_by(Setting::SitesCrs))
            }
            x => Ok(x),
        }
    }
}

impl Columns {
    pub(super) fn find(reader: &SiteReader, layout: &Layout<'_>, account: &mut Account) -> Result<Self> {
        let (headings, x_unit, y_unit) = (&layout.headings, reader.units.x(), reader.units.y());
        let mut picker = Picker { layout, taken: Vec::new() };
        let height = picker.given(&reader.height_column, Setting::HeightColumn)?;
        let range = picker.given(&reader.range_column, Setting::RangeColumn)?;
        let name = picker.given(&reader.name_column, Setting::NameColumn)?;
        let places =
            Places::find(layout, &reader.placing, Wanted::Sites, &|at| !picker.taken.contains(&at), account)?;
        picker.taken.extend(places.iter().flat_map(Places::columns));
        let is_on_map = reader.base != Base::Profile { is_georeferenced: false };
        let x = if layout.has_points() { None } else { picker.x(is_on_map, places.is_some())? };
        let doubts = x
            .into_iter()
            .flat_map(|x| [header::doubt(&headings[x], &DISTANCE), headings[x].doubt_unit(x_unit)]);
        account.notes.extend(doubts.flatten().map(|note| layout.at_header(note)));

        let height = height
            .map_or_else(|| picker.sure(&MAST), Ok)
            .map_err(|error| error.settled_by(Setting::HeightColumn))?;
        let range = range
            .map_or_else(|| picker.sure(&RANGE), Ok)
            .map_err(|error| error.settled_by(Setting::RangeColumn))?;
        let altitude = if reader.reads_altitudes { picker.sure(&ALTITUDE)? } else { None };
        if reader.reads_altitudes && altitude.is_none() && !layout.has_points() {
            return Err(Diagnostic::new(format!(
                "there is no column altitude among the {}",
                header::describe(headings)
            )));
        }
        let cost = picker.best(&COST, |_, _| true);
        let doubt = cost.iter().flatten().filter_map(|&at| header::doubt(&headings[at], &COST));
        account.notes.extend(doubt.map(|note| layout.at_header(note)));
        let [existing, gateway] =
            [EXISTING, GATEWAY].map(|role| picker.best(&role, |_, heading| heading.is_surely(&role)));
        // Names change no answer, so of two equal columns the first will do.
        let name = name.unwrap_or_else(|| {
            picker.best(&NAME, |_, _| true).unwrap_or_else(|_| {
                picker.take(header::best(headings, &NAME, |at| !picker.taken.contains(&at)).first().copied())
            })
        });
        picker.named("name_exact");
        let columns = Self {
            sector: [
                picker.sure(&AZIMUTH)?,
                picker.sure(&BEAM)?,
                picker.named("azimuth1"),
                picker.named("azimuth2"),
            ],
            x: picker.lengths(x, x_unit, "x")?,
            height: picker.lengths(height, y_unit, "y")?,
            altitude: picker.lengths(altitude, y_unit, "y")?,
            range: picker.lengths(range, x_unit, "x")?,
            places,
            name,
            bad_terms: cost.clone().and(existing.clone()).and(gateway.clone()).err(),
            cost: cost.unwrap_or(None),
            existing: existing.unwrap_or(None),
            gateway: gateway.unwrap_or(None),
        };
        for (what, lengths) in
            [("positions", &columns.x), ("heights", &columns.height), ("altitudes", &columns.altitude)]
        {
            if let Some(Lengths { column, factor, wanted, units }) = lengths {
                let unit = Measure::of_length(factor * &wanted.metres()).words();
                layout.record_use(
                    what,
                    *column,
                    if units.is_some() { "each row's unit" } else { &unit },
                    account,
                );
            }
        }
        layout.pass_others(&picker.taken, account, |at, heading| columns.looks(reader, layout, at, heading));
        Ok(columns)
    }

    pub(super) fn lengths(&self) -> impl Iterator<Item = &Lengths> {
        [&self.x, &self.height, &self.altitude, &self.range].into_iter().flatten()
    }

    /// How a column looks that is not read. A map's fields are many, so only those with quantities can matter.
    fn looks(&self, reader: &SiteReader, layout: &Layout<'_>, at: usize, heading: &Heading) -> Looks {
        let is_quantity = !layout.holds_text(at) && !layout.holds_nothing(at);
        let has_digits = |row: Record<'_>| row.get(at).contains(|c: char| c.is_ascii_digit());
        let is_telling = || {
            is_quantity
                || [MAST, RANGE].iter().any(|role| heading.mentions(role)) && !layout.holds_nothing(at)
                || heading.has("description descriptio desc cmt comment")
                    && layout.rows().flatten().any(has_digits)
        };
        if let Some(looks) = self.places.as_ref().and_then(|places| places.looks(heading, &reader.placing)) {
            return looks;
        }
        match layout.features {
            Some(features) if features.are_saved || !is_telling() => Looks::Unrelated,
            _ if reader.height_column.is_some() && heading.is_surely(&MAST) => Looks::Unrelated,
            _ if !reader.reads_altitudes && heading.fit(&ALTITUDE).is_some() => {
                Looks::Like(Setting::EyeAltitude)
            }
            _ if self.range.is_none() && heading.fit(&RANGE).is_some() => Looks::Like(Setting::RangeColumn),
            _ if is_quantity && self.height.is_none() && self.altitude.is_none() => {
                Looks::Like(Setting::HeightColumn)
            }
            _ if is_quantity && self.range.is_none() && heading.is_bare_name().is_none() => {
                Looks::Like(Setting::RangeColumn)
            }
            _ if layout.holds_text(at) && self.name.is_none() => Looks::Like(Setting::NameColumn),
            _ => Looks::Unclear,
        }
    }
}
