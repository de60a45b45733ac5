//! Stands a list of sites on a profile.

mod snap;

use std::io::Read;
use std::path::Path;

use vorvis::{Number, Viewpoint};
use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use crate::sites::{Ground, Placed, Site, SiteList, SiteReader, Spot, Terms, too_far};
use crate::{Column, DecimalMark, Profile, document};
use snap::Snapper;

/// Reads viewpoints for a profile: from a table or a workbook, or from the points of a GPX, KML or GeoJSON file.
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
    terms: Terms,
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
        self.terms.costs()
    }

    /// Whether each viewpoint is marked as `existing`.
    ///
    /// # Errors
    /// As [`costs`](Self::costs).
    pub fn existing(&self) -> Result<&[bool]> {
        self.terms.existing()
    }

    /// What the reader assumed, changed or doubted. Show these to the user.
    pub fn notes(&self) -> &[Diagnostic] {
        &self.notes
    }
}

impl<'a> ViewpointReader<'a> {
    /// A reader whose viewpoints stand on the ground, with unlimited range, unless their rows say otherwise.
    pub fn new(profile: &'a Profile) -> Self {
        let ground = Ground::Profile { is_georeferenced: profile.is_georeferenced() };
        Self::of(profile, SiteReader::new(profile.units, ground))
    }

    pub(crate) fn of(profile: &'a Profile, sites: SiteReader) -> Self {
        Self { profile, sites }
    }

    /// The height for rows that give none, in the profile's y unit.
    #[must_use]
    pub fn with_height(mut self, height: Number) -> Self {
        self.sites.height = self.sites.units.height_to_terrain(&height);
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
        let site = self.sites.site_at(Spot::Along(x.clone()));
        let inside = self.outside(&x).map_or(Ok(()), |cause| Err(Diagnostic::new(cause)));
        inside
            .and_then(|()| self.stand(&site, x, site.range.as_ref()))
            .map_err(|error| error.in_file(&self.profile.name))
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
    pub fn read(&self, name: &str, input: impl Read) -> Result<ViewpointTable> {
        self.place(self.sites.read(name, input)?)
    }

    pub(crate) fn place(&self, list: SiteList) -> Result<ViewpointTable> {
        let name = &list.file.clone();
        let mut snapper = Snapper::new(self.profile);
        let Placed { items, terms, mut notes } = list.place(|site| match &site.spot {
            Spot::Along(x) => match self.outside(x) {
                Some(cause) => Err(too_far(cause)),
                None => Ok((self.stand(site, x.clone(), site.range.as_ref())?, None)),
            },
            Spot::At(location) => {
                let (x, offset, reach) = snapper.snap(site, *location)?;
                Ok((self.stand(site, x, reach.as_ref())?, Some(offset)))
            }
        })?;
        let (viewpoints, offsets): (Vec<_>, Vec<_>) = items.into_iter().unzip();
        notes.extend(document::in_file(snapper.notes(&viewpoints, &offsets), name));
        Ok(ViewpointTable { viewpoints, offsets, terms, notes })
    }

    /// Why `x` is no position on the profile, if it is none.
    fn outside(&self, x: &Number) -> Option<String> {
        let Profile { terrain, units, .. } = self.profile;
        (!(terrain.start()..=terrain.end()).contains(x)).then(|| {
            let [x, start, end] = [x, &terrain.start(), &terrain.end()].map(Number::to_decimal_or_fraction);
            format!(
                "a viewpoint at x = {x} is outside the profile, which runs from {start} to {end} {}",
                units.x()
            )
        })
    }

    fn stand(&self, site: &Site, x: Number, range: Option<&Number>) -> Result<Viewpoint> {
        let Profile { terrain, units, .. } = self.profile;
        let height = site.height_above(|| terrain.height_at(&x).expect("x is on the profile"), *units)?;
        let standing = Viewpoint::at(x).and_then(|viewpoint| viewpoint.with_height(height));
        let limited =
            standing.and_then(|viewpoint| range.into_iter().try_fold(viewpoint, Viewpoint::with_range));
        Ok(site.name.iter().fold(limited.map_err(Diagnostic::new)?, Viewpoint::with_name))
    }
}
