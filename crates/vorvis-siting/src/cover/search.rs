//! Narrows a cover that is too large for the solver, and splits it where narrowing stalls.

use vorvis_exact::Number;

use super::MOST_ENTRIES;
use super::floor::{Floor, Raiser};
use super::halving::unmet;
use super::reduce::Demands;
use crate::clock::Clock;
use crate::hopes::Hopes;
use crate::prices::Unit;
use crate::saddle::FIRST_BALANCE;

/// The solver gets parts of up to this many rows.
const SOLVER_ROWS: usize = 40;
/// A part that it does not settle in this many nodes is split and reduced further.
const SOLVER_NODES: u64 = 300;
/// Narrowing stalls when a round closes less than this part of the gap between the bound and the room.
const STALL: f64 = 0.1;
/// The batches of halved rows that the whole component gets, and the least that a batch may hold.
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
    /// The whole component, whose columns index `prices` and `levels`.
    whole: &'a Demands,
    prices: &'a [f64],
    levels: Vec<f64>,
    raiser: Raiser,
    splits: u64,
    most_splits: u64,
    /// Whether nothing was left unsearched for want of time or splits.
    pub(super) is_complete: bool,
    clock: Clock,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        whole: &'a Demands,
        costs: &'a [Number],
        unit: &'a Unit,
        prices: &'a [f64],
        scale: f64,
        splits: u64,
        clock: Clock,
    ) -> Self {
        let levels = vec![0.0; prices.len()];
        Self {
            costs,
            unit,
            whole,
            prices,
            levels,
            raiser: Raiser { scale, balance: FIRST_BALANCE, clock },
            splits: 0,
            most_splits: splits,
            is_complete: true,
            clock,
        }
    }

    /// Raises `least`, a bound on the component's price, and returns the cheapest cover found within `room`.
    pub(super) fn run(&mut self, least: &mut f64, room: f64) -> Option<Pick> {
        let mut part = self.whole.clone();
        *least = least.max(self.relax(&mut part, room, STALL / 20.0, ROOT_ROUNDS).least);
        let mut hopes = Hopes::new(room - *least);
        loop {
            let hope = *least + hopes.next(self.splits);
            let hope = room.min(if self.unit.is_whole { hope.floor().max(least.ceil()) } else { hope });
            let pick = self.cheapest(part.clone(), hope, 0);
            if pick.is_some() || !self.is_complete || hope == room {
                return pick;
            }
            *least = hope + f64::from(self.unit.is_whole);
        }
    }

    fn place(&self, candidate: usize) -> usize {
        self.whole.table.column_of(candidate).expect("parts come from the whole")
    }

    fn places(&self, part: &Demands) -> Vec<usize> {
        part.table.columns().map(|column| self.place(part.table.candidate(column))).collect()
    }

    fn pick(&self, candidates: Vec<usize>) -> Pick {
        Pick {
            price: candidates.iter().map(|&candidate| self.prices[self.place(candidate)]).sum(),
            candidates,
        }
    }

    fn cheapest(&mut self, mut part: Demands, mut room: f64, depth: usize) -> Option<Pick> {
        let (mut taken, mut best) = (Pick::default(), None);
        while part.is_feasible() {
            let (forced, rest) = part.reduce(self.costs, self.clock);
            taken = taken.join(&self.pick(forced));
            if taken.price > room {
                break;
            }
            let parts = rest.split();
            part = match <[Demands; 1]>::try_from(parts) {
                Ok([only]) => only,
                Err(parts) => {
                    return self
                        .each(parts, room - taken.price, depth)
                        .map(|rest| taken.join(&rest))
                        .or(best);
                }
            };
            let floor = self.relax(&mut part, room - taken.price, STALL, 1);
            let gap = room - taken.price - floor.least;
            if gap < 0.0 {
                break;
            }
            let mut dropped: Vec<bool> = floor.margins.iter().map(|&margin| margin > gap).collect();
            let needed: Vec<bool> = floor.margins.iter().map(|&margin| -margin > gap).collect();
            if dropped.iter().zip(&needed).filter(|(dropped, needed)| **dropped || **needed).count() * 10
                < dropped.len()
            {
                if let Some(settled) = self.settle(&part) {
                    return Some(taken.join(&settled)).filter(|pick| pick.price <= room).or(best);
                }
                if self.splits == self.most_splits || depth == DEEPEST || self.clock.is_up() {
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
            let needed_columns = part.table.columns().filter(|&column| needed[column]);
            taken =
                taken.join(&self.pick(needed_columns.map(|column| part.table.candidate(column)).collect()));
            part = part.decided(|column| needed[column], |column| dropped[column]);
        }
        best
    }

    /// The cheapest covers of independent parts, the smallest first, as each leaves the next less room.
    fn each(&mut self, mut parts: Vec<Demands>, room: f64, depth: usize) -> Option<Pick> {
        parts.sort_by_key(|part| part.table.rows());
        let mut floors = Vec::new();
        for part in &mut parts {
            let least = self.relax(part, room - floors.iter().sum::<f64>(), STALL / 4.0, 0).least.max(0.0);
            floors.push(if self.unit.is_whole { least.ceil() } else { least });
        }
        let (mut all, mut later) = (Pick::default(), floors.iter().sum::<f64>());
        for (part, floor) in parts.into_iter().zip(floors) {
            later -= floor;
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
        let verdict = part.program(prices, None, SOLVER_NODES).solve(self.clock);
        let columns = verdict.chosen.filter(|columns| verdict.is_final && part.is_met_by(columns))?;
        Some(self.pick(columns.into_iter().map(|column| part.table.candidate(column)).collect()))
    }

    /// A large column that is mostly, but not wholly, taken: both halves of a split on it tend to end soon.
    fn most_in_doubt(&self, part: &Demands, is_open: impl Fn(usize) -> bool) -> usize {
        let places = self.places(part);
        let doubt = |column: usize| {
            let level = self.levels[places[column]];
            level * level * (1.001 - level) * part.table.rows_of(column).count() as f64
        };
        let open = part.table.columns().filter(|&column| is_open(column));
        open.max_by(|&a, &b| doubt(a).total_cmp(&doubt(b))).expect("most columns are open")
    }

    /// Raises the part's floor, and again after each of up to `rounds` batches of halved rows.
    fn relax(&mut self, part: &mut Demands, room: f64, stall: f64, rounds: usize) -> Floor {
        let places = self.places(part);
        let prices: Vec<f64> = places.iter().map(|&place| self.prices[place]).collect();
        let mut levels: Vec<f64> = places.iter().map(|&place| self.levels[place]).collect();
        let mut floor = self.raiser.raise(part, &prices, &mut levels, room, stall);
        for _ in 0..rounds {
            if floor.least > room || self.clock.is_up() || part.table.entries() > MOST_ENTRIES {
                break;
            }
            let unmet = unmet(part, &levels, BATCH + part.table.rows() / 50);
            if unmet.is_empty() {
                break;
            }
            part.halved.extend(unmet);
            let next = self.raiser.raise(part, &prices, &mut levels, room, stall);
            if next.least > floor.least {
                floor = next;
            }
        }
        places.into_iter().zip(levels).for_each(|(place, level)| self.levels[place] = level);
        floor
    }
}
