//! The columns that say where a row is, and their coordinate system.

mod axis;
mod form;
mod search;
mod zones;

use vorvis_common::internal::{Location, Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::header::{self, Heading, LATITUDE, LONGITUDE};
use super::layout::Layout;
use super::records::Record;
use crate::DecimalMark;
use crate::account::{Account, Looks};
use crate::features::Wanted;
use crate::placing::{Placing, Stated, System, TRIED_POINTS};
use form::Form;
use search::Search;
pub(super) use search::grid_columns;
use zones::Zones;

/// Columns that say where a row is in a way that is not read.
const UNREAD_PLACES: &str =
    "mgrs usng ngr gridref grid locator maidenhead geohash pluscode w3w what3words address";

pub(super) struct Places {
    /// With none, each row is a point on a map.
    form: Option<Form>,
    system: System,
    zones: Option<Zones>,
    /// Columns that say the same again.
    repeats: Vec<usize>,
}

impl Places {
    /// `None` if no column holds places, or only an x and a y that may be distances and heights.
    pub(super) fn find(
        layout: &Layout<'_>,
        placing: &Placing,
        wanted: Wanted,
        eligible: &dyn Fn(usize) -> bool,
        account: &mut Account,
    ) -> Result<Option<Self>> {
        if layout.has_points() {
            return Ok(Some(Self { form: None, system: System::Degrees, zones: None, repeats: Vec::new() }));
        }
        let (headings, notes) = (&layout.headings, &mut account.notes);
        let search = Search { layout, sample: layout.sample(), eligible };
        let chosen = header::chosen(headings, &placing.columns);
        let lengths = grid_columns(headings).map(Form::Lengths).filter(|form| {
            placing.dem.is_some() || placing.crs.is_some() || form.stated(headings) != Stated::Lettered
        });
        let found = match &chosen {
            Some(columns) => Some((search.chosen(columns, placing.expects_lengths(), notes)?, Vec::new())),
            None if lengths.is_some() && (placing.expects_lengths() || !placing.is_dem_placed()) => None,
            None => search
                .angles(wanted != Wanted::Sites, notes)?
                .or_else(|| Some((search.named_cell()?, Vec::new()))),
        };
        let Some((form, repeats)) = found.or(lengths.map(|form| (form, Vec::new()))) else { return Ok(None) };

        let points: Vec<[f64; 2]> = search.points(&form).flatten().take(TRIED_POINTS).collect();
        let stated = form.stated(headings);
        let zones = (stated == Stated::Lettered && placing.crs.is_none() && !placing.in_grid)
            .then(|| Zones::find(layout, &search.sample, &form, placing))
            .flatten();
        // A system of lengths that is stated for other columns says nothing of degrees.
        let is_apart = stated == Stated::Degrees
            && placing.expects_lengths()
            && points.iter().all(|&point| System::Degrees.locate(point).is_ok());
        let system = if is_apart || zones.is_some() {
            System::Degrees
        } else {
            placing.system(&stated, &points, notes)?
        };
        if let (Stated::Named(name, _), None) = (&stated, &placing.crs)
            && !matches!(form, Form::GridReference(_))
        {
            let cause = format!("the header names a datum or a system, so the places are read in {name}");
            notes.push(layout.at_header(Diagnostic::new(cause).settled_by(placing.setting)));
        }
        if let (Form::Lengths([east, _]), Some(crs)) = (&form, system.crs())
            && let Ok(Some(metres)) = headings[*east].unit()
            && (metres.to_f64() / crs.metres_per_unit() - 1.0).abs() > 1e-3
        {
            let cause = format!(
                "column {} is read in the unit of its coordinate system, though it names another",
                layout.name_of(*east)
            );
            notes.push(layout.at_header(Diagnostic::new(cause).settled_by(placing.setting)));
        }
        let spare =
            (0..headings.len()).filter(|at| layout.holds_numbers(*at) && !form.columns().contains(at));
        if chosen.is_none() && !placing.columns.is_empty() && spare.count() > 1 {
            let cause = format!(
                "the columns that were chosen for places are not among the {}",
                header::describe(headings)
            );
            notes.push(layout.at_header(Diagnostic::new(cause).settled_by(Setting::PlaceColumns)));
        }
        let names: Vec<String> = form.leading().into_iter().map(|column| layout.name_of(column)).collect();
        let words = if zones.is_some() { "in their UTM zones on WGS 84".into() } else { system.words() };
        account.uses(format!("places from {} {words}", names.join(" and ")));
        Ok(Some(Self { form: Some(form), system, zones, repeats }))
    }

    /// The error for a table that `needs` places, and has none that are known.
    pub(super) fn lacking(layout: &Layout<'_>, needs: &str) -> Diagnostic {
        let unread = layout.headings.iter().find(|heading| heading.has(UNREAD_PLACES));
        match unread.map(|heading| quoted(&heading.text)) {
            Some(column) => Diagnostic::new(format!(
                "{needs}; {column} holds addresses or grid references of a kind that is not read, so add columns lat and lon"
            )),
            None => {
                let error = Diagnostic::new(format!(
                    "{needs}, but the table has {}",
                    header::describe(&layout.headings)
                ));
                error.settled_by_all((layout.headings.len() > 1).then_some(Setting::PlaceColumns))
            }
        }
    }

    /// How a column that is not read looks, if it may bear on places.
    pub(super) fn looks(&self, heading: &Heading, placing: &Placing) -> Option<Looks> {
        let is_stated = self.form.is_none() || placing.crs.is_some();
        if heading.has("datum crs srid epsg projection") && !is_stated {
            return Some(Looks::Like(placing.setting));
        }
        let is_rival = matches!(self.form, Some(Form::Angles(_)))
            && (heading.mentions(&LATITUDE) || heading.mentions(&LONGITUDE));
        (is_rival && placing.columns.is_empty()).then_some(Looks::Like(Setting::PlaceColumns))
    }

    pub(super) fn columns(&self) -> Vec<usize> {
        let zone = self.zones.iter().map(|zones| zones.column);
        self.form.iter().flat_map(Form::columns).chain(self.repeats.iter().copied()).chain(zone).collect()
    }

    /// The first column of each coordinate.
    pub(super) fn leading_columns(&self) -> Vec<usize> {
        self.form.iter().flat_map(Form::leading).collect()
    }

    /// Those of the latitude and the longitude, if numbers in them mean what they say.
    pub(super) fn plain_columns(&self) -> Option<[usize; 2]> {
        let (Some(Form::Angles(axes)), System::Degrees) = (&self.form, &self.system) else { return None };
        axes.iter()
            .all(|axis| axis.parts == [None; 3] && !axis.is_reversed)
            .then(|| axes.each_ref().map(|axis| axis.degrees))
    }

    /// The decimal mark of these columns and some `others`.
    pub(super) fn decimal_mark(
        &self,
        layout: &Layout<'_>,
        given: Option<DecimalMark>,
        others: &[usize],
        notes: &mut Vec<Diagnostic>,
    ) -> Result<DecimalMark> {
        match &self.form {
            Some(Form::Lengths(columns)) => {
                layout.decimal_mark(given, &[others, columns].concat(), &[], notes)
            }
            Some(form @ Form::Angles(_)) => layout.decimal_mark(given, others, &form.columns(), notes),
            _ => layout.decimal_mark(given, others, &[], notes),
        }
    }

    /// `None` if either coordinate is missing.
    pub(super) fn read(&self, row: &Record<'_>, mark: DecimalMark) -> Result<Option<Location>> {
        let Some(form) = &self.form else { return Ok(row.point.map(|point| point.location)) };
        let locate = |point| {
            self.zones.as_ref().map_or_else(|| self.system.locate(point), |zones| zones.locate(row, point))
        };
        form.read(row, mark)?.map(locate).transpose()
    }
}
