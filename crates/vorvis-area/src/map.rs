//! A map of an area: bands of values, and figures for each viewpoint.

use std::fmt;
use std::sync::Arc;

use crate::answers::{Heights, Job, Keeps, NOBODY, Statistics, Tally, heights, statistics, tally};
use crate::block::{Block, SIDE, filtered};
use crate::error::MAX_BANDS;
use crate::{Area, AreaReach, Coverage, Error};

/// What the cells of a map hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AreaKind {
    /// The numbers of so many nearest viewpoints that see the cell, a band for each, nearest first, or −1.
    /// Of two that are as near, the lower number is first.
    Voronoi(usize),
    /// How many viewpoints see it.
    Colored,
    /// 1 if some viewpoint sees it, and otherwise 0.
    Visible,
    /// The same, with a band for each viewpoint.
    Viewshed,
    /// The least target height at which some viewpoint sees it, in metres and rounded up to a thousandth. The model's own target height
    /// plays no part. A viewpoint counts if its range and sector reach the ground there, and with none there is no value.
    HeightNeeded,
}

impl AreaKind {
    pub(crate) fn bands(self, viewpoints: usize) -> Result<usize, Error> {
        let bands = match self {
            Self::Voronoi(0) => return Err(Error::ZeroOrder),
            Self::Voronoi(order) => order,
            Self::Viewshed => viewpoints,
            Self::Colored | Self::Visible | Self::HeightNeeded => 1,
        };
        if bands > MAX_BANDS { Err(Error::TooManyBands { bands }) } else { Ok(bands) }
    }
}

mod sealed {
    pub trait Sealed: Copy {
        fn of_whole(value: i32) -> Self;
        fn of_height(value: f64) -> Self;
    }
}

/// A type of number that [`AreaMap::row`] can write. Values convert as with `as`, so choose one that holds them.
pub trait Sample: sealed::Sealed {}

macro_rules! samples {
    ($($sample:ty)*) => {$(
        impl Sample for $sample {}
        impl sealed::Sealed for $sample {
            #[inline(always)]
            fn of_whole(value: i32) -> Self {
                value as Self
            }
            #[inline(always)]
            fn of_height(value: f64) -> Self {
                value as Self
            }
        }
    )*};
}
samples!(u8 i16 u16 i32 u32 f32 f64);

/// For each tile of the area.
enum Contents {
    Tallies(Vec<Tally>, Vec<Statistics>),
    Heights(Vec<Heights>),
}

/// A value for each target of an [`Area`], in one or more bands. Cloning is cheap.
#[derive(Clone)]
pub struct AreaMap {
    kind: AreaKind,
    area: Area,
    bands: usize,
    contents: Arc<Contents>,
}

impl AreaMap {
    /// The most bands that a map may have: 1,000.
    pub const MAX_BANDS: usize = MAX_BANDS;

    pub(crate) fn new(job: &Job<'_>, kind: AreaKind, bands: usize) -> Result<Self, Error> {
        let tallied = |keeps| {
            let (tallies, sees) = tally(job, keeps)?;
            let statistics = statistics(job, &tallies, &sees);
            Ok::<_, Error>(Contents::Tallies(tallies, statistics))
        };
        let contents = match kind {
            AreaKind::Voronoi(order) => tallied(Keeps::Nearest(order))?,
            AreaKind::Colored => tallied(Keeps::Counts)?,
            AreaKind::Visible => tallied(Keeps::NoMore)?,
            AreaKind::Viewshed => tallied(Keeps::Viewsheds)?,
            AreaKind::HeightNeeded => Contents::Heights(heights(job)?),
        };
        Ok(Self { kind, area: job.mesh.area.clone(), bands, contents: Arc::new(contents) })
    }

    /// What its cells hold.
    pub fn kind(&self) -> AreaKind {
        self.kind
    }

    /// Its targets, with the size of a band.
    pub fn area(&self) -> &Area {
        &self.area
    }

    /// How many bands it has.
    pub fn bands(&self) -> usize {
        self.bands
    }

    /// The value of a cell. `None` if it is no target or has no value, or if there is no such band.
    pub fn value(&self, band: usize, column: usize, row: usize) -> Option<f64> {
        let mut value = [f64::NAN];
        if band < self.bands && self.area.contains(column, row) {
            self.copy(band, [column, row], f64::NAN, &mut value);
        }
        (!value[0].is_nan()).then_some(value[0])
    }

