//! How much of its Fresnel zone a 10 km radio link keeps clear, on a flat Earth and on a curved one.

use vorvis_colvis::Curvature;
use vorvis_sightlines::{Model, Survey, Terrain, Viewpoint};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let plain = Terrain::new([(0, 0), (10_000, 0)])?;
    let masts = [Viewpoint::at(0)?.with_height(20)?, Viewpoint::at(10_000)?.with_height(20)?];
    for (earth, model) in
        [("flat", Model::new()), ("curved", Model::new().with_curvature(Curvature::radio()))]
    {
        let sightlines = Survey::new().with_frequency(915)?.on_profile(&plain, masts.clone(), &model)?;
        let line = sightlines.lines()[0];
        println!(
            "{earth}: {:.2} m clear, {:.3} of the zone",
            line.clearance(),
            line.fresnel().unwrap_or_default()
        );
    }
    Ok(())
}
