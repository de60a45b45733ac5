//! Whole labels at a few steps, so that any label can be rebuilt in time that follows its size.

use super::steps::{Steps, Toggle, net};

/// A checkpoint is taken once the toggles since the last outnumber the label by this many. So checkpoints
/// take no more space than toggles do, and replaying from one costs about as much as listing the label.
const SLACK: usize = 32;

/// Labels, each after so many steps.
#[derive(Clone, Debug)]
pub(super) struct Checkpoints(Vec<(usize, Box<[Toggle]>)>);

impl Checkpoints {
    pub(super) fn new(steps: &Steps, viewpoints: usize) -> Self {
        let mut checkpoints = vec![(0, Box::default())];
        // In no order, with each member's place in it.
        let (mut label, mut places): (Vec<Toggle>, Vec<usize>) = (Vec::new(), vec![0; viewpoints]);
        let mut backlog = 0;
        for step in 0..steps.cuts.len() {
            for &toggle in steps.toggles(step..step + 1) {
                backlog += 1;
                if toggle.enters() {
                    places[toggle.viewpoint() as usize] = label.len();
                    label.push(toggle);
                } else {
                    let place = places[toggle.viewpoint() as usize];
                    places[label[label.len() - 1].viewpoint() as usize] = place;
                    label.swap_remove(place);
                }
            }
            if backlog > label.len() + SLACK {
                checkpoints.push((step + 1, label[..].into()));
                backlog = 0;
            }
        }
        Self(checkpoints)
    }

    /// The label after the first `count` steps.
    pub(super) fn label_after(&self, steps: &Steps, count: usize) -> Vec<usize> {
        let (done, label) = &self.0[self.0.partition_point(|(done, _)| *done <= count) - 1];
        let mut toggles = [label, steps.toggles(*done..count)].concat();
        let length = net(&mut toggles);
        toggles[..length].iter().map(|toggle| toggle.viewpoint() as usize).collect()
    }
}
