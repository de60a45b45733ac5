//! A plane laid on the Earth, in which straight lines follow geodesics.

use crate::course::{EARTH, Place, eccentricity_squared};

/// Where a file puts something.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Location {
    /// On the Earth.
    Place(Place),
    /// At `[x, y]` in a raster's own coordinates.
    Grid([f64; 2]),
}

/// The gnomonic projection onto the plane that touches the ellipsoid at one place.
///
/// It projects from where that place's vertical meets the Earth's axis. A straight line is then a plane section
/// of the ellipsoid, and 50 km of one stay within 0.2 m of the geodesic. At a distance d from the
/// centre, lengths are too long by at most (d / 6,371 km)².
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    /// Earth-centred, as are the axes.
    focus: [f64; 3],
    /// East, north and up.
    axes: [[f64; 3]; 3],
    /// From the focus to the plane.
    radius: f64,
}

impl Plane {
    /// How far from its centre a plane may be used. Lengths there are too long by 0.6%.
    pub const REACH_METRES: f64 = 500_000.0;

    /// The plane that touches the Earth at `centre`.
    pub fn new(centre: Place) -> Self {
        let (sin_lat, cos_lat) = centre.latitude.to_radians().sin_cos();
        let (sin_lon, cos_lon) = centre.longitude.to_radians().sin_cos();
        let radius = EARTH.equatorial_radius() / (1.0 - eccentricity_squared() * sin_lat * sin_lat).sqrt();
        let axes = [
            [-sin_lon, cos_lon, 0.0],
            [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
            [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
        ];
        Self { focus: [0.0, 0.0, -radius * eccentricity_squared() * sin_lat], axes, radius }
    }

    /// Metres east and north. `None` on the far half of the Earth.
    pub fn project(&self, place: Place) -> Option<[f64; 2]> {
        let point = place.in_space();
        let [east, north, up] =
            self.axes.map(|axis| (0..3).map(|at| axis[at] * (point[at] - self.focus[at])).sum::<f64>());
        (up > 0.0).then(|| [east, north].map(|along| along * self.radius / up))
    }

    /// How many times too large the plane makes a small area round a point.
    pub fn area_scale(&self, [east, north]: [f64; 2]) -> f64 {
        (1.0 + (east * east + north * north) / (self.radius * self.radius)).powf(1.5)
    }

    /// Where the meridian through a point heads north, in degrees clockwise from the plane's own north.
    pub fn north_at(&self, point: [f64; 2]) -> f64 {
        // Meridians are straight in the plane, so any step along one will do.
        let place = self.place(point);
        let along =
            |step: f64| self.project(Place { latitude: (place.latitude + step).clamp(-90.0, 90.0), ..place });
        let [south, north] = [-0.5, 0.5].map(|step| along(step).unwrap_or(point));
        (north[0] - south[0]).atan2(north[1] - south[1]).to_degrees()
    }

    /// The place that [`project`](Self::project) puts at this point.
    pub fn place(&self, [east, north]: [f64; 2]) -> Place {
        let [e, n, u] = self.axes;
        let ray = [0, 1, 2].map(|at| east * e[at] + north * n[at] + self.radius * u[at]);
        // Where the ray from the focus leaves the ellipsoid x² + y² + z²/(1 − e²) = a².
        let stretch = 1.0 / (1.0 - eccentricity_squared());
        let square = ray[0] * ray[0] + ray[1] * ray[1] + stretch * ray[2] * ray[2];
        let half = stretch * ray[2] * self.focus[2];
        let constant = stretch * self.focus[2].powi(2) - EARTH.equatorial_radius().powi(2);
        let share = ((half * half - square * constant).sqrt() - half) / square;
        let above_equator = self.focus[2] + share * ray[2];
        Place {
            latitude: (stretch * above_equator).atan2(share * ray[0].hypot(ray[1])).to_degrees(),
            longitude: ray[1].atan2(ray[0]).to_degrees(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn straight_lines_follow_geodesics_and_keep_their_length_out_to_the_reach() {
        for latitude in [-89.0, -45.0, 0.0, 30.0, 45.0, 70.0] {
            let centre = Place { latitude, longitude: 179.5 };
            let plane = Plane::new(centre);
            for (out, turn) in (0..64).map(|at| (f64::from(at % 4) / 3.0, f64::from(at))) {
                let middle = [turn.cos(), turn.sin()].map(|part| part * out * (Plane::REACH_METRES - 25e3));
                let half = [(1.7 * turn).cos(), (1.7 * turn).sin()].map(|part| part * 25e3);
                let ends = [-1.0, 1.0].map(|side| [0, 1].map(|axis| middle[axis] + side * half[axis]));
                let [from, to] = ends.map(|end| plane.place(end));
                let back = plane.project(from).unwrap();
                assert!((back[0] - ends[0][0]).hypot(back[1] - ends[0][1]) < 1e-6);
                let length = from.metres_to(to);
                let halfway = plane.project(from.heading_for(to)(length / 2.0)).unwrap();
                let stray = ((halfway[0] - middle[0]) * half[1] - (halfway[1] - middle[1]) * half[0]) / 25e3;
                assert!(stray.abs() < 0.2, "{stray} m at {latitude}°");
                let farthest = ends.iter().map(|end| end[0].hypot(end[1])).fold(0.0, f64::max);
                assert!((50e3 / length - 1.0).abs() <= (farthest / 6_371e3).powi(2));
            }
        }
    }
}
