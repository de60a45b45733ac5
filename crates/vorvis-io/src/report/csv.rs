//! CSV: one rectangular table. Its last column states the model, on the first row only.

use std::io::{self, Write};

use vorvis::{LabelMap, LonePoint, Position, Reach, VisibleMap};

use super::writer::{Text, write_items};
use super::{Answer, Question, View};
use crate::escape::csv_cell;

/// Writes rows, and ends each with the cell for the model.
struct Rows<'a> {
    out: &'a mut dyn Write,
    /// Until the first row has taken it.
    model: Option<String>,
}

impl Rows<'_> {
    fn header(&mut self, columns: &str) -> io::Result<()> {
        writeln!(self.out, "{columns},model")
    }

    fn add<T: Send + Sync>(
        &mut self,
        items: impl Iterator<Item = T>,
        weight: impl Fn(&T) -> usize,
        format: impl Fn(&T, &mut Text) + Sync,
    ) -> io::Result<()> {
        let mut items = items.peekable();
        if let Some(first) = items.next_if(|_| self.model.is_some()) {
            let mut text = Text::default();
            format(&first, &mut text);
            writeln!(self.out, "{},{}", text.finish(), self.model.take().unwrap_or_default())?;
        }
        write_items(self.out, items, "", weight, |item, text| {
            format(item, text);
            text.push(",\n");
        })
    }
}

impl Text {
    #[inline]
    fn stretch(&mut self, start: Position<'_>, end: Position<'_>, kind: &str) -> &mut Self {
        self.position(start).push(",").position(end).push(kind)
    }

    #[inline]
    fn region(&mut self, start: Position<'_>, end: Position<'_>) -> &mut Self {
        self.region_start(|text| text.position(start))
            .push(",")
            .region_end(|text| text.position(end))
            .push(",region,")
    }

    /// The cell with the label's names, if any of them has one.
    #[inline]
    fn names(&mut self, view: &View<'_>, label: &[usize]) -> &mut Self {
        if label.iter().all(|&number| view.scene.viewpoints()[number].name().is_none()) {
            return self.push(",");
        }
        let names: Vec<_> = label.iter().map(|&number| view.name(number)).collect();
        self.push(",").push(&csv_cell(&names.join(" | ")))
    }
}

pub(super) fn write(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let rows = &mut Rows { out, model: Some(csv_cell(&view.model())) };
    match view.answer {
        Answer::Labels(map) if view.question == Question::ColoredChanges => changes(map, rows),
        Answer::Labels(map) => labels(view, map, rows),
        Answer::Visible(map) => visible(map, rows),
        Answer::Viewsheds => {
            rows.header("from,to,viewpoint,name")?;
            let viewsheds = view.scene.viewsheds().iter().enumerate();
            let intervals = viewsheds
                .flat_map(|(number, viewshed)| viewshed.intervals().map(move |interval| (number, interval)));
            rows.add(
                intervals,
                |_| 3,
                |&(number, interval), text| {
                    text.stretch(interval.start(), interval.end(), ",")
                        .integer(number)
                        .names(view, &[number]);
                },
            )
        }
        Answer::MinRange(min_range) => {
            rows.header("range,x,kind,viewpoint,name")?;
            let needs =
                (0..view.scene.viewpoints().len()).filter_map(|number| min_range.of_viewpoint(number));
            let reaches = min_range
                .overall()
                .map(|reach| (",overall,", reach))
                .into_iter()
                .chain(needs.map(|reach| (",own,", reach)));
            rows.add(
                reaches,
                |_| 8,
                |&(kind, reach): &(&str, Reach<'_>), text| {
                    text.distance(reach).push(",").position(reach.position()).push(kind);
                    text.integer(reach.viewpoint()).names(view, &[reach.viewpoint()]);
                },
            )
        }
        Answer::Stats(sizes) => {
            rows.header("n,m,k_c,k_v,bound,theorem_applies")?;
            rows.add(
                [sizes].into_iter(),
                |_| 1,
                |sizes, text| {
                    text.integers(
                        &[sizes.vertices(), sizes.viewpoints(), sizes.colored(), sizes.voronoi()],
                        ",",
                    )
                    .push(",");
                    text.integer(sizes.bound()).push(if sizes.departures().is_empty() {
                        ",true"
                    } else {
                        ",false"
                    });
                },
            )
        }
    }
}

fn point_weight(point: &LonePoint<'_>) -> usize {
    2 + point.viewpoints().len()
}

fn labels(view: &View<'_>, map: &LabelMap, rows: &mut Rows<'_>) -> io::Result<()> {
    rows.header("from,to,kind,viewpoints,names")?;
    rows.add(
        map.regions(),
        |region| 2 + region.viewpoints().len(),
        |region, text| {
            text.region(region.start(), region.end())
                .integers(region.viewpoints(), " ")
                .names(view, region.viewpoints());
        },
    )?;
    rows.add(map.points(), point_weight, |point, text| {
        text.stretch(point.position(), point.position(), ",point,")
            .integers(point.viewpoints(), " ")
            .names(view, point.viewpoints());
    })
}

fn changes(map: &LabelMap, rows: &mut Rows<'_>) -> io::Result<()> {
    rows.header("from,to,kind,added,removed,viewpoints")?;
    rows.add(
        map.changes(),
        |change| 2 + change.added().len() + change.removed().len(),
        |change, text| {
            text.region(change.start(), change.end()).integers(change.added(), " ").push(",");
            text.integers(change.removed(), " ").push(",");
        },
    )?;
    rows.add(map.points(), point_weight, |point, text| {
        text.stretch(point.position(), point.position(), ",point,,,").integers(point.viewpoints(), " ");
    })
}

fn visible(map: &VisibleMap, rows: &mut Rows<'_>) -> io::Result<()> {
    rows.header("from,to,kind,visible")?;
    rows.add(
        map.regions(),
        |_| 2,
        |region, text| {
            text.region(region.start(), region.end()).push(if region.is_visible() {
                "true"
            } else {
                "false"
            });
        },
    )?;
    rows.add(map.points(), |_| 2, |&point, text| _ = text.stretch(point, point, ",point,true"))
}
