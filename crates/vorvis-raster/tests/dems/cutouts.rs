//! The windows that routes are traced over.

use std::collections::HashSet;

use vorvis_common::internal::{Location, Place};
use vorvis_common::{Diagnostic, Gaps, Setting};
use vorvis_raster::Dem;
use vorvis_raster::internal::{Cutout, Extent, Heights};

use crate::assert_says;

pub(crate) fn place(latitude: f64, longitude: f64) -> Location {
    Location::Place(Place { latitude, longitude })
}

pub(crate) fn round(locations: &[Location]) -> Extent<'_> {
    Extent { locations, centred_on: locations.len(), reach: 0.0, margin: 0.0, region: None }
}

#[derive(Debug)]
pub(crate) struct Read(pub(crate) Cutout, pub(crate) Heights);

impl Read {
    pub(crate) fn new(dem: &Dem, extent: &Extent<'_>, gaps: Gaps) -> Result<Self, Diagnostic> {
        extent.locations.iter().try_for_each(|&location| dem.check(location))?;
        let cutout = Cutout::new(dem, extent)?;
        cutout.heights(gaps, None).map(|heights| Self(cutout, heights))
    }

    pub(crate) fn centre(&self, column: usize, row: usize) -> [f64; 3] {
        let [east, north] = self.0.point(column, row);
        [east, north, self.1.metres(column, row)]
    }
}

pub(crate) fn centres(area: &Read) -> impl Iterator<Item = [f64; 3]> {
    let [columns, rows] = area.0.size();
    (0..rows).flat_map(move |row| (0..columns).map(move |column| area.centre(column, row)))
}

/// Each height tells its cell: the row, and the column in thousandths.
fn numbered(side: usize, transform: [f64; 6]) -> Dem {
    let heights = (0..side * side).map(|at| (at / side) as f64 + (at % side) as f64 / 1000.0);
    Dem::from_heights(side, heights.collect(), transform).unwrap()
}

#[test]
fn a_plane_is_read_from_north_west_to_south_east_however_it_is_stored() {
    let ends = [Location::Grid([35.0, 45.0]), Location::Grid([55.0, 55.0])];
    for (across, down) in [(10.0, -10.0), (10.0, 10.0), (-10.0, -10.0), (-10.0, 10.0)] {
        let corner = [50.0 - 5.0 * across, 50.0 - 5.0 * down];
        let dem = numbered(10, [across, 0.0, corner[0], 0.0, down, corner[1]]);
        let area = Read::new(&dem, &round(&ends), Gaps::Error).unwrap();
        assert_eq!(area.0.size(), [5, 4]);
        for (at, [east, north, height]) in centres(&area).enumerate() {
            assert_eq!([east, north], [25.0 + 10.0 * (at % 5) as f64, 65.0 - 10.0 * (at / 5) as f64]);
            let [column, row] = [(east - corner[0]) / across - 0.5, (north - corner[1]) / down - 0.5];
            assert_eq!((height * 1000.0).round(), row * 1000.0 + column);
        }
        let part = area.0.georeference(1..4, 2..4);
        let [a, _, c, _, e, f] = part.transform;
        for pixel @ [column, row] in [[0, 0], [2, 0], [1, 1]] {
            let cell = part.cell_of_pixel(pixel);
            let centre = [c + a * (column as f64 + 0.5), f + e * (row as f64 + 0.5)];
            assert_eq!((area.0.point(1 + cell[0], 2 + cell[1]), [a, e]), (centre, [across, down]));
        }
        let wide = Read::new(&dem, &Extent { margin: 1e9, ..round(&ends) }, Gaps::Error).unwrap();
        assert_eq!(wide.0.size(), [10, 10]);
    }
}

