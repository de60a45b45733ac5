//! The HTML page: a template, its scripts, and the figure as JSON.

mod strip;

use serde_json::{Value, json};

use crate::figure::{Figure, Mast, Role};
use crate::picture::plan::{Polyline, Viewport};
use crate::picture::{self, Picture};
use crate::scale::extent;
use strip::{Precision, StripData, to_decimals};

pub(crate) fn write(figure: &Figure<'_>) -> String {
    let picture = picture::draw(figure);
    let scripts = [
        (true, include_str!("page/figure.js")),
        (figure.strip.is_some(), include_str!("page/strip.js")),
        (figure.strip.is_some(), include_str!("page/controls.js")),
        (picture.viewport.is_some(), include_str!("page/plan.js")),
    ];
    let script = scripts.into_iter().filter(|script| script.0).map(|script| script.1).collect();
    // No name may end the script that holds it.
    let data = data(figure, &picture).to_string().replace('<', "\\u003c");
    let title = svg::node::Text::new(figure.title.as_str()).to_string();
    let parts = [title, picture.svg, data, script];
    // One pass, so that nothing in a name can be taken for a slot.
    include_str!("page/page.html")
        .split("{{}}")
        .zip(parts.iter().map(String::as_str).chain([""]))
        .flat_map(<[&str; 2]>::from)
        .collect()
}

/// As the scripts know it.
fn role_name(role: Role) -> &'static str {
    match role {
        Role::Tower => "tower",
        Role::Existing => "existing",
        Role::Faint => "faint",
    }
}

fn data(figure: &Figure<'_>, picture: &Picture) -> Value {
    let (strip, units) =
        (figure.strip.as_ref().map(|strip| StripData::new(figure, strip)), figure.context.units);
    let heights = || Precision::of(extent(figure.masts.iter().map(|mast| mast.eye).chain([0.0, 1.0])));
    let [x, y] = strip.as_ref().map_or_else(|| [heights(); 2], |strip| [strip.x, strip.y]);
    let mast = |mast: &Mast| {
        json!([
            x.round(mast.x),
            y.round(mast.foot),
            y.round(mast.eye),
            mast.name,
            mast.colour,
            role_name(mast.role)
        ])
    };
    json!({
        "title": figure.title,
        "model": figure.model,
        "units": [units.x().to_string(), units.y().to_string()],
        "masts": Value::from_iter(figure.masts.iter().map(mast)),
        "stills": picture.stills,
        "strip": strip.as_ref().map(StripData::strip),
        "sight": strip.as_ref().and_then(StripData::sight),
        "plan": picture.viewport.map(|viewport| plan(figure, viewport, x)),
    })
}

/// Where the route and the masts are in the picture.
fn plan(figure: &Figure<'_>, viewport: Viewport, x: Precision) -> Value {
    let route = figure.context.route.filter(|_| figure.view.is_some());
    let bends = route.map_or(Vec::new(), |route| Polyline::new(route, viewport).0);
    let bend =
        |(along, at): (f64, [f64; 2])| vec![x.round(along), to_decimals(at[0], 1), to_decimals(at[1], 1)];
    let links = figure.lines.iter().filter(|(pen, _)| !pen.is_dashed).flat_map(|(_, pairs)| pairs);
    json!({
        "route": Value::from_iter(bends.into_iter().map(bend)),
        "masts": Vec::from_iter(figure.masts.iter().map(|mast| viewport.mast(mast).map(|at| to_decimals(at, 1)))),
        "links": Vec::from_iter(links),
    })
}
