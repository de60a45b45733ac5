//! The page's data for the side view, and for who sees each position.

use std::borrow::Cow;
use std::collections::BTreeSet;

use serde_json::{Value, json};
use vorvis::{LabelMap, Voronoi};
use vorvis_report::internal::View;

use crate::bins::bins;
use crate::figure::{Drawing, Figure, Panel, Pen, Strip};
use crate::shading::Stretch;

/// A map with more regions than this is cut into so many cells: each is coloured by what covers it, and
/// the hover reports its middle. It is prime, so that those middles do not keep step with spaced masts.
const DETAIL: usize = 9_973;
/// The hover names at most so many viewers, and counts the rest.
pub(super) const MOST_NAMED: usize = 8;

/// Rounds to a ten-millionth of a range.
#[derive(Clone, Copy)]
pub(super) struct Precision(f64);

impl Precision {
    pub(super) fn of([low, high]: [f64; 2]) -> Self {
        Self((high - low).log10().ceil() - 8.0)
    }

    pub(super) fn round(self, value: f64) -> f64 {
        let digits = (value.abs().log10().floor() - self.0).clamp(0.0, 16.0) as usize;
        format!("{value:.digits$e}").parse().unwrap_or(value)
    }
}

pub(super) fn to_decimals(value: f64, decimals: i32) -> f64 {
    (value * 10f64.powi(decimals)).round() / 10f64.powi(decimals)
}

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
        let colored = figure.view().and_then(|view| view.map.labels_of(None).ok());
        Self { figure, strip, colored, x: Precision::of(strip.x_range), y: Precision::of(strip.y_range) }
    }

    fn is_sampled(&self) -> bool {
        self.colored.as_ref().map_or(0, |map| map.changes().len()).max(self.figure.shading.stretches.len())
            > DETAIL
    }

    fn line(&self, points: impl IntoIterator<Item = [f64; 2]>) -> Value {
        points.into_iter().map(|[along, up]| vec![self.x.round(along), self.y.round(up)]).collect()
    }

    pub(super) fn strip(&self) -> Value {
        let (strip, shading) = (self.strip, &self.figure.shading);
        let lanes = if let Panel::Lanes(lanes) = &strip.panel { &lanes[..] } else { &[] };
        let gaps = if shading.gaps.len() > DETAIL { &[] } else { &shading.gaps[..] };
        let drawing =
            |Drawing { points, pen: Pen { colour, width, opacity, is_dashed }, is_filled }: &Drawing| {
                json!([self.line(points.iter().copied()), colour, width, opacity, is_dashed, is_filled])
            };
        json!({
            "axes": strip.axis_titles,
            "range": strip.x_range.map(|value| self.x.round(value)),
            "ground": self.line(strip.outline(&strip.terrain, DETAIL)),
            "beneath": self.line(strip.beneath.iter().flat_map(|ground| strip.outline(ground, DETAIL))),
            "top": self.line(strip.top.iter().flat_map(|top| strip.outline(top, DETAIL))),
            "gaps": Vec::from_iter(gaps.iter().map(|gap| gap.map(|end| self.x.round(end)))),
            "xStep": strip.x_step,
            "lineName": strip.line_name,
            "colour": strip.colour,
            "thinned": strip.terrain.vertex_count() > 2 * DETAIL,
            "palette": shading.palette,
            "stretches": self.stretches(&shading.stretches),
            "points": self.stretches(&shading.points[..shading.points.len().min(DETAIL)]),
            "lanes": Value::from_iter(lanes.iter().map(|lane| self.stretches(lane))),
            "counts": matches!(strip.panel, Panel::Counts),
            "samples": if self.is_sampled() { DETAIL } else { 0 },
            "drawings": Value::from_iter(strip.drawings.iter().map(drawing)),
            "callouts": Value::from_iter(strip.callouts.iter().map(|note| json!([note.at[0], note.at[1], note.label]))),
        })
    }

    pub(super) fn sight(&self) -> Option<Value> {
        let (view, colored) = self.figure.view().zip(self.colored.as_ref())?;
        let (context, metric) = (&view.context, view.kind().unwrap_or_default().metric());
        let nearest = view.map.labels_of(Some(Voronoi::new().with_metric(metric))).ok()?;
        Some(json!({
            "lift": context.height(context.model.target_height()).to_f64().min(f64::MAX),
            "viewers": self.labels(colored),
            "owners": self.labels(&nearest),
            "places": self.places(view),
            "onEarth": context.is_on_earth(),
        }))
    }

    /// `[x, coordinates…]` at a route's bends, or else at even steps. Longitudes run on past 180°.
    fn places(&self, view: &View<'_>) -> Value {
        let mut positions: Vec<f64> =
            view.context.route.iter().flat_map(|route| route.bends()).map(|bend| bend.0).collect();
        let mut steps: u16 = 256;
        if positions.len() > DETAIL {
            (positions, steps) = (Vec::new(), DETAIL as u16);
        }
        positions.extend((0..=steps).map(|step| self.along(f64::from(step) / f64::from(steps))));
        positions.sort_by(f64::total_cmp);
        let (coordinates_at, mut last) = (view.context.ground.locator(), 0.0);
        let place = |x: f64| {
            let [first, second] = coordinates_at(x)?;
            let turns = if view.context.is_on_earth() { ((last - second) / 360.0f64).round() } else { 0.0 };
            last = second + 360.0 * turns;
            Some(vec![self.x.round(x), to_decimals(first, 6), to_decimals(last, 6)])
        };
        positions.into_iter().filter_map(place).collect()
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

    /// `[start, end, colour, count, share covered]` for each stretch, or else for each cell.
    fn stretches(&self, stretches: &[Stretch]) -> Value {
        if stretches.len() <= DETAIL {
            let row = |one: &Stretch| {
                json!([self.x.round(one.start), self.x.round(one.end), one.colour, one.count, 1])
            };
            return stretches.iter().map(row).collect();
        }
        let cells = bins(stretches, self.strip.x_range, DETAIL).into_iter().zip(0u16..).map(|(bin, cell)| {
            let [start, end] = [cell, cell + 1].map(|cell| self.x.round(self.cell_start(cell.into())));
            json!([start, end, bin.colour, to_decimals(bin.mean_count, 1), to_decimals(bin.covered, 2)])
        });
        cells.collect()
    }

    /// `[start, size, first members]` for each region.
    fn labels(&self, map: &LabelMap) -> Value {
        let (mut label, is_sampled) = (BTreeSet::<usize>::new(), self.is_sampled());
        let regions = map.changes().filter_map(|change| {
            label.extend(change.added());
            change.removed().iter().for_each(|number| _ = label.remove(number));
            let start = change.start().to_f64();
            let start = if is_sampled { self.sampled(start, change.end().to_f64())? } else { start };
            Some(json!([self.x.round(start), label.len(), Vec::from_iter(label.iter().take(MOST_NAMED))]))
        });
        regions.collect()
    }
}
