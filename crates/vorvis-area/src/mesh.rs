//! A surface as sweeps read it: in the [`Frame`], lowered by curvature, and in `f32`.
//!
//! Only boxes round tiles and blocks are found beforehand. A block's [`Patch`] is made when a sweep first needs it.

mod creases;
mod frame;
mod patch;
mod site;
mod survey;
mod tile;

use std::ops::{Deref, Range};

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;
use vorvis_colvis::internal::{OutOfMemory, with_capacity};
use vorvis_surface::internal::World;

use crate::Area;
use crate::block::{Block, TILE_SIDE};
pub(crate) use frame::Frame;
use frame::Steps;
pub(crate) use patch::{LINES, Patch, Summary, buried};
pub(crate) use site::{Site, narrowed};
use survey::Survey;
pub(crate) use tile::{Bounds, Tile};

/// For each axis of the frame, bounds on the [exact](Frame::exact) coordinate, from the middle of the surface.
pub(crate) type Spread = [[i64; 2]; 2];

pub(crate) struct Mesh {
    pub(crate) area: Area,
    pub(crate) frame: Frame,
    /// With no towers.
    world: World,
    /// The whole millimetres of the target height.
    lift: i64,
    /// The columns and rows of tiles.
    pub(crate) span: [Range<i32>; 2],
    tiles: Vec<Tile>,
    /// Of each column of tiles, and of each row.
    pub(crate) spreads: [Vec<Spread>; 2],
    /// Of the tiles that have targets.
    pub(crate) targets: Spread,
}

impl Mesh {
    /// Reads each centre once, in parallel.
    pub(crate) fn new(area: &Area, world: &World, lift: i64) -> Result<Self, OutOfMemory> {
        let (grid, origin) = (world.ground(), area.origin());
        let span = [(origin[0], grid.columns), (origin[1], grid.rows)].map(|(first, count)| {
            -(first.div_ceil(TILE_SIDE) as i32)..(count - first).div_ceil(TILE_SIDE) as i32
        });
        let [across, down] = span.clone().map(|tiles| tiles.len());
        let place = |at: usize| [span[0].start + (at % across) as i32, span[1].start + (at / across) as i32];
        let mut surveys = with_capacity(across * down)?;
        surveys.par_extend(
            (0..across * down)
                .into_par_iter()
                .map(|at| dispatch!(Level::new(), simd => Survey::new(simd, area, world, place(at)))),
        );
        let frame = Frame::new(surveys.iter().map(|survey| survey.steps).fold(Steps::NONE, Steps::union));
        let tiles = surveys
            .par_iter()
            .enumerate()
            .map(|(at, survey)| Tile::new(area, world, &frame, place(at), survey));
        let tiles: Vec<Tile> = tiles.collect::<Result<_, _>>()?;

        let none = [[i64::MAX, i64::MIN]; 2];
        let (mut spreads, mut targets) = ([vec![none; across], vec![none; down]], none);
        for (at, tile) in tiles.iter().enumerate() {
            let [columns, rows] = &mut spreads;
            let wanted = (tile.bounds.ground > f32::NEG_INFINITY).then_some(&mut targets);
            // Every true coordinate is whole and fits, so a bound that is truncated or saturates still holds.
            let radius = (tile.site.radius / frame.float(1)) as i64;
            for spread in [&mut columns[at % across], &mut rows[at / across]].into_iter().chain(wanted) {
                for (ends, middle) in spread.iter_mut().zip(frame.exact(tile.site.origin)) {
                    *ends = [
                        ends[0].min(middle.saturating_sub(radius)),
                        ends[1].max(middle.saturating_add(radius)),
                    ];
                }
            }
        }
        Ok(Self { area: area.clone(), frame, world: world.subset(&[]), lift, span, tiles, spreads, targets })
    }

    #[inline(always)]
    pub(crate) fn tile(&self, [column, row]: [i32; 2]) -> &Tile {
        &self.tiles[(row - self.span[1].start) as usize * self.span[0].len()
            + (column - self.span[0].start) as usize]
    }

    /// The patch of a block that is not wholly void, with lines across `axis`.
    #[inline(always)]
    pub(crate) fn patch<'a>(
        &self,
        tile: &'a Tile,
        block: Block,
        axis: usize,
        is_kept: bool,
    ) -> Result<Held<'a>, OutOfMemory> {
        let make =
            || Patch::boxed((&self.area, &self.world, self.lift), &self.frame, &tile.site, block, axis);
        if !is_kept {
            return make().map(Held::Own);
        }
        tile.patch(block, axis)
            .get_or_init(make)
            .as_ref()
            .map(|patch| Held::Kept(&patch[0]))
            .map_err(|&error| error)
    }
}

/// A patch that the mesh keeps for other sweeps, or one that was made for this sweep alone.
pub(crate) enum Held<'a> {
    Kept(&'a Patch),
    Own(Box<[Patch; 1]>),
}

impl Deref for Held<'_> {
    type Target = Patch;
    #[inline(always)]
    fn deref(&self) -> &Patch {
        match self {
            Self::Kept(patch) => patch,
            Self::Own(patch) => &patch[0],
        }
    }
}
