//! A site as its file or its caller gives it, and a list of them on its way to the ground.

use vorvis::{Number, Sector, Viewpoint};
use vorvis_common::internal::{Location, Place, Result, counted, quoted};
use vorvis_common::{Diagnostic, Setting, Units};
use vorvis_report::internal::Ground;

use crate::placing::Placing;
use crate::settings::{Column, DecimalMark};

/// So many skipped rows get a note each, and the rest share one.
const EXPLAINED_ROWS: usize = 20;

/// What the sites will stand on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    /// A row's x counts before its place.
    Profile { is_georeferenced: bool },
    /// A row's place counts before its x.
    Surface,
}

#[derive(Clone, Debug)]
pub(crate) enum Spot {
    /// At this position on the line.
    Along(Number),
    At(Location),
    /// So many metres east and north on the surface.
    InPlane([f64; 2]),
}

/// A place for a viewpoint, as a row of a list of sites gives it.
///
/// Heights are in the y unit and the range in the x unit. What is left out comes from the reader.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Site {
    /// What reports call it.
    pub name: Option<String>,
    /// The eye above the ground.
    pub height: Option<Number>,
    /// The eye above the sea, which counts before a height.
    pub altitude: Option<Number>,
    /// The slant distance that it sees.
    pub range: Option<Number>,
    /// What it costs to build, if that is not 1.
    pub cost: Option<Number>,
    /// Whether it stands already.
    pub is_existing: bool,
    /// Whether it has an uplink of its own. Such a site stands already.
    pub is_gateway: bool,
    /// The middle of its sector, in degrees clockwise from true north. With none, it sees all round.
    pub azimuth: Option<Number>,
    /// The full width of that sector in degrees, above 0 and up to 360.
    pub beam: Option<Number>,
    pub(crate) spot: Spot,
    /// The position that a saved map gives beside its place, which is rounded.
    pub(crate) saved_x: Option<Number>,
    /// Whether its height is from its file.
    pub(crate) has_own_height: bool,
    /// It is named for its number, once that is known.
    pub(crate) is_summit: bool,
    /// In the file of sites, if it came from one.
    pub(crate) line: Option<usize>,
}

/// Words for a site in a message.
pub(crate) fn who(name: Option<&str>) -> String {
    name.map_or_else(|| "the viewpoint".into(), |name| format!("the viewpoint {}", quoted(name)))
}

/// An error for a row that has no place, or one off or under the ground. Such a row can be skipped.
pub(crate) fn too_far(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(cause).settled_by(Setting::SkipRows)
}

impl Site {
    pub(crate) fn new(spot: Spot) -> Self {
        let [height, altitude, range, cost, azimuth, beam] = Default::default();
        Self {
            name: None,
            height,
            altitude,
            range,
            cost,
            is_existing: false,
            is_gateway: false,
            azimuth,
            beam,
            spot,
            saved_x: None,
            has_own_height: false,
            is_summit: false,
            line: None,
        }
    }

    /// At a position on the profile or the route.
    pub fn at(x: Number) -> Self {
        Self::new(Spot::Along(x))
    }

    /// At `[latitude, longitude]`, in degrees on WGS 84.
    ///
    /// # Errors
    /// If the angles are out of range.
    pub fn at_place([latitude, longitude]: [f64; 2]) -> Result<Self> {
        Ok(Self::new(Spot::At(Location::Place(Place::checked(latitude, longitude)?))))
    }

    /// At `[x, y]` in the DEM's own coordinates.
    pub fn in_grid(point: [f64; 2]) -> Self {
        Self::new(Spot::At(Location::Grid(point)))
    }

    pub(crate) fn who(&self) -> String {
        match (&self.name, &self.spot) {
            (None, Spot::Along(x)) => format!("the viewpoint at x = {}", x.to_decimal_or_fraction()),
            (name, _) => who(name.as_deref()),
        }
    }

    pub(crate) fn location(&self) -> Option<Location> {
        if let Spot::At(location) = self.spot { Some(location) } else { None }
    }

