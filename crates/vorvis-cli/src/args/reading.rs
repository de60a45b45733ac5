//! The flags that settle how a file is read. Few runs need them, so the help has them last.

use clap::Args;
use vorvis::Number;
use vorvis_io::{Column, DecimalMark, Gaps, Unit};

use crate::values::{self, Nodata, PlaceColumns, TrackChoice, choice};

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading files (a COLUMN is a name, or a number from 1)")]
pub(crate) struct ReadingArgs {
    /// The column of distances
    #[arg(long, value_name = "COLUMN", value_parser = values::column)]
    pub(crate) x_column: Option<Column>,
    /// The column of heights
    #[arg(long, value_name = "COLUMN", value_parser = values::column)]
    pub(crate) y_column: Option<Column>,
    /// The columns of places, in any table that has them
    #[arg(long, value_name = "LAT,LON", value_parser = values::place_columns)]
    pub(crate) place_columns: Vec<PlaceColumns>,
    /// The layer, sheet or zipped file to read, in any input that has it
    #[arg(long, value_name = "NAME")]
    pub(crate) layer: Vec<String>,
    /// The unit of distances
    #[arg(long, value_name = "UNIT", value_parser = choice(Unit::WORDS))]
    pub(crate) x_unit: Option<Unit>,
    /// The unit of the file's heights
    #[arg(long, value_name = "UNIT", value_parser = choice(Unit::WORDS))]
    pub(crate) y_unit: Option<Unit>,
    /// What marks decimals in the table
    #[arg(long, value_name = "MARK", value_parser = choice(DecimalMark::WORDS))]
    pub(crate) decimal_mark: Option<DecimalMark>,
    /// The height that marks a gap, in place of -9999 and -32768; or none
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, value_parser = values::nodata)]
    pub(crate) nodata: Option<Nodata>,
    /// Where heights are missing: error, interpolate, or zero for sea
    #[arg(long, hide_possible_values = true, value_parser = choice(Gaps::WORDS))]
    pub(crate) gaps: Option<Gaps>,
    /// Raise all ground below H to H, so that water blocks sight
    #[arg(long, value_name = "H", allow_hyphen_values = true, value_parser = values::number)]
    pub(crate) sea_level: Option<Number>,
    /// Which of a file's tracks to read, from 1 [default: the longest]
    #[arg(long, value_name = "N|all", value_parser = values::track)]
    pub(crate) track: Option<TrackChoice>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading the list of sites")]
pub(crate) struct ListArgs {
    /// Its column altitude is the eye's height above sea level
    #[arg(long)]
    pub(crate) eye_altitude: bool,
    /// Its column of heights above the ground, or none
    #[arg(long, value_name = "COLUMN", requires = "viewpoints", value_parser = values::column)]
    pub(crate) height_column: Option<Column>,
    /// Its column of ranges
    #[arg(long, value_name = "COLUMN", requires = "viewpoints", value_parser = values::column)]
    pub(crate) range_column: Option<Column>,
    /// Its column of names
    #[arg(long, value_name = "COLUMN", requires = "viewpoints", value_parser = values::column)]
    pub(crate) name_column: Option<Column>,
    /// Its system, whatever it says itself
    #[arg(long, value_name = "CRS", requires = "viewpoints")]
    pub(crate) viewpoints_crs: Option<String>,
    /// Skip and list rows that are blank, far off or beyond the DEM
    #[arg(long, requires = "viewpoints")]
    pub(crate) skip_rows: bool,
    /// What marks its decimals
    #[arg(long, value_name = "MARK", requires = "viewpoints", value_parser = choice(DecimalMark::WORDS))]
    pub(crate) viewpoints_decimal_mark: Option<DecimalMark>,
}
