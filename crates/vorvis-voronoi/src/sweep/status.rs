//! The viewpoints that see the sweep's position, split into the k nearest and the rest.

use vorvis_colvis::internal::{Span, Toggle};
use vorvis_terrain::internal::Cut;

use super::tournament::{Bout, Contender, Prize, Tournament};
use crate::distance::Distance;

#[derive(Clone, Copy, Debug)]
enum Seat {
    Label(u32),
    Reserve(u32),
}

pub(super) struct Status<'a, D> {
    distance: &'a D,
    order: usize,
    /// The k nearest. Its winner is the first to be displaced.
    label: Tournament,
    /// All others. Its winner is the first to step in.
    reserve: Tournament,
    /// Between those two winners.
    challenge: Bout,
    /// By viewpoint; meaningful while it sees.
    seats: Vec<Seat>,
    /// How the label has changed since it was last settled.
    toggles: Vec<Toggle>,
}

impl<'a, D: Distance> Status<'a, D> {
    pub(super) fn new(distance: &'a D, order: usize, viewpoints: usize) -> Self {
        Self {
            distance,
            order,
            label: Tournament::new(Prize::Farthest),
            reserve: Tournament::new(Prize::Nearest),
            challenge: Bout::NONE,
            seats: vec![Seat::Label(0); viewpoints],
            toggles: Vec::new(),
        }
    }

    pub(super) fn label(&self) -> impl Iterator<Item = u32> {
        self.label.contenders().map(|contender| contender.viewpoint)
    }

    /// The next cut at which a duel changes its winner.
    pub(super) fn next_upset(&self) -> Cut {
        let inside = self.distance.earlier(self.label.next_upset(), self.reserve.next_upset());
        self.distance.earlier(inside, self.challenge.upset)
    }

    /// Adds a viewpoint that sees from here up to `until`. Settling puts it on the right side.
    pub(super) fn insert(&mut self, viewpoint: u32, until: Cut) {
        let contender = Contender { viewpoint, until };
        if self.label.len() < self.order && self.reserve.len() == 0 {
            self.seat_in_label(contender);
        } else {
            self.seat_in_reserve(contender);
        }
    }

    pub(super) fn remove(&mut self, viewpoint: u32) -> Contender {
        match self.seats[viewpoint as usize] {
            Seat::Reserve(seat) => self.reserve.remove(seat),
            Seat::Label(seat) => {
                self.toggles.push(Toggle::leave(viewpoint));
                self.label.remove(seat)
            }
        }
    }

    /// Makes the label the k nearest just beyond `now`, and tells how it has changed.
    pub(super) fn settle(&mut self, now: Cut) -> impl Iterator<Item = Toggle> {
        loop {
            self.reserve.repair(self.distance, now);
            if let Some((seat, _)) = self.reserve.winner()
                && self.label.len() < self.order
            {
                let promoted = self.reserve.remove(seat);
                self.seat_in_label(promoted);
                continue;
            }
            self.label.repair(self.distance, now);
            let (Some((_, holder)), Some((_, challenger))) = (self.label.winner(), self.reserve.winner())
            else {
                self.challenge = Bout::NONE;
                break;
            };
            if self.challenge.hold(self.distance, holder, challenger, now) {
                break;
            }
            let rivals = [holder.viewpoint, challenger.viewpoint];
            let [displaced, promoted] = rivals.map(|viewpoint| self.remove(viewpoint));
            self.seat_in_label(promoted);
            self.seat_in_reserve(displaced);
        }
        if cfg!(feature = "slow-asserts") {
            self.assert_settled(now);
        }
        self.toggles.drain(..)
    }

    fn seat_in_label(&mut self, contender: Contender) {
        self.toggles.push(Toggle::enter(contender.viewpoint));
        self.seats[contender.viewpoint as usize] = Seat::Label(self.label.insert(contender));
    }

    fn seat_in_reserve(&mut self, contender: Contender) {
        self.seats[contender.viewpoint as usize] = Seat::Reserve(self.reserve.insert(contender));
    }

    fn assert_settled(&self, now: Cut) {
        assert_eq!(self.label.len(), self.order.min(self.label.len() + self.reserve.len()));
        for (near, far) in
            self.label.contenders().flat_map(|near| self.reserve.contenders().map(move |far| (near, far)))
        {
            let span = Span { start: now, end: self.distance.earlier(near.until, far.until) };
            assert_eq!(self.distance.duel(near.viewpoint, far.viewpoint, span).nearer, near.viewpoint);
        }
    }
}
