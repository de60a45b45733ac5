//! What the caller says of a list of sites.

use vorvis::Number;
use vorvis_common::{Setting, Units};

use crate::placing::Placing;
use crate::settings::{Column, DecimalMark};
use crate::site::Site;

/// What the sites will stand on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    /// A row's x counts before its place.
    Profile { is_georeferenced: bool },
    /// A row's place counts before its x.
    Surface,
}

#[derive(Clone, Debug)]
pub(crate) struct SiteReader {
    pub(crate) units: Units,
    pub(crate) base: Base,
    pub(crate) placing: Placing,
    /// For sites that give none.
    pub(crate) height: Number,
    pub(crate) range: Option<Number>,
    pub(crate) beam: Option<Number>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) height_column: Option<Column>,
    pub(crate) range_column: Option<Column>,
    pub(crate) name_column: Option<Column>,
    pub(crate) skips_rows: bool,
    pub(crate) reads_altitudes: bool,
}

impl SiteReader {
    pub(crate) fn new(units: Units, base: Base) -> Self {
        let (height, range, decimal_mark, [height_column, range_column, name_column]) = Default::default();
        let (skips_rows, reads_altitudes) = (false, false);
        Self {
            units,
            base,
            placing: Placing::new(Setting::SitesCrs),
            height,
            range,
            beam: None,
            decimal_mark,
            height_column,
            range_column,
            name_column,
            skips_rows,
            reads_altitudes,
        }
    }

    /// The site with this reader's height, range and beam, where it has none of its own.
    pub(crate) fn completed(&self, site: Site) -> Site {
        let (height, range) =
            (site.height.or_else(|| Some(self.height.clone())), site.range.or_else(|| self.range.clone()));
        let beam = site.beam.or_else(|| site.azimuth.as_ref().and(self.beam.clone()));
        Site { height, range, beam, is_existing: site.is_existing || site.is_gateway, ..site }
    }
}
