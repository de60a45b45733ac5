//! The hilltops of the ground.

use std::ops::Range;

use rayon::prelude::*;

use crate::grid::{Grid, is_void};
use crate::surface::Surface;

/// What a rectangle of a surface shows of its summits. Cells are `[column, row]`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hilltops {
    /// As [`Route::summits`](crate::Route::summits) has them, with the rectangle's edge for the outline.
    pub summits: Vec<[usize; 2]>,
    /// The columns and rows of each top that reaches that edge, and may be a summit for all that is inside.
    pub cut: Vec<[Range<usize>; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Never,
    Now,
    Earlier,
}

struct Window<'a> {
    grid: &'a Grid,
    columns: Range<usize>,
    rows: Range<usize>,
}

/// Finds the summits of some columns and rows, which must be on the surface, in linear time.
pub fn hilltops(surface: &Surface, columns: Range<usize>, rows: Range<usize>) -> Hilltops {
    let window = &Window { grid: surface.ground(), columns, rows };
    // The first centre of a level top has only lower ones before it. So a plain yields few to start from.
    let may_start = |&cell: &[usize; 2]| {
        let is_lower =
            |other| (window.point(other)[2], cell[1], cell[0]) < (window.point(cell)[2], other[1], other[0]);
        !is_void(window.point(cell)) && window.around(cell).all(is_lower)
    };
    let in_row = |row: usize| window.columns.clone().map(move |column| [column, row]).filter(may_start);
    let starts: Vec<[usize; 2]> = window.rows.clone().into_par_iter().flat_map_iter(in_row).collect();
    let (mut found, mut visits) = (Hilltops::default(), vec![Visit::Never; window.grid.points().len()]);
    for level in starts.into_iter().filter_map(|start| window.level_top(start, &mut visits)) {
        if level.iter().all(|&cell| window.around(cell).count() == 8) {
            found.summits.extend(middle(&level));
        } else {
            let widen = |all: Range<usize>, at: usize| all.start.min(at)..all.end.max(at + 1);
            found
                .cut
                .push([0, 1].map(|axis| level.iter().map(|cell| cell[axis]).fold(level[0][axis]..0, widen)));
        }
    }
    found
}

/// The cell nearest to the mean of them all. Of several, the first in the grid.
fn middle(cells: &[[usize; 2]]) -> Option<[usize; 2]> {
    let sums = [0, 1].map(|axis| cells.iter().map(|cell| cell[axis] as i128).sum::<i128>());
    let off = |cell: [usize; 2], axis: usize| (cell[axis] as i128 * cells.len() as i128 - sums[axis]).pow(2);
    cells.iter().copied().min_by_key(|&cell| (off(cell, 0) + off(cell, 1), cell[1], cell[0]))
}

impl Window<'_> {
    fn point(&self, [column, row]: [usize; 2]) -> [i32; 3] {
        self.grid.point(self.grid.centre(column, row))
    }

    /// Those of the eight neighbours that are inside.
    fn around(&self, [column, row]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        [[-1, 0], [1, 0], [0, -1], [0, 1], [-1, -1], [1, -1], [-1, 1], [1, 1]]
            .into_iter()
            .map(move |[east, south]| [column.wrapping_add_signed(east), row.wrapping_add_signed(south)])
            .filter(|[column, row]| self.columns.contains(column) && self.rows.contains(row))
    }

    /// The level centres joined to `start`, unless one has a higher or a void neighbour, or they were met earlier.
    fn level_top(&self, start: [usize; 2], visits: &mut [Visit]) -> Option<Vec<[usize; 2]>> {
        let index = |[column, row]: [usize; 2]| self.grid.centre(column, row) as usize;
        let (height, mut level, mut done) = (self.point(start)[2], vec![start], 0);
        let mut is_top = std::mem::replace(&mut visits[index(start)], Visit::Now) == Visit::Never;
        while is_top && done < level.len() {
            for other in self.around(level[done]) {
                let (point, visit) = (self.point(other), &mut visits[index(other)]);
                if point[2] > height || is_void(point) || point[2] == height && *visit == Visit::Earlier {
                    is_top = false;
                } else if point[2] == height && *visit == Visit::Never {
                    *visit = Visit::Now;
                    level.push(other);
                }
            }
            done += 1;
        }
        level.iter().for_each(|&cell| visits[index(cell)] = Visit::Earlier);
        is_top.then_some(level)
    }
}
