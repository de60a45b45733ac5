//! A shapefile, with the files beside it.

use std::io::Cursor;

use shapefile::record::polygon::GenericPolygon;
use shapefile::{PolygonRing, Shape, ShapeReader};
use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, counted};

use super::dbase::Attributes;
use super::{Feature, Features, Part, Sidecars, Wanted, point, sidecar_text};
use crate::account::Account;
use crate::placing::Stated;
use crate::points::Kind;

pub(crate) const START: &[u8] = b"\0\0\x27\x0a";

trait Vertex: Copy {
    fn split(self) -> ([f64; 2], Option<f64>);
}

impl Vertex for shapefile::Point {
    fn split(self) -> ([f64; 2], Option<f64>) {
        ([self.x, self.y], None)
    }
}

impl Vertex for shapefile::PointM {
    fn split(self) -> ([f64; 2], Option<f64>) {
        ([self.x, self.y], None)
    }
}

impl Vertex for shapefile::PointZ {
    fn split(self) -> ([f64; 2], Option<f64>) {
        ([self.x, self.y], (self.z > -1e38).then_some(self.z))
    }
}

struct Record<'a> {
    feature: Feature,
    features: &'a mut Features,
}

impl Record<'_> {
    fn part(&mut self, kind: Kind, vertices: &[impl Vertex]) -> Result<()> {
        self.features.admit(vertices.len())?;
        let points =
            vertices.iter().map(|vertex| vertex.split()).map(|(at, z)| point(at, z, self.feature.line));
        self.feature.parts.push(Part { kind, points: points.collect() });
        Features::check_count(self.feature.parts.len())
    }

    fn lines(&mut self, lines: &[Vec<impl Vertex>]) -> Result<()> {
        lines.iter().try_for_each(|line| self.part(Kind::Line, line))
    }

    /// Rings come in any order, so an outline keeps those of a record together, as one polygon.
    fn rings(&mut self, polygon: &GenericPolygon<impl Vertex>) -> Result<()> {
        polygon.rings().iter().enumerate().try_for_each(|(at, ring)| {
            let is_outer = matches!(ring, PolygonRing::Outer(_)) && self.features.wanted != Wanted::Outline;
            self.part(if at == 0 || is_outer { Kind::Ring } else { Kind::Hole }, ring.points())
        })
    }

    fn shape(&mut self, shape: &Shape) -> Result<()> {
        match shape {
            Shape::NullShape => Ok(()),
            Shape::Point(at) => self.part(Kind::Point, &[*at]),
            Shape::PointM(at) => self.part(Kind::Point, &[*at]),
            Shape::PointZ(at) => self.part(Kind::Point, &[*at]),
            Shape::Multipoint(many) => self.part(Kind::Point, many.points()),
            Shape::MultipointM(many) => self.part(Kind::Point, many.points()),
            Shape::MultipointZ(many) => self.part(Kind::Point, many.points()),
            Shape::Polyline(lines) => self.lines(lines.parts()),
            Shape::PolylineM(lines) => self.lines(lines.parts()),
            Shape::PolylineZ(lines) => self.lines(lines.parts()),
            Shape::Polygon(polygon) => self.rings(polygon),
            Shape::PolygonM(polygon) => self.rings(polygon),
            Shape::PolygonZ(polygon) => self.rings(polygon),
            Shape::Multipatch(_) => self.part(Kind::Other, &[] as &[shapefile::Point]),
        }
    }
}

pub(crate) fn read(
    bytes: &[u8],
    sidecar: Sidecars<'_>,
    wanted: Wanted,
    account: &mut Account,
) -> Result<Features> {
    let damaged = |error: shapefile::Error| Diagnostic::new(format!("the shapefile is damaged: {error}"));
    let definition = sidecar_text(sidecar, "prj")?;
    let mut features = Features::new(
        wanted,
        definition.map_or(Stated::Missing, |definition| Stated::Named(definition, None)),
    );
    let table = sidecar("dbf")?;
    let attributes = table.as_ref().map(|table| Attributes::new(table, sidecar, account)).transpose()?;
    if attributes.is_none() && wanted == Wanted::Sites {
        account.notes.push(Diagnostic::new(
            "no .dbf file is beside the shapes, so the sites have no names or heights",
        ));
    }
    // A file that was edited may hold old shapes, which only its index leaves out.
    let mut reader = match sidecar("shx")? {
        Some(index) => ShapeReader::with_shx(Cursor::new(bytes), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(bytes)),
    }
    .map_err(damaged)?;
    let mut count = 0;
    for shape in reader.iter_shapes() {
        count += 1;
        Features::check_count(count)?;
        let shape = shape.map_err(|error| damaged(error).at(count))?;
        let properties =
            attributes.as_ref().map_or(Some(Vec::new()), |attributes| attributes.record(count - 1));
        let Some(properties) = properties else { continue };
        let mut record = Record {
            feature: Feature { line: count, properties, ..Feature::default() },
            features: &mut features,
        };
        record.shape(&shape)?;
        record.features.add(record.feature)?;
    }
    match attributes.map(|attributes| attributes.len()) {
        Some(records) if records != count => Err(Diagnostic::new(format!(
            "the shapefile has {}, but its .dbf file has {}",
            counted(count, "shape"),
            counted(records, "record")
        ))),
        _ => Ok(features),
    }
}
