//! What iterating over a map yields.

use std::fmt;

use smallvec::SmallVec;

use crate::{LabelMap, Position, Real};

/// Viewpoint numbers in increasing order. Most labels are short enough not to allocate.
pub(super) type Label = SmallVec<[usize; 3]>;

/// Where a region lies. Its ends are looked up on demand, which keeps items small.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    pub(super) map: &'a LabelMap,
    pub(super) region: usize,
}

impl<'a> Stretch<'a> {
    #[inline]
    fn start(self) -> Position<'a> {
        self.map.position(self.map.boundary(self.region))
    }

    #[inline]
    fn end(self) -> Position<'a> {
        self.map.position(self.map.boundary(self.region + 1))
    }
}

impl fmt::Debug for Stretch<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "({}, {})", self.start(), self.end())
    }
}

/// An open interval of positive length, and its label.
#[derive(Clone, Debug)]
pub struct Region<'a> {
    pub(super) stretch: Stretch<'a>,
    pub(super) viewpoints: Label,
}

impl<'a> Region<'a> {
    /// Its left end.
    #[inline]
    pub fn start(&self) -> Position<'a> {
        self.stretch.start()
    }

    /// Its right end.
    #[inline]
    pub fn end(&self) -> Position<'a> {
        self.stretch.end()
    }

    /// Its exact length.
    pub fn length(&self) -> Real {
        self.end().to_real() - self.start().to_real()
    }

    /// Its label: viewpoint numbers in increasing order, and none where the region is hidden.
    #[inline]
    pub fn viewpoints(&self) -> &[usize] {
        &self.viewpoints
    }
}

/// A region, told by how its label differs from that of the region on its left.
#[derive(Clone, Debug)]
pub struct Change<'a> {
    pub(super) stretch: Stretch<'a>,
    pub(super) added: Label,
    pub(super) removed: Label,
}

impl<'a> Change<'a> {
    /// The region's left end, where the change happens.
    #[inline]
    pub fn start(&self) -> Position<'a> {
        self.stretch.start()
    }

    /// The region's right end.
    #[inline]
    pub fn end(&self) -> Position<'a> {
        self.stretch.end()
    }

    /// The region's exact length.
    pub fn length(&self) -> Real {
        self.end().to_real() - self.start().to_real()
    }

    /// The viewpoints that enter the label, in increasing order. For the first region, its whole label.
    #[inline]
    pub fn added(&self) -> &[usize] {
        &self.added
    }

    /// The viewpoints that leave the label, in increasing order.
    #[inline]
    pub fn removed(&self) -> &[usize] {
        &self.removed
    }
}

/// An x whose label holds a viewpoint that sees x but nothing next to it.
#[derive(Clone, Debug)]
pub struct LonePoint<'a> {
    pub(super) position: Position<'a>,
    pub(super) viewpoints: Vec<usize>,
}

impl<'a> LonePoint<'a> {
    /// Where it is.
    pub fn position(&self) -> Position<'a> {
        self.position
    }

    /// The full label there, in increasing order.
    #[inline]
    pub fn viewpoints(&self) -> &[usize] {
        &self.viewpoints
    }
}
