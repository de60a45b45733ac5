//! Projections that a file spells out as a method and its parameters, in any dialect.

use std::collections::BTreeMap;

use vorvis_common::internal::quoted;

use super::datum::Datum;
use super::projection::Projection;
use super::system::Crs;
use super::text::{Parsed, plain};

/// PROJ's name for each method, and its [plain] names elsewhere.
const METHODS: [(&str, &str); 23] = [
    ("tmerc", "transversemercator gausskruger transversemercatorcomplex transversemercatorsouthorientated"),
    (
        "lcc",
        "lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp lambertconicconformal1sp \
             lambertconicconformal2sp lambertconicconformal2spmichigan",
    ),
    ("aea", "albers albersconicequalarea albersequalarea"),
    ("laea", "lambertazimuthalequalarea"),
    (
        "merc",
        "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb mercatorauxiliarysphere \
              popularvisualisationpseudomercator",
    ),
    (
        "stere",
        "stereographic polarstereographic polarstereographicvarianta polarstereographicvariantb \
               stereographicnorthpole stereographicsouthpole",
    ),
    ("sterea", "obliquestereographic doublestereographic"),
    (
        "omerc",
        "hotineobliquemercatorazimuthcenter hotineobliquemercatorvariantb obliquemercator \
               rectifiedskeworthomorphiccenter",
    ),
    (
        "omerc +no_uoff",
        "hotineobliquemercator hotineobliquemercatorvarianta \
                        hotineobliquemercatorazimuthnaturalorigin rectifiedskeworthomorphicnaturalorigin",
    ),
    ("somerc", "swissobliquecylindrical swissobliquemercator"),
    ("krovak", "krovak krovaknorthorientated"),
    ("cass", "cassini cassinisoldner"),
    ("poly", "polyconic americanpolyconic"),
    ("eqc", "equirectangular equidistantcylindrical platecarree"),
    ("eqdc", "equidistantconic"),
    ("aeqd", "azimuthalequidistant modifiedazimuthalequidistant"),
    ("cea", "cylindricalequalarea lambertcylindricalequalarea behrmann"),
    ("sinu", "sinusoidal"),
    ("moll", "mollweide"),
    ("robin", "robinson"),
    ("eqearth", "equalearth"),
    ("mill", "millercylindrical"),
    ("gnom", "gnomonic"),
];

/// The same for parameters. The last few are not PROJ's, and only steer the others.
const PARAMETERS: [(&str, &str); 13] = [
    ("x_0", "falseeasting eastingatfalseorigin eastingatprojectioncentre"),
    ("y_0", "falsenorthing northingatfalseorigin northingatprojectioncentre"),
    (
        "k",
        "scalefactor scalefactoratnaturalorigin scalefactoroninitialline scalefactoratprojectioncentre \
           scalefactoronpseudostandardparallel ellipsoidscalingfactor",
    ),
    (
        "lat_0",
        "latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin \
               latitudeofprojectioncentre centralparallel",
    ),
    (
        "lon_0",
        "centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin \
               longitudeoffalseorigin longitudeofprojectioncentre",
    ),
    ("lat_1", "standardparallel1 latitudeof1ststandardparallel latitudeofstandardparallel"),
    ("lat_2", "standardparallel2 latitudeof2ndstandardparallel"),
    ("alpha", "azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis"),
    ("gamma", "rectifiedgridangle anglefromrectifiedtoskewgrid xyplanerotation"),
    ("pseudo_parallel", "pseudostandardparallel1 latitudeofpseudostandardparallel"),
    ("x_scale", "xscale"),
    ("y_scale", "yscale"),
    ("sphere_type", "auxiliaryspheretype"),
];

