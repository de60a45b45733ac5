//! A block and its rim, in *lines* that are either rows or columns.
//!
//! The block's own cells are lanes 1 to 8 of lines 1 to 8. Sweeps wait mostly for memory, so a patch is kept small:
//! on any real grid its places are so nearly a lattice that they are not stored.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use fearless_simd_macros::simd;
use vorvis_colvis::internal::{OutOfMemory, with_capacity};
use vorvis_surface::internal::{World, is_void};

use super::creases::creases;
use super::frame::Frame;
use super::site::{Site, cells_round, narrowed};
use crate::Area;
use crate::block::{Block, SIDE, STAIRS, filtered};
use crate::sight::Extent;

pub(crate) const LINES: usize = SIDE + 2;
const LANES: usize = SIDE + 3;
/// Line after line, with room to read 16 lanes of the last.
const ROOM: usize = (LINES - 1) * LANES + 16;
/// Places that stray further from a lattice, in cells, are stored.
const MOST_STRAY: f32 = 1.0 / 1024.0;

/// What holds of a block's own cells. Sets are by rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    /// Of the block's squares, and a little more.
    pub(crate) extent: Extent,
    pub(crate) targets: u64,
    /// Those that are under the top at the scene's target height.
    pub(crate) buried: u64,
}

/// The targets of a block that are under the top.
pub(crate) fn buried(area: &Area, world: &World, lift: i64, block: Block) -> u64 {
    let clutter = |centre| world.top().point(centre)[2] - world.ground().point(centre)[2];
    let suspects = if world.surface().has_clutter() { area.targets(block) } else { 0 };
    filtered(suspects, |bit| i64::from(clutter(area.centre(block, bit))) > lift)
}

#[repr(C)]
pub(crate) struct Patch {
    pub(crate) summary: Summary,
    /// By lines, for the edges along a line, between lines, and across squares.
    pub(crate) creases: [u64; 3],
    pub(crate) is_near_void: bool,
    /// How far a place may be from what [`place`](Self::place) gives.
    pub(crate) stray: f32,
    /// For depth and for offset: the value at the first point, and its steps to the next lane and the next line.
    lattice: [[f32; 3]; 2],
    /// The true depths and offsets, if the lattice will not do.
    places: Option<Box<[[f32; ROOM]; 2]>>,
    /// If that is not the top.
    ground: Option<Box<[[f32; ROOM]; 1]>>,
    /// A void is NaN, and so is all beyond the grid.
    top: [f32; ROOM],
}

fn boxed<T, const N: usize>(items: [T; N]) -> Result<Box<[T; N]>, OutOfMemory> {
    let mut room = with_capacity(N)?;
    room.extend(items);
    room.try_into().map_err(|_| OutOfMemory)
}

#[inline(always)]
fn line_of<S: Simd>(simd: S, plane: &[f32; ROOM], line: usize) -> f32x16<S> {
    f32x16::from_slice(simd, &plane[line * LANES..][..16])
}

impl Patch {
    /// The depths of a line's points across the lines, and their offsets along them.
    #[inline(always)]
    pub(crate) fn place<S: Simd>(&self, simd: S, line: usize) -> [f32x16<S>; 2] {
        let (lanes, [depth, offset]) = (f32x16::load_array(simd, STAIRS), self.lattice);
        match &self.places {
            Some(places) => [line_of(simd, &places[0], line), line_of(simd, &places[1], line)],
            None => [
                lanes * depth[1] + depth[0] + f32x16::splat(simd, depth[2]) * line as f32,
                lanes * offset[1] + offset[0] + f32x16::splat(simd, offset[2]) * line as f32,
            ],
        }
    }

    #[inline(always)]
    pub(crate) fn top<S: Simd>(&self, simd: S, line: usize) -> f32x16<S> {
        line_of(simd, &self.top, line)
    }

    /// Under the block's own cells of a line.
    #[inline(always)]
    pub(crate) fn ground(&self, line: usize) -> &[f32] {
        &self.ground.as_ref().map_or(&self.top, |ground| &ground[0])[line * LANES + 1..][..SIDE]
    }

    #[inline(always)]
    pub(crate) fn is_smooth(&self) -> bool {
        self.creases[0] | self.creases[1] | self.creases[2] == 0
    }

    /// Touches its heights. Done for many patches in a row, that lets their waits for memory overlap.
    #[inline(always)]
    pub(crate) fn prefetch(&self) {
        std::hint::black_box(self.top.iter().step_by(16).fold(0, |bits, height| bits ^ height.to_bits()));
    }

