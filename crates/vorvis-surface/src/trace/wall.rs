//! Proves a whole run hidden, by a path of edges that crosses all its sight lines and is higher than they are.
//!
//! ```text
//!                      wall          +-------+
//!             . . . . . o . . . . . .|  the  |
//!   eye . . .           o            | run's |       seen from above
//!             . . . . .  o . . . . . |  box  |
//!                       o            +-------+
//! ```
//!
//! Where to look is guesswork, and a failure costs only time. Each centre of the wall is checked with a margin.

use vorvis_colvis::internal::Run;

use super::frustum::{Frustum, Sighted};
use super::view::View;
use crate::block::lower;
use crate::grid::{Centre, Edge, is_void};
use crate::world::step_to;

/// Samples along a line lie apart by their distance from its nearer end, divided by this.
const SAMPLE_SPACING: i64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Hidden,
    /// Something is in the way, but perhaps not of the whole run.
    Doubtful,
    SeemsOpen,
}

/// Finds the walls of one eye.
pub(super) struct Walls<'a> {
    view: &'a View<'a>,
    /// A column and row next to the eye.
    cell: [usize; 2],
    /// Roughly, the steps in plan to the next column and to the next row.
    axes: [[f64; 2]; 2],
    /// Centres that have just hidden something, and may well hide what comes next.
    blockers: [Option<Centre>; 3],
}

impl<'a> Walls<'a> {
    pub(super) fn new(view: &'a View<'a>) -> Self {
        let centre = view.sight.world.towers()[view.viewpoint as usize].footprint.corner();
        Self { view, cell: view.grid.cell(centre), axes: view.grid.axes_at(centre), blockers: [None; 3] }
    }

    /// Takes note of an edge that has hidden something.
    pub(super) fn remember(&mut self, edge: Edge) {
        let [from, to] = self.view.grid.ends(edge);
        self.blockers = [Some(from), Some(to), None];
    }

    /// Tries a wall through the last blockers, and then, if it `may_search`, through the horizon.
    pub(super) fn find(&mut self, run: Run, may_search: bool) -> Verdict {
        if !may_search && self.blockers == [None; 3] {
            return Verdict::SeemsOpen;
        }
        let (view, pieces) = (self.view, self.view.targets.runs.edges(run));
        let Some(frustum) = Frustum::new(view.eye, &view.targets.runs.bounds(run), view.errors.length) else {
            return Verdict::Doubtful;
        };
        let straying = |&centre: &Centre| {
            let sighted = self.sight(&frustum, centre);
            (sighted.excess > 0.0).then(|| (sighted.left.abs() / sighted.ahead, centre))
        };
        let nearest = self.blockers.iter().flatten().filter_map(straying).min_by(|a, b| a.0.total_cmp(&b.0));
        let (mut verdict, steps) = (Verdict::SeemsOpen, 2 * pieces.len() + 6);
        self.blockers = [None; 3];
        if let Some((_, start)) = nearest {
            verdict = self.build(&frustum, start, steps);
        }
        if verdict != Verdict::Hidden && may_search {
            let middle = view.sight.route.pieces.footprints[pieces.start.midpoint(pieces.end)].corner();
            if let Some(start) = self.horizon(&frustum, view.grid.cell(middle)) {
                verdict = self.build(&frustum, start, steps);
            }
        }
        verdict
    }

    #[inline]
    fn sight(&self, frustum: &Frustum, centre: Centre) -> Sighted {
        let point = self.view.grid.point(centre);
        let sighted = frustum.sight(step_to(point, self.view.sag, self.view.eye));
        Sighted { excess: if is_void(point) { 0.0 } else { sighted.excess }, ..sighted }
    }

    /// Walks from `start` out of both sides, in at most `steps` steps each.
    fn build(&mut self, frustum: &Frustum, start: Centre, steps: usize) -> Verdict {
        let cell = self.view.grid.cell(start);
        let gain = |[east, north]: [f64; 2]| north * frustum.forward[0] - east * frustum.forward[1];
        let (across, down) = (gain(self.axes[0]), gain(self.axes[1]));
        let leftwards = |gain: f64, way: [isize; 2]| if gain > 0.0 { way } else { [-way[0], -way[1]] };
        let mut ways =
            [leftwards(across, [1, 0]), leftwards(down, [0, 1]), leftwards(across - down, [1, -1])];
        // The edge that leads least to the left comes last.
        let least = lower(lower(across.abs(), down.abs()), (across - down).abs());
        ways.swap(if least == across.abs() { 0 } else { 2 - usize::from(least == down.abs()) }, 2);
        let back = ways.map(|way| [-way[0], -way[1]]);
        if let Some(left) = self.walk(frustum, cell, ways, 1.0, steps)
            && let Some(right) = self.walk(frustum, cell, back, -1.0, steps)
        {
            self.blockers = [start, left, right].map(Some);
            return Verdict::Hidden;
        }
        self.blockers = [Some(start), None, None];
        Verdict::Doubtful
    }

    /// Takes the higher of the first two ways, and the third if neither will do.
    #[inline]
    fn walk(
        &self,
        frustum: &Frustum,
        mut cell: [usize; 2],
        ways: [[isize; 2]; 3],
        side: f64,
        steps: usize,
    ) -> Option<Centre> {
        let grid = self.view.grid;
        let mut here = self.sight(frustum, grid.centre(cell[0], cell[1]));
        for _ in 0..steps {
            if frustum.is_outside(here, side) {
                return Some(grid.centre(cell[0], cell[1]));
            }
            let go = |way: [isize; 2]| {
                let (column, row) =
                    (cell[0].wrapping_add_signed(way[0]), cell[1].wrapping_add_signed(way[1]));
                match column < grid.columns && row < grid.rows {
                    true => ([column, row], self.sight(frustum, grid.centre(column, row))),
                    false => (cell, Sighted { excess: 0.0, ..here }),
                }
            };
            let (first, second) = (go(ways[0]), go(ways[1]));
            let better = if first.1.excess > second.1.excess { first } else { second };
            (cell, here) = if better.1.excess > 0.0 { better } else { go(ways[2]) };
            if here.excess <= 0.0 || here.excess.is_nan() {
                break;
            }
        }
        None
    }

    /// Of some centres near the line from the eye to a cell, the one that stands highest above the frustum, in angle.
    fn horizon(&self, frustum: &Frustum, to: [usize; 2]) -> Option<Centre> {
        // Columns and rows in fixed point, from the middle of the first cell.
        const BITS: u32 = 32;
        let (grid, from) = (self.view.grid, self.cell.map(|index| index as i64));
        let way = [to[0] as i64 - from[0], to[1] as i64 - from[1]];
        let length = way[0].abs().max(way[1].abs()).max(1);
        let step = [(way[0] << BITS) / length, (way[1] << BITS) / length];
        let (mut best, mut excess, mut ahead, mut along) = (0, 0.0, 1.0, 1);
        while along < length {
            let index =
                |axis: usize| (from[axis] + ((along * step[axis] + (1 << (BITS - 1))) >> BITS)) as usize;
            let centre = grid.centre(index(0), index(1));
            let sighted = self.sight(frustum, centre);
            if (sighted.excess * ahead > excess * sighted.ahead) & (sighted.excess > 0.0) {
                (best, excess, ahead) = (centre, sighted.excess, sighted.ahead);
            }
            along += 1 + along.min(length - along) / SAMPLE_SPACING;
        }
        (excess > 0.0).then_some(best)
    }
}
