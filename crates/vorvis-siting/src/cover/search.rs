//! Narrows a cover that is too large for the solver, and splits it where narrowing stalls.

use vorvis_exact::Number;

use super::lower_bound::{LowerBound, Relaxation};
use super::reduce::{Demands, MOST_ENTRIES};
use super::zero_half::unmet;
use crate::clock::Clock;
use crate::prices::Unit;
use crate::primal_dual::FIRST_BALANCE;
use crate::targets::Targets;

/// The solver gets parts of up to this many rows.
const SOLVER_ROWS: usize = 40;
/// A part that it does not settle in this many nodes is split and reduced further.
const SOLVER_NODES: u64 = 300;
/// Narrowing stalls when a round closes less than this part of the gap between the bound and the room.
const STALL: f64 = 0.1;
/// The batches of zero-half cuts that the whole component gets, and the least that a batch may hold.
const ROOT_ROUNDS: usize = 20;
const BATCH: usize = 20;
/// Deeper splits could overflow the stack, and would never finish.
const DEEPEST: usize = 400;

/// Some candidates, and the sum of their prices.
#[derive(Clone, Default)]
pub(super) struct Pick {
    pub(super) candidates: Vec<usize>,
    price: f64,
}

impl Pick {
    fn join(mut self, other: &Self) -> Self {
        self.candidates.extend(&other.candidates);
        self.price += other.price;
        self
    }
}

