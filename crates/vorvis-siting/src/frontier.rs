//! The choices found so far that no other beats in both cost and weight.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use vorvis_exact::Number;

pub(crate) struct Step {
    pub(crate) weight: i64,
    pub(crate) towers: usize,
    /// Where a search needs the new towers to start from, they are the first of these.
    pub(crate) order: Arc<[usize]>,
}

#[derive(Default)]
pub(crate) struct Frontier {
    /// By cost. The weights increase.
    pub(crate) steps: BTreeMap<Number, Step>,
    /// The budgets for which no choice beats the best step.
    pub(crate) proven: BTreeSet<Number>,
}

impl Frontier {
    /// The best step for a budget.
    pub(crate) fn within(&self, budget: &Number) -> Option<&Step> {
        self.steps.range(..=budget).next_back().map(|(_, step)| step)
    }

    pub(crate) fn is_beaten_by(&self, cost: &Number, weight: i64) -> bool {
        self.within(cost).is_none_or(|step| step.weight < weight)
    }

    pub(crate) fn offer(&mut self, cost: &Number, step: Step) {
        if self.is_beaten_by(cost, step.weight) {
            while let Some((dearer, _)) =
                self.steps.range(cost..).next().filter(|(_, old)| old.weight <= step.weight)
            {
                self.steps.remove(&dearer.clone());
            }
            self.steps.insert(cost.clone(), step);
        }
    }

    /// Whether this budget is proven to buy no more, or a greater one that buys the same.
    pub(crate) fn is_proven(&self, budget: &Number) -> bool {
        let weight = |budget| self.within(budget).map(|step| step.weight);
        self.proven.range(budget..).next().is_some_and(|greater| weight(greater) == weight(budget))
    }
}
