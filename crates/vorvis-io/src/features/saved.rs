//! The towers among the features that vorvis itself wrote.

use vorvis_common::internal::Location;

use super::{Feature, Features, Property};
use crate::points::coordinates;

/// What is saved for people is rounded to less than this many degrees.
const ROUNDING: f64 = 1e-8;

fn is_tower(feature: &Feature) -> bool {
    feature.get("kind") == Some("viewpoint") && feature.get("viewpoint").is_some()
}

/// Gives the towers that have been read the units that the file's heading states.
pub(super) fn state_units(features: &mut Features, [x, y]: [&str; 2]) {
    for tower in features.list.iter_mut().filter(|feature| is_tower(feature)) {
        tower.properties.extend([Property::new("x_unit", x), Property::new("y_unit", y)]);
    }
}

/// Drops the regions and the lone sightings that stand beside towers.
pub(super) fn restore(features: &mut Features) {
    features.are_saved = features.list.iter().any(is_tower);
    if !features.are_saved {
        return;
    }
    // Whatever was added by hand has no kind.
    features.list.retain(|feature| is_tower(feature) || feature.get("kind").is_none_or(str::is_empty));
    for tower in &mut features.list {
        let exact = |key: &str| tower.get(key)?.parse::<f64>().ok();
        if let Some(place) = exact("lon_exact").zip(exact("lat_exact")).map(<[f64; 2]>::from) {
            let points = tower.parts.iter_mut().flat_map(|part| &mut part.points);
            let is_unmoved =
                |shown: [f64; 2]| (0..2).all(|axis| (shown[axis] - place[axis]).abs() < ROUNDING);
            for point in points.filter(|point| is_unmoved(coordinates(point.location))) {
                point.location = Location::Grid(place);
            }
        }
        // KML titles a tower by its number if it has no name, and repeats the name that it has.
        let title = format!("#{}", tower.get("viewpoint").unwrap_or_default());
        if tower.properties.first().is_some_and(|first| first.key == "name" && first.text == title) {
            tower.properties.remove(0);
        }
        tower.properties.retain(|property| property.key != "viewpoint");
    }
}
