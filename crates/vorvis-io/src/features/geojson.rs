//! The shapes of a GeoJSON file: RFC 7946, and the `crs` member that came before it.

use serde_json::value::RawValue;
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use super::records::{self, Object, items, member, object, text_of};
use super::{Feature, Features, Part, check_depth, point, ring_kinds, saved};
use crate::account::Account;
use crate::foreign;
use crate::placing::Stated;
use crate::points::{Kind, LinePoint};
use crate::text::LineCounter;

struct Parser<'a> {
    features: &'a mut Features,
    lines: LineCounter<'a>,
}

pub(super) fn read(text: &str, features: &mut Features, account: &mut Account) -> Result<()> {
    // An array takes memory before its items can be counted. A point has up to four commas.
    Features::check_count(memchr::memchr_iter(b',', text.as_bytes()).count() / 4)?;
    let mut parser = Parser { features, lines: LineCounter::new(text) };
    // Some programs write one feature on each line, or an array of them, with no collection round them.
    for root in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let root =
            root.map_err(|error| Diagnostic::new(format!("not valid JSON: {error}")).at(error.line()))?;
        let listed = if root.get().starts_with('[') { items(root) } else { vec![root] };
        let first = object(listed.first().unwrap_or(&root));
        if first.contains_key("geometryType") {
            return Err(foreign::named("Esri JSON", foreign::VECTOR));
        } else if first.contains_key("mission") {
            return Err(foreign::named("a QGroundControl plan", foreign::MISSION));
        } else if is_geojson(&first) {
            listed.into_iter().try_for_each(|item| parser.feature(item, 0, 0))?;
        } else {
            records::read(root, &mut parser.lines, parser.features, account)?;
        }
        let model = object(member(&first, "model"));
        if model.contains_key("x_unit") {
            let [x, y] = ["x_unit", "y_unit"].map(|key| text_of(member(&model, key)));
            saved::state_units(parser.features, [&x, &y]);
        }
    }
    Ok(())
}

/// Other JSON may have a member `type` too.
fn is_geojson(members: &Object<'_>) -> bool {
    let kind = text_of(member(members, "type")).trim().to_lowercase();
    ["feature", "featurecollection", "topology", "geometrycollection"].contains(&&*kind)
        || !kind.is_empty() && members.contains_key("coordinates")
}

impl Parser<'_> {
    /// Adds a feature, a bare geometry, or a collection of features.
    fn feature(&mut self, value: &RawValue, system: usize, depth: usize) -> Result<()> {
        let members = object(value);
        let mut feature = Feature { line: self.line_of(value, depth)?, system, ..Feature::default() };
        self.read_system(member(&members, "crs"), &mut feature);
        let geometry = match &*text_of(member(&members, "type")).trim().to_lowercase() {
            _ if members.is_empty() => return Ok(()),
            "featurecollection" => {
                let features = items(member(&members, "features"));
                return features
                    .into_iter()
                    .try_for_each(|item| self.feature(item, feature.system, depth + 1));
            }
            "topology" => {
                return Err(foreign::named("TopoJSON", "convert it with: ogr2ogr out.geojson FILE"));
            }
            "feature" => member(&members, "geometry"),
            _ => value,
        };
        feature.properties = records::properties(&object(member(&members, "properties")), 1);
        self.geometry(geometry, &mut feature, depth)?;
        self.features.add(feature)
    }

    fn line_of(&mut self, value: &RawValue, depth: usize) -> Result<usize> {
        let line = self.lines.of(value.get());
        check_depth(depth).map_err(|error| error.at(line))?;
        Ok(line)
    }

    fn geometry(&mut self, value: &RawValue, feature: &mut Feature, depth: usize) -> Result<()> {
        let members = object(value);
        if members.is_empty() {
            return Ok(());
        }
        let (line, coordinates) = (self.line_of(value, depth)?, member(&members, "coordinates"));
        self.read_system(member(&members, "crs"), feature);
        let rings = |polygon| ring_kinds().zip(items(polygon)).map(|(kind, ring)| (kind, items(ring)));
        let parts: Vec<(Kind, Vec<&RawValue>)> = match &*text_of(member(&members, "type"))
            .trim()
            .to_lowercase()
        {
            "geometrycollection" => {
                let geometries = items(member(&members, "geometries"));
                return geometries.into_iter().try_for_each(|item| self.geometry(item, feature, depth + 1));
            }
            "point" => vec![(Kind::Point, vec![coordinates])],
            "multipoint" => vec![(Kind::Point, items(coordinates))],
            "linestring" => vec![(Kind::Line, items(coordinates))],
            "multilinestring" => {
                items(coordinates).into_iter().map(|line| (Kind::Line, items(line))).collect()
            }
            "polygon" => rings(coordinates).collect(),
            "multipolygon" => items(coordinates).into_iter().flat_map(rings).collect(),
            other => return Err(Diagnostic::new(format!("{} is no type of GeoJSON", quoted(other))).at(line)),
        };
        for (kind, positions) in parts {
            self.features.admit(positions.len())?;
            let is_blank = |position: &RawValue| position.get().chars().all(|c| "[null,] \t\r\n".contains(c));
            let filled = positions.into_iter().filter(|position| !is_blank(position));
            let points = filled.map(|position| self.point(position)).collect();
            feature.parts.push(Part { kind, points: self.features.defer(kind, points).unwrap_or_default() });
        }
        Ok(())
    }

    fn point(&mut self, position: &RawValue) -> Result<LinePoint> {
        let (line, parts) = (self.lines.of(position.get()), items(position));
        let float = |axis: usize| {
            parts.get(axis)?.get().trim_matches('"').parse().ok().filter(|at: &f64| at.is_finite())
        };
        match (float(0), float(1), float(2)) {
            (Some(x), Some(y), z) if z.is_some() || parts.get(2).is_none_or(|z| z.get() == "null") => {
                Ok(point([x, y], z, line))
            }
            _ => {
                let cause = format!("{} is not two coordinates and perhaps a height", quoted(position.get()));
                Err(Diagnostic::new(cause).at(line))
            }
        }
    }

    /// Gives the feature the system that a `crs` member names.
    fn read_system(&mut self, crs: &RawValue, feature: &mut Feature) {
        if crs.get() == "null" {
            return;
        }
        let properties = object(member(&object(crs), "properties"));
        let texts = [crs, member(&properties, "name"), member(&properties, "code")].map(text_of);
        let name = texts.iter().find(|text| !text.is_empty()).map_or(crs.get(), |text| text.trim());
        let code = name.rsplit([':', '/', '#']).next().unwrap_or(name);
        let systems = &mut self.features.systems;
        if ["CRS84", "CRS84h", "84", "4326", "4979"].iter().any(|known| known.eq_ignore_ascii_case(code)) {
            systems.extend((systems.last() != Some(&Stated::Degrees)).then_some(Stated::Degrees));
        } else if !matches!(systems.last(), Some(Stated::Named(last, _)) if last == name) {
            systems.push(Stated::Named(name.into(), Some(self.lines.of(crs.get()))));
        }
        feature.system = systems.len() - 1;
    }
}
