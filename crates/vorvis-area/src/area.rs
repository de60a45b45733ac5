//! The cells that a map is made for, and their true areas.

use std::fmt;
use std::ops::{Add, Range};
use std::sync::Arc;

use rayon::prelude::*;
use vorvis_surface::internal::{Grid, World, is_void};
use vorvis_surface::{Model, Surface, Tower};

use crate::Error;
use crate::block::{Block, COUNT, SIDE, TILE_SIDE, filled, filtered};
use crate::coverage::{Coverage, SQUARE_MILLIMETRES};
use crate::sight::cross;

/// So that a cell's square millimetres fit 64 bits.
const LARGEST_CELL: f64 = 1e12;

#[derive(Clone)]
struct Tile {
    /// For each block.
    targets: [u64; COUNT],
    voids: [u64; COUNT],
    /// The square millimetres of a cell, for each row.
    weights: [u64; TILE_SIDE],
}

/// The *targets*: the cells of a rectangle of a surface, less voids and whatever a mask leaves out. Cloning is cheap.
///
/// Columns and rows count from the rectangle's north-western cell. Towers, and ground that blocks, may lie outside it.
///
/// ```
/// # use vorvis_area::{Area, Surface};
/// let surface = Surface::new([4, 3], [0.0, 20.0], [10.0, 10.0], &[0; 12])?;
/// let corner = Area::within(&surface, 1..4, 0..2)?.with_mask(|column, row| column + row < 2);
/// assert_eq!((corner.total().cells(), corner.total().square_metres()), (3, 300.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Area {
    surface: Surface,
    origin: [usize; 2],
    size: [usize; 2],
    /// The columns of the surface.
    pub(crate) stride: usize,
    tiles: Arc<Vec<Tile>>,
}

impl Area {
    /// Every cell of the surface. Each counts with its area in the plane.
    ///
    /// # Errors
    /// If memory is short.
    pub fn new(surface: &Surface) -> Result<Self, Error> {
        Self::within(surface, 0..surface.columns(), 0..surface.rows())
    }

    /// The cells in these columns and rows of the surface.
    ///
    /// # Errors
    /// If there are none, some lie beyond the surface, or memory is short.
    pub fn within(surface: &Surface, columns: Range<usize>, rows: Range<usize>) -> Result<Self, Error> {
        if columns.is_empty()
            || rows.is_empty()
            || columns.end > surface.columns()
            || rows.end > surface.rows()
        {
            return Err(Error::AreaOutside);
        }
        let (origin, size) = ([columns.start, rows.start], [columns.len(), rows.len()]);
        let empty = Tile { targets: [0; COUNT], voids: [0; COUNT], weights: [0; TILE_SIDE] };
        let tiles = filled(empty, size[0].div_ceil(TILE_SIDE) * size[1].div_ceil(TILE_SIDE))?;
        let mut area = Self {
            surface: surface.clone(),
            origin,
            size,
            stride: surface.columns(),
            tiles: Arc::new(tiles),
        };
        let world = World::new(surface, None, [] as [Tower; 0], &Model::new())?;
        let grid = world.ground();
        area.edit(|tile, columns, row| {
            let points = &grid.points()[grid.centre(origin[0] + columns.start, origin[1] + row) as usize..];
            for (across, points) in points[..columns.len()].chunks(SIDE).enumerate() {
                let void_bit = |(at, &point)| u64::from(is_void(point)) << at;
                let voids: u64 = points.iter().enumerate().map(void_bit).sum();
                let (block, bit) = Block::holding([across * SIDE, row]);
                tile.voids[block.slot()] |= voids << bit;
                tile.targets[block.slot()] |= (!voids & ((1 << points.len()) - 1)) << bit;
            }
            tile.weights[row % TILE_SIDE] =
                square_beside(grid, origin[0] + middle(&columns), origin[1] + row);
            Ok::<_, Error>(())
        })?;
        Ok(area)
    }

    /// Keeps only the cells for which `is_inside(column, row)`.
    #[must_use]
    pub fn with_mask(mut self, is_inside: impl Fn(usize, usize) -> bool + Sync) -> Self {
        let Ok(()) = self.edit::<std::convert::Infallible>(|tile, columns, row| {
            for first in columns.clone().step_by(SIDE) {
                let outside = filtered(0xFF, |at| first + at < columns.end && !is_inside(first + at, row));
                let (block, bit) = Block::holding([first, row]);
                tile.targets[block.slot()] &= !(outside << bit);
                tile.voids[block.slot()] &= !(outside << bit);
            }
            Ok(())
        });
        self
    }

    /// Gives cells their true areas on the ground, which are rounded to square millimetres.
    ///
    /// Areas vary slowly, so `square_metres(column, row)` is asked only at the middle of each 64 cells of a row.
    ///
    /// # Errors
    /// If one is not above 0, or is over 10¹².
    pub fn with_cell_areas(
        mut self,
        square_metres: impl Fn(usize, usize) -> f64 + Sync,
    ) -> Result<Self, Error> {
        self.edit(|tile, columns, row| {
            let given = square_metres(middle(&columns), row);
            tile.weights[row % TILE_SIDE] = (given * SQUARE_MILLIMETRES).round().max(1.0) as u64;
            let is_valid = 0.0 < given && given <= LARGEST_CELL;
            if is_valid { Ok(()) } else { Err(Error::CellArea { cell: [middle(&columns), row] }) }
        })?;
        Ok(self)
    }

