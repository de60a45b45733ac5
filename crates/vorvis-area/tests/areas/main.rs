//! Maps of areas, through the public API.

mod input;
mod reference;
mod reported;
