//! The course of a profile over the WGS 84 ellipsoid.

use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use crate::diagnostic::{Diagnostic, Result};

/// Between stations this close, a straight line in degrees is within millimetres of the geodesic.
const STATION_SPACING_METRES: f64 = 250.0;
/// Longer routes get sparser stations, so that their memory stays small.
const MAX_ADDED_STATIONS: f64 = 200_000.0;

/// Profiles round their distances to this, so a station this near to a position is the same place.
const MILLIMETRE: f64 = 0.001;

pub(crate) static EARTH: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

pub(crate) fn eccentricity_squared() -> f64 {
    EARTH.flattening() * (2.0 - EARTH.flattening())
}

/// A place in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    /// North of the equator.
    pub latitude: f64,
    /// East of Greenwich.
    pub longitude: f64,
}

impl Place {
    /// `None` if the angles are out of range.
    pub fn new(latitude: f64, longitude: f64) -> Option<Self> {
        (latitude.abs() <= 90.0 && longitude.abs() <= 360.0).then_some(Self { latitude, longitude })
    }

    /// As [`new`](Self::new), with a diagnostic.
    ///
    /// # Errors
    /// If the angles are out of range.
    pub fn checked(latitude: f64, longitude: f64) -> Result<Self> {
        let cause =
            || format!("latitude {latitude} and longitude {longitude} are no place on Earth, in degrees");
        Self::new(latitude, longitude).ok_or_else(|| Diagnostic::new(cause()))
    }

    /// The length of the geodesic.
    pub fn metres_to(self, other: Self) -> f64 {
        EARTH.inverse(self.latitude, self.longitude, other.latitude, other.longitude)
    }

    /// The function from metres to places, along the geodesic that leads to `other`.
    pub fn heading_for(self, other: Self) -> impl Fn(f64) -> Self {
        let (azimuth, _, _): (f64, f64, f64) =
            EARTH.inverse(self.latitude, self.longitude, other.latitude, other.longitude);
        move |metres| {
            let (latitude, longitude) = EARTH.direct(self.latitude, self.longitude, azimuth, metres);
            Self { latitude, longitude }
        }
    }

    /// Earth-centred coordinates in metres.
    pub fn in_space(self) -> [f64; 3] {
        let (latitude, longitude) = (self.latitude.to_radians(), self.longitude.to_radians());
        let eccentricity_squared = eccentricity_squared();
        let normal = EARTH.equatorial_radius() / (1.0 - eccentricity_squared * latitude.sin().powi(2)).sqrt();
        let from_axis = normal * latitude.cos();
        [
            from_axis * longitude.cos(),
            from_axis * longitude.sin(),
            normal * (1.0 - eccentricity_squared) * latitude.sin(),
        ]
    }
}

/// The share of the way from `a` to `b` that is nearest to `point`, and the squared distance there.
pub fn nearest_on_segment(a: [f64; 3], b: [f64; 3], point: [f64; 3]) -> (f64, f64) {
    let sum = |term: &dyn Fn(usize) -> f64| term(0) + term(1) + term(2);
    let length_squared = sum(&|axis| (b[axis] - a[axis]).powi(2)).max(f64::MIN_POSITIVE);
    let share = (sum(&|axis| (point[axis] - a[axis]) * (b[axis] - a[axis])) / length_squared).clamp(0.0, 1.0);
    (share, sum(&|axis| (a[axis] + share * (b[axis] - a[axis]) - point[axis]).powi(2)))
}

#[derive(Clone, Copy, Debug)]
struct Station {
    metres: f64,
    place: Place,
    in_space: [f64; 3],
}

/// Places along a profile, by their distance from its start. Geodesics join them.
#[derive(Clone, Debug)]
pub struct Course(Vec<Station>);

impl Course {
    /// `stops` are two or more, at increasing distances.
    pub fn new(stops: &[(f64, Place)]) -> Self {
        let station = |metres: f64, place: Place| Station { metres, place, in_space: place.in_space() };
        let spacing =
            STATION_SPACING_METRES.max((stops[stops.len() - 1].0 - stops[0].0) / MAX_ADDED_STATIONS);
        let mut stations = vec![station(stops[0].0, stops[0].1)];
        for &[(start, from), (end, to)] in stops.array_windows() {
            let parts = ((end - start) / spacing).ceil();
            if parts > 1.0 {
                let (along, length) = (from.heading_for(to), from.metres_to(to));
                let shares = (1..parts as usize).map(|part| part as f64 / parts);
                stations.extend(
                    shares.map(|share| station(start + share * (end - start), along(share * length))),
                );
            }
            stations.push(station(end, to));
        }
        Self(stations)
    }

    /// In metres.
    pub fn length(&self) -> f64 {
        self.0[self.0.len() - 1].metres - self.0[0].metres
    }

    /// The metres between its places, whatever distances they were given.
    pub fn length_in_space(&self) -> f64 {
        let chord = |[a, b]: &[Station; 2]| {
            (0..3).map(|axis| (a.in_space[axis] - b.in_space[axis]).powi(2)).sum::<f64>().sqrt()
        };
        self.0.array_windows().map(chord).sum()
    }

    /// The place so many metres along.
    pub fn place_at(&self, metres: f64) -> Place {
        let next = self.0.partition_point(|station| station.metres <= metres).clamp(1, self.0.len() - 1);
        let (a, b) = (self.0[next - 1], self.0[next]);
        let share = (metres - a.metres) / (b.metres - a.metres);
        let wrapped = |degrees: f64| degrees - 360.0 * (degrees / 360.0).round_ties_even();
        Place {
            latitude: a.place.latitude + share * (b.place.latitude - a.place.latitude),
            longitude: wrapped(a.place.longitude + share * wrapped(b.place.longitude - a.place.longitude)),
        }
    }

    /// Two distances, and those of the stations between them.
    pub fn stops(&self, from: f64, to: f64) -> impl Iterator<Item = f64> {
        let first = self.0.partition_point(|station| station.metres <= from + MILLIMETRE);
        let inner = self.0[first..]
            .iter()
            .map(|station| station.metres)
            .take_while(move |&metres| metres < to - MILLIMETRE);
        [from].into_iter().chain(inner).chain([to])
    }

    /// The places from one distance to another, with the stations between.
    pub fn stretch(&self, from: f64, to: f64) -> impl Iterator<Item = Place> {
        self.stops(from, to).map(|metres| self.place_at(metres))
    }

    /// The distance along the route at which it comes nearest to `place`.
    pub fn snap(&self, place: Place) -> f64 {
        let point = place.in_space();
        let candidates = self.0.array_windows().map(|[a, b]| {
            let (share, miss) = nearest_on_segment(a.in_space, b.in_space, point);
            (miss, a.metres + share * (b.metres - a.metres))
        });
        candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |nearest| nearest.1)
    }
}
