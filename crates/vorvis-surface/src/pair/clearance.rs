//! Finds the ground that comes nearest to a line, in floats, and passes over the rest.

use wide::{f32x4, f64x2};

use super::line::Line;
use crate::block::{higher, lower};
use crate::fan::{Passage, splat};
use crate::grid::{Centre, Patch};
use crate::pyramid::{BlockId, LEAF_SQUARES, STRIDE, members};
use crate::world::{World, step_to};

/// Room for the ends of an edge at any bit, which spares the checks of bounds.
const SLOTS: usize = 32 + STRIDE;
/// The ends of a square's east, south and diagonal edge, from its first centre.
const EDGES: [[usize; 2]; 3] = [[0, 1], [0, STRIDE], [1, STRIDE]];
/// Each way to cross a triangle: its corner off the diagonal, and two edges, each as a kind and the step to its square.
const PASSAGES: [(usize, [(usize, usize); 2]); 6] = [
    (0, [(0, 0), (1, 0)]),
    (0, [(0, 0), (2, 0)]),
    (0, [(1, 0), (2, 0)]),
    (STRIDE + 1, [(0, STRIDE), (1, 1)]),
    (STRIDE + 1, [(0, STRIDE), (2, 0)]),
    (STRIDE + 1, [(1, 1), (2, 0)]),
];

/// A share of the way along a line, and the line's height above something there.
pub type Clearance = [f64; 2];

/// Looks for the places where a line comes nearest to the ground, by measures of its own.
pub trait Surveyor {
    /// `[level, first, second]`: ground can change nothing where the line's height above it, at share s, is at least
    /// `level`, `first * (1 - s)` and `second * s`.
    fn limits(&self) -> [f64; 3];

    /// Whether ground that stays below a straight stretch could change any result.
    fn needs(&self, stretch: [Clearance; 2]) -> bool;

    /// Takes in a straight stretch of ground, which may reach beyond the line. Tells whether it is the nearest yet.
    fn measure(&mut self, stretch: [Clearance; 2]) -> bool;
}

struct Search<'a, S> {
    world: &'a World,
    line: &'a Line,
    surveyor: &'a mut S,
    /// One over the line's squared length in plan.
    per_square: f64,
    /// The surveyor's, for four points at once.
    limits: [f32x4; 3],
    nearest: Option<[Centre; 3]>,
    leaf: Leaf,
}

/// The leaf at hand.
struct Leaf {
    points: [[i32; 3]; SLOTS],
    /// How far to the left of the line each is.
    sides: [f64; SLOTS],
    /// Where the line crosses each kind of edge.
    crossings: [[Clearance; 32]; 3],
}

/// Shows a surveyor all of the top that it needs, what seems nearest first. Gives the triangle that was nearest.
pub(super) fn survey(world: &World, line: &Line, surveyor: &mut impl Surveyor) -> Option<[Centre; 3]> {
    let (square, limits) = (line.step[0].powi(2) + line.step[1].powi(2), surveyor.limits().map(splat));
    let leaf = Leaf { points: [[0; 3]; SLOTS], sides: [0.0; SLOTS], crossings: [[[0.0; 2]; 32]; 3] };
    let mut search = Search { world, line, surveyor, per_square: 1.0 / square, limits, nearest: None, leaf };
    if square > 0.0 {
        search.children(world.surface().pyramid().root().parent);
    }
    search.nearest
}

