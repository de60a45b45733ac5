//! From files and settings to all that a scene is made of, on a profile or on a surface.

mod extras;
mod setup;
mod surface;

use std::io::stdin;
use std::path::{Path, PathBuf};

use vorvis::{Curvature, Model, Number};
use vorvis_common::internal::{Limit, Location, Result};
use vorvis_raster::Dem;

pub use extras::{GivenSite, Summits};
pub use setup::Setup;

use crate::sites::{Ground, SiteList, SiteReader};
use crate::{
    Column, DecimalMark, Diagnostic, Profile, ProfileReader, Setting, Units, ViewpointReader, raster,
};
use setup::Members;

const RASTER_STREAM: Limit = Limit { mebibytes: 768, what: "a stream" };
const STANDARD_INPUT: &str = "standard input";

/// The ground of a scene.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// A profile or a DEM in one file, or the tiles of a DEM. `-` is standard input.
    Files(Vec<PathBuf>),
    /// A DEM that is open already.
    Dem(Dem),
    /// A profile that is made already.
    Profile(Box<Profile>),
}

/// Reads a scene as the command line does: the ground, perhaps a route over it, and viewpoints.
///
/// Set the fields that matter on [`SceneReader::default`]. Positions and ranges are in the profile's x unit, and
/// heights in its y unit. Viewpoints are numbered in the order of the fields that give them. A path of `-` is
/// standard input.
///
/// ```no_run
/// use vorvis_io::{SceneReader, Source, Summits};
///
/// let mut reader = SceneReader::default();
/// reader.route = Some("road.gpx".into());
/// reader.summits = Summits::Within(3000.into());
/// reader.height = 30.into();
/// let setup = reader.read(&Source::Files(vec!["dem.tif".into()]))?;
/// println!("{} regions", setup.scene(|_| ())?.voronoi_map().regions().len());
/// # Ok::<(), vorvis_io::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SceneReader {
    /// How to read the ground. Its choice of track and its decimal mark apply to the route, if there is one.
    pub ground: ProfileReader,
    /// A route to follow over a DEM.
    pub route: Option<PathBuf>,
    /// The same in memory, with any own heights in metres.
    #[doc(hidden)]
    pub route_points: Option<Vec<(Location, Option<Number>)>>,
    /// Whether the route keeps its own heights.
    pub has_own_heights: bool,
    /// Whether the route and the sites are eastings and northings in the DEM's own system.
    pub is_in_grid: bool,
    /// The DEM's coordinate system, where it does not say: `EPSG:` and a code, a PROJ string, or `local`.
    pub crs: Option<String>,
    /// Whether a DEM with neither a route nor a transect will do, as it does for sight lines.
    pub needs_no_line: bool,
    /// Whether to read some more of a DEM all round, for a picture. It changes no exact answer, but may
    /// move the last digits of a sight line's floats.
    pub has_margin: bool,

    /// A list of sites.
    pub sites: Option<PathBuf>,
    /// Sites in memory.
    #[doc(hidden)]
    pub given_sites: Vec<GivenSite>,
    /// Viewpoints at these positions.
    pub positions: Vec<Number>,
    /// A viewpoint at the start, and again each time this much further on.
    pub spacing: Option<Number>,
    /// Viewpoints on hilltops.
    pub summits: Summits,

    /// The height of each eye above the ground, unless its row gives one.
    pub height: Number,
    /// The range of each viewpoint, unless its row gives one.
    pub range: Option<Number>,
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

    /// The height of what is looked at, above the ground or the route.
    pub target_height: Number,
    /// The Earth's curvature.
    pub curvature: Option<Curvature>,
}

/// Hands a file, or standard input, to whichever of the two ways of reading suits it.
fn from_path<T>(
    path: &Path,
    open: impl FnOnce(&Path) -> Result<T>,
    read: impl FnOnce(&str, std::io::Stdin) -> Result<T>,
) -> Result<T> {
    if path.as_os_str() == "-" { read(STANDARD_INPUT, stdin()) } else { open(path) }
}

type Terms<'a> = (Result<&'a [Number]>, Result<&'a [bool]>);

