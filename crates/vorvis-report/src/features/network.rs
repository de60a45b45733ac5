//! Sight lines as features: a line for each pair, and a point for each viewpoint.

use std::io::{self, Write};

use vorvis::Sightline;
use vorvis_common::internal::Place;

use super::{Dialect, Feature, FeatureFile, Heading, beam};
use crate::fields::Value;
use crate::json::network::preamble;
use crate::network::{GEOMETRY_ONLY, Network};
use crate::palette::{group_colour, line_colour};

pub(crate) fn write(network: &Network<'_>, dialect: Dialect, out: &mut dyn Write) -> io::Result<()> {
    let (context, lines) = (&network.context, network.sightlines.lines());
    let places: Option<Vec<Place>> = (0..context.viewpoints.len()).map(|at| context.place_of(at)).collect();
    let places = places.filter(|_| context.is_on_earth()).ok_or_else(|| dialect.unplaced())?;
    let feature = |line: &&Sightline| {
        let (ends, mut fields) = ([line.from(), line.to()], Vec::from(network.fields(line)));
        fields.extend(
            [("from_name", ends[0]), ("to_name", ends[1])]
                .map(|(key, end)| (key, Value::Text(context.name(end)))),
        );
        let shape = beam(context, ends, ends.map(|end| places[end]));
        Feature {
            kind: "sightline",
            title: context.names(&ends, " to "),
            colour: line_colour(line),
            shape,
            fields,
        }
    };
    let model = format!("{}. {GEOMETRY_ONLY}", network.model());
    let mut file = FeatureFile::open(
        dialect,
        &Heading { title: "Sight lines".into(), model, preamble: preamble(network) },
        out,
    )?;
    if dialect == Dialect::Kml {
        // A folder each, so that the reader can switch the blocked ones off.
        file.layer("Clear lines", lines.iter().filter(|line| line.is_clear()), feature)?;
        file.layer("Blocked lines", lines.iter().filter(|line| !line.is_clear()), feature)?;
    } else {
        file.layer("Lines", lines.iter(), feature)?;
    }
    let groups = network.sightlines.groups();
    let numbers = network.group_numbers(&groups);
    file.viewpoints(context, |viewpoint| {
        (group_colour(&groups, numbers[viewpoint]), vec![("group", Value::Count(numbers[viewpoint]))])
    })?;
    file.close()
}
