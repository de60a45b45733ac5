//! From files and settings to all that a scene is made of, on a profile or on a surface.

mod area;
mod blocks;
mod clutter;
mod extras;
mod flight;
mod land;
mod route;
mod surface;

use std::io::{Read, stdin};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use vorvis::{Curvature, Model, Number};
use vorvis_common::internal::{Limit, Result};
use vorvis_raster::Dem;
use vorvis_raster::internal::is_at;

pub use blocks::Blocks;
pub use clutter::Clutter;
pub use extras::Summits;
pub use route::Polyline;

use crate::placing::Placing;
use crate::reader::ProfileReader;
use crate::request::{Request, Scope};
use crate::settings::{Column, DecimalMark, RouteHeights};
use crate::setup::{Setup, Stood};
use crate::site::{Site, Spot};
use crate::site_list::SiteList;
use crate::site_reader::{Base, SiteReader};
use crate::{Diagnostic, Profile, Setting, Units, document, foreign, sites, viewpoints};

const RASTER_STREAM: Limit = Limit { mebibytes: 768, what: "a stream" };
const STANDARD_INPUT: &str = "standard input";

/// The ground of a scene.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a scene has one, and its variants are released")]
pub enum Source {
    /// A profile or a DEM in one file, or the tiles of a DEM. `-` is standard input.
    Files(Vec<PathBuf>),
    /// A DEM that is open already.
    Dem(Dem),
    /// A profile that is made already.
    Profile(Box<Profile>),
}

/// Reads a scene as the command line does: the ground, perhaps a route over it, and viewpoints. A DEM
/// with neither a route nor a transect is an area.
///
/// Set the fields that matter on [`SceneReader::default`]. Positions and ranges are in the profile's x unit, and
/// heights in its y unit. Viewpoints are numbered in the order of the fields that give them. A path of `-` is
/// standard input.
///
/// The [front page](crate) has an example.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SceneReader {
    /// How to read the ground. What it says of tracks, heights in a column, decimal marks and a line's system applies
    /// to the route, if there is one. Its columns of places and its layers apply to every file.
    pub ground: ProfileReader,
    /// A route to follow over a DEM.
    pub route: Option<PathBuf>,
    /// The same in memory.
    pub route_points: Option<Polyline>,
    /// Whether the route keeps its own heights.
    pub has_own_heights: bool,
    /// Whose heights it has, in place of that. Once this is given, heights that go unused get no note.
    pub route_heights: Option<RouteHeights>,
    /// Whether the route and the sites are eastings and northings in the DEM's own system.
    pub is_in_grid: bool,
    /// The DEM's coordinate system, where it does not say: `EPSG:` and a code, a PROJ string, or `local`.
    pub crs: Option<String>,
    /// An outline of the area to map, in place of the whole DEM.
    pub area: Option<PathBuf>,
    /// The coordinate system of an outline, whatever its file says.
    pub area_crs: Option<String>,
    /// Whether sight lines are likely all that is wanted of a DEM with no line. Then only the ground between the
    /// sites is read, and the rest when a map needs it.
    pub needs_no_line: bool,
    /// Whether to read some more of a DEM all round, for a picture. It changes no exact answer, but may
    /// move the last digits of a sight line's floats.
    pub has_margin: bool,

    /// A list of sites.
    pub sites: Option<PathBuf>,
    /// Its coordinate system, whatever it says itself.
    pub sites_crs: Option<String>,
    /// Sites in memory.
    pub given_sites: Vec<Site>,
    /// Viewpoints at these positions.
    pub positions: Vec<Number>,
    /// A viewpoint at the start, and again each time this much further on.
    pub spacing: Option<Number>,
    /// Viewpoints on hilltops.
    pub summits: Summits,
    /// How many of an area's summits to keep, the most isolated first, in place of 2,000.
    pub max_summits: Option<usize>,

    /// The height of each eye above the ground, unless its row gives one.
    pub height: Number,
    /// The range of each viewpoint, unless its row gives one.
    pub range: Option<Number>,
    /// The full width in degrees of each sector that has only an azimuth.
    pub beam: Option<Number>,
    /// The column of the sites' heights.
    pub height_column: Option<Column>,
    /// The column of their ranges.
    pub range_column: Option<Column>,
    /// The column of their names.
    pub name_column: Option<Column>,
    /// How their table writes decimals.
    pub sites_decimal_mark: Option<DecimalMark>,
    /// Whether rows that have no place, or one off the ground, are skipped and listed in the notes.
    pub skips_rows: bool,
    /// Whether a column `altitude` gives the eyes' heights above the sea.
    pub reads_altitudes: bool,

    /// What stands on a DEM's ground.
    pub clutter: Option<Clutter>,
    /// There is none within this horizontal distance of the route.
    pub clearing: Option<Number>,
    /// The height of what is looked at, above the ground or the route.
    pub target_height: Number,
    /// The Earth's curvature.
    pub curvature: Option<Curvature>,

    /// The content of files, by their paths. The route, the sites or the outline of such a path are read from here.
    #[doc(hidden)]
    pub contents: Vec<(PathBuf, Arc<[u8]>)>,
}