/// The costs and marks of existence of the listed sites, and then of the others.
fn joined([listed, extras]: [Terms<'_>; 2]) -> Result<(Vec<Number>, Vec<bool>)> {
    Ok(([listed.0?, extras.0?].concat(), [listed.1?, extras.1?].concat()))
}

impl SceneReader {
    /// Reads the ground and stands the viewpoints on it. Of a DEM, only the part that they need is read.
    ///
    /// # Errors
    /// If a file cannot be read or is ambiguous, a setting does not suit it, or something is off the ground.
    pub fn read(&self, source: &Source) -> Result<Setup> {
        let has_route = self.route.is_some() || self.route_points.is_some();
        let is_open_ground = self.needs_no_line && self.ground.transect.is_none() && source.is_raster();
        if has_route || is_open_ground {
            return self.on_surface(source.dem()?);
        }
        let profile = match source {
            Source::Files(paths) => match &paths[..] {
                [only] => from_path(
                    only,
                    |path| self.ground.open(path),
                    |name, input| self.ground.read(name, input),
                )?,
                tiles => self.ground.open_all(tiles)?,
            },
            Source::Dem(dem) => self.ground.cut(dem)?,
            Source::Profile(profile) => Profile::clone(profile),
        };
        if self.ground.transect.is_none() && (self.is_in_grid || self.crs.is_some() || self.has_own_heights) {
            let cause = "the file is no raster, so it has no grid, coordinate system or route to choose";
            return Err(Diagnostic::misuse(cause).in_file(profile.name()));
        }
        self.on_profile(profile)
    }

    fn on_profile(&self, profile: Profile) -> Result<Setup> {
        let sites = self
            .site_reader(profile.units(), Ground::Profile { is_georeferenced: profile.is_georeferenced() });
        let reader = ViewpointReader::of(&profile, sites.clone());
        let listed = reader.place(self.site_list(&sites)?)?;
        let summits =
            if self.summits == Summits::None { Vec::new() } else { extras::summits_of(profile.terrain()) };
        let extras = self
            .extras(&sites, Some(profile.terrain()), summits, listed.viewpoints().len())
            .and_then(|list| reader.place(list));
        let extras = extras.map_err(|error| error.in_file(profile.name()))?;

        let (mut viewpoints, mut offsets) = (listed.viewpoints().to_vec(), listed.offsets().to_vec());
        viewpoints.extend_from_slice(extras.viewpoints());
        offsets.extend_from_slice(extras.offsets());
        Ok(Setup {
            model: self.model(profile.units()).map_err(|error| error.in_file(profile.name()))?,
            notes: [profile.notes(), listed.notes()].concat(),
            terms: joined([&listed, &extras].map(|table| (table.costs(), table.existing()))),
            members: Members::Profile { profile: Box::new(profile), viewpoints, offsets },
        })
    }

    fn site_reader(&self, units: Units, ground: Ground) -> SiteReader {
        SiteReader {
            height: units.height_to_terrain(&self.height),
            range: self.range.clone(),
            decimal_mark: self.sites_decimal_mark,
            height_column: self.height_column.clone(),
            range_column: self.range_column.clone(),
            name_column: self.name_column.clone(),
            skips_rows: self.skips_rows,
            reads_altitudes: self.reads_altitudes,
            ..SiteReader::new(units, ground)
        }
    }

    fn site_list(&self, reader: &SiteReader) -> Result<SiteList> {
        let read = |path: &PathBuf| {
            from_path(path, |path| reader.open(path), |name, input| reader.read(name, input))
        };
        let own_mark = |error: Diagnostic| error.replacing(Setting::DecimalMark, Setting::SitesDecimalMark);
        let mut list = self.sites.as_ref().map_or_else(|| Ok(SiteList::default()), read).map_err(own_mark)?;
        list.notes = list.notes.into_iter().map(own_mark).collect();
        Ok(list)
    }

    fn model(&self, units: Units) -> Result<Model> {
        let model = Model::new().with_target_height(units.height_to_terrain(&self.target_height));
        let curvature = self.curvature.clone().map(|curvature| units.curvature(curvature));
        Ok(curvature.into_iter().fold(model.map_err(Diagnostic::misuse)?, Model::with_curvature))
    }
}

impl Source {
    fn is_raster(&self) -> bool {
        match self {
            Self::Files(paths) => paths.len() > 1 || paths.iter().all(|path| raster::is_at(path)),
            Self::Dem(_) => true,
            Self::Profile(_) => false,
        }
    }

    fn dem(&self) -> Result<Dem> {
        let needs_dem = |name: &str| {
            Diagnostic::misuse("a route needs a raster to lie on, and this is none")
                .settled_by(Setting::Route)
                .in_file(name)
        };
        match self {
            Self::Files(paths) => match &paths[..] {
                [only] if only.is_file() && !raster::is_at(only) => Err(needs_dem(&only.to_string_lossy())),
                [only] => from_path(
                    only,
                    |path| Dem::open([path]),
                    |name, input| {
                        Dem::read(
                            name,
                            RASTER_STREAM
                                .read_stream(Vec::new(), input)
                                .map_err(|error| error.in_file(name))?,
                        )
                    },
                ),
                tiles => Dem::open(tiles),
            },
            Self::Dem(dem) => Ok(dem.clone()),
            Self::Profile(profile) => Err(needs_dem(profile.name())),
        }
    }
}
