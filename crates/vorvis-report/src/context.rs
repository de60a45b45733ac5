//! The ground, the model and the viewpoints that an answer is about.

use std::borrow::Cow;

use vorvis::{
    Curvature, Footing, Metric, Model, Number, Route, Sightlines, Surface, Terrain, Viewpoint, Voronoi,
};
use vorvis_common::Units;
use vorvis_common::internal::{Place, Spelling, printable, word_for};

use crate::fields::{DECIMALS_OF_DEGREES, Field, Value, exact_field, exact_name};
use crate::ground::{Axes, Ground, degrees};
use crate::writer::decimal;

/// Over this distance, the Earth's curvature hides about two metres.
const FLAT_ENOUGH_METRES: f64 = 5_000.0;

/// What a table for people may advise, and what a format may leave out.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hints<'a> {
    pub(crate) spelling: Option<Spelling>,
    pub(crate) curvature: Option<&'a str>,
    /// Whether features that list changes leave out the whole sets.
    pub(crate) omits_sets: bool,
}

/// What every kind of report knows, whether of a profile, a route or a surface alone.
#[derive(Clone, Debug)]
pub struct Context<'a> {
    /// Its name and its place on the Earth.
    pub ground: &'a Ground,
    /// The units of positions and of heights.
    pub units: Units,
    /// The target height and the curvature.
    pub model: &'a Model,
    /// The viewpoints.
    pub viewpoints: &'a [Viewpoint],
    /// Those whose heights and ranges are the model: the same, or the candidates of a plan that has no tower.
    pub(crate) typical: &'a [Viewpoint],
    /// For sight lines and connected plans: the lines, whose frequency and link range are part of the model.
    pub(crate) links: Option<&'a Sightlines>,
    /// The line that positions are measured along, unless there is only a surface.
    pub terrain: Option<&'a Terrain>,
    /// How that line runs over the surface.
    pub route: Option<&'a Route>,
    /// The surface, unless there is only a profile.
    pub surface: Option<&'a Surface>,
    /// One for each viewpoint on a surface, and none on a profile.
    pub(crate) footings: Vec<&'a Footing>,
    /// The numbers that the reader knows the viewpoints by, if they are a choice from more.
    pub(crate) numbers: Option<&'a [usize]>,
    /// By those numbers: how far each was moved to reach a profile.
    pub(crate) offsets: &'a [Option<f64>],
    pub(crate) hints: Hints<'a>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        ground: &'a Ground,
        model: &'a Model,
        viewpoints: &'a [Viewpoint],
        offsets: &'a [Option<f64>],
        hints: Hints<'a>,
    ) -> Self {
        let (units, terrain, route, surface) = (ground.units, ground.terrain(), ground.route(), None);
        let (typical, links, footings, numbers) = (viewpoints, None, Vec::new(), None);
        Self {
            ground,
            units,
            model,
            viewpoints,
            typical,
            links,
            terrain,
            route,
            surface,
            footings,
            numbers,
            offsets,
            hints,
        }
    }

    /// With the viewpoints standing on a surface, if there is one.
    pub(crate) fn on(
        self,
        surface: Option<&'a Surface>,
        footing: impl Fn(usize) -> Option<&'a Footing>,
    ) -> Self {
        Self { surface, footings: (0..self.viewpoints.len()).map_while(footing).collect(), ..self }
    }

    /// The number that the reader knows a viewpoint by.
    pub fn number(&self, viewpoint: usize) -> usize {
        self.numbers.map_or(viewpoint, |numbers| numbers[viewpoint])
    }

    pub(crate) fn renumbered<'l>(&self, label: &'l [usize]) -> Cow<'l, [usize]> {
        self.numbers.map_or(label.into(), |numbers| label.iter().map(|&member| numbers[member]).collect())
    }

    /// A viewpoint's name, safe to show, or else its number.
    pub fn name(&self, viewpoint: usize) -> Cow<'a, str> {
        let numbered = || format!("#{}", self.number(viewpoint)).into();
        self.viewpoints[viewpoint].name().map_or_else(numbered, printable)
    }

    pub(crate) fn names(&self, label: &[usize], separator: &str) -> String {
        label.iter().map(|&viewpoint| self.name(viewpoint)).collect::<Vec<_>>().join(separator)
    }

    /// A height of the scene, in the y unit.
    pub fn height(&self, height: &Number) -> Number {
        self.units.height_from_terrain(height)
    }

    /// Where a viewpoint stands on the surface.
    pub fn footing(&self, viewpoint: usize) -> Option<&'a Footing> {
        self.footings.get(viewpoint).copied()
    }

    /// The height of the ground under a viewpoint, in the y unit.
    pub fn ground_under(&self, viewpoint: usize) -> Number {
        let on_profile = || self.terrain?.height_at(self.viewpoints[viewpoint].x()).ok();
        let ground = self.footing(viewpoint).map(|footing| footing.ground().clone());
        self.height(&ground.or_else(on_profile).unwrap_or_default())
    }

    /// In metres, from the line to where a viewpoint stands, or stood before it was moved.
    pub(crate) fn offset(&self, viewpoint: usize) -> Option<f64> {
        let moved = || self.offsets.get(self.number(viewpoint)).copied().flatten();
        let offset = self.footing(viewpoint).map(Footing::offset).or_else(moved);
        offset.filter(|offset| offset.is_finite() && self.terrain.is_some())
    }

    /// What JSON, GeoJSON and KML say of a viewpoint.
    pub(crate) fn fields(&self, viewpoint: usize) -> Vec<Field<'a>> {
        let given = &self.viewpoints[viewpoint];
        let mut fields = vec![("name", given.name().map_or(Value::Null, |name| Value::Text(name.into())))];
        if self.terrain.is_some() {
            fields.push(("x", Value::Number(given.x().clone())));
            fields.push(("x_exact", Value::Text(given.x().to_string().into())));
        }
        fields.push(("height", Value::Number(self.height(given.height()))));
        fields.push(("range", given.range().cloned().map_or(Value::Null, Value::Number)));
        if let Some((axes, coordinates)) = self.axes().zip(self.coordinates_of(viewpoint)) {
            fields.extend([0, 1].map(|at| (axes.names[at], Value::Fixed(coordinates[at], axes.decimals))));
        }
        fields.extend(self.offset(viewpoint).map(|offset| ("offset", Value::Fixed(offset, 3))));
        fields.extend(self.surface.map(|_| ("ground", Value::Number(self.ground_under(viewpoint)))));
        if let Some(sector) = self.footing(viewpoint).and_then(Footing::sector) {
            fields
                .extend([("azimuth", Value::Float(sector.azimuth())), ("beam", Value::Float(sector.beam()))]);
        }
        fields
    }

    /// What those fields round or escape, so that a saved map reads back as the same towers.
    pub(crate) fn exact_fields(&self, viewpoint: usize) -> Vec<Field<'static>> {
        let (given, text) = (&self.viewpoints[viewpoint], |text: String| Value::Text(text.into()));
        let numbers =
            [("height_exact", Some(self.height(given.height()))), ("range_exact", given.range().cloned())];
        let mut fields: Vec<_> =
            numbers.into_iter().filter_map(|(key, number)| exact_field(key, &number?)).collect();
        fields.extend(given.name().and_then(exact_name).map(|json| ("name_exact", text(json))));
        if let Some(place) = self
            .place_of(viewpoint)
            .filter(|_| self.footing(viewpoint).is_some_and(|footing| !footing.is_by_position()))
        {
            fields.extend(
                ["lat_exact", "lon_exact"]
                    .into_iter()
                    .zip(degrees(place).map(|angle| Value::Fixed(angle, DECIMALS_OF_DEGREES))),
            );
        }
        fields
    }

    /// Whether viewpoints and positions have latitudes and longitudes.
    pub fn is_on_earth(&self) -> bool {
        if self.surface.is_some() { self.ground.plane.is_some() } else { self.ground.course.is_some() }
    }

    /// How places are written, if they are known.
    pub fn axes(&self) -> Option<Axes> {
        if self.is_on_earth() { Some(Axes::EARTH) } else { self.surface.map(|_| Axes::GRID) }
    }

    pub(crate) fn place_of(&self, viewpoint: usize) -> Option<Place> {
        match self.footing(viewpoint) {
            Some(footing) => Some(self.ground.plane?.place(footing.point())),
            None => {
                let metres = self.viewpoints[viewpoint].x().to_f64() * self.ground.metres_per_x();
                Some(self.ground.course.as_ref()?.place_at(metres))
            }
        }
    }

    /// The coordinates of a viewpoint, on these [`axes`](Self::axes).
    pub(crate) fn coordinates_of(&self, viewpoint: usize) -> Option<[f64; 2]> {
        self.place_of(viewpoint).map(degrees).or(self.footing(viewpoint).map(Footing::point))
    }

    /// The advice for ground in real units that is taken as flat, where sight reaches as far as `length`.
    pub(crate) fn curvature_hint(&self, length: f64) -> Option<String> {
        let is_flat = self.units.are_stated() && self.model.curvature().is_none();
        if !is_flat || length * self.ground.metres_per_x() <= FLAT_ENOUGH_METRES {
            return None;
        }
        let advice = "over 5 km the Earth's curvature matters; try {curvature light}, or {curvature radio}";
        self.hints.curvature.map(str::to_owned).or_else(|| self.spelled(advice))
    }

    /// All the advice for a map or a plan.
    pub(crate) fn hints(&self, length: f64) -> Vec<String> {
        let are_eyes_low = self.typical.iter().all(|viewpoint| *viewpoint.height() == Number::ZERO);
        let low = match (are_eyes_low, *self.model.target_height() == Number::ZERO) {
            _ if self.surface.is_none() || self.route.is_some_and(Route::has_own_heights) => None,
            (true, true) => Some("eyes and targets lie on the ground; give {height H} and {target-height H}"),
            (true, false) => Some("the eyes lie on the ground; give {height H}"),
            (false, true) => Some("the targets lie on the ground; give {target-height H}"),
            (false, false) => None,
        };
        self.curvature_hint(length).into_iter().chain(low.and_then(|advice| self.spelled(advice))).collect()
    }

    /// Advice that names settings, if it is known how the reader gives them.
    pub(crate) fn spelled(&self, advice: &str) -> Option<String> {
        Some(self.hints.spelling?.spell(advice))
    }

    /// The model of a map in one line.
    pub fn map_model(&self, kind: Option<Voronoi>) -> String {
        let metric = kind.map(|kind| {
            format!("{} distance; order {}", word_for(Metric::WORDS, &kind.metric()), kind.order())
        });
        let target =
            format!("target height {} {}", decimal(&self.height(self.model.target_height())), self.units.y());
        self.model_line(metric.into_iter().chain([target]).collect())
    }

    /// The same, as JSON has it.
    pub(crate) fn map_fields(&self, kind: Option<Voronoi>) -> Vec<Field<'a>> {
        let of_kind = |kind: Voronoi| {
            [
                ("metric", Value::Text(word_for(Metric::WORDS, &kind.metric()).into())),
                ("order", Value::Count(kind.order())),
            ]
        };
        let target = ("target_height", Value::Number(self.height(self.model.target_height())));
        kind.into_iter().flat_map(of_kind).chain([target]).collect()
    }

    pub(crate) fn curvature_name(&self) -> &'static str {
        let radii = Curvature::words().map(|(word, named)| (word, named.map(|named| named.radius().clone())));
        word_for(radii, &self.model.curvature().map(|given| given.radius().clone()))
    }

    /// The model in one line: what is particular to the answer, then range, curvature and units.
    pub(crate) fn model_line(&self, mut parts: Vec<String>) -> String {
        let (x_unit, y_unit) = (self.units.x(), self.units.y());
        parts.extend(self.links.and_then(Sightlines::frequency).map(|megahertz| format!("{megahertz} MHz")));
        parts.extend(
            self.links
                .and_then(Sightlines::link_range)
                .map(|range| format!("link range {} {x_unit}", decimal(range))),
        );
        let mut ranges = self.typical.iter().map(Viewpoint::range);
        parts.push(match ranges.next().flatten() {
            first if ranges.any(|range| range != first) => "range by viewpoint".into(),
            Some(range) => format!("range {} {x_unit}", decimal(range)),
            None => "unlimited range".into(),
        });
        parts.push(match self.model.curvature().map(Curvature::radius) {
            Some(radius) if (1e3..1e12).contains(&radius.to_f64()) => {
                let kilometres = radius.to_f64().round() / 1e3;
                format!("{} curvature (effective radius {kilometres} km)", self.curvature_name())
            }
            Some(radius) => format!("custom curvature (effective radius {} m)", decimal(radius)),
            None => "no curvature".into(),
        });
        parts.extend(self.ground.clutter.as_deref().map(|clutter| printable(clutter).into()));
        parts.push(format!("x in {x_unit}; heights in {y_unit}"));
        parts.join("; ")
    }
}
