//! What the candidates see, on either kind of ground.

use vorvis_colvis::Viewsheds;

use crate::pieces::pieces;
use crate::weighted::WeightedTable;
use crate::{Cells, Error};

/// What each candidate sees. A reference to either kind converts to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Sightings<'a> {
    /// Of a profile or a route, where length counts.
    Line(&'a Viewsheds),
    /// Of an area, where the cells' weights count.
    Area(&'a Cells),
}

impl<'a> Sightings<'a> {
    pub(crate) fn weighted(self) -> Result<WeightedTable<'a>, Error> {
        match self {
            Self::Line(viewsheds) => pieces(viewsheds),
            Self::Area(cells) => cells.weighted(),
        }
    }
}

impl<'a> From<&'a Viewsheds> for Sightings<'a> {
    fn from(viewsheds: &'a Viewsheds) -> Self {
        Self::Line(viewsheds)
    }
}

impl<'a> From<&'a Cells> for Sightings<'a> {
    fn from(cells: &'a Cells) -> Self {
        Self::Area(cells)
    }
}