impl<S: Surveyor> Search<'_, S> {
    /// How far four points of the line are above the limits.
    fn spare(&self, share: f32x4, height: f32x4) -> f32x4 {
        let [level, first, second] = self.limits;
        height - level.fast_max(first * (f32x4::ONE - share)).fast_max(second * share)
    }

    fn children(&mut self, parent: BlockId) {
        let pyramid = self.world.surface().pyramid();
        let Passage { shares, heights, crossed: mut children } = self.line.over(pyramid.quad(parent));
        loop {
            let [first, last] = [self.spare(shares[0], heights[0]), self.spare(shares[1], heights[1])];
            children &= !(first.simd_gt(f32x4::ZERO) & last.simd_gt(f32x4::ZERO)).to_bitmask();
            let lowest = (first + last).to_array();
            let Some(at) = members(children).reduce(|a, b| if lowest[b] < lowest[a] { b } else { a }) else {
                return;
            };
            children &= !(1 << at);
            let end = |end: usize| [shares[end].as_array()[at].into(), heights[end].as_array()[at].into()];
            if parent.level > 1 {
                self.children(parent.child(at));
            } else if self.surveyor.needs([end(0), end(1)]) {
                self.leaf(&pyramid.patch(parent.child(at)));
            }
        }
    }

    fn leaf(&mut self, patch: &Patch) {
        let (grid, eye, [east, north, _]) = (self.world.top(), self.line.eye, self.line.step);
        let (on_line, mut present) = (self.line.tolerance * (east.abs() + north.abs()), 0u32);
        for (down, row) in (0..=LEAF_SQUARES).zip(patch.rows.clone()) {
            let (row, points) =
                (grid.row(patch, row), &mut self.leaf.points[down * STRIDE..][..=LEAF_SQUARES]);
            present |= ((1 << row.len()) - 1) << (down * STRIDE);
            // A copy of a known length needs no call.
            if row.len() == points.len() {
                points.copy_from_slice(row)
            } else {
                points[..row.len()].copy_from_slice(row)
            }
            for (side, point) in self.leaf.sides[down * STRIDE..].iter_mut().zip(points) {
                *side = east * (f64::from(point[1]) - eye[1]) - north * (f64::from(point[0]) - eye[0]);
            }
        }
        let beyond = |limit: f64| {
            let pairs = self.leaf.sides.as_chunks().0[..STRIDE * (LEAF_SQUARES + 1) / 2].iter().rev();
            pairs.fold(0, |set, &pair| {
                set << 2 | f64x2::from_array(pair).simd_gt(f64x2::splat(limit)).to_bitmask()
            })
        };
        // Centres on the line count for each side in turn, since the other may have no triangles.
        let lefts = [beyond(on_line) & present, beyond(-on_line) & present];
        for left in &lefts[usize::from(lefts[0] == lefts[1])..] {
            self.measure_across(patch, [*left, present & !left]);
        }
    }

    /// Measures the triangles of a leaf that have corners on both sides of the line.
    ///
    /// Sets are bits of a `u32`. A square and the first three of its edges have the bit of its first centre.
    ///
    /// ```text
    ///        at ---- east ---- at + 1
    ///         |             /  |
    ///       south   diagonal   | south of at + 1
    ///         |  /             |
    ///   at + STRIDE -----------+
    ///         east of at + STRIDE
    /// ```
    fn measure_across(&mut self, patch: &Patch, [left, right]: [u32; 2]) {
        let (Leaf { points, sides, crossings }, sag) = (&mut self.leaf, self.world.sag());
        let (eye, [east, north, climb], [level, from, to]) =
            (self.line.eye, self.line.step, self.surveyor.limits());
        // For each kind of edge: those that the line crosses, and those where it does so below the limits.
        let (mut crossed, mut near) = ([0u32; 3], [0u32; 3]);
        for (kind, [a, b]) in EDGES.into_iter().enumerate() {
            crossed[kind] = left >> a & right >> b | right >> a & left >> b;
            for at in members(crossed[kind]) {
                // A void is far below, and weighs nothing where the line runs along its rim.
                let weight = lower(higher(sides[at + a] / (sides[at + a] - sides[at + b]), 0.0), 1.0);
                let (start, end) = (step_to(points[at + a], sag, eye), step_to(points[at + b], sag, eye));
                let mix = |axis: usize| (1.0 - weight) * start[axis] + weight * end[axis];
                let share = (east * mix(0) + north * mix(1)) * self.per_square;
                let height = climb * share - mix(2);
                crossings[kind][at] = [share, height];
                near[kind] |=
                    u32::from(height <= higher(level, higher(from * (1.0 - share), to * share))) << at;
            }
        }
        if near == [0; 3] {
            return;
        }
        // The limits are convex, so a stretch that clears them at both ends does so throughout.
        let mut nearest = None;
        for &(corner, [(a, a_shift), (b, b_shift)]) in &PASSAGES {
            let is_crossed = crossed[a] >> a_shift & crossed[b] >> b_shift;
            for at in members(is_crossed & (near[a] >> a_shift | near[b] >> b_shift)) {
                if self.surveyor.measure([crossings[a][at + a_shift], crossings[b][at + b_shift]]) {
                    nearest = Some([at + corner, at + 1, at + STRIDE]);
                }
            }
        }
        let centre = |at: usize| {
            self.world.top().centre(patch.columns.start() + at % STRIDE, patch.rows.start() + at / STRIDE)
        };
        self.nearest = nearest.map(|corners| corners.map(centre)).or(self.nearest);
        self.limits = self.surveyor.limits().map(splat);
    }
}
