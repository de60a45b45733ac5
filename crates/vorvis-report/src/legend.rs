//! The classes that cells and regions are coloured by, alike in pictures and in files for maps.

use vorvis::{AreaKind, AreaMap, LabelMap};

use crate::area_view::AreaView;
use crate::palette::{
    COUNT_COLOURS, HEIGHT_COLOURS, HIDDEN_COLOUR, OWNER_COLOURS, count_classes, count_labels, height_classes,
};

/// The usual heights are judged from about so many cells.
const SAMPLES: usize = 500_000;

/// What the values of one band look like.
#[derive(Clone, Debug)]
pub struct Legend {
    /// The colour and the meaning of each class. The first is hidden, or out of reach. In a Voronoi map, one
    /// follows for each viewpoint.
    pub classes: Vec<(&'static str, String)>,
    /// The greatest value in each class.
    limits: Vec<f64>,
}

/// Every so many values of the first band, with NaN for none.
fn sample(map: &AreaMap) -> Vec<f64> {
    let [columns, rows] = map.area().size();
    let (step, mut values, mut sample) =
        ((columns * rows / SAMPLES).isqrt() + 1, vec![0.0; columns], Vec::new());
    for row in (0..rows).step_by(step) {
        map.row(0, row, f64::NAN, &mut values);
        sample.extend(values.iter().step_by(step));
    }
    sample
}

/// How many viewpoints each region's label has, without making the labels.
pub(crate) fn label_sizes(map: &LabelMap) -> impl Iterator<Item = usize> {
    map.changes().scan(0, |size, change| {
        *size = *size + change.added().len() - change.removed().len();
        Some(*size)
    })
}

impl Legend {
    /// For the bands of a map.
    pub fn of(view: &AreaView<'_>) -> Self {
        let map = &view.map.cells;
        match map.kind() {
            AreaKind::Voronoi(_) => {
                let colours = view.colours().into_iter().enumerate();
                let classes = colours
                    .map(|(at, colour)| (at as f64, OWNER_COLOURS[colour], view.context.name(at).into()));
                Self::new((-1.0, "hidden"), classes)
            }
            AreaKind::Colored => {
                let ([columns, rows], mut most) = (map.area().size(), 0);
                let mut counts = vec![0u32; columns];
                for row in 0..rows {
                    map.row(0, row, 0, &mut counts);
                    most = counts.iter().copied().fold(most, u32::max);
                }
                Self::of_counts(most as usize, None)
            }
            AreaKind::HeightNeeded => {
                let (factor, unit) = (view.height_factor(), view.context.units.y());
                let limits = height_classes(sample(map).into_iter().map(|metres| metres * factor));
                let label = |class: usize| match class {
                    0 => "seen on the ground".into(),
                    _ if limits[class].is_finite() => format!("up to {} {unit}", limits[class]),
                    _ => format!("over {} {unit}", limits[class - 1]),
                };
                let classes = (0..limits.len())
                    .map(|class| (limits[class] / factor, HEIGHT_COLOURS[class], label(class)));
                Self::new((-1.0, "out of reach"), classes)
            }
            _ => Self::new((0.0, "hidden"), [(1.0, OWNER_COLOURS[5], "visible".into())].into_iter()),
        }
    }

    /// For counts of viewers up to `most`, where any `order` stands for that many or more.
    pub fn of_counts(most: usize, order: Option<usize>) -> Self {
        let limits = count_classes(most);
        let classes = limits.iter().zip(COUNT_COLOURS).zip(count_labels(&limits, order));
        Self::new((0.0, "hidden"), classes.map(|((&limit, colour), label)| (limit as f64, colour, label)))
    }

    /// The same for the sizes of the labels along a line.
    pub fn of_labels(map: &LabelMap, order: Option<usize>) -> Self {
        let lone = map.points().map(|point| point.viewpoints().len());
        Self::of_counts(label_sizes(map).chain(lone).max().unwrap_or(0), order)
    }

    fn new(hidden: (f64, &str), seen: impl Iterator<Item = (f64, &'static str, String)>) -> Self {
        let all = [(hidden.0, HIDDEN_COLOUR, hidden.1.to_owned())].into_iter().chain(seen);
        let (limits, classes) = all.map(|(limit, colour, label)| (limit, (colour, label))).unzip();
        Self { classes, limits }
    }

    /// The greatest value that it has a class for.
    pub(crate) fn greatest(&self) -> f64 {
        self.limits[self.limits.len() - 1]
    }

    pub(crate) fn colour(&self, value: f64) -> &'static str {
        self.classes[self.class(value)].0
    }

    /// The class of a cell's value. That of NaN is the first.
    pub fn class(&self, value: f64) -> usize {
        self.limits.partition_point(|&limit| limit < value).min(self.limits.len() - 1)
    }
}
