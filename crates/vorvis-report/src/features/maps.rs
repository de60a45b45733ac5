//! A map as features: a line for each region, and a point for each lone point and each viewpoint.

use std::io::{self, Write};

use vorvis::{LabelMap, Position};
use vorvis_common::internal::Course;

use super::{Dialect, Feature, FeatureFile, Heading, Shape};
use crate::fields::{Field, Value};
use crate::json::maps::preamble;
use crate::legend::{Legend, label_sizes};
use crate::line_map::Outcome;
use crate::palette::{HIDDEN_COLOUR, OWNER_COLOURS};
use crate::question::Question;
use crate::view::View;

struct Features<'a> {
    view: &'a View<'a>,
    course: &'a Course,
    metres_per_x: f64,
    /// For each viewpoint, an index into the owners' colours.
    colours: Vec<usize>,
    /// The metres along and up of each vertex, if the route has heights of its own.
    altitudes: Vec<[f64; 2]>,
}

/// The title, colour and fields of a stretch.
type Description<'a> = (String, &'static str, Vec<Field<'a>>);

pub(crate) fn write(view: &View<'_>, dialect: Dialect, out: &mut dyn Write) -> io::Result<()> {
    let course = view.context.ground.course.as_deref().filter(|_| view.context.is_on_earth());
    let course = course.ok_or_else(|| dialect.unplaced())?;
    let map =
        (!matches!(&view.map.outcome, Outcome::Visible(_) | Outcome::Viewsheds)).then(|| view.map.labels());
    let map = map.transpose().map_err(io::Error::other)?;
    let colours = view.colours(map);
    let (metres_per_x, flight) =
        (view.context.ground.metres_per_x(), view.context.route.filter(|route| route.has_own_heights()));
    let vertices = flight.into_iter().flat_map(|route| route.terrain().vertices_f64());
    let altitudes = vertices.map(|vertex| [vertex.x, vertex.y].map(|along| along * metres_per_x)).collect();
    let features = Features { view, course, metres_per_x, colours, altitudes };
    let heading = Heading { title: view.title(), model: view.model(), preamble: preamble(view) };
    let mut file = FeatureFile::open(dialect, &heading, out)?;
    match (&view.map.outcome, map) {
        (_, Some(map)) => features.labels(map, &mut file),
        (Outcome::Visible(map), _) => {
            let seen = |is_visible: bool| {
                let (title, colour) =
                    if is_visible { ("visible", OWNER_COLOURS[0]) } else { ("hidden", HIDDEN_COLOUR) };
                (title.to_owned(), colour, vec![("visible", Value::Flag(is_visible))])
            };
            file.layer("Regions", map.regions(), |region| {
                features.stretch("region", [region.start(), region.end()], seen(region.is_visible()))
            })?;
            file.layer("Lone points", map.points(), |&point| {
                features.stretch("point", [point; 2], seen(true))
            })
        }
        _ => file.layer("Viewsheds", view.intervals(), |&(viewpoint, interval)| {
            let kind = if interval.is_point() { "point" } else { "region" };
            let about = features.label(&[viewpoint], features.colour_of(viewpoint));
            features.stretch(kind, [interval.start(), interval.end()], about)
        }),
    }?;
    file.links(view.choice.as_ref())?;
    let services = view.services()?;
    let towers = view.choice.as_ref().map_or(Vec::new(), |choice| choice.tower_fields(&services));
    file.viewpoints(&view.context, |viewpoint| {
        (features.colour_of(viewpoint), towers.get(viewpoint).cloned().unwrap_or_default())
    })?;
    file.close()
}

impl Features<'_> {
    fn labels(&self, map: &LabelMap, file: &mut FeatureFile<'_>) -> io::Result<()> {
        let (view, counts) = (self.view, Legend::of_labels(map, None));
        let as_changes = view.map.question == Question::ColoredChanges;
        let has_owners = view.kind().is_some_and(|kind| kind.order() == 1);
        let describe = |size: usize, label: Option<&[usize]>| match label {
            Some(&[owner]) if has_owners => self.label(&[owner], self.colour_of(owner)),
            Some(label) => self.label(label, counts.colour(size as f64)),
            None => {
                (format!("seen by {size}"), counts.colour(size as f64), vec![("count", Value::Count(size))])
            }
        };
        // Whole sets can be far larger than their changes, so they are made only if they are written.
        let has_sets = !(as_changes && view.context.hints.omits_sets);
        let mut sets = has_sets.then(|| map.regions()).into_iter().flatten();
        let regions = map.changes().zip(label_sizes(map)).map(|(change, size)| (change, size, sets.next()));
        file.layer("Regions", regions, |(change, size, set)| {
            let (title, colour, mut fields) = describe(*size, set.as_ref().map(|set| set.viewpoints()));
            if as_changes {
                let lists = [("added", change.added()), ("removed", change.removed())];
                fields.splice(..0, lists.map(|(key, list)| (key, Value::List(list.to_vec().into()))));
            }
            self.stretch("region", [change.start(), change.end()], (title, colour, fields))
        })?;
        file.layer("Lone points", map.points(), |point| {
            let label = point.viewpoints();
            self.stretch("point", [point.position(); 2], describe(label.len(), has_sets.then_some(label)))
        })
    }

    fn colour_of(&self, viewpoint: usize) -> &'static str {
        OWNER_COLOURS[self.colours[viewpoint]]
    }

    fn altitude_at(&self, metres: f64) -> f64 {
        let next =
            self.altitudes.partition_point(|vertex| vertex[0] <= metres).clamp(1, self.altitudes.len() - 1);
        let [[start, low], [end, high]] = [self.altitudes[next - 1], self.altitudes[next]];
        if end > start { low + (high - low) * (metres - start) / (end - start) } else { low }
    }

    /// Only regions are lines.
    fn stretch<'p>(
        &self,
        kind: &'static str,
        ends: [Position<'p>; 2],
        about: Description<'p>,
    ) -> Feature<'p> {
        let (title, colour, mut fields) = about;
        let [from, to] = ends.map(|end| end.to_f64() * self.metres_per_x);
        let shape = match kind {
            _ if !self.altitudes.is_empty() => {
                let stops: Vec<f64> =
                    self.course.stops(from, to).take(if kind == "region" { usize::MAX } else { 1 }).collect();
                let places = stops.iter().map(|&metres| self.course.place_at(metres)).collect();
                Shape::Flight(places, stops.into_iter().map(|metres| self.altitude_at(metres)).collect())
            }
            "region" => Shape::Line(self.course.stretch(from, to).collect()),
            _ => Shape::Point(self.course.place_at(from)),
        };
        fields.splice(..0, [("from", Value::Position(ends[0])), ("to", Value::Position(ends[1]))]);
        Feature { kind, title, colour, shape, fields }
    }

    fn label(&self, label: &[usize], colour: &'static str) -> Description<'static> {
        let context = &self.view.context;
        let names = context.names(label, " | ");
        let title = if label.is_empty() { "hidden".into() } else { names.clone() };
        let numbers = Value::List(context.renumbered(label).into_owned().into());
        (title, colour, vec![("viewpoints", numbers), ("names", Value::Text(names.into()))])
    }
}
