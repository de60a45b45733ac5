//! The range that each viewpoint needs for its own regions.

use vorvis_range::{MinRange, Model, Terrain, Viewpoint, Viewsheds};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let terrain = Terrain::new([(0, 0), (1, 2), (2, 0), (10, 0)])?;
    let viewsheds = Viewsheds::new(&terrain, [Viewpoint::at(0)?, Viewpoint::at(10)?], &Model::new())?;
    let min_range = MinRange::new(&viewsheds);
    for reach in (0..2).filter_map(|viewpoint| min_range.of_viewpoint(viewpoint)) {
        println!(
            "viewpoint {} needs √{} to reach x = {}",
            reach.viewpoint(),
            reach.distance_squared(),
            reach.position()
        );
    }
    Ok(())
}
