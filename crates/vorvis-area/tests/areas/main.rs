//! Maps of areas, through the public API.

mod reference;
