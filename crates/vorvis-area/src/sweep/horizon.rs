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

use fearless_simd::{f32x4, f32x8, f32x16, i32x8, prelude::*, u32x16};
use fearless_simd_macros::simd;
use vorvis_colvis::internal::{OutOfMemory, reserve};

use super::ridge::Ridge;
use crate::block::STAIRS;
use crate::sight::Edge;

pub(super) const FEWEST_BUCKETS: usize = 64;
/// Any finer, and `f32` could not tell a target's bucket.
const MOST_BUCKETS: usize = 1 << 15;
/// Buckets are read and written so many at a time.
const GROUP: usize = 16;
/// A search that tries more ridges is a long one.
const PATIENCE: usize = 4;
const NO_ENTRY: u32 = u32::MAX;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Floors([f32; GROUP]);

/// For each bucket of a group, the newest entry of its list of ridges, and a ceiling over the whole list.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lists {
    newest: [u32; GROUP],
    ceilings: [f32; GROUP],
}

const EMPTY: Lists = Lists { newest: [NO_ENTRY; GROUP], ceilings: [f32::NEG_INFINITY; GROUP] };

#[derive(Default)]
pub(super) struct Horizon {
    /// Of a bucket.
    pub(super) width: f32,
    /// Each bucket also answers for the rays this near to it, as the azimuth of a target is not known exactly.
    pub(super) blur: f32,
    /// Half the count of buckets.
    scale: f32,
    /// Whether ridges come from near to far. If not, a floor could hide what lies before it, so none is raised.
    is_ordered: bool,
    floors: Vec<Floors>,
    lists: Vec<Lists>,
    /// An entry is a ridge in one group, with that group's lists as they were before. Past `entries` there is only room.
    ridges: Vec<Ridge>,
    older: Vec<Lists>,
    entries: usize,
    refiled: Vec<Ridge>,
}

impl Horizon {
    /// Starts again. Nothing is ever seen in a bucket that is not open.
    pub(super) fn reset(&mut self, is_ordered: bool, is_open: impl Fn(usize) -> bool) {
        self.is_ordered = is_ordered;
        let floor = |bucket| if is_open(bucket) { f32::NEG_INFINITY } else { f32::INFINITY };
        let group = |first: usize| Floors(std::array::from_fn(|lane| floor(first + lane)));
        self.floors.clear();
        self.floors.extend((0..FEWEST_BUCKETS).step_by(GROUP).map(group));
        self.empty_lists();
    }

    fn empty_lists(&mut self) {
        self.scale = (self.floors.len() * GROUP / 2) as f32;
        (self.width, self.blur, self.entries) = (1.0 / self.scale, 1.0 / self.scale / 16.0, 0);
        self.lists.clear();
        self.lists.resize(self.floors.len(), EMPTY);
    }

    /// Halves the buckets until none is wider than two thirds of a cell at this depth.
    #[inline(always)]
    pub(super) fn refine<S: Simd>(&mut self, simd: S, depth: f32) -> Result<(), OutOfMemory> {
        let (before, wanted) = (self.floors.len(), (3.1 * depth).min(MOST_BUCKETS as f32));
        while ((self.floors.len() * GROUP) as f32) < wanted {
            let groups = self.floors.len();
            self.floors.extend_from_within(..);
            for group in (0..groups).rev() {
                let floors = f32x16::load_array(simd, self.floors[group].0);
                self.floors[2 * group].0 = floors.zip_low(floors).to_array();
                self.floors[2 * group + 1].0 = floors.zip_high(floors).to_array();
            }
        }
        if self.floors.len() == before {
            return Ok(());
        }
        let mut ridges = std::mem::take(&mut self.refiled);
        ridges.clear();
        reserve(&mut ridges, self.entries)?;
        ridges.extend_from_slice(&self.ridges[..self.entries]);
        ridges.dedup_by_key(|ridge| ridge.edge);
        self.empty_lists();
        self.file(simd, &ridges)?;
        self.refiled = ridges;
        Ok(())
    }

    /// An azimuth beyond the quadrant has the bucket at that end, and NaN the first.
    #[inline(always)]
    pub(super) fn buckets<S: Simd>(&self, u: f32x8<S>) -> [u32; 8] {
        let place = ((u + 1.0) * self.scale).max_precise(0.0).min(2.0 * self.scale - 1.0);
        place.to_int::<i32x8<S>>().cast_unsigned().to_array()
    }

    /// The floor and the ceiling for each of these azimuths.
    #[inline(always)]
    pub(super) fn at<S: Simd>(&self, u: f32x8<S>) -> [f32x8<S>; 2] {
        let (mut floor, mut ceiling, lists) = ([0.0; 8], [0.0; 8], &self.lists[..self.floors.len()]);
        for (at, bucket) in self.buckets(u).into_iter().enumerate() {
            let (group, lane) = (bucket as usize / GROUP, bucket as usize % GROUP);
            (floor[at], ceiling[at]) = (self.floors[group].0[lane], lists[group].ceilings[lane]);
        }
        [floor.simd_into(u.simd), ceiling.simd_into(u.simd)]
    }

