//! JSON: what every report opens with, and its long arrays.

pub(crate) mod area;
pub(crate) mod maps;
pub(crate) mod network;

use std::io::{self, Write};

use vorvis::{CurvePoint, Footing, Model, Viewpoint};
use vorvis_common::Unit;

use crate::context::{Context, Hints};
use crate::fields::{Field, Value};
use crate::ground::Ground;
use crate::siting::{Choice, Service};
use crate::writer::{Text, write_items};

const FORMAT_VERSION: u32 = 1;

impl Text {
    pub(crate) fn key(&mut self, key: &str) -> &mut Self {
        self.push(", \"").push(key).push("\": ")
    }
}

/// The members that every JSON and GeoJSON report opens with. `particular` joins the model's members.
pub(crate) fn opening(context: &Context<'_>, map: &str, particular: Vec<Field<'_>>) -> Text {
    let unit = |unit: Unit| Value::Text(unit.to_string().into());
    let mut model = vec![("x_unit", unit(context.units.x())), ("y_unit", unit(context.units.y()))];
    model.extend(particular);
    if let Some(links) = context.links {
        model.push(("frequency", links.frequency().map_or(Value::Null, Value::Float)));
        model.extend(links.link_range().map(|range| ("link_range", Value::Number(range.clone()))));
    }
    model.push(("curvature", Value::Text(context.curvature_name().into())));
    let radius = context.model.curvature().map(|curvature| curvature.radius().clone());
    model.push(("effective_radius", radius.map_or(Value::Null, Value::Number)));
    model.extend(context.ground.clutter.as_deref().map(|clutter| ("clutter", Value::Text(clutter.into()))));
    let mut text = Text::default();
    text.push(&format!("  \"format\": {FORMAT_VERSION},\n  \"map\": \"{map}\",\n  \"model\": "))
        .object(&model);
    text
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

/// Writes only the list `viewpoints` of a report, which needs no answer.
///
/// # Errors
/// If writing fails.
pub fn write_viewpoints<'a>(
    (ground, model): (&'a Ground, &'a Model),
    (listed, offsets): (&'a [Viewpoint], &'a [Option<f64>]),
    footing: impl Fn(usize) -> Option<&'a Footing>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "{{\n  \"format\": {FORMAT_VERSION}")?;
    viewpoints(
        &Context::new(ground, model, listed, offsets, Hints::default()).on(ground.surface(), footing),
        out,
    )?;
    writeln!(out, "\n}}")
}

/// A plan's lists: its towers, any links, and any points of the curve.
fn plan_lists(choice: &Choice<'_>, services: &[Service], out: &mut dyn Write) -> io::Result<()> {
    let tower = |(viewpoint, fields): &(&usize, Vec<Field<'_>>), text: &mut Text| {
        text.push("{\"viewpoint\": ").integer(**viewpoint).push(", ").members(fields).push("}");
    };
    array(out, "towers", choice.plan.chosen().iter().zip(choice.tower_fields(services)), |_| 8, tower)?;
    if let Some(links) = choice.plan.links() {
        array(
            out,
            "links",
            links.iter(),
            |_| 2,
            |pair, text| _ = text.push("[").integers(*pair, ", ").push("]"),
        )?;
    }
    let point = |point: &&CurvePoint, text: &mut Text| {
        text.object(&[
            ("towers", Value::Count(point.towers())),
            ("covered", Value::Float(point.covered())),
            ("optimal", Value::Flag(point.is_optimal())),
            ("cost", Value::Float(point.cost())),
        ]);
    };
    if choice.curve.is_empty() { Ok(()) } else { array(out, "curve", choice.curve.iter(), |_| 4, point) }
}
