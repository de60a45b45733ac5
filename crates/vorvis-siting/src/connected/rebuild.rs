//! Seeks better connected choices by ruin and repair: remove a few neighbouring towers, cover greedily, join by
//! cheapest paths, and thin. It works in floats, and the exact offer has the last word.

use fastrand::Rng;

use super::draft::Draft;
use super::task::{Incumbent, Task};
use crate::graph::{Mesh, Paths};
use crate::partial::Aim;
use crate::prices::Unit;
use crate::table::running_totals;

/// The most towers that one move removes.
const RUIN: usize = 4;
/// The loss that a move is apt to bring and be kept, as a part of what a tower costs, or for the most, covers.
const HEAT: [f64; 2] = [0.15, 0.02];

pub(super) struct Rebuilder<'a> {
    task: &'a Task<'a>,
    /// The seed is fixed, so the outcome is too.
    rng: Rng,
    is_fixed: Vec<bool>,
    prices: Vec<f64>,
    /// The prices, shaken anew for each move.
    noisy: Vec<f64>,
    room: f64,
    /// Growth stops at this weight, and thinning keeps it.
    need: i64,
    current: Vec<usize>,
}

impl<'a> Rebuilder<'a> {
    pub(super) fn new(task: &'a Task, start: &Incumbent) -> Self {
        let need = match task.aim {
            Aim::Most(_) => task.whole,
            Aim::Cheapest { weight, error, .. } => task.whole.min(weight + error + 1),
        };
        let (is_fixed, current) = (task.graph.flags(&task.fixed), start.towers.clone());
        Self {
            task,
            rng: Rng::with_seed(0),
            is_fixed,
            prices: Vec::new(),
            noisy: Vec::new(),
            room: 0.0,
            need,
            current,
        }
    }

    /// Makes a connected choice of any towers, and goes on from it unless it is worse.
    pub(super) fn adopt(&mut self, towers: &[usize], best: &mut Incumbent) {
        self.set_prices(best);
        let mut draft = Draft::new(self.task, towers);
        if self.repair(&mut draft) {
            self.task.offer(&draft.towers, best);
            if self.score(&draft) >= self.score(&Draft::new(self.task, &self.current)) {
                self.current = draft.towers;
            }
        }
    }

    pub(super) fn improve(&mut self, moves: usize, best: &mut Incumbent) {
        self.set_prices(best);
        let mut current = Draft::new(self.task, &self.current);
        let heat = HEAT[usize::from(self.room.is_finite())] * self.score(&current).abs()
            / current.towers.len().max(1) as f64;
        for _ in (0..moves).take_while(|_| !self.task.clock.is_up()) {
            let noise = self.rng.f64().powi(2);
            self.noisy = self.prices.iter().map(|price| price * (1.0 + noise * self.rng.f64())).collect();
            let mut draft = current.clone();
            self.ruin(&mut draft);
            if self.rng.bool() {
                self.grow(&mut draft);
            }
            if self.repair(&mut draft)
                && self.score(&draft) - self.score(&current) >= heat * self.rng.f64().ln()
            {
                current = draft;
                if match self.task.aim {
                    Aim::Most(_) => current.covered > best.weight,
                    Aim::Cheapest { .. } => self.price(&current.towers) < self.price(&best.towers) - 0.5,
                } {
                    self.task.offer(&current.towers, best);
                }
            }
        }
        self.current = current.towers;
    }

    fn set_prices(&mut self, best: &Incumbent) {
        let Task { costs, aim, group, .. } = *self.task;
        let unit = Unit::new(costs, self.task.most_cost(best));
        self.prices = vec![f64::INFINITY; costs.len()];
        group.iter().for_each(|&tower| self.prices[tower] = unit.price(&costs[tower]).max(1e-9));
        self.noisy = self.prices.clone();
        self.room = if let Aim::Most(budget) = aim { unit.within(budget) + 1e-3 } else { f64::INFINITY };
    }

    fn price(&self, towers: &[usize]) -> f64 {
        towers.iter().map(|&tower| self.prices[tower]).sum()
    }

    /// More is better. At one price, more weight leaves more to thin.
    fn score(&self, draft: &Draft) -> f64 {
        match self.task.aim {
            Aim::Most(_) => draft.covered as f64,
            Aim::Cheapest { .. } => {
                let surplus = (draft.covered - self.need) as f64 / self.task.whole.max(1) as f64;
                self.price(&draft.towers) * (surplus / 2.0 - 1.0)
            }
        }
    }

