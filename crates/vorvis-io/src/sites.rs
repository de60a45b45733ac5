//! A list of sites, as its file gives it. Standing them on a profile or a surface comes after.

use std::io::Read;
use std::path::Path;

use vorvis::Number;
use vorvis_common::internal::{Limit, Location, Result, counted, quoted};
use vorvis_common::{Diagnostic, Setting};

use crate::document::{self, Document};
use crate::features::{Features, Wanted};
use crate::{Column, DecimalMark, Units, table};

const LIMIT: Limit = Limit { mebibytes: 256, what: "a table of viewpoints" };
/// So many skipped rows get a note each, and the rest share one.
const EXPLAINED_ROWS: usize = 20;

/// What the sites will stand on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ground {
    /// A row's x counts before its place.
    Profile { is_georeferenced: bool },
    /// A row's place counts before its x. With `in_grid`, that may be an easting and a northing.
    Surface { in_grid: bool },
}

#[derive(Clone, Debug)]
pub(crate) enum Spot {
    /// At this position on the line.
    Along(Number),
    At(Location),
}

#[derive(Clone, Debug)]
pub(crate) enum Eye {
    AboveGround(Number),
    AboveSea(Number),
}

/// One row. Its lengths are in the x unit, as a terrain's are.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub(crate) spot: Spot,
    pub(crate) name: Option<String>,
    pub(crate) eye: Eye,
    pub(crate) range: Option<Number>,
    pub(crate) cost: Number,
    pub(crate) is_existing: bool,
    pub(crate) line: Option<usize>,
}

/// Words for a site in a message.
pub(crate) fn who(name: Option<&str>) -> String {
    name.map_or_else(|| "the viewpoint".into(), |name| format!("the viewpoint {}", quoted(name)))
}

/// An error for a row that has no place, or one off the ground. Such a row can be skipped.
pub(crate) fn too_far(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(cause).settled_by(Setting::SkipRows)
}

impl Site {
    pub(crate) fn who(&self) -> String {
        who(self.name.as_deref())
    }

    /// The height of the eye above the ground. The ground's own height is asked for only if it is needed.
    pub(crate) fn height_above(&self, ground: impl FnOnce() -> Number, units: Units) -> Result<Number> {
        let (altitude, ground) = match &self.eye {
            Eye::AboveGround(height) => return Ok(height.clone()),
            Eye::AboveSea(altitude) => (altitude, ground()),
        };
        if *altitude < ground {
            let [altitude, ground] =
                [altitude, &ground].map(|height| units.height_from_terrain(height).to_f64());
            let (who, unit) = (self.who(), units.y());
            return Err(Diagnostic::new(format!(
                "the eye of {who} is below the ground: its altitude is {altitude} {unit}, and the ground's is {ground:.3} {unit}"
            )));
        }
        Ok(altitude - &ground)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct SiteReader {
    pub(crate) units: Units,
    pub(crate) ground: Ground,
    /// For rows that give none, in the x unit.
    pub(crate) height: Number,
    pub(crate) range: Option<Number>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) height_column: Option<Column>,
    pub(crate) range_column: Option<Column>,
    pub(crate) name_column: Option<Column>,
    pub(crate) skips_rows: bool,
    pub(crate) reads_altitudes: bool,
}

#[derive(Debug, Default)]
pub(crate) struct SiteList {
    pub(crate) file: String,
    skips_rows: bool,
    pub(crate) sites: Vec<Site>,
    /// Why each row that has no place was skipped.
    skipped: Vec<Diagnostic>,
    /// The first cost or mark of existence that cannot be read.
    pub(crate) bad_terms: Option<Diagnostic>,
    pub(crate) notes: Vec<Diagnostic>,
}

/// What a choice among sites must know. A fault in these columns troubles only those who ask for them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    costs: Vec<Number>,
    existing: Vec<bool>,
    fault: Option<Diagnostic>,
}

impl Terms {
    pub(crate) fn costs(&self) -> Result<&[Number]> {
        self.fault.clone().map_or(Ok(&self.costs), Err)
    }

    pub(crate) fn existing(&self) -> Result<&[bool]> {
        self.fault.clone().map_or(Ok(&self.existing), Err)
    }
}

