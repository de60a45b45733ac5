//! From a datum to WGS 84, by the best shift of the EPSG registry that needs no grid file.
//!
//! `proj-core` can select one too, but it takes no way through a third datum, and finds none for a quarter of them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{LazyLock, Mutex, PoisonError};

use proj_core::{
    AreaOfUse, Coord, CoordinateOperation, CoordinateOperationId, OperationMethod, OperationStepDirection,
};
use vorvis_common::internal::{Place, quoted};

use super::datum::{Datum, Tie, WGS84, WGS84_AXES};

/// EPSG gives codes only from this range.
pub(super) const CODES: Range<u32> = 1024..32_768;
/// A shift that the registry rates worse than this many metres is doubted.
const A_FEW_METRES: f64 = 5.0;
/// For a shift that it does not rate.
const UNRATED: f64 = 999.0;
/// Datums whose systems have these in their names keep within a metre or two of WGS 84.
const MODERN: [&str; 9] =
    ["ITRF", "IGS", "IGb", "ETRF", "ETRS", "WGS 84", "NAD83", "SIRGAS", "China Geodetic"];

/// A map of Earth-centred coordinates: a translation, and the rows of a matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Affine([f64; 3], [f64; 9]);

impl Affine {
    fn helmert([x, y, z, about_x, about_y, about_z, ppm]: [f64; 7]) -> Self {
        let [a, b, c] = [about_x, about_y, about_z].map(|seconds| (seconds / 3600.0).to_radians());
        Self([x, y, z], [1.0, -c, b, c, 1.0, -a, -b, a, 1.0].map(|entry| entry * (1.0 + ppm * 1e-6)))
    }

    fn apply(&self, point: [f64; 3], is_forwards: bool) -> [f64; 3] {
        let image = |point: [f64; 3]| {
            [0, 1, 2].map(|row| self.0[row] + (0..3).map(|at| self.1[3 * row + at] * point[at]).sum::<f64>())
        };
        // The matrix is all but the identity, so each correction gains four digits.
        let corrected = |guess: [f64; 3], _| {
            let image = image(guess);
            [0, 1, 2].map(|axis| guess[axis] + point[axis] - image[axis])
        };
        if is_forwards { image(point) } else { (0..3).fold(point, corrected) }
    }
}

/// Each map, and whether it is applied forwards.
type Steps = Vec<(Affine, bool)>;

/// A registered way from one datum to another.
struct Link {
    datums: [u32; 2],
    steps: Steps,
    accuracy: f64,
    areas: Vec<AreaOfUse>,
}

static LINKS: LazyLock<Vec<Link>> = LazyLock::new(|| {
    let both_ways = |operation: CoordinateOperation| {
        let [from, to] = [operation.source_datum_epsg?, operation.target_datum_epsg?];
        if operation.deprecated || from == to {
            return None;
        }
        let steps = steps_of(&operation)?;
        let accuracy = operation.accuracy.map_or(UNRATED, |accuracy| accuracy.meters);
        let link = |datums, steps| Link { datums, steps, accuracy, areas: operation.areas_of_use.to_vec() };
        Some([link([to, from], reversed(&steps)), link([from, to], steps)])
    };
    let operations = CODES.filter_map(|code| proj_core::lookup_operation(CoordinateOperationId(code)));
    operations.filter_map(both_ways).flatten().collect()
});

fn reversed(steps: &Steps) -> Steps {
    steps.iter().rev().map(|&(map, is_forwards)| (map, !is_forwards)).collect()
}

fn steps_of(operation: &CoordinateOperation) -> Option<Steps> {
    let map = match &operation.method {
        OperationMethod::Identity => Affine::helmert([0.0; 7]),
        OperationMethod::Helmert { params: p } => {
            Affine::helmert([p.dx(), p.dy(), p.dz(), p.rx(), p.ry(), p.rz(), p.ds()])
        }
        OperationMethod::GeocentricAffine { params } => Affine(params.translation(), params.matrix()),
        OperationMethod::Concatenated { steps } => {
            let parts = steps.iter().map(|step| {
                let part = steps_of(&proj_core::lookup_operation(step.operation_id)?)?;
                Some(if step.direction == OperationStepDirection::Forward { part } else { reversed(&part) })
            });
            return Some(parts.collect::<Option<Vec<_>>>()?.concat());
        }
        _ => return None,
    };
    Some(vec![(map, true)])
}

impl Link {
    fn covers(&self, place: Place) -> bool {
        let longitude = place.longitude - 360.0 * (place.longitude / 360.0).round();
        self.areas.iter().any(|area| area.contains_point(Coord::new(longitude, place.latitude)))
    }

    fn square_degrees(&self) -> f64 {
        let width =
            |area: &AreaOfUse| area.east - area.west + if area.east < area.west { 360.0 } else { 0.0 };
        self.areas.iter().map(|area| width(area) * (area.north - area.south)).sum()
    }
}

/// The datum to which the registry gives this very shift.
pub(super) fn datum_shifted_by(shift: [f64; 7]) -> Option<u32> {
    let is_it = |link: &&Link| {
        link.datums[1] == WGS84 && matches!(link.steps[..], [(map, true)] if map.0 == shift[..3])
    };
    Some(LINKS.iter().find(is_it)?.datums[0])
}

#[derive(Debug)]
pub(super) struct Shift {
    axes: [f64; 2],
    steps: Steps,
    pub(super) doubt: Option<String>,
}