    #[cold]
    pub(super) fn boxed(
        source: (&Area, &World, i64),
        frame: &Frame,
        site: &Site,
        block: Block,
        axis: usize,
    ) -> Result<Box<[Self; 1]>, OutOfMemory> {
        boxed([dispatch!(Level::new(), simd => Self::new(simd, source, frame, site, block, axis))?])
    }

    #[simd]
    fn new<S: Simd>(
        simd: S,
        source: (&Area, &World, i64),
        frame: &Frame,
        site: &Site,
        block: Block,
        axis: usize,
    ) -> Result<Self, OutOfMemory> {
        let (area, world, lift) = source;
        let cells = cells_round(area, block, 1, SIDE + 1);
        // The lines and the lanes that lie on the grid.
        let [lines, lanes] = [(axis, LINES), (1 - axis, LANES)].map(|(axis, most)| {
            let start = (cells[axis].start as isize + 1 - area.origin()[axis] as isize - block.cell(0)[axis])
                as usize;
            start..most.min(start + cells[axis].len())
        });
        let [next_line, next_lane] =
            if axis == 0 { [1, world.top().columns] } else { [world.top().columns, 1] };
        let first = world.top().centre(cells[0].start, cells[1].start) as usize;
        let [mut x, mut y] = site.origin.map(|part| [part as i32; ROOM]);
        let ([mut top, mut ground], mut is_near_void) = ([[i32::MIN; ROOM]; 2], false);
        for (line, first) in lines.clone().zip((first..).step_by(next_line)) {
            for (at, lane) in lanes.clone().enumerate() {
                let (point, to) = (world.top().points()[first + at * next_lane], line * LANES + lane);
                [x[to], y[to], top[to]] = point;
                ground[to] = world.ground().points()[first + at * next_lane][2];
                is_near_void |= is_void(point);
            }
        }

        let (mut places, mut heights) = ([[0.0; ROOM]; 2], [[0.0; ROOM]; 2]);
        let (mut low, mut high, sag) = ([i32::MAX; 3], [i32::MIN; 3], world.sag());
        for at in 0..ROOM {
            let is_void = top[at] == i32::MIN;
            let [east, south] =
                frame.floats([i64::from(x[at]) - site.origin[0], i64::from(y[at]) - site.origin[1]]);
            (places[0][at], places[1][at]) = (east as f32, south as f32);
            let below = sag * (f64::from(x[at]).powi(2) + f64::from(y[at]).powi(2)) + site.base;
            heights[0][at] = if is_void { f32::NAN } else { narrowed(f64::from(top[at]) - below) };
            heights[1][at] = if is_void { f32::NAN } else { narrowed(f64::from(ground[at]) - below) };
            for (part, value) in [x[at], y[at], ground[at]].into_iter().enumerate() {
                low[part] = low[part].min(if is_void { i32::MAX } else { value });
                high[part] = high[part].max(if is_void { i32::MIN } else { value });
            }
        }
        places.rotate_left(axis);

        let [line, lane] = [lines.start.midpoint(lines.end), lanes.start.midpoint(lanes.end)];
        let lattice = places.each_ref().map(|plane| {
            let at = |line: usize, lane: usize| plane[line * LANES + lane];
            let along = (at(line, lanes.end - 1) - at(line, lanes.start)) / (lanes.len() - 1).max(1) as f32;
            let across = (at(lines.end - 1, lane) - at(lines.start, lane)) / (lines.len() - 1).max(1) as f32;
            [at(line, lane) - along * lane as f32 - across * line as f32, along, across]
        });
        let mut patch = Self {
            summary: Summary {
                extent: [low, high],
                targets: area.targets(block),
                buried: buried(area, world, lift, block),
            },
            creases: creases(simd, [&x, &y, &top], LANES, axis, world),
            is_near_void,
            stray: 0.0,
            lattice,
            places: None,
            ground: world.surface().has_clutter().then(|| boxed([heights[1]])).transpose()?,
            top: heights[0],
        };
        let mut stray = f32x16::splat(simd, 0.0);
        for line in 0..LINES {
            let [depth, offset] = patch.place(simd, line);
            let miss = (depth - line_of(simd, &places[0], line))
                .abs()
                .max((offset - line_of(simd, &places[1], line)).abs());
            let is_point =
                f32x16::load_array(simd, STAIRS).simd_lt(LANES as f32) & !patch.top(simd, line).is_nan();
            stray = is_point.select(stray.max(miss), stray);
        }
        match stray.reduce_max() {
            stray @ ..=MOST_STRAY => patch.stray = stray,
            _ => patch.places = Some(boxed(places)?),
        }
        Ok(patch)
    }
}