    /// The least floor of the buckets from `first` to `last`.
    #[inline(always)]
    pub(super) fn lowest_floor<S: Simd>(&self, simd: S, [first, last]: [u32; 2]) -> f32 {
        let mut lowest = f32x16::splat(simd, f32::INFINITY);
        let mut buckets = f32x16::load_array(simd, STAIRS) + (first - first % GROUP as u32) as f32;
        for floors in &self.floors[first as usize / GROUP..last as usize / GROUP + 1] {
            let is_within = buckets.simd_ge(first as f32) & buckets.simd_le(last as f32);
            (lowest, buckets) = (is_within.select(lowest.min(floors.0), lowest), buckets + GROUP as f32);
        }
        lowest.reduce_min()
    }

    /// Whether no ridge lies in the buckets from `first` to `last`, or near them.
    #[inline(always)]
    pub(super) fn is_clear(&self, [first, last]: [u32; 2]) -> bool {
        let groups = &self.lists[first as usize / GROUP..last as usize / GROUP + 1];
        groups.iter().all(|lists| lists.newest.iter().fold(NO_ENTRY, |all, entry| all & entry) == NO_ENTRY)
    }

    #[cold]
    fn grow(&mut self) -> Result<(), OutOfMemory> {
        let more = 256 + self.entries / 2;
        reserve(&mut self.ridges, more).and_then(|()| reserve(&mut self.older, more))?;
        self.ridges.resize(self.entries + more, Ridge::default());
        self.older.resize(self.entries + more, EMPTY);
        if self.older.len() < NO_ENTRY as usize { Ok(()) } else { Err(OutOfMemory) }
    }

    /// Lists each ridge in the buckets where it may be over the floor, and raises their floors and ceilings.
    #[simd]
    pub(super) fn file<S: Simd>(&mut self, simd: S, ridges: &[Ridge]) -> Result<(), OutOfMemory> {
        let (width, blur) = (self.width, self.blur);
        let stairs = f32x16::load_array(simd, STAIRS) * width - 1.0;
        for ridge in ridges {
            let margin = blur + ridge.u_error;
            let ends = [ridge.u[0] - margin, ridge.u[1] + margin, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
            let [first, last, ..] = self.buckets(f32x8::load_array(simd, ends));
            for group in first as usize / GROUP..last as usize / GROUP + 1 {
                if self.entries == self.older.len() {
                    self.grow()?;
                }
                let edge = stairs + (group * GROUP) as u32 as f32 * width;
                let (left, right) = (edge - margin, edge + (width + margin));
                let [floor, ceiling] = ridge.over(left, right);
                let (floors, lists) = (&mut self.floors[group].0, &mut self.lists[group]);
                let (old_floors, old_ceilings) =
                    (f32x16::load_array(simd, *floors), f32x16::load_array(simd, lists.ceilings));
                let is_listed =
                    left.simd_le(ridge.u[1]) & right.simd_ge(ridge.u[0]) & ceiling.simd_gt(old_floors);
                // Half of all ridges are listed nowhere, in no pattern, so writing in vain is quicker than asking.
                (self.ridges[self.entries], self.older[self.entries]) = (*ridge, *lists);
                let newest = u32x16::load_array(simd, lists.newest);
                lists.newest = is_listed.select(u32x16::splat(simd, self.entries as u32), newest).to_array();
                lists.ceilings = is_listed.select(old_ceilings.max(ceiling), old_ceilings).to_array();
                if self.is_ordered {
                    *floors = is_listed.select(old_floors.max(floor), old_floors).to_array();
                }
                self.entries += usize::from(is_listed.any_true());
            }
        }
        Ok(())
    }

    /// Offers the edges that may make the horizon within `u_error` of azimuth `u`, if it is over the slope `low` there,
    /// until one is taken. It tells whether one was, or the horizon surely reaches `high`. If `u` is NaN, all are offered.
    ///
    /// Where ground nearly ties by the thousand, lists are long. So the `culprit` that ended the last long search is tried early.
    #[inline(always)]
    pub(super) fn search<S: Simd>(
        &self,
        simd: S,
        [u, u_error]: [f32; 2],
        [low, high]: [f32; 2],
        culprit: &mut Option<Ridge>,
        take: &mut dyn FnMut(Edge) -> bool,
    ) -> bool {
        if u.is_nan() {
            return self.ridges[..self.entries].iter().rev().any(|ridge| take(ridge.edge));
        }
        let bucket = self.buckets(f32x8::splat(simd, u))[0] as usize;
        let (mut lists, lane) = (&self.lists[bucket / GROUP], bucket % GROUP);
        let (mut low, mut tried) = (low.max(self.floors[bucket / GROUP].0[lane]), 0);
        while lists.newest[lane] != NO_ENTRY && lists.ceilings[lane] >= low {
            tried += 1;
            let ridge = match *culprit {
                Some(ridge) if tried == PATIENCE => ridge,
                _ => {
                    let entry = lists.newest[lane] as usize;
                    lists = &self.older[entry];
                    self.ridges[entry]
                }
            };
            let (left, right) = (u - (u_error + ridge.u_error), u + (u_error + ridge.u_error));
            if left <= ridge.u[1] && right >= ridge.u[0] {
                let [under, over] = ridge.over(f32x4::splat(simd, left), f32x4::splat(simd, right));
                if self.is_ordered && under[0] > low {
                    low = under[0];
                }
                if low >= high || over[0] >= low && take(ridge.edge) {
                    if tried > PATIENCE {
                        *culprit = Some(ridge);
                    }
                    return true;
                }
            }
        }
        false
    }
}
