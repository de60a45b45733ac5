//! Whether a line from an eye to the route could cross a void.

use vorvis_colvis::internal::{Run, Span};

use crate::error::Error;
use crate::fan::Fan;
use crate::pyramid::Siblings;
use crate::reach::reach;
use crate::sight::SurfaceSight;
use crate::surface::scalars;
use crate::voids::void_under;

/// Fails if a void lies under a line from the eye to a piece of the route that is at least partly in its reach.
pub(crate) fn refuse_voids(sight: &SurfaceSight, viewpoint: usize) -> Result<(), Error> {
    let (pyramid, run) = (sight.world.surface().pyramid(), sight.space.path.boxes.root());
    if !pyramid.has_void() {
        return Ok(());
    }
    let void = void_towards(sight, viewpoint, &reach(sight, viewpoint as u32)?, run, &[pyramid.root()]);
    void.map_or(Ok(()), |cell| Err(Error::VoidInSight { viewpoint, cell, is_underfoot: false }))
}

fn void_towards(
    sight: &SurfaceSight,
    viewpoint: usize,
    reach: &[Span],
    run: Run,
    blocks: &[Siblings],
) -> Option<[usize; 2]> {
    let (pyramid, path) = (sight.world.surface().pyramid(), &sight.space.path);
    if blocks.is_empty() || Span::of_edges(path.boxes.edges(run)).overlapped(reach).is_empty() {
        return None;
    }
    let eye = &sight.world.towers()[viewpoint].eye;
    let fan = Fan::to_box(pyramid, eye.floats(), &path.boxes.bounds(run));
    // Blocks about as wide as the run.
    let (level, mut suspects) = (run.level.saturating_sub(4), blocks.to_vec());
    pyramid.gather(0, level, &mut suspects, |quad| quad.with_void & fan.crosses(quad));
    suspects.drain(..blocks.len());
    if run.level > 0 {
        return path
            .boxes
            .halves(run)
            .find_map(|half| void_towards(sight, viewpoint, reach, half, &suspects));
    }
    let end = |vertex: usize| scalars([0, 1].map(|axis| path.exact(vertex)[axis].clone()));
    let corners = [eye.clone().plan(), end(run.index), end(run.index + 1)];
    let mut leaves = suspects.into_iter().flat_map(Siblings::blocks);
    leaves.find_map(|leaf| void_under(sight.world.top(), &pyramid.patch(leaf), &corners))
}
