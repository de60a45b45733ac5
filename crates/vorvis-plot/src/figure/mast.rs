//! A viewpoint as it is drawn.

use vorvis_report::internal::Context;

use crate::words::shortened;

/// Longer names are cut, in characters.
const LONGEST_NAME: usize = 32;
/// With more masts than this, they shrink to ticks or dots.
pub(crate) const MOST_MASTS: usize = 100;

/// How much of the reader's attention a viewpoint gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Tower,
    /// A chosen tower that stands already.
    Existing,
    /// A new tower that is there only to link others.
    Relay,
    /// It was not chosen, or is one of many and serves nothing.
    Faint,
}

#[derive(Clone, Debug)]
pub(crate) struct Mast {
    pub(crate) name: String,
    pub(crate) colour: &'static str,
    pub(crate) role: Role,
    /// Where names compete for room, the heavier wins.
    pub(crate) weight: f64,
    pub(crate) x: f64,
    pub(crate) foot: f64,
    pub(crate) eye: f64,
    /// In the plane, if it stands on a surface.
    pub(crate) point: Option<[f64; 2]>,
    /// The edges of its sector, in degrees clockwise from the top of the plan view.
    pub(crate) sector: Option<[f64; 2]>,
}

impl Mast {
    pub(crate) fn new(context: &Context<'_>, viewpoint: usize, colour: &'static str) -> Self {
        let (given, foot) = (&context.viewpoints[viewpoint], context.ground_under(viewpoint).to_f64());
        let sector = context
            .footing(viewpoint)
            .and_then(vorvis::Footing::sector)
            .filter(|sector| sector.beam() < 360.0);
        Self {
            name: shortened(&context.name(viewpoint), LONGEST_NAME),
            colour,
            role: Role::Tower,
            weight: 0.0,
            x: given.x().to_f64(),
            foot,
            eye: foot + context.height(given.height()).to_f64(),
            point: context.footing(viewpoint).map(vorvis::Footing::point),
            sector: sector.map(|sector| {
                [-0.5, 0.5].map(|side| sector.north() + sector.azimuth() + side * sector.beam())
            }),
        }
    }

    pub(crate) fn is_faint(&self) -> bool {
        self.role == Role::Faint
    }
}
