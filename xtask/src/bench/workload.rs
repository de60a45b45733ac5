//! The workloads, as files.

use std::fmt;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};
use vorvis_testkit::workloads::{self, Vertices};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    Real,
    RealInLongDecimals,
    Ramp,
    Walk,
    Basin,
    Bowl,
    ShallowShadows,
    RoughPlain,
    OutOfRange,
    HiddenCircle,
    Flat,
    Zigzag,
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RealInLongDecimals => formatter.write_str("real in 16 digits"),
            Self::ShallowShadows => formatter.write_str("shallow shadows"),
            Self::RoughPlain => formatter.write_str("rough plain"),
            Self::OutOfRange => formatter.write_str("out of range"),
            Self::HiddenCircle => formatter.write_str("hidden circle"),
            _ => formatter.write_str(&format!("{self:?}").to_lowercase()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Workload {
    pub(super) shape: Shape,
    pub(super) n: usize,
    pub(super) m: usize,
}

pub(super) const REAL: Workload = Workload { shape: Shape::Real, n: 1_000_000, m: 10_000 };
pub(super) const BASIN: Workload = Workload { shape: Shape::Basin, n: 100_000, m: 1_000 };
pub(super) const BOWL: Workload = Workload { shape: Shape::Bowl, n: 100_000, m: 100 };

impl fmt::Display for Workload {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power =
            |count: usize| ["1", "10", "10²", "10³", "10⁴", "10⁵", "10⁶", "10⁷"][count.ilog10() as usize];
        write!(formatter, "{}, n = {}, m = {}", self.shape, power(self.n), power(self.m))
    }
}

impl Workload {
    pub(super) fn needs_tile(self) -> bool {
        matches!(self.shape, Shape::Real | Shape::RealInLongDecimals)
    }

    /// The vertices, before any decimals are given to them.
    pub(super) fn vertices(self, tile: &[u8]) -> Result<Vertices> {
        Ok(match self.shape {
            Shape::Real | Shape::RealInLongDecimals => {
                workloads::real(tile, self.n).context("the tile is too small, or is no .hgt file")?
            }
            Shape::Ramp => (0..self.n as i64).map(|i| (661 * i, 37 * i)).collect(),
            Shape::Walk => workloads::walk(self.n),
            Shape::Basin => workloads::basin(self.n),
            Shape::Bowl => workloads::bowl(self.n),
            Shape::ShallowShadows => workloads::teeth(self.n, 10, 5),
            Shape::RoughPlain => workloads::rough_plain(self.n),
            Shape::OutOfRange => workloads::teeth(self.n, 10, 50),
            Shape::HiddenCircle => workloads::hidden_teeth(self.n, self.m),
            Shape::Flat => workloads::teeth(self.n, 1, 0),
            Shape::Zigzag => workloads::teeth(self.n, 1, 1),
        })
    }

    /// The vertices that the viewpoints stand on.
    fn feet(self) -> Vec<usize> {
        match self.shape {
            Shape::OutOfRange | Shape::HiddenCircle => (0..self.m).collect(),
            _ => workloads::feet(self.n, self.m).collect(),
        }
    }

    pub(super) fn write(self, tile: &[u8], [profile, viewpoints]: [&Path; 2]) -> Result<()> {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut text = |value: i64, places: u32| match self.shape {
            Shape::Ramp => {
                format!("{}.{:02$}", value / 10i64.pow(places), value % 10i64.pow(places), places as usize)
            }
            // Random digits fill the number up to sixteen, and move it by less than one.
            Shape::RealInLongDecimals => {
                let digits: String =
                    (value.unsigned_abs().to_string().len()..16).map(|_| rng.digit(10)).collect();
                format!("{value}.{digits}")
            }
            _ => value.to_string(),
        };
        let (mut profile, mut viewpoints) =
            (BufWriter::new(File::create(profile)?), BufWriter::new(File::create(viewpoints)?));
        writeln!(profile, "x,y")?;
        writeln!(viewpoints, "x")?;
        let mut feet = self.feet().into_iter().peekable();
        for (vertex, (x, y)) in self.vertices(tile)?.into_iter().enumerate() {
            let x = text(x, 1);
            writeln!(profile, "{x},{}", text(y, 2))?;
            while feet.next_if_eq(&vertex).is_some() {
                writeln!(viewpoints, "{x}")?;
            }
        }
        Ok(profile.flush().and(viewpoints.flush())?)
    }
}
