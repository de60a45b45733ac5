//! The table for an area: how much is in sight, and what each viewpoint does for that.

use std::io;

use vorvis::{AreaKind, AreaMap, Coverage};
use vorvis_common::internal::{counted, printable};

use super::{columns, headcount, plan};
use crate::area_view::AreaView;
use crate::question::Question;
use crate::shares::percent;
use crate::sheet::{Column, Sheet};
use crate::summary::{distance, fixed};

/// The most viewpoints that are listed on a screen, and on a page.
pub(crate) const ON_A_SCREEN: usize = 24;
pub(crate) const ON_A_PAGE: usize = 1_000;

pub(crate) fn sheet(view: &AreaView<'_>, most_listed: usize) -> io::Result<Sheet> {
    let Some(choice) = &view.choice else {
        let mut sheet = Sheet::new(view.title());
        introduce(view, &mut sheet);
        match view.map.question {
            Question::HeightNeeded => heights(view, &mut sheet)?,
            Question::MinRange => min_range(view, &mut sheet),
            _ => coverage(view, &mut sheet),
        }
        viewpoints(view, most_listed, &mut sheet);
        return Ok(sheet);
    };
    let (services, whole) = (view.services(), view.total().square_metres());
    let amounts = |heading: &str, shares: Vec<f64>| {
        amounts(view, heading, shares.iter().map(|share| Some(share * whole)))
    };
    let mut sheet = plan::open(&view.context, choice, (view.shares(), "area"), &services, &amounts);
    sheet.section("Gaps");
    coverage(view, &mut sheet);
    let beyond = (whole - choice.plan.coverable() - choice.plan.lost()).max(0.0);
    let beyond = amount(view, percent(beyond / whole), beyond);
    sheet.fact("Out of reach", format!("{beyond} is seen by no candidate"));
    plan::close(&view.context, choice, &services, &mut sheet);
    sheet.section("");
    introduce(view, &mut sheet);
    Ok(sheet)
}

/// In the view's unit, to about five digits of the whole.
fn figure(view: &AreaView<'_>, square_metres: f64) -> String {
    let (_, unit) = view.unit();
    fixed(
        square_metres / unit,
        (4.0 - (view.total().square_metres() / unit).log10().floor()).clamp(0.0, 12.0) as usize,
    )
}

fn amount(view: &AreaView<'_>, percentage: String, square_metres: f64) -> String {
    format!("{percentage} ({} {})", figure(view, square_metres), view.unit().0)
}

fn amounts(view: &AreaView<'_>, heading: &str, sizes: impl Iterator<Item = Option<f64>>) -> Column {
    Column::new(format!("{heading} ({})", view.unit().0), sizes.map(|size| Some(figure(view, size?))))
}

fn introduce(view: &AreaView<'_>, sheet: &mut Sheet) {
    let (context, area) = (&view.context, view.map.cells.area());
    let (name, viewpoints) = (printable(&context.ground.name), headcount(context, view.choice.as_ref()));
    let (size, cells) = (figure(view, area.total().square_metres()), counted(area.total().cells(), "cell"));
    sheet.aside("Model", view.model());
    sheet.given("Area", format!("{name}, {size} {} in {cells}, {viewpoints}", view.unit().0));
    sheet.aside("Read", context.ground.origin());
    let [first, last] = [[0, 0], area.size().map(|side| side - 1)].map(|corner| view.point_of(corner));
    let across = (last[0] - first[0]).hypot(last[1] - first[1]) / context.ground.metres_per_x();
    match view.map.cells.kind() {
        AreaKind::HeightNeeded => sheet.aside("Hint", context.curvature_hint(across)),
        _ => context.hints(across).into_iter().for_each(|hint| sheet.aside("Hint", hint)),
    }
}

fn coverage(view: &AreaView<'_>, sheet: &mut Sheet) {
    let (seen, shares) = (view.map.cells.covered().square_metres(), view.shares());
    sheet.fact("Covered", amount(view, shares.covered(), seen));
    sheet.fact("Hidden", amount(view, shares.hidden(), view.total().square_metres() - seen));
    if view.context.ground.clutter.is_some() {
        let under = view.map.scene.under_top().square_metres();
        let under = amount(view, percent(view.share(under)), under);
        sheet.fact("In clutter", format!("{under} is hidden as its targets are under the top"));
    }
}