fn look_up(table: &[(&'static str, &str)], name: &str) -> Option<&'static str> {
    Some(table.iter().find(|(_, names)| names.split_whitespace().any(|known| known == name))?.0)
}

pub(crate) struct Method {
    name: String,
    /// In metres and degrees.
    parameters: BTreeMap<&'static str, f64>,
    /// The directions of x and y in PROJ's letters, if they are not east and north.
    pub(crate) axes: Option<String>,
}

impl Method {
    pub(crate) fn new(name: &str) -> Self {
        Self { name: name.into(), parameters: BTreeMap::new(), axes: None }
    }

    pub(crate) fn utm(zone: f64, is_south: bool) -> Self {
        let north = if is_south { 1e7 } else { 0.0 };
        let parameters =
            [("k", 0.9996), ("lon_0", 6.0 * zone - 183.0), ("x_0", 500_000.0), ("y_0", north)].into();
        Self { parameters, ..Self::new("Transverse_Mercator") }
    }

    /// Takes a parameter, given the metres in its unit if it is a length, and the degrees if it is an angle.
    pub(crate) fn set(&mut self, name: &str, value: f64, [metres, degrees]: [f64; 2]) -> Parsed<()> {
        let key = look_up(&PARAMETERS, &plain(name))
            .ok_or_else(|| format!("the parameter {} is not known", quoted(name)))?;
        let unit = match key {
            "x_0" | "y_0" => metres,
            "k" | "x_scale" | "y_scale" | "sphere_type" => 1.0,
            _ => degrees,
        };
        self.parameters.insert(key, value * unit);
        Ok(())
    }

    pub(crate) fn system(mut self, datum: Datum, metres_per_unit: f64) -> Parsed<Crs> {
        let name = plain(&self.name);
        let known = look_up(&METHODS, &name)
            .ok_or_else(|| format!("the projection {} is not known", quoted(&self.name)))?;
        let method = self.in_terms_of(known, &name)?;
        let is_spherical =
            ["mercatorauxiliarysphere", "popularvisualisationpseudomercator"].contains(&&*name);
        let [a, b] = if is_spherical { [datum.axes[0]; 2] } else { datum.axes };
        let parameters: String =
            self.parameters.iter().map(|(key, value)| format!(" +{key}={value}")).collect();
        let axes = self.axes.map_or(String::new(), |axes| format!(" +axis={axes}u"));
        let definition =
            format!("+proj={method}{parameters} +a={a} +b={b} +to_meter={metres_per_unit}{axes}");
        Ok(Crs::on_earth(Projection::spelled(&definition)?.0, datum))
    }

    fn rename(&mut self, from: &str, to: &'static str) {
        if let Some(value) = self.parameters.remove(from) {
            self.parameters.insert(to, value);
        }
    }

    /// Recasts the parameters as PROJ's `method` wants them, and gives the method to use.
    fn in_terms_of(&mut self, method: &'static str, name: &str) -> Parsed<&'static str> {
        let given = self.parameters.clone();
        let get = |key: &str| given.get(key).copied();
        let is_square = |key: &str| get(key).is_none_or(|angle| (angle - 90.0).abs() < 1e-9);
        if get("sphere_type").is_some_and(|kind| kind != 0.0) {
            return Err("its kind of sphere is not known".into());
        }
        match method {
            "tmerc" if name.ends_with("southorientated") => {
                self.axes = Some("ws".into());
                self.parameters
                    .iter_mut()
                    .filter(|(key, _)| ["x_0", "y_0"].contains(key))
                    .for_each(|(_, offset)| *offset *= -1.0);
            }
            // ESRI turns a grid to the south and west by the sign of its scale.
            "tmerc" if get("k").is_some_and(|scale| scale < 0.0) => {
                self.parameters.insert("k", -given["k"]);
                self.axes = Some("ws".into());
            }
            "lcc" if get("lat_1").is_none() => {
                self.parameters.extend(get("lat_0").map(|origin| ("lat_1", origin)))
            }
            "lcc" if get("lat_0").is_none() && get("lat_2").is_some() => {
                self.parameters.extend([("lat_0", 0.0)])
            }
            "merc" | "eqc" | "cea" => {
                self.rename("lat_1", "lat_ts");
                if method == "merc"
                    && get("lat_1").is_none()
                    && get("lat_0").is_some_and(|origin| origin != 0.0)
                {
                    self.rename("lat_0", "lat_ts");
                }
                self.parameters.extend((name == "behrmann").then_some(("lat_ts", 30.0)));
            }
            "stere" if name != "stereographic" => {
                let parallel = get("lat_1").or(get("lat_0")).ok_or("it names no pole")?;
                self.parameters.extend([("lat_0", 90f64.copysign(parallel)), ("lat_ts", parallel)]);
            }
            "omerc" if is_square("alpha") && is_square("gamma") => return Ok("somerc"),
            "omerc" | "omerc +no_uoff" => self.rename("lon_0", "lonc"),
            "krovak" => {
                let faces_north = name.ends_with("orientated")
                    || get("x_scale") == Some(-1.0) && get("gamma") == Some(90.0);
                self.axes = (!faces_north).then(|| self.axes.take().unwrap_or("sw".into()));
            }
            _ => {}
        }
        Ok(method)
    }
}
