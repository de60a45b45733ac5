//! Maps along a line, with an exact fraction beside each position.

use std::io::{self, Write};

use vorvis::{Change, Complexity, LabelMap, MinRange, Number, Position, Reach, Region, VisibleMap};
use vorvis_common::internal::json_string;

use super::{array, opening, plan_lists, viewpoints};
use crate::fields::Value;
use crate::line_map::Outcome;
use crate::question::Question;
use crate::view::View;
use crate::writer::Text;

/// The members of an object.
impl Text {
    fn list(&mut self, key: &str, values: &[usize]) -> &mut Self {
        self.key(key).push("[").integers(values, ", ").push("]")
    }

    fn or_null<T>(&mut self, value: Option<T>, write: impl FnOnce(&mut Self, T) -> &mut Self) -> &mut Self {
        match value {
            Some(value) => write(self, value),
            None => self.push("null"),
        }
    }

    fn fraction(&mut self, number: Option<Number>) -> &mut Self {
        self.or_null(number, |text, number| text.push("\"").push(&number.to_string()).push("\""))
    }

    /// `"key": number, "key_exact": fraction`, with no comma before it.
    fn exact(&mut self, key: &str, position: Option<Position<'_>>) -> &mut Self {
        self.push("\"")
            .push(key)
            .push("\": ")
            .or_null(position, |text, position| text.position(position).pointed());
        self.push(", \"").push(key).push("_exact\": ").fraction(position.and_then(Position::to_number))
    }

    fn span(&mut self, start: Position<'_>, end: Position<'_>) -> &mut Self {
        self.push("{").exact("from", Some(start)).push(", ").exact("to", Some(end))
    }

    /// With no comma before it.
    fn reach(&mut self, reach: Option<Reach<'_>>, viewpoint: Option<usize>) -> &mut Self {
        self.push("\"range\": ").or_null(reach, |text, reach| text.distance(reach).pointed());
        self.key("range_squared_exact")
            .fraction(reach.and_then(|reach| reach.distance_squared().to_number()));
        self.push(", ")
            .exact("x", reach.map(Reach::position))
            .key("viewpoint")
            .or_null(viewpoint, Self::integer)
    }
}

/// The opening of a report on a map, with those of its results that are not lists.
pub(crate) fn preamble(view: &View<'_>) -> String {
    let (context, model) = (&view.context, view.context.map_fields(view.kind()));
    let text = &mut opening(
        context,
        if view.choice.is_some() { "site" } else { view.map.question.command() },
        model,
    );
    if let Some(choice) = &view.choice {
        text.push(",\n  ").members(&choice.fields());
    }
    if let Some(length) = view.under_clutter() {
        text.push(",\n  ").members(&[("under_clutter", Value::Float(length))]);
    }
    match &view.map.outcome {
        Outcome::MinRange(min_range) => {
            text.push(",\n  ").reach(min_range.overall(), min_range.overall().map(Reach::viewpoint))
        }
        Outcome::Stats(sizes) => text.push(&stats(sizes)),
        _ => text,
    }
    .finish()
}

fn stats(sizes: &Complexity) -> String {
    let departures: Vec<String> =
        sizes.departures().iter().map(|departure| json_string(&departure.to_string())).collect();
    format!(
        ",\n  \"n\": {}, \"m\": {}, \"k_c\": {}, \"k_v\": {}, \"bound\": {},\n  \"theorem_applies\": {}, \"outside_theorem\": [{}]",
        sizes.vertices(),
        sizes.viewpoints(),
        sizes.colored(),
        sizes.voronoi(),
        sizes.bound(),
        departures.is_empty(),
        departures.join(", ")
    )
}

pub(crate) fn write(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\n{}", preamble(view))?;
    viewpoints(view.choice.as_ref().map_or(&view.context, |choice| &choice.candidates), out)?;
    if let Some(choice) = &view.choice {
        plan_lists(choice, &view.services()?, out)?;
    }
    match &view.map.outcome {
        Outcome::Labels(map) => labels(view, map, out),
        Outcome::Visible(map) => visible(map, out),
        Outcome::Viewsheds => viewsheds(view, out),
        Outcome::MinRange(min_range) => needs(view, min_range, out),
        Outcome::Stats(_) => Ok(()),
    }?;
    writeln!(out, "\n}}")
}

fn labels(view: &View<'_>, map: &LabelMap, out: &mut dyn Write) -> io::Result<()> {
    if view.map.question == Question::ColoredChanges {
        let weight = |change: &Change<'_>| 8 + change.added().len() + change.removed().len();
        array(out, "regions", map.changes(), weight, |change, text| {
            text.span(change.start(), change.end())
                .list("added", change.added())
                .list("removed", change.removed())
                .push("}");
        })?;
    } else {
        array(
            out,
            "regions",
            map.regions(),
            |region: &Region<'_>| 8 + region.viewpoints().len(),
            |region, text| {
                text.span(region.start(), region.end())
                    .list("viewpoints", &view.context.renumbered(region.viewpoints()))
                    .push("}");
            },
        )?;
    }
    array(
        out,
        "points",
        map.points(),
        |point| 4 + point.viewpoints().len(),
        |point, text| {
            text.push("{")
                .exact("x", Some(point.position()))
                .list("viewpoints", &view.context.renumbered(point.viewpoints()))
                .push("}");
        },
    )
}

fn visible(map: &VisibleMap, out: &mut dyn Write) -> io::Result<()> {
    array(
        out,
        "regions",
        map.regions(),
        |_| 8,
        |region, text| {
            text.span(region.start(), region.end()).key("visible").push(if region.is_visible() {
                "true}"
            } else {
                "false}"
            });
        },
    )?;
    array(
        out,
        "points",
        map.points(),
        |_| 4,
        |&point, text| _ = text.push("{").exact("x", Some(point)).push("}"),
    )
}

fn viewsheds(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let viewsheds = view.map.scene.viewsheds().iter().enumerate();
    array(
        out,
        "viewsheds",
        viewsheds,
        |(_, viewshed)| 1 + 8 * viewshed.intervals().len(),
        |&(number, viewshed), text| {
            text.push("{\"viewpoint\": ").integer(number).key("intervals").push("[");
            for (at, interval) in viewshed.intervals().enumerate() {
                text.push(if at == 0 { "\n      " } else { ",\n      " })
                    .span(interval.start(), interval.end())
                    .push("}");
            }
            text.push("]}");
        },
    )
}

fn needs(view: &View<'_>, min_range: &MinRange, out: &mut dyn Write) -> io::Result<()> {
    array(
        out,
        "needs",
        0..view.map.scene.viewpoints().len(),
        |_| 16,
        |&number, text| {
            text.push("{").reach(min_range.of_viewpoint(number), Some(number)).push("}");
        },
    )
}