    fn ruin(&mut self, draft: &mut Draft) {
        let Some(&centre) = self.rng.choice(&draft.towers) else { return };
        let nearest = Paths::new(self.task.graph, &self.noisy, &[centre]);
        let removed =
            nearest.filter(|&tower| draft.has[tower] && !self.is_fixed[tower]).take(self.rng.usize(1..=RUIN));
        removed.collect::<Vec<_>>().into_iter().for_each(|tower| draft.toggle(tower));
    }

    /// Says whether the draft then holds the fixed towers, and for the cheapest, what is needed.
    fn repair(&mut self, draft: &mut Draft) -> bool {
        self.join(draft);
        self.grow(draft);
        self.thin(draft);
        self.grow(draft);
        self.task.fixed.iter().all(|&tower| draft.has[tower])
            && self.task.aim.is_met(&draft.towers, draft.covered, &0.into())
    }

    /// Grows a tree to the nearest of the towers, again and again. Those that it cannot afford are dropped.
    fn join(&mut self, draft: &mut Draft) {
        let Some(&first) = self.task.fixed.first().or_else(|| self.rng.choice(&draft.towers)) else { return };
        let mut tolls = self.noisy.clone();
        draft.towers.iter().for_each(|&tower| tolls[tower] = 0.0);
        let mut paths = Paths::new(self.task.graph, &tolls, &[first]);
        let (mut is_joined, mut missing) = (self.task.graph.flags(&[first]), draft.towers.len() - 1);
        let mut price = self.prices[first];
        while missing > 0
            && let Some(tower) = paths.next()
        {
            if draft.has[tower] && !is_joined[tower] {
                let mut path = paths.back_from(tower);
                path.retain(|&step| !is_joined[step]);
                if price + self.price(&path) <= self.room {
                    price += self.price(&path);
                    for step in path {
                        is_joined[step] = true;
                        paths.start_at(step, 0.0);
                        if draft.has[step] { missing -= 1 } else { draft.toggle(step) }
                    }
                }
            }
        }
        for tower in draft.towers.clone().into_iter().filter(|&tower| !is_joined[tower]) {
            draft.toggle(tower);
        }
    }

    /// Adds the path from any tower whose end gains most for the price, again and again.
    fn grow(&self, draft: &mut Draft) {
        let Task { table, weights, graph, clock, .. } = self.task;
        while draft.covered < self.need && !clock.is_up() {
            let left = self.room - self.price(&draft.towers);
            if !self.task.group.iter().any(|&tower| !draft.has[tower] && self.prices[tower] <= left) {
                return;
            }
            let open =
                draft.short.iter().zip(*weights).map(|(&short, &weight)| if short > 0 { weight } else { 0 });
            let totals = running_totals(open);
            let gain = |tower: usize| if draft.has[tower] { 0 } else { table.sum(tower, &totals) };
            let gains: Vec<f64> =
                table.columns().map(|tower| gain(tower).min(self.need - draft.covered) as f64).collect();
            let greatest = gains.iter().copied().fold(0.0, f64::max);

            let mut paths = Paths::new(graph, &self.noisy, &draft.towers);
            if draft.towers.is_empty() {
                self.task.group.iter().for_each(|&tower| paths.start_at(tower, self.noisy[tower]));
            }
            let (mut record, mut best) = (0.0, Vec::new());
            while let Some(tower) = paths.next()
                && greatest > record * paths.distances[tower]
            {
                if gains[tower] > record * paths.distances[tower] {
                    let mut path = paths.back_from(tower);
                    path.retain(|&step| !draft.has[step]);
                    if self.price(&path) <= left {
                        (record, best) = (gains[tower] / paths.distances[tower], path);
                    }
                }
            }
            if best.is_empty() {
                return;
            }
            best.into_iter().for_each(|tower| draft.toggle(tower));
        }
    }

    /// Drops the towers that neither the need nor the links call for, those that lose least for their price first.
    fn thin(&self, draft: &mut Draft) {
        let spare = |draft: &Draft| (draft.covered - self.need).max(0);
        let free = draft.towers.iter().filter(|&&tower| !self.is_fixed[tower]);
        let mut losses: Vec<(i64, usize)> = free.map(|&tower| (draft.loss(tower), tower)).collect();
        losses.retain(|&(loss, _)| loss <= spare(draft));
        let worth = |&(loss, tower): &(i64, usize)| (loss + 1) as f64 / self.noisy[tower];
        losses.sort_by(|a, b| worth(a).total_cmp(&worth(b)));
        let mut idle = losses.into_iter().map(|(_, tower)| tower).collect();
        Mesh::new(self.task.graph, draft.towers.clone()).thin(&mut idle, |mesh, tower| {
            let is_dropped = draft.loss(tower) <= spare(draft) && mesh.try_remove(tower);
            if is_dropped {
                draft.toggle(tower);
            }
            is_dropped
        });
    }
}
