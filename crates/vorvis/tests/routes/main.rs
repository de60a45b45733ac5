//! Routes over surfaces, through the facade.

mod input;
mod reference;
mod sightlines;
