//! Keeps the shapes that are wanted, puts them on the Earth, and accounts for the rest.

use vorvis::Number;
use vorvis_common::internal::{Location, Place, Result, counted};
use vorvis_common::{Diagnostic, Setting};

use super::{Features, Part, Wanted, saved};
use crate::account::{Account, Looks};
use crate::placing::{Placing, Stated, System, TRIED_POINTS};
use crate::points::{Kind, LinePoint, apart, coordinates, in_space};

/// A closed shape that is no more metres across than this is the footprint of a tower or a building.
const FOOTPRINT_METRES: f64 = 200.0;

fn is_closed(points: &[LinePoint]) -> bool {
    points.len() > 3 && points[0].location == points[points.len() - 1].location
}

impl Features {
    fn has(&self, kind: Kind) -> bool {
        self.list.iter().flat_map(|feature| &feature.parts).any(|part| part.kind == kind)
    }

    /// The kinds of shape that are of use. A line is made of polygons or points only where there is nothing better.
    fn useful_kinds(&self) -> &'static [Kind] {
        match self.wanted {
            Wanted::Sites => &[Kind::Point, Kind::Ring],
            Wanted::Outline => &[Kind::Ring, Kind::Hole],
            _ if self.has(Kind::Line) || self.has(Kind::Plan) => &[Kind::Line, Kind::Plan],
            _ if self.has(Kind::Ring) => &[Kind::Ring],
            _ => &[Kind::Point],
        }
    }

    /// Leaves only the shapes that are wanted, at their true locations.
    pub(crate) fn select(&mut self, placing: &Placing, account: &mut Account) -> Result<()> {
        if self.wanted == Wanted::Sites {
            saved::restore(self);
        }
        let (useful, wanted) = (self.useful_kinds(), self.wanted);
        if let Some((_, fault)) = self.faults.iter().find(|fault| useful.contains(&fault.0)) {
            return Err(fault.clone());
        }
        self.list.retain_mut(|feature| {
            let (name, had_shapes) = (feature.get("name").unwrap_or_default(), !feature.parts.is_empty());
            for part in feature.parts.iter().filter(|part| !useful.contains(&part.kind)) {
                let (noun, could_matter) = match part.kind {
                    Kind::Other => ("solid", true),
                    Kind::Line | Kind::Plan if is_closed(&part.points) => ("closed line", true),
                    Kind::Line => ("line", wanted == Wanted::Sites && feature.get("height").is_some()),
                    _ => ("shape", false),
                };
                let looks = if could_matter { Looks::Unclear } else { Looks::Unrelated };
                account.passes(noun, name, Some(feature.line), looks);
            }
            feature.parts.retain(|part| useful.contains(&part.kind));
            !feature.parts.is_empty() || !had_shapes
        });
        self.locate(placing, account)?;
        if wanted == Wanted::Sites {
            self.shrink_footprints(placing.grid_metres(), account);
        }
        Ok(())
    }

    fn locate(&mut self, placing: &Placing, account: &mut Account) -> Result<()> {
        for run in self.list.chunk_by_mut(|a, b| a.system == b.system) {
            let points = run.iter().flat_map(|feature| &feature.parts).flat_map(|part| &part.points);
            let tried: Vec<&LinePoint> = points.take(TRIED_POINTS).collect();
            let Some(line) = tried.first().map(|point| point.line) else { continue };
            let tried: Vec<[f64; 2]> = tried.iter().map(|point| coordinates(point.location)).collect();
            let stated = &self.systems[run[0].system];
            let mut system = placing.system(stated, &tried, &mut account.notes).map_err(|error| {
                let line = error.line().or((!matches!(stated, Stated::Named(..))).then_some(line));
                error.at(line)
            })?;
            let shapes = match self.wanted {
                Wanted::Sites => "points",
                Wanted::Outline => "polygons",
                _ => "lines",
            };
            account.uses(format!("places from {shapes} {}", system.words()));
            if let Some(crs) = system.crs() {
                self.metres_up =
                    crs.metres_up().and_then(|metres| format!("{metres:.12}").parse::<Number>().ok());
                if self.metres_up.is_none() && (0.3..0.31).contains(&crs.metres_per_unit()) {
                    let cause =
                        "the coordinates are in feet, but the third names no unit and is taken as metres";
                    self.doubt_heights = Some(Diagnostic::new(cause).at(line));
                }
                // The way over the Earth and back would move an outline's edge off the centres that it passes through.
                let is_shared = placing.dem.as_ref().is_some_and(|dem| dem.crs().agrees_with(crs, tried[0]));
                if placing.setting == Setting::AreaCrs && is_shared {
                    system = System::Grid;
                }
            }
            for point in
                run.iter_mut().flat_map(|feature| &mut feature.parts).flat_map(|part| &mut part.points)
            {
                point.location =
                    system.locate(coordinates(point.location)).map_err(|error| error.at(point.line))?;
            }
        }
        Ok(())
    }

    /// Makes a point of each small polygon, and drops the others.
    fn shrink_footprints(&mut self, grid_metres: f64, account: &mut Account) {
        let (mut shrunk, mut first) = (0, None);
        self.list.retain_mut(|feature| {
            let is_ring = |part: &mut Part| part.kind == Kind::Ring;
            let ring: Vec<LinePoint> =
                feature.parts.extract_if(.., is_ring).flat_map(|part| part.points).collect();
            let Some(start) = ring.first().filter(|_| feature.parts.is_empty()) else { return true };
            let origin = in_space(start.location, grid_metres);
            if ring
                .iter()
                .any(|point| apart(origin, in_space(point.location, grid_metres)) > FOOTPRINT_METRES)
            {
                let name = feature.get("name").unwrap_or_default();
                account.passes("large polygon", name, Some(feature.line), Looks::Unclear);
                return false;
            }
            let [x, y] = [0, 1].map(|axis| {
                let along = || ring.iter().map(|point| coordinates(point.location)[axis]);
                along().fold(f64::MAX, f64::min).midpoint(along().fold(f64::MIN, f64::max))
            });
            let location = match start.location {
                Location::Place(_) => Location::Place(Place { latitude: y, longitude: x }),
                Location::Grid(_) => Location::Grid([x, y]),
            };
            feature
                .parts
                .push(Part { kind: Kind::Point, points: vec![LinePoint { location, ..start.clone() }] });
            (shrunk, first) = (shrunk + 1, first.or(Some(feature.line)));
            true
        });
        if first.is_some() {
            let cause = format!(
                "a site stands at the middle of each small polygon, {} in all",
                counted(shrunk, "site")
            );
            account.notes.push(Diagnostic::new(cause).at(first));
        }
    }
}
