//! One independent part of a cover, with the best choice and bound known for it.

use vorvis_exact::Number;

use super::reduce::{Demands, MOST_ENTRIES};
use super::search::{Pick, Search};
use super::swaps::cheaper;
use crate::audit::thinned;
use crate::clock::Clock;
use crate::graph::Mesh;
use crate::greedy::Greedy;
use crate::prices::{Unit, total};
use crate::solver::MOST_TERMS;

/// Up to this many rows, the solver is likely to settle a component unaided, in [`SOLVER_NODES`].
const EASY_ROWS: usize = 100;
const SOLVER_NODES: u64 = 200;
/// The swaps for each row, and the splits, that an effort of 1 buys.
const FIRST_STEPS: usize = 20;
const FIRST_SPLITS: u64 = 200;
/// Each swap looks at every chosen column, so a large cover gets fewer swaps: this many looks.
const FIRST_LOOKS: usize = 5_000_000;

pub(super) struct Component {
    part: Demands,
    columns: Vec<usize>,
    pub(super) cost: Number,
    pub(super) bound: Number,
}

impl Component {
    /// Starts from the greedy choice.
    pub(super) fn new(part: Demands, costs: &[Number], clock: Clock) -> Self {
        let weights = vec![1; part.table.rows()];
        let mut greedy = Greedy::new(&part.table, &weights, part.demands.clone(), costs);
        let mut columns = Vec::new();
        while let Some(column) = greedy.best(i64::MAX, |_| true, clock) {
            greedy.take(column);
            columns.push(column);
        }
        let columns = thinned(&part.table, &part.demands, columns, costs, &mut Mesh::default())
            .expect("greed meets every demand");
        let cost = total(costs, &part.table.candidates_of(&columns));
        let mut component = Self { part, columns, cost, bound: Number::ZERO };
        let (unit, prices) = component.prices(costs);
        component.bound = unit.at_least(component.packing_bound(prices, clock));
        component
    }

    pub(super) fn size(&self) -> usize {
        self.part.table.rows()
    }

    pub(super) fn chosen(&self) -> Vec<usize> {
        self.part.table.candidates_of(&self.columns)
    }

    /// Whether another try could improve the choice or its bound.
    pub(super) fn is_open(&self) -> bool {
        self.bound < self.cost
    }

    fn prices(&self, costs: &[Number]) -> (Unit, Vec<f64>) {
        let costs = self.part.table.candidates().iter().map(|&candidate| &costs[candidate]);
        let unit = Unit::new(costs.clone(), &self.cost);
        let prices = costs.map(|cost| unit.price(cost).max(1e-12)).collect();
        (unit, prices)
    }

    /// Each row in turn claims what is left of the price of its cheapest column, from all its columns.
    fn packing_bound(&self, mut left: Vec<f64>, clock: Clock) -> f64 {
        let mut bound = 0.0;
        self.part.table.sweep(|row, seers| {
            let claim = seers.iter().map(|&seer| left[seer as usize]).fold(f64::INFINITY, f64::min);
            seers.iter().for_each(|&seer| left[seer as usize] -= claim);
            bound += claim * f64::from(self.part.demands[row]);
            row % 64 != 63 || !clock.is_up()
        });
        bound
    }

    /// Tries again, with four times the effort of the pass before. The solver has the first try, which settles
    /// nearly all components. The rest are narrowed and split for it.
    pub(super) fn improve(&mut self, costs: &[Number], pass: u32, clock: Clock) {
        let effort = 4u64.pow(pass);
        let can_write_out = self.part.table.entries() <= MOST_ENTRIES;
        if can_write_out && (pass > 0 || self.size() > EASY_ROWS) {
            let steps = effort * (FIRST_STEPS * self.size()).min(FIRST_LOOKS / self.columns.len()) as u64;
            self.offer(cheaper(&self.part, &self.prices(costs).1, &self.columns, steps, clock), costs);
        }
        if !self.is_open() || clock.is_up() {
            return;
        }
        let (unit, prices) = self.prices(costs);
        let (bound, is_proven) = if pass == 0 && self.part.table.entries() <= MOST_TERMS {
            let nodes = if self.size() > EASY_ROWS { 1 } else { SOLVER_NODES };
            let verdict = self.part.program(prices, Some(self.columns.clone()), nodes).solve(clock);
            let is_sound = verdict.chosen.is_some_and(|columns| self.offer(columns, costs));
            (verdict.bound.unwrap_or(0.0), verdict.is_final && is_sound)
        } else {
            let typical = unit.price(&self.cost) / self.size() as f64;
            let mut search =
                Search::new(&self.part, costs, &unit, &prices, typical, effort * FIRST_SPLITS, clock);
            let mut bound = unit.price(&self.bound);
            let (pick, is_complete) = (search.run(&mut bound, unit.below(&self.cost)), search.is_complete);
            let columns = |pick: Pick| self.part.table.columns_of(&pick.candidates);
            (bound, pick.map(columns).is_none_or(|columns| self.offer(columns, costs)) && is_complete)
        };
        self.bound = if is_proven { self.cost.clone() } else { unit.at_least(bound).max(self.bound.clone()) };
        self.bound = self.bound.clone().min(self.cost.clone());
    }

    /// Keeps the columns if they are a cheaper cover. Says whether they are a cover.
    fn offer(&mut self, columns: Vec<usize>, costs: &[Number]) -> bool {
        let Some(columns) =
            thinned(&self.part.table, &self.part.demands, columns, costs, &mut Mesh::default())
        else {
            return false;
        };
        let cost = total(costs, &self.part.table.candidates_of(&columns));
        if cost < self.cost {
            (self.columns, self.cost) = (columns, cost);
        }
        true
    }
}
