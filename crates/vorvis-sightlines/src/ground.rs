//! What the lines pass over: a profile or a surface.

use std::cell::RefCell;

use vorvis_colvis::internal::ProfileSight;
use vorvis_exact::internal::{FLOAT_ERROR, Scalar, Xyz};
use vorvis_exact::{Number, Point2};
use vorvis_surface::internal::{Pair, Surveyor, World};
use vorvis_terrain::internal::{Band, chain};

use crate::minima::Minima;
use crate::{Error, Model, Route, Terrain, Viewpoint};

/// A profile's line is first tried at this many vertices, and again round the lowest of them, and so on.
const SEEDS: usize = 8;

#[derive(Clone, Debug)]
pub(crate) enum Ground {
    Profile(Section),
    Surface(World),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layer {
    Ground,
    Top,
}

#[derive(Clone, Debug)]
pub(crate) struct Section {
    given: Terrain,
    lowered: Terrain,
    /// As given, with north 0.
    eyes: Vec<Xyz<Scalar>>,
    /// Lowered, each beside its floats and the last vertex at or left of it.
    lowered_eyes: Vec<(Point2<Number>, [f64; 2], usize)>,
}

impl Ground {
    pub(crate) fn profile(terrain: &Terrain, viewpoints: &[Viewpoint], model: &Model) -> Result<Self, Error> {
        let sight = ProfileSight::new(terrain, viewpoints.into(), model)?;
        let lowered = model.curvature().map_or(Ok(terrain.clone()), |curvature| terrain.curved(curvature));
        let lowered = lowered.map_err(vorvis_colvis::Error::from)?;
        let is_ordinary = |float: f64| float == 0.0 || (1e-100..1e100).contains(&float.abs());
        let fits = lowered.vertices_f64().all(|vertex| vertex.iter().all(|float| float.abs() < 1e100));
        let length = (terrain.end() - terrain.start()).to_f64();
        let mut heights = viewpoints.iter().map(|viewpoint| viewpoint.height().to_f64());
        if !(fits && length > 0.0 && is_ordinary(length) && heights.all(is_ordinary)) {
            return Err(Error::OutOfScale);
        }
        let (eyes, lowered_eyes) = (sight.eyes.iter())
            .map(|eye| {
                let (given, low) = (eye.point.clone(), &eye.lowered);
                let point = Point2::new(low.x.number.clone(), low.y.number.clone());
                (
                    Xyz { x: given.x, y: Scalar::new(Number::ZERO), z: given.y },
                    (point, [low.x.float, low.y.float], eye.foot.left),
                )
            })
            .unzip();
        Ok(Self::Profile(Section { given: terrain.clone(), lowered, eyes, lowered_eyes }))
    }

    /// An eye as given, in the ground's own unit.
    pub(crate) fn eye(&self, viewpoint: usize) -> &Xyz<Scalar> {
        match self {
            Self::Profile(section) => &section.eyes[viewpoint],
            Self::Surface(world) => &world.towers()[viewpoint].eye,
        }
    }

    /// The height of the clutter where a viewpoint stands, in the scene's unit.
    pub(crate) fn clutter(&self, viewpoint: usize) -> Number {
        match self {
            Self::Profile(_) => Number::ZERO,
            Self::Surface(world) => world.towers()[viewpoint].footing.clutter().clone(),
        }
    }

    /// How many of the ground's own units make one of the scene's.
    pub(crate) fn scale(&self) -> Number {
        match self {
            Self::Profile(_) => Number::ONE,
            Self::Surface(world) => world.millimetres_per_unit(),
        }
    }

    /// Whether a line is clear, and its minima, which `start` makes for a given noise.
    pub(crate) fn survey(
        &self,
        pair: [usize; 2],
        start: impl Fn(f64) -> Minima,
    ) -> Result<(bool, Minima), Error> {
        match self {
            Self::Profile(section) => Ok(section.survey(pair, start)),
            Self::Surface(world) => {
                let line = Pair::new(world, pair.map(|tower| tower as u32))?;
                let mut minima = start(line.noise());
                Ok((line.survey(&mut minima), minima))
            }
        }
    }

