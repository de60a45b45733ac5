//! Routes over surfaces: scenes, their brute-force reference, and the check against it.

mod lattice;
pub(crate) mod layout;
mod random;
mod reference;
pub(crate) mod sector;
mod triangles;

use rug::Rational;
use vorvis::{Curvature, Metric, Model, Route, Scene, Sector, Surface, Tower, Viewpoint};

use crate::differential;
pub use lattice::Lattice;
pub use reference::RouteReference;
pub use triangles::{Point, Triangles};

/// Where a tower stands.
#[derive(Clone, Debug)]
pub enum Stand {
    /// Millimetres east and north.
    At([i64; 2]),
    /// Metres along the route.
    Along(Rational),
}

/// A tower, with lengths in metres.
#[derive(Clone, Debug)]
pub struct Mast {
    /// Where.
    pub stand: Stand,
    /// Its height above the ground.
    pub height: Rational,
    /// Its range.
    pub range: Option<Rational>,
    /// Its azimuth and its beam, in degrees.
    pub sector: Option<[f64; 2]>,
}

/// A scene on a surface that both the reference and the library can be given.
#[derive(Clone, Debug)]
pub struct RouteCase {
    /// How many centres a row has.
    pub columns: usize,
    /// East, north and height in millimetres, row after row from the north.
    pub centres: Vec<[i64; 3]>,
    /// The clutter at each centre in millimetres, or at none.
    pub clutter: Vec<i64>,
    /// The route's points in millimetres. The heights count only if it keeps its own.
    pub points: Vec<[i64; 3]>,
    /// Whether it does.
    pub has_own_heights: bool,
    /// The towers.
    pub towers: Vec<Mast>,
    /// The target height in metres.
    pub target: Rational,
    /// The effective radius of the Earth in metres.
    pub radius: Option<Rational>,
}

pub(crate) fn metres(millimetres: i64) -> Rational {
    Rational::from((millimetres, 1000))
}

impl RouteCase {
    /// The library's surface, with voids at these centres.
    pub fn surface(&self, voids: &[usize]) -> Surface {
        let centre = |column: usize, row: usize| {
            let at = row * self.columns + column;
            let [east, north, height] = self.centres[at].map(|value| value as f64 / 1000.0);
            [east, north, if voids.contains(&at) { f64::NAN } else { height }]
        };
        let bare = Surface::from_fn([self.columns, self.centres.len() / self.columns], centre)
            .expect("a valid grid");
        if self.clutter.is_empty() {
            return bare;
        }
        bare.with_clutter(|column, row| self.clutter[row * self.columns + column] as f64 / 1000.0)
            .expect("not negative")
    }

    /// The library's model.
    pub fn model(&self) -> Model {
        let model = Model::new().with_target_height(&self.target).expect("not negative");
        let curvature = self.radius.iter().map(|radius| Curvature::from_radius(radius).expect("positive"));
        curvature.fold(model, Model::with_curvature)
    }

    /// The library's towers.
    pub fn towers(&self) -> Vec<Tower> {
        let tower = |mast: &Mast| -> Result<Tower, vorvis::Error> {
            let mut standing = match &mast.stand {
                Stand::At(point) => Tower::at(point.map(metres))?,
                Stand::Along(x) => Viewpoint::at(x)?.into(),
            };
            if let Some([azimuth, beam]) = mast.sector {
                standing = standing.with_sector(Sector::new(azimuth, beam)?);
            }
            Ok(mast.range.iter().try_fold(standing.with_height(&mast.height)?, Tower::with_range)?)
        };
        self.towers.iter().map(|mast| tower(mast).expect("a valid tower")).collect()
    }

    /// The library's scene. Panics if the case is not valid.
    pub fn scene(&self) -> Scene {
        self.scene_on(&self.surface(&[])).expect("a valid case")
    }

    /// The library's scene on another surface.
    ///
    /// # Errors
    /// As the library.
    pub fn scene_on(&self, surface: &Surface) -> Result<Scene, vorvis::Error> {
        let mut route = Route::builder(self.points.iter().map(|point| (metres(point[0]), metres(point[1]))))?;
        if self.has_own_heights {
            route = route.with_heights(self.points.iter().map(|point| metres(point[2])))?;
        }
        Scene::on_route(&route.build(surface)?, self.towers(), &self.model())
    }

    /// Holds the route's vertices, the towers' footings and every map against the reference. Panics on a difference.
    pub fn check(&self) {
        let (scene, reference) = (self.scene(), RouteReference::new(self));
        let vertices =
            scene.terrain().vertices().map(|vertex| (vertex.x.to_rational(), vertex.y.to_rational()));
        assert!(vertices.eq(reference.profile()), "the route's vertices");
        let top = scene.route().expect("it has one").top().vertices().map(|vertex| vertex.y.to_rational());
        assert!(top.eq(reference.tops()), "the top over the route");
        for (number, viewpoint) in scene.viewpoints().iter().enumerate() {
            let footing = scene.footing(number).expect("it stands on a surface");
            let (x, squared_offset, ground) = reference.footing(number);
            assert_eq!((viewpoint.x().to_rational(), footing.ground().to_rational()), (x, ground));
            let top = reference.top.height(&reference.eyes[number]);
            assert_eq!(
                ((footing.ground() + footing.clutter()).to_rational(), footing.is_under_top()),
                (top.clone(), reference.eyes[number][2] < top)
            );
            assert!((footing.offset() - squared_offset.to_f64().sqrt()).abs() < 1e-6);
        }
        let orders = [1, 2, 3].map(|order| (order, Metric::Euclidean));
        differential::check_against(&scene, &reference.truth(), &orders[..self.towers.len().clamp(1, 3)]);
    }
}
