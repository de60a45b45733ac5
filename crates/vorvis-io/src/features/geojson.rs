//! The lines and points of a GeoJSON file: RFC 7946, and the `crs` member that came before it.

use std::collections::BTreeMap;

use serde_json::value::RawValue;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Location, Place, Result, quoted};
use vorvis_raster::internal::Crs;

use super::{Features, Mark, SegmentKind, Wanted};
use crate::foreign;
use crate::points::LinePoint;
use crate::text::LineCounter;

/// Each level is parsed again, so depth costs time. Real files have three or four.
const MAX_DEPTH: usize = 16;

/// Members stay as slices of the text, which tell their lines and take little memory.
type Object<'a> = BTreeMap<String, &'a RawValue>;

fn object(value: &RawValue) -> Object<'_> {
    serde_json::from_str(value.get()).unwrap_or_default()
}

fn items(value: &RawValue) -> Vec<&RawValue> {
    serde_json::from_str(value.get()).unwrap_or_default()
}

fn member<'a>(object: &Object<'a>, key: &str) -> &'a RawValue {
    object.get(key).copied().unwrap_or(RawValue::NULL)
}

/// A string, a number or a truth value as a table would hold it. Anything else is empty.
fn text_of(value: &RawValue) -> String {
    match value.get().as_bytes() {
        [b'"', ..] => serde_json::from_str(value.get()).unwrap_or_default(),
        [b'{' | b'[' | b'n', ..] => String::new(),
        _ => value.get().to_owned(),
    }
}

/// How a pair of coordinates is read.
enum System {
    Degrees,
    Grid,
    Named(Box<Crs>),
}

struct Parser<'a> {
    features: &'a mut Features,
    lines: LineCounter<'a>,
}

pub(super) fn read(text: &str, in_grid: bool, features: &mut Features) -> Result<()> {
    // An array takes memory before its items can be counted. A point has up to four commas.
    Features::check_count(memchr::memchr_iter(b',', text.as_bytes()).count() / 4)?;
    let mut parser = Parser { features, lines: LineCounter::new(text) };
    // Some programs write one feature on each line, with no collection round them.
    for root in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let root =
            root.map_err(|error| Diagnostic::new(format!("not valid JSON: {error}")).at(error.line()))?;
        parser.collect(root, &Object::new(), if in_grid { &System::Grid } else { &System::Degrees }, 0)?;
    }
    Ok(())
}

