//! Which targets a tower could see if nothing stood in the way.

use std::cmp::Ordering;

use vorvis_colvis::internal::{Ball, OutOfMemory, Run, Span};
use vorvis_exact::internal::{Approx, Arithmetic, Xyz};
use vorvis_terrain::internal::Recipes;

use crate::sight::{Landmark, Sphere, SurfaceSight};

/// The parts of the route that are in range, in order.
pub(crate) fn reach(sight: &SurfaceSight, viewpoint: u32) -> Result<Vec<Span>, OutOfMemory> {
    let boxes = &sight.space.path.boxes;
    let Some(sphere) = Sphere::of(sight, viewpoint) else {
        return Ok(vec![Span::of_edges(boxes.edges(boxes.root()))]);
    };
    let depth = |step: Xyz<Approx>| sphere.radius::<Approx>().squared() - step.norm_squared();
    let part_of = |piece: usize| {
        let (whole, holds) =
            (Span::of_edges(piece..piece + 1), [piece, piece + 1].map(|at| sphere.holds(at)));
        let crossing = |kind: Landmark| sight.cut(piece, kind.recipe([viewpoint, 0]));
        (holds.contains(&true) || sphere.is_cut_by(piece)).then(|| Span {
            start: if holds[0] { whole.start } else { crossing(Landmark::RangeEntry) },
            end: if holds[1] { whole.end } else { crossing(Landmark::RangeExit).after() },
        })
    };
    spans_inside(sight, viewpoint, depth, part_of)
}

/// The parts of the route inside a shape round an eye. `depth` is positive for a step from the eye that ends inside,
/// which settles whole runs in floats. `part_of` settles a piece exactly.
fn spans_inside(
    sight: &SurfaceSight,
    viewpoint: u32,
    depth: impl Fn(Xyz<Approx>) -> Approx,
    part_of: impl Fn(usize) -> Option<Span>,
) -> Result<Vec<Span>, OutOfMemory> {
    let (boxes, eye) = (&sight.space.path.boxes, sight.space.eyes[viewpoint as usize].get());
    let (mut spans, mut runs): (_, Vec<Run>) = (Vec::new(), vec![boxes.root()]);
    while let Some(run) = runs.pop() {
        match depth(boxes.bounds(run).as_point() - eye).sign() {
            Some(Ordering::Less) => {}
            Some(_) => Span::of_edges(boxes.edges(run)).append_to(&mut spans, sight)?,
            None if run.level > 0 => runs.extend(boxes.halves(run).rev()),
            None => part_of(run.index).map_or(Ok(()), |span| span.append_to(&mut spans, sight))?,
        }
    }
    Ok(spans)
}
