//! From a DEM and a road to a plan and its picture, which goes to standard output.
//!
//! `cargo run --example plan -- dem.tif road.gpx > plan.svg`; with no arguments it takes the fixtures.

use vorvis::{Goal, Siting};
use vorvis_io::{Report, SceneReader, Source, Summits};
use vorvis_plot::Plot;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = |at: usize, fixture: &str| std::env::args().nth(at).unwrap_or(fixture.into());
    let mut reader = SceneReader::default();
    reader.route = Some(file(2, "fixtures/jacksboro-road.csv").into());
    (reader.summits, reader.height) = (Summits::Within(500.into()), 30.into());

    let setup = reader.read(&Source::file(file(1, "fixtures/jacksboro.asc")))?;
    let plan = setup.answer(Siting::new().with_goal(Goal::Towers(5))?)?;
    println!("{}", Plot::new(&Report::of(&plan))?.to_svg());
    Ok(())
}
