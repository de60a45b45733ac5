//! What columns may hold, and the names that they go by.

use super::{Heading, is_among};

/// What a column may hold. Each list has lower-case words with spaces between.
#[derive(Debug)]
pub(in crate::table) struct Role {
    /// For messages.
    pub(in crate::table) what: &'static str,
    /// Its names, from the surest to the least sure.
    tiers: &'static [&'static str],
    /// Words that may stand beside a name and leave its meaning alone.
    pub(super) qualifiers: &'static str,
    /// Words that make any other name of it the better choice.
    pub(in crate::table) last_resorts: &'static str,
    /// Whether a heading means something else, although it has such a name.
    pub(super) is_ruled_out: fn(&Heading) -> bool,
}

impl Role {
    const fn new(what: &'static str, tiers: &'static [&'static str], qualifiers: &'static str) -> Self {
        Self { what, tiers, qualifiers, last_resorts: "", is_ruled_out: |_| false }
    }

    pub(super) fn tier_of(&self, word: &str) -> Option<usize> {
        self.tiers.iter().position(|tier| is_among(word, tier))
    }
}

/// The last tier of [`DISTANCE`], whose names might as well be any other length.
pub(in crate::table) const VAGUE_DISTANCES: &str = "d s length offset";

pub(in crate::table) const DISTANCE: Role = Role::new(
    "distances",
    &[
        "distance dist chainage mileage distanz entfernung distancia distanza afstand",
        "x",
        "km mi miles",
        "position pos station stationing along",
        VAGUE_DISTANCES,
    ],
    "from start point origin profile transect path route track line section total cumulative cum horizontal over \
     ground 2d axis tower site viewpoint",
);
pub(in crate::table) const ELEVATION: Role = Role {
    is_ruled_out: Heading::is_above_ground,
    last_resorts: "ellipsoid ellipsoidal ellips ell hae",
    ..Role::new(
        "heights",
        &[
            "elevation elev ele altitude alt height hgt z höhe hoehe altura altitud élévation rastervalu",
            "y",
            "h terrain ground dem dtm",
        ],
        "gnd level surface land above mean sea asl amsl msl ellipsoid ellipsoidal ellips ell hae orthometric ortho geoid datum profile srtm \
         gps axis über nn nhn",
    )
};
pub(in crate::table) const MAST: Role = Role {
    is_ruled_out: |heading| heading.has(SEA_LEVEL) || heading.has(GROUND) && !heading.is_above_ground(),
    ..Role::new(
        "heights",
        &["height hgt ht mast agl hagl", "h"],
        "antenna ant tower pole observer observ obs eye camera sensor viewpoint tx above over from ground terrain level",
    )
};
pub(in crate::table) const LATITUDE: Role =
    Role::new("latitudes", &["latitude lat latitud latitudine breitengrad"], "");
pub(in crate::table) const LONGITUDE: Role =
    Role::new("longitudes", &["longitude lon long lng longitud longitudine längengrad"], "");
pub(in crate::table) const RANGE: Role =
    Role::new("ranges", &["range radius reach"], "max maximum radio view sight coverage sensor slant");
pub(in crate::table) const NAME: Role =
    Role::new("names", &["name", "label site tower viewpoint", "id station mast"], "");

pub(in crate::table) const EASTING: Role = Role::new("eastings", &["easting eastings east", "e"], "utm grid");
pub(in crate::table) const NORTHING: Role =
    Role::new("northings", &["northing northings north", "n"], "utm grid");
/// Of an eye above the sea, unless its name gives it to the ground.
pub(in crate::table) const ALTITUDE: Role = Role {
    is_ruled_out: |heading| {
        heading.has(GROUND)
            || heading.is_above_ground()
            || !heading.has("altitude alt") && !heading.has(SEA_LEVEL)
    },
    ..Role::new(
        "altitudes",
        &["altitude alt", "hamsl amsl asl masl mamsl height hgt"],
        "antenna tower observer eye camera sensor viewpoint above mean sea level msl",
    )
};
pub(in crate::table) const COST: Role =
    Role::new("costs", &["cost costs", "price"], "total site tower build usd eur gbp chf");
pub(in crate::table) const EXISTING: Role =
    Role::new("existing sites", &["existing exists"], "is site tower");
pub(in crate::table) const GATEWAY: Role = Role::new("gateways", &["gateway"], "is site tower");
pub(in crate::table) const AZIMUTH: Role =
    Role::new("azimuths", &["azimuth azimut azi az"], "antenna camera sector true deg degree degrees");
pub(in crate::table) const BEAM: Role = Role {
    is_ruled_out: |heading| heading.has("v vertical"),
    ..Role::new(
        "beams",
        &["beam beamwidth hbw hfov"],
        "width horizontal antenna camera sector deg degree degrees",
    )
};

pub(super) const ROLES: [Role; 9] =
    [DISTANCE, ELEVATION, LATITUDE, LONGITUDE, MAST, RANGE, NAME, EASTING, NORTHING];

pub(in crate::table) const GROUND: &str = "ground gnd terrain";
const SEA_LEVEL: &str = "sea asl amsl msl masl mamsl hamsl msnm";
