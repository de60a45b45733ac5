//! Stands a list of sites on a profile.

mod snap;

use std::io::Read;
use std::path::Path;

use vorvis::{Number, Viewpoint};
use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::site::{Site, Spot, too_far};
use crate::site_list::SiteList;
use crate::site_reader::{Base, SiteReader};
use crate::{Column, DecimalMark, Profile, document, doubts, sites};
use snap::Snapper;

/// A saved position is believed if its place is no farther from it than this.
pub(crate) const SAVED_METRES: f64 = 0.05;

/// Reads viewpoints for a profile: from a table or a workbook, or from the points of a map file.
///
/// A table has a column `x`, or `lat` and `lon`. Any list may have `name`, `height`, `range`, `cost` and
/// `existing`. A header may name its unit; otherwise it is the profile's.
#[derive(Clone, Debug)]
pub struct ViewpointReader<'a> {
    profile: &'a Profile,
    sites: SiteReader,
}

/// The viewpoints of a file, in its order.
#[derive(Clone, Debug, Default)]
pub struct ViewpointTable {
    viewpoints: Vec<Viewpoint>,
    offsets: Vec<Option<f64>>,
    terms: (Vec<Number>, Vec<bool>),
    bad_terms: Option<Diagnostic>,
    notes: Vec<Diagnostic>,
}

impl ViewpointTable {
    /// The viewpoints, in the units of the profile's terrain.
    ///
    /// One that was moved to the line has the range that is left of its own after the way there.
    pub fn viewpoints(&self) -> &[Viewpoint] {
        &self.viewpoints
    }

    /// For each viewpoint given by latitude and longitude, how many metres it was moved to reach the line.
    pub fn offsets(&self) -> &[Option<f64>] {
        &self.offsets
    }

    /// What each viewpoint would cost to build: its `cost`, or else 1.
    ///
    /// # Errors
    /// If a cost is negative or no number, or a cell under `existing` is neither yes nor no.
    pub fn costs(&self) -> Result<&[Number]> {
        self.bad_terms.clone().map_or(Ok(&self.terms.0), Err)
    }

    /// Whether each viewpoint is marked as `existing`.
    ///
    /// # Errors
    /// As [`costs`](Self::costs).
    pub fn existing(&self) -> Result<&[bool]> {
        self.bad_terms.clone().map_or(Ok(&self.terms.1), Err)
    }

    /// What the reader assumed, changed or doubted. Show these to the user.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }
}

impl<'a> ViewpointReader<'a> {
    /// A reader whose viewpoints stand on the ground, with unlimited range, unless their rows say otherwise.
    pub fn new(profile: &'a Profile) -> Self {
        let base = Base::Profile { is_georeferenced: profile.is_georeferenced() };
        Self { profile, sites: SiteReader::new(profile.units(), base) }
    }

    /// The height for rows that give none, in the profile's y unit.
    #[must_use]
    pub fn with_height(mut self, height: Number) -> Self {
        self.sites.height = height;
        self
    }

    /// The range for rows that give none, in the profile's x unit.
    #[must_use]
    pub fn with_range(mut self, range: Number) -> Self {
        self.sites.range = Some(range);
        self
    }

    /// States how the table writes decimals.
    #[must_use]
    pub fn with_decimal_mark(mut self, mark: DecimalMark) -> Self {
        self.sites.decimal_mark = Some(mark);
        self
    }

    /// Takes heights above the ground from this column or property.
    #[must_use]
    pub fn with_height_column(mut self, column: Column) -> Self {
        self.sites.height_column = Some(column);
        self
    }

    /// Takes ranges from this column or property.
    #[must_use]
    pub fn with_range_column(mut self, column: Column) -> Self {
        self.sites.range_column = Some(column);
        self
    }

    /// Takes names from this column or property.
    #[must_use]
    pub fn with_name_column(mut self, column: Column) -> Self {
        self.sites.name_column = Some(column);
        self
    }

    /// Takes places from these columns: the latitude and the longitude, the easting and the northing, or one that holds both.
    #[must_use]
    pub fn with_place_columns(mut self, columns: impl IntoIterator<Item = Column>) -> Self {
        self.sites.placing.columns = vec![columns.into_iter().collect()];
        self
    }

