//! Searches the markets that could hold a better choice, with ever more modest hopes.

use std::rc::Rc;
use std::time::Instant;

use vorvis_exact::Number;

use super::Market;
use super::anneal::anneal;
use super::best::{Aim, Best, STEP};
use super::market::Fate;
use crate::clock::Clock;
use crate::hopes::Hopes;
use crate::saddle::FIRST_BALANCE;

/// Swaps are tried again after this many visits, and for twice as long each time that number doubles.
const SWAP_AFTER: usize = 64;

/// How hard to search.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The most markets to visit.
    pub(crate) visits: usize,
    /// The swaps for each column in the first annealing.
    pub(crate) swaps: usize,
}

impl Effort {
    pub(crate) const FULL: Self = Self { visits: usize::MAX, swaps: 30 };
}

/// The best choice so far, and what is known of all others.
pub(crate) struct Found {
    pub(crate) new: Vec<usize>,
    pub(crate) weight: i64,
    pub(crate) cost: Number,
    /// For [`Aim::Most`], no choice covers more.
    pub(crate) most: i64,
    /// For [`Aim::Cheapest`], no choice costs less.
    pub(crate) least_cost: Number,
    pub(crate) is_optimal: bool,
}

/// What is known of the choices in a market.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) most: f64,
    pub(super) least_price: f64,
}

/// A market that waits to be searched, as one decision on its parent.
#[derive(Clone)]
pub(super) struct Branch {
    pub(super) parent: Rc<Market>,
    pub(super) decision: Option<(usize, Fate)>,
    pub(super) limits: Limits,
}

pub(super) struct Search<'a> {
    pub(super) best: Best<'a>,
    /// Between them and the one at hand, they hold a best choice, if any beats `best`.
    pub(super) waiting: Vec<Branch>,
    pub(super) balance: f64,
    visits: usize,
    pub(super) effort: Effort,
    pub(super) clock: Clock,
    pub(super) report: &'a mut dyn FnMut(&Found),
}

/// Starts from the better of the greedy choice and `start`.
pub(crate) fn search(
    market: &Market,
    costs: &[Number],
    aim: Aim,
    start: &[usize],
    effort: Effort,
    clock: Clock,
    report: &mut dyn FnMut(&Found),
) -> Found {
    let began = Instant::now();
    let is_free = |column| costs[market.table.candidate(column)] == Number::ZERO;
    let root = if market.table.columns().any(is_free) {
        Rc::new(market.narrowed(costs, |column| if is_free(column) { Fate::Taken } else { Fate::Open }))
    } else {
        Rc::new(market.clone())
    };
    let mut best = Best::greedy(&root, costs, aim, clock);
    best.offer(
        start.to_vec(),
        market.covered(start.iter().filter_map(|&tower| market.table.column_of(tower))),
    );

    // The longest step between two looks at the clock takes about as long as that did.
    let clock = clock.less(began.elapsed());
    let mut search =
        Search { best, waiting: Vec::new(), balance: FIRST_BALANCE, visits: 0, effort, clock, report };
    while !search.run(&root) {
        search.best.set_prices(&root);
    }
    search.found(None)
}

impl Search<'_> {
    fn may_go_on(&self) -> bool {
        self.visits < self.effort.visits && !self.clock.is_up()
    }

    /// Returns `false` if it must be run again with finer prices.
    fn run(&mut self, root: &Rc<Market>) -> bool {
        self.best.hope = None;
        let limits = Limits { most: root.most() as f64, least_price: 0.0 };
        self.waiting = vec![Branch { parent: root.clone(), decision: None, limits }];
        self.step();
        let Some(&Branch { mut limits, .. }) = self.waiting.first().filter(|_| self.may_go_on()) else {
            return !self.best.has_outgrown_prices();
        };
        // The two halves of the narrowed root are searched once for each hope.
        let (halves, narrowed) = (self.waiting.clone(), self.waiting[0].parent.clone());
        let mut hopes = Hopes::new(match self.best.aim {
            Aim::Most(_) => limits.most - self.best.weight as f64,
            Aim::Cheapest { .. } => self.best.unit.price(&self.best.cost) - limits.least_price,
        });
        while !self.found(None).is_optimal && self.may_go_on() {
            let stride = hopes.next(self.visits as u64);
            let hope = match self.best.aim {
                Aim::Most(_) => (limits.most - stride).floor(),
                Aim::Cheapest { .. } if self.best.unit.is_whole => {
                    (limits.least_price + stride).floor().max(limits.least_price.ceil())
                }
                Aim::Cheapest { .. } => limits.least_price + stride,
            };
            self.best.hope = Some(hope);
            while !self.waiting.is_empty() && self.may_go_on() {
                self.step();
                if self.visits >= SWAP_AFTER && self.visits.is_power_of_two() {
                    let hope = self.best.hope.take();
                    anneal(
                        &narrowed,
                        &self.ceiling(&narrowed),
                        &mut self.best,
                        self.effort.swaps * self.visits / SWAP_AFTER,
                        self.clock,
                    );
                    self.best.hope = hope;
                }
                if self.best.has_outgrown_prices() {
                    return false;
                }
            }
            if self.waiting.is_empty() {
                limits = self.short_of(hope);
                self.waiting = halves.iter().map(|half| Branch { limits, ..half.clone() }).collect();
            }
        }
        !self.best.has_outgrown_prices()
    }

    /// What is known of the choices that fall short of a hope.
    fn short_of(&self, hope: f64) -> Limits {
        match self.best.aim {
            Aim::Most(_) => Limits { most: hope - 1.0, least_price: 0.0 },
            Aim::Cheapest { .. } => {
                Limits { most: f64::MAX, least_price: hope + f64::from(self.best.unit.is_whole) }
            }
        }
    }

    fn step(&mut self) {
        let may_go_on = self.may_go_on();
        if let Some(branch) = self.waiting.pop_if(|_| may_go_on) {
            self.visits += 1;
            self.visit(branch);
        }
    }

    pub(super) fn found(&self, at_hand: Option<Limits>) -> Found {
        let Best { new, weight, cost, unit, hope, .. } = &self.best;
        let open = self
            .waiting
            .iter()
            .map(|branch| branch.limits)
            .chain(at_hand)
            .chain(hope.map(|hope| self.short_of(hope)));
        let most = open.clone().map(|limits| limits.most as i64).fold(*weight, i64::max);
        let least_price = open.map(|limits| limits.least_price).fold(f64::INFINITY, f64::min);
        let is_cheapest =
            if unit.is_whole { least_price > unit.below(cost) } else { least_price >= unit.below(cost) };
        let least_cost = if is_cheapest { cost.clone() } else { unit.at_least(least_price) };
        let is_optimal = if let Aim::Most(_) = self.best.aim { most < weight + STEP } else { is_cheapest };
        Found { new: new.clone(), weight: *weight, cost: cost.clone(), most, least_cost, is_optimal }
    }
}
