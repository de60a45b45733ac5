//! From the values that a file stores to heights.

use vorvis_common::internal::{EARTHLY_METRES, Result, is_usual_void, quoted, unearthly};
use vorvis_common::{Diagnostic, Setting, Unit};

/// A height in thousandths of a metre that stands for none.
pub(crate) const VOID: i32 = i32::MIN;
/// Ground that is lower than this many metres is more likely sea floor than a polder or noise.
const LOW_GROUND: f64 = -50.0;
/// One value this low, with none between it and other ground, is more likely a marker.
const LONE_LOW: f64 = -99.0;
const HIGHEST_LAND: f64 = *EARTHLY_METRES.end();
/// No dry land is lower.
const LOWEST_LAND: f64 = -450.0;
/// No height on the Earth is beyond these, even one in feet that is taken for metres.
const POSSIBLE_ON_EARTH: [f64; 2] = [-37_000.0, 30_000.0];
/// Nor is any on a plane, where thousandths of a metre must fit 32 bits.
const POSSIBLE: [f64; 2] = [-2e6, 2e6];
/// Rasters also mark voids with the largest values of their types.
const HIGH_MARKERS: [f64; 3] = [9_999.0, 32_767.0, 65_535.0];

/// The unit that a file states for heights.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum StatedUnit {
    Metres(f64),
    Unknown(String),
}

impl StatedUnit {
    /// `None` if the words state no unit.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let lower = name.trim().to_lowercase();
        let unit = [" above", " relative", " a.s.l", " asl", " msl", " (msl"]
            .iter()
            .find_map(|datum| lower.split_once(datum));
        match Unit::metres_in(unit.map_or(&lower, |split| split.0)) {
            Some(metres) => Some(Self::Metres(metres.to_f64())),
            None if ["", "unknown", "unspecified", "none", "elevation", "height"].contains(&&*lower) => None,
            None => Some(Self::Unknown(name.into())),
        }
    }

    /// For a unit whose metres are stated beside its name.
    pub(crate) fn with_factor(name: &str, metres: Option<f64>) -> Self {
        let metres = metres.filter(|metres| metres.is_normal() && *metres > 0.0);
        metres.map(Self::Metres).or_else(|| Self::named(name)).unwrap_or_else(|| Self::Unknown(name.into()))
    }
}

/// How a file counts heights.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Vertical {
    pub(crate) unit: Option<StatedUnit>,
    pub(crate) is_depth: bool,
}

/// What a tile's stored values mean.
#[derive(Clone, Debug)]
pub(crate) struct Meaning {
    /// A height is the stored value times the scale, plus the offset.
    pub(crate) scale: f64,
    pub(crate) offset: f64,
    pub(crate) vertical: Vertical,
    /// A stored value that marks a void, beside any that the tile's own file knows of.
    pub(crate) nodata: Option<f64>,
    /// The metres in the band's unit, and in its coordinate system's, if they differ.
    pub(crate) unit_conflict: Option<[f64; 2]>,
}

impl Default for Meaning {
    fn default() -> Self {
        Self { scale: 1.0, offset: 0.0, vertical: Vertical::default(), nodata: None, unit_conflict: None }
    }
}

/// What the caller says of heights, whatever the files say.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overrides {
    pub(crate) unit: Option<Unit>,
    /// From a coordinate system that has heights.
    pub(crate) vertical: Option<Vertical>,
    /// `None` suspects the usual markers.
    pub(crate) nodata: Option<Vec<f64>>,
}

/// Turns one tile's stored values into metres.
pub(crate) struct Conversion {
    scale: f64,
    offset: f64,
    nodata: Vec<f32>,
    suspects_markers: bool,
    possible: [f64; 2],
}

impl Conversion {
    /// For values that are metres already.
    pub(crate) const NONE: Self =
        Self { scale: 1.0, offset: 0.0, nodata: Vec::new(), suspects_markers: false, possible: POSSIBLE };

    pub(crate) fn new(meaning: &Meaning, overrides: &Overrides, is_on_earth: bool) -> Result<Self> {
        let vertical = overrides.vertical.as_ref().unwrap_or(&meaning.vertical);
        let metres = match (overrides.unit, &vertical.unit) {
            (Some(unit), _) => unit.metres().to_f64(),
            (_, Some(StatedUnit::Metres(metres))) => *metres,
            (_, Some(StatedUnit::Unknown(name))) => {
                let cause = format!("the unit of the raster's heights, {}, is not known", quoted(name));
                return Err(Diagnostic::new(cause).settled_by(Setting::YUnit));
            }
            (_, None) => 1.0,
        };
        let upwards = if vertical.is_depth { -metres } else { metres };
        let nodata =
            overrides.nodata.iter().flatten().chain(&meaning.nodata).map(|&marker| marker as f32).collect();
        let suspects_markers = overrides.nodata.is_none();
        let possible = if is_on_earth && suspects_markers { POSSIBLE_ON_EARTH } else { POSSIBLE };
        Ok(Self {
            scale: meaning.scale * upwards,
            offset: meaning.offset * upwards,
            nodata,
            suspects_markers,
            possible,
        })
    }

    /// NaN for a void.
    #[inline]
    pub(crate) fn metres(&self, stored: f64, seen: &mut Seen) -> f64 {
        let height = stored * self.scale + self.offset;
        if self.nodata.contains(&(stored as f32)) {
            f64::NAN
        } else if is_usual(stored, height) {
            height
        } else {
            self.unusual(stored, height, seen)
        }
    }

