//! The viewpoints, their names, and the sight line that sets r*.

use std::collections::BTreeSet;

use svg::node::element::Group;

use super::marks::{INK, MUTED, dot, line, path, rectangle, text, text_width};
use super::{TOP, WIDTH};
use crate::figure::Figure;
use crate::scale::Scale;

/// With more masts than this, they shrink to ticks along the top.
const MOST_MASTS: usize = 100;
const LABEL_HEIGHT: f64 = 15.0;

/// Places labels above their points, moving each up until it is clear of those before it.
struct Labels {
    /// Labels stay right of this, clear of the axis's numbers.
    margin: f64,
    /// Left, right and baseline.
    taken: Vec<[f64; 3]>,
    group: Group,
}

impl Labels {
    fn with(mut self, [x, y]: [f64; 2], label: &str) -> Self {
        let half = text_width(label) / 2.0 + 2.0;
        let middle = x.max(self.margin + half).min(WIDTH - half);
        let (left, right) = (middle - half, middle + half);
        let is_clear = |baseline: &f64| {
            *baseline > TOP
                && self.taken.iter().all(|other| {
                    other[1] < left || right < other[0] || (other[2] - baseline).abs() >= LABEL_HEIGHT
                })
        };
        if let Some(baseline) = (0..4).map(|level| y - 11.0 - f64::from(level) * LABEL_HEIGHT).find(is_clear)
        {
            self.taken.push([left, right, baseline]);
            self.group = self
                .group
                .add(line([x, y - 5.0], [x, baseline + 4.0], MUTED).set("stroke-width", 0.5))
                .add(
                    rectangle([left, baseline - 11.0], [right, baseline + 3.5], "#fff")
                        .set("fill-opacity", 0.8),
                )
                .add(text([middle, baseline], "middle", label));
        }
        self
    }
}

pub(super) fn draw(figure: &Figure<'_>, x: Scale, y: Scale) -> Group {
    let mut group = Group::new();
    // An eye takes up room as a label would, so that none covers it.
    let drawn = figure.masts.iter().filter(|_| figure.masts.len() <= MOST_MASTS);
    let taken = drawn.map(|mast| [x.at(mast.x) - 5.0, x.at(mast.x) + 5.0, y.at(mast.eye) + 4.5]).collect();
    let mut labels = Labels { margin: x.start - 4.0, taken, group: Group::new() };
    if let Some(witness) = &figure.witness {
        let mast = &figure.masts[witness.viewpoint];
        let target = [x.at(witness.target[0]), y.at(witness.target[1])];
        let sight_line = line([x.at(mast.x), y.at(mast.eye)], target, INK)
            .set("stroke-dasharray", "6 3")
            .set("stroke-width", 1.5);
        group = group.add(sight_line).add(dot(target, 4.5, INK).set("stroke", "#fff"));
        labels = labels.with(target, &witness.label);
    }
    if figure.masts.len() > MOST_MASTS {
        let columns: BTreeSet<i64> = figure.masts.iter().map(|mast| x.at(mast.x) as i64).collect();
        let ticks = columns.iter().map(|column| format!("M{column}.5 {TOP}v5")).collect();
        group = group.add(path(ticks).set("stroke", MUTED));
        let caption = format!("{} viewpoints", figure.masts.len());
        return group.add(text([x.end, TOP + 18.0], "end", &caption).set("fill", MUTED)).add(labels.group);
    }
    for mast in &figure.masts {
        let eye = [x.at(mast.x), y.at(mast.eye)];
        group = group
            .add(line([eye[0], y.at(mast.foot)], eye, INK).set("stroke-width", 2))
            .add(dot(eye, 4.5, mast.colour).set("stroke", INK));
        labels = labels.with(eye, &mast.name);
    }
    group.add(labels.group)
}