    /// The ground or the top as given under a line, by horizontal distance from its first end, in the scene's unit.
    pub(crate) fn section(&self, [from, to]: [usize; 2], layer: Layer) -> Vec<[f64; 2]> {
        match self {
            Self::Profile(Section { given, eyes, .. }) => {
                let (start, end) = (&eyes[from].x.number, &eyes[to].x.number);
                let [left, right] = [start.min(end), start.max(end)].map(|x| chain(given).locate_clamped(x));
                let foot = |x: &Number| Point2::new(x.clone(), given.height_at(x).unwrap_or_default());
                let inner = (left.left + 1..right.right).filter_map(|vertex| given.vertex(vertex));
                let points = [foot(start.min(end))].into_iter().chain(inner).chain([foot(start.max(end))]);
                let mut points: Vec<_> =
                    points.map(|point| [(&point.x - start).abs().to_f64(), point.y.to_f64()]).collect();
                if end < start {
                    points.reverse();
                }
                points
            }
            Self::Surface(world) => {
                let feet = [from, to].map(|tower| world.footing(tower).expect("the tower exists"));
                match Route::new(world.surface(), feet.map(|foot| foot.point())) {
                    Ok(route) => (if layer == Layer::Top { route.top() } else { route.ground() })
                        .vertices_f64()
                        .map(Into::into)
                        .collect(),
                    Err(_) if layer == Layer::Top => {
                        feet.map(|foot| [0.0, (foot.ground() + foot.clutter()).to_f64()]).into()
                    }
                    Err(_) => feet.map(|foot| [0.0, foot.ground().to_f64()]).into(),
                }
            }
        }
    }
}

impl Section {
    fn survey(&self, pair: [usize; 2], start: impl Fn(f64) -> Minima) -> (bool, Minima) {
        let (chain, [from, to]) = (chain(&self.lowered), pair.map(|viewpoint| &self.lowered_eyes[viewpoint]));
        let ((xs, ys), [x, y]) = (chain.floats(), from.1);
        let (run, climb) = (to.1[0] - x, to.1[1] - y);
        let clearance =
            |point: [f64; 2]| [(point[0] - x) / run, y - point[1] + climb * ((point[0] - x) / run)];
        let at = |vertex: usize| clearance([xs[vertex], ys[vertex]]);
        let (first, last) = (from.2.min(to.2), chain.last().min(from.2.max(to.2) + 1));
        let minima = RefCell::new(start(64.0 * FLOAT_ERROR * (y.abs() + to.1[1].abs())));
        if run != 0.0 {
            // The search goes from left to right, so it would follow a long slope down without a low start.
            let mut around = first..last + 1;
            while around.len() > SEEDS {
                let step = around.len().div_ceil(SEEDS);
                let seeds = around.clone().step_by(step).map(|vertex| (vertex, at(vertex)));
                let lowest = seeds.inspect(|(_, point)| minima.borrow_mut().measure_all([*point; 2]));
                let (vertex, _) = lowest.min_by(|a, b| a.1[1].total_cmp(&b.1[1])).expect("there are seeds");
                around = vertex.saturating_sub(step).max(first)..(vertex + step).min(last + 1);
            }
            let is_clear = |band: &Band| {
                let [a, b] = band.ends.map(|[x, y]| clearance([x, y + band.thickness]));
                let clipped = |share: f64| {
                    [
                        share.clamp(0.0, 1.0),
                        a[1] + (b[1] - a[1]) * (share.clamp(0.0, 1.0) - a[0]) / (b[0] - a[0]),
                    ]
                };
                !minima.borrow().needs([clipped(a[0].min(b[0])), clipped(a[0].max(b[0]))])
            };
            chain.first_by_bands(first, last, is_clear, |vertex| {
                minima.borrow_mut().measure_all([at(vertex - 1), at(vertex)]);
                false
            });
        }
        (self.lowered.sees(&from.0, &to.0).expect("the eyes are numbers"), minima.into_inner())
    }
}
