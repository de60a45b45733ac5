//! What every goal is planned with: the weighted table, the terms, the two searches, and the account of a choice.

use rayon::prelude::*;
use vorvis_exact::Number;

use crate::audit::{spanning_tree, thinned};
use crate::clock::Clock;
use crate::connected::Setting;
use crate::cover::{self, ALL_PASSES, Cheapest};
use crate::graph::Mesh;
use crate::network::Network;
use crate::partial::{self, Aim, Effort, Found, Subproblem};
use crate::prices::total;
use crate::table::{RowRun, Table};
use crate::weighted::WeightedTable;
use crate::{Bound, ChosenTower, Error, Goal, Plan, Progress};

pub(crate) type Report<'a> = &'a mut dyn FnMut(Progress);

pub(crate) struct Planner<'a> {
    pub(crate) rows: WeightedTable<'a>,
    /// What the candidates see together.
    pub(crate) coverable: Vec<RowRun>,
    /// Zero for existing towers.
    pub(crate) costs: Vec<Number>,
    /// Increasing.
    pub(crate) existing: Vec<usize>,
    /// If the plan is to be connected.
    pub(crate) network: Option<Network<'a>>,
    pub(crate) clock: Clock<'a>,
}

impl Planner<'_> {
    /// Costs that count the new towers.
    pub(crate) fn counting_costs(&self) -> Vec<Number> {
        let mut costs = vec![Number::ONE; self.costs.len()];
        self.existing.iter().for_each(|&tower| costs[tower] = Number::ZERO);
        costs
    }

    pub(crate) fn with_existing(&self, new: &[usize]) -> Vec<usize> {
        [&self.existing, new].concat()
    }

    /// What keeps these new towers and the existing ones connected while they are thinned.
    pub(crate) fn mesh(&self, new: &[usize]) -> Mesh {
        self.network
            .as_ref()
            .map(|network| Mesh::new(&network.graph, self.with_existing(new)))
            .unwrap_or_default()
    }

    fn setting<'a>(&'a self, costs: &'a [Number], effort: Effort) -> Option<Setting<'a>> {
        let (network, existing) = (self.network.as_ref()?, &self.existing);
        Some(Setting { network, existing, costs, effort, clock: self.clock })
    }

    /// The cheapest new towers by which each row is seen so many times, or by all that can.
    pub(crate) fn cover(
        &self,
        table: &Table,
        times: usize,
        costs: &[Number],
        effort: Effort,
        report: Report,
    ) -> Result<Cheapest, Error> {
        let demands = cover::demands(table, times, &self.existing);
        let passes = if effort == Effort::FULL { ALL_PASSES } else { 1 };
        let Cheapest { new, bound } = match self.setting(costs, effort) {
            Some(setting) => setting.cover(table, &demands, report),
            None => cover::solve(table, &demands, &self.existing, costs, passes, self.clock, report),
        };
        let mesh = &mut self.mesh(&new);
        Ok(Cheapest { new: thinned(table, &demands, new, costs, mesh).ok_or(Error::FailedCheck)?, bound })
    }

    /// The cheapest new towers that join the existing ones: none, unless the plan is to be connected.
    pub(crate) fn relays(&self, costs: &[Number], effort: Effort) -> Result<Cheapest, Error> {
        let nothing = Table::new(0).padded(costs.len(), |_| true, &[]);
        self.cover(&nothing, 1, costs, effort, &mut |_| ())
    }

    /// The best new towers for an aim, and no worse than `start`.
    pub(crate) fn partial(
        &self,
        problem: &Subproblem,
        costs: &[Number],
        aim: Aim,
        start: &[usize],
        effort: Effort,
        report: &mut dyn FnMut(&Found),
    ) -> Found {
        match self.setting(costs, effort) {
            Some(setting) => setting.partial(problem, aim, start, report),
            None => partial::search(problem, costs, aim, start, effort, self.clock, report),
        }
    }

    /// The plan for these new towers, with nothing proven yet.
    pub(crate) fn describe(&self, goal: &Goal, new: &[usize]) -> Result<Plan, Error> {
        let Self { rows, costs, existing, network, .. } = self;
        let mut chosen = self.with_existing(new);
        chosen.sort_unstable();
        let (seen, alone) = (rows.seen_by(&chosen), rows.seen_once(&chosen));
        let tower = |&viewpoint: &usize| {
            let alone = rows.table.among(viewpoint, &alone);
            ChosenTower {
                viewpoint,
                is_existing: existing.binary_search(&viewpoint).is_ok(),
                is_relay: network.is_some() && alone.is_empty(),
                cost: costs[viewpoint].clone(),
                covered_alone: rows.weigh(&alone),
            }
        };
        let mut plan = Plan {
            goal: goal.clone(),
            towers: chosen.par_iter().map(tower).collect(),
            cost: total(costs, new),
            has_unit_costs: *costs == self.counting_costs(),
            whole: rows.whole.to_f64(),
            covered: rows.extent(&seen),
            covered_cells: rows.has_cells.then(|| seen.iter().map(|run| run.rows().len()).sum()),
            coverable: rows.extent(&self.coverable),
            chosen,
            links: None,
            left_out: Vec::new(),
            lost: rows.extent(&[]),
            bound: Bound::Cost(Number::ZERO),
            is_optimal: false,
        };
        if let Some(Network { links, left_out, lost, .. }) = network {
            plan.links = Some(spanning_tree(links, &plan.chosen).ok_or(Error::FailedCheck)?);
            (plan.left_out, plan.lost) = (left_out.clone(), rows.extent(lost));
        }
        Ok(plan)
    }
}
