//! Which colour each stretch of ground gets, and what the legend says of it.

use vorvis::LabelMap;
use vorvis_io::internal::{COUNT_COLOURS, OWNER_COLOURS, View, count_colour, owner_colours};

/// With more viewpoints than this, colours cannot tell owners apart.
pub(crate) const MOST_OWNERS: usize = 100;
/// With more than this, the legend does not list them.
const MOST_IN_LEGEND: usize = 16;

/// A stretch of x that someone sees. A lone point starts where it ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(crate) start: f64,
    pub(crate) end: f64,
    /// How many viewpoints its label has.
    pub(crate) count: usize,
    /// An index into the palette.
    pub(crate) colour: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Shading {
    pub(crate) palette: &'static [&'static str],
    pub(crate) runs: Vec<Run>,
    pub(crate) points: Vec<Run>,
    /// Colours, or `None` for a remark, and their meanings.
    pub(crate) legend: Vec<(Option<&'static str>, String)>,
}

/// The labelled regions and the lone points of a map. Each has the last viewpoint to enter as its colour.
fn runs_of(map: &LabelMap) -> [Vec<Run>; 2] {
    let mut count = 0;
    let regions = map.changes().filter_map(|change| {
        count = count + change.added().len() - change.removed().len();
        let colour = change.added().first().copied().unwrap_or(0);
        (count > 0).then(|| Run { start: change.start().to_f64(), end: change.end().to_f64(), count, colour })
    });
    let points = map.points().map(|point| {
        let (x, label) = (point.position().to_f64(), point.viewpoints());
        Run { start: x, end: x, count: label.len(), colour: label[0] }
    });
    [regions.collect(), points.collect()]
}

impl Shading {
    pub(crate) fn by_visibility(map: &vorvis::VisibleMap) -> Self {
        let run = |start: f64, end: f64| Run { start, end, count: 1, colour: 0 };
        let visible = map.regions().filter(vorvis::VisibleRegion::is_visible);
        Self {
            palette: &OWNER_COLOURS,
            runs: visible.map(|region| run(region.start().to_f64(), region.end().to_f64())).collect(),
            points: map.points().map(|point| run(point.to_f64(), point.to_f64())).collect(),
            legend: vec![(Some(OWNER_COLOURS[0]), "visible".into())],
        }
    }

    /// For a map of order 1.
    pub(crate) fn by_owner(view: &View<'_>, map: &LabelMap) -> Self {
        let colours = owner_colours(view.scene.viewpoints());
        let legend = match colours.len() {
            ..=MOST_IN_LEGEND => colours
                .iter()
                .enumerate()
                .map(|(number, &colour)| (Some(OWNER_COLOURS[colour]), view.name(number).into()))
                .collect(),
            count if count <= MOST_OWNERS => {
                vec![(None, "Ground has the colour of its nearest mast in sight; colours repeat.".into())]
            }
            count => vec![(Some(OWNER_COLOURS[0]), format!("served by one of {count} viewpoints"))],
        };
        Self::recoloured(runs_of(map), &OWNER_COLOURS, legend, |run| {
            if colours.len() > MOST_OWNERS { 0 } else { colours[run.colour] }
        })
    }

    /// Labels stop growing at `order`, where more viewpoints may see.
    pub(crate) fn by_count(map: &LabelMap, order: Option<usize>) -> Self {
        let runs = runs_of(map);
        let most = runs.iter().flatten().map(|run| run.count).max().unwrap_or(0);
        let width = most.div_ceil(COUNT_COLOURS.len()).max(1);
        let classes = most.div_ceil(width);
        let entry = |class: usize| {
            let (low, high) = (class * width + 1, most.min((class + 1) * width));
            let counts = if order == Some(high) {
                format!("{low} or more")
            } else if low == high {
                low.to_string()
            } else {
                format!("{low} to {high}")
            };
            (Some(COUNT_COLOURS[count_colour(class, classes)]), format!("seen by {counts}"))
        };
        Self::recoloured(runs, &COUNT_COLOURS, (0..classes).map(entry).collect(), |run| {
            count_colour((run.count - 1) / width, classes)
        })
    }

    fn recoloured(
        [mut runs, mut points]: [Vec<Run>; 2],
        palette: &'static [&'static str],
        legend: Vec<(Option<&'static str>, String)>,
        colour: impl Fn(&Run) -> usize,
    ) -> Self {
        runs.iter_mut().chain(&mut points).for_each(|run| run.colour = colour(run));
        Self { palette, runs, points, legend }
    }
}

/// For each viewpoint, the stretches and lone points whose label holds it.
pub(crate) fn lanes(view: &View<'_>, map: &LabelMap) -> Vec<Vec<Run>> {
    let colours = owner_colours(view.scene.viewpoints());
    let terrain_end = view.scene.terrain().end().to_f64();
    let mut lanes: Vec<Vec<Run>> = vec![Vec::new(); colours.len()];
    for change in map.changes() {
        let start = change.start().to_f64();
        for &number in change.removed() {
            lanes[number].last_mut().expect("it entered before").end = start;
        }
        for &number in change.added() {
            lanes[number].push(Run { start, end: terrain_end, count: 1, colour: colours[number] });
        }
    }
    for point in map.points() {
        let x = point.position().to_f64();
        point.viewpoints().iter().for_each(|&number| {
            lanes[number].push(Run { start: x, end: x, count: 1, colour: colours[number] })
        });
    }
    lanes
}
