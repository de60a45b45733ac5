//! Where a transect's samples fall on the raster.

use vorvis_common::internal::{Course, Location, Place, Result};
use vorvis_common::{Diagnostic, Setting};

use super::request::Transect;
use crate::dem::Dem;

/// A transect may end in the outer half of a cell. A thousandth more forgives coordinates that were rounded
/// for typing.
const SLACK: f64 = 0.501;
/// Samples nearer to each other than this share of a cell add nothing but the rounding of their heights.
const LEAST_SPACING: f64 = 0.002;

#[derive(Clone, Copy)]
pub(super) struct Station {
    pub(super) millimetres: i64,
    pub(super) spot: [f64; 2],
}

pub(super) struct Line<'a> {
    dem: &'a Dem,
    is_in_grid: bool,
    /// In metres.
    length: f64,
    ends: [[f64; 2]; 2],
    places: Option<[Place; 2]>,
}

impl<'a> Line<'a> {
    pub(super) fn new(dem: &'a Dem, transect: &Transect) -> Result<Self> {
        let locations = transect.locations();
        let [from, to] = locations.map(|end| dem.spot_within(end, SLACK, "the raster"));
        let ends = [from?, to?];
        let place = |end: usize| {
            let [a, b] = transect.ends[end];
            dem.grid.place_of(locations[end]).ok_or_else(|| {
                Diagnostic::new(format!("{a},{b} is no place on Earth in the raster's system"))
                    .settled_by(Setting::Crs)
            })
        };
        let places = if dem.is_on_earth() { Some([place(0)?, place(1)?]) } else { None };
        let [from, to] = transect.ends;
        let on_plane = || (to[0] - from[0]).hypot(to[1] - from[1]) * dem.grid.crs.metres_per_unit();
        let length = places.map_or_else(on_plane, |[from, to]| from.metres_to(to));
        if !(0.0005..1e15).contains(&length) {
            return Err(Diagnostic::new(format!("a transect cannot be {length} m long")));
        }
        Ok(Self { dem, is_in_grid: transect.is_in_grid, length, ends, places })
    }

    pub(super) fn course(&self) -> Option<Course> {
        self.places.map(|[from, to]| Course::new(&[(0.0, from), (self.length, to)]))
    }

    /// The samples every `step` metres, or with none, about once a cell and on each row and column of centres.
    pub(super) fn stations(&self, step: Option<f64>) -> Result<Vec<Station>> {
        let [from, to] = self.ends;
        let cells = (to[0] - from[0]).hypot(to[1] - from[1]).round().max(1.0);
        let spacing = step.unwrap_or((self.length / cells).max(0.001));
        let count = (self.length / spacing).ceil().max(1.0);
        if spacing < 0.001 || count > Transect::MAX_SAMPLES as f64 {
            let limits = format!("at least 1 mm apart, and at most {}", Transect::MAX_SAMPLES);
            return Err(Diagnostic::new(format!("the samples of a transect must be {limits}"))
                .settled_by(Setting::Step));
        }
        let along = self.places.map(|[from, to]| from.heading_for(to));
        let station = |millimetres: i64| {
            let metres = millimetres as f64 / 1000.0;
            let spot = match &along {
                Some(along) => self.dem.grid.spot_of(Location::Place(along(metres))),
                None => Some([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * metres / self.length)),
            };
            let spot = spot.filter(|&spot| self.dem.grid.holds(spot, SLACK)).ok_or_else(|| {
                let extent = self.dem.grid.extent(self.is_in_grid, 0.5);
                Diagnostic::new(format!(
                    "the geodesic leaves the raster after {metres:.0} m; it covers {extent}"
                ))
            })?;
            Ok(Station { millimetres, spot })
        };
        let end = Station { millimetres: (self.length * 1000.0).round() as i64, spot: to };
        let inner = (1..count as usize).map(|sample| (sample as f64 * spacing * 1000.0).round() as i64);
        let inner = inner.filter(|&millimetres| millimetres < end.millimetres).map(station);
        let start = Station { millimetres: 0, spot: from };
        let regular: Vec<Station> =
            [Ok(start)].into_iter().chain(inner).chain([Ok(end)]).collect::<Result<_>>()?;
        // There are at most 1.5 crossings to a regular sample.
        if step.is_some() || regular.len() > Transect::MAX_SAMPLES * 2 / 5 {
            return Ok(regular);
        }
        with_crossings(&regular, ((spacing * 1000.0 * LEAST_SPACING) as i64).max(1), station)
    }
}

/// Adds a station wherever the line crosses a row or a column of centres, as crests lie there. It takes the
/// place of a regular one that is within `least` millimetres.
fn with_crossings(
    regular: &[Station],
    least: i64,
    station: impl Fn(i64) -> Result<Station>,
) -> Result<Vec<Station>> {
    let mut all: Vec<(Station, bool)> = regular.iter().map(|&station| (station, false)).collect();
    for ([a, b], axis) in regular.array_windows().flat_map(|pair| [(pair, 0), (pair, 1)]) {
        let (from, to) = (a.spot[axis], b.spot[axis]);
        // A line along a row does not cross it, and one that leaps has gone round the back of the Earth.
        if !(1e-6..=16.0).contains(&(to - from).abs()) {
            continue;
        }
        for whole in from.min(to).ceil() as i64..=from.max(to).floor() as i64 {
            let share = (whole as f64 - from) / (to - from);
            let mut crossing =
                station(a.millimetres + (share * (b.millimetres - a.millimetres) as f64).round() as i64)?;
            if (crossing.spot[axis] - whole as f64).abs() < LEAST_SPACING {
                crossing.spot[axis] = whole as f64;
            }
            all.push((crossing, true));
        }
    }
    all.sort_by_key(|(station, _)| station.millimetres);
    let (start, end) = (regular[0], regular[regular.len() - 1]);
    all.retain(|(station, _)| (least..=end.millimetres - least).contains(&station.millimetres));
    all.dedup_by(|next, kept| {
        let is_same = next.0.millimetres - kept.0.millimetres < least;
        if is_same && !kept.1 {
            *kept = *next;
        } else if is_same && next.1 {
            // A row and a column meet here, at a centre.
            let merged = |axis: usize| {
                if next.0.spot[axis].fract() == 0.0 { next.0.spot[axis] } else { kept.0.spot[axis] }
            };
            kept.0.spot = [0, 1].map(merged);
        }
        is_same
    });
    Ok([start].into_iter().chain(all.into_iter().map(|(station, _)| station)).chain([end]).collect())
}
