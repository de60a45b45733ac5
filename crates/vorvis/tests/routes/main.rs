//! Routes over surfaces, through the facade.

mod reference;
mod sightlines;
