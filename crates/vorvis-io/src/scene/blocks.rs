//! An area as rectangles of cells that are read and mapped apart, each with the viewpoints that reach it.

use std::ops::Range;

use vorvis_common::internal::Result;
use vorvis_raster::internal::Region;

use super::area::NO_HEIGHT;
use super::surface::{Inputs, inputs};
use super::{SceneReader, Source, Summits};
use crate::request::Scope;
use crate::site::Site;
use crate::site_list::SiteList;
use crate::{Diagnostic, Setting, Setup};

/// A DEM and its sites, with no height read yet.
#[derive(Debug)]
pub struct Blocks {
    inputs: Inputs,
    region: Region,
    list: SiteList,
    /// Of each site, in metres.
    ranges: Vec<f64>,
}

impl Blocks {
    /// # Errors
    /// As [`SceneReader::read`], or if the scene is no area, has summits, or has a site with no range.
    pub fn read(scene: &SceneReader, source: &Source) -> Result<Self> {
        let has_line = scene.has_route() || scene.ground.0.transect.is_some();
        let has_extras =
            scene.summits != Summits::None || scene.spacing.is_some() || !scene.positions.is_empty();
        if has_line
            || has_extras
            || scene.clearing.is_some()
            || scene.sites.is_none() && scene.given_sites.is_empty()
        {
            return Err(Diagnostic::misuse(
                "a map in blocks takes a list of sites, and no line, clearing or summits",
            )
            .in_file(&source.name()));
        }
        let scene = SceneReader { has_margin: false, ..scene.clone() };
        let mut inputs = inputs(&scene, &source.dem("a map in blocks")?)?;
        let (mut list, dem) = (std::mem::take(&mut inputs.list), &inputs.dem);
        let range = |site: &Site| {
            site.on(dem)?;
            let endless = || {
                Diagnostic::new(format!(
                    "{} has no range, so every block would need all the ground",
                    site.who()
                ))
                .settled_by(Setting::Range)
            };
            Ok((site.range.as_ref().ok_or_else(endless)? * &inputs.units.x().metres()).to_f64())
        };
        let ranges = list.stand(range).map_err(|error| error.or_in_file(dem.name()))?;
        let region = inputs.outline.take().unwrap_or_else(|| Region::whole(&inputs.dem));
        Ok(Self { inputs, region, list, ranges })
    }

    /// What the readers of the sites and the outline assumed or doubted.
    pub fn notes(&self) -> impl Iterator<Item = Diagnostic> {
        self.list.notes.iter().map(|note| note.clone().or_in_file(self.inputs.dem.name()))
    }

    /// The DEM's columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.region.dem_size()
    }

    /// The scene of some columns and rows, and the numbers of its viewpoints. `None` if no cell there has a verdict.
    ///
    /// # Errors
    /// As [`SceneReader::read`].
    pub fn cut(&self, columns: Range<i64>, rows: Range<i64>) -> Result<Option<(Setup, Vec<usize>)>> {
        let Some(block) = self.region.block(columns, rows) else { return Ok(None) };
        let sites = &self.list.sites;
        let reaches = |&at: &usize| {
            sites[at].location().is_some_and(|location| block.is_reached(location, self.ranges[at]))
        };
        let numbers: Vec<usize> = (0..sites.len()).filter(reaches).collect();
        // One block cannot skip a row, as the others would number the rest differently.
        let list = SiteList {
            file: self.list.file.clone(),
            sites: numbers.iter().map(|&at| sites[at].clone()).collect(),
            ..SiteList::default()
        };
        match self.inputs.lay_region(Some(&block), Scope::Whole, list) {
            Err(error) if error.cause() == NO_HEIGHT => Ok(None),
            Err(error) => Err(error.or_in_file(self.inputs.dem.name())),
            // Counts of voids would overlap, and come once for each block.
            Ok(setup) => Ok(Some((setup.without_notes(Setting::Gaps), numbers))),
        }
    }
}
