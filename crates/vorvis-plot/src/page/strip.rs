//! The page's data for the side view, and for who sees each position.

use std::collections::BTreeSet;

use std::borrow::Cow;

use vorvis::{LabelMap, Voronoi};
use vorvis_report::internal::{View, json_string};

use super::{Precision, list, object};
use crate::bins::bins;
use crate::figure::{Figure, Panel, Pen, Strip, Trace};
use crate::shading::Run;

/// A map with more regions than this is cut into so many cells: each is coloured by what covers it, and
/// the hover reports its middle. It is prime, so that those middles do not keep step with spaced masts.
const DETAIL: usize = 9_973;
/// The hover names at most so many viewers, and counts the rest.
const MOST_NAMED: usize = 8;

pub(super) struct StripData<'a> {
    figure: &'a Figure<'a>,
    strip: &'a Strip,
    /// Who sees each position, if the figure is of a map.
    colored: Option<Cow<'a, LabelMap>>,
    pub(super) x: Precision,
    pub(super) y: Precision,
}

impl<'a> StripData<'a> {
    pub(super) fn new(figure: &'a Figure<'a>, strip: &'a Strip) -> Self {
        // A map that does not fit in memory costs the page its hover, and no more.
        let colored = figure.view.as_ref().and_then(|view| view.map.labels_of(None).ok());
        Self { figure, strip, colored, x: Precision::of(strip.x_range), y: Precision::of(strip.y_range) }
    }

    fn is_sampled(&self) -> bool {
        self.colored.as_ref().map_or(0, |map| map.changes().len()).max(self.figure.shading.runs.len())
            > DETAIL
    }

    fn pair(&self, [along, up]: [f64; 2]) -> String {
        format!("{},{}", self.x.text(along), self.y.text(up))
    }

    fn line(&self, points: impl IntoIterator<Item = [f64; 2]>) -> String {
        list(points, |point| format!("[{}]", self.pair(point)))
    }

    pub(super) fn strip(&self) -> String {
        let (strip, shading) = (self.strip, &self.figure.shading);
        let lanes = if let Panel::Lanes(lanes) = &strip.panel { &lanes[..] } else { &[] };
        let trace = |Trace { points, pen: Pen { colour, width, opacity, is_dashed }, is_filled }: &Trace| {
            let points = self.line(points.iter().copied());
            format!("[{points},\"{colour}\",{width},{opacity},{is_dashed},{is_filled}]")
        };
        object([
            ("axes", list(&strip.axis_titles, |title| json_string(title))),
            ("range", list(strip.x_range, |value| self.x.text(value))),
            ("ground", self.line(strip.outline(&strip.terrain, DETAIL))),
            ("beneath", self.line(strip.beneath.iter().flat_map(|ground| strip.outline(ground, DETAIL)))),
            ("xStep", strip.x_step.to_string()),
            ("lineName", json_string(strip.line_name)),
            ("colour", json_string(strip.colour)),
            ("thinned", (strip.terrain.vertex_count() > 2 * DETAIL).to_string()),
            ("palette", list(shading.palette, |colour| json_string(colour))),
            ("runs", self.runs(&shading.runs)),
            ("points", self.runs(&shading.points[..shading.points.len().min(DETAIL)])),
            ("lanes", list(lanes, |runs| self.runs(runs))),
            ("counts", matches!(strip.panel, Panel::Counts).to_string()),
            ("samples", if self.is_sampled() { DETAIL } else { 0 }.to_string()),
            ("traces", list(&strip.traces, trace)),
            (
                "callouts",
                list(&strip.callouts, |note| {
                    format!("[{},{}]", self.pair(note.at), json_string(&note.label))
                }),
            ),
        ])
    }

    pub(super) fn sight(&self) -> Option<String> {
        let (view, colored) = self.figure.view.as_ref().zip(self.colored.as_ref())?;
        let (context, metric) = (&view.context, view.kind().unwrap_or_default().metric());
        let nearest = view.map.labels_of(Some(Voronoi::new().with_metric(metric))).ok()?;
        Some(object([
            ("lift", self.y.text(context.height(context.model.target_height()).to_f64().min(f64::MAX))),
            ("viewers", self.labels(colored)),
            ("owners", self.labels(&nearest)),
            ("places", self.places(view)),
            ("onEarth", context.is_on_earth().to_string()),
        ]))
    }

    /// `[x, coordinates…]` at a route's bends, or else at even steps. Longitudes run on past 180°.
    fn places(&self, view: &View<'_>) -> String {
        let mut stations: Vec<f64> =
            view.context.route.iter().flat_map(|route| route.bends()).map(|bend| bend.0).collect();
        let steps: u16 = if stations.len() > DETAIL { DETAIL as u16 } else { 256 };
        stations.retain(|_| steps == 256);
        stations.extend((0..=steps).map(|step| self.along(f64::from(step) / f64::from(steps))));
        stations.sort_by(f64::total_cmp);
        let (coordinates_at, mut last) = (view.context.ground.locator(), 0.0);
        list(stations.into_iter().filter_map(|x| Some((x, coordinates_at(x)?))), |(x, [first, second])| {
            let turns = if view.context.is_on_earth() { ((last - second) / 360.0f64).round() } else { 0.0 };
            last = second + 360.0 * turns;
            format!("[{},{first:.6},{last:.6}]", self.x.text(x))
        })
    }

    /// The x that lies a share of the way along the profile.
    fn along(&self, share: f64) -> f64 {
        let [start, end] = self.strip.x_range;
        start + share * (end - start)
    }

    fn cell_start(&self, cell: f64) -> f64 {
        self.along(cell / DETAIL as f64)
    }

    /// The start of the first cell whose middle lies in a stretch.
    fn sampled(&self, start: f64, end: f64) -> Option<f64> {
        let [low, high] = self.strip.x_range;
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
        list(bins(runs, self.strip.x_range, DETAIL).into_iter().zip(0u16..), |(bin, cell)| {
            let ends = ends(self.cell_start(cell.into()), self.cell_start((cell + 1).into()));
            format!("[{ends},{},{:.1},{:.2}]", bin.colour, bin.mean_count, bin.covered)
        })
    }

    /// `[start, size, first members…]` for each region.
    fn labels(&self, map: &LabelMap) -> String {
        let (mut label, is_sampled) = (BTreeSet::new(), self.is_sampled());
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
