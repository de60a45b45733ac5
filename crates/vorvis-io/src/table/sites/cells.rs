//! Makes a site of the cells in a row.

use vorvis::Number;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, printable, quoted};

use super::columns::{Columns, Lengths};
use crate::site::{Site, Spot, too_far, who};
use crate::site_list::SiteList;
use crate::site_reader::{Base, SiteReader};
use crate::table::layout::Layout;
use crate::table::notation::{is_missing, number};
use crate::table::records::{Record, Value};
use crate::{DecimalMark, Unit};

const YES: [&str; 9] = ["yes", "true", "1", "1.0", "y", "t", "x", "ja", "oui"];
const NO: [&str; 8] = ["no", "false", "0", "0.0", "n", "f", "nein", "non"];

pub(super) struct Cells<'a> {
    reader: &'a SiteReader,
    columns: &'a Columns,
    mark: DecimalMark,
    cost_mark: DecimalMark,
    /// A saved list has `height_exact` beside a `height` that it had to round, and so on. Each pair is here.
    exact: Vec<[usize; 2]>,
    /// The column of positions in a saved map, and one that is filled where a tower was given by its place instead.
    saved_x: Option<Lengths>,
    saved_place: Option<usize>,
    /// What takes a point's third coordinate to the y unit.
    third_factor: Number,
    /// Whether any point had one above the sea, and above the ground.
    pub(super) has_third: [bool; 2],
    /// Whether a word such as NaN has stood for a length.
    has_met_word: bool,
}

impl<'a> Cells<'a> {
    pub(super) fn new(
        reader: &'a SiteReader,
        layout: &Layout<'_>,
        columns: &'a Columns,
        [mark, cost_mark]: [DecimalMark; 2],
    ) -> Self {
        let named = |name: &str| layout.headings.iter().position(|heading| heading.text == name);
        let pair = |name: &str| Some([named(name)?, named(&format!("{name}_exact"))?]);
        let is_saved = layout.features.is_some_and(|features| features.are_saved);
        let metres_up =
            layout.features.and_then(|features| features.metres_up.clone()).unwrap_or(Number::ONE);
        let saved_x = |column| Lengths {
            column,
            factor: Number::ONE,
            wanted: reader.units.x(),
            units: named("x_unit"),
        };
        Self {
            reader,
            columns,
            mark,
            cost_mark,
            exact: ["name", "x", "height", "range", "cost"].into_iter().filter_map(pair).collect(),
            saved_x: named("x").filter(|_| is_saved && layout.has_points()).map(saved_x),
            saved_place: named("lat_exact"),
            third_factor: metres_up / reader.units.y().metres(),
            has_third: [false; 2],
            has_met_word: false,
        }
    }

    /// Adds a row to the list, unless it is skipped.
    pub(super) fn add(
        &mut self,
        list: &mut SiteList,
        row: &Record<'_>,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let (name, line) = (self.name(row), row.start.line);
        let site = self.spot(row).and_then(|spot| {
            let lacking = if self.columns.places.is_some() { "the place" } else { "x" };
            self.site(
                spot.ok_or_else(|| too_far(format!("{lacking} is missing for {}", who(name.as_deref()))))?,
                row,
            )
        });
        let Some(mut site) = list.admit(site, Some(line))? else { return Ok(()) };
        let mut texts = self.columns.lengths().map(|lengths| row.get(lengths.column));
        if let Some(word) = texts.find(|text| text.contains(char::is_alphabetic) && is_missing(text))
            && !std::mem::replace(&mut self.has_met_word, true)
        {
            let cause = format!("{} is read as an empty cell, here and in later rows", quoted(word));
            notes.push(Diagnostic::new(cause).at(line));
        }
        if let Err(error) = self.read_terms(&mut site, row) {
            list.bad_terms.get_or_insert(error.at(line));
        }
        // A property says more than a third coordinate does.
        if let Some(point) = row.point
            && let Some(third) = &point.elevation
        {
            self.has_third[usize::from(point.is_above_ground)] = true;
            if point.is_above_ground && self.reader.height_column.is_none() {
                site.height.get_or_insert(third * &self.third_factor);
            } else if !point.is_above_ground && self.reader.reads_altitudes {
                site.altitude.get_or_insert(third * &self.third_factor);
            }
        }
        list.sites.push(Site { name, line: Some(line), has_own_height: site.height.is_some(), ..site });
        Ok(())
    }

    fn exact<'r>(&self, row: &'r Record<'_>, column: usize) -> Option<&'r str> {
        self.exact.iter().find(|pair| pair[0] == column).map(|pair| row.get(pair[1]))
    }

    fn name(&self, row: &Record<'_>) -> Option<String> {
        let column = self.columns.name?;
        // An apostrophe keeps a spreadsheet from running a name as a formula.
        let guarded =
            row.get(column).strip_prefix('\'').filter(|name| name.starts_with(['=', '+', '-', '@']));
        let shown = guarded.unwrap_or(row.get(column));
        let exact = self.exact(row, column).and_then(|json| serde_json::from_str::<String>(json).ok());
        let is_unedited = |exact: &String| [shown, row.get(column)].contains(&printable(exact).trim());
        exact.filter(is_unedited).or_else(|| (!shown.is_empty()).then(|| shown.to_owned()))
    }

