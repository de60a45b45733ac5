//! Lists who gains and loses sight along a profile.

use vorvis_colvis::{Error, Model, Terrain, Viewpoint, Viewsheds};

fn main() -> Result<(), Error> {
    let terrain = Terrain::new([(0, 4), (2, 0), (4, 2), (6, 0), (8, 4)])?;
    let viewpoints = [Viewpoint::at(0)?, Viewpoint::at(8)?.with_range(5)?];
    for change in Viewsheds::new(&terrain, viewpoints, &Model::new())?.colored_map().changes() {
        println!("at {:.3}: +{:?} -{:?}", change.start().to_f64(), change.added(), change.removed());
    }
    Ok(())
}
