//! Viewpoints that come from no file: at positions, evenly spaced, or on hilltops.

use vorvis::errors::ViewpointError;
use vorvis::{Number, Terrain, Viewpoint};
use vorvis_common::internal::{Location, Result};

use super::SceneReader;
use crate::sites::{Eye, Site, SiteList, SiteReader, Spot};
use crate::{Diagnostic, Setting};

/// Which hilltops get a viewpoint. They come in order along the line, and viewpoint 7 is named `Summit 7`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Summits {
    /// None.
    #[default]
    None,
    /// All those of a profile.
    All,
    /// Those within this horizontal distance of a route. On a profile, all are.
    Within(Number),
}

/// A site in memory. What it leaves out comes from the reader.
#[derive(Clone, Debug)]
pub struct GivenSite {
    /// A place, or else a position on the line.
    pub spot: std::result::Result<Location, Number>,
    /// Its name.
    pub name: Option<String>,
    /// The eye above the ground.
    pub height: Option<Number>,
    /// The eye above the sea, which counts before a height.
    pub altitude: Option<Number>,
    /// Its range.
    pub range: Option<Number>,
    /// What it costs to build.
    pub cost: Option<Number>,
    /// Whether it stands already.
    pub is_existing: bool,
}

/// The vertices of a profile that are higher than both neighbours, and the middle vertex of each level top.
pub(super) fn summits_of(terrain: &Terrain) -> Vec<Spot> {
    let (mut summits, mut climbed_to) = (Vec::new(), None);
    for (edge, (from, to)) in terrain.vertices().zip(terrain.vertices().skip(1)).enumerate() {
        if to.y > from.y {
            climbed_to = Some(edge + 1);
        } else if to.y < from.y {
            let top = climbed_to.take().and_then(|first: usize| terrain.vertex(first.midpoint(edge)));
            summits.extend(top.map(|top| Spot::Along(top.x.clone())));
        }
    }
    summits
}

impl SceneReader {
    /// The sites that follow the `listed` ones of a file, in their order.
    pub(super) fn extras(
        &self,
        reader: &SiteReader,
        line: Option<&Terrain>,
        summits: Vec<Spot>,
        listed: usize,
    ) -> Result<SiteList> {
        let mut list = SiteList::default();
        list.sites.extend(self.given_sites.iter().map(|given| {
            let default = reader.site_at(given.spot.clone().map_or_else(Spot::Along, Spot::At));
            let [altitude, height] = [&given.altitude, &given.height]
                .map(|height| height.as_ref().map(|height| reader.units.height_to_terrain(height)));
            Site {
                name: given.name.clone(),
                eye: altitude.map(Eye::AboveSea).or(height.map(Eye::AboveGround)).unwrap_or(default.eye),
                range: given.range.clone().or(default.range),
                cost: given.cost.clone().unwrap_or(default.cost),
                is_existing: given.is_existing,
                ..default
            }
        }));
        let spaced =
            self.spacing.as_ref().map(|step| spaced(step, line.ok_or_else(needs_route)?)).transpose()?;
        let positions = self.positions.iter().cloned().chain(spaced.into_iter().flatten());
        list.sites.extend(positions.map(|x| reader.site_at(Spot::Along(x))));
        let named = |(spot, number): (Spot, usize)| Site {
            name: Some(format!("Summit {number}")),
            ..reader.site_at(spot)
        };
        let first = listed + list.sites.len();
        list.sites.extend(summits.into_iter().zip(first..).map(named));
        Ok(list)
    }
}

pub(super) fn needs_route() -> Diagnostic {
    Diagnostic::misuse("positions and summits lie along a route, and there is none")
        .settled_by(Setting::Route)
}

fn spaced(step: &Number, line: &Terrain) -> Result<impl Iterator<Item = Number>> {
    let (start, end) = (line.start(), line.end());
    if &end - &start >= step * &Viewpoint::MAX_COUNT.into() {
        let cause = format!("the viewpoints are spaced too closely: {}", ViewpointError::TooManyViewpoints);
        return Err(Diagnostic::new(cause).settled_by(Setting::Spacing));
    }
    Ok((0..).map(move |count: usize| &start + &(step * &count.into())).take_while(move |x| *x <= end))
}
