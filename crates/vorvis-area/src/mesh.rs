//! A surface as sweeps read it: in tiles, in the [`Frame`], lowered by curvature, and in `f32`.
//!
//! Only the bounds of each tile are found beforehand. The rest is made when a sweep first cannot dismiss the tile.

mod creases;
mod frame;

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;
use vorvis_colvis::internal::{OutOfMemory, with_capacity};
use vorvis_surface::internal::{Grid, World, is_void};

use crate::Area;
use crate::block::{Block, COUNT, SIDE, TILE_SIDE, filled, filtered};
use crate::sight::Extent;
pub(crate) use frame::Frame;
use frame::Steps;

const VOID: [i32; 3] = [0, 0, i32::MIN];
/// A line of a [`Sheet`] has a tile's cells, one before, two after, and one unused.
const LANES: usize = TILE_SIDE + 4;
/// Heights are cut off here, so that no product overflows. Their error is by then taken as infinite.
const TALLEST: f64 = 1e18;

/// A height as a finite `f32`.
#[inline(always)]
pub(crate) fn narrowed(height: f64) -> f32 {
    if height.abs() < TALLEST { height as f32 } else { 0.0 }
}

/// A box round the squares of a block or a tile, from the tile's origin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// In the frame.
    pub(crate) low: [f32; 2],
    pub(crate) high: [f32; 2],
    /// The greatest heights. They are −∞ where all is void.
    pub(crate) top: f32,
    pub(crate) ground: f32,
    /// The same ground as given.
    pub(crate) extent: Extent,
}

/// What holds of a block for every eye.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    pub(crate) bounds: Bounds,
    pub(crate) creases: [u64; 3],
    pub(crate) targets: u64,
    /// Those that are under the top at the scene's target height.
    pub(crate) buried: u64,
    /// Whether a void is in it or within two cells.
    pub(crate) is_near_void: bool,
}

/// The centres of a tile and its rim, in *lines* that are either rows or columns. Each line is a few planes of
/// [`LANES`] floats: depth across the lines, offset along them, top, and ground if that differs. Voids are NaN.
pub(crate) struct Sheet {
    floats: Vec<f32>,
    planes: usize,
}

impl Sheet {
    /// Sixteen lanes of each plane, of which 11 are of use. Lines and lanes count from the rim.
    #[inline(always)]
    pub(crate) fn read(&self, line: usize, lane: usize) -> [&[f32]; 4] {
        let line = &self.floats[line * self.planes * LANES + lane..];
        [
            &line[..16],
            &line[LANES..][..16],
            &line[2 * LANES..][..16],
            &line[(self.planes - 1) * LANES..][..16],
        ]
    }
}

pub(crate) struct Tile {
    pub(crate) place: [i32; 2],
    /// A point of the plane near its middle, and a height.
    pub(crate) origin: [i64; 2],
    pub(crate) base: f64,
    /// No coordinate of its sheets is larger.
    pub(crate) radius: f64,
    /// No height of its sheets is larger, nor is its error before it is narrowed over 2⁻²⁸ of this.
    pub(crate) relief: f64,
    pub(crate) bounds: Bounds,
    summaries: OnceLock<Result<Vec<Summary>, OutOfMemory>>,
    sheets: [OnceLock<Result<Sheet, OutOfMemory>>; 2],
}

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
}

/// The surface's columns and rows from `before` cells ahead of a block's first, to `after` cells past that one.
fn patch(area: &Area, block: Block, before: isize, after: isize) -> [Range<usize>; 2] {
    let size = [area.surface().columns(), area.surface().rows()];
    [0, 1].map(|axis| {
        let first = area.origin()[axis] as isize + block.cell(0)[axis];
        let [start, end] =
            [first - before, first + after + 1].map(|at| at.clamp(0, size[axis] as isize) as usize);
        start..end
    })
}

fn rows_of<'a>(
    grid: &'a Grid,
    [columns, rows]: &[Range<usize>; 2],
) -> impl Iterator<Item = &'a [[i32; 3]]> + use<'a> {
    let columns = columns.clone();
    rows.clone().map(move |row| &grid.points()[row * grid.columns..][columns.clone()])
}

/// The targets of a block that are under the top.
pub(crate) fn buried(area: &Area, world: &World, lift: i64, block: Block) -> u64 {
    let clutter =
        |centre| i64::from(world.top().point(centre)[2]) - i64::from(world.ground().point(centre)[2]);
    let suspects = if world.surface().has_clutter() { area.targets(block) } else { 0 };
    filtered(suspects, |bit| clutter(area.centre(block, bit)) > lift)
}