/// Whether a path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl SceneReader {
    /// Reads the ground and stands the viewpoints on it. Of a DEM, only the part that they need is read.
    ///
    /// # Errors
    /// If a file cannot be read or is ambiguous, a setting does not suit it, or something is off the ground.
    pub fn read(&self, source: &Source) -> Result<Setup> {
        self.read_in(source, if self.needs_no_line { Scope::Sites } else { Scope::Reach })
    }

    /// As [`read`](Self::read), with just the part of a DEM that this request needs.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_for(&self, source: &Source, request: &Request) -> Result<Setup> {
        self.read_in(source, request.scope())
    }

    fn read_in(&self, source: &Source, scope: Scope) -> Result<Setup> {
        let has_route = self.has_route();
        let has_sites = self.sites.is_some() || !self.given_sites.is_empty() || self.summits != Summits::None;
        let is_open = has_sites && !has_route && self.ground.0.transect.is_none() && source.is_raster();
        if !is_open && (self.area.is_some() || self.max_summits.is_some()) {
            let cause = "an outline or a number of summits needs an area: a DEM with sites or summits, and no route or transect";
            return Err(Diagnostic::misuse(cause).in_file(&source.name()));
        }
        let misuse =
            |cause: &str, setting| Err(Diagnostic::misuse(cause).settled_by(setting).in_file(&source.name()));
        match (&self.clutter, &self.clearing) {
            (Some(_), _) if !has_route && !is_open => {
                return misuse("clutter stands on a surface, and a profile has none", Setting::Route);
            }
            (None, Some(_)) => {
                return misuse("a clearing is cut through clutter, and there is none", Setting::Clutter);
            }
            (_, Some(_)) if !has_route => {
                return misuse("a clearing lies along a route, and there is none", Setting::Route);
            }
            _ => {}
        }
        if has_route || is_open {
            let dem = source.dem("a route")?;
            return surface::read(self, &dem, scope).map_err(|error| error.or_in_file(dem.name()));
        }
        let profile = match source {
            Source::Files(paths) if paths.len() == 1 && is_dash(&paths[0]) => {
                self.ground.read(STANDARD_INPUT, stdin())?
            }
            Source::Files(paths) => self.ground.open_all(paths)?,
            Source::Dem(dem) => self.ground.cut(dem)?,
            Source::Profile(profile) => Profile::clone(profile),
        };
        let name = profile.name().to_owned();
        self.on_profile(profile).map_err(|error| error.or_in_file(&name))
    }

    fn on_profile(&self, profile: Profile) -> Result<Setup> {
        if self.ground.0.transect.is_none()
            && (self.is_in_grid || self.crs.is_some() || self.whose_heights() != RouteHeights::Ground)
        {
            let cause = "the file is no raster, so it has no grid, coordinate system or route to choose";
            return Err(Diagnostic::misuse(cause));
        }
        let reader = self.site_reader(
            profile.units(),
            Base::Profile { is_georeferenced: profile.is_georeferenced() },
            None,
        );
        let mut list = self.site_list(&reader)?;
        let summits = if self.summits == Summits::None {
            Vec::new()
        } else {
            profile.terrain().summits().into_iter().map(Spot::Along).collect()
        };
        extras::add(self, &reader, Some(profile.terrain()), summits, &mut list)?;
        let (viewpoints, offsets) = viewpoints::stand(&profile, &mut list)?;
        let (model, notes) = (self.model(profile.units())?, profile.notes().to_vec());
        Ok(Setup::new(Some(profile), Stood::OnProfile(viewpoints, offsets.into()), list, model, notes))
    }

    /// Hands a file, its content in memory, or standard input, and its name to `read`.
    fn with_input<T>(&self, path: &Path, read: impl FnOnce(&str, &mut dyn Read) -> Result<T>) -> Result<T> {
        match self.contents.iter().find(|content| content.0 == path) {
            Some((_, content)) => read(&path.to_string_lossy(), &mut &content[..]),
            None if is_dash(path) => read(STANDARD_INPUT, &mut stdin()),
            None => document::with_file(path, read),
        }
    }

    /// What is said of the file whose system this setting states.
    fn placing(&self, setting: Setting, dem: Option<&Dem>) -> Placing {
        let ground = &self.ground.0;
        let crs = match setting {
            Setting::SitesCrs => &self.sites_crs,
            Setting::AreaCrs => &self.area_crs,
            _ => &ground.line_crs,
        };
        let (columns, layers, in_grid) =
            (ground.place_columns.clone(), ground.layers.clone(), self.is_in_grid && dem.is_some());
        Placing { columns, layers, crs: crs.clone(), setting, in_grid, dem: dem.cloned() }
    }

    fn has_route(&self) -> bool {
        self.route.is_some() || self.route_points.is_some()
    }

    fn whose_heights(&self) -> RouteHeights {
        self.route_heights.unwrap_or(if self.has_own_heights {
            RouteHeights::Own
        } else {
            RouteHeights::Ground
        })
    }

    /// Sites stand on the DEM if there is one, and else on a profile.
    fn site_reader(&self, units: Units, base: Base, dem: Option<&Dem>) -> SiteReader {
        SiteReader {
            placing: self.placing(Setting::SitesCrs, dem),
            height: self.height.clone(),
            range: self.range.clone(),
            beam: self.beam.clone(),
            decimal_mark: self.sites_decimal_mark,
            height_column: self.height_column.clone(),
            range_column: self.range_column.clone(),
            name_column: self.name_column.clone(),
            skips_rows: self.skips_rows,
            reads_altitudes: self.reads_altitudes,
            units,
            base,
        }
    }

    /// The sites of the file, and then those in memory.
    fn site_list(&self, reader: &SiteReader) -> Result<SiteList> {
        let read = |path: &PathBuf| self.with_input(path, |name, input| sites::read(reader, name, input));
        let own_mark = |error: Diagnostic| error.replacing(Setting::DecimalMark, Setting::SitesDecimalMark);
        let mut list = self.sites.as_ref().map_or_else(|| Ok(SiteList::default()), read).map_err(own_mark)?;
        list.notes = list.notes.into_iter().map(own_mark).collect();
        list.sites.extend(self.given_sites.iter().map(|site| reader.completed(site.clone())));
        list.check_sectors(reader).map(|()| list)
    }

    fn model(&self, units: Units) -> Result<Model> {
        let model = Model::new().with_target_height(units.height_to_terrain(&self.target_height));
        match (model.map_err(Diagnostic::misuse)?, self.curvature.clone()) {
            (model, Some(curvature)) => Ok(model.with_curvature(units.curvature(curvature))),
            (model, None) => Ok(model),
        }
    }
}

