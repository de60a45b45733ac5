//! The settings that settle a doubt, and how the command and Python each spell them.

/// A reader's setting that would settle a doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// Which columns hold x and y.
    Columns,
    /// The unit of x.
    XUnit,
    /// The unit of y.
    YUnit,
    /// Whether a comma or a point marks decimals.
    DecimalMark,
    /// Whether gaps are bridged.
    Gaps,
    /// Which value marks a gap.
    Nodata,
    /// Which of several tracks is read.
    Track,
    /// The ends of a transect through a raster.
    Transect,
    /// Whether those ends are in the raster's own coordinates.
    GridCoordinates,
    /// The distance between a transect's samples.
    Step,
    /// A raster's coordinate reference system.
    Crs,
    /// Following a route over a raster, in place of a profile in one plane.
    Route,
    /// Whether a route keeps its own heights.
    RouteHeights,
    /// Which column holds the heights of viewpoints.
    HeightColumn,
    /// Which column holds their ranges.
    RangeColumn,
    /// Which column holds their names.
    NameColumn,
    /// Whether rows of a site list that are blank or far away are skipped.
    SkipRows,
    /// Whether a column of altitudes gives the eyes' heights above the sea.
    EyeAltitude,
    /// The height to which low ground is raised.
    SeaLevel,
    /// The range of viewpoints.
    Range,
    /// The distance between evenly spaced viewpoints.
    Spacing,
    /// How far from a route summits are sought.
    Summits,
    /// Whether a comma or a point marks decimals in a list of sites.
    SitesDecimalMark,
    /// The width of sectors that have only an azimuth.
    Beam,
    /// Which columns hold places.
    PlaceColumns,
    /// Which layer, sheet or member of a file is read.
    Layer,
    /// The coordinate system of a route or a track.
    RouteCrs,
    /// That of a list of sites.
    SitesCrs,
    /// That of an outline.
    AreaCrs,
    /// Which column holds a route's own heights.
    RouteHeightColumn,
    /// Whether the heights in a list of sites are left unread.
    NoHeightColumn,
    /// The outline of an area to map.
    Area,
    /// A raster of the heights of clutter above the ground.
    Clutter,
    /// A raster of the heights of the top of clutter.
    Surface,
    /// How many summits an area keeps.
    MaxSummits,
    /// How far links reach.
    LinkRange,
}

