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
/// A leaf has so many edges.
const MOST_EDGES: usize = LEAF_SQUARES * (3 * LEAF_SQUARES + 2);
/// The ends of a square's east, south and diagonal edge, from its first centre.
const EDGES: [[usize; 2]; 3] = [[0, 1], [0, STRIDE], [1, STRIDE]];
/// Each way to cross a triangle: two edges, each as a kind and the step to its square.
const PASSAGES: [[(usize, usize); 2]; 6] = [
    [(0, 0), (1, 0)],
    [(0, 0), (2, 0)],
    [(1, 0), (2, 0)],
    [(0, STRIDE), (1, 1)],
    [(0, STRIDE), (2, 0)],
    [(1, 1), (2, 0)],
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

    /// Takes in a point where the ground bends, which may lie beyond the line. Tells whether it is the nearest yet.
    fn measure(&mut self, point: Clearance) -> bool;

    /// Whether some measure may be least between such points.
    fn wants_stretches(&self) -> bool;

    /// Takes in the straight ground between two of them.
    fn measure_stretch(&mut self, stretch: [Clearance; 2]);
}

struct Search<'a, S> {
    world: &'a World,
    line: &'a Line,
    surveyor: &'a mut S,
    /// One over the line's squared length in plan.
    per_square: f64,
    /// The surveyor's, for four points at once.
    limits: [f32x4; 3],
    nearest: Option<[Centre; 2]>,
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

/// Shows a surveyor all of the top that it needs, what seems nearest first. Gives the edge that was nearest.
pub(super) fn survey(world: &World, line: &Line, surveyor: &mut impl Surveyor) -> Option<[Centre; 2]> {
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
        let on_line = self.line.tolerance * (east.abs() + north.abs());
        // Centres on the line count for each side in turn, since the other may have no triangles.
        let (mut present, mut lefts) = (0u32, [0u32; 2]);
        for (first, row) in (0..=LEAF_SQUARES).map(|down| down * STRIDE).zip(patch.rows.clone()) {
            let row = grid.row(patch, row);
            present |= ((1 << row.len()) - 1) << first;
            // A short row repeats its last centre, as a loop of a fixed length is much quicker.
            for across in (0..STRIDE).step_by(2) {
                let (at, [a, b]) =
                    (first + across, [across, across + 1].map(|at| row[at.min(row.len() - 1)]));
                let step = |axis: usize| f64x2::from_array([a[axis].into(), b[axis].into()]) - eye[axis];
                let sides = step(1) * east - step(0) * north;
                self.leaf.points[at..at + 2].copy_from_slice(&[a, b]);
                self.leaf.sides[at..at + 2].copy_from_slice(sides.as_array());
                for (left, limit) in lefts.iter_mut().zip([on_line, -on_line]) {
                    *left |= sides.simd_gt(f64x2::splat(limit)).to_bitmask() << at;
                }
            }
        }
        let lefts = lefts.map(|left| left & present);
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
        let crossed = EDGES.map(|[a, b]| left >> a & right >> b | right >> a & left >> b);
        // Lists those that the line crosses below the limits. One loop serves all kinds, since the end of
        // each is a branch that is seldom foreseen.
        let (mut edges, mut near, mut count) = ([(0, 0); MOST_EDGES], [0u32; 3], 0);
        let mut all = crossed.iter().rev().fold(0, |all, &kind| all << 32 | u128::from(kind));
        while all != 0 {
            let (kind, at) = (all.trailing_zeros() as usize / 32, all.trailing_zeros() as usize % 32);
            all &= all - 1;
            let [a, b] = EDGES[kind];
            // A void is far below, and weighs nothing where the line runs along its rim.
            let weight = lower(higher(sides[at + a] / (sides[at + a] - sides[at + b]), 0.0), 1.0);
            let (start, end) = (step_to(points[at + a], sag, eye), step_to(points[at + b], sag, eye));
            let mix = |axis: usize| (1.0 - weight) * start[axis] + weight * end[axis];
            let share = (east * mix(0) + north * mix(1)) * self.per_square;
            let height = climb * share - mix(2);
            crossings[kind][at] = [share, height];
            let is_near = height <= higher(level, higher(from * (1.0 - share), to * share));
            near[kind] |= u32::from(is_near) << at;
            edges[count] = (kind as u8, at as u8);
            count += usize::from(is_near);
        }
        if count == 0 {
            return;
        }
        let mut nearest = None;
        for &(kind, at) in &edges[..count] {
            let is_nearest = self.surveyor.measure(crossings[kind as usize][at as usize]);
            nearest = if is_nearest { Some((kind, at)) } else { nearest };
        }
        if self.surveyor.wants_stretches() {
            // The limits are convex, so a stretch that clears them at both ends does so throughout.
            for [(a, a_shift), (b, b_shift)] in PASSAGES {
                let is_crossed = crossed[a] >> a_shift & crossed[b] >> b_shift;
                for at in members(is_crossed & (near[a] >> a_shift | near[b] >> b_shift)) {
                    self.surveyor.measure_stretch([crossings[a][at + a_shift], crossings[b][at + b_shift]]);
                }
            }
        }
        let centre = |at: usize| {
            self.world.top().centre(patch.columns.start() + at % STRIDE, patch.rows.start() + at / STRIDE)
        };
        if let Some((kind, at)) = nearest {
            self.nearest = Some(EDGES[kind as usize].map(|end| centre(at as usize + end)));
        }
        self.limits = self.surveyor.limits().map(splat);
    }
}
