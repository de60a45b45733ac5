//! What both kinds of picture show, in the profile's own units.

use vorvis::{Number, Position, Reach};
use vorvis_io::internal::{Answer, HIDDEN_COLOUR, OWNER_COLOURS, View, owner_colours, printable};

use crate::Error;
use crate::shading::{MOST_OWNERS, Run, Shading, lanes};

/// With more viewpoints than this, a count of viewers takes the place of their lanes.
const MOST_LANES: usize = 24;
/// Longer names are cut, in characters.
const LONGEST_NAME: usize = 32;

#[derive(Clone, Debug)]
pub(crate) struct Mast {
    pub(crate) name: String,
    pub(crate) colour: &'static str,
    pub(crate) x: f64,
    pub(crate) foot: f64,
    pub(crate) eye: f64,
}

/// What stands under the profile.
#[derive(Clone, Debug)]
pub(crate) enum Panel {
    Nothing,
    Lanes(Vec<Vec<Run>>),
    Counts,
}

/// The sight line that sets r*.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub(crate) viewpoint: usize,
    pub(crate) target: [f64; 2],
    pub(crate) label: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Figure<'a> {
    pub(crate) view: View<'a>,
    pub(crate) title: String,
    pub(crate) x_range: [f64; 2],
    pub(crate) y_range: [f64; 2],
    /// Takes the terrain's heights to the y unit.
    pub(crate) y_factor: f64,
    pub(crate) masts: Vec<Mast>,
    pub(crate) shading: Shading,
    pub(crate) panel: Panel,
    pub(crate) witness: Option<Witness>,
}

pub(crate) fn shortened(text: &str, characters: usize) -> String {
    // Names that differ mostly do so at one end.
    let letters: Vec<char> = text.chars().collect();
    if letters.len() <= characters {
        return text.to_owned();
    }
    let (head, tail) = (&letters[..characters / 2], &letters[letters.len() - (characters - 1) / 2..]);
    head.iter().chain(['…'].iter()).chain(tail).collect()
}

impl<'a> Figure<'a> {
    pub(crate) fn new(view: View<'a>) -> Result<Self, Error> {
        let (scene, terrain) = (view.scene, view.scene.terrain());
        let y_factor = view.height(&Number::ONE).to_f64();
        let colours = owner_colours(scene.viewpoints());
        let mast = |(number, viewpoint): (usize, &vorvis::Viewpoint)| {
            let foot = terrain.height_at(viewpoint.x()).unwrap_or_default().to_f64() * y_factor;
            let (name, eye) =
                (shortened(&view.name(number), LONGEST_NAME), foot + viewpoint.height().to_f64() * y_factor);
            Mast { name, colour: OWNER_COLOURS[colours[number]], x: viewpoint.x().to_f64(), foot, eye }
        };
        let mut masts: Vec<Mast> = scene.viewpoints().iter().enumerate().map(mast).collect();
        let witness = match view.answer {
            Answer::MinRange(min_range) => min_range.overall().map(|reach| witness(&view, reach)),
            _ => None,
        };

        let x_range = [terrain.start().to_f64(), terrain.end().to_f64()];
        let heights =
            terrain.vertices_f64().map(|vertex| vertex.y * y_factor).chain(masts.iter().map(|mast| mast.eye));
        let heights = heights.chain(witness.iter().map(|witness| witness.target[1]));
        let (low, high) =
            heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), y| (low.min(y), high.max(y)));
        let relief = if is_drawable([low, high]) { high - low } else { (high.abs() / 10.0).max(1.0) };
        // Room below for the colour to show in the deepest valley, and above for names.
        let y_range = [low - 0.12 * relief, high.max(low + relief) + 0.14 * relief];
        if !is_drawable(x_range) || !is_drawable(y_range) {
            return Err(Error::OutOfScale);
        }

        let (mut shading, panel) = shade(&view);
        if matches!(panel, Panel::Counts)
            || matches!(view.answer, Answer::Visible(_))
            || masts.len() > MOST_OWNERS
        {
            // Nothing else in the picture has a viewpoint's colour.
            masts.iter_mut().for_each(|mast| mast.colour = "#fff");
        }
        shading
            .legend
            .iter_mut()
            .filter(|entry| entry.0.is_some())
            .for_each(|entry| entry.1 = shortened(&entry.1, LONGEST_NAME + 8));
        let file = view.profile.name().rsplit(['/', '\\']).next().unwrap_or_default();
        let mut title = shortened(&printable(file), 60);
        if masts.is_empty() {
            shading.legend.clear();
        } else {
            shading.legend.push((Some(HIDDEN_COLOUR), "hidden".into()));
            title = format!("{}: {title}", view.title());
        }
        Ok(Self { view, title, x_range, y_range, y_factor, masts, shading, panel, witness })
    }

    /// The ground, thinned to so many columns.
    pub(crate) fn ground(&self, columns: usize) -> Vec<[f64; 2]> {
        crate::ground::outline(self.view.scene.terrain(), columns)
            .into_iter()
            .map(|[x, y]| [x, y * self.y_factor])
            .collect()
    }

    pub(crate) fn axis_titles(&self) -> [String; 2] {
        [format!("Distance ({})", self.view.units.x()), format!("Elevation ({})", self.view.units.y())]
    }
}

/// The height of the ground at a float, in the y unit.
pub(crate) fn ground_at(view: &View<'_>, x: f64) -> f64 {
    let terrain = view.scene.terrain();
    let x = Number::try_from(x).unwrap_or_default().clamp(terrain.start(), terrain.end());
    view.height(&terrain.height_at(x).unwrap_or_default()).to_f64()
}

fn is_drawable([low, high]: [f64; 2]) -> bool {
    (1e-290..1e290).contains(&(high - low)) && high - low > 1e-11 * low.abs()
}

fn witness(view: &View<'_>, reach: Reach<'_>) -> Witness {
    let (x, distance) = (Position::to_f64(reach.position()), reach.distance());
    let lift = view.height(view.scene.model().target_height()).to_f64();
    let length = if (1e-3..1e9).contains(&distance) {
        format!("{distance:.*}", (4.0 - distance.log10().floor()) as usize)
    } else {
        format!("{distance:.4e}")
    };
    Witness {
        viewpoint: reach.viewpoint(),
        target: [x, ground_at(view, x) + lift],
        label: format!("r* ≈ {length} {}", view.units.x()),
    }
}

fn shade(view: &View<'_>) -> (Shading, Panel) {
    if let Answer::Visible(map) = view.answer {
        return (Shading::by_visibility(map), Panel::Nothing);
    }
    let (map, order) = (view.label_map(), view.kind().map(|kind| kind.order()));
    match order {
        Some(1) => (Shading::by_owner(view, &map), Panel::Nothing),
        _ if view.scene.viewpoints().len() > MOST_LANES => (Shading::by_count(&map, order), Panel::Counts),
        _ => (Shading::by_count(&map, order), Panel::Lanes(lanes(view, &map))),
    }
}
