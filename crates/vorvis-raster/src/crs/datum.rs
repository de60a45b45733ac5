//! Datums: which ellipsoid a system's degrees are on, and how that is tied to the Earth.

use super::text::{Parsed, plain};

pub(super) const WGS84: u32 = 6326;
pub(crate) const WGS84_AXES: [f64; 2] = [6_378_137.0, 6_356_752.314_245_179];

/// The registry has no prime meridians. These are the datums whose longitudes do not start at Greenwich,
/// the datum that each is but for that, and the code of the meridian.
const OFF_GREENWICH: [(u32, u32, u32); 27] = [
    (6801, 6149, 8907),
    (6802, 6218, 8904),
    (6803, 6207, 8902),
    (6804, 6257, 8908),
    (6805, 6312, 8909),
    (6806, 6265, 8906),
    (6807, 6275, 8903),
    (6808, 6280, 8908),
    (6809, 6215, 8910),
    (6810, 6297, 8903),
    (6811, 6304, 8903),
    (6813, 6211, 8908),
    (6814, 6308, 8911),
    (6815, 6120, 8912),
    (6816, 6223, 8903),
    (6817, 6273, 8913),
    (6818, 6156, 8909),
    (6819, 6307, 8903),
    (6820, 6613, 8908),
    (6821, 6671, 8903),
    (6901, 6901, 8914),
    (6902, 6902, 8903),
    (6903, 6903, 8905),
    (6904, 6666, 8902),
    (1055, 1052, 8909),
    (1188, 1188, 8909),
    (1189, 1189, 8909),
];
/// From code 8901 on: the name in PROJ strings, and the degrees east of Greenwich.
const MERIDIANS: [(&str, f64); 14] = [
    ("greenwich", 0.0),
    ("lisbon", -9.131_906_111),
    ("paris", 2.337_229_17),
    ("bogota", -74.080_916_667),
    ("madrid", -3.687_375),
    ("rome", 12.452_333_333),
    ("bern", 7.439_583_333),
    ("jakarta", 106.807_719_444),
    ("ferro", -17.666_666_667),
    ("brussels", 4.367_975),
    ("stockholm", 18.058_277_778),
    ("athens", 23.716_337_5),
    ("oslo", 10.722_916_667),
    ("paris_rgs", 2.337_208_333),
];

/// What takes a datum to WGS 84.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Tie {
    /// The shifts that the registry has for the datum of this code.
    Code(u32),
    /// Metres along x, y and z, seconds of arc about them, and parts per million of scale.
    Declared([f64; 7]),
    /// Nothing is known, but perhaps its name.
    Unknown(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Datum {
    /// The ellipsoid's radii at the equator and the poles, in metres.
    pub(crate) axes: [f64; 2],
    pub(crate) tie: Tie,
    /// Where its longitudes start, in degrees east of Greenwich.
    pub(crate) meridian: f64,
}

impl Datum {
    pub(crate) fn wgs84() -> Self {
        Self { axes: WGS84_AXES, tie: Tie::Code(WGS84), meridian: 0.0 }
    }

    pub(crate) fn from_code(code: u32) -> Option<Self> {
        if code == WGS84 {
            return Some(Self::wgs84());
        }
        let twin = OFF_GREENWICH.iter().find(|datum| datum.0 == code);
        let at_greenwich = twin.map_or(code, |datum| datum.1);
        let ellipsoid = proj_core::lookup_datum_epsg(code)
            .or_else(|| proj_core::lookup_datum_epsg(at_greenwich))?
            .ellipsoid();
        let meridian = twin.and_then(|datum| meridian_of_code(datum.2)).unwrap_or(0.0);
        Some(Self {
            axes: [ellipsoid.semi_major_axis(), ellipsoid.b()],
            tie: Tie::Code(at_greenwich),
            meridian,
        })
    }

    /// By its name in any dialect.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let bare = name.strip_prefix("D_").unwrap_or(name).trim_end_matches(" ensemble");
        let code = match plain(bare).as_str() {
            "wgs84" | "wgs1984" | "worldgeodeticsystem1984" => Some(WGS84),
            // Web maps put the degrees of WGS 84 on a sphere.
            "popularvisualisationdatum" | "wgs1984majorauxiliarysphere" => Some(WGS84),
            "nad27" => Some(6267),
            "nad83" => Some(6269),
            _ => [name, bare, &format!("D_{bare}"), &format!("{bare} ensemble")]
                .into_iter()
                .find_map(proj_core::lookup_datum_code_for_name),
        };
        Self::from_code(code?)
    }

    /// What a file says, with what the registry knows of a datum that it names. The file's numbers come first.
    pub(crate) fn described(
        known: Option<Self>,
        name: &str,
        axes: Option<[f64; 2]>,
        shift: Option<&[f64]>,
        meridian: Option<f64>,
    ) -> Parsed<Self> {
        let axes =
            axes.or(known.as_ref().map(|known| known.axes)).ok_or("it names no ellipsoid that is known")?;
        if !axes.iter().all(|radius| (6.3e6..6.4e6).contains(radius)) {
            return Err("its ellipsoid is not the Earth's".into());
        }
        let meridian = meridian.or(known.as_ref().map(|known| known.meridian)).unwrap_or(0.0);
        let tie = match (shift, known) {
            // Zeros are what some programs write for want of a shift.
            (Some(shift), Some(known)) if shift.iter().all(|&part| part == 0.0) => known.tie,
            (Some(&[x, y, z]), _) => Tie::Declared([x, y, z, 0.0, 0.0, 0.0, 0.0]),
            (Some(shift), _) => {
                Tie::Declared(shift.try_into().map_err(|_| "its shift has neither 3 nor 7 numbers")?)
            }
            (None, Some(known)) => known.tie,
            (None, None) => Tie::Unknown(name.into()),
        };
        Ok(Self { axes, tie, meridian })
    }
}

/// The radii of an ellipsoid. A sphere has an inverse flattening of 0.
pub(crate) fn axes(radius: f64, inverse_flattening: f64) -> [f64; 2] {
    [radius, if inverse_flattening == 0.0 { radius } else { radius - radius / inverse_flattening }]
}

pub(crate) fn axes_of_code(ellipsoid: u32) -> Option<[f64; 2]> {
    let datum =
        (1000..7000).find(|&datum| proj_core::lookup_ellipsoid_code_for_datum(datum) == Some(ellipsoid));
    Some(Datum::from_code(datum?)?.axes)
}

pub(crate) fn meridian_of_code(code: u32) -> Option<f64> {
    Some(MERIDIANS.get(code.checked_sub(8901)? as usize)?.1)
}

pub(crate) fn meridian_named(name: &str) -> Option<f64> {
    Some(MERIDIANS.iter().find(|meridian| plain(meridian.0) == plain(name))?.1)
}
