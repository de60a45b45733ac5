//! What a hilltop tower sees of a road that winds round a second hill.

use vorvis_surface::{Model, Route, Surface};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let hill = |east: f64, north: f64| 80.0 * (-(east * east + north * north) / 90_000.0).exp();
    let surface = Surface::from_fn([101, 61], |column, row| {
        let (east, north) = (30.0 * column as f64, -30.0 * row as f64);
        [east, north, hill(east - 600.0, north + 900.0) + hill(east - 1800.0, north + 900.0)]
    })?;
    let road = Route::new(&surface, [(100, -1600), (2700, -1500), (2800, -300), (200, -200)])?;
    let tower = road.summits(1000)?.remove(0).with_height(20)?;
    for viewshed in &road.viewsheds([tower], &Model::new().with_target_height(2)?)? {
        for interval in viewshed.intervals() {
            println!("sees {:.1} m to {:.1} m", interval.start().to_f64(), interval.end().to_f64());
        }
    }
    Ok(())
}
