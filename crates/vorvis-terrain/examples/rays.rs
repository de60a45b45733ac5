//! Shoots a fan of rays from a mast, and measures the ground.

use vorvis_terrain::{Error, Terrain};

fn main() -> Result<(), Error> {
    let terrain = Terrain::new([(0, 4), (2, 0), (4, 2), (6, 0), (8, 4)])?;
    for rise in -4..=0 {
        match terrain.shoot((0, 5), (4, rise))? {
            Some(hit) => println!("slope {rise}/4 hits {:?} at x = {}", hit.feature(), hit.point().x),
            None => println!("slope {rise}/4 clears everything"),
        }
    }
    println!("the ground is {} long", terrain.length_between(0, 8)?);
    Ok(())
}