impl Shift {
    /// The most accurate shift for a place, or with none, the one for the widest region.
    pub(super) fn choose(datum: &Datum, place: Option<Place>) -> Self {
        let unshifted = |name: &str| {
            let name = if name.is_empty() { String::new() } else { format!(" {}", quoted(name)) };
            format!(
                "no shift from the datum{name} to WGS 84 is known, so places may be off by hundreds of metres"
            )
        };
        let (steps, doubt) = match &datum.tie {
            Tie::Code(WGS84) => (Vec::new(), None),
            Tie::Declared(shift) => (vec![(Affine::helmert(*shift), true)], None),
            Tie::Unknown(name) => (Vec::new(), Some(unshifted(name))),
            Tie::Code(code) => {
                let name = &name_of(*code);
                let is_modern = MODERN.iter().any(|modern| name.contains(modern));
                let shift = format!("the shift from the datum {} to WGS 84", quoted(name));
                match (best(*code, place), best(*code, None)) {
                    (Some((steps, accuracy)), _) if accuracy <= A_FEW_METRES => (steps, None),
                    _ if is_modern => (Vec::new(), None),
                    (Some((steps, UNRATED..)), _) => (steps, Some(format!("{shift} is of unknown accuracy"))),
                    (Some((steps, accuracy)), _) => {
                        (steps, Some(format!("{shift} is good to only about {accuracy:.0} m")))
                    }
                    (None, Some((steps, _))) => (
                        steps,
                        Some(format!("{shift} is meant for another region, so places may be far off")),
                    ),
                    (None, None) => (Vec::new(), Some(unshifted(name))),
                }
            }
        };
        // A shift of nothing says that the degrees are those of WGS 84, on whatever ellipsoid they are drawn.
        let is_needed = steps.iter().any(|step| step.0 != Affine::helmert([0.0; 7]));
        Self { axes: datum.axes, steps: if is_needed { steps } else { Vec::new() }, doubt }
    }

    pub(super) fn forwards(&self, own: Place) -> Place {
        if self.steps.is_empty() {
            return own;
        }
        let moved =
            self.steps.iter().fold(in_space(own, self.axes), |point, (map, way)| map.apply(point, *way));
        on_ellipsoid(moved, WGS84_AXES)
    }

    pub(super) fn backwards(&self, place: Place) -> Place {
        if self.steps.is_empty() {
            return place;
        }
        let moved =
            self.steps.iter().rev().fold(place.in_space(), |point, (map, way)| map.apply(point, !way));
        on_ellipsoid(moved, self.axes)
    }
}

/// That of a datum's first system of degrees. The search is long, and each of thousands of tiles may ask.
fn name_of(datum: u32) -> String {
    static NAMES: Mutex<BTreeMap<u32, String>> = Mutex::new(BTreeMap::new());
    let search = || {
        let systems = CODES.filter(|&system| proj_core::lookup_datum_code_for_crs(system) == Some(datum));
        let system = systems.filter_map(proj_core::lookup_epsg).find(proj_core::CrsDef::is_geographic);
        system.map_or(String::new(), |system| system.name().into())
    };
    NAMES.lock().unwrap_or_else(PoisonError::into_inner).entry(datum).or_insert_with(search).clone()
}

/// The steps and accuracy of the best way to WGS 84: a direct one, or else one through another datum.
fn best(datum: u32, place: Option<Place>) -> Option<(Steps, f64)> {
    let from = |datum: u32| {
        LINKS
            .iter()
            .filter(move |link| link.datums[0] == datum && place.is_none_or(|place| link.covers(place)))
    };
    let arriving = |datum: u32| from(datum).filter(|link| link.datums[1] == WGS84);
    let mut ways: Vec<Vec<&Link>> = arriving(datum).map(|link| vec![link]).collect();
    if ways.is_empty() {
        ways.extend(
            from(datum).flat_map(|first| arriving(first.datums[1]).map(move |second| vec![first, second])),
        );
    }
    let accuracy = |way: &[&Link]| way.iter().map(|link| link.accuracy).sum::<f64>();
    let rank = |way: &[&Link]| match place {
        Some(_) => [accuracy(way), -way[0].square_degrees()],
        None => [-way[0].square_degrees(), accuracy(way)],
    };
    // Of equals, the later code is the newer work.
    let way = ways
        .iter()
        .rev()
        .min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal))?;
    Some((way.iter().flat_map(|link| link.steps.clone()).collect(), accuracy(way)))
}

fn in_space(place: Place, [a, b]: [f64; 2]) -> [f64; 3] {
    let (sin, cos) = place.latitude.to_radians().sin_cos();
    let (scale, longitude) = ((a * cos).hypot(b * sin), place.longitude.to_radians());
    [a * a * cos * longitude.cos(), a * a * cos * longitude.sin(), b * b * sin].map(|along| along / scale)
}

/// Bowring's formula, which near the ellipsoid is good to micrometres.
fn on_ellipsoid([x, y, z]: [f64; 3], [a, b]: [f64; 2]) -> Place {
    let from_axis = x.hypot(y);
    let (sin, cos) = (z * a).atan2(from_axis * b).sin_cos();
    let focal = a * a - b * b;
    let latitude = (z + focal / b * sin.powi(3)).atan2(from_axis - focal / a * cos.powi(3));
    Place { latitude: latitude.to_degrees(), longitude: y.atan2(x).to_degrees() }
}
