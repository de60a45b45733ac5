//! From viewsheds and samples to maps, for profiles and routes alike.

use std::fmt;

use rug::Rational;
use vorvis::Metric;

/// A place where a map may change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// Its x; if that is irrational, a very close stand-in.
    pub x: Rational,
    /// Whether `x` is the true value.
    pub is_rational: bool,
}

impl Place {
    pub(crate) fn at(x: Rational) -> Self {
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
    /// Ranks those whose viewsheds hold the place by their `distance` to it.
    pub(crate) fn new(
        place: Place,
        viewsheds: &[Vec<[Place; 2]>],
        distance: impl Fn(usize, &Rational) -> Rational,
    ) -> Self {
        let sees =
            |&viewpoint: &usize| viewsheds[viewpoint].iter().any(|[a, b]| a.x <= place.x && place.x <= b.x);
        let mut ranking: Vec<usize> = (0..viewsheds.len()).filter(sees).collect();
        ranking.sort_by_cached_key(|&viewpoint| distance(viewpoint, &place.x));
        Self { place, ranking }
    }

    /// The label in the map of this order.
    pub fn label(&self, order: usize) -> Vec<usize> {
        let mut label: Vec<usize> = self.ranking.iter().copied().take(order).collect();
        label.sort_unstable();
        label
    }
}

type SquaredDistance<'a> = Box<dyn Fn(usize, &Rational) -> Rational + 'a>;

/// All that a reference knows of a scene.
pub struct Truth<'a> {
    /// The x of each vertex.
    pub(crate) vertices: Vec<Rational>,
    /// The closed intervals that each viewpoint sees.
    pub viewsheds: Vec<Vec<[Place; 2]>>,
    /// Samples at every place where a map in a metric may change, and between each and the next.
    pub(crate) samples: Box<dyn Fn(Metric) -> Vec<Sample> + 'a>,
    /// From a viewpoint's eye to the target at an x.
    pub(crate) squared_distance: SquaredDistance<'a>,
}

impl fmt::Debug for Truth<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.viewsheds.fmt(formatter)
    }
}

impl Truth<'_> {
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
            for nearby in &samples[at.saturating_sub(1)..samples.len().min(at + 2)] {
                let owner = nearby.ranking.first();
                reaches.extend(
                    owner.map(|&owner| ((self.squared_distance)(owner, &place.x), place.clone(), owner)),
                );
            }
        }
        reaches
    }
}

/// The distinct places in order, with a rational one between each and the next.
pub(crate) fn with_gaps(mut places: Vec<Place>) -> impl Iterator<Item = Place> {
    places.sort();
    places.dedup();
    let gaps: Vec<_> =
        places.windows(2).map(|pair| Place::at((pair[0].x.clone() + &pair[1].x) / 2u32)).collect();
    let mut gaps = gaps.into_iter();
    places.into_iter().flat_map(move |place| [Some(place), gaps.next()]).flatten()
}

/// The closed intervals on which `sees` holds, given every place at which that may change.
pub(crate) fn viewshed_among(places: Vec<Place>, sees: impl Fn(&Rational) -> bool) -> Vec<[Place; 2]> {
    let places: Vec<Place> = with_gaps(places).collect();
    let seen: Vec<bool> = places.iter().map(|place| place.is_rational && sees(&place.x)).collect();
    // A stand-in cannot be tested. The true place is seen if either side is, as viewsheds are closed.
    let is_seen = |at: usize| if places[at].is_rational { seen[at] } else { seen[at - 1] || seen[at + 1] };
    let numbers: Vec<usize> = (0..places.len()).collect();
    let runs = numbers.chunk_by(|&a, &b| is_seen(a) == is_seen(b)).filter(|run| is_seen(run[0]));
    runs.map(|run| [places[run[0]].clone(), places[run[run.len() - 1]].clone()]).collect()
}
