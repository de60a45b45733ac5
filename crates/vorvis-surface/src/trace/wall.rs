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

use super::Tracer;
use crate::block::lower;
use crate::grid::{Centre, Grid, is_void};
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

/// A pyramid from the eye that holds all the sight lines of a run, as far as the run's nearest point.
struct Frustum<'a> {
    grid: &'a Grid,
    sag: f64,
    eye: [f64; 3],
    axes: [[f64; 2]; 2],
    /// Towards the run, of length about 1.
    forward: [f64; 2],
    depth: f64,
    /// For each step forward, no line goes further to either side, nor higher.
    spread: f64,
    rise: f64,
    /// How far a centre must be inside the depth, outside the spread and above the rise.
    margins: [f64; 3],
}

/// A centre as the eye has it.
#[derive(Clone, Copy)]
struct Sighted {
    ahead: f64,
    left: f64,
    /// Above the frustum, less the margin; not positive unless it can be part of a wall.
    excess: f64,
}

impl<'a> Frustum<'a> {
    fn new(tracer: &Tracer<'a>, run: Run) -> Option<Self> {
        let (bounds, eye) = (tracer.targets.runs.bounds(run), tracer.eye.point);
        // Turning a step adds two coordinates' errors and a few roundings: under four times one of those.
        let slack = 4.0 * tracer.tolerance;
        let middle = [0, 1].map(|axis| 0.5 * (bounds.low[axis] + bounds.high[axis]) - eye[axis]);
        let half = [0, 1].map(|axis| 0.5 * (bounds.high[axis] - bounds.low[axis]));
        let distance = (middle[0] * middle[0] + middle[1] * middle[1]).sqrt();
        let forward = middle.map(|step| step / distance);
        let [east, north] = forward.map(f64::abs);
        let (long, wide) =
            (half[0] * east + half[1] * north + slack, half[0] * north + half[1] * east + slack);
        let (depth, top) = (distance - long, bounds.high[2] - eye[2] + slack);
        let (spread, rise) = (wide / depth, top / if top > 0.0 { depth } else { distance + long });
        let margins = [slack, slack * (1.0 + spread), slack * (1.0 + rise.abs())];
        let (grid, sag) = (tracer.sight.world.surface.top(), tracer.sag);
        (depth > wide).then_some(Self {
            grid,
            sag,
            eye,
            axes: tracer.axes,
            forward,
            depth,
            spread,
            rise,
            margins,
        })
    }

    #[inline(always)]
    fn sight(&self, centre: Centre) -> Sighted {
        let point = self.grid.point(centre);
        let [x, y, z] = step_to(point, self.sag, self.eye);
        let (ahead, left) =
            (x * self.forward[0] + y * self.forward[1], y * self.forward[0] - x * self.forward[1]);
        let is_between = (ahead > self.margins[0]) & (ahead < self.depth - self.margins[0]) & !is_void(point);
        Sighted {
            ahead,
            left,
            excess: if is_between { z - self.rise * ahead - self.margins[2] } else { 0.0 },
        }
    }

    /// How far a centre is outside the frustum, on the left for `side` 1 and on the right for −1.
    #[inline(always)]
    fn outside(&self, centre: Sighted, side: f64) -> f64 {
        side * centre.left - self.spread * centre.ahead - self.margins[1]
    }

    /// Walks from `start` out of both sides, in at most `steps` steps each, and gives where it came out.
    #[inline(never)]
    fn wall_through(&self, start: Centre, steps: usize) -> Option<[Centre; 2]> {
        let [column, row] = self.grid.cell(start);
        let gain = |[east, north]: [f64; 2]| north * self.forward[0] - east * self.forward[1];
        let (across, down) = (gain(self.axes[0]), gain(self.axes[1]));
        let leftwards = |gain: f64, way: [isize; 2]| if gain > 0.0 { way } else { [-way[0], -way[1]] };
        let mut ways =
            [leftwards(across, [1, 0]), leftwards(down, [0, 1]), leftwards(across - down, [1, -1])];
        // The edge that leads least to the left comes last.
        let least = lower(lower(across.abs(), down.abs()), (across - down).abs());
        ways.swap(if least == across.abs() { 0 } else { 2 - usize::from(least == down.abs()) }, 2);
        let left = self.walk([column, row], ways, 1.0, steps)?;
        let back = |way: [isize; 2]| [-way[0], -way[1]];
        Some([left, self.walk([column, row], [back(ways[0]), back(ways[1]), back(ways[2])], -1.0, steps)?])
    }

