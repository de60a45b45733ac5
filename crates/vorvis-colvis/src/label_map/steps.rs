//! A set of viewpoints that changes along x, stored as its changes.

use std::ops::Range;

use vorvis_terrain::internal::{Cut, Recipes};

/// So few are quicker to apply one by one.
const FEW_TOGGLES: usize = 4;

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

/// Applies the toggles of some steps to a sorted label.
#[inline]
pub(super) fn apply(toggles: &[Toggle], label: &mut Vec<usize>) {
    let viewpoints = toggles.iter().map(|toggle| toggle.viewpoint() as usize);
    if toggles.len() <= FEW_TOGGLES {
        viewpoints.for_each(|viewpoint| match label.binary_search(&viewpoint) {
            Ok(at) if at + 1 == label.len() => label.truncate(at),
            Ok(at) => _ = label.remove(at),
            Err(at) => label.insert(at, viewpoint),
        });
    } else {
        label.extend(viewpoints);
        // The stable sort only has to merge the label with each step's sorted run.
        label.sort();
        *label = label
            .chunk_by(usize::eq)
            .filter(|copies| copies.len() % 2 == 1)
            .map(|copies| copies[0])
            .collect();
    }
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

    /// Appends later steps. They may start at the very cut where these end.
    pub(crate) fn followed_by(mut self, later: Self, recipes: &impl Recipes) -> Self {
        let Some(&first) = later.cuts.first().filter(|_| !self.cuts.is_empty()) else {
            return if self.cuts.is_empty() { later } else { self };
        };
        let mut seam = later.toggles(0..1).to_vec();
        if self.cuts.pop_if(|last| recipes.compare(*last, first).is_eq()).is_some() {
            self.ends.pop();
            seam.extend(self.toggles.drain(self.ends.last().copied().unwrap_or(0)..));
        }
        self.push(first, seam);
        let shift = self.toggles.len();
        self.cuts.extend(&later.cuts[1..]);
        self.ends.extend(later.ends[1..].iter().map(|end| end - later.ends[0] + shift));
        self.toggles.extend(&later.toggles[later.ends[0]..]);
        self
    }

    /// The toggles of a range of steps, in order.
    #[inline]
    pub(super) fn toggles(&self, steps: Range<usize>) -> &[Toggle] {
        let start_of = |step: usize| step.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.toggles[start_of(steps.start)..start_of(steps.end)]
    }
}
