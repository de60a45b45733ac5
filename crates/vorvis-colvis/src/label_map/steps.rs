//! A set of viewpoints that changes along x, stored as its changes.

use std::ops::Range;

use vorvis_terrain::internal::{Cut, Recipes};

/// A viewpoint enters the label, or leaves it. Toggles sort by viewpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Toggle(u32);

impl Toggle {
    /// The viewpoint enters.
    #[inline]
    pub fn enter(viewpoint: u32) -> Self {
        Self(2 * viewpoint + 1)
    }

    /// The viewpoint leaves.
    #[inline]
    pub fn leave(viewpoint: u32) -> Self {
        Self(2 * viewpoint)
    }

    /// Who.
    #[inline]
    pub fn viewpoint(self) -> u32 {
        self.0 / 2
    }

    /// Whether it enters.
    #[inline]
    pub fn enters(self) -> bool {
        self.0 % 2 == 1
    }
}

/// Sorts toggles and cancels those that undo each other. Gives how many remain, at the front.
#[inline]
pub(super) fn net(toggles: &mut [Toggle]) -> usize {
    toggles.sort_unstable();
    let mut length = 0;
    for at in 0..toggles.len() {
        let toggle = toggles[at];
        if length > 0 && toggles[length - 1].0 ^ toggle.0 == 1 {
            length -= 1;
        } else {
            toggles[length] = toggle;
            length += 1;
        }
    }
    length
}

/// The cuts at which the label changes, in order, each with its sorted toggles. The label starts empty.
#[derive(Clone, Debug, Default)]
pub struct Steps {
    pub(super) cuts: Vec<Cut>,
    /// Where each step's toggles end.
    ends: Vec<usize>,
    toggles: Vec<Toggle>,
}

impl Steps {
    /// Adds a step beyond all others, unless its toggles cancel out.
    #[inline]
    pub fn push(&mut self, cut: Cut, toggles: impl IntoIterator<Item = Toggle>) {
        let start = self.toggles.len();
        self.toggles.extend(toggles);
        let length = net(&mut self.toggles[start..]);
        self.toggles.truncate(start + length);
        if length > 0 {
            self.cuts.push(cut);
            self.ends.push(start + length);
        }
    }

    /// Joins runs of steps. One may start at the very cut where the one before it ends.
    pub fn join(recipes: &impl Recipes, runs: Vec<Self>) -> Self {
        let steps = runs.iter().map(|run| run.cuts.len()).sum();
        let toggles = Vec::with_capacity(runs.iter().map(|run| run.toggles.len()).sum());
        let mut joined = Self { cuts: Vec::with_capacity(steps), ends: Vec::with_capacity(steps), toggles };
        for run in runs.into_iter().filter(|run| !run.cuts.is_empty()) {
            let mut seam = run.toggles(0..1).to_vec();
            if joined.cuts.pop_if(|last| recipes.compare(*last, run.cuts[0]).is_eq()).is_some() {
                joined.ends.pop();
                seam.extend(joined.toggles.drain(joined.ends.last().copied().unwrap_or(0)..));
            }
            joined.push(run.cuts[0], seam);
            let shift = joined.toggles.len();
            joined.cuts.extend(&run.cuts[1..]);
            joined.ends.extend(run.ends[1..].iter().map(|end| end - run.ends[0] + shift));
            joined.toggles.extend(&run.toggles[run.ends[0]..]);
        }
        joined
    }

    /// The toggles of a range of steps, in order.
    #[inline]
    pub(super) fn toggles(&self, steps: Range<usize>) -> &[Toggle] {
        let start_of = |step: usize| step.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.toggles[start_of(steps.start)..start_of(steps.end)]
    }
}
