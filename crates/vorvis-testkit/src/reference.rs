//! The maps by brute force, straight from their definitions, in plain `rug` rationals.
//!
//! It uses nothing of the library but the name of a metric. It lists every x at which anything could
//! change, then evaluates the definition there and halfway to the next.

mod chain;
mod roots;
mod sight;

use rug::Rational;
use vorvis::Metric;

use crate::Case;
use chain::{Chain, square};
use roots::Roots;

/// A place where a map may change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// Its x; if that is irrational, a very close stand-in.
    pub x: Rational,
    /// Whether `x` is the true value.
    pub is_rational: bool,
}

impl Place {
    fn at(x: Rational) -> Self {
        Self { x, is_rational: true }
    }
}

/// A map as it is reported.
#[derive(Clone, Debug, Default)]
pub struct Map {
    /// The left end and the label of each region.
    pub regions: Vec<(Place, Vec<usize>)>,
    /// The lone points and their labels.
    pub points: Vec<(Place, Vec<usize>)>,
}

/// The viewpoints that see `x`, nearest first.
#[derive(Clone, Debug)]
pub struct Sample {
    /// Where.
    pub place: Place,
    /// Who.
    pub ranking: Vec<usize>,
}

impl Sample {
    /// The label in the map of this order.
    pub fn label(&self, order: usize) -> Vec<usize> {
        let mut label: Vec<usize> = self.ranking.iter().copied().take(order).collect();
        label.sort_unstable();
        label
    }
}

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
            let x = &place.x;
            let value = ruler.as_ref().unwrap_or(&self.ground).at(x);
            let mut ranking: Vec<usize> = (0..self.eyes.len())
                .filter(|&viewpoint| self.viewsheds[viewpoint].iter().any(|[a, b]| a.x <= *x && *x <= b.x))
                .collect();
            ranking.sort_by_cached_key(|&viewpoint| match feet.get(viewpoint) {
                Some(foot) => (value.clone() - foot).abs(),
                None => self.squared_distance(viewpoint, x, &value),
            });
            Sample { place, ranking }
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

    /// The map of this order, from the samples of some metric.
    pub fn map(&self, samples: &[Sample], order: usize) -> Map {
        let mut map = Map::default();
        for pair in samples.chunks(2) {
            let (place, label) = (&pair[0].place, pair[0].label(order));
            if label
                .iter()
                .any(|&viewpoint| self.viewsheds[viewpoint].iter().any(|[a, b]| a == place && b == place))
            {
                map.points.push((place.clone(), label));
            }
            let next_label = pair.get(1).map(|gap| gap.label(order));
            if let Some(label) =
                next_label.filter(|label| map.regions.last().is_none_or(|last| last.1 != *label))
            {
                map.regions.push((place.clone(), label));
            }
        }
        map
    }

    /// Every squared distance that could be the supremum r*², with its place and viewpoint, from the
    /// Euclidean samples.
    pub fn reaches(&self, samples: &[Sample]) -> Vec<(Rational, Place, usize)> {
        let mut reaches = Vec::new();
        for at in (0..samples.len()).step_by(2) {
            let place = &samples[at].place;
            let ground = self.ground.at(&place.x);
            for nearby in &samples[at.saturating_sub(1)..samples.len().min(at + 2)] {
                let owner = nearby.ranking.first();
                reaches.extend(
                    owner.map(|&owner| {
                        (self.squared_distance(owner, &place.x, &ground), place.clone(), owner)
                    }),
                );
            }
        }
        reaches
    }
}

/// The distinct places in order, with a rational one between each and the next.
fn with_gaps(mut places: Vec<Place>) -> impl Iterator<Item = Place> {
    places.sort();
    places.dedup();
    let gaps: Vec<_> =
        places.windows(2).map(|pair| Place::at((pair[0].x.clone() + &pair[1].x) / 2u32)).collect();
    let mut gaps = gaps.into_iter();
    places.into_iter().flat_map(move |place| [Some(place), gaps.next()]).flatten()
}
