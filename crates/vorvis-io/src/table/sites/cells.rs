//! Makes a site of the cells in a row.

use std::cell::Cell;

use vorvis::Number;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use super::columns::{Columns, Lengths, Position};
use crate::site::{Base, Site, SiteList, SiteReader, Spot, too_far, who};
use crate::table::notation::{is_missing, number};
use crate::table::records::Record;
use crate::{DecimalMark, Unit};

const YES: [&str; 9] = ["yes", "true", "1", "1.0", "y", "t", "x", "ja", "oui"];
const NO: [&str; 8] = ["no", "false", "0", "0.0", "n", "f", "nein", "non"];

pub(super) struct Cells<'a> {
    reader: &'a SiteReader,
    columns: &'a Columns,
    mark: DecimalMark,
    cost_mark: DecimalMark,
    /// Whether a word such as NaN has stood for a length.
    has_met_word: Cell<bool>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(
        reader: &'a SiteReader,
        columns: &'a Columns,
        mark: DecimalMark,
        cost_mark: DecimalMark,
    ) -> Self {
        Self { reader, columns, mark, cost_mark, has_met_word: Cell::new(false) }
    }

    /// `None` for a blank row.
    pub(super) fn spot(&self, position: &Position, row: &Record<'_>) -> Result<Option<Spot>> {
        let along = || Ok(self.length(&position.x, &|column| row.get(column), "x")?.map(Spot::Along));
        let at = || {
            position.places.as_ref().map_or(Ok(None), |places| Ok(places.read(row, self.mark)?.map(Spot::At)))
        };
        let [first, second]: [&dyn Fn() -> Result<Option<Spot>>; 2] = match self.reader.base {
            Base::Profile { .. } => [&along, &at],
            Base::Surface { .. } => [&at, &along],
        };
        first()?.map_or_else(second, |spot| Ok(Some(spot)))
    }

    /// Adds a row to the list, and gives its site unless it is skipped.
    pub(super) fn add<'l, 'r>(
        &self,
        list: &'l mut SiteList,
        spot: Result<Option<Spot>>,
        cell: &dyn Fn(usize) -> &'r str,
        line: usize,
    ) -> Result<Option<&'l mut Site>> {
        let name = self.columns.name.map(cell).filter(|name| !name.is_empty());
        let site = spot.and_then(|spot| {
            let spot = spot.ok_or_else(|| {
                too_far(format!("{} is missing for {}", self.columns.position_name, who(name)))
            })?;
            self.site(spot, cell)
        });
        let Some(mut site) = list.admit(site, Some(line))? else { return Ok(None) };
        let lengths = [&self.columns.height, &self.columns.altitude, &self.columns.range];
        let mut texts = lengths.into_iter().flatten().map(|lengths| cell(lengths.0));
        if let Some(word) = texts.find(|text| text.contains(char::is_alphabetic) && is_missing(text))
            && !self.has_met_word.replace(true)
        {
            let cause = format!("{} is read as an empty cell, here and in later rows", quoted(word));
            list.notes.push(Diagnostic::new(cause).at(line));
        }
        if let Err(error) = self.read_terms(&mut site, cell) {
            list.bad_terms.get_or_insert(error.at(line));
        }
        list.sites.push(Site { name: name.map(str::to_owned), line: Some(line), ..site });
        Ok(list.sites.last_mut())
    }

    fn site<'r>(&self, spot: Spot, cell: &dyn Fn(usize) -> &'r str) -> Result<Site> {
        let Columns { height, altitude, range, .. } = self.columns;
        let angle = |at: usize, what: &str| {
            let text = self.columns.sector[at].map(cell).filter(|text| !is_missing(text));
            text.map(|text| number(text.trim_end_matches(['°', ' ']), self.mark, what)).transpose()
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
            height: self.length(height, cell, "the height")?,
            altitude: self.length(altitude, cell, "the altitude")?,
            range: self.length(range, cell, "the range")?,
            ..Site::new(spot)
        })
    }

    fn read_terms<'r>(&self, site: &mut Site, cell: &dyn Fn(usize) -> &'r str) -> Result<()> {
        let filled = |column: Option<usize>| column.map(cell).filter(|text| !is_missing(text));
        if let Some(text) = filled(self.columns.cost) {
            let cost =
                number(text.trim_matches(['$', '€', '£', '¥', ' ', '\u{a0}']), self.cost_mark, "the cost")?;
            if site.cost.insert(cost).is_negative() {
                return Err(Diagnostic::new(format!(
                    "the cost is {}, but must not be negative",
                    quoted(text)
                )));
            }
        }
        let is_marked = |column: Option<usize>, what: &str| {
            let Some(text) = filled(column) else { return Ok(false) };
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

    /// A length in its column's unit. A cell such as `30 ft` brings a unit of its own.
    fn length<'r>(
        &self,
        lengths: &Lengths,
        cell: &dyn Fn(usize) -> &'r str,
        what: &str,
    ) -> Result<Option<Number>> {
        let Some((column, factor, wanted)) = lengths else { return Ok(None) };
        let text = cell(*column);
        if text.is_empty() {
            return Ok(None);
        }
        match number(text, self.mark, what) {
            Ok(number) => Ok(Some(if *factor == Number::ONE { number } else { &number * factor })),
            Err(_) if is_missing(text) => Ok(None),
            Err(error) => {
                let (digits, unit) =
                    text.split_at(text.rfind(|c: char| c.is_ascii_digit()).map_or(0, |last| last + 1));
                // The file's decimal mark was told without such cells, so a comma in one is not trusted.
                let plain = digits
                    .parse::<Number>()
                    .ok()
                    .filter(|_| self.mark == DecimalMark::Point || !digits.contains('.'));
                let (number, metres) = plain.zip(Unit::metres_in(unit)).ok_or(error)?;
                Ok(Some(&(&number * &metres) / &wanted.metres()))
            }
        }
    }
}
