//! The figure for the map of an area, or for a choice of towers on one.

use vorvis::{AreaKind, AreaMap};
use vorvis_report::Question;
use vorvis_report::internal::{AreaView, Content, Legend, percent};

use super::legend;
use crate::figure::{Cells, Entry, Figure, Mast, NO_TARGET, Summary, Swatch};
use crate::words::significant;

/// At most about so many cells are kept along a side.
const FINEST: usize = 1_500;
/// Ground that is hidden because it lies under the top of the clutter.
const UNDER_COVER: &str = "#1d4a2c";

pub(crate) fn figure(view: AreaView<'_>) -> Figure<'_> {
    let (context, map) = (&view.context, &view.map.cells);
    let (has_owners, has_heights) =
        (map.kind() == AreaKind::Voronoi(1), map.kind() == AreaKind::HeightNeeded);
    let key = match map.kind() {
        AreaKind::Voronoi(order @ 2..) => Legend::of_counts(order.min(context.viewpoints.len()), Some(order)),
        AreaKind::Viewshed if map.bands() != 1 => Legend::of_counts(map.bands(), None),
        _ => Legend::of(&view),
    };
    let masts = (0..context.viewpoints.len()).map(|at| {
        let part = if has_owners { map.serves(at) } else { map.sees(at) };
        let weight = part.map_or(0.0, |part| view.share(part.square_metres()));
        Mast { weight, ..Mast::new(context, at, if has_owners { key.classes[at + 1].0 } else { "#fff" }) }
    });
    let assumptions = context.assumptions(!has_heights, None);
    let mut figure = Figure::new(Content::Area(view.clone().into()), context, assumptions, masts.collect());

    let (covered, total) = (map.covered(), view.total());
    let (share, (cells, parts)) = (view.share(covered.square_metres()), classify(&view, &key));
    let shares = view.shares();
    if !has_heights || covered.cells() < total.cells() {
        figure.legend.push(legend::hidden(shares, 1.0 - share, &key.classes[0].1));
    }
    if parts[key.classes.len()] > 0.0 {
        let label = format!(
            "{} is under trees or buildings",
            percent(view.share(view.map.scene.under_top().square_metres()))
        );
        figure.legend.push(Entry::new(Swatch::Block(UNDER_COVER), label));
    }
    if has_owners {
        if view.choice.is_none() {
            legend::fade_the_idle(&mut figure.masts);
        }
        legend::add_owners(&mut figure, shares);
    } else {
        let classes = key
            .classes
            .iter()
            .zip(&parts)
            .skip(1)
            .map(|((colour, label), &part)| (*colour, label.clone(), part));
        figure.legend.extend(legend::parts(shares, classes.collect()));
    }

    let ((unit, size), state) = (view.unit(), if has_heights { "reach" } else { "sight" });
    let [seen, whole] = [covered, total].map(|part| significant(part.square_metres() / size, 3));
    let headline = match figure.legend.iter().find(|entry| has_heights && entry.label == key.classes[1].1) {
        Some(Entry { share: Some((_, seen)), .. }) => {
            [seen.clone(), "of the area is seen on the ground".into()]
        }
        _ => [shares.covered(), "of the area is in sight".into()],
    };
    let part = if covered == total { "All".into() } else { seen + " of" };
    figure.summary = Summary { headline, facts: vec![format!("{part} {whole} {unit} in {state}")] };
    if let Some(reach) = map.min_range().filter(|_| view.map.question == Question::MinRange) {
        legend::add_witness(
            &mut figure,
            reach.viewpoint(),
            reach.distance(),
            Some(view.point_of(reach.cell())),
        );
    }
    figure.cells = Some(cells);
    legend::conclude(&mut figure, &view.title(), "area", view.choice.as_ref());
    figure
}

/// The value that colours each cell of a row: that of its one band, or else how many of them have a viewer.
fn read_row(map: &AreaMap, row: usize, values: &mut [f64]) {
    if map.bands() == 1 {
        return map.row(0, row, f64::NAN, values);
    }
    let (least, mut band) = (i32::from(map.kind() == AreaKind::Viewshed), vec![0; values.len()]);
    values.fill(0.0);
    for number in 0..map.bands() {
        map.row(number, row, -1, &mut band);
        values.iter_mut().zip(&band).for_each(|(count, &value)| *count += f64::from(value >= least));
    }
}

/// The cells to draw, and the share of the area in each class. One more class is that of cells under cover.
fn classify(view: &AreaView<'_>, key: &Legend) -> (Cells, Vec<f64>) {
    let (map, area) = (&view.map.cells, view.map.cells.area());
    let (origin, size @ [columns, rows], surface) = (area.origin(), area.size(), area.surface());
    let step = columns.max(rows).div_ceil(FINEST);
    let lift = view.context.model.target_height().to_f64() * view.context.ground.metres_per_x();
    let shows_cover = surface.has_clutter() && map.kind() != AreaKind::HeightNeeded;
    let (mut classes, mut parts, mut values) =
        (Vec::new(), vec![0.0; key.classes.len() + 1], vec![0.0; columns]);
    for row in 0..rows {
        read_row(map, row, &mut values);
        let weight = cell_area(surface, origin[0] + columns / 2, origin[1] + row);
        for (column, &value) in values.iter().enumerate() {
            let mut class = NO_TARGET;
            if area.contains(column, row) {
                let is_covered =
                    shows_cover && surface.clutter(origin[0] + column, origin[1] + row) > Some(lift);
                class = if is_covered { key.classes.len() } else { key.class(value) } as u32;
                parts[class as usize] += weight;
            }
            if column % step == 0 && row % step == 0 {
                classes.push(class);
            }
        }
    }
    let whole: f64 = parts.iter().sum();
    let colours = key.classes.iter().map(|class| class.0).chain([UNDER_COVER]).collect();
    (Cells { origin, size, step, classes, colours }, parts.into_iter().map(|part| part / whole).collect())
}

/// In the plane. Cells in degrees shrink from row to row.
fn cell_area(surface: &vorvis::Surface, column: usize, row: usize) -> f64 {
    let (column, row) = (column.min(surface.columns() - 2), row.min(surface.rows() - 2));
    let [a, b, c] =
        [[0, 0], [1, 0], [0, 1]].map(|[x, y]| surface.centre(column + x, row + y).unwrap_or_default());
    ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs()
}
