//! What the table of any plan has: its verdict, its towers, and what it rests on.

use vorvis::errors::{SightlineError, SurfaceError};
use vorvis::{ChosenTower, CurvePoint, Error, Number, Sightline, Sightlines};
use vorvis_common::internal::counted;

use super::{columns, network};
use crate::context::Context;
use crate::shares::{Shares, grouped, percent};
use crate::sheet::{Column, Sheet};
use crate::siting::{Choice, Service};
use crate::summary::distance;

/// Of a longer curve, about so many points are listed.
const MOST_POINTS: usize = 20;

/// `covered` is the share of the whole, and what that is called. `amounts` makes a column of lengths or areas from shares.
pub(super) fn open(
    context: &Context<'_>,
    choice: &Choice<'_>,
    covered: (Shares, &str),
    services: &[Service],
    amounts: &dyn Fn(&str, Vec<f64>) -> Column,
) -> Sheet {
    let ((shares, whole), towers) = (covered, choice.plan.towers());
    let mut sheet = Sheet::new(format!("{} {} of the {whole}", choice.subject_and_verb(), shares.covered()));
    sheet.fact("Goal", choice.goal());
    sheet.fact("Proof", choice.proof());
    if !choice.plan.left_out().is_empty() {
        let (others, lost) =
            (counted(choice.plan.left_out().len(), "candidate"), percent(choice.plan.lost_share() / 100.0));
        sheet.fact(
            "Left out",
            format!("{others} that no link joins to these, and the {lost} that only they see"),
        );
    }
    if towers.is_empty() {
        return sheet;
    }
    let says_more_than_the_count = towers.iter().any(|tower| *tower.cost() != Number::ONE);
    let cost = |tower: &ChosenTower| {
        Some(if tower.is_existing() { "existing".into() } else { grouped(tower.cost()) })
    };
    let role = |tower: &ChosenTower| {
        let role = if choice.is_gateway(tower.viewpoint()) { "gateway" } else { "relay" };
        (tower.is_relay() || choice.is_gateway(tower.viewpoint())).then(|| role.to_owned())
    };
    let parts: Vec<f64> = services.iter().map(|service| service.share).collect();
    // A plan has these only as floats, which not every length fits.
    let size = choice.plan.whole();
    let alone = towers.iter().filter(|_| size.is_normal()).map(|tower| tower.covered_alone() / size);
    sheet.section("Towers");
    sheet.columns(columns::of_viewpoints(context).into_iter().chain([
        Column::new("Cost", towers.iter().filter(|_| says_more_than_the_count).map(cost)),
        amounts("Serves", parts.clone()),
        Column::new("Share", shares.split(&parts).into_iter().map(Some)),
        amounts("Alone", alone.collect()),
        Column::text("Role", towers.iter().map(role)),
    ]));
    sheet.note(
        "A tower serves what it is the nearest to see. What it covers alone, no other chosen tower sees.",
    );
    sheet
}

pub(super) fn close(context: &Context<'_>, choice: &Choice<'_>, services: &[Service], sheet: &mut Sheet) {
    sheet.section("Reach");
    let reaches = services.iter().enumerate().filter_map(|(tower, service)| Some((tower, service.farthest?)));
    if let Some((tower, length)) = reaches.max_by(|a, b| a.1.total_cmp(&b.1))
        && length.is_normal()
    {
        let (distance, unit, name) = (distance(length), context.units.x(), context.name(tower));
        sheet.fact(
            "Farthest",
            format!("{distance} {unit}, the longest distance that a tower serves, from {name}"),
        );
    }
    let plan = choice.plan;
    if let Some(links) = plan.links() {
        let relays = counted(plan.towers().iter().filter(|tower| tower.is_relay()).count(), "relay");
        sheet.fact("Connected", format!("by {}, with {relays}", counted(links.len(), "link")));
        let is_link = |line: &&Sightline| links.binary_search(&[line.from(), line.to()]).is_ok();
        let tree: Vec<_> =
            choice.selection.lines.iter().flat_map(Sightlines::lines).filter(is_link).collect();
        let longest = tree.iter().map(|line| line.distance()).fold(0.0, f64::max);
        let heading = "The shortest links that hold the plan together:";
        network::lines(&choice.candidates, "Links", heading, &tree, longest, sheet);
    } else {
        match choice.group_count() {
            Ok(0 | 1) => {}
            Ok(groups) => {
                let advice = context.spelled("; {connected True} finds a plan in one").unwrap_or_default();
                let split = format!("the towers fall into {groups} groups with no link between them{advice}");
                sheet.fact("Groups", split);
            }
            Err(Error::Sightline(SightlineError::Surface(SurfaceError::VoidInSight { .. }))) => {
                sheet.fact("Groups", "not known, as a line between two towers could cross a void");
            }
            Err(error) => sheet.fact("Groups", format!("not known: {error}")),
        }
    }
    curve(choice, sheet);
}

fn curve(choice: &Choice<'_>, sheet: &mut Sheet) {
    if choice.curve.is_empty() {
        return;
    }
    let (step, cost) = (choice.curve.len().div_ceil(MOST_POINTS), choice.spent());
    let is_listed = |&(at, point): &(usize, &CurvePoint)| {
        at % step == 0 || at + 1 == choice.curve.len() || point.cost() == cost
    };
    let points = || choice.curve.iter().enumerate().filter(is_listed).map(|(_, point)| point);
    let cost = |point: &CurvePoint| Some(grouped(&point.cost().to_string().parse().ok()?));
    let share = |percent: f64| Shares::new(percent / 100.0, percent < 100.0).covered();
    let has_costs = !choice.curve_counts_towers();
    let proof = |is_optimal: bool| if is_optimal { "proven best" } else { "best found" }.to_owned();
    sheet.section("Smaller and larger plans");
    sheet.columns([
        Column::new("Cost", points().filter(|_| has_costs).map(cost)),
        Column::new("New towers", points().map(|point| Some(point.towers().to_string()))),
        Column::new("Can cover", points().map(|point| Some(share(point.covered_share())))),
        Column::text("", points().map(|point| Some(proof(point.is_optimal())))),
    ]);
}
