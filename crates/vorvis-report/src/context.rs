//! The ground, the model and the viewpoints that an answer is about.

use std::borrow::Cow;

use vorvis::{Curvature, Footing, Model, Number, Route, Scene, Sightlines, Surface, Terrain, Viewpoint};
use vorvis_common::Units;
use vorvis_common::internal::{Course, Plane, printable};

use crate::fields::{Field, Value};
use crate::writer::decimal;
use crate::{Area, Profile};

/// What every kind of report knows, whether of a profile, a route or a surface alone.
#[derive(Clone, Debug)]
pub struct Context<'a> {
    /// The name that the ground was read under.
    pub source: &'a str,
    /// The units of positions and of heights.
    pub units: Units,
    /// The target height and the curvature.
    pub model: &'a Model,
    /// The viewpoints.
    pub viewpoints: &'a [Viewpoint],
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
    pub(crate) course: Option<&'a Course>,
    pub(crate) plane: Option<&'a Plane>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(profile: &'a Profile, scene: &'a Scene, offsets: &'a [Option<f64>]) -> Self {
        Self {
            source: &profile.name,
            units: profile.units,
            model: scene.model(),
            viewpoints: scene.viewpoints(),
            terrain: Some(scene.terrain()),
            route: scene.route(),
            surface: scene.route().map(Route::surface),
            footings: (0..scene.viewpoints().len()).map_while(|viewpoint| scene.footing(viewpoint)).collect(),
            numbers: None,
            offsets,
            course: profile.course.as_ref(),
            plane: profile.plane.as_ref(),
        }
    }

    /// For sight lines over ground of which no more is known than its name and units.
    fn bare(source: &'a str, units: Units, lines: &'a Sightlines) -> Self {
        Self {
            source,
            units,
            model: lines.model(),
            viewpoints: lines.viewpoints(),
            terrain: None,
            route: None,
            surface: lines.surface(),
            footings: (0..lines.viewpoints().len()).map_while(|viewpoint| lines.footing(viewpoint)).collect(),
            numbers: None,
            offsets: &[],
            course: None,
            plane: None,
        }
    }

    pub(crate) fn on_profile(
        profile: &'a Profile,
        lines: &'a Sightlines,
        offsets: &'a [Option<f64>],
    ) -> Self {
        let (course, plane) = (profile.course.as_ref(), profile.plane.as_ref());
        let (terrain, route) = (Some(profile.terrain()), profile.route());
        Self { terrain, route, offsets, course, plane, ..Self::bare(&profile.name, profile.units, lines) }
    }

    pub(crate) fn in_area(area: &'a Area, lines: &'a Sightlines) -> Self {
        Self { plane: area.plane.as_ref(), ..Self::bare(&area.name, area.units, lines) }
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
    pub fn ground(&self, viewpoint: usize) -> Number {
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
        fields.extend(self.surface.map(|_| ("ground", Value::Number(self.ground(viewpoint)))));
        fields
    }

    /// Whether ground in real units was given no curvature.
    pub(crate) fn is_taken_as_flat(&self) -> bool {
        self.units.are_stated() && self.model.curvature().is_none()
    }

    pub(crate) fn curvature_name(&self) -> &'static str {
        let Some(curvature) = self.model.curvature() else { return "none" };
        let named = [
            ("geometric", Curvature::geometric()),
            ("light", Curvature::light()),
            ("radio", Curvature::radio()),
        ];
        named.iter().find(|(_, known)| known.radius() == curvature.radius()).map_or("custom", |found| found.0)
    }

    /// The model in one line: what is particular to the answer, then range, curvature and units.
    pub(crate) fn model_line(&self, mut parts: Vec<String>) -> String {
        let (x_unit, y_unit) = (self.units.x(), self.units.y());
        let mut ranges = self.viewpoints.iter().map(Viewpoint::range);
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
        parts.push(format!("x in {x_unit}; heights in {y_unit}"));
        parts.join("; ")
    }
}