/// The heights that bring some shares of the cells into sight.
fn heights(view: &AreaView<'_>, sheet: &mut Sheet) -> io::Result<()> {
    let (cells, unit) = (&view.map.cells, view.context.units.y());
    sheet.fact("In reach", amount(view, view.shares().covered(), cells.covered().square_metres()));
    if cells.covered().cells() == 0 {
        return Ok(());
    }
    let [columns, rows] = cells.area().size();
    let (mut needed, mut values) = (Vec::new(), vec![0.0; columns]);
    for row in 0..rows {
        cells.row(0, row, f64::NAN, &mut values);
        needed.try_reserve(columns).map_err(io::Error::other)?;
        needed.extend(values.iter().filter(|height| !height.is_nan()));
    }
    let enough = [50, 75, 90, 99, 100].into_iter().map(|share: usize| {
        let rank = (share * needed.len()).div_ceil(100) - 1;
        let height = *needed.select_nth_unstable_by(rank, f64::total_cmp).1 * view.height_factor();
        format!("{} {unit} for {share}%", fixed((height * 10.0).ceil() / 10.0, 1))
    });
    sheet.fact("Height", format!("{} of those cells", enough.collect::<Vec<_>>().join(", ")));
    Ok(())
}

fn min_range(view: &AreaView<'_>, sheet: &mut Sheet) {
    coverage(view, sheet);
    let Some(reach) = view.map.cells.min_range() else {
        return sheet.fact("Range r*", "none, as nothing is visible");
    };
    let (context, range) = (&view.context, fixed((reach.distance().next_up() * 1e3).ceil() / 1e3, 3));
    let [first, second] = context
        .ground
        .coordinates_at(view.point_of(reach.cell()))
        .map(|along| fixed(along, if context.is_on_earth() { 5 } else { 1 }));
    let (unit, name) = (context.units.x(), context.name(reach.viewpoint()));
    sheet.fact("Range r*", format!("{range} {unit} (rounded up), from {name} to {first},{second}"));
    sheet.fact("Exact r*²", reach.distance_squared().to_string());
}

fn viewpoints(view: &AreaView<'_>, most_listed: usize, sheet: &mut Sheet) {
    let (context, cells, count) = (&view.context, &view.map.cells, view.context.viewpoints.len());
    let sizes = |part: fn(&AreaMap, usize) -> Option<Coverage>| {
        (0..count).map(move |at| part(cells, at).map(Coverage::square_metres))
    };
    let (verb, most) = if cells.serves(0).is_some() {
        ("serve", sizes(AreaMap::serves))
    } else {
        ("see", sizes(AreaMap::sees))
    };
    let most: Vec<Option<f64>> = most.collect();
    let parts = || most.iter().flatten().map(|&size| view.share(size));
    // What they serve adds up to what is covered. What they see overlaps.
    let shares = if verb == "serve" {
        view.shares().split(&Vec::from_iter(parts()))
    } else {
        parts().map(percent).collect()
    };
    let needs = (0..count)
        .filter(|_| view.map.question == Question::MinRange)
        .map(|at| Some(distance(cells.reach(at)?.distance())));
    let further = [
        amounts(view, "Sees", sizes(AreaMap::sees)),
        amounts(view, "Serves", sizes(AreaMap::serves)),
        Column::new("Share", shares.into_iter().map(Some)),
        amounts(view, "Alone", sizes(AreaMap::alone)),
        Column::new(format!("Farthest ({})", context.units.x()), needs),
    ];
    let mut rows: Vec<usize> = (0..count).collect();
    if count > most_listed {
        rows.sort_by(|&a, &b| most[b].unwrap_or(0.0).total_cmp(&most[a].unwrap_or(0.0)));
        rows.truncate(most_listed);
    }
    sheet.section("Viewpoints");
    sheet.columns(
        columns::of_viewpoints(context).into_iter().chain(further).map(|column| column.picked(&rows)),
    );
    if count > most_listed {
        let which = if most[0].is_some() {
            format!("{most_listed} that {verb} most")
        } else {
            format!("first {most_listed}")
        };
        sheet.note(format!("These are the {which}. JSON and CSV list all {count}."));
    }
}
