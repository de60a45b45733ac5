//! The rows of each map.

use std::io::{self, Write};

use vorvis::{Change, LabelMap, LonePoint, MinRange, Position, Reach, VisibleMap};
use vorvis_common::internal::csv_cell;

use super::{ENDS, Rows};
use crate::ground::Axes;
use crate::line_map::Outcome;
use crate::question::Question;
use crate::view::View;
use crate::writer::Text;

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
        if label.iter().all(|&number| view.context.viewpoints[number].name().is_none()) {
            return self.push(",");
        }
        self.push(",").push(&csv_cell(&view.context.names(label, " | ")))
    }
}

/// Writes the cells for the places of some positions.
type Places<'a> = &'a (dyn Fn(&[Position<'_>], Axes, &mut Text) + Sync);

pub(crate) fn write(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let rows = &mut Rows::new(out, &view.model(), view.context.ground.axes());
    let coordinates_at = view.context.ground.locator();
    let places: Places<'_> = &|positions, axes, text| {
        positions.iter().for_each(|position| _ = text.place_cells(axes, coordinates_at(position.to_f64())));
    };
    match &view.map.outcome {
        Outcome::Labels(map) if view.map.question == Question::ColoredChanges => changes(map, rows, places),
        Outcome::Labels(map) => labels(view, map, rows, places),
        Outcome::Visible(map) => visible(map, rows, places),
        Outcome::MinRange(min_range) => needs(view, min_range, rows, places),
        Outcome::Viewsheds => {
            rows.header("from,to,viewpoint,name", ENDS)?;
            rows.add(
                view.intervals(),
                |_| 3,
                |&(number, interval), text| {
                    text.stretch(interval.start(), interval.end(), ",")
                        .integer(number)
                        .names(view, &[number]);
                },
                |(_, interval), axes, text| places(&[interval.start(), interval.end()], axes, text),
            )
        }
        Outcome::Stats(sizes) => {
            rows.header("n,m,k_c,k_v,bound,theorem_applies", &[])?;
            let counts = [sizes.vertices(), sizes.viewpoints(), sizes.colored(), sizes.voronoi()];
            let applies = if sizes.departures().is_empty() { ",true" } else { ",false" };
            rows.add(
                [sizes.bound()].into_iter(),
                |_| 1,
                |&bound, text| _ = text.integers(&counts, ",").push(",").integer(bound).push(applies),
                |_, _, _| {},
            )
        }
    }
}

fn point_weight(point: &LonePoint<'_>) -> usize {
    2 + point.viewpoints().len()
}

fn labels(view: &View<'_>, map: &LabelMap, rows: &mut Rows<'_>, places: Places<'_>) -> io::Result<()> {
    rows.header("from,to,kind,viewpoints,names", ENDS)?;
    rows.add(
        map.regions(),
        |region| 2 + region.viewpoints().len(),
        |region, text| {
            text.region(region.start(), region.end())
                .integers(region.viewpoints(), " ")
                .names(view, region.viewpoints());
        },
        |region, axes, text| places(&[region.start(), region.end()], axes, text),
    )?;
    rows.add(
        map.points(),
        point_weight,
        |point, text| {
            text.stretch(point.position(), point.position(), ",point,")
                .integers(point.viewpoints(), " ")
                .names(view, point.viewpoints());
        },
        |point, axes, text| places(&[point.position(); 2], axes, text),
    )
}

fn changes(map: &LabelMap, rows: &mut Rows<'_>, places: Places<'_>) -> io::Result<()> {
    rows.header("from,to,kind,added,removed,viewpoints", ENDS)?;
    rows.add(
        map.changes(),
        |change: &Change<'_>| 2 + change.added().len() + change.removed().len(),
        |change, text| {
            text.region(change.start(), change.end()).integers(change.added(), " ").push(",");
            text.integers(change.removed(), " ").push(",");
        },
        |change, axes, text| places(&[change.start(), change.end()], axes, text),
    )?;
    rows.add(
        map.points(),
        point_weight,
        |point, text| {
            text.stretch(point.position(), point.position(), ",point,,,").integers(point.viewpoints(), " ");
        },
        |point, axes, text| places(&[point.position(); 2], axes, text),
    )
}

fn visible(map: &VisibleMap, rows: &mut Rows<'_>, places: Places<'_>) -> io::Result<()> {
    rows.header("from,to,kind,visible", ENDS)?;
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
        |region, axes, text| places(&[region.start(), region.end()], axes, text),
    )?;
    rows.add(
        map.points(),
        |_| 2,
        |&point, text| _ = text.stretch(point, point, ",point,true"),
        |&point, axes, text| places(&[point; 2], axes, text),
    )
}

fn needs(view: &View<'_>, min_range: &MinRange, rows: &mut Rows<'_>, places: Places<'_>) -> io::Result<()> {
    rows.header("range,x,kind,viewpoint,name", &[""])?;
    let own = (0..view.map.scene.viewpoints().len()).filter_map(|number| min_range.of_viewpoint(number));
    let overall = min_range.overall().map(|reach| (",overall,", reach));
    rows.add(
        overall.into_iter().chain(own.map(|reach| (",own,", reach))),
        |_| 8,
        |&(kind, reach): &(&str, Reach<'_>), text| {
            text.distance(reach).push(",").position(reach.position()).push(kind);
            text.integer(reach.viewpoint()).names(view, &[reach.viewpoint()]);
        },
        |(_, reach), axes, text| places(&[reach.position()], axes, text),
    )
}