    /// Writes one row of a band, with `nodata` where [`value`](Self::value) has none.
    ///
    /// # Panics
    /// If there is no such band or row, or `values` is not as long as a row.
    pub fn row<T: Sample>(&self, band: usize, row: usize, nodata: T, values: &mut [T]) {
        let [columns, rows] = self.area.size();
        assert!(band < self.bands && row < rows && values.len() == columns, "no such row of {self:?}");
        for (across, values) in values.chunks_mut(SIDE).enumerate() {
            self.copy(band, [across * SIDE, row], nodata, values);
        }
    }

    /// Writes some cells that follow each other in one block.
    #[inline(always)]
    fn copy<T: Sample>(&self, band: usize, first: [usize; 2], nodata: T, values: &mut [T]) {
        let (block, first) = Block::holding(first);
        let (tile, targets) = (self.area.tile_number(block), self.area.targets(block));
        let cells = values.iter_mut().zip(first..);
        match &*self.contents {
            Contents::Heights(tiles) => cells.for_each(|(value, bit)| {
                let height = tiles[tile].millimetres[block.slot()][bit] / 1000.0;
                *value = if height.is_finite() { T::of_height(height) } else { nodata };
            }),
            Contents::Tallies(tiles, _) => {
                let (once, _, planes) = tiles[tile].sets(block);
                let (once, towers) = ([once], tiles[tile].towers(block).get(band));
                let digits = match self.kind {
                    AreaKind::Colored => planes,
                    AreaKind::Viewshed => planes.get(band..=band).unwrap_or_default(),
                    _ => &once,
                };
                cells.for_each(|(value, bit)| {
                    let whole = match self.kind {
                        AreaKind::Voronoi(_) => towers.map_or(NOBODY, |towers| towers[bit]).cast_signed(),
                        _ => {
                            digits.iter().rev().fold(0, |count, digit| 2 * count + (digit >> bit & 1) as i32)
                        }
                    };
                    *value = if targets >> bit & 1 != 0 { T::of_whole(whole) } else { nodata };
                });
            }
        }
    }

    /// The targets that some viewpoint sees. For heights needed, those that have a value.
    pub fn covered(&self) -> Coverage {
        self.area.measure_all(|block| match &*self.contents {
            Contents::Tallies(tiles, _) => tiles[self.area.tile_number(block)].sets(block).0,
            Contents::Heights(tiles) => {
                let heights = &tiles[self.area.tile_number(block)].millimetres[block.slot()];
                filtered(self.area.targets(block), |bit| heights[bit].is_finite())
            }
        })
    }

    fn statistics(&self) -> &[Statistics] {
        match &*self.contents {
            Contents::Tallies(_, statistics) => statistics,
            Contents::Heights(_) => &[],
        }
    }

    /// What a viewpoint sees. `None` for heights needed, or if there is no such viewpoint.
    pub fn sees(&self, viewpoint: usize) -> Option<Coverage> {
        Some(self.statistics().get(viewpoint)?.sees)
    }

    /// What it sees and no other does. `None` as for [`sees`](Self::sees).
    pub fn alone(&self, viewpoint: usize) -> Option<Coverage> {
        Some(self.statistics().get(viewpoint)?.alone)
    }

    /// The cells of which it is the nearest viewpoint that sees them. Only a Voronoi map knows.
    pub fn serves(&self, viewpoint: usize) -> Option<Coverage> {
        let serves = self.statistics().get(viewpoint)?.serves;
        matches!(self.kind, AreaKind::Voronoi(_)).then_some(serves)
    }

    /// The range that it needs for what it [`serves`](Self::serves). `None` if that is nothing, or not known.
    pub fn reach(&self, viewpoint: usize) -> Option<&AreaReach> {
        self.statistics().get(viewpoint)?.reach.as_ref()
    }

    /// r*, the least range common to all viewpoints that keeps in sight all that they see: the longest
    /// [`reach`](Self::reach). `None` if nothing is seen, or this is no Voronoi map.
    pub fn min_range(&self) -> Option<&AreaReach> {
        let reaches = self.statistics().iter().filter_map(|statistics| statistics.reach.as_ref());
        reaches.max_by_key(|reach| {
            (reach.distance_squared(), std::cmp::Reverse((reach.cell()[1], reach.cell()[0])))
        })
    }
}

impl fmt::Debug for AreaMap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "AreaMap({:?} of {:?})", self.kind, self.area)
    }
}
