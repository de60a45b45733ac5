//! The pictures of real ground, as the commands in the docs draw them.

use std::time::Duration;

use anyhow::{Context, Result};
use vorvis::{Curvature, Goal, Siting, Survey, Voronoi};
use vorvis_io::{Profile, Question, Report, SceneReader, Setup, Source, Summits};
use vorvis_plot::Plot;

use crate::workspace;

fn on_hilltops(distance: u32, curvature: Option<Curvature>) -> Result<Setup> {
    let mut reader = SceneReader::default();
    reader.route = Some(workspace("fixtures/jacksboro-road.csv"));
    reader.summits = Summits::Within(distance.into());
    (reader.height, reader.target_height, reader.curvature) = (30.into(), 2.into(), curvature);
    reader.has_margin = true;
    Ok(reader.read(&Source::Files(vec![workspace("fixtures/jacksboro.asc")]))?)
}

fn line_of(setup: &Setup) -> Result<&Profile> {
    setup.profile().context("the scene has a line")
}

pub(super) fn area() -> Result<String> {
    let mut reader = SceneReader::default();
    (reader.summits, reader.max_summits) = (Summits::All, Some(12));
    (reader.height, reader.target_height) = (30.into(), 2.into());
    let (source, request) =
        (Source::file(workspace("fixtures/jacksboro.asc")), Question::Voronoi(Voronoi::new()).into());
    let answer = reader.read_for(&source, &request)?.answer(request)?;
    Ok(Plot::new(&Report::of(&answer))?.to_svg())
}

pub(super) fn hilltops() -> Result<String> {
    let setup = on_hilltops(200, None)?;
    let scene = setup.scene(|_| ())?;
    Ok(Plot::new(&Report::new(line_of(&setup)?, &scene, Question::Voronoi(Voronoi::new())))?.to_svg())
}

pub(super) fn plan() -> Result<String> {
    let setup = on_hilltops(3000, Some(Curvature::radio()))?;
    let (scene, siting) = (setup.scene(|_| ())?, Siting::new().with_goal(Goal::Share(95.into()))?);
    // With no limit on time, the picture is the same on every machine.
    let siting = siting.with_time_limit(Duration::MAX);
    let plan = scene.site(&siting)?;
    let curve = siting.curve(scene.viewsheds(), plan.chosen(), Duration::MAX)?;
    Ok(Plot::new(&Report::of_plan(line_of(&setup)?, &scene, &plan)?.with_curve(&curve))?.to_svg())
}

pub(super) fn path() -> Result<String> {
    let mut reader = SceneReader::default();
    reader.positions = vec![8100.into(), 16_110.into()];
    (reader.height, reader.curvature) = (30.into(), Some(Curvature::radio()));
    let setup = reader.read(&Source::Files(vec![workspace("fixtures/cross-mountain.csv")]))?;
    let lines = setup.sightlines(Survey::new().with_frequency(915)?)?;
    Ok(Plot::new(&Report::of_sightlines(line_of(&setup)?, &lines))?.to_svg())
}
