//! A map as features: a line for each region, and a point for each lone point and each viewpoint.

use std::io::{self, Write};

use vorvis::{LabelMap, Position};
use vorvis_common::internal::Course;

use super::{Dialect, Feature, Heading, Shape, Sheet};
use crate::fields::{Field, Value};
use crate::json::maps::preamble;
use crate::line_map::Outcome;
use crate::palette::{COUNT_COLOURS, HIDDEN_COLOUR, OWNER_COLOURS};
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
    let mut sheet = Sheet::open(dialect, &heading, out)?;
    match (&view.map.outcome, map) {
        (_, Some(map)) => features.labels(map, &mut sheet),
        (Outcome::Visible(map), _) => {
            let seen = |is_visible: bool| {
                let (title, colour) =
                    if is_visible { ("visible", OWNER_COLOURS[0]) } else { ("hidden", HIDDEN_COLOUR) };
                (title.to_owned(), colour, vec![("visible", Value::Flag(is_visible))])
            };
            sheet.layer("Regions", map.regions(), |region| {
                features.stretch("region", [region.start(), region.end()], seen(region.is_visible()))
            })?;
            sheet.layer("Lone points", map.points(), |&point| {
                features.stretch("point", [point; 2], seen(true))
            })
        }
        _ => sheet.layer("Viewsheds", view.intervals(), |&(viewpoint, interval)| {
            let kind = if interval.is_point() { "point" } else { "region" };
            features.stretch(kind, [interval.start(), interval.end()], features.label(&[viewpoint]))
        }),
    }?;
    sheet.links(view.choice.as_ref())?;
    let towers = view.choice.as_ref().map_or(Vec::new(), |choice| choice.tower_fields(&view.services()));
    sheet.viewpoints(&view.context, |viewpoint| {
        (OWNER_COLOURS[features.colours[viewpoint]], towers.get(viewpoint).cloned().unwrap_or_default())
    })?;
    sheet.close()
}

impl Features<'_> {
    fn labels(&self, map: &LabelMap, sheet: &mut Sheet<'_>) -> io::Result<()> {
        let as_changes = self.view.map.question == Question::ColoredChanges;
        if as_changes && self.view.context.hints.omits_sets {
            sheet.layer(
                "Regions",
                map.changes().scan(0, |count, change| {
                    *count = *count + change.added().len() - change.removed().len();
                    Some((change, *count))
                }),
                |(change, count)| {
                    let lists = [("added", change.added()), ("removed", change.removed())];
                    let mut fields =
                        Vec::from(lists.map(|(key, list)| (key, Value::List(list.to_vec().into()))));
                    fields.push(("count", Value::Count(*count)));
                    let colour = count
                        .checked_sub(1)
                        .map_or(HIDDEN_COLOUR, |at| COUNT_COLOURS[at.min(COUNT_COLOURS.len() - 1)]);
                    self.stretch(
                        "region",
                        [change.start(), change.end()],
                        (format!("seen by {count}"), colour, fields),
                    )
                },
            )?;
            return sheet.layer("Lone points", map.points(), |point| {
                let count = point.viewpoints().len();
                self.stretch(
                    "point",
                    [point.position(); 2],
                    (format!("seen by {count}"), COUNT_COLOURS[0], vec![("count", Value::Count(count))]),
                )
            });
        }
        let changes = map.changes().map(|change| as_changes.then_some(change));
        sheet.layer("Regions", map.regions().zip(changes), |(region, change)| {
            let (title, colour, mut fields) = self.label(region.viewpoints());
            if let Some(change) = change {
                let lists = [("added", change.added()), ("removed", change.removed())];
                fields.splice(..0, lists.map(|(key, list)| (key, Value::List(list.to_vec().into()))));
            }
            self.stretch("region", [region.start(), region.end()], (title, colour, fields))
        })?;
        sheet.layer("Lone points", map.points(), |point| {
            self.stretch("point", [point.position(); 2], self.label(point.viewpoints()))
        })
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

    fn label(&self, label: &[usize]) -> Description<'static> {
        let (context, order) = (&self.view.context, self.view.kind().map(|kind| kind.order()));
        let colour = match label {
            [] => HIDDEN_COLOUR,
            [owner] if order == Some(1) || self.view.map.question == Question::Viewsheds => {
                OWNER_COLOURS[self.colours[*owner]]
            }
            _ => COUNT_COLOURS[label.len().min(COUNT_COLOURS.len()) - 1],
        };
        let names = context.names(label, " | ");
        let title = if label.is_empty() { "hidden".into() } else { names.clone() };
        let numbers = Value::List(context.renumbered(label).into_owned().into());
        (title, colour, vec![("viewpoints", numbers), ("names", Value::Text(names.into()))])
    }
}
