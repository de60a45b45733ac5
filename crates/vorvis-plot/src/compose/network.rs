//! The figure for sight lines: over the plan view of a surface, or over a profile.

use std::collections::BTreeSet;

use vorvis::Sightline;
use vorvis_report::internal::{
    BLOCKED_COLOUR, CLEAR_COLOUR, Content, FRESNEL_WISH, GEOMETRY_ONLY, LONE_COLOUR, Network, TIGHT_COLOUR,
    counted, group_colour, is_tight,
};

use super::{legend, path};
use crate::error::Error;
use crate::figure::{Entry, Figure, Mast, PLAIN_ROUTE, Pen, Strip, Summary, Swatch};
use crate::words::file_name;

/// With more clear lines than this, those that no group needs fade.
const MOST_BOLD: usize = 40;
/// Of the lines that fade, only so many of the shortest are drawn.
const MOST_FADED: usize = 1_200;
/// With more blocked lines than this, only those that would join groups are drawn,
const MOST_BLOCKED: usize = 12;
/// and of those only so many.
const MOST_OPENING: usize = 40;
const MOST_GROUPS_IN_LEGEND: usize = 6;

type Lines<'a> = Vec<&'a Sightline>;
/// Lines that are drawn alike, and what the legend says of them.
type Layer<'a> = (Pen, Lines<'a>, String);

pub(crate) fn figure<'a>(network: &Network<'a>) -> Result<Figure<'a>, Error> {
    let (context, lines, groups) =
        (&network.context, network.sightlines.lines(), network.sightlines.groups());
    let numbered = network.group_numbers(&groups).into_iter().zip(network.clear_counts()).enumerate();
    let masts = numbered.map(|(viewpoint, (group, sees))| Mast {
        // Whoever is cut off matters most, and then the hubs.
        weight: (sees + if group > 0 { context.viewpoints.len() } else { 0 }) as f64,
        ..Mast::new(context, viewpoint, group_colour(&groups, group))
    });
    let mut assumptions = context.assumptions(false, None);
    assumptions.retain(|one| one.label != "Sectors");
    let mut figure =
        Figure::new(Content::Network(network.clone().into()), context, assumptions, masts.collect());
    if let ([line], 2) = (lines, figure.masts.len())
        && let Some(section) = path::section(network, &network.sightlines.section(line))
    {
        return path::figure(network, line, &section, figure);
    }

    let layers: Vec<Layer<'_>> = layers(network).into_iter().filter(|layer| !layer.1.is_empty()).collect();
    figure.title =
        format!("Sight lines between {}: {}", counted(figure.masts.len(), "viewpoint"), file_name(context));
    figure.summary = summary(lines, &groups);
    let swatch = |pen: Pen| Swatch::Line(Pen { opacity: pen.opacity.max(0.4), ..pen });
    figure.legend = layers.iter().rev().map(|(pen, _, label)| Entry::new(swatch(*pen), label)).collect();
    figure.legend.extend(group_entries(&groups));
    match context.terrain.filter(|_| context.surface.is_none()) {
        Some(terrain) => {
            let mut strip = Strip::new(context, terrain);
            for (pen, lines, _) in &layers {
                strip
                    .drawings
                    .extend(lines.iter().map(|line| path::sagging(&figure, [line.from(), line.to()], *pen)));
            }
            figure.summary.facts.insert(0, figure.summary.headline.join(" "));
            figure.strip = Some(strip.fitted(&figure.masts)?);
        }
        None => {
            let pairs = |lines: &[&Sightline]| lines.iter().map(|line| [line.from(), line.to()]).collect();
            figure.lines = layers.iter().map(|(pen, lines, _)| (*pen, pairs(lines))).collect();
            legend::add_clutter(&mut figure);
            figure.legend.extend(context.route.map(|_| Entry::new(Swatch::Line(PLAIN_ROUTE), "the route")));
        }
    }
    Ok(figure)
}

/// From the lowest layer up.
fn layers<'a>(network: &Network<'a>) -> [Layer<'a>; 4] {
    let (mut clear, mut blocked): (Lines<'a>, Lines<'a>) =
        network.sightlines.lines().iter().partition(|line| line.is_clear());
    let (joining, mut opening): (Lines<'a>, Lines<'a>) =
        network.sightlines.backbone().into_iter().partition(|line| line.is_clear());
    let (mut faded, mut labels) = (Lines::new(), ["clear", "blocked", "other clear lines"].map(String::from));
    if clear.len() > MOST_BOLD {
        faded = std::mem::replace(&mut clear, joining);
        let bold: BTreeSet<_> = clear.iter().map(|line| (line.from(), line.to())).collect();
        faded.retain(|line| !bold.contains(&(line.from(), line.to())));
        labels[0] = "clear; holds a group together".into();
        if faded.len() > MOST_FADED {
            faded.sort_by(|a, b| a.distance().total_cmp(&b.distance()));
            faded.truncate(MOST_FADED);
            labels[2] = format!("{MOST_FADED} more of the clear lines");
        }
    }
    if blocked.len() > MOST_BLOCKED {
        opening.truncate(MOST_OPENING);
        (blocked, labels[1]) = (opening, "blocked; would join two groups".into());
    }
    let width = if clear.len() > 5 * MOST_BOLD { 1.0 } else { 1.8 };
    let opacity = (3.0 / (faded.len() as f64).sqrt()).clamp(0.16, 0.4);
    let (tight, free): (Lines<'a>, Lines<'a>) = clear.into_iter().partition(|line| is_tight(line));
    let [clear_label, blocked_label, faded_label] = labels;
    [
        (Pen { opacity, ..Pen::new(CLEAR_COLOUR, 0.7) }, faded, faded_label),
        (Pen { opacity: 0.85, ..Pen::new(BLOCKED_COLOUR, 1.1).dashed() }, blocked, blocked_label),
        (Pen::new(TIGHT_COLOUR, width), tight, format!("clear, but Fresnel ratio under {FRESNEL_WISH}")),
        (Pen::new(CLEAR_COLOUR, width), free, clear_label),
    ]
}

fn summary(lines: &[Sightline], groups: &[Vec<usize>]) -> Summary {
    let headline = match groups.len() {
        1 => ["1 group".into(), "reaches every viewpoint".into()],
        count => [format!("{count} groups"), "with no clear line between them".into()],
    };
    let clear = lines.iter().filter(|line| line.is_clear()).count();
    let pairs = format!("Clear: {clear} of {} within range", counted(lines.len(), "pair"));
    Summary { headline, facts: vec![pairs, GEOMETRY_ONLY.into()] }
}

fn group_entries(groups: &[Vec<usize>]) -> Vec<Entry> {
    let joined = groups.partition_point(|group| group.len() > 1);
    let entry = |group: usize| {
        Entry::new(
            Swatch::Disc(group_colour(groups, group)),
            format!("group {group}: {} viewpoints", groups[group].len()),
        )
    };
    let mut entries: Vec<Entry> = (0..joined.min(MOST_GROUPS_IN_LEGEND)).map(entry).collect();
    if joined > MOST_GROUPS_IN_LEGEND {
        entries.push(Entry::new(
            Swatch::Nothing,
            format!("{} more; colours repeat", joined - MOST_GROUPS_IN_LEGEND),
        ));
    }
    if joined < groups.len() {
        entries.push(Entry::new(
            Swatch::Disc(LONE_COLOUR),
            format!("{} seen by no other", groups.len() - joined),
        ));
    }
    entries
}
