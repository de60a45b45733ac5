//! Prints where two towers serve a road that bends round a hill, as a table and as CSV.

use vorvis::{Model, Route, Scene, Surface, Tower, Voronoi};
use vorvis_report::{Format, Profile, Question, Report, Unit, Units};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let surface = Surface::from_fn([21, 21], |column, row| {
        let (east, north) = (100.0 * column as f64, 2000.0 - 100.0 * row as f64);
        [east, north, (200.0 - 0.3 * (east - 1000.0).hypot(north - 1000.0)).max(0.0)]
    })?;
    let road = Route::new(&surface, [(100, 100), (1900, 100), (1900, 1900), (100, 1900)])?;
    let towers = [
        Tower::at((300, 400))?.with_height(20)?.with_name("Farm"),
        Tower::at((1500, 900))?.with_height(20)?.with_name("Slope"),
    ];
    let scene = Scene::on_route(&road, towers, &Model::new().with_target_height(2)?)?;
    let profile = Profile::of_route("hill", road, Units::new(Unit::Metre, Unit::Metre));

    let report = Report::try_new(&profile, &scene, Question::Voronoi(Voronoi::new()))?;
    report.write(Format::Table, std::io::stdout())?;
    println!();
    Ok(report.write(Format::Csv, std::io::stdout())?)
}
