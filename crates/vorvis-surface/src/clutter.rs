//! What clutter means for a route: where it is cleared, and how much of the route it covers.

use vorvis_colvis::internal::with_capacity;
use vorvis_exact::Number;
use vorvis_terrain::Terrain;

use crate::block::Quad;
use crate::error::Error;
use crate::nearest::Approach;
use crate::pieces::Pieces;
use crate::pyramid::members;
use crate::surface::Surface;

/// The same surface with no clutter at the centres within `reach` millimetres of the route.
pub(crate) fn cleared(surface: &Surface, route: &Pieces, reach: &Number) -> Result<Surface, Error> {
    let grid = surface.ground();
    let near_route = |quad: &Quad| {
        let is_near = |&at: &usize| {
            let block = quad.block(at);
            // Its middle moves by under 2 mm in becoming whole.
            let limit = reach.to_f64() + f64::from(block.half[0]).hypot(block.half[1].into()) + 2.0;
            Approach::nearest(route, block.middle.map(|at| at as i32), limit).distance <= limit
        };
        members(quad.above(i32::MIN)).filter(is_near).fold(0, |set, at| set | 1 << at)
    };
    let mut is_near = with_capacity(grid.points().len()).map_err(|_| Error::TooManyCentres)?;
    is_near.resize(grid.points().len(), false);
    for leaf in surface.pyramid().leaves(near_route) {
        leaf.rows.for_each(|row| is_near[row * grid.columns..][leaf.columns.clone()].fill(true));
    }
    surface.with_clutter(|column, row| {
        let centre = grid.centre(column, row);
        let is_cleared =
            is_near[centre as usize] && Approach::within(route, grid.plan(centre), reach).is_some();
        if is_cleared { 0.0 } else { surface.clutter(column, row).unwrap_or_default() }
    })
}

/// The length over which a line, once lifted, is strictly below a cover that has the same positions.
pub(crate) fn length_under(line: &Terrain, lift: &Number, cover: &Terrain) -> f64 {
    let mut depths = line
        .vertices()
        .zip(cover.vertices())
        .map(|(low, high)| (low.x.to_f64(), (&(&high.y - &low.y) - lift).to_f64()));
    let (mut last, mut length) = (depths.next().unwrap_or_default(), 0.0);
    for (x, depth) in depths {
        let (deepest, shallowest) = (depth.max(last.1), depth.min(last.1));
        if deepest > 0.0 {
            length += (x - last.0) * deepest / (deepest - shallowest.min(0.0));
        }
        last = (x, depth);
    }
    length
}
