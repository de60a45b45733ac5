//! The scene as one eye has it, in floats, and how far those may be off.

use super::targets::Targets;
use crate::block::higher;
use crate::grid::Grid;
use crate::sight::SurfaceSight;
use crate::world::floats;

pub(super) struct View<'a> {
    pub(super) sight: &'a SurfaceSight,
    pub(super) targets: &'a Targets,
    /// The top.
    pub(super) grid: &'a Grid,
    pub(super) viewpoint: u32,
    /// Lowered.
    pub(super) eye: [f64; 3],
    pub(super) sag: f64,
    /// Neither the eye nor a target is further from height 0, before it is lowered.
    pub(super) height: f64,
    pub(super) errors: Errors,
}

impl<'a> View<'a> {
    pub(super) fn new(sight: &'a SurfaceSight, targets: &'a Targets, viewpoint: u32) -> Self {
        let (world, eye) = (&sight.world, floats(sight.world.eye(viewpoint)));
        let height = world.towers()[viewpoint as usize].eye.z.float.abs() + targets.height;
        let errors = Errors::new(world.tolerance(height), 2.0 * world.magnitudes()[0]);
        Self { sight, targets, grid: world.top(), viewpoint, eye, sag: world.sag(), height, errors }
    }
}

/// Bounds on the errors of steps from the eye, and of their products.
#[derive(Clone, Copy)]
pub(super) struct Errors {
    /// Of one coordinate.
    pub(super) length: f64,
    /// Of a product of two steps in plan: two terms, each with two factors that are off, and as much for rounding.
    pub(super) area: f64,
}

impl Errors {
    /// For steps that go no further than `reach` east or north.
    pub(super) fn new(length: f64, reach: f64) -> Self {
        Self { length, area: 8.0 * length * (reach + length) }
    }

    /// Of a product of three steps: six terms, each with three factors that are off. It overflows first.
    #[inline]
    pub(super) fn volume(self, longest: f64) -> f64 {
        32.0 * (longest + self.length).powi(2) * self.length
    }
}

#[inline]
pub(super) fn cross(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline]
pub(super) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The largest coordinate, in magnitude.
#[inline]
pub(super) fn longest(step: [f64; 3]) -> f64 {
    higher(higher(step[0].abs(), step[1].abs()), step[2].abs())
}