pub(super) struct Search<'a> {
    costs: &'a [Number],
    unit: &'a Unit,
    /// The whole component, whose columns index `prices` and `primals`.
    whole: &'a Demands,
    prices: &'a [f64],
    primals: Vec<f64>,
    relaxation: Relaxation<'a>,
    splits: u64,
    most_splits: u64,
    /// Whether nothing was left unsearched for want of time or splits.
    pub(super) is_complete: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        whole: &'a Demands,
        costs: &'a [Number],
        unit: &'a Unit,
        prices: &'a [f64],
        scale: f64,
        splits: u64,
        clock: Clock<'a>,
    ) -> Self {
        Self {
            costs,
            unit,
            whole,
            prices,
            primals: vec![0.0; prices.len()],
            relaxation: Relaxation { scale, balance: FIRST_BALANCE, clock },
            splits: 0,
            most_splits: splits,
            is_complete: true,
        }
    }

    /// Raises `least`, a bound on the component's price, and returns the cheapest cover found within `room`.
    pub(super) fn run(&mut self, least: &mut f64, room: f64) -> Option<Pick> {
        let mut part = self.whole.clone();
        *least = least.max(self.relax(&mut part, room, STALL / 20.0, ROOT_ROUNDS).least);
        let mut targets = Targets::new(room - *least);
        loop {
            let target = targets.price(*least, self.unit, self.splits).min(room);
            let pick = self.cheapest(part.clone(), target, 0);
            if pick.is_some() || !self.is_complete || target == room {
                return pick;
            }
            *least = target + f64::from(self.unit.is_whole);
        }
    }

    fn places(&self, part: &Demands) -> Vec<usize> {
        self.whole.table.columns_of(part.table.candidates())
    }

    fn pick(&self, candidates: Vec<usize>) -> Pick {
        let places = self.whole.table.columns_of(&candidates);
        Pick { price: places.iter().map(|&place| self.prices[place]).sum(), candidates }
    }

    fn cheapest(&mut self, mut part: Demands, mut room: f64, depth: usize) -> Option<Pick> {
        let (mut taken, mut best) = (Pick::default(), None);
        while part.is_feasible() {
            let (forced, rest) = part.reduce(self.costs, self.relaxation.clock);
            taken = taken.join(&self.pick(forced));
            if taken.price > room {
                break;
            }
            let parts = rest.split();
            part = match <[Demands; 1]>::try_from(parts) {
                Ok([only]) => only,
                Err(parts) => {
                    let rest = self.each(parts, room - taken.price, depth);
                    return rest.map(|rest| taken.join(&rest)).or(best);
                }
            };
            let bound = self.relax(&mut part, room - taken.price, STALL, 1);
            let gap = room - taken.price - bound.least;
            if gap < 0.0 {
                break;
            }
            let mut dropped: Vec<bool> = bound.margins.iter().map(|&margin| margin > gap).collect();
            let needed: Vec<bool> = bound.margins.iter().map(|&margin| -margin > gap).collect();
            if bound.margins.iter().filter(|margin| margin.abs() > gap).count() * 10 < dropped.len() {
                if let Some(settled) = self.settle(&part) {
                    return if taken.price + settled.price <= room {
                        Some(taken.join(&settled))
                    } else {
                        best
                    };
                }
                if self.splits == self.most_splits || depth == DEEPEST || self.relaxation.clock.is_up() {
                    self.is_complete = false;
                    break;
                }
                self.splits += 1;
                let column = self.most_in_doubt(&part, |column| !dropped[column] && !needed[column]);
                let with = taken.clone().join(&self.pick(vec![part.table.candidate(column)]));
                let rest = part.decided(|other| other == column, |other| dropped[other]);
                if let Some(rest) = self.cheapest(rest, room - with.price, depth + 1) {
                    room = with.price + rest.price - 1.0;
                    best = Some(with.join(&rest));
                }
                dropped[column] = true;
            }
            taken = taken.join(&self.pick(part.table.candidates_where(|column| needed[column])));
            part = part.decided(|column| needed[column], |column| dropped[column]);
        }
        best
    }

    /// The cheapest covers of independent parts, the smallest first, as each leaves the next less room.
    fn each(&mut self, mut parts: Vec<Demands>, room: f64, depth: usize) -> Option<Pick> {
        parts.sort_by_key(|part| part.table.rows());
        let mut bounds = Vec::new();
        for part in &mut parts {
            let least = self.relax(part, room - bounds.iter().sum::<f64>(), STALL / 4.0, 0).least.max(0.0);
            bounds.push(if self.unit.is_whole { least.ceil() } else { least });
        }
        let (mut all, mut later) = (Pick::default(), bounds.iter().sum::<f64>());
        for (part, bound) in parts.into_iter().zip(bounds) {
            later -= bound;
            let pick = self.cheapest(part, room - all.price - later, depth)?;
            all = all.join(&pick);
        }
        Some(all)
    }

    /// The cheapest cover of a small part, if the solver proves one.
    fn settle(&self, part: &Demands) -> Option<Pick> {
        if part.table.rows() > SOLVER_ROWS {
            return None;
        }
        let prices = self.places(part).into_iter().map(|place| self.prices[place]).collect();
        let verdict = part.program(prices, None, SOLVER_NODES).solve(self.relaxation.clock);
        let columns = verdict.chosen.filter(|columns| verdict.is_final && part.is_met_by(columns))?;
        Some(self.pick(part.table.candidates_of(&columns)))
    }

    /// A large column that is mostly, but not wholly, taken: both halves of a split on it tend to end soon.
    fn most_in_doubt(&self, part: &Demands, is_open: impl Fn(usize) -> bool) -> usize {
        let places = self.places(part);
        let doubt = |column: usize| {
            let primal = self.primals[places[column]];
            primal * primal * (1.001 - primal) * part.table.size(column) as f64
        };
        let open = part.table.columns().filter(|&column| is_open(column));
        open.max_by(|&a, &b| doubt(a).total_cmp(&doubt(b))).expect("most columns are open")
    }

    /// Raises the part's lower bound, and again after each of up to `rounds` batches of zero-half cuts.
    fn relax(&mut self, part: &mut Demands, room: f64, stall: f64, rounds: usize) -> LowerBound {
        let places = self.places(part);
        let prices: Vec<f64> = places.iter().map(|&place| self.prices[place]).collect();
        let mut primals: Vec<f64> = places.iter().map(|&place| self.primals[place]).collect();
        let mut bound = self.relaxation.raise(part, &prices, &mut primals, room, stall);
        for _ in 0..rounds {
            if bound.least > room || self.relaxation.clock.is_up() || part.table.entries() > MOST_ENTRIES {
                break;
            }
            let unmet = unmet(&part.table, &part.demands, &primals, BATCH + part.table.rows() / 50);
            if unmet.is_empty() {
                break;
            }
            part.cuts.extend(unmet);
            let next = self.relaxation.raise(part, &prices, &mut primals, room, stall);
            if next.least > bound.least {
                bound = next;
            }
        }
        places.into_iter().zip(primals).for_each(|(place, primal)| self.primals[place] = primal);
        bound
    }
}