    /// Takes the higher of the first two ways, and the third if neither will do.
    #[inline(always)]
    fn walk(&self, mut cell: [usize; 2], ways: [[isize; 2]; 3], side: f64, steps: usize) -> Option<Centre> {
        let mut here = self.sight(self.grid.centre(cell[0], cell[1]));
        for _ in 0..steps {
            if self.outside(here, side) > 0.0 {
                return Some(self.grid.centre(cell[0], cell[1]));
            }
            let go = |way: [isize; 2]| {
                let (column, row) =
                    (cell[0].wrapping_add_signed(way[0]), cell[1].wrapping_add_signed(way[1]));
                match column < self.grid.columns && row < self.grid.rows {
                    true => ([column, row], self.sight(self.grid.centre(column, row))),
                    false => (cell, Sighted { excess: 0.0, ..here }),
                }
            };
            let (first, second) = (go(ways[0]), go(ways[1]));
            let better = if first.1.excess > second.1.excess { first } else { second };
            (cell, here) = if better.1.excess > 0.0 {
                better
            } else {
                Some(go(ways[2])).filter(|third| third.1.excess > 0.0)?
            };
        }
        None
    }

    /// Of some centres near the line between two cells, the one that stands highest above the frustum, in angle.
    #[inline(never)]
    fn horizon(&self, from: [i32; 2], to: [i32; 2]) -> Option<Centre> {
        // Columns and rows in fixed point, from the middle of the first cell.
        const BITS: u32 = 32;
        let way = [i64::from(to[0] - from[0]), i64::from(to[1] - from[1])];
        let length = way[0].abs().max(way[1].abs()).max(1);
        let step = [(way[0] << BITS) / length, (way[1] << BITS) / length];
        let (mut best, mut excess, mut ahead, mut along) = (0, 0.0, 1.0, 1);
        while along < length {
            let index = |axis: usize| {
                (i64::from(from[axis]) + ((along * step[axis] + (1 << (BITS - 1))) >> BITS)) as usize
            };
            let centre = self.grid.centre(index(0), index(1));
            let sighted = self.sight(centre);
            if (sighted.excess * ahead > excess * sighted.ahead) & (sighted.excess > 0.0) {
                (best, excess, ahead) = (centre, sighted.excess, sighted.ahead);
            }
            along += 1 + along.min(length - along) / SAMPLE_SPACING;
        }
        (excess > 0.0).then_some(best)
    }
}

impl Tracer<'_> {
    /// Tries a wall through the last blockers, and then, if it `may_search`, through the horizon.
    #[inline(never)]
    pub(super) fn find_wall(&mut self, run: Run, may_search: bool) -> Verdict {
        let Some(frustum) = Frustum::new(self, run) else { return Verdict::Doubtful };
        let pieces = self.targets.runs.edges(run);
        let steps = 2 * pieces.len() + 6;
        let straying = |&centre: &Centre| {
            let sighted = frustum.sight(centre);
            (sighted.excess > 0.0).then(|| (sighted.left.abs() / sighted.ahead, centre))
        };
        let nearest = self.blockers.iter().flatten().filter_map(straying).min_by(|a, b| a.0.total_cmp(&b.0));
        let remembered = nearest.map(|(_, centre)| centre);
        let searched = || {
            let middle = self.targets.vertices[pieces.start.midpoint(pieces.end)].cell;
            may_search.then(|| frustum.horizon(self.eye.cell, middle)).flatten()
        };
        let mut verdict = Verdict::SeemsOpen;
        let mut blockers = [None; 3];
        for start in remembered.into_iter().chain(std::iter::once_with(searched).flatten()) {
            if let Some([left, right]) = frustum.wall_through(start, steps) {
                (verdict, blockers) = (Verdict::Hidden, [start, left, right].map(Some));
                break;
            }
            (verdict, blockers) = (Verdict::Doubtful, [Some(start), None, None]);
        }
        self.blockers = blockers;
        verdict
    }
}
