//! The directions in which an antenna or a camera sees.

use vorvis_exact::internal::{Arithmetic, Xy};
use vorvis_exact::{Number, ToNumber};

use crate::error::Error;

/// The directions, in plan, in which a tower sees. Its two edges count, and so does the point straight below the eye.
///
/// Each edge is a direction whose sine and cosine are rounded to billionths. From there on it is exact.
///
/// ```
/// # use vorvis_surface::{Sector, Tower};
/// let eastwards = Tower::at((0, 0))?.with_sector(Sector::new(90, 120)?);
/// assert_eq!(eastwards.sector().map(Sector::beam), Some(120.0));
/// assert!(Sector::new(90, 0).is_err());
/// # Ok::<(), vorvis_surface::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(try_from = "Unchecked"))]
pub struct Sector {
    azimuth: f64,
    beam: f64,
    north: f64,
}

/// No field is NaN.
impl Eq for Sector {}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    azimuth: f64,
    beam: f64,
    north: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Sector {
    type Error = Error;
    fn try_from(Unchecked { azimuth, beam, north }: Unchecked) -> Result<Self, Error> {
        Self::new(azimuth, beam)?.with_north(north)
    }
}

/// Degrees from 0 up to 360.
fn bearing(degrees: impl ToNumber) -> Result<f64, Error> {
    let turns = degrees.to_number()?.to_rational() / 360u32;
    Ok(Number::from(turns.rem_floor() * 360u32).to_f64() % 360.0)
}

impl Sector {
    /// A sector `beam` degrees wide in all, whose middle lies `azimuth` degrees clockwise from north.
    ///
    /// # Errors
    /// If either is not a number, or `beam` is not above 0 and at most 360.
    pub fn new(azimuth: impl ToNumber, beam: impl ToNumber) -> Result<Self, Error> {
        match beam.to_number()?.to_f64() {
            beam if 0.0 < beam && beam <= 360.0 => Ok(Self { azimuth: bearing(azimuth)?, beam, north: 0.0 }),
            _ => Err(Error::BeamWidth),
        }
    }

    /// For a tower whose meridian runs so many `degrees` clockwise from the plane's north. It is 0 at first.
    ///
    /// # Errors
    /// If it is not a number.
    pub fn with_north(self, degrees: impl ToNumber) -> Result<Self, Error> {
        Ok(Self { north: bearing(degrees)?, ..self })
    }

    /// Its middle, in degrees clockwise from true north: at least 0 and under 360.
    pub fn azimuth(self) -> f64 {
        self.azimuth
    }

    /// Its full width in degrees.
    pub fn beam(self) -> f64 {
        self.beam
    }

    /// Where true north points, in degrees clockwise from the plane's north: at least 0 and under 360.
    pub fn north(self) -> f64 {
        self.north
    }
}

/// A [`Sector`] as half-planes whose rims pass through the eye.
#[derive(Clone, Copy, Debug)]
pub struct Wedge {
    /// East and north, in billionths. The sector runs clockwise from the first to the second.
    pub edges: [[i64; 2]; 2],
    /// Whether it is over a half turn. If so it is the union of its half-planes, and otherwise what they share.
    pub is_reflex: bool,
}

impl Wedge {
    /// `None` for a whole turn.
    pub(crate) fn of(sector: Sector) -> Option<Self> {
        let edges @ [first, second] = [-0.5, 0.5].map(|side| {
            let degrees = (sector.north + sector.azimuth + side * sector.beam).rem_euclid(360.0);
            <[f64; 2]>::from(degrees.to_radians().sin_cos()).map(|share| (share * 1e9).round() as i64)
        });
        // Rounding may make the edges one, so only the width tells a sliver from all but a sliver.
        let is_reflex = match first[0] * second[0] + first[1] * second[1] > 0 {
            true => sector.beam > 180.0,
            false => first[0] * second[1] > first[1] * second[0],
        };
        (sector.beam < 360.0).then_some(Self { edges, is_reflex })
    }

    /// The numbers of its half-planes: one inside each edge, and one ahead if the two edges are all that it holds.
    pub fn half_planes(&self) -> std::ops::Range<u32> {
        let [first, second] = self.edges;
        let is_ray =
            first[0] * second[1] == first[1] * second[0] && first[0] * second[0] + first[1] * second[1] > 0;
        0..if is_ray && !self.is_reflex { 3 } else { 2 }
    }

    /// Linear in a step from the eye, and at least 0 where that lies in the half-plane.
    pub fn depth<A: Arithmetic>(&self, half_plane: u32, step: Xy<A>) -> A {
        let [first, second] = self.edges;
        let [x, y] = match half_plane {
            0 => [first[1], -first[0]],
            1 => [-second[1], second[0]],
            _ => first,
        };
        step.dot(Xy { x: A::integer(x), y: A::integer(y) })
    }

    /// Whether it holds a direction, given which of its half-planes do.
    pub fn holds(&self, is_in: impl FnMut(u32) -> bool) -> bool {
        if self.is_reflex { self.half_planes().any(is_in) } else { self.half_planes().all(is_in) }
    }
}
