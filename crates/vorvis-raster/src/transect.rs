//! The heights along a straight line.

mod cut;
mod line;
mod request;

pub use cut::Section;
pub use request::Transect;
