//! What is said of a plan that cannot be made, or is unlikely to be the one that was meant.

use std::collections::HashMap;

use vorvis::{Goal, Links, Number, Plan, Sightlines};
use vorvis_common::internal::counted;
use vorvis_report::internal::percent;

use crate::setup::{Setup, Stood};
use crate::site::Site;
use crate::{Diagnostic, Setting};

/// A message names at most so many towers.
const MOST_NAMED: usize = 8;
/// Links that cost this share of the cover have likely been given too short a range.
const MUCH_LOST: f64 = 0.1;

/// `unpriced` are the candidates that count 1 for want of a cost.
pub(super) fn about(setup: &Setup, plan: &Plan, unpriced: &[usize]) -> impl Iterator<Item = Diagnostic> {
    let all = [prices(setup, unpriced), twins(setup, plan), goal(setup, plan), reach(setup, plan)];
    all.into_iter().flatten().map(|note| note.or_in_file(setup.name()))
}

fn goal(setup: &Setup, plan: &Plan) -> Option<Diagnostic> {
    let cause = match plan.goal() {
        Goal::Share(share) if Number::ZERO < *share && *share < Number::ONE => {
            format!("the share is a percentage, so this plan is for {}% and no more", share.to_f64())
        }
        Goal::Budget(budget) if plan.has_unit_costs() && *budget > setup.viewpoint_count().into() => {
            "every candidate costs 1, so the budget would buy them all; a list of sites may have a column cost".into()
        }
        _ => return None,
    };
    Some(Diagnostic::new(cause))
}

fn reach(setup: &Setup, plan: &Plan) -> Option<Diagnostic> {
    let unit = setup.units().x();
    if plan.lost_share() > MUCH_LOST * (plan.lost_share() + plan.coverable_share()) {
        let (others, lost) =
            (counted(plan.left_out().len(), "candidate"), percent(plan.lost_share() / 100.0));
        let cause = format!(
            "no link joins {others} to this plan, which so loses the {lost} that only they see; ranges are in {unit}"
        );
        return Some(Diagnostic::new(cause).settled_by(Setting::LinkRange));
    }
    let has_ranges = setup.sites().iter().any(|site| site.range.is_some());
    let cause = match (plan.coverable_share() > 0.0, &setup.ground().clutter) {
        (true, _) => return None,
        (_, Some(_)) => "; the eyes or the targets may be inside the clutter".into(),
        _ if has_ranges => format!("; ranges are in {unit}"),
        _ => String::new(),
    };
    Some(Diagnostic::new(format!("no candidate covers anything{cause}")))
}

fn name(sites: &[Site], number: usize) -> String {
    sites[number].name.clone().unwrap_or_else(|| format!("#{number}"))
}

fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = (items.len() > MOST_NAMED).then(|| format!("{} more", items.len() - MOST_NAMED));
    items.take(MOST_NAMED).chain(more).collect::<Vec<_>>().join(separator)
}

pub(super) fn unjoinable(
    setup: &Setup,
    groups: &[Vec<usize>],
    links: &Links,
    lines: &Sightlines,
) -> Diagnostic {
    let (sites, units) = (setup.sites(), setup.units());
    let named =
        listed(groups.iter().map(|group| listed(group.iter().map(|&at| name(sites, at)), ", ")), " | ");
    let blocked = lines.lines().iter().filter(|line| !line.is_clear());
    let raises = links.least_raises(
        &groups.concat(),
        blocked.map(|line| ([line.from(), line.to()], [line.raise_from(), line.raise_to()])),
    );
    let to_y_unit = units.y_factor();
    let raise = |&(mast, raise): &(usize, f64)| {
        format!("{} by {} {}", name(sites, mast), (raise * to_y_unit * 10.0).ceil() / 10.0, units.y())
    };
    let cause = format!(
        "no chain of links joins these {} of existing towers: {named}",
        counted(groups.len(), "group")
    );
    let diagnostic = match raises {
        Some(raises) if lines.frequency().is_some() => Diagnostic::new(format!(
            "{cause}; clear lines take raising {}, and the Fresnel zone more",
            listed(raises.iter().map(raise), " and ")
        )),
        Some(raises) => Diagnostic::new(format!(
            "{cause}; to join them, raise {}",
            listed(raises.iter().map(raise), " and ")
        )),
        None => Diagnostic::new(format!("{cause}; taller masts would not help, as they are out of range"))
            .settled_by(Setting::LinkRange),
    };
    diagnostic.in_file(&setup.list.file).or_in_file(setup.name())
}

fn prices(setup: &Setup, unpriced: &[usize]) -> Option<Diagnostic> {
    let (first, count) = (&setup.sites()[*unpriced.first()?], unpriced.len());
    let cause = format!(
        "{} with no cost, of which the first is {}, count 1 each; beside the others' prices they will be chosen first",
        counted(count, "candidate"),
        name(setup.sites(), unpriced[0])
    );
    Some(setup.list.blame(Diagnostic::new(cause), first.line))
}

/// Two antennas of one mast fail together.
fn twins(setup: &Setup, plan: &Plan) -> Option<Diagnostic> {
    let Goal::Times(2..) = plan.goal() else { return None };
    let place = |at: usize| match &setup.stood {
        Stood::OnProfile(viewpoints, _) => (None, Some(viewpoints[at].x().clone())),
        Stood::OnSurface(towers, _) => (
            towers[at].point().map(|point| [point.x.clone(), point.y.clone()]),
            towers[at].position().cloned(),
        ),
    };
    let mut first_at = HashMap::new();
    let (first, second) = plan.chosen().iter().find_map(|&at| Some((first_at.insert(place(at), at)?, at)))?;
    let [first_name, second_name] = [first, second].map(|at| name(setup.sites(), at));
    let cause = format!(
        "{first_name} and {second_name} stand at one place, yet count as two towers towards the goal"
    );
    Some(setup.list.blame(Diagnostic::new(cause), setup.sites()[second].line))
}
