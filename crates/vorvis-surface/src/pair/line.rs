//! The line between two eyes, in floats.

use wide::f32x4;

use crate::block::Quad;
use crate::fan::{Fan, Passage, RoofTest, climb, splat};
use crate::world::{World, floats, step_between};

#[derive(Debug)]
pub(super) struct Line {
    /// The first eye, lowered, and the step to the second.
    pub(super) eye: [f64; 3],
    pub(super) step: [f64; 3],
    pub(super) fan: Fan,
    pub(super) tolerance: f64,
    lanes: [f32x4; 3],
    roof_test: RoofTest,
}

impl Line {
    pub(super) fn new(world: &World, towers: [u32; 2]) -> Self {
        let [eye, end] = towers.map(|tower| floats(world.eye(tower)));
        let height = towers.iter().map(|&tower| world.towers()[tower as usize].eye.z.float.abs()).sum();
        let fan = Fan::between(world.surface().pyramid(), [eye[0], eye[1]], [end[0], end[1]]);
        let (step, roof_test) =
            (step_between(eye, end), RoofTest::new(world.magnitudes(), world.sag(), eye, height));
        Self { eye, step, fan, tolerance: world.tolerance(height), lanes: step.map(splat), roof_test }
    }

    #[inline]
    pub(super) fn over(&self, quad: &Quad) -> Passage {
        self.roof_test.over(&self.fan, quad, |slope| climb(&self.lanes, slope))
    }
}
