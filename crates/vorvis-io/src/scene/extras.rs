//! Viewpoints that come from no file: at positions, evenly spaced, or on hilltops.

use vorvis::errors::ViewpointError;
use vorvis::{Number, Terrain, Viewpoint};
use vorvis_common::internal::Result;

use super::SceneReader;
use crate::site::{Site, Spot, needs_route};
use crate::site_list::SiteList;
use crate::site_reader::SiteReader;
use crate::{Diagnostic, Setting, doubts};

/// Which hilltops get a viewpoint. They come in order along the line, or row by row, and viewpoint 7 is named `Summit 7`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Summits {
    /// None.
    #[default]
    None,
    /// All those of a profile, or in an area.
    All,
    /// Those within this horizontal distance of a route, or of an area's centres. On a profile, all are.
    Within(Number),
}

/// Adds the sites that follow those which were given one by one.
pub(super) fn add(
    scene: &SceneReader,
    reader: &SiteReader,
    line: Option<&Terrain>,
    summits: Vec<Spot>,
    list: &mut SiteList,
) -> Result<()> {
    let spaced =
        scene.spacing.as_ref().map(|step| spaced(step, line.ok_or_else(needs_route)?)).transpose()?;
    let positions = scene.positions.iter().cloned().chain(spaced.into_iter().flatten()).map(Site::at);
    let summits = summits.into_iter().map(|spot| Site { is_summit: true, ..Site::new(spot) });
    list.sites.extend(positions.chain(summits).map(|site| reader.completed(site)));
    list.notes.extend(doubts::unused_height(list, &scene.height));
    Ok(())
}

fn spaced(step: &Number, line: &Terrain) -> Result<impl Iterator<Item = Number>> {
    let (start, end) = (line.start(), line.end());
    if &end - &start >= step * &Viewpoint::MAX_COUNT.into() {
        let cause = format!("the viewpoints are spaced too closely: {}", ViewpointError::TooManyViewpoints);
        return Err(Diagnostic::new(cause).settled_by(Setting::Spacing));
    }
    Ok((0..).map(move |count: usize| &start + &(step * &count.into())).take_while(move |x| *x <= end))
}
