//! What the readers and writers of vorvis share. Programs reach these through `vorvis-io`.

mod course;
mod diagnostic;
mod escape;
mod georeference;
mod heights;
mod load;
mod plane;
mod setting;
mod units;

pub use diagnostic::Diagnostic;
pub use heights::Gaps;
pub use setting::Setting;
pub use units::{Unit, Units};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use crate::course::{Course, Place, nearest_on_segment};
    pub use crate::diagnostic::{Result, counted, quoted};
    pub use crate::escape::{csv_cell, json_string, printable};
    pub use crate::georeference::{GeoKey, Georeference, MapProjection};
    pub use crate::heights::{EARTHLY_METRES, UNEARTHLY_SETTINGS, is_usual_void, to_thousandths, unearthly};
    pub use crate::load::{HEAD_BYTES, Limit, head_of};
    pub use crate::plane::{Location, Plane};
    pub use crate::setting::{Spelling, word_for};
}
