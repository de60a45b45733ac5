//! The shapes of a map file, with their properties. Each format's parser only fills this in.

pub(crate) mod dbase;
mod described;
mod geojson;
pub(crate) mod geopackage;
mod gpx;
mod kml;
mod records;
mod saved;
mod selection;
pub(crate) mod shapefile;
pub(crate) mod well_known;
mod xml;

use std::collections::HashMap;

use vorvis::Number;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Location, Result, quoted};

use crate::account::Account;
use crate::foreign;
use crate::placing::Stated;
use crate::points::{Kind, LinePoint};

const LIMIT: Limit = Limit { mebibytes: 64, what: "a GPX, KML or JSON file" };
/// Points of a few bytes each would fill the memory.
const MAX_POINTS: usize = 3_000_000;
/// Real collections of shapes are a few deep. Each level takes room on the stack, and in JSON is parsed again.
const MAX_DEPTH: usize = 16;

/// Gives the content of the file beside a shapefile or a dBase table that has this extension, if there is one.
pub(crate) type Sidecars<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Vec<u8>>>;

fn sidecar_text(sidecar: Sidecars<'_>, extension: &str) -> Result<Option<String>> {
    let text =
        |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).trim_matches(['\u{feff}', '\0']).trim().to_owned();
    Ok(sidecar(extension)?.map(text).filter(|text| !text.is_empty()))
}

/// What to look for. Faults in the other shapes of a file do not matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wanted {
    Profile,
    Route,
    Sites,
    Outline,
}

#[derive(Clone, Debug)]
pub(crate) struct Property {
    pub(crate) key: String,
    pub(crate) text: String,
    /// Whether the file holds it as a number, which no decimal mark can change.
    pub(crate) is_number: bool,
}

impl Property {
    pub(crate) fn new(key: &str, text: &str) -> Self {
        Self { key: key.to_owned(), text: text.trim().to_owned(), is_number: false }
    }

    pub(crate) fn number(key: &str, text: &str) -> Self {
        Self { is_number: true, ..Self::new(key, text) }
    }
}

/// Until they are selected, its points have the file's own coordinates as a `Location::Grid`.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) kind: Kind,
    pub(crate) points: Vec<LinePoint>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Feature {
    /// In a file that is not text, the number of its record.
    pub(crate) line: usize,
    /// Among the file's `systems`.
    pub(crate) system: usize,
    pub(crate) properties: Vec<Property>,
    pub(crate) parts: Vec<Part>,
}

impl Feature {
    pub(crate) fn get(&self, key: &str) -> Option<&str> {
        self.properties
            .iter()
            .find(|property| property.key.eq_ignore_ascii_case(key))
            .map(|found| &*found.text)
    }
}

#[derive(Debug)]
pub(crate) struct Features {
    wanted: Wanted,
    count: usize,
    pub(crate) list: Vec<Feature>,
    systems: Vec<Stated>,
    /// The first fault in each kind of shape.
    faults: Vec<(Kind, Diagnostic)>,
    /// What a viewer shows in place of a property's key.
    pub(crate) labels: HashMap<String, String>,
    /// What the file lacks, and why.
    pub(crate) caveat: Option<Diagnostic>,
    /// For those who use the third coordinates of its lines.
    pub(crate) doubt_heights: Option<Diagnostic>,
    /// The metres in a unit of those, if the coordinate system says.
    pub(crate) metres_up: Option<Number>,
    /// Whether they are the rows of a table, whose order means something.
    pub(crate) are_rows: bool,
    /// Whether vorvis wrote them.
    pub(crate) are_saved: bool,
}

impl Features {
    pub(crate) fn new(wanted: Wanted, system: Stated) -> Self {
        Self {
            wanted,
            count: 0,
            list: Vec::new(),
            systems: vec![system],
            faults: Vec::new(),
            labels: HashMap::new(),
            caveat: None,
            doubt_heights: None,
            metres_up: None,
            are_rows: false,
            are_saved: false,
        }
    }

