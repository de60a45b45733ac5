//! The blocks of one band that could not be dismissed: their ridges are filed and their targets judged, line by line.

use fearless_simd::{f32x8, prelude::*};
use fearless_simd_macros::simd;
use vorvis_surface::internal::Centre;

use super::clip::clip;
use super::horizon::Horizon;
use super::quadrant::{Offset, Quadrant};
use super::question::Question;
use super::ridge::Ridge;
use super::window::{Probes, Window};
use crate::block::{Block, SIDE, filtered, members, transposed};
use crate::mesh::{Held, Patch};
use crate::{Area, Error};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    Both,
    /// Where rays do not cross the lines in order, all ridges are filed before any target is judged.
    RidgesOnly,
    TargetsOnly,
}

/// A block that could not be dismissed.
pub(super) struct Live<'a> {
    pub(super) block: Block,
    pub(super) patch: Held<'a>,
    pub(super) offset: Offset,
    /// Its least and greatest azimuth, its least depth, and the least floor behind it.
    pub(super) u: [f32; 2],
    pub(super) depth: f32,
    pub(super) floor: f32,
}

/// The targets of a live block. Sets of cells are by lines.
#[derive(Default)]
struct Pending {
    live: usize,
    wanted: u64,
    seen: u64,
    probes: Probes,
}

#[derive(Default)]
pub(super) struct Band {
    window: Box<Window>,
    /// Past `waiting` there is only room.
    pending: Vec<Pending>,
    waiting: usize,
    /// The ridges to file once so many lines are judged, and the azimuths of the blocks that they come from.
    due: [Vec<Ridge>; SIDE + 1],
    ridged: Vec<[f32; 2]>,
    /// See [`Horizon::search`].
    culprit: Option<Ridge>,
}

/// The numbers of a block's centres.
#[derive(Clone, Copy)]
struct Centres {
    first: Centre,
    next_line: Centre,
    next_lane: Centre,
}

impl Centres {
    #[inline(always)]
    fn new(area: &Area, block: Block, axis: usize) -> Self {
        let (first, columns) = (area.centre(block, 0), area.stride as Centre);
        let [next_line, next_lane] = if axis == 0 { [1, columns] } else { [columns, 1] };
        Self { first, next_line, next_lane }
    }

    /// The block may start before the grid does, so its first number may have wrapped.
    #[inline(always)]
    fn at(self, [line, lane]: [usize; 2]) -> Centre {
        self.first.wrapping_add(line as Centre * self.next_line + lane as Centre * self.next_lane)
    }
}

#[inline(always)]
fn turned(set: u64, axis: usize) -> u64 {
    if axis == 0 { transposed(set) } else { set }
}

impl Band {
    /// Forgets the last sweep.
    pub(super) fn reset(&mut self) {
        self.culprit = None;
    }

