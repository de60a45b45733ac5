//! Lines and points on the Earth, coloured as the plots are. GeoJSON and KML write the same ones.

pub(crate) mod area;
mod geojson;
mod kml;
pub(crate) mod maps;
pub(crate) mod network;

use std::io::{self, Write};

use vorvis_common::internal::Place;

use crate::context::Context;
use crate::fields::{Field, Value};
use crate::palette::CLEAR_COLOUR;
use crate::siting::Choice;
use crate::writer::write_items;

pub(crate) enum Shape {
    Point(Place),
    /// It follows the ground.
    Line(Vec<Place>),
    /// A line or a point that has these metres above the sea.
    Flight(Vec<Place>, Vec<f64>),
    /// It runs straight through the air, from and to so many metres above the ground.
    Beam(Vec<Place>, [f64; 2]),
}

pub(crate) struct Feature<'a> {
    pub(crate) kind: &'static str,
    /// What a viewer lists it as.
    pub(crate) title: String,
    pub(crate) colour: &'static str,
    pub(crate) shape: Shape,
    pub(crate) fields: Vec<Field<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Dialect {
    GeoJson,
    Kml,
}

/// What a file of features opens with.
pub(crate) struct Heading {
    pub(crate) title: String,
    pub(crate) model: String,
    /// The first members of the JSON report.
    pub(crate) preamble: String,
}

/// A file of features that is being written.
pub(crate) struct FeatureFile<'a> {
    out: &'a mut dyn Write,
    dialect: Dialect,
    is_empty: bool,
}

/// Over this many metres, a straight line in degrees keeps within about a metre of the geodesic.
const STRAIGHT_METRES: f64 = 5_000.0;

/// The geodesic between two places.
fn geodesic([from, to]: [Place; 2]) -> Vec<Place> {
    let length = from.metres_to(to);
    let parts = (length / STRAIGHT_METRES).ceil().min(200.0);
    let mut places = vec![from];
    if parts > 1.0 {
        let along = from.heading_for(to);
        places.extend((1..parts as u32).map(|part| along(f64::from(part) / parts * length)));
    }
    places.push(to);
    places
}

/// The line through the air between the eyes of two viewpoints, which stand at these places.
fn beam(context: &Context<'_>, ends: [usize; 2], places: [Place; 2]) -> Shape {
    let mast = |end: usize| context.viewpoints[end].height().to_f64() * context.ground.metres_per_x();
    Shape::Beam(geodesic(places), ends.map(mast))
}

impl Dialect {
    /// The error for ground that has no latitudes and longitudes.
    pub(crate) fn unplaced(self) -> io::Error {
        let name = if self == Self::Kml { "KML" } else { "GeoJSON" };
        let cause = format!("{name} needs a profile with latitudes and longitudes");
        io::Error::new(io::ErrorKind::InvalidInput, cause)
    }
}

impl<'a> FeatureFile<'a> {
    pub(crate) fn open(dialect: Dialect, heading: &Heading, out: &'a mut dyn Write) -> io::Result<Self> {
        let opening = if dialect == Dialect::Kml { kml::opening(heading) } else { geojson::opening(heading) };
        out.write_all(opening.as_bytes())?;
        Ok(Self { out, dialect, is_empty: true })
    }

    /// Adds features that belong together. KML gives them a folder.
    pub(crate) fn layer<'f, T: Send + Sync>(
        &mut self,
        name: &str,
        items: impl Iterator<Item = T>,
        feature: impl Fn(&T) -> Feature<'f> + Sync,
    ) -> io::Result<()> {
        let mut items = items.peekable();
        if items.peek().is_none() {
            return Ok(());
        }
        if self.dialect == Dialect::Kml {
            writeln!(self.out, "<Folder><name>{name}</name>")?;
            write_items(self.out, items, "", |_| 64, |item, text| kml::placemark(&feature(item), text))?;
            return writeln!(self.out, "</Folder>");
        }
        self.out.write_all(if std::mem::take(&mut self.is_empty) { b"" } else { b"," })?;
        write_items(self.out, items, ",", |_| 64, |item, text| geojson::feature(&feature(item), text))
    }

    /// Adds a point for each viewpoint, where it stands, with a colour and any further fields.
    pub(crate) fn viewpoints(
        &mut self,
        context: &Context<'_>,
        describe: impl Fn(usize) -> (&'static str, Vec<Field<'static>>) + Sync,
    ) -> io::Result<()> {
        let placed = (0..context.viewpoints.len()).filter_map(|at| Some((at, context.place_of(at)?)));
        self.layer("Viewpoints", placed, |&(viewpoint, place)| {
            let (colour, further) = describe(viewpoint);
            let mut fields = vec![("viewpoint", Value::Count(context.number(viewpoint)))];
            fields.extend(context.fields(viewpoint).into_iter().chain(further));
            if context.numbers.is_some() {
                fields.extend(context.exact_fields(viewpoint));
            }
            let title = context.name(viewpoint).into();
            Feature { kind: "viewpoint", title, colour, shape: Shape::Point(place), fields }
        })
    }

    /// Adds the links of a connected plan.
    pub(crate) fn links(&mut self, choice: Option<&Choice<'_>>) -> io::Result<()> {
        let Some((Choice { candidates, .. }, links)) =
            choice.and_then(|choice| Some((choice, choice.plan.links()?)))
        else {
            return Ok(());
        };
        let placed = links
            .iter()
            .filter_map(|&ends| Some((ends, [candidates.place_of(ends[0])?, candidates.place_of(ends[1])?])));
        self.layer("Links", placed, |&(ends, places)| Feature {
            kind: "link",
            title: candidates.names(&ends, " to "),
            colour: CLEAR_COLOUR,
            shape: beam(candidates, ends, places),
            fields: vec![("from", Value::Count(ends[0])), ("to", Value::Count(ends[1]))],
        })
    }

    /// Adds text that is in its dialect already.
    pub(crate) fn verbatim(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(text.as_bytes())
    }

    pub(crate) fn close(self) -> io::Result<()> {
        let closing = if self.dialect == Dialect::Kml { kml::CLOSING } else { geojson::CLOSING };
        self.out.write_all(closing.as_bytes())
    }
}
