//! What the ground swept so far hides, in buckets of azimuth.
//!
//! ```text
//!   s    seen
//!   |   ____-----___.....  ceiling: no ridge is higher on any ray of the bucket
//!   |   in doubt
//!   |   ..._____----___..  floor: on every ray of the bucket, some ground is this high
//!   |    hidden
//!   +---|---|---|---|---|  u, from −1 to 1
//! ```

use fearless_simd::{f32x8, prelude::*, u32x8};
use fearless_simd_macros::simd;
use vorvis_colvis::internal::{OutOfMemory, push};

use super::ridge::Ridge;
use crate::sight::Edge;

pub(super) const FEWEST_BUCKETS: usize = 64;
/// Any finer, and `f32` could not tell a target's bucket.
const MOST_BUCKETS: usize = 1 << 15;
/// Buckets are read and written so many at a time.
const GROUP: usize = 8;
const STAIRS: [f32; GROUP] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
const NO_ENTRY: u32 = u32::MAX;

/// A ridge at the head of the lists of some neighbouring buckets, with what each of them was before.
struct Entry {
    ridge: u32,
    first_bucket: u32,
    older: [u32; GROUP],
    ceilings: [f32; GROUP],
}

#[derive(Default)]
pub(super) struct Horizon {
    count: usize,
    /// Of a bucket.
    pub(super) width: f32,
    /// Each bucket also answers for the rays this near to it, as the azimuth of a target is not known exactly.
    pub(super) blur: f32,
    /// Buckets in a unit of azimuth.
    scale: f32,
    /// Whether ridges come from near to far. If not, a floor could hide what lies before it, so none is raised.
    is_ordered: bool,
    /// These three have a spare group at the end.
    floors: Vec<f32>,
    ceilings: Vec<f32>,
    newest: Vec<u32>,
    entries: Vec<Entry>,
    ridges: Vec<Ridge>,
    spare: Vec<Ridge>,
}

impl Horizon {
    /// Starts again. Nothing is ever seen in a bucket that is not open.
    pub(super) fn reset(&mut self, is_ordered: bool, is_open: impl Fn(usize) -> bool) {
        self.is_ordered = is_ordered;
        self.floors.clear();
        let floor = |bucket| if is_open(bucket) { f32::NEG_INFINITY } else { f32::INFINITY };
        self.floors.extend((0..FEWEST_BUCKETS).map(floor));
        self.ridges.clear();
        self.empty_lists(FEWEST_BUCKETS);
    }

    fn empty_lists(&mut self, count: usize) {
        (self.count, self.scale, self.width) = (count, count as f32 / 2.0, 2.0 / count as f32);
        self.blur = self.width / 16.0;
        self.floors.resize(count + GROUP, f32::INFINITY);
        self.ceilings.clear();
        self.ceilings.resize(count + GROUP, f32::NEG_INFINITY);
        self.newest.clear();
        self.newest.resize(count + GROUP, NO_ENTRY);
        self.entries.clear();
    }

    /// Splits the buckets until none is wider than half a cell at this depth.
    #[inline(always)]
    pub(super) fn refine<S: Simd>(&mut self, simd: S, depth: f32) -> Result<(), OutOfMemory> {
        let count = ((4.0 * depth) as usize).min(MOST_BUCKETS).next_power_of_two();
        if count <= self.count {
            return Ok(());
        }
        let halvings = (count / self.count).ilog2();
        self.floors.resize(count, 0.0);
        for bucket in (0..count).rev() {
            self.floors[bucket] = self.floors[bucket >> halvings];
        }
        self.empty_lists(count);
        let mut ridges = std::mem::replace(&mut self.ridges, std::mem::take(&mut self.spare));
        let filed = self.file(simd, &ridges);
        ridges.clear();
        self.spare = ridges;
        filed
    }

    /// An azimuth beyond the quadrant has the bucket at that end, and NaN the first.
    #[inline(always)]
    fn bucket(&self, u: f32) -> usize {
        (((u + 1.0) * self.scale) as u32 as usize).min(self.count - 1)
    }

    /// The floor and the ceiling for each of these azimuths.
    #[inline(always)]
    pub(super) fn at<S: Simd>(&self, u: f32x8<S>) -> [f32x8<S>; 2] {
        let place = ((u + 1.0) * self.scale).max_precise(0.0).min(self.count as f32 - 1.0);
        let buckets = place.to_int::<fearless_simd::i32x8<S>>().to_array();
        let (floors, ceilings) = (&self.floors[..self.count], &self.ceilings[..self.count]);
        let (mut floor, mut ceiling) = ([0.0; GROUP], [0.0; GROUP]);
        for (lane, bucket) in buckets.into_iter().enumerate() {
            (floor[lane], ceiling[lane]) = (floors[bucket as usize], ceilings[bucket as usize]);
        }
        [floor.simd_into(u.simd), ceiling.simd_into(u.simd)]
    }

