//! Prints the colored map of a small scene as SVG.

use vorvis::{Scene, Terrain, Viewpoint};
use vorvis_plot::Plot;
use vorvis_report::{Profile, Question, Report, Units};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let terrain = Terrain::new([(0, 4), (2, 0), (4, 2), (6, 0), (8, 4)])?;
    let scene =
        Scene::new(&terrain, [Viewpoint::at(0)?.with_name("West"), Viewpoint::at(8)?.with_name("East")])?;
    let profile = Profile::new("three ridges", terrain, Units::default());
    print!("{}", Plot::new(&Report::new(&profile, &scene, Question::Colored))?.to_svg());
    Ok(())
}
