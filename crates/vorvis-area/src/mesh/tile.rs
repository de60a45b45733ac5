//! Boxes round a tile and its blocks.

use std::sync::OnceLock;

use vorvis_colvis::internal::{OutOfMemory, with_capacity};
use vorvis_surface::internal::World;

use super::frame::Frame;
use super::patch::Patch;
use super::site::{Site, cells_round, narrowed};
use super::survey::Survey;
use crate::Area;
use crate::block::{Block, COUNT, SIDE, TILE_SIDE, filled};

/// A box round some squares, from the tile's [`Site`], or eight boxes side by side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds<T> {
    /// In the frame.
    pub(crate) low: [T; 2],
    pub(crate) high: [T; 2],
    /// The greatest height of the top, or −∞ if all is void.
    pub(crate) top: T,
    /// The greatest height of the ground, or −∞ if there is no target.
    pub(crate) ground: T,
}

impl<T: Copy> Bounds<T> {
    #[inline(always)]
    pub(crate) fn map<U>(self, convert: impl Fn(T) -> U) -> Bounds<U> {
        let Self { low: [a, b], high: [c, d], top, ground } = self;
        Bounds {
            low: [convert(a), convert(b)],
            high: [convert(c), convert(d)],
            top: convert(top),
            ground: convert(ground),
        }
    }
}

type Kept = OnceLock<Result<Box<[Patch; 1]>, OutOfMemory>>;

pub(crate) struct Tile {
    pub(crate) place: [i32; 2],
    pub(crate) site: Site,
    pub(crate) bounds: Bounds<f32>,
    /// For each axis, the blocks of each band across it.
    bands: Vec<Bounds<[f32; SIDE]>>,
    patches: Vec<Kept>,
}

impl Tile {
    pub(super) fn new(
        area: &Area,
        world: &World,
        frame: &Frame,
        place: [i32; 2],
        survey: &Survey,
    ) -> Result<Self, OutOfMemory> {
        let point = |column: usize, row: usize| {
            let [x, y, _] = world.ground().point(world.ground().centre(column, row));
            [x, y].map(i64::from)
        };
        let [columns, rows] = cells_round(area, Block::in_tile(place, 0), 1, TILE_SIDE + 1);
        let origin = point(columns.start.midpoint(columns.end), rows.start.midpoint(rows.end));
        // Every centre of a block is at most eight steps each way from its first.
        let (in_frame, in_plane) = (
            survey.steps.sway(|step| frame.floats(step)),
            survey.steps.sway(|step| step.map(|part| part as f64)),
        );
        let drops = |[x, y]: [i64; 2], sway: [[f64; 2]; 2]| {
            let [x, y] = [(x, sway[0]), (y, sway[1])]
                .map(|(from, [low, high])| [from as f64 + low, from as f64 + high]);
            let least = x[0].max(-x[1]).max(0.0).powi(2) + y[0].max(-y[1]).max(0.0).powi(2);
            [least, x[1].max(-x[0]).powi(2) + y[1].max(-y[0]).powi(2)].map(|squared| world.sag() * squared)
        };
        // From the origin, steps of one kind may go forwards and those of the other back, so gains and losses add up.
        let either_way =
            |sway: [[f64; 2]; 2]| sway.map(|[low, high]| (TILE_SIDE / 2 + 2) as f64 * (high - low));
        let [least_drop, most_drop] = drops(origin, either_way(in_plane).map(|far| [-far, far]));
        let [lowest, highest] = survey.heights.map(f64::from);
        // A lowered height is off by under 32 roundoffs of 2⁻⁵³ of its parts.
        let parts = most_drop + lowest.abs().max(highest.abs());
        let relief = (highest - lowest + most_drop - least_drop).max(0.0) / 2.0 + parts / f64::from(1 << 20);
        let [east, south] = either_way(in_frame);
        let base = (highest + lowest - most_drop - least_drop) / 2.0;
        let site = Site { origin, base, radius: east.max(south), relief };

        let nothing = Bounds {
            low: [f32::INFINITY; 2],
            high: [f32::NEG_INFINITY; 2],
            top: f32::NEG_INFINITY,
            ground: f32::NEG_INFINITY,
        };
        let (mut bounds, mut bands) = (nothing, filled(nothing.map(|value| [value; SIDE]), 2 * SIDE)?);
        let of_block = |sway: [[f64; 2]; 2]| sway.map(|ends| ends.map(|end| SIDE as f64 * end));
        for slot in (0..COUNT).filter(|&slot| survey.peaks[1][slot] > i32::MIN) {
            let block = Block::in_tile(place, slot);
            let [columns, rows] = cells_round(area, block, 0, SIDE);
            let first = point(columns.start, rows.start);
            let (from, below) = (
                frame.floats([first[0] - origin[0], first[1] - origin[1]]),
                drops(first, of_block(in_plane))[0] + site.base,
            );
            let [ground, top] = survey.peaks.each_ref().map(|peaks| narrowed(f64::from(peaks[slot]) - below));
            let ground = if area.targets(block) == 0 { f32::NEG_INFINITY } else { ground };
            let [low, high] =
                [0, 1].map(|end| [0, 1].map(|axis| (from[axis] + of_block(in_frame)[axis][end]) as f32));
            for (axis, (band, lane)) in
                [(slot % SIDE, slot / SIDE), (SIDE + slot / SIDE, slot % SIDE)].into_iter().enumerate()
            {
                let band = &mut bands[band];
                [band.low[0][lane], band.low[1][lane]] = low;
                [band.high[0][lane], band.high[1][lane]] = high;
                (band.top[lane], band.ground[lane]) = (top, ground);
                (bounds.low[axis], bounds.high[axis]) =
                    (bounds.low[axis].min(low[axis]), bounds.high[axis].max(high[axis]));
            }
            (bounds.top, bounds.ground) = (bounds.top.max(top), bounds.ground.max(ground));
        }
        let mut patches = with_capacity(2 * COUNT)?;
        patches.resize_with(2 * COUNT, OnceLock::new);
        Ok(Self { place, site, bounds, bands, patches })
    }

    #[inline(always)]
    pub(crate) fn band(&self, axis: usize, band: usize) -> &Bounds<[f32; SIDE]> {
        &self.bands[axis * SIDE + band]
    }

    #[inline(always)]
    pub(super) fn patch(&self, block: Block, axis: usize) -> &Kept {
        let [band, lane] = [axis, 1 - axis].map(|axis| block.0[axis] as usize % SIDE);
        &self.patches[(axis * SIDE + band) * SIDE + lane]
    }
}