    /// A slope that is under the floor at all azimuths from `left` to `right`.
    #[inline(always)]
    pub(super) fn lowest_floor<S: Simd>(&self, simd: S, [left, right]: [f32; 2]) -> f32 {
        let (first, last) = (self.bucket(left), self.bucket(right));
        let mut lowest =
            f32x8::from_slice(simd, &self.floors[first.max((last + 1).saturating_sub(GROUP))..][..GROUP]);
        for group in self.floors[first..=last].chunks_exact(GROUP) {
            lowest = lowest.min(f32x8::from_slice(simd, group));
        }
        lowest.reduce_min()
    }

    /// Lists each ridge in the buckets where it may be over the floor, and raises their floors and ceilings.
    #[simd]
    pub(super) fn file<S: Simd>(&mut self, simd: S, ridges: &[Ridge]) -> Result<(), OutOfMemory> {
        let stairs = f32x8::load_array(simd, STAIRS);
        for ridge in ridges {
            let margin = self.blur + ridge.u_error;
            let (first, last) = (self.bucket(ridge.u[0] - margin), self.bucket(ridge.u[1] + margin));
            let entries_before = self.entries.len();
            let mut start = first;
            while start <= last {
                let buckets = stairs + start as f32;
                let edge = buckets * self.width - 1.0;
                let [floor, ceiling] = ridge.over(edge - margin, edge + (self.width + margin));
                let group = start..start + GROUP;
                let floors = f32x8::from_slice(simd, &self.floors[group.clone()]);
                let is_listed = buckets.simd_le(last as f32) & ceiling.simd_gt(floors);
                if is_listed.any_true() {
                    let ceilings = f32x8::from_slice(simd, &self.ceilings[group.clone()]);
                    let older = u32x8::from_slice(simd, &self.newest[group.clone()]);
                    let newest = u32x8::splat(simd, self.entries.len() as u32);
                    is_listed.select(newest, older).store_slice(&mut self.newest[group.clone()]);
                    is_listed
                        .select(ceilings.max(ceiling), ceilings)
                        .store_slice(&mut self.ceilings[group.clone()]);
                    if self.is_ordered {
                        is_listed.select(floors.max(floor), floors).store_slice(&mut self.floors[group]);
                    }
                    let (ridge, first_bucket) = (self.ridges.len() as u32, start as u32);
                    let entry =
                        Entry { ridge, first_bucket, older: older.to_array(), ceilings: ceilings.to_array() };
                    push(&mut self.entries, entry)?;
                }
                start += GROUP;
            }
            if self.entries.len() > entries_before {
                push(&mut self.ridges, *ridge)?;
            }
        }
        Ok(())
    }

    /// Offers the edges that may make the horizon at azimuth `u`, if that is over the slope `low`, until one is
    /// taken. It tells whether one was, or the horizon is surely over `high`. If `u` is NaN, all are offered.
    #[simd]
    pub(super) fn search<S: Simd>(
        &self,
        simd: S,
        u: f32,
        [low, high]: [f32; 2],
        take: &mut dyn FnMut(Edge) -> bool,
    ) -> bool {
        if u.is_nan() {
            return self.ridges.iter().rev().any(|ridge| take(ridge.edge));
        }
        let bucket = self.bucket(u);
        let (mut next, mut ceiling) = (self.newest[bucket], self.ceilings[bucket]);
        let mut low = low.max(self.floors[bucket]);
        while next != NO_ENTRY && ceiling >= low {
            let entry = &self.entries[next as usize];
            let ridge = &self.ridges[entry.ridge as usize];
            let margin = self.blur + ridge.u_error;
            if ridge.u[0] <= u + margin && u - margin <= ridge.u[1] {
                let [under, over] =
                    ridge.over(f32x8::splat(simd, u - margin), f32x8::splat(simd, u + margin));
                if self.is_ordered {
                    low = low.max(under[0]);
                }
                if low >= high || over[0] >= low && take(ridge.edge) {
                    return true;
                }
            }
            let lane = bucket - entry.first_bucket as usize;
            (next, ceiling) = (entry.older[lane], entry.ceilings[lane]);
        }
        false
    }
}
