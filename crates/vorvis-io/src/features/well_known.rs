//! Shapes in well-known text, as cells hold them, and in well-known binary, as GeoPackages do.

use std::str::FromStr;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};
use wkt::Wkt;
use wkt::types::{Coord, Polygon};

use super::{Feature, Features, MAX_DEPTH, Part, check_depth, point, ring_kinds};
use crate::placing::Stated;
use crate::points::Kind;

/// The code in `SRID=4326;POINT (8 47)`, and the shape.
fn split_system(text: &str) -> (Option<&str>, &str) {
    let coded = text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';'));
    coded.map_or((None, text), |(code, shape)| (Some(code), shape))
}

pub(crate) fn is_text(text: &str) -> bool {
    let shape = split_system(text).1;
    let word = shape.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    let is_named = ["POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION"].iter().any(|known| {
        word.to_ascii_uppercase().trim_start_matches("MULTI").trim_end_matches(['Z', 'M']) == *known
    });
    // A site may be called Point (north) or Point (2).
    let has_pair = || {
        shape
            .split(|c: char| !c.is_ascii_digit() && c != '.')
            .filter(|part| !part.is_empty())
            .nth(1)
            .is_some()
    };
    is_named && (shape.ends_with(" EMPTY") || shape.ends_with(')') && has_pair())
}

/// Adds the shapes of a text to a feature.
pub(crate) fn read_text(text: &str, feature: &mut Feature, features: &mut Features) -> Result<()> {
    let (code, shape) = split_system(text);
    if let Some(code) = code {
        let stated = Stated::Named(format!("EPSG:{code}"), None);
        features.systems.extend((features.systems.last() != Some(&stated)).then_some(stated));
        feature.system = features.systems.len() - 1;
    }
    features.admit(1 + shape.matches(',').count())?;
    let mut shape = shape.to_uppercase().replace(char::is_whitespace, " ");
    // Older programs write a third coordinate with no Z.
    let open = shape.find('(').unwrap_or(0);
    let first = shape[open..].split([',', ')']).next().unwrap_or_default().trim_start_matches(['(', ' ']);
    if first.split_whitespace().count() == 3 && shape[..open].trim_end().ends_with(['T', 'G', 'N']) {
        shape.insert_str(open, " Z ");
    }
    let parsed = if shape.matches("COLLECTION").count() > MAX_DEPTH {
        Err("too many collections")
    } else if has_second_shape(&shape) {
        Err("it holds several shapes; give each a row")
    } else {
        Wkt::from_str(&shape)
    };
    let parsed = parsed
        .map_err(|cause| Diagnostic::new(format!("{} is not well-known text: {cause}", quoted(text))))?;
    add_parts(&parsed, feature);
    Ok(())
}

/// The parser stops at the end of the first, and says nothing of the rest.
fn has_second_shape(text: &str) -> bool {
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ')' && depth == 0
    });
    end.is_some_and(|end| text[end..].contains('('))
}

fn add_parts(shape: &Wkt<f64>, feature: &mut Feature) {
    let line = feature.line;
    let part = |kind: Kind, coords: &[Coord<f64>]| Part {
        kind,
        points: coords.iter().map(|at| point([at.x, at.y], at.z, line)).collect(),
    };
    let lone = |at: &wkt::types::Point<f64>| part(Kind::Point, at.coord().copied().as_slice());
    let rings = |polygon: &Polygon<f64>| {
        ring_kinds().zip(polygon.rings()).map(|(kind, ring)| part(kind, ring.coords())).collect::<Vec<_>>()
    };
    match shape {
        Wkt::Point(at) => feature.parts.push(lone(at)),
        Wkt::MultiPoint(many) => feature.parts.extend(many.points().iter().map(lone)),
        Wkt::LineString(line) => feature.parts.push(part(Kind::Line, line.coords())),
        Wkt::MultiLineString(many) => {
            feature.parts.extend(many.line_strings().iter().map(|line| part(Kind::Line, line.coords())))
        }
        Wkt::Polygon(polygon) => feature.parts.extend(rings(polygon)),
        Wkt::MultiPolygon(many) => feature.parts.extend(many.polygons().iter().flat_map(rings)),
        Wkt::GeometryCollection(many) => many.geometries().iter().for_each(|shape| add_parts(shape, feature)),
    }
}

/// Reads well-known binary. It is done here, since the libraries for it nest without a limit.
pub(super) struct Binary<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) feature: &'a mut Feature,
    pub(super) features: &'a mut Features,
}

impl Binary<'_> {
    /// So many bytes, with the least significant first.
    fn take<const N: usize>(&mut self, is_little_endian: bool) -> Result<[u8; N]> {
        let (&(mut taken), rest) =
            self.bytes.split_first_chunk::<N>().ok_or_else(|| Diagnostic::new("a shape ends early"))?;
        self.bytes = rest;
        if !is_little_endian {
            taken.reverse();
        }
        Ok(taken)
    }

    fn count(&mut self, order: bool) -> Result<usize> {
        Ok(u32::from_le_bytes(self.take(order)?) as usize)
    }

    fn float(&mut self, order: bool) -> Result<f64> {
        self.take(order).map(f64::from_le_bytes)
    }

    /// Adds a point, a line or a ring.
    fn part(&mut self, kind: Kind, order: bool, [has_z, has_m]: [bool; 2]) -> Result<()> {
        let count = if kind == Kind::Point { 1 } else { self.count(order)? };
        self.features.admit(count)?;
        let mut points = Vec::new();
        for _ in 0..count {
            let place = [self.float(order)?, self.float(order)?];
            let z = if has_z { Some(self.float(order)?) } else { None };
            if has_m {
                self.float(order)?;
            }
            // An empty point has NaN for its coordinates.
            if !place[0].is_nan() {
                points.push(point(place, z, self.feature.line));
            }
        }
        self.feature.parts.push(Part { kind, points });
        Features::check_count(self.feature.parts.len())
    }

    /// Adds one shape. If it is a line, it is of this kind.
    pub(super) fn shape(&mut self, kind: Kind, depth: usize) -> Result<()> {
        check_depth(depth)?;
        let order = self.take(true)? == [1];
        let code = self.count(order)?;
        // The ISO standard counts thousands for Z and M, where older programs set the highest bits.
        let extra = ((code & 0xffff) / 1000) | (code >> 31) | ((code >> 29) & 2);
        let extra = [extra & 1 != 0, extra & 2 != 0];
        match (code & 0xffff) % 1000 {
            1 => self.part(Kind::Point, order, extra),
            2 => self.part(kind, order, extra),
            3 => ring_kinds().take(self.count(order)?).try_for_each(|kind| self.part(kind, order, extra)),
            // Collections, and those of curves that may hold only straight lines.
            4..=7 | 9 | 11 | 12 if kind == Kind::Line => {
                (0..self.count(order)?).try_for_each(|_| self.shape(kind, depth + 1))
            }
            10 => ring_kinds().take(self.count(order)?).try_for_each(|kind| self.shape(kind, depth + 1)),
            _ => Err(Diagnostic::new(
                "a shape has arcs or faces, which are not read; convert them with: ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg FILE",
            )),
        }
    }
}
