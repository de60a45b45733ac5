//! The maps that viewsheds make, whichever tracer found them.

pub(crate) mod events;
pub(crate) mod label_map;
pub(crate) mod slab;
pub(crate) mod visible_map;
