//! The table for sight lines: who reaches whom, the viewpoints, and the lines.

use vorvis::Sightline;
use vorvis_common::internal::{counted, printable};

use super::columns;
use crate::context::Context;
use crate::network::{FRESNEL_WISH, GEOMETRY_ONLY, Network, is_tight};
use crate::sheet::{Column, Sheet};
use crate::summary::{decimals_for, fixed};

/// Of more lines than this, only those that join the viewpoints are listed.
const MOST_LINES: usize = 300;
/// The summary names at most so many groups, and so many members of each.
const MOST_NAMED: usize = 12;

pub(crate) fn sheet(network: &Network<'_>) -> Sheet {
    let (context, all) = (&network.context, network.sightlines.lines());
    let longest = all.iter().map(Sightline::distance).fold(0.0, f64::max);
    let mut sheet =
        Sheet::new(format!("Sight lines between {}", counted(context.viewpoints.len(), "viewpoint")));
    sheet.aside("Model", network.model());
    sheet.given("Ground", printable(&context.ground.name));
    sheet.aside("Read", context.ground.origin());
    sheet.aside("Hint", context.curvature_hint(longest));
    let clear = all.iter().filter(|line| line.is_clear()).count();
    sheet.fact("Pairs", format!("{} within range: {clear} clear, {} blocked", all.len(), all.len() - clear));
    if network.sightlines.frequency().is_some() {
        let free = clear - all.iter().filter(|line| is_tight(line)).count();
        sheet.fact("Fresnel", format!("{free} with at least {FRESNEL_WISH} of the first zone's radius free"));
    }
    let groups = network.sightlines.groups();
    name_groups(network, &groups, &mut sheet);
    sheet.given("Note", GEOMETRY_ONLY);

    let numbers = network.group_numbers(&groups).into_iter().filter(|_| groups.len() > 1);
    let further = [
        Column::new("Group", numbers.map(|number| Some(number.to_string()))),
        Column::new("Sees", network.clear_counts().into_iter().map(|count| Some(count.to_string()))),
    ];
    sheet.section("Viewpoints");
    sheet.columns(columns::of_viewpoints(context).into_iter().chain(further));

    let (joining, opening): (Vec<_>, Vec<_>) =
        network.sightlines.backbone().into_iter().partition(|line| line.is_clear());
    if all.len() <= MOST_LINES {
        lines(
            context,
            "Lines",
            "Every pair within range:",
            &all.iter().collect::<Vec<_>>(),
            longest,
            &mut sheet,
        );
    } else {
        let heading = format!(
            "The shortest clear lines that hold each group together (JSON and CSV list all {}):",
            all.len()
        );
        lines(context, "Lines", &heading, &joining, longest, &mut sheet);
    }
    if all.len() > 1 {
        let heading = "The blocked lines that would join the groups for the least raise of one end:";
        lines(context, "Joining the groups", heading, &opening, longest, &mut sheet);
    }
    sheet
}

fn name_groups(network: &Network<'_>, groups: &[Vec<usize>], sheet: &mut Sheet) {
    if groups.len() <= 1 {
        return sheet.fact("Groups", "one; every viewpoint reaches every other through clear lines");
    }
    let count = groups.len();
    sheet.fact(
        "Groups",
        format!("{count}; clear lines join the viewpoints of each, and none leads to another"),
    );
    let named = |members: &[usize]| match members.split_at_checked(MOST_NAMED) {
        Some((first, rest @ [_, ..])) => {
            format!("{} and {} more", network.context.names(first, ", "), rest.len())
        }
        _ => network.context.names(members, ", "),
    };
    let (joined, alone) = groups.split_at(groups.partition_point(|group| group.len() > 1));
    for (number, group) in joined.iter().enumerate().take(MOST_NAMED) {
        sheet.fact(&format!("  group {number}"), named(group));
    }
    if joined.len() > MOST_NAMED {
        sheet.note(format!("and {} more of two or more viewpoints", joined.len() - MOST_NAMED));
    }
    if !alone.is_empty() {
        sheet.fact("  each alone", named(&alone.concat()));
    }
}

/// A section that lists some lines, with decimals to suit the `longest`.
pub(super) fn lines(
    context: &Context<'_>,
    section: &'static str,
    heading: &str,
    lines: &[&Sightline],
    longest: f64,
    sheet: &mut Sheet,
) {
    if lines.is_empty() {
        return;
    }
    let (x_unit, y_unit, y_factor) = (context.units.x(), context.units.y(), context.units.y_factor());
    let decimals = decimals_for(longest);
    let cells =
        |cell: &dyn Fn(&Sightline) -> Option<String>| lines.iter().map(|line| cell(line)).collect::<Vec<_>>();
    // Heights are as fine as distances, whatever their unit.
    let height_decimals = (decimals as f64 - y_factor.log10().round()).max(1.0) as usize;
    let height = |height: f64| fixed(height * y_factor, height_decimals);
    // Rounded up, so that it is enough. None helps if the other eye is inside the clutter.
    let raise = |line: &Sightline, raise: f64| {
        let steps = y_factor * 10f64.powi(height_decimals as i32);
        (!line.is_clear() && raise.is_finite()).then(|| height((raise * steps).ceil() / steps))
    };
    sheet.section(section);
    sheet.note(heading);
    sheet.columns([
        Column::text("From", cells(&|line| Some(context.name(line.from()).into()))),
        Column::text("To", cells(&|line| Some(context.name(line.to()).into()))),
        Column::new(format!("Distance ({x_unit})"), cells(&|line| Some(fixed(line.distance(), decimals)))),
        Column::text("Line", cells(&|line| Some(if line.is_clear() { "clear" } else { "blocked" }.into()))),
        Column::new(format!("Clearance ({y_unit})"), cells(&|line| Some(height(line.clearance())))),
        Column::new(format!("At ({x_unit})"), cells(&|line| Some(fixed(line.at(), decimals)))),
        Column::new(format!("Raise from ({y_unit})"), cells(&|line| raise(line, line.raise_from()))),
        Column::new(format!("or to ({y_unit})"), cells(&|line| raise(line, line.raise_to()))),
        Column::new(
            "Fresnel",
            cells(&|line| Some(fixed(line.fresnel().filter(|ratio| ratio.is_finite())?, 2))),
        ),
    ]);
}
