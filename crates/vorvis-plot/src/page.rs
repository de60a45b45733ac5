//! The HTML page: a template, its script, and the figure as JSON.

use std::collections::BTreeSet;

use vorvis::{LabelMap, Voronoi};
use vorvis_io::internal::{HIDDEN_COLOUR, json_string};

use crate::bins::bins;
use crate::figure::{Figure, Panel};
use crate::picture;
use crate::shading::Run;

/// A map with more regions than this is cut into so many cells: each is coloured by what covers it, and
/// the hover reports its middle. It is prime, so that those middles do not keep step with spaced masts.
const DETAIL: usize = 9_973;
/// The hover names at most so many viewers, and counts the rest.
const MOST_NAMED: usize = 8;

fn list<T>(items: impl IntoIterator<Item = T>, format: impl FnMut(T) -> String) -> String {
    format!("[{}]", items.into_iter().map(format).collect::<Vec<_>>().join(","))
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

struct Page<'a> {
    figure: &'a Figure<'a>,
    x: Precision,
}

pub(crate) fn write(figure: &Figure<'_>) -> String {
    let title = svg::node::Text::new(figure.title.as_str()).to_string();
    let parts = [
        title,
        picture::draw(figure),
        Page { figure, x: Precision::of(figure.x_range) }.data(),
        include_str!("page.js").into(),
    ];
    // One pass, so that nothing in a name can be taken for a slot.
    include_str!("page.html")
        .split("{{}}")
        .zip(parts.iter().map(String::as_str).chain([""]))
        .flat_map(<[&str; 2]>::from)
        .collect()
}

impl Page<'_> {
    fn data(&self) -> String {
        let Figure { view, shading, .. } = self.figure;
        let (x, y) = (self.x, Precision::of(self.figure.y_range));
        let (colored, nearest) =
            (view.scene.colored_map(), Voronoi::new().with_metric(view.kind().unwrap_or_default().metric()));
        let is_sampled = colored.changes().len().max(shading.runs.len()) > DETAIL;
        let lanes = if let Panel::Lanes(lanes) = &self.figure.panel { &lanes[..] } else { &[] };
        let place = |step: u32| view.place(self.along(f64::from(step) / 256.0));
        let members = [
            ("title", json_string(&self.figure.title)),
            ("model", json_string(&view.model())),
            ("axes", list(self.figure.axis_titles(), |title| json_string(&title))),
            ("units", list([view.units.x(), view.units.y()], |unit| format!("\"{unit}\""))),
            ("range", list(self.figure.x_range, |value| x.text(value))),
            ("lift", y.text(view.height(view.scene.model().target_height()).to_f64().min(f64::MAX))),
            (
                "ground",
                list(self.figure.ground(DETAIL), |[along, up]| format!("[{},{}]", x.text(along), y.text(up))),
            ),
            (
                "masts",
                list(&self.figure.masts, |mast| {
                    format!(
                        "[{},{},{},{},\"{}\"]",
                        x.text(mast.x),
                        y.text(mast.foot),
                        y.text(mast.eye),
                        json_string(&mast.name),
                        mast.colour
                    )
                }),
            ),
            ("palette", list(shading.palette, |colour| json_string(colour))),
            ("hidden", json_string(HIDDEN_COLOUR)),
            ("runs", self.runs(&shading.runs)),
            ("points", self.runs(&shading.points[..shading.points.len().min(DETAIL)])),
            ("lanes", list(lanes, |runs| self.runs(runs))),
            ("counts", matches!(self.figure.panel, Panel::Counts).to_string()),
            (
                "legend",
                list(&shading.legend, |(colour, label)| list([colour.unwrap_or(""), label], json_string)),
            ),
            ("thinned", (view.scene.terrain().vertex_count() > 2 * DETAIL).to_string()),
            ("samples", if is_sampled { DETAIL } else { 0 }.to_string()),
            ("viewers", self.labels(&colored, is_sampled)),
            ("owners", self.labels(&view.scene.voronoi_map_with(nearest), is_sampled)),
            (
                "places",
                list((0..=256).filter_map(place), |[latitude, longitude]| {
                    format!("[{latitude:.6},{longitude:.6}]")
                }),
            ),
            (
                "witness",
                self.figure.witness.as_ref().map_or("null".into(), |witness| {
                    format!(
                        "[{},{},{},{}]",
                        witness.viewpoint,
                        x.text(witness.target[0]),
                        y.text(witness.target[1]),
                        json_string(&witness.label)
                    )
                }),
            ),
        ];
        format!("{{{}}}", members.map(|(key, value)| format!("\"{key}\":{value}")).join(",\n"))
    }

    /// The x that lies a share of the way along the profile.
    fn along(&self, share: f64) -> f64 {
        let [start, end] = self.figure.x_range;
        start + share * (end - start)
    }

    fn cell_start(&self, cell: f64) -> f64 {
        self.along(cell / DETAIL as f64)
    }

    /// The start of the first cell whose middle lies in a stretch.
    fn sampled(&self, start: f64, end: f64) -> Option<f64> {
        let [low, high] = self.figure.x_range;
        let [first, next] = [start, end].map(|x| ((x - low) / (high - low) * DETAIL as f64).round());
        (first < next).then(|| self.cell_start(first))
    }

    /// `[start, end, colour, count, share covered]` for each run, or else for each cell.
    fn runs(&self, runs: &[Run]) -> String {
        let ends = |start: f64, end: f64| format!("{},{}", self.x.text(start), self.x.text(end));
        if runs.len() <= DETAIL {
            return list(runs, |run| {
                format!("[{},{},{},1]", ends(run.start, run.end), run.colour, run.count)
            });
        }
        list(bins(runs, self.figure.x_range, DETAIL).into_iter().zip(0u16..), |(bin, cell)| {
            let ends = ends(self.cell_start(cell.into()), self.cell_start((cell + 1).into()));
            format!("[{ends},{},{:.1},{:.2}]", bin.colour, bin.mean_count, bin.covered)
        })
    }

    /// `[start, size, first members…]` for each region.
    fn labels(&self, map: &LabelMap, is_sampled: bool) -> String {
        let mut label = BTreeSet::new();
        let regions = map.changes().filter_map(|change| {
            label.extend(change.added());
            change.removed().iter().for_each(|number| _ = label.remove(number));
            let start = change.start().to_f64();
            let start = if is_sampled { self.sampled(start, change.end().to_f64())? } else { start };
            let members: String =
                label.iter().take(MOST_NAMED).map(|number: &usize| format!(",{number}")).collect();
            Some(format!("[{},{}{members}]", self.x.text(start), label.len()))
        });
        list(regions, |region| region)
    }
}
