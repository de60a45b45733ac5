//! A row for each viewpoint of an area.

use std::io::{self, Write};

use super::Rows;
use crate::area_view::AreaView;
use crate::fields::Value;

pub(crate) fn write(view: &AreaView<'_>, out: &mut dyn Write) -> io::Result<()> {
    let context = &view.context;
    let mut rows = Rows::new(out, &view.model(), context.axes());
    rows.header(
        &format!("viewpoint,name,height,range,ground,{}", view.tally(0).map(|field| field.0).join(",")),
        &[""],
    )?;
    rows.add(
        0..context.viewpoints.len(),
        |_| 16,
        |&number, text| {
            let given = &context.viewpoints[number];
            let own = [
                given.name().map_or(Value::Null, |name| Value::Text(name.into())),
                Value::Number(context.height(given.height())),
                given.range().cloned().map_or(Value::Null, Value::Number),
                Value::Number(context.ground_under(number)),
            ];
            text.integer(number);
            own.into_iter()
                .chain(view.tally(number).map(|field| field.1))
                .for_each(|value| _ = text.push(",").cell(&value));
        },
        |&number, axes, text| _ = text.place_cells(axes, context.coordinates_of(number)),
    )
}
