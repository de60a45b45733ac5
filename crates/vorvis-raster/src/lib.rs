//! Reads digital elevation models (DEMs): GeoTIFF, SRTM and ESRI ASCII rasters, alone or as tiles.
//!
//! A [`Dem`] knows where its cells lie on the Earth, and reads only those that are asked for.
//!
//! ```
//! use vorvis_raster::{Dem, Transect};
//!
//! // Three cells of 10 m in a row, with their north-western corner at 0, 10.
//! let dem = Dem::from_heights(3, vec![5.0, 9.0, 6.0], [10.0, 0.0, 0.0, 0.0, -10.0, 10.0])?;
//! let section = dem.cut(&Transect::in_grid([5.0, 5.0], [25.0, 5.0]))?;
//! assert_eq!(section.samples()[1], (10.into(), Some(9.into())));
//! # Ok::<(), vorvis_raster::Diagnostic>(())
//! ```

mod archive;
mod bytes;
mod clutter;
mod crs;
mod cutout;
mod dem;
mod disk;
mod doubts;
mod formats;
mod grid;
mod heights;
mod mosaic;
mod raster;
mod read;
mod source;
mod transect;
mod warp;

pub use dem::Dem;
pub use transect::{Section, Transect};
pub use vorvis_common::{Diagnostic, Unit};

/// Shared with the other vorvis crates. Not public API: any release may change it.
#[cfg_attr(not(internals), doc(hidden))]
pub mod internal {
    pub use crate::clutter::ClutterKind;
    pub use crate::crs::Crs;
    pub use crate::cutout::{Cutout, Extent, Heights, Region};
    pub use crate::formats::{is_at, starts_with};
}
