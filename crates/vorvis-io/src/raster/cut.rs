//! Samples a raster along a transect.

use vorvis::Number;

use super::Transect;
use super::crs::Crs;
use super::grid::{Cell, Raster};
use crate::diagnostic::{Diagnostic, Result, Setting};
use crate::route::{Place, Route};
use crate::samples::{Sample, assemble, is_usual_void, to_thousandths};
use crate::{Profile, ProfileReader, Unit, Units};

/// A void with less weight than this does not spoil a sample: the line runs along its neighbours' centres.
const NEGLIGIBLE_WEIGHT: f64 = 1e-3;

/// The transect in the raster's own coordinates, by metres from its start.
struct Path {
    length: f64,
    ends: [[f64; 2]; 2],
    places: Option<[Place; 2]>,
}

pub(super) fn cut(reader: &ProfileReader, transect: &Transect, mut raster: Raster<'_>) -> Result<Profile> {
    let units = Units::new(reader.x_unit.unwrap_or_default(), reader.y_unit.unwrap_or_default());
    let path = path(transect, &raster)?;
    let distances = distances(transect, &path, &raster, units.x())?;
    let along = path.places.map(|[from, to]| from.heading_for(to));
    let locate = |(at, distance): (usize, &Number)| {
        let (metres, [from, to]) = (distance.to_f64(), path.ends);
        let point = match &along {
            _ if at + 1 == distances.len() => Some(to),
            Some(along) => raster.crs.to_grid(along(metres)),
            None => Some([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * metres / path.length)),
        };
        point.and_then(|point| raster.locate(point)).ok_or_else(|| {
            Diagnostic::new(format!(
                "the geodesic leaves the raster after {metres:.0} m; it covers {}",
                raster.extent(transect.is_in_grid)
            ))
        })
    };
    let points: Vec<[f64; 2]> = distances.iter().enumerate().map(locate).collect::<Result<_>>()?;

    let per_metre = Unit::Metre.in_units_of(units.x());
    let heights = heights(reader, &mut raster, &points)?;
    let samples =
        distances.iter().zip(heights).map(|(metres, y)| Sample { x: metres * &per_metre, y, line: None });
    // Voids are marked already, cell by cell.
    let mut profile = assemble(&reader.clone().with_nodata([]), samples.collect(), units)?;
    let doubt = raster.crs_doubt.map(|doubt| Diagnostic::new(doubt).settled_by(Setting::Crs));
    let mask = raster.has_unread_mask.then(|| {
        Diagnostic::new("the raster has a mask that is not read, so masked cells count as ground")
            .settled_by(Setting::Nodata)
    });
    profile.notes.splice(..0, doubt.into_iter().chain(mask.filter(|_| reader.nodata.is_none())));
    Ok(Profile {
        route: path.places.map(|[from, to]| Route::new(&[(0.0, from), (path.length, to)])),
        ..profile
    })
}

fn path(transect: &Transect, raster: &Raster<'_>) -> Result<Path> {
    let is_local = matches!(raster.crs, Crs::Local { .. });
    if is_local && !transect.is_in_grid {
        let why = raster.crs_doubt.as_deref().unwrap_or("the raster is in local coordinates");
        let cause = format!(
            "{why}, so latitudes and longitudes cannot be found on it; it covers {}",
            raster.extent(true)
        );
        return Err(Diagnostic::new(cause).settled_by(Setting::GridCoordinates).settled_by(Setting::Crs));
    }
    let in_grid = |[a, b]: [f64; 2]| {
        let point = if transect.is_in_grid {
            Some([a, b])
        } else {
            Place::new(a, b).and_then(|place| raster.crs.to_grid(place))
        };
        point.filter(|&point| raster.locate(point).is_some())
    };
    let [from, to] = transect.ends.map(|[a, b]| {
        in_grid([a, b]).ok_or_else(|| {
            let names = if transect.is_in_grid { "X and Y" } else { "latitude and longitude" };
            let hint =
                in_grid([b, a]).map_or(String::new(), |_| format!("; it would fit with {names} swapped"));
            let outside = Diagnostic::new(format!(
                "{a},{b} is outside the raster, which covers {}{hint}",
                raster.extent(transect.is_in_grid)
            ));
            let fits_grid =
                !transect.is_in_grid && !raster.crs.is_in_degrees() && raster.locate([a, b]).is_some();
            if fits_grid { outside.settled_by(Setting::GridCoordinates) } else { outside }
        })
    });
    let ends = [from?, to?];
    if let Crs::Local { metres_per_unit } = raster.crs {
        return Ok(Path {
            length: (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]) * metres_per_unit,
            ends,
            places: None,
        });
    }
    let place = |end: usize| {
        let [a, b] = transect.ends[end];
        let place = if transect.is_in_grid { raster.crs.to_place([a, b]) } else { Place::new(a, b) };
        place.ok_or_else(|| {
            Diagnostic::new(format!("{a},{b} is no place on Earth in the raster's system"))
                .settled_by(Setting::Crs)
        })
    };
    let places = [place(0)?, place(1)?];
    Ok(Path { length: places[0].metres_to(places[1]), ends, places: Some(places) })
}

