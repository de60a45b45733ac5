//! GeoJSON (RFC 7946): a line for each region and a point for each viewpoint, coloured as the plots are.

use std::io::{self, Write};

use vorvis::Position;

use super::json::preamble;
use super::writer::{Text, write_items};
use super::{Answer, Question, View};
use crate::escape::json_string;
use crate::palette::{COUNT_COLOURS, HIDDEN_COLOUR, OWNER_COLOURS, count_colour, owner_colours};
use crate::route::{Place, Route};

struct Features<'a> {
    view: &'a View<'a>,
    route: &'a Route,
    colours: Vec<usize>,
}

pub(super) fn write(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let unplaced = || {
        io::Error::new(io::ErrorKind::InvalidInput, "GeoJSON needs a profile with latitudes and longitudes")
    };
    let route = view.profile.route.as_ref().ok_or_else(unplaced)?;
    let features = Features { view, route, colours: owner_colours(view.scene.viewpoints()) };
    write!(out, "{{\n  \"type\": \"FeatureCollection\",\n{},\n  \"features\": [", preamble(view))?;
    let mut list = List { out, is_empty: true };
    match view.answer {
        Answer::Visible(map) => {
            let regions =
                map.regions().map(|region| ("region", region.start(), region.end(), region.is_visible()));
            list.add(
                regions.chain(map.points().map(|point| ("point", point, point, true))),
                |&(kind, start, end, is_visible), text| {
                    features.open(text, kind, start, end).key("visible").push(if is_visible {
                        "true"
                    } else {
                        "false"
                    });
                    close(text, "stroke", if is_visible { OWNER_COLOURS[0] } else { HIDDEN_COLOUR });
                },
            )
        }
        Answer::Viewsheds => {
            let viewsheds = view.scene.viewsheds().iter().enumerate();
            let intervals = viewsheds
                .flat_map(|(number, viewshed)| viewshed.intervals().map(move |interval| (number, interval)));
            list.add(intervals, |&(number, interval), text| {
                let kind = if interval.is_point() { "point" } else { "region" };
                features.label(features.open(text, kind, interval.start(), interval.end()), &[number]);
            })
        }
        _ => {
            let map = view.label_map();
            let changes =
                map.changes().map(|change| (view.question == Question::ColoredChanges).then_some(change));
            list.add(map.regions().zip(changes), |(region, change), text| {
                features.open(text, "region", region.start(), region.end());
                change.iter().for_each(|change| {
                    _ = text.list("added", change.added()).list("removed", change.removed())
                });
                features.label(text, region.viewpoints());
            })?;
            list.add(map.points(), |point, text| {
                features.label(
                    features.open(text, "point", point.position(), point.position()),
                    point.viewpoints(),
                );
            })
        }
    }?;
    list.add(0..view.scene.viewpoints().len(), |&number, text| {
        features.geometry(text, "viewpoint", [view.scene.viewpoints()[number].x().to_f64(); 2]);
        text.key("viewpoint").integer(number).push(", ").viewpoint(view, number);
        close(text, "marker-color", OWNER_COLOURS[features.colours[number]]);
    })?;
    writeln!(out, "\n  ]\n}}")
}

/// An array that is written in several goes.
struct List<'a> {
    out: &'a mut dyn Write,
    is_empty: bool,
}

impl List<'_> {
    fn add<T: Send + Sync>(
        &mut self,
        items: impl Iterator<Item = T>,
        format: impl Fn(&T, &mut Text) + Sync,
    ) -> io::Result<()> {
        let mut items = items.peekable();
        if items.peek().is_some() && !std::mem::take(&mut self.is_empty) {
            self.out.write_all(b",")?;
        }
        write_items(self.out, items, ",", |_| 64, format)
    }
}

/// `style` is the property that viewers which follow the simplestyle convention read.
fn close(text: &mut Text, style: &str, colour: &str) {
    text.push(&format!(", \"color\": \"{colour}\", \"{style}\": \"{colour}\"}}}}"));
}

impl Features<'_> {
    /// Opens a feature, as far as its first property. Only regions are lines.
    fn geometry<'t>(&self, text: &'t mut Text, kind: &str, ends: [f64; 2]) -> &'t mut Text {
        let [from, to] = ends.map(|x| x * self.view.units.x().metres().to_f64());
        let pair = |place: Place| format!("[{:.8}, {:.8}]", place.longitude, place.latitude);
        let (shape, coordinates) = if kind == "region" {
            let places: Vec<Place> = self.route.stretch(from, to).collect();
            let parts = split_at_antimeridian(&places);
            let lines = parts
                .iter()
                .map(|part| format!("[{}]", part.iter().copied().map(pair).collect::<Vec<_>>().join(", ")));
            let lines = lines.collect::<Vec<_>>().join(", ");
            if parts.len() == 1 { ("LineString", lines) } else { ("MultiLineString", format!("[{lines}]")) }
        } else {
            ("Point", pair(self.route.place_at(from)))
        };
        text.push(&format!("\n    {{\"type\": \"Feature\", \"geometry\": {{\"type\": \"{shape}\", \"coordinates\": {coordinates}}}"));
        text.key("properties").push("{\"kind\": \"").push(kind).push("\"")
    }

    fn open<'t>(
        &self,
        text: &'t mut Text,
        kind: &str,
        start: Position<'_>,
        end: Position<'_>,
    ) -> &'t mut Text {
        self.geometry(text, kind, [start.to_f64(), end.to_f64()])
            .key("from")
            .position(start)
            .pointed()
            .key("to")
            .position(end)
            .pointed()
    }

    fn label(&self, text: &mut Text, label: &[usize]) {
        let names: Vec<_> = label.iter().map(|&number| self.view.name(number)).collect();
        text.list("viewpoints", label).key("names").push(&json_string(&names.join(" | ")));
        let has_owners = self.view.question == Question::Viewsheds
            || self.view.kind().is_some_and(|kind| kind.order() == 1);
        let colour = match label {
            [] => HIDDEN_COLOUR,
            [owner] if has_owners => OWNER_COLOURS[self.colours[*owner]],
            _ => {
                let classes =
                    self.view.kind().map_or(usize::MAX, |kind| kind.order()).min(COUNT_COLOURS.len());
                COUNT_COLOURS[count_colour(label.len().min(classes) - 1, classes)]
            }
        };
        close(text, "stroke", colour);
    }
}

/// Maps would draw a line from 179° to −179° the long way round.
fn split_at_antimeridian(places: &[Place]) -> Vec<Vec<Place>> {
    let mut parts = vec![vec![places[0]]];
    for &[a, b] in places.array_windows() {
        let last = parts.len() - 1;
        if (b.longitude - a.longitude).abs() > 180.0 {
            let edge = 180f64.copysign(a.longitude);
            let share = (edge - a.longitude) / (b.longitude + 2.0 * edge - a.longitude);
            let latitude =
                a.latitude + if share.is_finite() { share * (b.latitude - a.latitude) } else { 0.0 };
            parts[last].push(Place { latitude, longitude: edge });
            parts.push(vec![Place { latitude, longitude: -edge }, b]);
        } else {
            parts[last].push(b);
        }
    }
    parts
}
