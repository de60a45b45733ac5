//! The vertices of a terrain, with all that is kept about them to answer queries quickly.

use std::ops::Deref;

use crate::index::{Band, Bands, Direction, Envelopes, Hulls, Peaks};
use crate::length::{LengthTables, Lengths};
use crate::vertices::Vertices;

/// [`Vertices`] and their index. Only the bands are built at once; the rest waits for a query that needs it.
#[derive(Debug)]
pub struct Chain {
    vertices: Vertices,
    pub(crate) bands: Bands,
    pub(crate) hulls: Hulls,
    pub(crate) peaks: Peaks,
    pub(crate) envelopes: Envelopes,
    lengths: LengthTables,
}

impl Chain {
    pub(crate) fn new(vertices: Vertices) -> Self {
        Self {
            bands: Bands::new(&vertices),
            vertices,
            hulls: Hulls::default(),
            peaks: Peaks::default(),
            envelopes: Envelopes::default(),
            lengths: LengthTables::default(),
        }
    }

    /// Measures along the chain. The first call takes linear time.
    #[inline]
    pub fn lengths(&self) -> Lengths<'_> {
        self.lengths.over(&self.vertices)
    }

    /// The band round the whole chain.
    pub fn band(&self) -> &Band {
        self.bands.root()
    }

    /// Walking from vertex `from` to vertex `to`, either way, the first later one that `is_answer` accepts.
    /// It skips bands that are clear. With no hull to fall back on, it scans wherever bands cannot tell.
    #[inline]
    pub fn first_by_bands(
        &self,
        from: usize,
        to: usize,
        is_clear: impl Fn(&Band) -> bool,
        is_answer: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let direction = if to < from { Direction::Left } else { Direction::Right };
        self.bands.first(direction, from, to, is_clear, is_answer)
    }
}

impl Deref for Chain {
    type Target = Vertices;

    #[inline(always)]
    fn deref(&self) -> &Vertices {
        &self.vertices
    }
}
