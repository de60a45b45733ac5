//! Sight lines as features: a line for each pair, and a point for each viewpoint.

use std::io::{self, Write};

use vorvis::Sightline;
use vorvis_common::internal::Place;

use super::{Dialect, Feature, Heading, Shape, Sheet};
use crate::fields::Value;
use crate::json::network::preamble;
use crate::network::{GEOMETRY_ONLY, Network};
use crate::palette::{group_colour, line_colour};

/// Over this many metres, a straight line in degrees keeps within about a metre of the geodesic.
const STRAIGHT_METRES: f64 = 5_000.0;

/// The geodesic between two places, of which `metres` is about the length.
fn geodesic([from, to]: [Place; 2], metres: f64) -> Vec<Place> {
    let parts = (metres / STRAIGHT_METRES).ceil().min(200.0);
    let mut places = vec![from];
    if parts > 1.0 {
        let (along, length) = (from.heading_for(to), from.metres_to(to));
        places.extend((1..parts as u32).map(|part| along(f64::from(part) / parts * length)));
    }
    places.push(to);
    places
}

pub(crate) fn write(network: &Network<'_>, dialect: Dialect, out: &mut dyn Write) -> io::Result<()> {
    let (context, lines) = (&network.context, network.sightlines.lines());
    let places: Option<Vec<Place>> = (0..context.viewpoints.len()).map(|at| context.place_of(at)).collect();
    let places = places.filter(|_| context.is_on_earth()).ok_or_else(|| dialect.unplaced())?;
    let metres_per_x = context.ground.metres_per_x();
    let masts: Vec<f64> =
        context.viewpoints.iter().map(|given| given.height().to_f64() * metres_per_x).collect();
    let feature = |line: &&Sightline| {
        let (ends, mut fields) = ([line.from(), line.to()], Vec::from(network.fields(line)));
        fields.extend(
            [("from_name", ends[0]), ("to_name", ends[1])]
                .map(|(key, end)| (key, Value::Text(context.name(end)))),
        );
        let course = geodesic(ends.map(|end| places[end]), line.distance() * metres_per_x);
        let shape = Shape::Beam(course, ends.map(|end| masts[end]));
        Feature {
            kind: "sightline",
            title: context.names(&ends, " to "),
            colour: line_colour(line),
            shape,
            fields,
        }
    };
    let model = format!("{}. {GEOMETRY_ONLY}", network.model());
    let mut sheet = Sheet::open(
        dialect,
        &Heading { title: "Sight lines".into(), model, preamble: preamble(network) },
        out,
    )?;
    if dialect == Dialect::Kml {
        // A folder each, so that the reader can switch the blocked ones off.
        sheet.layer("Clear lines", lines.iter().filter(|line| line.is_clear()), feature)?;
        sheet.layer("Blocked lines", lines.iter().filter(|line| !line.is_clear()), feature)?;
    } else {
        sheet.layer("Lines", lines.iter(), feature)?;
    }
    let groups = network.sightlines.groups();
    let numbers = network.group_numbers(&groups);
    sheet.viewpoints(context, |viewpoint| {
        (group_colour(&groups, numbers[viewpoint]), vec![("group", Value::Count(numbers[viewpoint]))])
    })?;
    sheet.close()
}
