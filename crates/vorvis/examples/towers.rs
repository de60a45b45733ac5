//! Which tower serves each stretch of a valley, and how far the towers must reach.

use vorvis::{Scene, Terrain, Viewpoint};

fn main() -> Result<(), vorvis::Error> {
    let terrain = Terrain::new([(0, 120), (400, 20), (700, 60), (900, 10), (1500, 140)])?;
    let towers = [Viewpoint::at(0)?.with_height(15)?, Viewpoint::at(1500)?.with_height(10)?];
    let scene = Scene::new(&terrain, towers)?;
    for region in scene.voronoi_map().regions() {
        println!("{} to {}: {:?}", region.start(), region.end(), region.viewpoints());
    }
    if let Some(reach) = scene.min_range().overall() {
        println!("a range of {:.1} m loses nothing", reach.distance());
    }
    Ok(())
}
