//! The figures of an area's map. Its cells go to a GeoTIFF.

use std::io::{self, Write};

use vorvis::AreaReach;

use super::{array, opening, plan_lists, viewpoints};
use crate::area_view::AreaView;
use crate::fields::{Field, Value};
use crate::question::Question;
use crate::writer::Text;

/// The members that JSON and GeoJSON open with.
pub(crate) fn preamble(view: &AreaView<'_>) -> String {
    let (context, cells, question) = (&view.context, &view.map.cells, view.map.question);
    let command = if view.choice.is_some() { "site" } else { question.command() };
    let mut fields = view.choice.as_ref().map_or_else(
        || {
            vec![
                ("area", Value::Float(view.total().square_metres())),
                ("covered", Value::Float(cells.covered().square_metres())),
            ]
        },
        |choice| choice.fields(),
    );
    let counts = [view.total().cells(), cells.covered().cells(), cells.area().voids()];
    fields.extend(["cells", "covered_cells", "voids"].into_iter().zip(counts.map(Value::Count)));
    if context.ground.clutter.is_some() {
        fields.push(("under_clutter", Value::Float(view.map.scene.under_top().square_metres())));
    }
    if question == Question::MinRange {
        fields.extend(reach(view, cells.min_range()));
    }
    opening(context, command, context.map_fields(question.kind())).push(",\n  ").members(&fields).finish()
}

/// A range, and the centre that needs it.
fn reach(view: &AreaView<'_>, reach: Option<&AreaReach>) -> Vec<Field<'static>> {
    let (Some(reach), Some(axes)) = (reach, view.context.axes()) else {
        return ["range", "range_squared_exact", "viewpoint"].map(|key| (key, Value::Null)).into();
    };
    let place = view.context.ground.coordinates_at(view.point_of(reach.cell()));
    vec![
        ("range", Value::Float(reach.distance())),
        ("range_squared_exact", Value::Text(reach.distance_squared().to_string().into())),
        ("viewpoint", Value::Count(reach.viewpoint())),
        (axes.names[0], Value::Fixed(place[0], axes.decimals)),
        (axes.names[1], Value::Fixed(place[1], axes.decimals)),
    ]
}

pub(crate) fn write(view: &AreaView<'_>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\n{}", preamble(view))?;
    let numbers = || 0..view.context.viewpoints.len();
    if let Some(choice) = &view.choice {
        viewpoints(&choice.candidates, out)?;
        plan_lists(choice, &view.services(), out)?;
    } else {
        let viewpoint = |&number: &usize, text: &mut Text| {
            _ = text.object(&[&view.context.fields(number)[..], &view.tally(number)].concat())
        };
        array(out, "viewpoints", numbers(), |_| 16, viewpoint)?;
    }
    if view.map.question == Question::MinRange {
        let need = |&number: &usize, text: &mut Text| {
            let mut fields = reach(view, view.map.cells.reach(number));
            fields[2].1 = Value::Count(number);
            text.object(&fields);
        };
        array(out, "needs", numbers(), |_| 8, need)?;
    }
    writeln!(out, "\n}}")
}
