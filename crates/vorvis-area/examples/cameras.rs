//! What two hilltop cameras see of the land round them, and the range that they need.

use vorvis_area::{Area, AreaKind, AreaScene, Model, Surface, Tower};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let hill = |east: f64, north: f64| 80.0 * (-(east * east + north * north) / 90_000.0).exp();
    let surface = Surface::from_fn([101, 61], |column, row| {
        let (east, north) = (30.0 * column as f64, -30.0 * row as f64);
        [east, north, hill(east - 600.0, north + 900.0) + hill(east - 1800.0, north + 900.0)]
    })?;
    let cameras = [Tower::at((600, -900))?.with_height(10)?, Tower::at((1800, -900))?.with_height(4)?];
    let scene = AreaScene::new(&Area::new(&surface)?, cameras, &Model::new().with_target_height(2)?)?;
    let map = scene.map(AreaKind::Voronoi(1))?;

    let mut owners = [0i16; 101];
    for row in (0..61).step_by(4) {
        map.row(0, row, -1, &mut owners);
        println!(
            "{}",
            String::from_iter(owners.iter().step_by(2).map(|&owner| ['.', 'a', 'b'][(owner + 1) as usize]))
        );
    }
    println!("{} of {} cells are seen", map.covered().cells(), scene.area().total().cells());
    if let Some(reach) = map.min_range() {
        println!("a range of {:.0} m loses none of them", reach.distance().ceil());
    }
    Ok(())
}