impl Mesh {
    /// Reads each centre once, in parallel.
    pub(crate) fn new(area: &Area, world: &World, lift: i64) -> Result<Self, OutOfMemory> {
        let (grid, origin) = (world.ground(), area.origin());
        let span = [(origin[0], grid.columns), (origin[1], grid.rows)].map(|(first, count)| {
            -(first.div_ceil(TILE_SIDE) as i32)..(count - first).div_ceil(TILE_SIDE) as i32
        });
        let steps = (0..grid.rows).into_par_iter().map(|row| {
            let (mut steps, points) = (Steps::NONE, &grid.points()[row * grid.columns..]);
            for (axis, next) in [&points[1..grid.columns], &points[grid.columns..]].into_iter().enumerate() {
                for (from, to) in points[..grid.columns].iter().zip(next) {
                    steps.include(axis, [to[0] - from[0], to[1] - from[1]]);
                }
            }
            steps
        });
        let frame = Frame::new(steps.reduce(|| Steps::NONE, Steps::union));
        let mut mesh =
            Self { area: area.clone(), frame, world: world.subset(&[]), lift, span, tiles: Vec::new() };
        let [across, down] = mesh.span.clone().map(|tiles| tiles.len());
        let mut tiles = with_capacity(across * down)?;
        tiles.par_extend((0..across * down).into_par_iter().map(|at| {
            mesh.measure_tile([
                mesh.span[0].start + (at % across) as i32,
                mesh.span[1].start + (at / across) as i32,
            ])
        }));
        mesh.tiles = tiles;
        Ok(mesh)
    }

    #[inline(always)]
    pub(crate) fn tile(&self, [column, row]: [i32; 2]) -> &Tile {
        &self.tiles[(row - self.span[1].start) as usize * self.span[0].len()
            + (column - self.span[0].start) as usize]
    }

    #[inline(always)]
    fn drop_at(&self, [x, y, _]: [i32; 3]) -> f64 {
        self.world.sag() * (f64::from(x) * f64::from(x) + f64::from(y) * f64::from(y))
    }

    #[inline(always)]
    fn in_frame(&self, origin: [i64; 2], [x, y, _]: [i32; 3]) -> [f32; 2] {
        self.frame.floats([i64::from(x) - origin[0], i64::from(y) - origin[1]]).map(|part| part as f32)
    }

    /// The bounds of a patch, with heights from `base`.
    fn bounds(&self, patch: &[Range<usize>; 2], origin: [i64; 2], base: f64) -> Bounds {
        let (mut low, mut high) = ([f32::INFINITY; 2], [f32::NEG_INFINITY; 2]);
        let mut extent = [[i32::MAX; 3], [i32::MIN; 3]];
        // The grid does not fold, so the extremes in plan lie on the rim.
        for (at, points) in rows_of(self.world.ground(), patch).enumerate() {
            let is_rim = at == 0 || at + 1 == patch[1].len();
            for &point in points.iter().step_by(if is_rim { 1 } else { points.len().max(2) - 1 }) {
                for (axis, part) in self.in_frame(origin, point).into_iter().enumerate() {
                    (low[axis], high[axis]) = (low[axis].min(part), high[axis].max(part));
                    extent[0][axis] = extent[0][axis].min(point[axis]);
                    extent[1][axis] = extent[1][axis].max(point[axis]);
                }
            }
        }
        let heights = |grid: &Grid| {
            let (mut least, mut most, mut lowered) = (i32::MAX, i32::MIN, f64::NEG_INFINITY);
            for &point in rows_of(grid, patch).flatten().filter(|&&point| !is_void(point)) {
                let height = f64::from(point[2]) - self.drop_at(point);
                (least, most) = (least.min(point[2]), most.max(point[2]));
                lowered = if height > lowered { height } else { lowered };
            }
            (least, most, if least > most { f32::NEG_INFINITY } else { narrowed(lowered - base) })
        };
        let ground;
        (extent[0][2], extent[1][2], ground) = heights(self.world.ground());
        let top = if self.world.surface().has_clutter() { heights(self.world.top()).2 } else { ground };
        Bounds { low, high, top, ground, extent }
    }

