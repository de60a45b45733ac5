//! The pictures in the docs.

mod jacksboro;
mod retirement;

use anyhow::Result;
use vorvis::{Metric, Scene, Voronoi};
use vorvis_io::{Profile, ProfileReader, Question, Report, Units, ViewpointReader};
use vorvis_plot::Plot;
use vorvis_testkit::{Case, families};

use crate::workspace;

/// The pictures that a crate's own documentation shows too.
const IN_RUSTDOC: [(&str, &str); 4] = [
    ("lone-sightings", "vorvis"),
    ("colored", "vorvis-colvis"),
    ("voronoi", "vorvis-voronoi"),
    ("path", "vorvis-sightlines"),
];

fn draw(profile: &Profile, scene: &Scene, question: Question) -> Result<String> {
    Ok(Plot::new(&Report::new(profile, scene, question))?.to_svg())
}

fn draw_case(caption: &str, case: &Case, question: Question) -> Result<String> {
    let scene = case.scene();
    draw(&Profile::new(caption, scene.terrain().clone(), Units::default()), &scene, question)
}

/// Each picture's path and content.
pub(crate) fn all() -> Result<Vec<(String, String)>> {
    let profile = ProfileReader::new().open(workspace("fixtures/cross-mountain.csv"))?;
    let towers = ViewpointReader::new(&profile).open(workspace("fixtures/towers.csv"))?.viewpoints().to_vec();
    let plain = Scene::new(profile.terrain(), towers)?;

    let nearest = Question::Voronoi(Voronoi::new());
    let by_link = Question::Voronoi(Voronoi::new().with_metric(Metric::Link));
    let valleys = Case::parse("0,7 1,4 2,2 3,1 5,0 10,1 11,2 12,0 15,4 16,1 18,3 | 0:1 15:2");
    let peaks = Case::parse("0,1 1,0 2,1 3,0 4,1 5,0 6,1 | 0");
    let pictures = [
        ("cross-mountain", draw(&profile, &plain, nearest)?),
        ("area", jacksboro::area()?),
        ("route", jacksboro::hilltops()?),
        ("plan", jacksboro::plan()?),
        ("path", jacksboro::path()?),
        ("retirement", retirement::draw()?),
        ("colored", draw_case("the colored map", &valleys, Question::Colored)?),
        ("voronoi", draw_case("the Voronoi map", &valleys, nearest)?),
        ("link", draw_case("by link distance", &valleys, by_link)?),
        ("lone-sightings", draw_case("two lone sightings", &peaks, Question::Visible)?),
        ("comb", draw_case("a comb of five teeth", &families::comb(3, 5), nearest)?),
    ];
    let mut files = Vec::new();
    for (name, svg) in pictures {
        // Rustdoc inlines its copy, so that must scale with the page.
        let inline =
            svg.replacen("<svg ", "<div>\n<svg style=\"max-width:100%;height:auto\" ", 1) + "</div>\n";
        let krate = IN_RUSTDOC.iter().find(|(picture, _)| *picture == name);
        files.extend(krate.map(|(_, krate)| (format!("crates/{krate}/src/{name}.svg"), inline)));
        files.push((format!("docs/pictures/{name}.svg"), svg));
    }
    Ok(files)
}