impl Parser<'_> {
    fn collect(
        &mut self,
        value: &RawValue,
        properties: &Object<'_>,
        system: &System,
        depth: usize,
    ) -> Result<()> {
        let members = if value.get().starts_with('{') { object(value) } else { Object::new() };
        if members.is_empty() {
            return Ok(());
        }
        let line = self.lines.of(value.get());
        if depth > MAX_DEPTH {
            return Err(
                Diagnostic::new(format!("collections may be nested at most {MAX_DEPTH} deep")).at(line)
            );
        }
        let own = self.system(member(&members, "crs"))?;
        let system = own.as_ref().unwrap_or(system);
        let coordinates = member(&members, "coordinates");
        let mut each = |key: &str| {
            items(member(&members, key))
                .iter()
                .try_for_each(|item| self.collect(item, properties, system, depth + 1))
        };
        let rings = |polygon| {
            let kinds = std::iter::once(SegmentKind::Ring).chain(std::iter::repeat(SegmentKind::Hole));
            kinds.zip(items(polygon))
        };
        let parts: Vec<_> = match &*text_of(member(&members, "type")).trim().to_lowercase() {
            "featurecollection" => return each("features"),
            "geometrycollection" => return each("geometries"),
            "feature" => {
                let (geometry, properties) =
                    (member(&members, "geometry"), object(member(&members, "properties")));
                if geometry.get() == "null" {
                    return self.add_marks(&[RawValue::NULL], &properties, system, line);
                }
                return self.collect(geometry, &properties, system, depth + 1);
            }
            "point" => return self.add_marks(&[coordinates], properties, system, line),
            "multipoint" => return self.add_marks(&items(coordinates), properties, system, line),
            "topology" => {
                return Err(foreign::named("TopoJSON", "convert it with: ogr2ogr out.geojson FILE"));
            }
            "" if members.contains_key("geometryType") => {
                return Err(foreign::named("Esri JSON", foreign::VECTOR));
            }
            "linestring" | "multilinestring" | "polygon" | "multipolygon"
                if self.features.wanted == Wanted::Marks =>
            {
                return Ok(());
            }
            "linestring" => vec![(SegmentKind::Line, coordinates)],
            "multilinestring" => {
                items(coordinates).into_iter().map(|line| (SegmentKind::Line, line)).collect()
            }
            "polygon" => rings(coordinates).collect(),
            "multipolygon" => items(coordinates).into_iter().flat_map(rings).collect(),
            _ if depth == 0 => return Ok(()),
            other => return Err(Diagnostic::new(format!("{} is no type of GeoJSON", quoted(other))).at(line)),
        };
        let name = text_of(member(properties, "name"));
        for (kind, part) in parts {
            let (positions, count) = (items(part), self.features.segments.len() + 1);
            self.features.admit(positions.len())?;
            let numbered = positions.iter().zip(1..).map(|(position, number): (_, usize)| {
                self.point(position, system, &|| format!("position {number} of line {count}"))
            });
            let points = numbered.collect::<Result<_>>()?;
            self.features.add_segment(&name, kind, points)?;
        }
        Ok(())
    }

    fn add_marks(
        &mut self,
        positions: &[&RawValue],
        properties: &Object<'_>,
        system: &System,
        line: usize,
    ) -> Result<()> {
        if self.features.wanted != Wanted::Marks {
            return Ok(());
        }
        let properties = properties.iter().map(|(key, value)| (key.clone(), text_of(value))).collect();
        let mut mark = Mark { line, properties, ..Mark::default() };
        for position in positions {
            let count = self.features.marks.len() + 1;
            let is_blank = position.get().chars().all(|c| "[null,] \t\r\n".contains(c));
            let point = (!is_blank)
                .then(|| self.point(position, system, &|| format!("point {count}")))
                .transpose()?;
            (mark.location, mark.altitude) =
                point.map_or((None, None), |point| (Some(point.location), point.elevation));
            self.features.add_mark(&mark)?;
        }
        Ok(())
    }

    fn point(
        &mut self,
        position: &RawValue,
        system: &System,
        which: &dyn Fn() -> String,
    ) -> Result<LinePoint> {
        let (line, parts) = (self.lines.of(position.get()), items(position));
        let read = || {
            let [x, y] = [0, 1].map(|axis| {
                parts.get(axis)?.get().trim_matches('"').parse().ok().filter(|at: &f64| at.is_finite())
            });
            let elevation = match parts.get(2).map(|part| part.get()) {
                None | Some("null") => None,
                // Programs pad floats with digits, and the shortest decimal of the same float is what they meant.
                Some(height) => Some(height.parse::<serde_json::Number>().ok()?.to_string().parse().ok()?),
            };
            let location = match system {
                System::Degrees => Location::Place(Place::new(y?, x?)?),
                System::Grid => Location::Grid([x?, y?]),
                System::Named(crs) => Location::Place(crs.to_place([x?, y?])?),
            };
            Some(LinePoint { location, elevation, line })
        };
        read().ok_or_else(|| {
            let expected = match system {
                System::Degrees => "a longitude and a latitude in degrees",
                _ => "a place in the file's coordinate system",
            };
            Diagnostic::new(format!("{} is not {expected}, and perhaps a height", which())).at(line)
        })
    }

    /// The system that a `crs` member names.
    fn system(&mut self, crs: &RawValue) -> Result<Option<System>> {
        if crs.get() == "null" {
            return Ok(None);
        }
        let line = self.lines.of(crs.get());
        let properties = object(member(&object(crs), "properties"));
        let texts = [crs, member(&properties, "name"), member(&properties, "code")].map(text_of);
        let name = texts.iter().find(|text| !text.is_empty()).map_or(crs.get(), |text| text.trim());
        let code = name.rsplit([':', '/', '#']).next().unwrap_or(name);
        if ["CRS84", "CRS84h", "84", "4326", "4979"].iter().any(|known| known.eq_ignore_ascii_case(code)) {
            return Ok(Some(System::Degrees));
        }
        let is_coded =
            name == code || name.to_lowercase().contains("epsg") && !name.contains([',', '+', '[']);
        let found = Crs::parse(&if is_coded { format!("EPSG:{code}") } else { name.to_owned() }).ok();
        let crs = found.ok_or_else(|| {
            let cause = format!("the coordinate system {} is not known; {}", quoted(name), foreign::VECTOR);
            Diagnostic::new(cause).at(line)
        })?;
        let doubt = crs.doubt().map(|doubt| Diagnostic::new(doubt).at(line));
        self.features.notes.extend(doubt.filter(|_| self.features.notes.is_empty()));
        Ok(Some(System::Named(Box::new(crs))))
    }
}
