//! Canopy and surface models, on any grid.

use vorvis_common::internal::Location;
use vorvis_common::{Diagnostic, Gaps, Setting};
use vorvis_raster::internal::{ClutterKind, Crs, Cutout, Extent};
use vorvis_raster::{Dem, Unit};

use crate::cutouts::{Read, centres, place, round};
use crate::{assert_says, folder_of};

fn raster(side: usize, transform: [f64; 6], height: impl FnMut(usize) -> f64) -> Dem {
    Dem::from_heights(side, (0..side * side).map(height).collect(), transform).unwrap()
}

/// Level ground at 500 m, from 0 to 120 each way in cells of 30.
fn ground() -> Dem {
    raster(4, [30.0, 0.0, 0.0, 0.0, -30.0, 120.0], |_| 500.0)
}

const CORNERS: [Location; 2] = [Location::Grid([15.0, 15.0]), Location::Grid([105.0, 105.0])];

fn read(dem: &Dem, extent: &Extent<'_>, source: &Dem, kind: ClutterKind) -> Result<Read, Diagnostic> {
    let cutout = Cutout::new(dem, extent)?;
    let clutter = cutout.clutter(source, kind, &cutout.heights(Gaps::Error, Some(0.0))?)?;
    Ok(Read(cutout, clutter))
}

fn over_ground(source: &Dem, kind: ClutterKind) -> Result<(Vec<f64>, Vec<Diagnostic>), Diagnostic> {
    let clutter = read(&ground(), &round(&CORNERS), source, kind)?;
    Ok((centres(&clutter).map(|centre| centre[2]).collect(), clutter.1.notes))
}

#[test]
fn a_cell_takes_the_greatest_centre_in_it_or_else_the_cell_round_its_own() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..200 {
        let mut transform = |cell: f64, side: usize| {
            let [a, e] = [(); 2].map(|()| if random.bool() { cell } else { -cell });
            let slant = if random.bool() { 0.0 } else { cell * random.f64() / 2.0 };
            let [x, y] = [a + slant, e].map(|step| 80.0 * random.f64() - step * side as f64 / 2.0);
            [a, slant, x, 0.0, e, y]
        };
        let (cell, side) = [(4.0, 40), (23.0, 9), (37.0, 8), (90.0, 3)][transform(1.0, 0)[2] as usize % 4];
        let (own, other) = (transform(30.0, 8), transform(cell, side));
        let values: Vec<f64> = (0..side * side)
            .map(|_| if random.u8(..5) == 0 { f64::NAN } else { random.u8(..40).into() })
            .collect();
        let centre = |[a, b, c, _, e, f]: [f64; 6], side: usize, at: usize| {
            let [column, row] = [at % side, at / side].map(|along| along as f64 + 0.5);
            [a * column + b * row + c, e * row + f]
        };
        let holder = |[a, b, c, _, e, f]: [f64; 6], side: usize, [x, y]: [f64; 2]| {
            let row = (y - f) / e;
            let column = (x - c - b * row) / a;
            [column, row]
                .iter()
                .all(|along| (0.0..side as f64).contains(along))
                .then(|| row as usize * side + column as usize)
        };
        let ends = [0, 63].map(|at| Location::Grid(centre(own, 8, at)));
        let (dem, source) = (raster(8, own, |_| 0.0), raster(side, other, |at| values[at]));
        let clutter = read(&dem, &round(&ends), &source, ClutterKind::AboveGround).unwrap();
        assert_eq!(clutter.0.size(), [8, 8]);
        for [east, north, found] in centres(&clutter) {
            let cell = holder(own, 8, [east, north]);
            let within = (0..side * side).filter(|&at| holder(own, 8, centre(other, side, at)) == cell);
            let greatest = within.map(|at| values[at].max(0.0)).reduce(f64::max);
            let round_own = || holder(other, side, [east, north]).map_or(0.0, |at| values[at].max(0.0));
            assert_eq!(found, greatest.unwrap_or_else(round_own), "{own:?} {other:?}");
        }
    }
}

#[test]
fn a_raster_in_another_system_and_unit_gives_the_same_in_any_window() {
    let degrees = [0.001, 0.0, 179.95, 0.0, -0.001, -16.75];
    let dem = raster(100, degrees, |_| 5.0).with_crs("EPSG:4326").unwrap();
    let utm = [40.0, 0.0, 812_000.0, 0.0, -40.0, 8_148_000.0];
    let feet = |at: usize| (at * 7919 % 100) as f64;
    let source = raster(400, utm, feet).with_crs("EPSG:32760").unwrap().with_height_unit(Unit::Foot);
    let (mut greatest, system) = (vec![0.0f64; 100 * 100], Crs::parse("EPSG:32760").unwrap());
    // A centre within a thousandth of a cell of the line between two may go to either.
    let mut is_near_line = vec![false; 100 * 100];
    for at in 0..400 * 400 {
        let point = [utm[2] + 40.0 * ((at % 400) as f64 + 0.5), utm[5] - 40.0 * ((at / 400) as f64 + 0.5)];
        let place = system.to_place(point).unwrap();
        let spot = [place.longitude.rem_euclid(360.0) - degrees[2], degrees[5] - place.latitude]
            .map(|along| along * 1000.0);
        if spot.iter().all(|along| (0.01..99.99).contains(along)) {
            let cell = |by: [f64; 2]| (spot[1] + by[1]) as usize * 100 + (spot[0] + by[0]) as usize;
            greatest[cell([0.0; 2])] = greatest[cell([0.0; 2])].max(feet(at) * 0.3048);
            let near = [[-1e-3, -1e-3], [1e-3, 1e-3], [-1e-3, 1e-3], [1e-3, -1e-3]].map(cell);
            near.iter().for_each(|&at| is_near_line[at] |= near != [near[0]; 4]);
        }
    }
    let ends = [place(-16.78, 179.98), place(-16.82, -179.97)];
    let [narrow, wide] = [0.0, 1500.0].map(|margin| {
        read(&dem, &Extent { margin, ..round(&ends) }, &source, ClutterKind::AboveGround).unwrap()
    });
    assert_eq!(wide.1.notes, []);
    let ([columns, rows], [left, top]) =
        (narrow.0.size(), narrow.0.dem_cells().map(|cells| -cells.start as usize));
    let [wide_left, wide_top] = wide.0.dem_cells().map(|cells| -cells.start as usize);
    assert!(wide_left < left && columns > 50);
    for (column, row) in (0..columns * rows).map(|at| (at % columns, at / columns)) {
        let (found, at) = (narrow.1.metres(column, row), (top + row) * 100 + left + column);
        assert_eq!(found, wide.1.metres(left + column - wide_left, top + row - wide_top));
        assert!(is_near_line[at] || (found - greatest[at]).abs() < 1e-3, "{column},{row}");
    }
}

