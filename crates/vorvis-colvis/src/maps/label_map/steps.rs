//! A set of viewpoints that changes along x, stored as its changes.

use std::ops::Range;

use vorvis_terrain::internal::{Cut, Recipes};

use crate::memory::{OutOfMemory, push, reserve, scratch};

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
    ends: Vec<u32>,
    toggles: Vec<Toggle>,
    /// The label is known never to hold two viewpoints, so each step tells all of it.
    has_one_owner: bool,
}

impl Steps {
    /// The steps of a label that holds at most one viewpoint, from each cut at which that changes.
    ///
    /// # Errors
    /// If they do not fit in memory.
    pub fn of_owners(owners: impl ExactSizeIterator<Item = (Cut, Option<u32>)>) -> Result<Self, OutOfMemory> {
        let count = owners.len();
        u32::try_from(2 * count).map_err(|_| OutOfMemory)?;
        let mut steps = Self {
            cuts: scratch(count)?,
            ends: scratch(count)?,
            toggles: scratch(2 * count)?,
            has_one_owner: true,
        };
        let mut previous = None;
        for (cut, owner) in owners {
            debug_assert!(owner != previous && steps.may_follow(cut));
            match (previous.map(Toggle::leave), owner.map(Toggle::enter)) {
                (Some(a), Some(b)) => steps.toggles.extend([a.min(b), a.max(b)]),
                (a, b) => steps.toggles.extend(a.or(b)),
            }
            steps.cuts.push(cut);
            steps.ends.push(steps.toggles.len() as u32);
            previous = owner;
        }
        Ok(steps)
    }

    /// Adds a step beyond all others, unless its toggles cancel out.
    ///
    /// # Errors
    /// If it does not fit in memory.
    pub fn push(&mut self, cut: Cut, toggles: impl IntoIterator<Item = Toggle>) -> Result<(), OutOfMemory> {
        debug_assert!(self.may_follow(cut));
        let start = self.toggles.len();
        toggles.into_iter().try_for_each(|toggle| push(&mut self.toggles, toggle))?;
        let length = net(&mut self.toggles[start..]);
        self.toggles.truncate(start + length);
        if length > 0 {
            self.reserve(1, 0)?;
            self.cuts.push(cut);
            self.ends.push(self.toggles.len() as u32);
        }
        Ok(())
    }

    fn may_follow(&self, cut: Cut) -> bool {
        self.cuts.last().is_none_or(|last| last.rank() <= cut.rank())
    }

    /// Toggles are counted in 32 bits. More would take over 16 GB.
    #[inline]
    fn reserve(&mut self, steps: usize, toggles: usize) -> Result<(), OutOfMemory> {
        u32::try_from(self.toggles.len().saturating_add(toggles)).map_err(|_| OutOfMemory)?;
        reserve(&mut self.cuts, steps)?;
        reserve(&mut self.ends, steps)?;
        reserve(&mut self.toggles, toggles)
    }

    /// Appends later runs of steps, each of which may start at the very cut where the last ends. With them,
    /// the share `done` of all the runs has come.
    pub(crate) fn append(
        &mut self,
        runs: Vec<Self>,
        done: f64,
        recipes: &impl Recipes,
    ) -> Result<(), OutOfMemory> {
        let steps: usize = runs.iter().map(|run| run.cuts.len()).sum();
        if runs.len() > 1 && self.cuts.len() + steps > self.cuts.capacity() {
            // Room for the whole map, if it goes on like this, saves copying it. It is only a guess, so it may fail.
            let guess = |now: usize, more: usize| ((now + more) as f64 / done.powf(1.1)) as usize - now;
            let toggles = runs.iter().map(|run| run.toggles.len()).sum();
            _ = self.reserve(guess(self.cuts.len(), steps), guess(self.toggles.len(), toggles));
        }
        runs.into_iter().try_for_each(|run| self.append_run(run, recipes))
    }

    fn append_run(&mut self, later: Self, recipes: &impl Recipes) -> Result<(), OutOfMemory> {
        let Some(&first) = later.cuts.first() else { return Ok(()) };
        if self.cuts.capacity() == 0 {
            *self = later;
            return Ok(());
        }
        self.has_one_owner = later.has_one_owner;
        let mut seam = later.toggles(0..1).to_vec();
        if self.cuts.pop_if(|last| recipes.compare(*last, first).is_eq()).is_some() {
            self.ends.pop();
            seam.extend(self.toggles.drain(self.ends.last().map_or(0, |&end| end as usize)..));
        }
        self.push(first, seam)?;
        let toggles = later.toggles(1..later.cuts.len());
        self.reserve(later.cuts.len() - 1, toggles.len())?;
        let shift = self.toggles.len() as u32;
        self.cuts.extend(&later.cuts[1..]);
        self.ends.extend(later.ends[1..].iter().map(|end| end - later.ends[0] + shift));
        self.toggles.extend(toggles);
        Ok(())
    }

    /// The label after the first `count` steps, if the last of them tells it.
    #[inline]
    pub(super) fn owner_after(&self, count: usize) -> Option<Option<usize>> {
        let last = || self.toggles(count.saturating_sub(1)..count);
        self.has_one_owner
            .then(|| last().iter().find(|toggle| toggle.enters()).map(|owner| owner.viewpoint() as usize))
    }

    /// The toggles of a range of steps, in order.
    #[inline]
    pub(super) fn toggles(&self, steps: Range<usize>) -> &[Toggle] {
        let start_of = |step: usize| step.checked_sub(1).map_or(0, |previous| self.ends[previous] as usize);
        &self.toggles[start_of(steps.start)..start_of(steps.end)]
    }
}
