//! A scene as plain rationals.

use std::fmt;

use rug::Rational;
use vorvis::{Curvature, Model, Number, Scene, Terrain, Viewpoint};

/// A viewpoint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Eye {
    /// Where it stands.
    pub x: Rational,
    /// Its height above the ground.
    pub height: Rational,
    /// Its range.
    pub range: Option<Rational>,
}

/// A scene that both the reference and the library can be given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Case {
    /// The vertices.
    pub terrain: Vec<(Rational, Rational)>,
    /// The viewpoints.
    pub eyes: Vec<Eye>,
    /// The target height.
    pub target: Rational,
    /// The effective radius of the Earth.
    pub radius: Option<Rational>,
}

/// Reads a decimal or a fraction. Panics on anything else.
pub fn rational(text: &str) -> Rational {
    text.parse::<Number>().expect("a number").to_rational()
}

impl Case {
    /// Reads `x,y x,y … | x[:height[:range]] … [| target [| radius]]`, which is also how a case prints.
    pub fn parse(text: &str) -> Self {
        let mut parts = text.split('|').map(str::trim);
        let mut words = || parts.next().unwrap_or_default().split_whitespace();
        let vertex = |word: &str| word.split_once(',').map(|(x, y)| (rational(x), rational(y))).expect("x,y");
        let eye = |word: &str| {
            let mut numbers = word.split(':').map(rational);
            Eye {
                x: numbers.next().expect("x"),
                height: numbers.next().unwrap_or_default(),
                range: numbers.next(),
            }
        };
        Self {
            terrain: words().map(vertex).collect(),
            eyes: words().map(eye).collect(),
            target: words().next().map(rational).unwrap_or_default(),
            radius: words().next().map(rational),
        }
    }

    /// Whether x increases, and every viewpoint stands on the terrain with nothing negative.
    pub fn is_valid(&self) -> bool {
        let [(first, _), .., (last, _)] = &self.terrain[..] else { return false };
        let is_sound = |eye: &Eye| {
            (first..=last).contains(&&eye.x)
                && eye.height >= 0
                && eye.range.as_ref().is_none_or(|range| *range >= 0)
        };
        self.terrain.is_sorted_by(|a, b| a.0 < b.0) && self.eyes.iter().all(is_sound) && self.target >= 0
    }

    /// The library's scene. Panics if the case is not valid.
    pub fn scene(&self) -> Scene {
        self.try_scene().expect("a valid case")
    }

    fn try_scene(&self) -> Result<Scene, vorvis::Error> {
        let mut model = Model::new().with_target_height(&self.target)?;
        if let Some(radius) = &self.radius {
            model = model.with_curvature(Curvature::from_radius(radius)?);
        }
        let viewpoint = |eye: &Eye| {
            let viewpoint = Viewpoint::at(&eye.x)?.with_height(&eye.height)?;
            eye.range.iter().try_fold(viewpoint, Viewpoint::with_range)
        };
        let viewpoints = self.eyes.iter().map(viewpoint).collect::<Result<Vec<_>, _>>()?;
        Scene::with_model(&Terrain::new(&self.terrain)?, viewpoints, &model)
    }

    /// The case with `along` applied to every x, `up` to every y, and `length` to every height and range.
    pub fn transformed(
        &self,
        along: impl Fn(Rational) -> Rational,
        up: impl Fn(Rational) -> Rational,
        length: impl Fn(Rational) -> Rational,
    ) -> Self {
        let Self { terrain, eyes, target, radius } = self.clone();
        let mut terrain: Vec<_> = terrain.into_iter().map(|(x, y)| (along(x), up(y))).collect();
        terrain.sort();
        let eye =
            |eye: Eye| Eye { x: along(eye.x), height: length(eye.height), range: eye.range.map(&length) };
        Self { terrain, eyes: eyes.into_iter().map(eye).collect(), target: length(target), radius }
    }

    /// Every number but the radius.
    pub fn numbers_mut(&mut self) -> impl Iterator<Item = &mut Rational> {
        let vertices = self.terrain.iter_mut().flat_map(|(x, y)| [x, y]);
        let eyes = self
            .eyes
            .iter_mut()
            .flat_map(|eye| [&mut eye.x, &mut eye.height].into_iter().chain(&mut eye.range));
        vertices.chain(eyes).chain([&mut self.target])
    }
}

impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terrain.iter().try_for_each(|(x, y)| write!(formatter, "{x},{y} "))?;
        formatter.write_str("|")?;
        for eye in &self.eyes {
            write!(formatter, " {}:{}", eye.x, eye.height)?;
            eye.range.iter().try_for_each(|range| write!(formatter, ":{range}"))?;
        }
        write!(formatter, " | {}", self.target)?;
        self.radius.iter().try_for_each(|radius| write!(formatter, " | {radius}"))
    }
}
