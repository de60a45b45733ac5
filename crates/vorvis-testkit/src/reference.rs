//! The maps by brute force, straight from their definitions, in plain `rug` rationals.
//!
//! It uses nothing of the library but the name of a metric. It lists every x at which anything could
//! change, then evaluates the definition there and halfway to the next.

pub(crate) mod chain;
pub(crate) mod roots;
mod sight;
mod truth;

use rug::Rational;
use vorvis::Metric;

use crate::Case;
use chain::{Chain, square};
use roots::Roots;
pub use truth::{Map, Place, Sample, Truth};
pub(crate) use truth::{viewshed_among, with_gaps};

/// A scene and its viewsheds.
#[derive(Debug)]
pub struct Reference<'a> {
    case: &'a Case,
    ground: Chain,
    eyes: Vec<(Rational, Rational)>,
    roots: Roots,
    /// The closed intervals that each viewpoint sees.
    pub viewsheds: Vec<Vec<[Place; 2]>>,
}

impl<'a> Reference<'a> {
    /// Finds the viewsheds, in O(m n²).
    pub fn new(case: &'a Case) -> Self {
        let ground = Chain(case.terrain.clone());
        let eyes = case.eyes.iter().map(|eye| (eye.x.clone(), ground.at(&eye.x) + &eye.height)).collect();
        let mut reference = Self { case, ground, eyes, roots: Roots::for_case(case), viewsheds: Vec::new() };
        reference.viewsheds = sight::viewsheds(&reference);
        reference
    }

    fn squared_distance(&self, viewpoint: usize, x: &Rational, ground: &Rational) -> Rational {
        let (eye_x, eye_y) = &self.eyes[viewpoint];
        square(x.clone() - eye_x) + square(ground.clone() + &self.case.target - eye_y)
    }

    /// Samples at every place where a map in this metric may change, and between each and the next.
    pub fn samples(&self, metric: Metric) -> Vec<Sample> {
        let ruler = self.ruler(metric, &self.roots);
        let mut places: Vec<Place> = self.ground.0.iter().map(|(x, _)| Place::at(x.clone())).collect();
        places.extend(self.viewsheds.iter().flatten().flatten().cloned());
        places.extend(
            ruler.as_ref().map_or_else(|| self.bisector_crossings(), |ruler| self.midpoints(metric, ruler)),
        );
        let feet: Vec<Rational> =
            ruler.iter().flat_map(|ruler| self.eyes.iter().map(|eye| ruler.at(&eye.0))).collect();
        let sample = |place: Place| {
            let value = ruler.as_ref().unwrap_or(&self.ground).at(&place.x);
            Sample::new(place, &self.viewsheds, |viewpoint, x| match feet.get(viewpoint) {
                Some(foot) => (value.clone() - foot).abs(),
                None => self.squared_distance(viewpoint, x, &value),
            })
        };
        with_gaps(places).map(sample).collect()
    }

    /// The coordinate that a metric other than the Euclidean one measures, as a function of x.
    fn ruler(&self, metric: Metric, roots: &Roots) -> Option<Chain> {
        match metric {
            Metric::Terrain => {
                let mut marks = vec![(self.ground.0[0].0.clone(), Rational::new())];
                for (a, b) in self.ground.edges() {
                    let length = roots.sqrt(square(b.0.clone() - &a.0) + square(b.1.clone() - &a.1)).x;
                    marks.push((b.0.clone(), length + &marks[marks.len() - 1].1));
                }
                Some(Chain(marks))
            }
            Metric::Link => {
                let mut knots: Vec<_> =
                    self.ground.0.iter().chain(&self.eyes).map(|(x, _)| x.clone()).collect();
                knots.sort();
                knots.dedup();
                Some(Chain(knots.into_iter().zip((0..).map(Rational::from)).collect()))
            }
            _ => None,
        }
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.eyes.len()).flat_map(|b| (0..b).map(move |a| (a, b)))
    }

    fn bisector_crossings(&self) -> Vec<Place> {
        let to_vertices =
            |eye: usize| self.ground.0.iter().map(|(x, y)| self.squared_distance(eye, x, y)).collect();
        let distances: Vec<Vec<Rational>> = (0..self.eyes.len()).map(to_vertices).collect();
        let mut places = Vec::new();
        for (a, b) in self.pairs() {
            let lead = |vertex: usize| {
                (self.ground.0[vertex].0.clone(), distances[a][vertex].clone() - &distances[b][vertex])
            };
            let leads = Chain((0..self.ground.0.len()).map(lead).collect());
            places.extend(
                leads.edges().filter_map(|(start, end)| chain::zero_between(start, end)).map(Place::at),
            );
        }
        places
    }

    fn midpoints(&self, metric: Metric, ruler: &Chain) -> Vec<Place> {
        // A midpoint is rational exactly when it does not depend on how closely the roots were taken.
        let other_ruler = self.ruler(metric, &self.roots.finer()).expect("the metric has a ruler");
        let rulers = [ruler, &other_ruler].map(|ruler| (ruler, ruler.inverse()));
        let midpoint = |(a, b): (usize, usize)| {
            let [x, other] = rulers.each_ref().map(|(ruler, inverse)| {
                inverse.at(&((ruler.at(&self.eyes[a].0) + ruler.at(&self.eyes[b].0)) / 2u32))
            });
            // Dividing by a stand-in loses a true tie with the end of a range, so that is found by nearness.
            let blur = (other - &x).abs() << 24u32;
            let mut ends = self.viewsheds.iter().flatten().flatten().filter(|end| !end.is_rational);
            let tied = ends.find(|end| (end.x.clone() - &x).abs() < blur);
            tied.cloned().unwrap_or(Place { is_rational: blur == 0, x })
        };
        self.pairs().map(midpoint).collect()
    }

    /// What the checks need.
    pub fn truth(&self) -> Truth<'_> {
        Truth {
            vertices: self.case.terrain.iter().map(|(x, _)| x.clone()).collect(),
            viewsheds: self.viewsheds.clone(),
            samples: Box::new(|metric| self.samples(metric)),
            squared_distance: Box::new(|viewpoint, x| {
                self.squared_distance(viewpoint, x, &self.ground.at(x))
            }),
        }
    }
}