    /// Visits each row of each tile, with its columns. The error is the first one, on any number of threads.
    fn edit<E: Send>(
        &mut self,
        visit: impl Fn(&mut Tile, Range<usize>, usize) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        let ([columns, rows], across) = (self.size, self.tile_counts()[0]);
        let strips = Arc::make_mut(&mut self.tiles).par_chunks_mut(across).enumerate();
        let error = strips.find_map_first(|(down, tiles)| {
            (down * TILE_SIDE..rows.min((down + 1) * TILE_SIDE)).find_map(|row| {
                let mut tiles = tiles.iter_mut().zip((0..).step_by(TILE_SIDE));
                tiles.find_map(|(tile, first)| visit(tile, first..columns.min(first + TILE_SIDE), row).err())
            })
        });
        error.map_or(Ok(()), Err)
    }

    /// The surface.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The surface's column and row of the rectangle's north-western cell.
    pub fn origin(&self) -> [usize; 2] {
        self.origin
    }

    /// The columns and rows of the rectangle.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// Whether a cell is a target.
    pub fn contains(&self, column: usize, row: usize) -> bool {
        let (block, bit) = Block::holding([column, row]);
        column < self.size[0] && row < self.size[1] && self.targets(block) >> bit & 1 != 0
    }

    /// All the targets.
    pub fn total(&self) -> Coverage {
        self.measure_all(|block| self.targets(block))
    }

    /// How many cells would be targets, but are voids.
    pub fn voids(&self) -> usize {
        self.tiles.iter().flat_map(|tile| &tile.voids).map(|voids| voids.count_ones() as usize).sum()
    }

    /// The square millimetres of each cell of the rectangle, row after row, with 0 for those that are no targets.
    ///
    /// # Errors
    /// If memory is short.
    pub fn weights(&self) -> Result<Vec<u64>, Error> {
        let mut weights = filled(0, self.size[0] * self.size[1])?;
        weights.par_chunks_mut(self.size[0]).enumerate().for_each(|(row, weights)| {
            for (column, weight) in weights.iter_mut().enumerate() {
                let (block, bit) = Block::holding([column, row]);
                let tile = &self.tiles[self.tile_number(block)];
                *weight = (tile.targets[block.slot()] >> bit & 1) * tile.weights[row % TILE_SIDE];
            }
        });
        Ok(weights)
    }

    /// How many tiles there are across and down.
    #[inline]
    pub(crate) fn tile_counts(&self) -> [usize; 2] {
        self.size.map(|cells| cells.div_ceil(TILE_SIDE))
    }

    pub(crate) fn tile_count(&self) -> usize {
        self.tiles.len()
    }

    /// The number of the tile that holds a block of the area.
    #[inline]
    pub(crate) fn tile_number(&self, block: Block) -> usize {
        block.tile()[1] as usize * self.tile_counts()[0] + block.tile()[0] as usize
    }

    /// The blocks of a tile, in order.
    pub(crate) fn blocks(&self, tile: usize) -> impl Iterator<Item = Block> + use<> {
        let across = self.tile_counts()[0];
        (0..COUNT).map(move |slot| Block::in_tile([(tile % across) as i32, (tile / across) as i32], slot))
    }

    #[inline]
    pub(crate) fn has_tile(&self, place: [i32; 2]) -> bool {
        (0..2).all(|axis| (place[axis] as usize) < self.tile_counts()[axis])
    }

    /// The targets of any block.
    #[inline]
    pub(crate) fn targets(&self, block: Block) -> u64 {
        if self.has_tile(block.tile()) {
            self.tiles[self.tile_number(block)].targets[block.slot()]
        } else {
            0
        }
    }

    /// The surface's number for the centre of a cell.
    #[inline]
    pub(crate) fn centre(&self, block: Block, bit: usize) -> u32 {
        let [column, row] = [0, 1].map(|axis| self.origin[axis] as isize + block.cell(bit)[axis]);
        (row * self.stride as isize + column) as u32
    }

    /// Weighs some targets of a block.
    #[inline]
    pub(crate) fn measure(&self, block: Block, cells: u64) -> Coverage {
        let weights = &self.tiles[self.tile_number(block)].weights[block.slot() / SIDE * SIDE..][..SIDE];
        let rows = cells.to_le_bytes().into_iter().zip(weights);
        let square_millimetres =
            rows.map(|(row, &weight)| u128::from(row.count_ones()) * u128::from(weight)).sum();
        Coverage { cells: cells.count_ones() as usize, square_millimetres }
    }

    /// Weighs some targets of every block.
    pub(crate) fn measure_all(&self, cells: impl Fn(Block) -> u64 + Sync) -> Coverage {
        let blocks = (0..self.tile_count()).into_par_iter().flat_map_iter(|tile| self.blocks(tile));
        blocks.map(|block| self.measure(block, cells(block))).reduce(Coverage::default, Coverage::add)
    }
}

/// The square millimetres that the steps from a centre to its neighbours span.
fn square_beside(grid: &Grid, column: usize, row: usize) -> u64 {
    let (column, row) = (column.min(grid.columns - 2), row.min(grid.rows - 2));
    let [corner, east, south] =
        [[0, 0], [1, 0], [0, 1]].map(|[x, y]| grid.point(grid.centre(column + x, row + y)));
    let step = |to: [i32; 3]| [0, 1].map(|axis| i64::from(to[axis] - corner[axis]));
    cross(step(south), step(east)) as u64
}

fn middle(columns: &Range<usize>) -> usize {
    columns.start.midpoint(columns.end)
}

impl fmt::Debug for Area {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Area({} columns by {} rows from {:?})", self.size[0], self.size[1], self.origin)
    }
}