    /// Finds the ridges and the targets of the live blocks.
    #[simd]
    pub(super) fn prepare<S: Simd>(
        &mut self,
        simd: S,
        quadrant: &Quadrant<'_>,
        blocks: &[Live<'_>],
        horizon: &Horizon,
        pass: Pass,
        question: &mut dyn Question,
    ) -> Result<(), Error> {
        self.pending.resize_with(self.pending.len().max(blocks.len()), Pending::default);
        self.due.iter_mut().for_each(Vec::clear);
        self.ridged.clear();
        self.waiting = 0;
        // Blocks with no crease come last, as they are wholly seen if no ridge lies their way: think of the sea.
        for is_smooth in [false, true] {
            for (at, live) in
                blocks.iter().enumerate().filter(|(_, live)| live.patch.is_smooth() == is_smooth)
            {
                let (summary, centres) =
                    (&live.patch.summary, Centres::new(&quadrant.mesh.area, live.block, quadrant.axis));
                if is_smooth
                    && pass != Pass::RidgesOnly
                    && summary.targets != 0
                    && self.is_in_full_view(simd, horizon, live.u)
                {
                    let (wanted, ..) = question.targets(live.block, summary, quadrant.axis);
                    question.answer(live.block, summary, wanted)?;
                    continue;
                }
                self.window.project(simd, &live.patch, &live.offset);
                if !is_smooth && pass != Pass::TargetsOnly {
                    self.find_ridges(simd, quadrant, horizon, live, centres);
                }
                if pass == Pass::RidgesOnly || summary.targets == 0 {
                    continue;
                }
                let (wanted, least, most) = question.targets(live.block, summary, quadrant.axis);
                if wanted != 0 {
                    let pending = &mut self.pending[self.waiting];
                    let limits = [live.floor, horizon.blur];
                    let [inside, ruled_out] = self.window.probe(
                        simd,
                        &live.patch,
                        &live.offset,
                        (least, most),
                        limits,
                        &mut pending.probes,
                    );
                    let wanted = turned(wanted, quadrant.axis) & !ruled_out;
                    let owned =
                        filtered(wanted & !inside, |bit| quadrant.owns(centres.at([bit / SIDE, bit % SIDE])));
                    (pending.live, pending.wanted, pending.seen) = (at, wanted & inside | owned, 0);
                    self.waiting += usize::from(pending.wanted != 0);
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn is_in_full_view<S: Simd>(&self, simd: S, horizon: &Horizon, [left, right]: [f32; 2]) -> bool {
        let [first, last, ..] =
            horizon.buckets(f32x8::load_array(simd, [left, right, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]));
        (-1.0 < left && right < 1.0 && horizon.is_clear([first, last]))
            && self.ridged.iter().all(|ridged| ridged[1] < left || right < ridged[0])
    }

    #[inline(always)]
    fn find_ridges<S: Simd>(
        &mut self,
        simd: S,
        quadrant: &Quadrant<'_>,
        horizon: &Horizon,
        live: &Live<'_>,
        centres: Centres,
    ) {
        let [along, across, diagonal] = self.window.silhouette(simd, live.floor, horizon.width);
        let [along, across, diagonal] =
            [along & live.patch.creases[0], across & live.patch.creases[1], diagonal & live.patch.creases[2]];
        if along | across | diagonal != 0 {
            self.ridged.push(live.u);
        }
        self.add_ridges::<0, 0, 1>(quadrant, along, centres, (&live.patch, horizon.width));
        self.add_ridges::<0, 1, 0>(quadrant, across, centres, (&live.patch, horizon.width));
        self.add_ridges::<1, 0, 1>(quadrant, diagonal, centres, (&live.patch, horizon.width));
    }

    /// Of the edges from the point `FROM` lines after each of these cells, to the one `LINE` lines and `LANE` lanes after it.
    #[inline(always)]
    fn add_ridges<const FROM: usize, const LINE: usize, const LANE: usize>(
        &mut self,
        quadrant: &Quadrant<'_>,
        cells: u64,
        centres: Centres,
        (patch, width): (&Patch, f32),
    ) {
        for bit in members(cells) {
            let (line, lane) = (bit / SIDE, bit % SIDE);
            let ends = [[line + FROM, lane], [line + LINE, lane + LANE]];
            let edge = [centres.at(ends[0]), centres.at(ends[1])];
            // An edge waits until the nearer of its lines is judged.
            let due = &mut self.due[if quadrant.sense > 0 { line + 1 } else { SIDE - line - FROM - LINE }];
            match self.window.ridge(edge, ends, patch, width) {
                Some(ridge) => due.push(ridge),
                None => due.extend(clip(quadrant, edge)),
            }
        }
    }

    /// Judges the targets line by line, filing the ridges between.
    #[simd]
    pub(super) fn judge<S: Simd>(
        &mut self,
        simd: S,
        quadrant: &Quadrant<'_>,
        blocks: &[Live<'_>],
        horizon: &mut Horizon,
        question: &mut dyn Question,
    ) -> Result<(), Error> {
        for judged in 0..SIDE {
            horizon.file(simd, &self.due[judged])?;
            let line = if quadrant.sense > 0 { judged } else { SIDE - 1 - judged };
            for Pending { live, wanted, seen, probes } in &mut self.pending[..self.waiting] {
                let [floor, ceiling] = horizon.at(f32x8::load_array(simd, probes.u[line]));
                let open = *wanted >> (SIDE * line) & 0xFF & !floor.simd_ge(probes.high[line]).to_bitmask();
                let mut clear = open & ceiling.simd_le(probes.low[line]).to_bitmask();
                for lane in members(open & !clear) {
                    let Live { block, offset, depth, .. } = &blocks[*live];
                    let u_error = offset.azimuth_error(*depth).min(horizon.blur);
                    let bit = if quadrant.axis == 0 { lane * SIDE + line } else { line * SIDE + lane };
                    let slopes = [probes.low[line][lane], probes.high[line][lane]];
                    let take = &mut |edge| question.is_blocked(*block, bit, edge);
                    let is_hidden = horizon.search(
                        simd,
                        [probes.u[line][lane], u_error],
                        slopes,
                        &mut self.culprit,
                        take,
                    );
                    clear |= u64::from(question.settle(*block, bit, is_hidden)) << lane;
                }
                *seen |= clear << (SIDE * line);
            }
        }
        horizon.file(simd, &self.due[SIDE])?;
        for pending in &self.pending[..self.waiting] {
            let live = &blocks[pending.live];
            question.answer(live.block, &live.patch.summary, turned(pending.seen, quadrant.axis))?;
        }
        Ok(())
    }
}
