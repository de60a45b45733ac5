//! A list of sites on its way to the ground.

use vorvis::Number;
use vorvis_common::internal::{Result, counted};
use vorvis_common::{Diagnostic, Setting};
use vorvis_raster::Dem;
use vorvis_report::internal::Ground;

use crate::site::Site;
use crate::site_reader::{Base, SiteReader};

/// So many skipped rows get a note each, and the rest share one.
const EXPLAINED_ROWS: usize = 20;

#[derive(Clone, Debug, Default)]
pub(crate) struct SiteList {
    /// The file of those sites that have a line.
    pub(crate) file: String,
    /// Where its places and heights came from, in words.
    pub(crate) origin: String,
    pub(crate) skips_rows: bool,
    pub(crate) sites: Vec<Site>,
    /// Why each row that has no place was skipped.
    pub(crate) skipped: Vec<Diagnostic>,
    /// The first cost or mark of existence that cannot be read. It troubles only those who ask for them.
    pub(crate) bad_terms: Option<Diagnostic>,
    pub(crate) notes: Vec<Diagnostic>,
}

impl SiteList {
    /// Points a diagnostic at a site's line. One that has none is left to name the ground's file.
    pub(crate) fn blame(&self, error: Diagnostic, line: Option<usize>) -> Diagnostic {
        error.at(line).in_file(if line.is_some() { &self.file } else { "" })
    }

    /// Refuses a beam that cannot be, and drops with a note what makes no sector.
    pub(crate) fn check_sectors(&mut self, reader: &SiteReader) -> Result<()> {
        let is_profile = matches!(reader.base, Base::Profile { .. });
        if is_profile && reader.beam.is_some() {
            return Err(Diagnostic::misuse("a profile has no directions, so it has no beams")
                .settled_by(Setting::Route));
        }
        for site in self.sites.iter().filter(|_| !is_profile) {
            site.sector().map_err(|error| self.blame(error, site.line))?;
        }
        let is_partial = |site: &Site| site.beam.as_ref().is_some_and(|beam| *beam != 360.into());
        let mut doubt = |is_doubted: &dyn Fn(&Site) -> bool, what: &str, setting: Option<Setting>| {
            let mut doubted = self.sites.iter().filter(|site| is_doubted(site));
            if let Some(first) = doubted.next() {
                let count = counted(1 + doubted.count(), "viewpoint");
                let note = Diagnostic::new(format!("ignoring {what}, so sight is all round for {count}"));
                self.notes.push(self.blame(note.settled_by_all(setting), first.line));
            }
        };
        if is_profile {
            doubt(
                &|site| site.azimuth.is_some() || is_partial(site),
                "azimuth and beam on a profile",
                Some(Setting::Route),
            );
            self.sites.iter_mut().for_each(|site| (site.azimuth, site.beam) = (None, None));
            return Ok(());
        }
        doubt(
            &|site| site.azimuth.is_some() && site.beam.is_none(),
            "an azimuth with no beam",
            Some(Setting::Beam),
        );
        doubt(&|site| site.azimuth.is_none() && is_partial(site), "a beam with no azimuth", None);
        if reader.beam.is_some() && self.sites.iter().all(|site| site.azimuth.is_none()) {
            self.notes.push(
                Diagnostic::new("ignoring the beam, since no viewpoint has an azimuth").in_file(&self.file),
            );
        }
        Ok(())
    }

    /// Tells the ground what reports need to know of the list, once its sites stand.
    pub(crate) fn describe(&self, ground: &mut Ground) {
        ground.origins.extend((!self.origin.is_empty()).then(|| format!("sites: {}", self.origin)));
        ground.gateways = (0..self.sites.len()).filter(|&at| self.sites[at].is_gateway).collect();
    }

    /// Gives what a row came to, or `None` if the row is skipped.
    pub(crate) fn admit<T>(&mut self, outcome: Result<T>, line: Option<usize>) -> Result<Option<T>> {
        match outcome.map_err(|error| self.blame(error, line)) {
            Err(error) if self.skips(&error) => {
                self.skipped.push(error);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Refuses a site that is off the DEM or has no place, unless its row will be skipped.
    pub(crate) fn check_places(&self, dem: &Dem) -> Result<()> {
        let mut refused =
            self.sites.iter().filter_map(|site| Some(self.blame(site.on(dem).err()?, site.line)));
        refused.find(|error| !self.skips(error)).map_or(Ok(()), Err)
    }

    fn skips(&self, error: &Diagnostic) -> bool {
        self.skips_rows && error.line().is_some() && error.settings().contains(&Setting::SkipRows)
    }

    /// Stands each site on the ground, and drops those that are skipped for an error from [`too_far`](crate::site::too_far).
    pub(crate) fn stand<T>(&mut self, mut stand: impl FnMut(&Site) -> Result<T>) -> Result<Vec<T>> {
        let (mut stood, room) = (Vec::with_capacity(self.sites.len()), Vec::with_capacity(self.sites.len()));
        for mut site in std::mem::replace(&mut self.sites, room) {
            if site.is_summit {
                site.name = Some(format!("Summit {}", stood.len()));
            }
            if let Some(item) = self.admit(stand(&site), site.line)? {
                stood.push(item);
                self.sites.push(site);
            }
        }
        self.skipped.sort_by_key(Diagnostic::line);
        let skipping = |error: &Diagnostic, words: &str| {
            Diagnostic::new(format!("{words}: {}", error.cause())).at(error.line()).in_file(&self.file)
        };
        if let [first, ..] = &self.skipped[..]
            && self.sites.iter().all(|site| site.line.is_none())
        {
            return Err(skipping(first, "every row is skipped, and this one because"));
        }
        let (explained, others) = self.skipped.split_at(self.skipped.len().min(EXPLAINED_ROWS));
        self.notes.extend(explained.iter().map(|error| skipping(error, "this row is skipped")));
        if !others.is_empty() {
            let lines: Vec<String> =
                others.iter().filter_map(Diagnostic::line).map(|line| line.to_string()).collect();
            let cause =
                format!("{} skipped, on lines {}", counted(others.len(), "more row"), lines.join(", "));
            self.notes.push(Diagnostic::new(cause).in_file(&self.file));
        }
        Ok(stood)
    }

    /// Each site's cost, and the numbers of those that stand already.
    pub(crate) fn terms(&self) -> Result<(Vec<Number>, Vec<usize>)> {
        if let Some(fault) = &self.bad_terms {
            return Err(fault.clone().in_file(&self.file));
        }
        let costs = self.sites.iter().map(|site| site.cost.clone().unwrap_or(Number::ONE));
        Ok((costs.collect(), (0..self.sites.len()).filter(|&at| self.sites[at].is_existing).collect()))
    }
}
