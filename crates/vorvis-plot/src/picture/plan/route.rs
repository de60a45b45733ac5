//! The route from above: in its owners' colours, with a fan of sight from each owner to what it serves.

use std::collections::BTreeMap;

use svg::node::element::Group;
use vorvis::Route;

use vorvis_report::internal::HIDDEN_COLOUR;

use super::viewport::Viewport;
use crate::figure::{Figure, PLAIN_ROUTE, Pen};
use crate::picture::marks::{distance, path, polyline, stroke};
use crate::picture::stripes::{are_dense, backing, gaps, stripes};
use crate::scale::Scale;

/// A route is drawn through at most about so many of its bends.
const MOST_BENDS: f64 = 4_000.0;
/// A dense map is coloured in at most so many steps.
const MOST_STEPS: f64 = 1_500.0;
const CASING: Pen = Pen::new("#fff", 7.0);
/// Wider than the route, so that gaps are the first thing seen.
const GAP: Pen = Pen::new(HIDDEN_COLOUR, 10.0);
const INLAY: f64 = 4.2;
const FAN_OPACITY: f64 = 0.26;

/// The bends of a route that the eye can tell apart: the position and the pixel of each.
pub(crate) struct Polyline(pub(crate) Vec<(f64, [f64; 2])>);

impl Polyline {
    pub(crate) fn new(route: &Route, viewport: Viewport) -> Self {
        let mut bends: Vec<_> = route.bends().map(|(x, point)| (x, viewport.at(point))).collect();
        let length: f64 = bends.array_windows().map(|[a, b]| distance(a.1, b.1)).sum();
        let (last, least) = (bends.pop(), (length / MOST_BENDS).max(0.7));
        bends.dedup_by(|next, kept| distance(next.1, kept.1) < least);
        Self(bends.into_iter().chain(last).collect())
    }

    fn length(&self) -> f64 {
        self.0[self.0.len() - 1].0
    }

    fn at(&self, x: f64) -> [f64; 2] {
        let next = self.0.partition_point(|bend| bend.0 <= x).clamp(1, self.0.len() - 1);
        let [(start, from), (end, to)] = [self.0[next - 1], self.0[next]];
        [0, 1].map(|axis| from[axis] + (x - start) / (end - start) * (to[axis] - from[axis]))
    }

    fn between(&self, from: f64, to: f64) -> Vec<[f64; 2]> {
        let inner =
            self.0[self.0.partition_point(|bend| bend.0 <= from)..].iter().take_while(|bend| bend.0 < to);
        [self.at(from)].into_iter().chain(inner.map(|bend| bend.1)).chain([self.at(to)]).collect()
    }

    /// Points along it, a few pixels apart.
    pub(super) fn pixels(&self) -> Vec<[f64; 2]> {
        let steps = (self.pixel_length() / 4.0).clamp(1.0, MOST_BENDS) as u32;
        (0..=steps).map(|step| self.at(self.length() * f64::from(step) / f64::from(steps))).collect()
    }

    fn pixel_length(&self) -> f64 {
        self.0.array_windows().map(|[a, b]| distance(a.1, b.1)).sum()
    }
}

/// The path data of the triangles from an eye to a stretch. All wind the same way, so that none cancels another.
fn fan(eye: [f64; 2], stretch: &[[f64; 2]]) -> String {
    let turns_left =
        |[a, b]: &[[f64; 2]; 2]| (a[0] - eye[0]) * (b[1] - eye[1]) < (a[1] - eye[1]) * (b[0] - eye[0]);
    let legs: Vec<[[f64; 2]; 2]> = stretch.array_windows().copied().collect();
    let sweep = |legs: &[[[f64; 2]; 2]]| {
        let mut rim: Vec<[f64; 2]> = [legs[0][0]].into_iter().chain(legs.iter().map(|leg| leg[1])).collect();
        if turns_left(&legs[0]) {
            rim.reverse();
        }
        polyline([eye].into_iter().chain(rim)) + "z"
    };
    legs.chunk_by(|a, b| turns_left(a) == turns_left(b)).map(sweep).collect()
}

pub(crate) fn has_fans(figure: &Figure<'_>) -> bool {
    figure.has_plan && !figure.shading.owners.is_empty() && !are_dense(&figure.shading.stretches)
}

fn fans(figure: &Figure<'_>, route: &Polyline, viewport: Viewport) -> Group {
    let mut fans: BTreeMap<usize, String> = BTreeMap::new();
    for (stretch, &owner) in figure.shading.stretches.iter().zip(&figure.shading.owners) {
        let data = fan(viewport.mast(&figure.masts[owner]), &route.between(stretch.start, stretch.end));
        fans.entry(owner).or_default().push_str(&data);
    }
    let group = Group::new().set("fill-opacity", FAN_OPACITY);
    fans.into_iter()
        .fold(group, |group, (owner, data)| group.add(path(data).set("fill", figure.masts[owner].colour)))
}

pub(super) fn draw(figure: &Figure<'_>, route: &Polyline, viewport: Viewport) -> Group {
    let (shading, whole) = (&figure.shading, polyline(route.0.iter().map(|bend| bend.1)));
    if figure.view().is_none() || figure.masts.is_empty() {
        return Group::new().add(stroke(whole, PLAIN_ROUTE));
    }
    let group = if has_fans(figure) { Group::new().add(fans(figure, route, viewport)) } else { Group::new() };
    let group = group
        .add(stroke(whole.clone(), CASING).set("stroke-linecap", "round"))
        .add(stroke(whole, Pen::new(backing(shading, HIDDEN_COLOUR), INLAY)));
    let steps = route.pixel_length().clamp(1.0, MOST_STEPS).ceil();
    let (along, length) = (Scale::new([0.0, route.length()], [0.0, steps]), route.length());
    let data = |ends: [f64; 2]| {
        let [from, to] = ends.map(|step| (step / steps * length).min(length));
        polyline(route.between(from, to))
    };
    let group = stripes(&shading.stretches, along).fold(group, |group, (colour, opacity, stretches)| {
        let pen = Pen { opacity, ..Pen::new(shading.palette[colour], INLAY) };
        group.add(stroke(stretches.into_iter().map(data).collect(), pen))
    });
    group.add(stroke(gaps(shading, along).map(data).collect(), GAP).set("id", "gaps"))
}