    /// Its sector, before that is turned to the meridian. It needs both an azimuth and a beam.
    pub(crate) fn sector(&self) -> Result<Option<Sector>> {
        let Some(beam) = &self.beam else { return Ok(None) };
        let sector = Sector::new(self.azimuth.clone().unwrap_or_default(), beam).map_err(|_| {
            let (who, beam) = (self.who(), beam.to_decimal_or_fraction());
            Diagnostic::new(format!("the beam of {who} is {beam}°, but must be above 0 and at most 360"))
        })?;
        Ok(self.azimuth.is_some().then_some(sector))
    }

    /// Its viewpoint at `x`, in the x unit. The height of the `ground` there is asked for only if it is needed.
    pub(crate) fn viewpoint(
        &self,
        x: Number,
        ground: impl FnOnce() -> Number,
        units: Units,
    ) -> Result<Viewpoint> {
        let mut height = self.height.clone().unwrap_or_default();
        if let Some(altitude) = &self.altitude {
            let ground = units.height_from_terrain(&ground());
            height = altitude - &ground;
            if height.is_negative() {
                let (who, unit, altitude, ground) =
                    (self.who(), units.y(), altitude.to_f64(), ground.to_f64());
                return Err(too_far(format!(
                    "the eye of {who} is below the ground: its altitude is {altitude} {unit}, and the ground's is {ground:.3} {unit}"
                )));
            }
        }
        let mut viewpoint =
            Viewpoint::at(x).and_then(|viewpoint| viewpoint.with_height(units.height_to_terrain(&height)));
        if let Some(range) = &self.range {
            viewpoint = viewpoint.and_then(|viewpoint| viewpoint.with_range(range));
        }
        if let Some(name) = &self.name {
            viewpoint = viewpoint.map(|viewpoint| viewpoint.with_name(name));
        }
        viewpoint.map_err(Diagnostic::new)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct SiteReader {
    pub(crate) units: Units,
    pub(crate) base: Base,
    pub(crate) placing: Placing,
    /// For sites that give none.
    pub(crate) height: Number,
    pub(crate) range: Option<Number>,
    pub(crate) beam: Option<Number>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) height_column: Option<Column>,
    pub(crate) range_column: Option<Column>,
    pub(crate) name_column: Option<Column>,
    pub(crate) skips_rows: bool,
    pub(crate) reads_altitudes: bool,
}

impl SiteReader {
    pub(crate) fn new(units: Units, base: Base) -> Self {
        let (height, range, decimal_mark, [height_column, range_column, name_column]) = Default::default();
        let (skips_rows, reads_altitudes) = (false, false);
        Self {
            units,
            base,
            placing: Placing::new(Setting::SitesCrs),
            height,
            range,
            beam: None,
            decimal_mark,
            height_column,
            range_column,
            name_column,
            skips_rows,
            reads_altitudes,
        }
    }

    /// The site with this reader's height, range and beam, where it has none of its own.
    pub(crate) fn completed(&self, site: Site) -> Site {
        let (height, range) =
            (site.height.or_else(|| Some(self.height.clone())), site.range.or_else(|| self.range.clone()));
        let beam = site.beam.or_else(|| site.azimuth.as_ref().and(self.beam.clone()));
        Site { height, range, beam, is_existing: site.is_existing || site.is_gateway, ..site }
    }
}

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
            Err(error)
                if self.skips_rows && line.is_some() && error.settings().contains(&Setting::SkipRows) =>
            {
                self.skipped.push(error);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Stands each site on the ground, and drops those that are skipped for an error from [`too_far`].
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

    /// Each site's cost, and whether it stands already.
    pub(crate) fn terms(&self) -> Result<(Vec<Number>, Vec<bool>)> {
        let terms =
            self.sites.iter().map(|site| (site.cost.clone().unwrap_or(Number::ONE), site.is_existing));
        self.bad_terms.clone().map_or_else(|| Ok(terms.unzip()), |fault| Err(fault.in_file(&self.file)))
    }
}
