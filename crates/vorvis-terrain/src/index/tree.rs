//! The shape of the tree, and the walk through it that every query shares.

use std::ops::Range;
use std::sync::OnceLock;

/// A way along the x axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Towards smaller x.
    Left,
    /// Towards larger x.
    Right,
}

#[doc(hidden)]
impl Direction {
    #[inline(always)]
    pub fn pick<T>(self, left: T, right: T) -> T {
        if self == Self::Left { left } else { right }
    }

    /// The vertex after `vertex`.
    #[inline(always)]
    pub fn step(self, vertex: usize) -> usize {
        vertex.wrapping_add_signed(self.pick(-1, 1))
    }

    /// The vertex before `vertex`.
    #[inline(always)]
    pub fn step_back(self, vertex: usize) -> usize {
        vertex.wrapping_add_signed(self.pick(1, -1))
    }

    /// The edge by which a walk arrives at `vertex`.
    #[inline(always)]
    pub fn edge_before(self, vertex: usize) -> usize {
        vertex - self.pick(0, 1)
    }
}

/// A leaf has 2⁴ edges.
pub(crate) const LEAF_LEVEL: u32 = 4;
/// What costs more to make than a band starts one level higher.
pub(crate) const LAZY_LEVEL: u32 = LEAF_LEVEL + 1;

/// The `index`-th block of 2^`level` edges, with the vertices at both its ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) level: u32,
    pub(crate) index: usize,
}

impl Node {
    #[inline]
    pub(crate) fn edges(self, edge_count: usize) -> Range<usize> {
        self.index << self.level..edge_count.min((self.index + 1) << self.level)
    }

    pub(crate) fn children(self, edge_count: usize) -> impl Iterator<Item = Self> {
        let children = [0, 1].map(|half| Self { level: self.level - 1, index: 2 * self.index + half });
        children.into_iter().filter(move |child| !child.edges(edge_count).is_empty())
    }
}

/// How many nodes each level has, from level `lowest` up to the root.
pub(crate) fn level_sizes(edge_count: usize, lowest: u32) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(edge_count.div_ceil(1 << lowest)), |&size| {
        (size > 1).then(|| size.div_ceil(2))
    })
}

/// A question that the tree can narrow down.
pub(crate) trait Search {
    /// Blocks of this level are scanned.
    const LOWEST_LEVEL: u32;

    /// True only if the node holds no answer.
    fn is_clear(&mut self, node: Node) -> bool;

    /// Whether arriving at `vertex` answers the question.
    fn is_answer(&mut self, vertex: usize) -> bool;
}

/// The first answer after vertex `from`, up to and including vertex `to`.
///
/// The walk climbs while nodes are clear and descends when one is not, so a near answer costs little.
#[inline(always)]
pub(crate) fn walk<S: Search>(search: &mut S, direction: Direction, from: usize, to: usize) -> Option<usize> {
    let mut level = S::LOWEST_LEVEL;
    let mut at = from;
    while direction.pick(at > to, at < to) {
        let index = (at - direction.pick(1, 0)) >> level;
        let far = direction.pick((index << level).max(to), ((index + 1) << level).min(to));
        // The first leaf holds the start, which often lies on the very line that is asked about.
        if at != from && search.is_clear(Node { level, index }) {
            at = far;
        } else if level > S::LOWEST_LEVEL {
            level -= 1;
            continue;
        }
        while at != far {
            at = direction.step(at);
            if search.is_answer(at) {
                return Some(at);
            }
        }
        if at.trailing_zeros() > level {
            level += 1;
        }
    }
    None
}

type Slots<T> = Box<[OnceLock<T>]>;

/// A value for each node, made when it is first asked for.
#[derive(Debug)]
pub(super) struct LazyTree<T>(OnceLock<Box<[Slots<T>]>>);

impl<T> Default for LazyTree<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T> LazyTree<T> {
    #[inline]
    pub(super) fn get(&self, edge_count: usize, lowest: u32, node: Node, make: impl FnOnce() -> T) -> &T {
        let slots = |size: usize| (0..size).map(|_| OnceLock::new()).collect();
        let levels = self.0.get_or_init(|| level_sizes(edge_count, lowest).map(slots).collect());
        levels[(node.level - lowest) as usize][node.index].get_or_init(make)
    }
}
