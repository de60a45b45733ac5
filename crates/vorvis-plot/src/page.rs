//! The HTML page: a template, its scripts, and the figure as JSON.

mod strip;

use vorvis_report::internal::json_string;

use crate::figure::{Entry, Figure, Mast, Role, Swatch};
use crate::picture::plan::{Frame, Track};
use crate::picture::{self, Picture};
use crate::scale::extent;
use strip::StripData;

fn list<T>(items: impl IntoIterator<Item = T>, format: impl FnMut(T) -> String) -> String {
    format!("[{}]", items.into_iter().map(format).collect::<Vec<_>>().join(","))
}

fn object<const N: usize>(members: [(&str, String); N]) -> String {
    format!("{{{}}}", members.map(|(key, value)| format!("\"{key}\":{value}")).join(",\n"))
}

fn or_null(json: Option<String>) -> String {
    json.unwrap_or("null".into())
}

/// Writes numbers to a ten-millionth of a range.
#[derive(Clone, Copy)]
struct Precision(f64);

impl Precision {
    fn of([low, high]: [f64; 2]) -> Self {
        Self((high - low).log10().ceil() - 8.0)
    }

    fn text(self, value: f64) -> String {
        let digits = (value.abs().log10().floor() - self.0).clamp(0.0, 16.0) as usize;
        let rounded: f64 = format!("{value:.digits$e}").parse().unwrap_or(value);
        if rounded == 0.0 || (1e-5..1e16).contains(&rounded.abs()) {
            rounded.to_string()
        } else {
            format!("{rounded:e}")
        }
    }
}

pub(crate) fn write(figure: &Figure<'_>) -> String {
    let picture = picture::draw(figure);
    let scripts = [
        (true, include_str!("page/figure.js")),
        (figure.strip.is_some(), include_str!("page/strip.js")),
        (figure.strip.is_some(), include_str!("page/controls.js")),
        (picture.frame.is_some(), include_str!("page/plan.js")),
    ];
    let script = scripts.into_iter().filter(|script| script.0).map(|script| script.1).collect();
    let (title, data) = (svg::node::Text::new(figure.title.as_str()).to_string(), data(figure, &picture));
    let parts = [title, picture.svg, data, script];
    // One pass, so that nothing in a name can be taken for a slot.
    include_str!("page/page.html")
        .split("{{}}")
        .zip(parts.iter().map(String::as_str).chain([""]))
        .flat_map(<[&str; 2]>::from)
        .collect()
}

/// As the scripts and the style sheet know it.
fn role_name(role: Role) -> &'static str {
    match role {
        Role::Tower => "tower",
        Role::Existing => "existing",
        Role::Faint => "faint",
    }
}

fn data(figure: &Figure<'_>, picture: &Picture) -> String {
    let (strip, units) =
        (figure.strip.as_ref().map(|strip| StripData::new(figure, strip)), figure.context.units);
    let heights = || Precision::of(extent(figure.masts.iter().map(|mast| mast.eye).chain([0.0, 1.0])));
    let [x, y] = strip.as_ref().map_or_else(|| [heights(); 2], |strip| [strip.x, strip.y]);
    let mast = |mast: &Mast| {
        let (name, numbers) =
            (json_string(&mast.name), [x.text(mast.x), y.text(mast.foot), y.text(mast.eye)]);
        format!("[{},{name},\"{}\",\"{}\"]", numbers.join(","), mast.colour, role_name(mast.role))
    };
    let entry = |entry: &Entry| {
        let (shape, colour) = match entry.swatch {
            Swatch::Nothing => ("", ""),
            Swatch::Block(colour) => ("block", colour),
            Swatch::Disc(colour) => ("tower", colour),
            Swatch::Mast(role) => (role_name(role), ""),
            Swatch::Line(pen) => (if pen.is_dashed { "dashes" } else { "line" }, pen.colour),
        };
        list([shape, colour, &entry.label], json_string)
    };
    // A plan view has its own key.
    let has_no_key = picture.frame.is_none();
    object([
        ("title", json_string(&figure.title)),
        ("model", json_string(&figure.model)),
        ("facts", list(figure.summary.facts.iter().filter(|_| has_no_key), |fact| json_string(fact))),
        ("legend", list(figure.legend.iter().filter(|_| has_no_key), entry)),
        ("units", list([units.x(), units.y()], |unit| format!("\"{unit}\""))),
        ("masts", list(&figure.masts, mast)),
        ("stills", list(&picture.stills, |(id, top, bottom)| format!("[\"{id}\",{top},{bottom}]"))),
        ("strip", or_null(strip.as_ref().map(StripData::strip))),
        ("sight", or_null(strip.as_ref().and_then(StripData::sight))),
        ("plan", or_null(picture.frame.map(|frame| plan(figure, frame, x)))),
    ])
}

/// Where the route and the masts are in the picture.
fn plan(figure: &Figure<'_>, frame: Frame, x: Precision) -> String {
    let pixel = |[across, down]: [f64; 2]| format!("{across:.1},{down:.1}");
    let route = figure.context.route.filter(|_| figure.view.is_some());
    let track = route.map_or(Vec::new(), |route| Track::new(route, frame).0);
    let links = figure.lines.iter().filter(|(pen, _)| !pen.is_dashed).flat_map(|(_, pairs)| pairs);
    object([
        ("track", list(track, |(along, at)| format!("[{},{}]", x.text(along), pixel(at)))),
        ("masts", list(&figure.masts, |mast| format!("[{}]", pixel(frame.mast(mast))))),
        ("links", list(links, |[from, to]| format!("[{from},{to}]"))),
    ])
}
