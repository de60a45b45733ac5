//! Maps of areas: scenes, their brute-force reference, and the checks against it and against routes.

mod check;
mod random;
mod reference;

use std::ops::Range;

use rug::Rational;
use vorvis_area::{Area, AreaScene, Curvature, Model, Sector, Surface, Tower};

use crate::routes::metres;

/// A tower, with lengths in metres.
#[derive(Clone, Debug)]
pub struct AreaMast {
    /// Millimetres east and north.
    pub place: [i64; 2],
    /// Its height above the ground.
    pub height: Rational,
    /// Its range.
    pub range: Option<Rational>,
    /// Its azimuth and beam, in degrees.
    pub sector: Option<[f64; 2]>,
}

/// A scene that both the reference and the library can be given.
#[derive(Clone, Debug)]
pub struct AreaCase {
    /// How many centres a row has.
    pub columns: usize,
    /// East, north and height in millimetres, row after row from the north.
    pub centres: Vec<[i64; 3]>,
    /// Whether each is a void.
    pub voids: Vec<bool>,
    /// The millimetres of clutter at each.
    pub clutter: Option<Vec<i64>>,
    /// The columns and rows of the area.
    pub window: [Range<usize>; 2],
    /// Whether each centre is left out of the area.
    pub masked: Vec<bool>,
    /// The towers.
    pub towers: Vec<AreaMast>,
    /// The target height in metres.
    pub target: Rational,
    /// The effective radius of the Earth in metres.
    pub radius: Option<Rational>,
    /// The metres in the unit that the library is given heights and ranges in.
    pub unit: Rational,
}

impl AreaCase {
    /// The library's surface.
    pub fn surface(&self) -> Surface {
        let centre = |column: usize, row: usize| {
            let at = row * self.columns + column;
            let [east, north, height] = self.centres[at].map(|value| value as f64 / 1000.0);
            [east, north, if self.voids[at] { f64::NAN } else { height }]
        };
        let size = [self.columns, self.centres.len() / self.columns];
        let bare =
            Surface::from_fn(size, centre).and_then(|bare| bare.in_unit(&self.unit)).expect("a valid grid");
        let Some(clutter) = &self.clutter else { return bare };
        bare.with_clutter(|column, row| clutter[row * self.columns + column] as f64 / 1000.0)
            .expect("valid clutter")
    }

    /// The library's model.
    pub fn model(&self) -> Model {
        let flat = Model::new().with_target_height(self.target.clone() / &self.unit).expect("not negative");
        let Some(radius) = &self.radius else { return flat };
        flat.with_curvature(Curvature::from_radius(radius).expect("positive"))
    }

    /// The library's towers.
    pub fn towers(&self) -> Vec<Tower> {
        let tower = |mast: &AreaMast| -> Result<Tower, vorvis::Error> {
            let mut tower =
                Tower::at(mast.place.map(metres))?.with_height(mast.height.clone() / &self.unit)?;
            if let Some(range) = &mast.range {
                tower = tower.with_range(range.clone() / &self.unit)?;
            }
            if let Some([azimuth, beam]) = mast.sector {
                tower = tower.with_sector(Sector::new(azimuth, beam)?);
            }
            Ok(tower)
        };
        self.towers.iter().map(|mast| tower(mast).expect("a valid tower")).collect()
    }

    /// The library's scene. Panics if the case is not valid.
    pub fn scene(&self) -> AreaScene {
        let [columns, rows] = self.window.clone();
        let area = Area::within(&self.surface(), columns, rows).expect("a valid window");
        let area = area.with_mask(|column, row| !self.masked[self.number([column, row])]);
        AreaScene::new(&area, self.towers(), &self.model()).expect("a valid case")
    }

    /// The number of the centre of a cell of the area.
    fn number(&self, [column, row]: [usize; 2]) -> usize {
        (self.window[1].start + row) * self.columns + self.window[0].start + column
    }
}