    fn measure_tile(&self, place: [i32; 2]) -> Tile {
        let patch = patch(&self.area, Block::in_tile(place, 0), 1, TILE_SIDE as isize + 1);
        let [column, row] = patch.clone().map(|cells| cells.start.midpoint(cells.end));
        let middle = self.world.ground().point(self.world.ground().centre(column, row));
        let origin = [middle[0], middle[1]].map(i64::from);
        let base = if is_void(middle) { 0.0 } else { f64::from(middle[2]) } - self.drop_at(middle);
        let bounds = self.bounds(&patch, origin, base);
        let [low, high] = bounds.extent;
        // The points of the extent that curvature lowers most.
        let far = [0, 1, 2].map(|axis| low[axis].saturating_abs().max(high[axis].saturating_abs()));
        let (drop, lowest) = (self.drop_at(far), f64::from(low[2].min(high[2].max(0))));
        // A lowered height takes 12 roundoffs of 2⁻⁵³ of its parts.
        let parts = drop + self.world.magnitudes()[1];
        let relief = f64::from(bounds.top).max(base - lowest + drop).max(0.0) + parts / f64::from(1 << 20);
        let relief = if parts < TALLEST / 4.0 { relief } else { f64::INFINITY };
        let radius =
            bounds.low.into_iter().chain(bounds.high).fold(0.0, |most, part| part.abs().max(most)).into();
        let (summaries, sheets) = Default::default();
        Tile { place, origin, base, radius, relief, bounds, summaries, sheets }
    }

    /// The point of a grid so many columns and rows from the first cell of a block, or a void beyond the grid.
    #[inline(always)]
    fn point(&self, grid: &Grid, block: Block, step: [isize; 2]) -> [i32; 3] {
        let [column, row] =
            [0, 1].map(|axis| self.area.origin()[axis].wrapping_add_signed(block.cell(0)[axis] + step[axis]));
        if column < grid.columns && row < grid.rows { grid.point(grid.centre(column, row)) } else { VOID }
    }

    pub(crate) fn summaries<'a>(&self, tile: &'a Tile) -> Result<&'a [Summary], OutOfMemory> {
        let summarise = |slot: usize| {
            let (block, top) = (Block::in_tile(tile.place, slot), self.world.top());
            let around =
                |row: usize, column: usize| self.point(top, block, [column as isize - 1, row as isize - 1]);
            let points = std::array::from_fn(|row| std::array::from_fn(|column| around(row, column)));
            let mut nearby = rows_of(top, &patch(&self.area, block, 2, SIDE as isize + 2)).flatten();
            Summary {
                bounds: self.bounds(&patch(&self.area, block, 0, SIDE as isize), tile.origin, tile.base),
                creases: creases::creases(&points, self.world.sag(), self.world.exact_sag().is_none()),
                targets: self.area.targets(block),
                buried: buried(&self.area, &self.world, self.lift, block),
                is_near_void: nearby.any(|&point| is_void(point)),
            }
        };
        let summaries = tile.summaries.get_or_init(|| {
            let mut summaries = with_capacity(COUNT)?;
            summaries.extend((0..COUNT).map(summarise));
            Ok(summaries)
        });
        summaries.as_deref().map_err(|&error| error)
    }

    /// The sheet whose lines lie across `axis`.
    pub(crate) fn sheet<'a>(&self, tile: &'a Tile, axis: usize) -> Result<&'a Sheet, OutOfMemory> {
        let sheet = tile.sheets[axis].get_or_init(|| {
            let (first, planes) =
                (Block::in_tile(tile.place, 0), 3 + usize::from(self.world.surface().has_clutter()));
            let mut floats = filled(f32::NAN, (TILE_SIDE + 2) * planes * LANES + 16)?;
            for (line, floats) in floats.chunks_exact_mut(planes * LANES).enumerate() {
                for lane in 0..LANES - 1 {
                    let mut step = [lane as isize - 1; 2];
                    step[axis] = line as isize - 1;
                    let [top, ground] =
                        [self.world.top(), self.world.ground()].map(|grid| self.point(grid, first, step));
                    if !is_void(top) {
                        let (plan, below) = (self.in_frame(tile.origin, top), self.drop_at(top) + tile.base);
                        (floats[lane], floats[LANES + lane]) = (plan[axis], plan[1 - axis]);
                        floats[(planes - 1) * LANES + lane] = narrowed(f64::from(ground[2]) - below);
                        floats[2 * LANES + lane] = narrowed(f64::from(top[2]) - below);
                    }
                }
            }
            Ok(Sheet { floats, planes })
        });
        sheet.as_ref().map_err(|&error| error)
    }
}
