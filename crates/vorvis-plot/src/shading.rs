//! Which colour each stretch of ground gets.

use vorvis::LabelMap;
use vorvis_report::internal::{COUNT_COLOURS, Legend, OWNER_COLOURS};

/// A stretch of x that someone sees. A lone point starts where it ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stretch {
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// How many viewpoints its label has.
    pub(crate) count: usize,
    /// An index into the palette.
    pub(crate) colour: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Shading {
    pub(crate) palette: &'static [&'static str],
    pub(crate) stretches: Vec<Stretch>,
    pub(crate) points: Vec<Stretch>,
    /// The viewpoint that each stretch has its colour from, if stretches are coloured so.
    pub(crate) owners: Vec<usize>,
    /// The ends of what nobody sees.
    pub(crate) gaps: Vec<[f64; 2]>,
}

/// The labelled regions and the lone points of a map. Each has the last viewpoint to enter as its colour.
fn stretches_of(map: &LabelMap) -> [Vec<Stretch>; 2] {
    let mut count = 0;
    let regions = map.changes().filter_map(|change| {
        count = count + change.added().len() - change.removed().len();
        let colour = change.added().first().copied().unwrap_or(0);
        (count > 0).then(|| Stretch {
            start: change.start().to_f64(),
            end: change.end().to_f64(),
            count,
            colour,
        })
    });
    let points = map.points().map(|point| {
        let (x, label) = (point.position().to_f64(), point.viewpoints());
        Stretch { start: x, end: x, count: label.len(), colour: label[0] }
    });
    [regions.collect(), points.collect()]
}

impl Shading {
    pub(crate) fn by_visibility(map: &vorvis::VisibleMap) -> Self {
        let stretch = |start: f64, end: f64| Stretch { start, end, count: 1, colour: 0 };
        let visible = map.regions().filter(vorvis::VisibleRegion::is_visible);
        Self {
            palette: &OWNER_COLOURS,
            stretches: visible
                .map(|region| stretch(region.start().to_f64(), region.end().to_f64()))
                .collect(),
            points: map.points().map(|point| stretch(point.to_f64(), point.to_f64())).collect(),
            ..Self::default()
        }
    }

    /// For a map of order 1, with each viewpoint's colour or else one for all.
    pub(crate) fn by_owner(map: &LabelMap, colours: Option<&[usize]>) -> Self {
        let stretches = stretches_of(map);
        let owners =
            colours.map_or(Vec::new(), |_| stretches[0].iter().map(|stretch| stretch.colour).collect());
        let colour = |stretch: &Stretch| colours.map_or(0, |colours| colours[stretch.colour]);
        Self { owners, ..Self::recoloured(stretches, &OWNER_COLOURS, colour) }
    }

    /// With the meaning of each colour. Labels stop growing at `order`, where more viewpoints may see.
    pub(crate) fn by_count(map: &LabelMap, order: Option<usize>) -> (Self, Vec<String>) {
        let legend = Legend::of_labels(map, order);
        // Its first class is hidden ground, which has no stretches.
        let colour = |stretch: &Stretch| legend.class(stretch.count as f64) - 1;
        let shading = Self::recoloured(stretches_of(map), &COUNT_COLOURS, colour);
        (shading, legend.classes.into_iter().skip(1).map(|class| class.1).collect())
    }

    /// With the gaps that its stretches leave between the ends of the line.
    pub(crate) fn with_gaps(self, [start, end]: [f64; 2]) -> Self {
        let ends = [start].into_iter().chain(self.stretches.iter().map(|stretch| stretch.end));
        let starts = self.stretches.iter().map(|stretch| stretch.start).chain([end]);
        let gaps = ends.zip(starts).map(<[f64; 2]>::from).filter(|[from, to]| from < to).collect();
        Self { gaps, ..self }
    }

    /// The length that has one colour.
    pub(crate) fn length_in(&self, colour: usize) -> f64 {
        self.stretches
            .iter()
            .filter(|stretch| stretch.colour == colour)
            .map(|stretch| stretch.end - stretch.start)
            .sum()
    }

    fn recoloured(
        [mut stretches, mut points]: [Vec<Stretch>; 2],
        palette: &'static [&'static str],
        colour: impl Fn(&Stretch) -> usize,
    ) -> Self {
        stretches.iter_mut().chain(&mut points).for_each(|stretch| stretch.colour = colour(stretch));
        Self { palette, stretches, points, ..Self::default() }
    }
}

/// For each viewpoint, the stretches and lone points whose label holds it.
pub(crate) fn lanes(map: &LabelMap, colours: &[usize], terrain_end: f64) -> Vec<Vec<Stretch>> {
    let mut lanes: Vec<Vec<Stretch>> = vec![Vec::new(); colours.len()];
    for change in map.changes() {
        let start = change.start().to_f64();
        for &number in change.removed() {
            lanes[number].last_mut().expect("it entered before").end = start;
        }
        for &number in change.added() {
            lanes[number].push(Stretch { start, end: terrain_end, count: 1, colour: colours[number] });
        }
    }
    for point in map.points() {
        let x = point.position().to_f64();
        point.viewpoints().iter().for_each(|&number| {
            lanes[number].push(Stretch { start: x, end: x, count: 1, colour: colours[number] })
        });
    }
    lanes
}