/// The rows that were not skipped.
#[derive(Clone, Debug)]
pub(crate) struct Placed<T> {
    pub(crate) items: Vec<T>,
    pub(crate) terms: Terms,
    pub(crate) notes: Vec<Diagnostic>,
}

impl SiteReader {
    pub(crate) fn new(units: Units, ground: Ground) -> Self {
        Self {
            units,
            ground,
            height: Number::ZERO,
            range: None,
            decimal_mark: None,
            height_column: None,
            range_column: None,
            name_column: None,
            skips_rows: false,
            reads_altitudes: false,
        }
    }

    /// A site of which nothing is known but where it is.
    pub(crate) fn site_at(&self, spot: Spot) -> Site {
        let (eye, range) = (Eye::AboveGround(self.height.clone()), self.range.clone());
        Site { spot, name: None, eye, range, cost: Number::ONE, is_existing: false, line: None }
    }

    pub(crate) fn open(&self, path: &Path) -> Result<SiteList> {
        document::with_file(path, |name, file| self.read(name, file))
    }

    pub(crate) fn read(&self, name: &str, mut input: impl Read) -> Result<SiteList> {
        let mut list = SiteList { file: name.to_owned(), skips_rows: self.skips_rows, ..SiteList::default() };
        self.fill(&mut list, Path::new(name), &mut input).map_err(|error| error.in_file(name))?;
        Ok(list)
    }

    fn fill(&self, list: &mut SiteList, name: &Path, input: &mut dyn Read) -> Result<()> {
        match Document::of(name, &document::load(name, input, LIMIT)?, &mut list.notes)? {
            Document::Table(text) => table::read_sites(self, &text, list),
            Document::Features(text) => {
                let in_grid = self.ground == Ground::Surface { in_grid: true };
                let Features { marks, mut notes, .. } = Features::read(&text, Wanted::Marks, in_grid)?;
                if marks.is_empty() {
                    let cause = "the file holds no waypoint, placemark or point";
                    return Err(notes.pop().unwrap_or_else(|| Diagnostic::new(cause)));
                }
                list.notes.extend(notes);
                table::read_marks(self, &marks, list)
            }
        }
    }
}

impl SiteList {
    /// Gives what a row came to, or `None` if the row is skipped.
    pub(crate) fn admit<T>(&mut self, outcome: Result<T>, line: Option<usize>) -> Result<Option<T>> {
        match outcome.map_err(|error| error.at(line).in_file(&self.file)) {
            Err(error) if self.skips_rows && error.settings().contains(&Setting::SkipRows) => {
                self.skipped.push(error);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Stands each site on the ground. Errors get the file and the line, and those from [`too_far`] may be skipped.
    pub(crate) fn place<T>(mut self, mut stand: impl FnMut(&Site) -> Result<T>) -> Result<Placed<T>> {
        let fault = self.bad_terms.take().map(|fault| fault.in_file(&self.file));
        let (mut items, mut terms) =
            (Vec::with_capacity(self.sites.len()), Terms { fault, ..Terms::default() });
        for site in std::mem::take(&mut self.sites) {
            if let Some(item) = self.admit(stand(&site), site.line)? {
                items.push(item);
                terms.costs.push(site.cost);
                terms.existing.push(site.is_existing);
            }
        }
        self.skipped.sort_by_key(Diagnostic::line);
        let skipping = |error: &Diagnostic, words: &str| {
            let bare = error.clone().at(None).in_file("").to_string();
            Diagnostic::new(format!("{words}{bare}")).at(error.line())
        };
        if let Some(first) = self.skipped.first().filter(|_| items.is_empty()) {
            return Err(skipping(first, "every row is skipped, and this one because").in_file(&self.file));
        }
        let (explained, others) = self.skipped.split_at(self.skipped.len().min(EXPLAINED_ROWS));
        self.notes.extend(explained.iter().map(|error| skipping(error, "this row is skipped")));
        if !others.is_empty() {
            let lines: Vec<String> =
                others.iter().filter_map(Diagnostic::line).map(|line| line.to_string()).collect();
            let count = counted(others.len(), "more row");
            self.notes.push(Diagnostic::new(format!("{count} skipped, on lines {}", lines.join(", "))));
        }
        Ok(Placed { items, terms, notes: document::in_file(self.notes, &self.file) })
    }
}
