//! From a request for a plan to its answer: the sites' costs, their links, and doubts about both.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use vorvis::errors::SitingError;
use vorvis::{ChosenTower, Goal, Links, Plan, Sightings, Sightlines, Siting, Survey, cells_seen};
use vorvis_common::internal::{Result, counted};
use vorvis_report::Answer;
use vorvis_report::internal::{Candidates, Found, Selection, kept, links_of};

use super::{Setup, Stood, Tell};
use crate::request::Event;
use crate::site::Site;
use crate::{Diagnostic, Setting};

/// The most time that a plan's curve may take.
const CURVE_TIME: Duration = Duration::from_secs(5);
/// A message names at most so many towers.
const MOST_NAMED: usize = 8;

pub(super) fn plan(
    setup: &Setup,
    siting: Siting,
    links: Option<Survey>,
    wants_curve: bool,
    tell: Tell<'_>,
) -> Result<Answer> {
    let (sites, (costs, existing)) = (setup.sites(), setup.list.terms()?);
    let has_prices = !siting.has_costs() && sites.iter().any(|site| site.cost.is_some() && !site.is_existing);
    let is_unpriced = |&at: &usize| has_prices && sites[at].cost.is_none() && !sites[at].is_existing;
    let unpriced: Vec<usize> = (0..sites.len()).filter(is_unpriced).collect();
    let mut siting = siting.or_terms(costs, existing);
    let candidates = match setup.area_scene()? {
        Some(_) if matches!(siting.goal(), Goal::MaxGap(_)) => {
            return Err(setup.explain(SitingError::GapInArea));
        }
        Some(scene) => Candidates::Area(scene),
        None => Candidates::Line(setup.trace(tell)?),
    };
    let seen = sightings(setup, &candidates, tell)?;
    let lines = links.map(|survey| {
        tell(Event::Phase { name: "finding links", steps: None });
        setup.sightlines(survey)
    });
    let links = lines
        .transpose()?
        .map(|lines| (links_of(&lines).with_gateways(setup.ground().gateways.iter().copied()), lines));
    if let Some((links, _)) = &links {
        siting = siting.with_links(links.clone());
    }

    tell(Event::Phase { name: "choosing towers", steps: None });
    let started = Instant::now();
    let plan = siting.solve_on(seen, |search| tell(Event::Search(search))).map_err(|error| {
        match (error, &links) {
            (SitingError::Unjoinable { groups, .. }, Some((links, lines))) => {
                unjoinable(setup, &groups, links, lines)
            }
            (error, _) => setup.explain(error),
        }
    })?;
    let left = siting.time_limit().saturating_sub(started.elapsed());
    let notes = [doubt_prices(setup, &unpriced), doubt_twins(setup, &plan)];
    let new = plan.towers().iter().filter(|tower| !tower.is_existing()).map(ChosenTower::viewpoint);
    let selection = Selection { unpriced: new.filter(is_unpriced).count(), candidates, siting, plan };
    let found = Found::chosen(&selection).map_err(|error| setup.explain(error))?;
    let notes = notes.into_iter().flatten().map(|note| note.or_in_file(setup.name()));
    let answer = Answer::new(setup.ground(), found, Some(selection)).with_notes(notes);
    if !wants_curve {
        return Ok(answer);
    }
    tell(Event::Phase { name: "finding what other numbers of towers cover", steps: None });
    with_curve(setup, &answer, left.min(CURVE_TIME), None)
}

pub(super) fn with_curve(
    setup: &Setup,
    answer: &Answer,
    time_limit: Duration,
    stop: Option<Arc<AtomicBool>>,
) -> Result<Answer> {
    let Some(Selection { candidates, siting, plan, .. }) = answer.selection() else {
        return Ok(answer.clone());
    };
    let siting = siting.clone().with_stop_flag(stop.unwrap_or_default());
    let curve = siting.cost_curve_on(sightings(setup, candidates, &|_| ())?, plan.chosen(), time_limit);
    Ok(answer.clone().with_curve(&curve.map_err(|error| setup.explain(error))?))
}

fn sightings<'a>(setup: &'a Setup, candidates: &'a Candidates, tell: Tell<'_>) -> Result<Sightings<'a>> {
    let scene = match candidates {
        Candidates::Line(scene) => return Ok(scene.viewsheds().into()),
        Candidates::Area(scene) => scene,
    };
    tell(Event::Phase { name: "finding viewsheds", steps: Some(setup.viewpoint_count()) });
    let cells = kept(&setup.seen, || cells_seen(scene, |count| tell(Event::Steps(count))));
    cells.map(Into::into).map_err(|error| setup.explain(error))
}

fn name(sites: &[Site], number: usize) -> String {
    sites[number].name.clone().unwrap_or_else(|| format!("#{number}"))
}

fn listed(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = (items.len() > MOST_NAMED).then(|| format!("{} more", items.len() - MOST_NAMED));
    items.take(MOST_NAMED).chain(more).collect::<Vec<_>>().join(separator)
}

fn unjoinable(setup: &Setup, groups: &[Vec<usize>], links: &Links, lines: &Sightlines) -> Diagnostic {
    let (sites, units) = (setup.sites(), setup.units());
    let named =
        listed(groups.iter().map(|group| listed(group.iter().map(|&at| name(sites, at)), ", ")), " | ");
    let blocked = lines.lines().iter().filter(|line| !line.is_clear());
    let raises = links.least_raises(
        &groups.concat(),
        blocked.map(|line| ([line.from(), line.to()], [line.raise_from(), line.raise_to()])),
    );
    let to_y_unit = units.height_from_terrain(&vorvis::Number::ONE).to_f64();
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
            "{cause}; the least that would is to raise {}",
            listed(raises.iter().map(raise), " and ")
        )),
        None => Diagnostic::new(format!("{cause}; no raise of a blocked line within range would"))
            .settled_by(Setting::LinkRange),
    };
    diagnostic.in_file(&setup.list.file).or_in_file(setup.name())
}

fn doubt_prices(setup: &Setup, unpriced: &[usize]) -> Option<Diagnostic> {
    let (first, count) = (&setup.sites()[*unpriced.first()?], unpriced.len());
    let cause = format!(
        "{} with no cost, of which the first is {}, count 1 each; beside the others' prices they will be chosen first",
        counted(count, "candidate"),
        name(setup.sites(), unpriced[0])
    );
    Some(setup.list.blame(Diagnostic::new(cause), first.line))
}

/// Two antennas of one mast fail together.
fn doubt_twins(setup: &Setup, plan: &Plan) -> Option<Diagnostic> {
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