/// The metres at which to sample, in whole millimetres.
fn distances(transect: &Transect, path: &Path, raster: &Raster<'_>, unit: Unit) -> Result<Vec<Number>> {
    let end = to_thousandths(path.length).filter(|end| *end > Number::ZERO);
    let end = end.ok_or_else(|| Diagnostic::new(format!("a transect cannot be {} m long", path.length)))?;
    let step = match &transect.step {
        Some(step) => (step * &unit.metres()).to_f64(),
        None => {
            let [from, to] = path.ends.map(|end| raster.locate(end).unwrap_or_default());
            (path.length / (to[0] - from[0]).hypot(to[1] - from[1]).round().max(1.0)).max(0.001)
        }
    };
    let count = (path.length / step).ceil().max(1.0);
    if step < 0.001 || count > Transect::MAX_SAMPLES as f64 {
        let limits = format!("at least 1 mm apart, and at most {}", Transect::MAX_SAMPLES);
        return Err(
            Diagnostic::new(format!("the samples of a transect must be {limits}")).settled_by(Setting::Step)
        );
    }
    let inner = (1..count as usize)
        .filter_map(|sample| to_thousandths(sample as f64 * step))
        .filter(|distance| *distance < end);
    Ok([Number::ZERO].into_iter().chain(inner).chain([end.clone()]).collect())
}

/// The four cells whose centres lie round a point, with their weights. The outer half cell is level.
fn neighbours(size: [u32; 2], point: [f64; 2]) -> [(Cell, f64); 4] {
    let [columns, rows] = [0, 1].map(|axis| {
        let centred = (point[axis] - 0.5).clamp(0.0, f64::from(size[axis] - 1));
        [(centred as u32, 1.0 - centred.fract()), (centred.ceil() as u32, centred.fract())]
    });
    [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(down, across): (usize, usize)| {
        (Cell { row: rows[down].0, column: columns[across].0 }, rows[down].1 * columns[across].1)
    })
}

fn heights(
    reader: &ProfileReader,
    raster: &mut Raster<'_>,
    points: &[[f64; 2]],
) -> Result<Vec<Option<Number>>> {
    let mut cells: Vec<Cell> =
        points.iter().flat_map(|&point| neighbours(raster.size, point).map(|(cell, _)| cell)).collect();
    cells.sort_unstable();
    cells.dedup();
    let values = (raster.fetch)(&cells)?;
    let is_void = |value: f64| match &reader.nodata {
        _ if !value.is_finite() => true,
        Some(markers) => markers.iter().any(|marker| marker.to_f64() as f32 == value as f32),
        None => !raster.declares_nodata && is_usual_void(value),
    };
    let [scale, offset] = raster.scale_and_offset;
    let to_unit = if reader.y_unit.is_some() { 1.0 } else { raster.metres_per_height };
    let height = |&point: &[f64; 2]| {
        let (mut sum, mut total) = (0.0, 0.0);
        for (cell, weight) in neighbours(raster.size, point) {
            let value = values[cells.partition_point(|other| *other < cell)];
            if !is_void(value) {
                (sum, total) = (sum + weight * value, total + weight);
            }
        }
        (total > 1.0 - NEGLIGIBLE_WEIGHT)
            .then(|| to_thousandths((sum / total * scale + offset) * to_unit))
            .flatten()
    };
    Ok(points.iter().map(height).collect())
}
