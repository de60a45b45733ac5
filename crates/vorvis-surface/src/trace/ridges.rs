//! The edges of a leaf that can hide anything from one eye.
//!
//! Of all the ground under a sight line, take the last point that the eye sees at the steepest angle. If anything
//! hides the target, that point does. It lies on an edge beyond which the ground faces away from the eye, and before
//! which it does not: a *ridge*. Open slopes have few, and a leaf's are listed once for all the pieces behind it.

use std::ops::Range;

use vorvis_exact::sign;

use super::view::{View, cross, dot, longest};
use crate::block::higher;
use crate::grid::{Edge, Heading, Patch, is_void};
use crate::pyramid::{BlockId, LEAF_SQUARES, STRIDE, members};
use crate::world::step_to;

/// Leaves are remembered in a table of this many each way, in which far-apart ones take each other's place.
const TABLE_SIDE: u32 = 32;
/// The list starts afresh once it is this long.
pub(super) const MOST_RIDGES: usize = 1 << 14;

/// An edge as the eye has it, in floats.
#[derive(Clone, Copy)]
pub(super) struct Ridge {
    pub(super) edge: Edge,
    /// Whether it runs clockwise round the eye. If so, the signs of all that follows are turned round.
    pub(super) is_reversed: bool,
    /// The steps to its two ends, in plan.
    pub(super) ends: [[f64; 2]; 2],
    /// The product of the whole steps. It points up.
    pub(super) normal: [f64; 3],
    /// No coordinate of a step to its leaf is longer.
    pub(super) longest: f64,
}

#[derive(Default)]
pub(super) struct Ridges {
    list: Vec<Ridge>,
    table: Vec<Option<(BlockId, Range<u32>)>>,
}

impl Ridges {
    pub(super) fn clear(&mut self) {
        self.list.clear();
        self.table.clear();
        self.table.resize((TABLE_SIDE * TABLE_SIDE) as usize, None);
    }

    /// The ridges of a leaf.
    #[inline]
    pub(super) fn of(&mut self, view: &View<'_>, leaf: BlockId) -> &[Ridge] {
        let slot = (leaf.row % TABLE_SIDE * TABLE_SIDE + leaf.column % TABLE_SIDE) as usize;
        if let Some((known, ridges)) = &self.table[slot]
            && *known == leaf
        {
            return &self.list[ridges.start as usize..ridges.end as usize];
        }
        if self.list.len() > MOST_RIDGES {
            self.clear();
        }
        let first = self.list.len();
        self.list_ridges(view, &view.sight.world.surface().pyramid().patch(leaf));
        self.table[slot] = Some((leaf, first as u32..self.list.len() as u32));
        &self.list[first..]
    }

    /// Sets are bits of a `u32`. A square, its two triangles and an edge each have the bit of their first centre.
    ///
    /// ```text
    ///        at ----East---- at + 1     edge        on its left              on its right
    ///         | [0]        / |          East        [1] of at − STRIDE       [0] of at
    ///       South  SouthWest |          South       [0] of at                [1] of at − 1
    ///         |  /       [1] |          SouthWest   [1] of at − 1            [0] of at − 1
    ///   at + STRIDE ---------+
    /// ```
    ///
    /// So shifting a set of triangles moves each one's bit onto its edge's. The eye is on the left of an edge that
    /// runs anticlockwise round it.
    fn list_ridges(&mut self, view: &View<'_>, patch: &Patch) {
        let grid = view.grid;
        let mut steps = [[0.0; 3]; STRIDE * (LEAF_SQUARES + 1)];
        let (mut present, mut known, mut size) = (0u32, 0u32, 0.0);
        for (down, row) in patch.rows.clone().enumerate() {
            for (&point, at) in grid.row(patch, row).iter().zip(down * STRIDE..) {
                steps[at] = step_to(point, view.sag, view.eye);
                size = higher(size, longest(steps[at]));
                present |= 1 << at;
                known |= u32::from(!is_void(point)) << at;
            }
        }
        // For the north-western and the south-eastern triangle of each square: which surely face the eye, or away.
        let (mut facing, mut averted, error) = ([0u32; 2], [0u32; 2], view.errors.volume(size));
        let squares = known & known >> 1 & known >> STRIDE & known >> (STRIDE + 1);
        for at in members(squares) {
            let normal = cross(steps[at + STRIDE], steps[at + 1]);
            for (half, height) in
                [-dot(normal, steps[at]), dot(normal, steps[at + STRIDE + 1])].into_iter().enumerate()
            {
                facing[half] |= u32::from(height > error) << at;
                averted[half] |= u32::from(height < -error) << at;
            }
        }
        let corners = [(patch.columns.start(), patch.rows.start()), (patch.columns.end(), patch.rows.end())];
        let is_whole = squares.count_ones() as usize == LEAF_SQUARES * LEAF_SQUARES
            && corners.iter().all(|&(&column, &row)| !grid.is_on_outline([column, row]));
        let sides = |heading: Heading, sets: [u32; 2]| match heading {
            Heading::East => [sets[1] << STRIDE, sets[0]],
            Heading::South => [sets[0], sets[1] << 1],
            Heading::SouthWest => [sets[1] << 1, sets[0] << 1],
        };
        for (heading, shift) in
            [(Heading::East, 1), (Heading::South, STRIDE), (Heading::SouthWest, STRIDE - 1)]
        {
            // A triangle of another leaf is that leaf's business, if it is the far one.
            let may_be_far = sides(heading, [squares & !facing[0], squares & !facing[1]]);
            let cannot_be_near = sides(heading, averted);
            let [if_anticlockwise, if_clockwise] = match is_whole {
                true => [may_be_far[1] & !cannot_be_near[0], may_be_far[0] & !cannot_be_near[1]],
                // On a strip that is one centre wide, only its edges to the voids run across a sight line.
                false => [present & known >> shift | known & present >> shift; 2],
            };
            for at in members(if_anticlockwise | if_clockwise) {
                let from = grid.centre(patch.columns.start() + at % STRIDE, patch.rows.start() + at / STRIDE);
                let (edge, [u, v]) = (Edge::new(from, heading), [steps[at], steps[at + shift]]);
                let normal = cross(u, v);
                let sense = if normal[2].abs() > view.errors.area {
                    normal[2].signum()
                } else {
                    sense_of(view, edge)
                };
                let wanted = if sense > 0.0 { if_anticlockwise } else { if_clockwise };
                if sense != 0.0 && wanted >> at & 1 == 1 {
                    let ends = [[sense * u[0], sense * u[1]], [sense * v[0], sense * v[1]]];
                    let normal = [sense * normal[0], sense * normal[1], sense * normal[2]];
                    self.list.push(Ridge { edge, is_reversed: sense < 0.0, ends, normal, longest: size });
                }
            }
        }
    }
}

/// 1 if an edge runs anticlockwise round the eye, −1 if clockwise, and 0 if it is in line with it.
#[cold]
fn sense_of(view: &View<'_>, edge: Edge) -> f64 {
    let (grid, eye) = (view.grid, &view.sight.world.towers()[view.viewpoint as usize].eye);
    let [from, to] = grid.ends(edge);
    let turn =
        sign!(tie A => (grid.get::<A>(from) - eye.get()).plan().cross((grid.get(to) - eye.get()).plan()));
    f64::from(turn as i8)
}