    /// `None` for a blank row.
    fn spot(&self, row: &Record<'_>) -> Result<Option<Spot>> {
        let along = || Ok(self.length(&self.columns.x, row, "x")?.map(Spot::Along));
        let at = || {
            self.columns
                .places
                .as_ref()
                .map_or(Ok(None), |places| Ok(places.read(row, self.mark)?.map(Spot::At)))
        };
        let [first, second]: [&dyn Fn() -> Result<Option<Spot>>; 2] = match self.reader.base {
            Base::Profile { .. } => [&along, &at],
            Base::Surface => [&at, &along],
        };
        first()?.map_or_else(second, |spot| Ok(Some(spot)))
    }

    fn site(&self, spot: Spot, row: &Record<'_>) -> Result<Site> {
        let Columns { height, altitude, range, sector, .. } = self.columns;
        let angle = |at: usize, what: &str| {
            let value = sector[at].map(|column| row.value(column)).filter(|value| !is_missing(value.text));
            value
                .map(|value| {
                    number(Value { text: value.text.trim_end_matches(['°', ' ']), ..value }, self.mark, what)
                })
                .transpose()
        };
        let (azimuth, beam) = match (angle(2, "AZIMUTH1")?, angle(3, "AZIMUTH2")?) {
            (None, None) => (angle(0, "the azimuth")?, angle(1, "the beam")?),
            (from, to) => {
                let (from, to) = (from.unwrap_or_default(), to.unwrap_or(360.into()));
                let beam = if to < from { &(&to - &from) + &360.into() } else { &to - &from };
                (Some(&from + &(&beam / &2.into())), Some(beam))
            }
        };
        Ok(Site {
            azimuth,
            beam,
            height: self.length(height, row, "the height")?,
            altitude: self.length(altitude, row, "the altitude")?,
            range: self.length(range, row, "the range")?,
            saved_x: self
                .length(&self.saved_x, row, "x")
                .unwrap_or(None)
                .filter(|_| self.saved_place.is_none_or(|at| row.get(at).is_empty())),
            ..Site::new(spot)
        })
    }

    /// The number in a cell, or the fraction that it was rounded from.
    fn number(
        &self,
        row: &Record<'_>,
        column: usize,
        value: Value<'_>,
        mark: DecimalMark,
        what: &str,
    ) -> Result<Number> {
        let shown = number(value, mark, what)?;
        let is_unedited = |exact: &Number| (exact - &shown).to_f64().abs() <= 1e-12 * shown.to_f64().abs();
        Ok(self.exact(row, column).and_then(|text| text.parse().ok()).filter(is_unedited).unwrap_or(shown))
    }

    fn read_terms(&self, site: &mut Site, row: &Record<'_>) -> Result<()> {
        let filled = |column: Option<usize>| column.filter(|&column| !is_missing(row.get(column)));
        if let Some(column) = filled(self.columns.cost) {
            let text = row.get(column).trim_matches(['$', '€', '£', '¥', ' ', '\u{a0}']);
            let cost =
                self.number(row, column, Value { text, ..row.value(column) }, self.cost_mark, "the cost")?;
            if site.cost.insert(cost).is_negative() {
                return Err(Diagnostic::new(format!(
                    "the cost is {}, but must not be negative",
                    quoted(text)
                )));
            }
        }
        let is_marked = |column: Option<usize>, what: &str| {
            let Some(text) = filled(column).map(|column| row.get(column)) else { return Ok(false) };
            match [&YES[..], &NO].map(|words| words.iter().any(|word| word.eq_ignore_ascii_case(text))) {
                [false, false] => {
                    Err(Diagnostic::new(format!("{what} is {}: write yes or no", quoted(text))))
                }
                [is_yes, _] => Ok(is_yes),
            }
        };
        site.is_existing = is_marked(self.columns.existing, "existing")?;
        site.is_gateway = is_marked(self.columns.gateway, "gateway")?;
        Ok(())
    }

    /// A length in its column's unit, or its row's. A cell such as `30 ft` brings a unit of its own.
    fn length(&self, lengths: &Option<Lengths>, row: &Record<'_>, what: &str) -> Result<Option<Number>> {
        let Some(Lengths { column, factor, wanted, units }) = lengths else { return Ok(None) };
        let Value { text, is_number } = row.value(*column);
        let unit = units.map(|column| row.get(column)).filter(|unit| !is_missing(unit));
        let (number, unit) = match (self.number(row, *column, row.value(*column), self.mark, what), unit) {
            (Ok(number), None) => {
                return Ok(Some(if *factor == Number::ONE { number } else { &number * factor }));
            }
            (Ok(number), Some(unit)) => (number, unit),
            _ if is_missing(text) => return Ok(None),
            (Err(error), _) => {
                let (digits, unit) =
                    text.split_at(text.rfind(|c: char| c.is_ascii_digit()).map_or(0, |last| last + 1));
                // The file's decimal mark was told without such cells, so a comma in one is not trusted.
                let is_plain = is_number || self.mark == DecimalMark::Point || !digits.contains('.');
                (
                    digits
                        .parse()
                        .ok()
                        .filter(|_| is_plain && Unit::metres_in(unit).is_some())
                        .ok_or(error)?,
                    unit,
                )
            }
        };
        let unknown =
            || Diagnostic::new(format!("the unit of {what} is {}, which is no known length", quoted(unit)));
        Ok(Some(&(&number * &Unit::metres_in(unit).ok_or_else(unknown)?) / &wanted.metres()))
    }
}
