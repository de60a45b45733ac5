//! Moves sites that stand beside a profile onto it.

use vorvis::{Number, Viewpoint};
use vorvis_common::internal::{Location, Place, Result, counted, quoted, to_thousandths};
use vorvis_common::{Diagnostic, Setting};

use crate::site::{Site, too_far};
use crate::{Profile, Unit};

/// A place further off than this, and than the profile is long, is a mistake rather than a nearby tower.
const FARTHEST_METRES: f64 = 10_000.0;
/// Further from the line than about one cell of a raster, a site has other ground and other sight lines.
const ASIDE_METRES: f64 = 30.0;
/// So many sites that cannot reach the line get a note each.
const NAMED_SITES: usize = 10;

pub(super) struct Snapper<'a> {
    profile: &'a Profile,
    metres_per_unit: Number,
    units_per_metre: Number,
    shortened: usize,
    out_of_range: usize,
    notes: Vec<Diagnostic>,
}

impl<'a> Snapper<'a> {
    pub(super) fn new(profile: &'a Profile) -> Self {
        let (metres_per_unit, units_per_metre) =
            (profile.units().x().metres(), Unit::Metre.in_units_of(profile.units().x()));
        Self { profile, metres_per_unit, units_per_metre, shortened: 0, out_of_range: 0, notes: Vec::new() }
    }

    /// The position nearest to a site, the metres between them, and the range that is left there.
    pub(super) fn snap(&mut self, site: &Site) -> Result<(Number, f64, Option<Number>)> {
        let terrain = self.profile.terrain();
        let (Some(course), Some(Location::Place(place))) = (&self.profile.0.course, site.location()) else {
            return Err(Diagnostic::new("the profile has no latitudes and longitudes, so give a column x"));
        };
        let nearest = |place: Place| {
            let metres = to_thousandths(course.snap(place)).unwrap_or_default();
            let x = (&metres * &self.units_per_metre).clamp(terrain.start(), terrain.end());
            let offset = course.place_at((&x * &self.metres_per_unit).to_f64()).metres_to(place);
            if offset <= course.length().max(FARTHEST_METRES) { Ok((x, offset)) } else { Err(offset) }
        };
        let (x, offset) = nearest(place).map_err(|offset| {
            let fits_swapped =
                Place::new(place.longitude, place.latitude).is_some_and(|swapped| nearest(swapped).is_ok());
            let hint = if fits_swapped { "; it would fit with latitude and longitude swapped" } else { "" };
            too_far(format!("{} is {:.0} km from the profile{hint}", site.who(), offset / 1000.0))
        })?;
        Ok((x, offset, site.range.as_ref().map(|range| self.reach(site, range, offset))))
    }

    /// The sphere of a site's range meets the plane of the profile in a circle, and this is its radius.
    fn reach(&mut self, site: &Site, range: &Number, offset: f64) -> Number {
        let metres = (range * &self.metres_per_unit).to_f64();
        // Positions are rounded to millimetres, so a site on the line may be half of one away from its own.
        if range.is_negative() || offset < 0.001 {
            return range.clone();
        }
        if offset > metres {
            self.out_of_range += 1;
            if self.out_of_range <= NAMED_SITES {
                let who = site.who();
                let cause = format!(
                    "{who} is {offset:.0} m from the line, beyond its range of {metres:.0} m, so it covers none of it"
                );
                self.notes.push(Diagnostic::new(cause).at(site.line));
            }
            return Number::ZERO;
        }
        let left = ((metres - offset) * (metres + offset)).sqrt();
        let shorter = to_thousandths(left).filter(|_| metres - left >= 0.001);
        self.shortened += usize::from(shorter.is_some());
        shorter.map_or_else(|| range.clone(), |left| &left * &self.units_per_metre)
    }

    pub(super) fn notes(mut self, viewpoints: &[Viewpoint], offsets: &[Option<f64>]) -> Vec<Diagnostic> {
        if self.out_of_range > NAMED_SITES {
            let count = self.out_of_range;
            self.notes.push(Diagnostic::new(format!(
                "in all, {count} viewpoints are farther from the line than their range"
            )));
        }
        let moved = || offsets.iter().enumerate().filter_map(|(number, offset)| Some((number, (*offset)?)));
        if let Some((number, farthest)) = moved().max_by(|a, b| a.1.total_cmp(&b.1)) {
            let who = viewpoints[number].name().map_or_else(|| format!("viewpoint {number}"), quoted);
            let count = counted(moved().count(), "viewpoint");
            let mut cause =
                format!("{count} snapped to the line; the largest offset is {farthest:.1} m, for {who}");
            if self.shortened > 0 {
                cause += &format!("; {} shortened to allow for the offset", counted(self.shortened, "range"));
            }
            let note = Diagnostic::new(cause);
            self.notes.push(if farthest > ASIDE_METRES { note.settled_by(Setting::Route) } else { note });
        }
        self.notes
    }
}
