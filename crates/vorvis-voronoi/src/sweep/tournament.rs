//! A balanced tree that knows the nearest, or the farthest, of a changing set of viewpoints.
//!
//! Each inner node holds the duel between the winners of its children, and the cut at which that duel next
//! changes. A sorted tree would have to follow every pair that swaps places: Θ(m²) where all see all.

use vorvis_colvis::internal::Span;
use vorvis_terrain::internal::Cut;

use crate::distance::Distance;

/// A viewpoint, and the cut at which it next loses sight.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contender {
    pub(super) viewpoint: u32,
    pub(super) until: Cut,
}

/// A duel that is held again only when its rivals change or its verdict runs out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bout {
    rivals: Option<[u32; 2]>,
    first_is_nearer: bool,
    pub(super) upset: Cut,
}

impl Bout {
    pub(super) const NONE: Self = Self { rivals: None, first_is_nearer: false, upset: Cut::NEVER };

    /// Whether `a` is nearer than `b` just beyond `now`.
    pub(super) fn hold(&mut self, distance: &impl Distance, a: &Contender, b: &Contender, now: Cut) -> bool {
        let rivals = Some([a.viewpoint, b.viewpoint]);
        if self.rivals != rivals || !distance.precedes(now, self.upset) {
            let verdict = distance.duel(
                a.viewpoint,
                b.viewpoint,
                Span { start: now, end: distance.earlier(a.until, b.until) },
            );
            *self = Self { rivals, first_is_nearer: verdict.nearer == a.viewpoint, upset: verdict.until };
        }
        self.first_is_nearer
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Prize {
    Nearest,
    Farthest,
}

#[derive(Clone, Copy, Debug)]
struct Bracket {
    /// The seat of the subtree's winner.
    winner: Option<u32>,
    bout: Bout,
    /// The first upset in the subtree.
    next_upset: Cut,
}

/// No cut is earlier, so a node marked with it is visited by the next repair.
const STALE: Cut = Cut::before_vertex(0);
const EMPTY: Bracket = Bracket { winner: None, bout: Bout::NONE, next_upset: Cut::NEVER };
const ROOT: usize = 1;

#[derive(Debug)]
pub(super) struct Tournament {
    prize: Prize,
    /// A power of two of them. Seat s is the leaf `seats.len() + s`; node i has children 2i and 2i + 1.
    seats: Vec<Option<Contender>>,
    free_seats: Vec<u32>,
    nodes: Vec<Bracket>,
}

impl Tournament {
    pub(super) fn new(prize: Prize) -> Self {
        Self { prize, seats: vec![None], free_seats: vec![0], nodes: vec![EMPTY; 2] }
    }

    pub(super) fn len(&self) -> usize {
        self.seats.len() - self.free_seats.len()
    }

    pub(super) fn contenders(&self) -> impl Iterator<Item = &Contender> {
        self.seats.iter().flatten()
    }

    /// The winner and its seat, as of the last repair.
    pub(super) fn winner(&self) -> Option<(u32, &Contender)> {
        self.nodes[ROOT].winner.map(|seat| (seat, self.contender(seat)))
    }

    pub(super) fn next_upset(&self) -> Cut {
        self.nodes[ROOT].next_upset
    }

    /// Seats a contender, and tells where.
    pub(super) fn insert(&mut self, contender: Contender) -> u32 {
        if self.free_seats.is_empty() {
            self.double();
        }
        let seat = self.free_seats.pop().expect("there is room now");
        self.replace(seat, Some(contender));
        seat
    }

    pub(super) fn remove(&mut self, seat: u32) -> Contender {
        self.free_seats.push(seat);
        self.replace(seat, None).expect("the seat is taken")
    }

    /// Brings every duel up to date, just beyond `now`.
    pub(super) fn repair(&mut self, distance: &impl Distance, now: Cut) {
        if !distance.precedes(now, self.next_upset()) {
            self.repair_node(distance, ROOT, now);
        }
    }

    fn contender(&self, seat: u32) -> &Contender {
        self.seats[seat as usize].as_ref().expect("a winner's seat is taken")
    }

    fn replace(&mut self, seat: u32, contender: Option<Contender>) -> Option<Contender> {
        let mut node = self.seats.len() + seat as usize;
        self.nodes[node].winner = contender.map(|_| seat);
        while node > ROOT {
            node /= 2;
            self.nodes[node].next_upset = STALE;
        }
        std::mem::replace(&mut self.seats[seat as usize], contender)
    }

    /// Makes the tree the left child of a new root.
    fn double(&mut self) {
        let size = self.seats.len();
        let mut nodes = vec![EMPTY; 4 * size];
        for node in ROOT..2 * size {
            nodes[node + (1 << node.ilog2())] = self.nodes[node];
        }
        self.nodes = nodes;
        self.seats.resize(2 * size, None);
        self.free_seats.extend((size as u32..2 * size as u32).rev());
    }

    fn repair_node(&mut self, distance: &impl Distance, node: usize, now: Cut) {
        let children = [2 * node, 2 * node + 1];
        for child in children {
            if !distance.precedes(now, self.nodes[child].next_upset) {
                self.repair_node(distance, child, now);
            }
        }
        let mut bout = self.nodes[node].bout;
        let winner = match children.map(|child| self.nodes[child].winner) {
            [Some(a), Some(b)] => {
                let a_is_nearer = bout.hold(distance, self.contender(a), self.contender(b), now);
                Some(if a_is_nearer == (self.prize == Prize::Nearest) { a } else { b })
            }
            [a, b] => {
                bout = Bout::NONE;
                a.or(b)
            }
        };
        let below = distance.earlier(self.nodes[children[0]].next_upset, self.nodes[children[1]].next_upset);
        self.nodes[node] = Bracket { winner, bout, next_upset: distance.earlier(below, bout.upset) };
    }
}
