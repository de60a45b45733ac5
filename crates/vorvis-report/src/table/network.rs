//! The table for sight lines: who reaches whom, the viewpoints, and the lines.

use std::io::{self, Write};

use vorvis::Sightline;
use vorvis_common::internal::{counted, printable};

use super::columns::{self, Column};
use super::hint;
use crate::network::{FRESNEL_WISH, GEOMETRY_ONLY, Network, is_tight};
use crate::summary::fixed;

/// Of more lines than this, only those that join the viewpoints are listed.
const MOST_LINES: usize = 300;
/// The summary names at most so many groups, and so many members of each.
const MOST_NAMED: usize = 12;

pub(crate) fn write(network: &Network<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (context, all) = (&network.context, network.sightlines.lines());
    let longest = all.iter().map(Sightline::distance).fold(0.0, f64::max);
    writeln!(out, "Sight lines between {}", counted(context.viewpoints.len(), "viewpoint"))?;
    writeln!(out, "Model:        {}\nGround:       {}", network.model(), printable(&context.ground.name))?;
    hint(context.curvature_hint(longest), out)?;
    let clear = all.iter().filter(|line| line.is_clear()).count();
    writeln!(out, "Pairs:        {} within range: {clear} clear, {} blocked", all.len(), all.len() - clear)?;
    if network.sightlines.frequency().is_some() {
        let free = clear - all.iter().filter(|line| is_tight(line)).count();
        writeln!(out, "Fresnel:      {free} with at least {FRESNEL_WISH} of the first zone's radius free")?;
    }
    let groups = network.sightlines.groups();
    name_groups(network, &groups, out)?;
    writeln!(out, "Note:         {GEOMETRY_ONLY}")?;

    let numbers = network.group_numbers(&groups).into_iter().filter(|_| groups.len() > 1);
    let further = [
        Column::new("Group", numbers.map(|number| Some(number.to_string()))),
        Column::new("Sees", network.clear_counts().into_iter().map(|count| Some(count.to_string()))),
    ];
    columns::write(columns::of_viewpoints(context).into_iter().chain(further), out)?;

    let decimals = if longest > 0.0 { (5.0 - longest.log10().floor()).clamp(1.0, 20.0) as usize } else { 1 };
    let (joining, opening): (Vec<_>, Vec<_>) =
        network.sightlines.backbone().into_iter().partition(|line| line.is_clear());
    if all.len() <= MOST_LINES {
        lines(network, "Every pair within range:", &all.iter().collect::<Vec<_>>(), decimals, out)?;
    } else {
        let heading = format!(
            "The shortest clear lines that hold each group together (JSON and CSV list all {}):",
            all.len()
        );
        lines(network, &heading, &joining, decimals, out)?;
    }
    if all.len() > 1 {
        lines(
            network,
            "The blocked lines that would join the groups for the least raise of one end:",
            &opening,
            decimals,
            out,
        )?;
    }
    Ok(())
}

fn name_groups(network: &Network<'_>, groups: &[Vec<usize>], out: &mut dyn Write) -> io::Result<()> {
    if groups.len() <= 1 {
        return writeln!(out, "Groups:       one; every viewpoint reaches every other through clear lines");
    }
    writeln!(
        out,
        "Groups:       {}; clear lines join the viewpoints of each, and none leads to another",
        groups.len()
    )?;
    let named = |members: &[usize]| match members.split_at_checked(MOST_NAMED) {
        Some((first, rest @ [_, ..])) => {
            format!("{} and {} more", network.context.names(first, ", "), rest.len())
        }
        _ => network.context.names(members, ", "),
    };
    let (joined, alone) = groups.split_at(groups.partition_point(|group| group.len() > 1));
    for (number, group) in joined.iter().enumerate().take(MOST_NAMED) {
        writeln!(out, "{:<14}{}", format!("  group {number}:"), named(group))?;
    }
    if joined.len() > MOST_NAMED {
        writeln!(out, "  and {} more of two or more viewpoints", joined.len() - MOST_NAMED)?;
    }
    if !alone.is_empty() {
        writeln!(out, "  each alone: {}", named(&alone.concat()))?;
    }
    Ok(())
}

fn lines(
    network: &Network<'_>,
    heading: &str,
    lines: &[&Sightline],
    decimals: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    if lines.is_empty() {
        return Ok(());
    }
    let (context, x_unit, y_unit) = (&network.context, network.context.units.x(), network.context.units.y());
    let cells =
        |cell: &dyn Fn(&Sightline) -> Option<String>| lines.iter().map(|line| cell(line)).collect::<Vec<_>>();
    // Heights are as fine as distances, whatever their unit.
    let height_decimals = (decimals as f64 - network.y_factor.log10().round()).max(1.0) as usize;
    let height = |height: f64| fixed(height * network.y_factor, height_decimals);
    // Rounded up, so that it is enough.
    let raise = |line: &Sightline, raise: f64| {
        let steps = network.y_factor * 10f64.powi(height_decimals as i32);
        (!line.is_clear()).then(|| height((raise * steps).ceil() / steps))
    };
    write!(out, "\n{heading}")?;
    let columns = [
        Column::text("From", cells(&|line| Some(context.name(line.from()).into()))),
        Column::text("To", cells(&|line| Some(context.name(line.to()).into()))),
        Column::new(format!("Distance ({x_unit})"), cells(&|line| Some(fixed(line.distance(), decimals)))),
        Column::text("Line", cells(&|line| Some(if line.is_clear() { "clear" } else { "blocked" }.into()))),
        Column::new(format!("Clearance ({y_unit})"), cells(&|line| Some(height(line.clearance())))),
        Column::new(format!("At ({x_unit})"), cells(&|line| Some(fixed(line.at(), decimals)))),
        Column::new(format!("Raise from ({y_unit})"), cells(&|line| raise(line, line.raise_from()))),
        Column::new(format!("or to ({y_unit})"), cells(&|line| raise(line, line.raise_to()))),
        Column::new("Fresnel", cells(&|line| Some(fixed(line.fresnel()?, 2)))),
    ];
    columns::write(columns, out)
}