    /// Lays the thousandths of a metre in some stored values over the cells, but for the voids.
    pub(crate) fn lay(&self, run: &[f64], cells: &mut [i32], seen: &mut Seen) {
        let height = |stored: f64| stored * self.scale + self.offset;
        for (run, cells) in run.chunks(64).zip(cells.chunks_mut(64)) {
            // Most runs have nothing odd, and these two loops have no branches.
            if self.nodata.is_empty()
                && run.iter().fold(true, |all, &stored| all & is_usual(stored, height(stored)))
            {
                cells.iter_mut().zip(run).for_each(|(cell, &stored)| *cell = in_thousandths(height(stored)));
                continue;
            }
            for (cell, &stored) in cells.iter_mut().zip(run) {
                let height = self.metres(stored, seen);
                if !height.is_nan() {
                    *cell = in_thousandths(height);
                }
            }
        }
    }

    fn unusual(&self, stored: f64, height: f64, seen: &mut Seen) -> f64 {
        if !stored.is_finite() {
            return f64::NAN;
        }
        // A scale can bring a marker among real heights, such as −99.99 m or 3,276.7 m.
        let is_marker = is_usual_void(stored) && (height < LOWEST_LAND || stored < -32_000.0)
            || HIGH_MARKERS.contains(&stored) && height > HIGHEST_LAND;
        if is_marker && self.suspects_markers || !(self.possible[0]..=self.possible[1]).contains(&height) {
            seen.marker = Some(stored);
            return f64::NAN;
        }
        seen.lowest = seen.lowest.min(height);
        seen.highest = seen.highest.max(height);
        if height < LOW_GROUND {
            seen.low = Some([stored, seen.low.map_or(height, |[_, shallowest]| shallowest.max(height))]);
        }
        height
    }
}

#[inline]
fn is_usual(stored: f64, height: f64) -> bool {
    (LOW_GROUND..=HIGHEST_LAND).contains(&height) & (stored.abs() < HIGH_MARKERS[0])
}

/// Rounds halves away from zero. Beyond 32 bits, the result means nothing.
#[inline]
pub(crate) fn in_thousandths(metres: f64) -> i32 {
    // Adding this rounds to even, and leaves the integer in the low bits. Unlike a cast, that takes vector instructions.
    const SHIFT: f64 = (3u64 << 51) as f64;
    let exact = metres * 1000.0;
    let is_half = ((exact + SHIFT) - SHIFT - exact).abs() == 0.5;
    (exact + if is_half { 0.5f64.copysign(exact) } else { 0.0 } + SHIFT).to_bits() as i32
}

/// What was odd among the values that were read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seen {
    /// A value that was taken for a void, though the file does not say that it is one.
    pub(crate) marker: Option<f64>,
    /// Of low ground, one stored value and the greatest height.
    low: Option<[f64; 2]>,
    lowest: f64,
    highest: f64,
}

impl Seen {
    pub(crate) fn with(self, other: Self) -> Self {
        Self {
            marker: self.marker.or(other.marker),
            low: self.low.into_iter().chain(other.low).max_by(|a, b| a[1].total_cmp(&b[1])),
            lowest: self.lowest.min(other.lowest),
            highest: self.highest.max(other.highest),
        }
    }

    pub(crate) fn remark_on_marker(self) -> Option<String> {
        let written =
            |marker: f64| if marker.abs() < 1e12 { format!("{marker}") } else { format!("{marker:.1e}") };
        self.marker.map(|marker| format!("{} is taken to mark a void", written(marker)))
    }

    /// The stored value of all low ground, if it has only one and the caller named no markers.
    fn lone_low(self, overrides: &Overrides) -> Option<f64> {
        let [stored, shallowest] = self.low?;
        (shallowest == self.lowest && shallowest <= LONE_LOW && overrides.nodata.is_none()).then_some(stored)
    }

    /// A warning of heights that the Earth does not have, or not so, unless the caller has vouched for them.
    pub(crate) fn doubt(self, overrides: &Overrides, is_on_earth: bool) -> Option<Diagnostic> {
        if is_on_earth
            && let Some(height) =
                [self.highest, self.lowest].into_iter().find(|h| !EARTHLY_METRES.contains(h))
        {
            return (overrides.nodata.is_none() || overrides.unit.is_none())
                .then(|| unearthly(&format!("{height:.0} m")));
        }
        let stored = self.lone_low(overrides)? as f32;
        let cause = format!(
            "the value {stored} lies far below all others and may mark a void, but is taken as ground"
        );
        Some(Diagnostic::new(cause).settled_by(Setting::Nodata))
    }

    /// A warning of ground that looks like sea floor.
    pub(crate) fn sea_floor(self, overrides: &Overrides) -> Option<Diagnostic> {
        let cause = format!(
            "the ground goes down to {:.0} m; if that is sea floor, sight lines pass through the sea",
            self.lowest
        );
        (self.low.is_some() && self.lone_low(overrides).is_none())
            .then(|| Diagnostic::new(cause).settled_by(Setting::SeaLevel))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousandths_are_rounded_as_the_standard_library_does() {
        let sixteenths = (-40_000..40_000).map(|count| f64::from(count) / 16.0);
        for metres in sixteenths
            .flat_map(|metres| [metres, metres.next_up(), metres.next_down(), metres * 799.0, metres / 125.0])
        {
            assert_eq!(f64::from(in_thousandths(metres)), (metres * 1000.0).round(), "{metres}");
        }
    }
}
