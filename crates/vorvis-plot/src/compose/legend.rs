//! What the figures of lines and of areas share: the key of owners, and a plan's towers, links and curve.

use vorvis_report::internal::{CLEAR_COLOUR, Choice, HIDDEN_COLOUR, Shares, counted};

use crate::figure::{CLUTTER_COLOUR, Curve, Entry, Figure, Mast, Note, Pen, Role, Swatch};
use crate::words::{file_name, spoken};

/// With more owners than this, they are listed in columns of their own, and those that serve nothing fade.
pub(super) const MOST_IN_LEGEND: usize = 26;
pub(super) const LINK: Pen = Pen::new(CLEAR_COLOUR, 1.6);

pub(super) fn hidden(shares: Shares, share: f64, label: &str) -> Entry {
    Entry { share: Some((share, shares.hidden())), ..Entry::new(Swatch::Block(HIDDEN_COLOUR), label) }
}

/// Entries for the colour, label and share of each part of what is covered.
pub(super) fn parts(shares: Shares, parts: Vec<(&'static str, String, f64)>) -> Vec<Entry> {
    let texts = shares.split(&Vec::from_iter(parts.iter().map(|part| part.2)));
    let entry = |((colour, label, share), text)| Entry {
        share: Some((share, text)),
        ..Entry::new(Swatch::Block(colour), label)
    };
    parts.into_iter().zip(texts).map(entry).collect()
}

/// Lists the towers by the share that each serves, which is its weight.
pub(super) fn add_owners(figure: &mut Figure<'_>, shares: Shares) {
    let all = figure.masts.iter().map(|mast| (mast.colour, mast.name.clone(), mast.weight));
    let entries = parts(shares, all.collect()).into_iter().zip(&figure.masts);
    let mut owners: Vec<(Entry, &Mast)> = entries.filter(|(_, mast)| !mast.is_faint()).collect();
    if figure.has_plan {
        owners.sort_by(|a, b| b.1.weight.total_cmp(&a.1.weight));
    }
    let owners: Vec<Entry> = owners.into_iter().map(|(entry, _)| entry).collect();
    if owners.len() > MOST_IN_LEGEND {
        let entry = Entry::new(Swatch::Nothing, format!("served by {} towers; colours repeat", owners.len()));
        let covered = figure.masts.iter().map(|mast| mast.weight).sum();
        figure.legend.push(Entry { share: Some((covered, shares.covered())), ..entry });
        figure.owners = owners;
    } else {
        figure.legend.extend(owners);
    }
}

/// Among many towers on a surface, those that serve nothing are drawn faintly.
pub(super) fn fade_the_idle(masts: &mut [Mast]) {
    if masts.len() > MOST_IN_LEGEND {
        masts.iter_mut().filter(|mast| mast.weight == 0.0).for_each(|mast| mast.role = Role::Faint);
    }
}

/// Explains the marks that are not colours. `faint` is what the faint dots are.
fn add_marks(figure: &mut Figure<'_>, faint: &str) {
    for (role, noun) in [(Role::Existing, "existing tower"), (Role::Relay, "relay"), (Role::Faint, faint)] {
        if let count @ 1.. = figure.masts.iter().filter(|mast| mast.role == role).count() {
            figure.legend.push(Entry::new(Swatch::Mast(role), counted(count, noun)));
        }
    }
    if figure.masts.iter().any(|mast| mast.sector.is_some() && !mast.is_faint()) {
        figure.legend.push(Entry::new(Swatch::Sector, "the directions that a tower sees"));
    }
    // The colours of an area cover the tint of its clutter.
    if figure.cells.is_none() {
        add_clutter(figure);
    }
}

pub(super) fn add_clutter(figure: &mut Figure<'_>) {
    if figure.context.surface.is_some_and(vorvis::Surface::has_clutter) {
        figure.legend.push(Entry::new(Swatch::Block(CLUTTER_COLOUR), "trees or buildings"));
    }
}

/// Leads with r*, and marks any point of the plane at which its sight line ends.
pub(super) fn add_witness(figure: &mut Figure<'_>, mast: usize, distance: f64, point: Option<[f64; 2]>) {
    let (range, summary) = (spoken(distance, &figure.context), &mut figure.summary);
    let label = format!("r* ≈ {range}");
    figure.notes.extend(point.map(|point| Note { point, label, seen_from: Some(mast), is_post: false }));
    let covered =
        std::mem::replace(&mut summary.headline, [range, "is about the range that is needed".into()]);
    summary.facts.insert(0, covered.join(" "));
}

/// Completes the figure of a map of the `whole`, whose headline is the share in sight. A plan adds all that it has
/// beside its towers' map, and gives its links as pairs of masts.
pub(super) fn conclude(
    figure: &mut Figure<'_>,
    title: &str,
    whole: &str,
    choice: Option<&Choice<'_>>,
) -> Vec<[usize; 2]> {
    let (share, file) = (&figure.summary.headline[0], file_name(&figure.context));
    let Some(choice) = choice else {
        figure.title = format!("{title}: {file}");
        add_marks(figure, "unused viewpoint");
        return Vec::new();
    };
    figure.title = format!("{} {share} of the {whole}: {file}", choice.subject_and_verb());
    let (plan, chosen) = (choice.plan, choice.plan.chosen());
    for (mast, tower) in figure.masts.iter_mut().zip(plan.towers()) {
        if tower.is_existing() {
            mast.role = Role::Existing;
        } else if tower.is_relay() {
            mast.role = Role::Relay;
        }
    }
    let others = (0..choice.candidates.viewpoints.len()).filter(|other| chosen.binary_search(other).is_err());
    figure.masts.extend(
        others.map(|other| Mast { role: Role::Faint, ..Mast::new(&choice.candidates, other, "#fff") }),
    );
    figure.summary.facts.extend([format!("Goal: {}", choice.goal()), format!("Proof: {}", choice.proof())]);
    if !choice.curve.is_empty() {
        let mut points = Vec::from_iter(
            choice.curve.iter().map(|point| (point.cost(), point.covered_share(), point.is_optimal())),
        );
        // Where the search ran out of time, a point only repeats the one before.
        points.dedup_by(|next, kept| !next.2 && next.1 <= kept.1);
        let coverable = plan.coverable_share();
        figure.curve = Some(Curve {
            points,
            counts_towers: choice.curve_counts_towers(),
            plan: (choice.spent(), plan.covered_share()),
            ceiling: (coverable, Shares::new(coverable / 100.0, coverable < 100.0).covered()),
        });
    }
    let mast_of = |candidate: usize| chosen.partition_point(|&other| other < candidate);
    let links: Vec<[usize; 2]> =
        plan.links().unwrap_or_default().iter().map(|link| link.map(mast_of)).collect();
    if !links.is_empty() {
        figure.legend.push(Entry::new(Swatch::Line(LINK), counted(links.len(), "link")));
        figure.lines =
            vec![(Pen { opacity: 0.9, ..Pen::new("#fff", 3.8) }, links.clone()), (LINK, links.clone())];
    }
    add_marks(figure, "other candidate");
    links
}
