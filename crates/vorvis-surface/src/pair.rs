//! The line between two eyes, and whether it is clear, exactly.

mod clearance;
mod line;

use std::cmp::Ordering;

use vorvis_exact::internal::{Arithmetic, Scalar, Xyz};
use vorvis_exact::sign;

use crate::error::Error;
use crate::grid::Centre;
use crate::voids::void_under;
use crate::world::{World, floor};
pub use clearance::{Clearance, Surveyor};
use line::Line;

/// Two towers of a world.
#[derive(Debug)]
pub struct Pair<'a> {
    world: &'a World,
    towers: [u32; 2],
    line: Line,
}

impl<'a> Pair<'a> {
    /// The line from one tower's eye to another's.
    ///
    /// # Errors
    /// If it could cross a void.
    pub fn new(world: &'a World, towers: [u32; 2]) -> Result<Self, Error> {
        let (pair, pyramid) =
            (Self { world, towers, line: Line::new(world, towers) }, world.surface().pyramid());
        if pyramid.has_void() {
            let fan = [0, 1, 1].map(|end| pair.eyes()[end].clone().plan());
            let mut suspects = pyramid.leaves(|quad| quad.with_void & pair.line.fan.crosses(quad));
            if let Some(cell) = suspects.find_map(|patch| void_under(world.top(), &patch, &fan)) {
                return Err(Error::VoidInSight { viewpoint: towers[0] as usize, cell, is_underfoot: false });
            }
        }
        Ok(pair)
    }

    /// How far the clearances that it reports may be off, in millimetres.
    pub fn noise(&self) -> f64 {
        self.line.tolerance
    }

    /// Shows a surveyor all of the top that it needs, in millimetres. Tells exactly whether the line is clear.
    pub fn survey(&self, surveyor: &mut impl Surveyor) -> bool {
        let nearest = clearance::survey(self.world, &self.line, surveyor);
        let is_buried = |&tower: &u32| self.world.towers()[tower as usize].footing.is_under_top();
        if self.towers.iter().any(is_buried) || nearest.is_some_and(|edge| self.is_blocked_by(edge)) {
            return false;
        }
        let (surface, [from, to]) = (self.world.surface(), self.eyes().map(|eye| floor(&eye.z.number)));
        let floor = self.world.floor(from, &[to]);
        let mut leaves = surface.pyramid().leaves(|quad| self.line.over(quad).reached() & quad.above(floor));
        !leaves.any(|patch| surface.top().triangles(&patch).any(|triangle| self.is_blocked_by(triangle)))
    }

    /// As given.
    fn eyes(&self) -> [&'a Xyz<Scalar>; 2] {
        self.towers.map(|tower| &self.world.towers()[tower as usize].eye)
    }

    /// Whether the line passes strictly under an edge, or a side of a triangle. Its ends are not buried, so any
    /// other dip leads to one.
    /// It meets a side with a void only at the other end, where the void's height plays no part.
    fn is_blocked_by<const N: usize>(&self, corners: [Centre; N]) -> bool {
        fn step<A: Arithmetic>(pair: &Pair<'_>, centre: Centre) -> Xyz<A> {
            pair.world.centre::<A>(pair.world.top(), centre) - pair.world.eye(pair.towers[0])
        }
        let ([from, to], world, grid) = (self.towers, self.world, self.world.top());
        let [start, end] = self.eyes();
        let sides = corners.map(|centre| {
            sign!(A => (end.get::<A>() - start.get()).plan().cross((grid.get::<A>(centre) - start.get()).plan()))
        });
        [(0, 1), (1, 2), (2, 0)].into_iter().take(2 * N - 3).filter(|&(a, b)| sides[a] != sides[b]).any(|(a, b)| {
            let [right, left] = if sides[a] < sides[b] { [corners[a], corners[b]] } else { [corners[b], corners[a]] };
            let turn_from = |eye: &Xyz<Scalar>| {
                sign!(A => (grid.get::<A>(right) - eye.get()).plan().cross((grid.get::<A>(left) - eye.get()).plan()))
            };
            (turn_from(start), turn_from(end)) == (Ordering::Greater, Ordering::Less)
                && sign!(A => step::<A>(self, right).cross(step(self, left)).dot(world.eye::<A>(to) - world.eye(from))).is_lt()
        })
    }
}