impl Setting {
    /// What to do with it, for [`Spelling::spell`].
    fn hint(self, spelling: Spelling) -> &'static str {
        let is_python = spelling == Spelling::Keywords;
        match self {
            Self::Columns => "choose them with {x-column} and {y-column}, by name or by number from 1",
            Self::XUnit => "state the unit with {x-unit m}, km, ft or mi",
            Self::YUnit => "state the unit with {y-unit m}, km, ft or mi",
            Self::DecimalMark => "state the mark with {decimal-mark point} or {decimal-mark comma}",
            Self::SitesDecimalMark => {
                "state the mark with {viewpoints-decimal-mark point} or {viewpoints-decimal-mark comma}"
            }
            Self::Gaps => {
                "{gaps interpolate} bridges gaps and fills voids, and {gaps zero} takes them as sea"
            }
            Self::Nodata if is_python => {
                "nodata=VALUE says which height marks a gap, and nodata=[] that none does"
            }
            Self::Nodata => "--nodata VALUE says which height marks a gap, and --nodata none that none does",
            Self::Track => "choose one with {track N}, or join them with {track all}",
            Self::Transect if is_python => "give the ends with start=(lat, lon) and end=(lat, lon)",
            Self::Transect => "give them with --from LAT,LON --to LAT,LON",
            Self::GridCoordinates => {
                "with {grid-coordinates True}, places are X,Y or easting and northing in the raster's own system"
            }
            Self::Step => "choose another {step}",
            Self::Crs => "state the raster's system with {crs EPSG:CODE}, a PROJ string, or local",
            Self::Route => {
                "give a DEM and {route FILE} to follow a line over real ground, with towers where they stand"
            }
            Self::RouteHeights => {
                "{route-heights ground} lays the route on the surface; own keeps its heights, and above-ground adds them to the ground's"
            }
            Self::HeightColumn => "choose the column of heights with {height-column NAME}",
            Self::RangeColumn => "choose the column of ranges with {range-column NAME}",
            Self::NameColumn => "choose the column of names with {name-column NAME}",
            Self::SkipRows => "{skip-rows True} skips such rows of a list of sites, and lists them",
            Self::EyeAltitude => {
                "{eye-altitude True} reads the column altitude as the eye's height above sea level"
            }
            Self::SeaLevel => "{sea-level 0} raises such ground to the surface of the sea",
            Self::Range => "{range R} limits how far viewpoints look",
            Self::Beam => "{beam DEGREES} is the width for rows that have only an azimuth",
            Self::Area => "{area FILE} maps all the ground inside a polygon",
            Self::Clutter => "give heights above the ground, such as a canopy model, as {clutter FILE}",
            Self::Surface => "give heights above the sea, such as a surface model, as {surface FILE}",
            Self::MaxSummits => "{max-summits N} sets how many are kept",
            Self::LinkRange => "{link-range R} sets how far links reach",
            Self::PlaceColumns if is_python => {
                "name the columns of places with place_columns=(LAT, LON), or (X, Y)"
            }
            Self::PlaceColumns => "name the columns of places with --place-columns LAT,LON, or X,Y",
            Self::Layer => "choose a layer, a sheet or a file of an archive with {layer NAME}",
            Self::RouteCrs => "state the line's system with {route-crs EPSG:CODE}",
            Self::SitesCrs => "state the list's system with {viewpoints-crs EPSG:CODE}",
            Self::AreaCrs => "state the outline's system with {area-crs EPSG:CODE}",
            Self::RouteHeightColumn => "choose the column of the route's heights with {y-column NAME}",
            Self::NoHeightColumn => {
                "{height-column none} leaves them unread, so that {height H} holds for all"
            }
            Self::Spacing => "{every} is too small; give a larger {every}",
            Self::Summits => "give the distance, as in {summits 3000}",
        }
    }
}

/// How a user names settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// `--sea-level 0`
    Flags,
    /// `sea_level=0`
    Keywords,
}

impl Spelling {
    /// Writes out each `{name}` and `{name value}` of a text. A switch has the value `True`.
    pub fn spell(self, text: &str) -> String {
        let setting = |setting: &str| match (self, setting.split_once(' ').unwrap_or((setting, ""))) {
            (Self::Flags, (name, "" | "True")) => format!("--{name}"),
            (Self::Flags, (name, value)) => format!("--{name} {value}"),
            (Self::Keywords, (name, value)) => {
                let is_word = value.starts_with(char::is_lowercase) || value.contains(':');
                let quote = if is_word { "'" } else { "" };
                format!("{}={quote}{value}{quote}", name.replace('-', "_"))
            }
        };
        let parts = text.split(['{', '}']).enumerate();
        parts.map(|(at, part)| if at % 2 == 1 { setting(part) } else { part.to_owned() }).collect()
    }

    /// A line for each setting, to follow a message.
    pub fn hints(self, settings: &[Setting]) -> String {
        settings.iter().flat_map(|setting| ["\n  hint: ".into(), self.spell(setting.hint(self))]).collect()
    }
}

/// The word for one of a list of choices, or else `custom`.
pub fn word_for<T: PartialEq, const N: usize>(words: [(&'static str, T); N], choice: &T) -> &'static str {
    words.iter().find(|(_, known)| known == choice).map_or("custom", |found| found.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_text_gives_flags_and_keywords() {
        let text = "{x-column}, {gaps zero}, {sea-level 0} or {skip-rows True}";
        assert_eq!(Spelling::Flags.spell(text), "--x-column, --gaps zero, --sea-level 0 or --skip-rows");
        assert_eq!(Spelling::Keywords.spell(text), "x_column=, gaps='zero', sea_level=0 or skip_rows=True");
    }
}