impl Source {
    /// A profile or a DEM in one file, or a folder of tiles.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self::Files(vec![path.into()])
    }

    fn name(&self) -> String {
        match self {
            Self::Files(paths) => paths.first().map_or(String::new(), |path| path.to_string_lossy().into()),
            Self::Dem(dem) => dem.name().into(),
            Self::Profile(profile) => profile.name().into(),
        }
    }

    fn is_raster(&self) -> bool {
        match self {
            Self::Files(paths) => paths.len() > 1 || paths.iter().all(|path| is_at(path)),
            Self::Dem(_) => true,
            Self::Profile(_) => false,
        }
    }

    fn dem(&self, user: &str) -> Result<Dem> {
        let needs_dem = || {
            Diagnostic::misuse(format!("{user} needs a raster, and this is none"))
                .settled_by_all((user == "a route").then_some(Setting::Route))
                .in_file(&self.name())
        };
        match self {
            Self::Files(paths) => match &paths[..] {
                [only] if only.is_file() && foreign::extension(only) == "gpkg" => {
                    let way_on = "convert it with: gdal_translate FILE out.tif";
                    Err(Diagnostic::new(format!("a raster is not read from a GeoPackage; {way_on}"))
                        .in_file(&self.name()))
                }
                [only] if only.is_file() && !is_at(only) => Err(needs_dem()),
                [only] if is_dash(only) => {
                    let content = RASTER_STREAM.read_stream(Vec::new(), stdin());
                    Dem::read(STANDARD_INPUT, content.map_err(|error| error.in_file(STANDARD_INPUT))?)
                }
                tiles => Dem::open(tiles),
            },
            Self::Dem(dem) => Ok(dem.clone()),
            Self::Profile(_) => Err(needs_dem()),
        }
    }
}
