//! The line between two eyes, and whether it is clear, exactly.

mod survey;

use std::cmp::Ordering;

use vorvis_exact::internal::{Approx, Arithmetic, Scalar, Xyz};
use vorvis_exact::sign;
use wide::f32x4;

pub use survey::{Clearance, Surveyor};

use crate::Error;
use crate::beam::{Beam, Lookout, Passage, climb, step_between};
use crate::block::Quad;
use crate::grid::Centre;
use crate::world::{World, floats, floor};
use survey::Limits;

/// Two towers of a world.
#[derive(Debug)]
pub struct Pair<'a> {
    world: &'a World,
    towers: [u32; 2],
    /// The first eye, lowered, and the step to the second.
    eye: [f64; 3],
    step: [f64; 3],
    lanes: [f32x4; 3],
    /// One over its squared length in plan.
    per_square: f64,
    beam: Beam,
    lookout: Lookout,
    limits: Limits,
    tolerance: f64,
    /// The triangle that has come nearest so far.
    nearest: Option<[Centre; 3]>,
}

impl<'a> Pair<'a> {
    /// The line from one tower's eye to another's.
    pub fn new(world: &'a World, towers: [u32; 2]) -> Self {
        let [eye, end] = towers.map(|tower| floats(world.eye::<Approx>(tower)));
        let height = towers.iter().map(|&tower| world.towers[tower as usize].eye.z.float.abs()).sum();
        let step = [end[0] - eye[0], end[1] - eye[1], end[2] - eye[2]];
        Self {
            world,
            towers,
            eye,
            step,
            lanes: step_between(eye, end),
            per_square: 1.0 / (step[0] * step[0] + step[1] * step[1]),
            beam: Beam::between(&world.surface, [eye[0], eye[1]], [end[0], end[1]]),
            lookout: Lookout::new(world, eye, height),
            tolerance: world.tolerance(height),
            limits: Limits::default(),
            nearest: None,
        }
    }

    /// How far the clearances that it reports may be off, in millimetres.
    pub fn noise(&self) -> f64 {
        self.tolerance
    }

    /// Makes sure that the ground under the line is known.
    ///
    /// # Errors
    /// If it could cross a void.
    pub fn refuse_voids(&self) -> Result<(), Error> {
        let ([from, to], surface) =
            (self.towers.map(|at| &self.world.towers[at as usize].eye), &self.world.surface);
        let mut suspects = surface.pyramid().leaves(|quad| quad.with_void & self.beam.crosses(quad));
        let void = suspects.find_map(|patch| surface.void_under(&patch, [from, to, to]));
        void.map_or(Ok(()), |cell| Err(Error::VoidInSight { viewpoint: self.towers[0] as usize, cell }))
    }

    #[inline(always)]
    fn over(&self, quad: &Quad) -> Passage {
        self.lookout.over(&self.beam, quad, |slope| climb(&self.lanes, slope))
    }

    /// Whether no point of the line is strictly below the surface. It is quickest after a survey.
    pub fn is_clear(&self) -> bool {
        let surface = &self.world.surface;
        if self.nearest.is_some_and(|triangle| self.is_blocked_by(triangle)) {
            return false;
        }
        let floors = self.towers.map(|tower| floor(&self.world.towers[tower as usize].eye.z));
        let floor = if self.world.is_flat() { floors[0].min(floors[1]) } else { i32::MIN };
        let mut leaves = surface.pyramid().leaves(|quad| self.over(quad).reached() & quad.above(floor));
        !leaves.any(|patch| surface.top().triangles(&patch).any(|triangle| self.is_blocked_by(triangle)))
    }

    /// Whether the line passes strictly under a side. Its ends are not buried, so any other dip leads to one.
    fn is_blocked_by(&self, triangle: [Centre; 3]) -> bool {
        fn step<A: Arithmetic>(pair: &Pair<'_>, centre: Centre) -> Xyz<A> {
            pair.world.centre::<A>(pair.world.top(), centre) - pair.world.eye(pair.towers[0])
        }
        let ([from, to], world, grid) = (self.towers, self.world, self.world.surface.top());
        let [start, end] = self.towers.map(|tower| &world.towers[tower as usize].eye);
        let sides = triangle.map(|centre| {
            sign!(A => (end.get::<A>() - start.get()).plan().cross((grid.get::<A>(centre) - start.get()).plan()))
        });
        [(0, 1), (1, 2), (2, 0)].into_iter().filter(|&(a, b)| sides[a] != sides[b]).any(|(a, b)| {
            let [right, left] = if sides[a] < sides[b] { [triangle[a], triangle[b]] } else { [triangle[b], triangle[a]] };
            let turn_from = |eye: &Xyz<Scalar>| {
                sign!(A => (grid.get::<A>(right) - eye.get()).plan().cross((grid.get::<A>(left) - eye.get()).plan()))
            };
            !grid.is_void(right)
                && !grid.is_void(left)
                && (turn_from(start), turn_from(end)) == (Ordering::Greater, Ordering::Less)
                && sign!(A => step::<A>(self, right).cross(step(self, left)).dot(world.eye::<A>(to) - world.eye(from))).is_lt()
        })
    }
}