    /// Reads the layer, the sheet or the archive's member of this name.
    #[must_use]
    pub fn with_layer(mut self, name: impl Into<String>) -> Self {
        self.sites.placing.layers = vec![name.into()];
        self
    }

    /// States the list's coordinate system, whatever its file says.
    #[must_use]
    pub fn with_crs(mut self, definition: impl Into<String>) -> Self {
        self.sites.placing.crs = Some(definition.into());
        self
    }

    /// Skips rows that have no position, or one far from the profile, and lists them in the notes.
    #[must_use]
    pub fn with_skipped_rows(mut self) -> Self {
        self.sites.skips_rows = true;
        self
    }

    /// Reads `altitude` as the height of the eye above the sea. In a row that has one, it counts before `height`.
    #[must_use]
    pub fn with_eye_altitudes(mut self) -> Self {
        self.sites.reads_altitudes = true;
        self
    }

    /// A viewpoint at `x` with this reader's height and range.
    ///
    /// # Errors
    /// If `x` is off the profile, or the height or range is negative.
    pub fn viewpoint_at(&self, x: Number) -> Result<Viewpoint> {
        let viewpoint = along(self.profile, &self.sites.completed(Site::at(x.clone())), x);
        viewpoint.map_err(|error| Diagnostic::new(error.cause()).in_file(self.profile.name()))
    }

    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be read, is malformed or ambiguous, is past a limit, or has a viewpoint off the profile.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<ViewpointTable> {
        document::with_file(path.as_ref(), |name, file| self.read(name, file))
    }

    /// Reads a stream. `name` stands for it in messages.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn read(&self, name: &str, mut input: impl Read) -> Result<ViewpointTable> {
        let mut list = sites::read(&self.sites, name, &mut input)?;
        list.check_sectors(&self.sites)?;
        let (viewpoints, offsets) = stand(self.profile, &mut list)?;
        let terms = list.terms();
        let (bad_terms, (costs, _)) = (terms.as_ref().err().cloned(), terms.unwrap_or_default());
        let terms = (costs, list.sites.iter().map(|site| site.is_existing).collect());
        Ok(ViewpointTable { viewpoints, offsets, terms, bad_terms, notes: list.notes })
    }
}

/// The viewpoints of a list, and how far each was moved to reach the profile.
pub(crate) fn stand(profile: &Profile, list: &mut SiteList) -> Result<(Vec<Viewpoint>, Vec<Option<f64>>)> {
    let mut snapper = Snapper::new(profile);
    let stood = list.stand(|site| {
        if let Spot::Along(x) = &site.spot {
            return Ok((along(profile, site, x.clone())?, None));
        }
        let (x, offset, range) = snapper.snap(site)?;
        let is_there = |saved: &Number| {
            offset.max((saved - &x).to_f64().abs() * profile.0.metres_per_x()) < SAVED_METRES
        };
        if let Some(Ok(saved)) = site.saved_x.clone().filter(is_there).map(|x| along(profile, site, x)) {
            return Ok((saved, None));
        }
        let mut moved = site.clone();
        moved.range = range;
        Ok((along(profile, &moved, x)?, Some(offset)))
    })?;
    let (viewpoints, offsets): (Vec<_>, Vec<_>) = stood.into_iter().unzip();
    list.notes.extend(document::in_file(snapper.notes(&viewpoints, &offsets), &list.file));
    let ground = |at: usize| profile.terrain().height_at(viewpoints[at].x()).ok();
    list.notes.extend(doubts::masts(list, profile.units(), ground));
    Ok((viewpoints, offsets))
}

/// A site's viewpoint on the ground at a position of a profile or a route.
pub(crate) fn along(line: &Profile, site: &Site, x: Number) -> Result<Viewpoint> {
    let (noun, ground) = line.route().map_or(("profile", line.terrain()), |route| ("route", route.ground()));
    if !(ground.start()..=ground.end()).contains(&x) {
        let [x, start, end] = [&x, &ground.start(), &ground.end()].map(Number::to_decimal_or_fraction);
        let unit = line.units().x();
        return Err(too_far(format!(
            "a viewpoint at x = {x} is outside the {noun}, which runs from {start} to {end} {unit}"
        )));
    }
    site.viewpoint(x.clone(), || ground.height_at(&x).expect("x is on the line"), line.units())
}
