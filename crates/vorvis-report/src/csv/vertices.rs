//! The vertices of a line, which read back as a profile.

use std::io::{self, Write};

use vorvis::{Number, Point2, Route, Terrain};

use crate::ground::Ground;
use crate::writer::{Text, decimal, write_items};

pub(crate) fn write(ground: &Ground, terrain: &Terrain, out: &mut dyn Write) -> io::Result<()> {
    let beneath = ground.route().filter(|route| route.has_own_heights()).map(Route::ground);
    let (axes, coordinates_at) = (ground.axes(), ground.locator());
    let mut header = match ground.units.are_stated() {
        true => format!("distance_{},elevation_{}", ground.units.x(), ground.units.y()),
        false => "x,y".into(),
    };
    let further = beneath.map(|_| "ground").into_iter().chain(axes.into_iter().flat_map(|axes| axes.names));
    header.extend(further.flat_map(|name| [",", name]));
    writeln!(out, "{header}")?;
    let is_exact = ground.route().is_none();
    let cell = |number: &Number| if is_exact { number.to_decimal_or_fraction() } else { decimal(number) };
    let height = |height: &Number| cell(&ground.units.height_from_terrain(height));
    let row = |vertex: &Point2<Number>, text: &mut Text| {
        text.push(&cell(&vertex.x)).push(",").push(&height(&vertex.y));
        if let Some(beneath) = beneath {
            text.push(",")
                .push(&beneath.height_at(&vertex.x).map_or(String::new(), |ground| height(&ground)));
        }
        if let Some(axes) = axes {
            text.place_cells(axes, coordinates_at(vertex.x.to_f64()));
        }
        text.push("\n");
    };
    // Two vertices may round to one x, which would not read back.
    let mut last = f64::NAN;
    let is_new =
        |vertex: &Point2<Number>| is_exact || std::mem::replace(&mut last, vertex.x.to_f64()) != last;
    write_items(out, terrain.vertices().filter(is_new), "", |_| 1, row)
}
