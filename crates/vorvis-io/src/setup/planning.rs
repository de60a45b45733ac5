//! From a request for a plan to its answer: the sites' costs, their links, and the search.

mod doubts;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use vorvis::errors::SitingError;
use vorvis::{ChosenTower, Goal, Sightings, Siting, Survey, cells_seen};
use vorvis_common::internal::Result;
use vorvis_report::Answer;
use vorvis_report::internal::{Candidates, Found, Selection, kept, links_of};

use super::{Setup, Tell};
use crate::request::Event;

/// The most time that a plan's curve may take.
const CURVE_TIME: Duration = Duration::from_secs(5);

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
                doubts::unjoinable(setup, &groups, links, lines)
            }
            (error, _) => setup.explain(error),
        }
    })?;
    let left = siting.time_limit().saturating_sub(started.elapsed());
    let (notes, lines) =
        (Vec::from_iter(doubts::about(setup, &plan, &unpriced)), links.map(|(_, lines)| lines));
    let new = plan.towers().iter().filter(|tower| !tower.is_existing()).map(ChosenTower::viewpoint);
    let selection = Selection { unpriced: new.filter(is_unpriced).count(), candidates, siting, lines, plan };
    let found = Found::chosen(&selection).map_err(|error| setup.explain(error))?;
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
