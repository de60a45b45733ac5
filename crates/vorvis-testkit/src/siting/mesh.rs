//! Random links, and which sets they connect.

use fastrand::Rng;
use vorvis_siting::Links;

use super::ground::{Set, members};

#[derive(Debug)]
pub(super) struct Mesh {
    pub(super) pairs: Vec<[usize; 2]>,
    pub(super) gateways: Set,
}

impl Mesh {
    /// Few links, so that relays are needed: most are a tree or a chain and a few more.
    pub(super) fn random(count: usize, rng: &mut Rng) -> Self {
        let mut order = Vec::from_iter(0..count);
        rng.shuffle(&mut order);
        let (reach, breaks, more) = (rng.usize(1..4), rng.u32(..3), rng.usize(..=count));
        let mut pairs = Vec::from_iter((0..more).map(|_| [rng.usize(..count), rng.usize(..count)]));
        for at in 1..count {
            if rng.u32(..8) >= breaks {
                pairs.push([order[at], order[rng.usize(at.saturating_sub(reach)..at)]]);
            }
        }
        let gateways = if rng.u32(..4) == 0 { rng.usize(..1 << count) & rng.usize(..) } else { 0 };
        Self { pairs, gateways }
    }

    pub(super) fn links(&self) -> Links {
        Links::new(self.pairs.iter().copied()).with_gateways(members(self.gateways))
    }

    /// The groups into which a set falls, by their lowest members.
    pub(super) fn groups(&self, mut set: Set) -> Vec<Set> {
        let mut groups = Vec::new();
        while set != 0 {
            let (mut group, mut before) = (1 << set.trailing_zeros(), 0);
            while std::mem::replace(&mut before, group) != group {
                for linked in self.pairs.iter().map(|[a, b]| 1 << a | 1 << b).chain([self.gateways]) {
                    group |= if linked & group != 0 { linked & set } else { 0 };
                }
            }
            groups.push(group);
            set ^= group;
        }
        groups
    }

    /// The members of `shown` in each group of `set` that has any.
    pub(super) fn listed(&self, set: Set, shown: Set) -> Vec<Vec<usize>> {
        let groups = self.groups(set).into_iter().filter(|group| group & shown != 0);
        let mut listed: Vec<Vec<usize>> = groups.map(|group| members(group & shown).collect()).collect();
        listed.sort();
        listed
    }
}