    /// Reads GPX, KML or JSON.
    pub(crate) fn of_text(text: &str, wanted: Wanted, account: &mut Account) -> Result<Self> {
        LIMIT.admit(text.len() as u64)?;
        let is_xml = text.trim_start().starts_with('<');
        let mut features = Self::new(wanted, if is_xml { Stated::Degrees } else { Stated::Default });
        match is_xml.then(|| xml::root(text)).transpose()?.as_deref() {
            None => geojson::read(text, &mut features, account),
            Some("gpx") => gpx::read(text, &mut features),
            Some("kml" | "Document" | "Folder" | "Placemark") => kml::read(text, &mut features),
            Some(root) => Err(foreign::xml(root)),
        }?;
        Ok(features)
    }

    /// Whether they have properties, but no shapes.
    pub(crate) fn is_table(&self) -> bool {
        !self.has_shapes() && self.list.iter().any(|feature| !feature.properties.is_empty())
    }

    pub(crate) fn has_shapes(&self) -> bool {
        self.list.iter().any(|feature| !feature.parts.is_empty())
    }

    /// The error for a file that lacks what is wanted, with any reason.
    pub(crate) fn explained(&self, error: Diagnostic) -> Diagnostic {
        match self.caveat.as_ref().filter(|_| !self.has_shapes()) {
            Some(caveat) => error.reworded(|cause| format!("{cause}; {}", caveat.cause())),
            None => error,
        }
    }

    /// Counts points, lines and properties, before they take up memory.
    fn admit(&mut self, count: usize) -> Result<()> {
        self.count = self.count.saturating_add(count);
        Self::check_count(self.count)
    }

    fn check_count(count: usize) -> Result<()> {
        if count > MAX_POINTS {
            return Err(Diagnostic::new(format!(
                "a file may have at most {MAX_POINTS} points and properties"
            )));
        }
        Ok(())
    }

    /// Keeps a fault until it is known whether this kind of shape is used.
    fn defer<T>(&mut self, kind: Kind, outcome: Result<T>) -> Option<T> {
        let is_first = self.faults.iter().all(|fault| fault.0 != kind);
        outcome.map_err(|fault| self.faults.extend(is_first.then_some((kind, fault)))).ok()
    }

    /// Its points have been admitted already.
    pub(crate) fn add(&mut self, mut feature: Feature) -> Result<()> {
        if self.wanted == Wanted::Sites {
            described::add_properties(&mut feature.properties);
        } else if feature.parts.iter().any(|part| part.kind != Kind::Point) {
            feature.properties.retain(|property| property.key.eq_ignore_ascii_case("name"));
        }
        let weight = |property: &Property| 1 + (property.key.len() + property.text.len()) / 128;
        self.admit(feature.parts.len().max(1) + feature.properties.iter().map(weight).sum::<usize>())?;
        feature.parts.shrink_to_fit();
        feature.properties.shrink_to_fit();
        self.list.push(feature);
        Ok(())
    }
}

fn check_depth(depth: usize) -> Result<()> {
    if depth > MAX_DEPTH {
        return Err(Diagnostic::new(format!("collections may be nested at most {MAX_DEPTH} deep")));
    }
    Ok(())
}

/// A point in a file's own coordinates.
fn point([x, y]: [f64; 2], z: Option<f64>, line: usize) -> LinePoint {
    // Programs pad floats with digits, and the shortest decimal of the same float is what they meant.
    LinePoint::new(Location::Grid([x, y]), z.and_then(|z| format!("{z:e}").parse().ok()), line)
}

/// The kinds of a polygon's rings, in their order.
fn ring_kinds() -> impl Iterator<Item = Kind> {
    std::iter::once(Kind::Ring).chain(std::iter::repeat(Kind::Hole))
}

fn elevation(text: &str) -> Result<Option<Number>> {
    let is_given = !text.is_empty() && !text.eq_ignore_ascii_case("nan");
    let parsed = is_given.then(|| text.parse()).transpose();
    parsed.map_err(|error| Diagnostic::new(format!("the elevation is {}: {error}", quoted(text))))
}