#[test]
fn a_raster_round_the_earth_serves_across_its_seam() {
    let dem = raster(4, [1.0, 0.0, -2.0, 0.0, -1.0, 2.0], |_| 5.0).with_crs("EPSG:4326").unwrap();
    let source = Dem::from_heights(
        360,
        (0..360 * 4).map(|at| f64::from(at % 360) / 10.0).collect(),
        [1.0, 0.0, 0.0, 0.0, -1.0, 2.0],
    );
    let source = source.unwrap().with_crs("EPSG:4326").unwrap();
    let clutter =
        read(&dem, &round(&[place(0.5, -0.5), place(-0.5, 0.5)]), &source, ClutterKind::AboveGround).unwrap();
    assert_eq!(centres(&clutter).take(4).map(|centre| centre[2]).collect::<Vec<_>>(), [35.8, 35.9, 0.0, 0.1]);
}

#[test]
fn a_surface_counts_from_the_ground_as_the_sea_raised_it() {
    let transform = [30.0, 0.0, 0.0, 0.0, -30.0, 120.0];
    let dem = raster(4, transform, |at| [-40.0, 100.0, 100.0, 100.0][at % 4]);
    let source = raster(4, transform, |at| [12.0, 125.5, 98.0, f64::NAN][at % 4]);
    let clutter = read(&dem, &round(&CORNERS), &source, ClutterKind::Surface).unwrap();
    assert_eq!(centres(&clutter).take(4).map(|centre| centre[2]).collect::<Vec<_>>(), [12.0, 25.5, 0.0, 0.0]);
    assert_eq!(clutter.1.notes, []);
}

#[test]
fn ground_beyond_the_raster_or_between_its_tiles_is_told_of_but_its_voids_are_not() {
    let tile = |x: i32, cell: i32, values: &str| {
        format!("ncols 1\nnrows 2\nxllcorner {x}\nyllcorner 0\ndx {cell}\ndy 60\nnodata_value -1\n{values}")
    };
    let tiles = [tile(0, 30, "7 -1"), tile(60, 30, "8 9"), tile(95, 20, "3 3")];
    let folder = folder_of(&[
        ("a.asc", tiles[0].as_bytes()),
        ("b.asc", tiles[1].as_bytes()),
        ("c.asc", tiles[2].as_bytes()),
    ]);
    let source = Dem::open([folder.path()]).unwrap().with_crs("local").unwrap();
    let (clutter, notes) = over_ground(&source, ClutterKind::AboveGround).unwrap();
    assert_eq!([&clutter[..4], &clutter[12..]], [[7.0, 0.0, 8.0, 3.0], [0.0, 0.0, 9.0, 3.0]]);
    assert_eq!(notes.len(), 1);
    assert_says(&notes[0], "4 of the 16 cells of ground lie beyond this raster");
}

#[test]
fn values_of_the_other_kind_are_told_of_and_senseless_ones_refused() {
    let level = |x: f64, height: f64| raster(2, [60.0, 0.0, x, 0.0, -60.0, 120.0], |_| height);
    let said = |height: f64, kind| over_ground(&level(0.0, height), kind).unwrap().1;
    assert_eq!([said(20.0, ClutterKind::AboveGround), said(520.0, ClutterKind::Surface)], [[], []]);
    assert_eq!(said(520.0, ClutterKind::AboveGround)[0].settings(), [Setting::Surface]);
    assert_eq!(said(20.0, ClutterKind::Surface)[0].settings(), [Setting::Clutter]);
    assert_says(&said(1706.0, ClutterKind::Surface)[0], "another unit");
    assert_says(&said(-0.2, ClutterKind::AboveGround)[0], "down to -0.2 m, is taken as noise");
    let refusal = |source: Dem| over_ground(&source, ClutterKind::AboveGround).unwrap_err();
    assert_says(refusal(level(0.0, -1.0)), "clutter cannot be negative, but is -1 m at 15,105");
    assert_says(refusal(level(9000.0, 20.0)), "misses the DEM: it covers X 9000 to 9120");
}
