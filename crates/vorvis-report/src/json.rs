//! JSON, with an exact fraction beside each position.

use std::io::{self, Write};

use vorvis::{Change, Complexity, LabelMap, MinRange, Number, Position, Reach, Region, VisibleMap};
use vorvis_common::Unit;
use vorvis_common::internal::json_string;

use crate::context::Context;
use crate::fields::{Field, Value};
use crate::question::{Answer, Question};
use crate::view::View;
use crate::writer::{Text, write_items};

const FORMAT_VERSION: u32 = 1;

/// The members of an object.
impl Text {
    pub(crate) fn key(&mut self, key: &str) -> &mut Self {
        self.push(", \"").push(key).push("\": ")
    }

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

/// The members that every JSON and GeoJSON report opens with. `particular` joins the model's members.
pub(crate) fn opening(context: &Context<'_>, map: &str, particular: Vec<Field<'_>>) -> Text {
    let unit = |unit: Unit| Value::Text(unit.to_string().into());
    let mut model = vec![("x_unit", unit(context.units.x())), ("y_unit", unit(context.units.y()))];
    model.extend(particular);
    model.push(("curvature", Value::Text(context.curvature_name().into())));
    let radius = context.model.curvature().map(|curvature| curvature.radius().clone());
    model.push(("effective_radius", radius.map_or(Value::Null, Value::Number)));
    let mut text = Text::default();
    text.push(&format!("  \"format\": {FORMAT_VERSION},\n  \"map\": \"{map}\",\n  \"model\": "))
        .object(&model);
    text
}

/// The opening of a report on a map, with those of its results that are not lists.
pub(crate) fn preamble(view: &View<'_>) -> String {
    let (context, mut model) = (&view.context, Vec::new());
    if let Some((metric, kind)) = view.metric_name().zip(view.kind()) {
        model.extend([("metric", Value::Text(metric.into())), ("order", Value::Count(kind.order()))]);
    }
    model.push(("target_height", Value::Number(context.height(context.model.target_height()))));
    let text = &mut opening(context, view.map_name(), model);
    if let Some(siting) = &view.siting {
        text.push(",\n  ").members(&siting.fields());
    }
    match view.answer {
        Answer::MinRange(min_range) => {
            text.push(",\n  ").reach(min_range.overall(), min_range.overall().map(Reach::viewpoint))
        }
        Answer::Stats(sizes) => text.push(&stats(sizes)),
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

/// A further member of the outermost object: an array, with an item on each line.
pub(crate) fn array<T: Send + Sync>(
    out: &mut dyn Write,
    key: &str,
    items: impl Iterator<Item = T>,
    weight: impl Fn(&T) -> usize,
    format: impl Fn(&T, &mut Text) + Sync,
) -> io::Result<()> {
    let mut items = items.peekable();
    let end = if items.peek().is_some() { "\n  ]" } else { "]" };
    write!(out, ",\n  \"{key}\": [")?;
    write_items(out, items, ",", weight, |item, text| format(item, text.push("\n    ")))?;
    out.write_all(end.as_bytes())
}

pub(crate) fn viewpoints(context: &Context<'_>, out: &mut dyn Write) -> io::Result<()> {
    let numbers = 0..context.viewpoints.len();
    array(out, "viewpoints", numbers, |_| 8, |&number, text| _ = text.object(&context.fields(number)))
}

pub(crate) fn write(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\n{}", preamble(view))?;
    viewpoints(view.siting.as_ref().map_or(&view.context, |siting| &siting.candidates), out)?;
    view.siting.iter().try_for_each(|siting| siting.write_lists(view, out))?;
    match view.answer {
        Answer::Labels(map) => labels(view, map, out),
        Answer::Visible(map) => visible(map, out),
        Answer::Viewsheds => viewsheds(view, out),
        Answer::MinRange(min_range) => needs(view, min_range, out),
        Answer::Stats(_) => Ok(()),
    }?;
    writeln!(out, "\n}}")
}

fn labels(view: &View<'_>, map: &LabelMap, out: &mut dyn Write) -> io::Result<()> {
    if view.question == Question::ColoredChanges {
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
    let viewsheds = view.scene.viewsheds().iter().enumerate();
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
        0..view.scene.viewpoints().len(),
        |_| 16,
        |&number, text| {
            text.push("{").reach(min_range.of_viewpoint(number), Some(number)).push("}");
        },
    )
}
