//! The HTML page: a template, its scripts, and the figure as JSON.

mod cells;
mod report;
mod strip;

use std::collections::BTreeSet;

use serde_json::{Value, json};
use vorvis_report::internal::Content;

use crate::figure::{Figure, Mast, Role};
use crate::picture::plan::{Polyline, Viewport};
use crate::picture::{self, Detail};
use crate::scale::extent;
use strip::{Precision, StripData, to_decimals};

pub(crate) fn write(figure: &Figure<'_>) -> String {
    let (svg, viewport) = picture::draw(figure, Detail::ForZooming);
    let scripts = [
        (true, include_str!("page/figure.js")),
        (true, include_str!("page/gestures.js")),
        (figure.strip.is_some(), include_str!("page/strip.js")),
        (figure.strip.is_some(), include_str!("page/controls.js")),
        (viewport.is_some(), include_str!("page/plan.js")),
        (figure.cells.is_some(), include_str!("page/cells.js")),
        (viewport.is_some(), include_str!("page/pointing.js")),
    ];
    let [title, subtitle] = figure.heading().map(|text| report::escaped(&text));
    let parts = [
        title.clone(),
        include_str!("page/page.css").into(),
        svg,
        title,
        subtitle,
        report::summary(figure),
        report::key(figure),
        report::tables(figure),
        // No name may end the script that holds it.
        data(figure, viewport).to_string().replace('<', "\\u003c"),
        scripts.into_iter().filter(|script| script.0).map(|script| script.1).collect(),
    ];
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
        Role::Relay => "relay",
        Role::Faint => "faint",
    }
}

fn data(figure: &Figure<'_>, viewport: Option<Viewport>) -> Value {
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
        "units": [units.x().to_string(), units.y().to_string()],
        "masts": Value::from_iter(figure.masts.iter().map(mast)),
        "strip": strip.as_ref().map(StripData::strip),
        "sight": strip.as_ref().and_then(StripData::sight),
        "plan": viewport.map(|viewport| plan(figure, viewport, x)),
    })
}

/// Where the route and the masts are in the picture.
fn plan(figure: &Figure<'_>, viewport: Viewport, x: Precision) -> Value {
    let route = figure.context.route.filter(|_| figure.view().is_some());
    let bends = route.map_or(Vec::new(), |route| Polyline::new(route, viewport).0);
    let bend =
        |(along, at): (f64, [f64; 2])| vec![x.round(along), to_decimals(at[0], 2), to_decimals(at[1], 2)];
    let links = figure.lines.iter().filter(|(pen, _)| !pen.is_dashed).flat_map(|(_, pairs)| pairs);
    let pixel = |point: [f64; 2]| viewport.at(point).map(|at| to_decimals(at, 2));
    json!({
        "box": [viewport.x.start, viewport.y.end, viewport.size()[0], viewport.size()[1]],
        "metres": viewport.metres_per_pixel(),
        "route": Value::from_iter(bends.into_iter().map(bend)),
        "masts": Vec::from_iter(figure.masts.iter().map(|mast| pixel(mast.point.unwrap_or_default()))),
        "ranks": figure.towers_by_weight(),
        "cells": if let Content::Area(view) = &figure.content { cells::data(view, viewport) } else { Value::Null },
        "links": BTreeSet::from_iter(links),
        "notes": Vec::from_iter(figure.notes.iter().map(|note| (pixel(note.point), &note.label, note.is_post))),
    })
}