#[test]
fn centres_on_the_earth_are_within_a_centimetre_and_hold_every_geodesic() {
    let cases = [
        ("EPSG:4326", [0.004, 0.0, 178.5, 0.0, -0.002, 71.0]),
        ("EPSG:32611", [200.0, 0.0, 250_000.0, 0.0, -200.0, 5_000_000.0]),
        ("EPSG:3031", [200.0, 0.0, -400_000.0, 0.0, -200.0, -900_000.0]),
    ];
    for (definition, transform @ [a, _, c, _, e, f]) in cases {
        let dem = numbered(700, transform).with_crs(definition).unwrap();
        let centre = |column: f64, row: f64| Location::Grid([c + a * (column + 0.5), f + e * (row + 0.5)]);
        let corners = [centre(20.0, 60.0), centre(680.0, 60.0), centre(300.0, 640.0)];
        let area = Read::new(&dem, &round(&corners), Gaps::Error).unwrap();
        let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
        for [east, north, height] in centres(&area).step_by(11) {
            let cell = [(height.fract() * 1000.0).round(), height.floor()];
            let exact = area.0.point_of(centre(cell[0], cell[1])).unwrap();
            assert!((east - exact[0]).hypot(north - exact[1]) < 0.01, "{definition} at {cell:?}");
            (low, high) = ([0, 1].map(|at| low[at].min(cell[at])), [0, 1].map(|at| high[at].max(cell[at])));
        }
        let [from, to] = [0, 1].map(|end| area.0.place_of(corners[end]).unwrap());
        let halfway =
            area.0.point_of(Location::Place(from.heading_for(to)(from.metres_to(to) / 2.0))).unwrap();
        let apart = |centre: &[f64; 3]| (centre[0] - halfway[0]).hypot(centre[1] - halfway[1]);
        let row = centres(&area).min_by(|a, b| apart(a).total_cmp(&apart(b))).unwrap()[2].floor();
        assert!(
            low[1] < row && row - 3.0 < low[1] && high[0] < 684.0,
            "{definition}: {row}, {low:?}, {high:?}"
        );
    }
}

#[test]
fn a_centre_lies_at_one_point_whatever_window_holds_it() {
    let dem = numbered(600, [-0.001, 0.0, 8.6, 0.0, 0.001, 46.0]).with_crs("EPSG:4326").unwrap();
    let locations = [place(46.3, 8.3), place(46.33, 8.35), place(46.55, 8.02)];
    let narrow = Read::new(&dem, &round(&locations[..2]), Gaps::Error).unwrap();
    let wide =
        Read::new(&dem, &Extent { centred_on: 2, margin: 3e3, ..round(&locations) }, Gaps::Error).unwrap();
    let held: HashSet<_> = centres(&wide).map(|centre| centre.map(f64::to_bits)).collect();
    assert!(centres(&narrow).all(|centre| held.contains(&centre.map(f64::to_bits))));
}

#[test]
fn voids_are_named_filled_or_flooded() {
    let height =
        |at: i32| if [14, 15, 20].contains(&at) { f64::NAN } else { f64::from(at % 6 * 3 - at / 6 * 20) };
    let dem = Dem::from_heights(6, (0..36).map(height).collect(), [0.01, 0.0, 7.995, 0.0, -0.01, 46.005]);
    let (dem, ends) = (dem.unwrap().with_crs("EPSG:4326").unwrap(), [place(45.99, 8.0), place(45.96, 8.04)]);
    let read = |gaps, sea_level| {
        let cutout = Cutout::new(&dem, &round(&ends)).unwrap();
        let heights = cutout.heights(gaps, sea_level).unwrap();
        Read(cutout, heights)
    };
    // The window starts a column west of the DEM.
    let kept = read(Gaps::Error, None);
    assert!(kept.centre(3, 2)[2].is_nan());
    assert_eq!(kept.0.describe([3, 2]), "a void at 45.98,8.02");
    assert_eq!(kept.0.describe([0, 2]), "ground beyond the DEM at 45.98,7.99");
    assert_eq!(kept.1.notes[0].settings(), [Setting::SeaLevel]);
    let filled = read(Gaps::Interpolate, None);
    assert_eq!(
        [(3, 2), (4, 2), (3, 3)].map(|(column, row)| filled.centre(column, row)[2]),
        [-34.0, -31.0, -54.0]
    );
    assert_says(&filled.1.notes[0], "3 missing heights");
    let sea = read(Gaps::Zero, Some(-10.0));
    assert_eq!([sea.centre(3, 2)[2], sea.centre(1, 4)[2], sea.centre(2, 0)[2]], [0.0, -10.0, 3.0]);
    assert_eq!(sea.1.notes.len(), 1);
}

#[test]
fn locations_off_the_dem_and_areas_too_wide_are_refused() {
    let dem = numbered(20, [1.0, 0.0, 0.0, 0.0, -1.0, 60.0]).with_crs("EPSG:4326").unwrap();
    let refusal = |locations: &[Location]| Read::new(&dem, &round(locations), Gaps::Error).unwrap_err();
    let swapped = refusal(&[place(50.0, 5.0), place(5.0, 50.0)]);
    assert_says(swapped, "covers latitude 40.5 to 59.5 and longitude 0.5 to 19.5; it would fit with");
    assert_says(refusal(&[place(59.0, 1.0), place(41.0, 19.0)]), "over 500 km");
}
