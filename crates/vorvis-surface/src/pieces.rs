//! A route's vertices: its bends, and wherever it meets an edge of the surface.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use vorvis_colvis::internal::{Path, admit, push, with_capacity};
use vorvis_exact::Number;
use vorvis_terrain::internal::chain;
use vorvis_terrain::{Terrain, TerrainBuilder};

use crate::error::{Error, MAX_VERTICES};
use crate::footprint::Footprint;
use crate::grid::Grid;
use crate::leg::{Bend, Vertex, cut};
use crate::surface::Surface;

/// One thread cuts so many legs in a row.
const BATCH: usize = 64;
/// So many batches are cut before they are stored, which bounds what is held twice.
const WAVE: usize = 256;

pub(crate) struct Pieces {
    pub(crate) bends: Vec<Bend>,
    /// For each piece, the leg that it is part of.
    pub(crate) legs: Vec<u32>,
    pub(crate) path: Arc<Path>,
    pub(crate) footprints: Vec<Footprint>,
    pub(crate) terrain: Terrain,
}

impl Pieces {
    pub(crate) fn new(surface: &Surface, bends: Vec<Bend>) -> Result<Self, Error> {
        let count = AtomicUsize::new(bends.len());
        let check_count =
            || if count.load(Relaxed) > MAX_VERTICES + 1 { Err(Error::TooManyPieces) } else { Ok(()) };
        let cut_batch = |&first: &usize| {
            let (mut vertices, mut legs) = (vec![Vertex::at(surface, bends[first])?], Vec::new());
            for (&leg, number) in bends[first..].array_windows().zip(first..first + BATCH) {
                check_count()?;
                cut(surface, leg, &mut vertices)?;
                count.fetch_add(vertices.len() - legs.len() - 2, Relaxed);
                legs.resize(vertices.len() - 1, number as u32);
            }
            Ok::<_, Error>((vertices, legs))
        };
        let (mut legs, room) = (Vec::new(), bends.len() + bends.len() / 8);
        let (mut positions, mut points, mut footprints) =
            (with_capacity(room)?, with_capacity(room)?, with_capacity(room)?);
        let firsts: Vec<usize> = (0..bends.len() - 1).step_by(BATCH).collect();
        for wave in firsts.chunks(WAVE) {
            let batches: Vec<_> = wave.par_iter().map(cut_batch).collect();
            check_count()?;
            for batch in batches {
                let (vertices, more_legs) = batch?;
                // Each batch starts where the last one ended.
                for vertex in vertices.into_iter().skip(legs.len().min(1)) {
                    push(&mut positions, vertex.position)?;
                    push(&mut points, vertex.point)?;
                    push(&mut footprints, vertex.footprint)?;
                }
                legs.extend(more_legs);
            }
        }
        let positions = positions.into_iter().map(|position: Number| surface.in_units(&position));
        let terrain = profile(positions, |vertex| surface.in_units(&points[vertex][2]))?;
        Ok(Self { bends, legs, path: Arc::new(Path::new(points)?), footprints, terrain })
    }

    /// The height by position of a surface's ground or top.
    pub(crate) fn section(&self, surface: &Surface, grid: &Grid) -> Result<Terrain, Error> {
        let positions = (0..self.footprints.len()).map(|vertex| chain(&self.terrain).x(vertex));
        profile(positions, |vertex| surface.in_units(&self.footprints[vertex].height(grid)))
    }

    /// The leg that starts at the last bend which has been passed.
    pub(crate) fn leg(&self, is_passed: impl Fn(&Bend) -> bool) -> [Bend; 2] {
        let next = self.bends.partition_point(is_passed).clamp(1, self.bends.len() - 1);
        [self.bends[next - 1], self.bends[next]]
    }
}

/// A height for each vertex, by position.
fn profile(
    positions: impl ExactSizeIterator<Item = Number>,
    height: impl Fn(usize) -> Number,
) -> Result<Terrain, Error> {
    // Two floats, two numbers and a share of the index.
    admit(64 * positions.len())?;
    let mut builder = TerrainBuilder::with_capacity(positions.len());
    for (vertex, position) in positions.enumerate() {
        builder.push(position, height(vertex))?;
    }
    Ok(builder.build()?)
}
