//! Which targets a tower could see if nothing stood in the way.

use std::cmp::Ordering;

use vorvis_colvis::internal::{Ball, OutOfMemory, Run, Span, push};
use vorvis_exact::internal::{Approx, Arithmetic, Xyz};
use vorvis_exact::sign;
use vorvis_terrain::internal::Recipes;

use crate::sight::{Landmark, Sphere, SurfaceSight, where_not_negative};

/// The parts of the route that are in its range and its sector, in order. An eye under the top has none.
pub(crate) fn reach(sight: &SurfaceSight, viewpoint: u32) -> Result<Vec<Span>, OutOfMemory> {
    let (tower, boxes) = (&sight.world.towers()[viewpoint as usize], &sight.space.path.boxes);
    let mut spans = match Sphere::of(sight, viewpoint) {
        _ if tower.footing.is_under_top() => return Ok(Vec::new()),
        Some(sphere) => in_range(sight, viewpoint, &sphere)?,
        None => vec![Span::of_edges(boxes.edges(boxes.root()))],
    };
    let Some(wedge) = tower.wedge else { return Ok(spans) };
    let in_half_plane = |half_plane: u32| {
        let recipe = Landmark::SectorEdge.recipe([viewpoint, half_plane]);
        let part_of = |piece: usize| {
            let signs = [piece, piece + 1].map(|vertex| sign!(A => sight.linear_form::<A>(recipe, vertex)));
            where_not_negative(piece, signs, || sight.cut(piece, recipe))
        };
        spans_inside(sight, viewpoint, |step| wedge.depth(half_plane, step.plan()), part_of)
    };
    if wedge.is_reflex {
        return common(sight, &spans, &Span::union(&in_half_plane(0)?, &in_half_plane(1)?, sight)?);
    }
    for half_plane in wedge.half_planes() {
        spans = common(sight, &spans, &in_half_plane(half_plane)?)?;
    }
    Ok(spans)
}

/// What two sorted lists of spans share. It is quickest if the first is the shorter.
pub(crate) fn common(sight: &SurfaceSight, few: &[Span], many: &[Span]) -> Result<Vec<Span>, OutOfMemory> {
    let mut spans = Vec::new();
    few.iter().flat_map(|span| span.parts_in(many, sight)).try_for_each(|part| push(&mut spans, part))?;
    Ok(spans)
}

fn in_range(sight: &SurfaceSight, viewpoint: u32, sphere: &Sphere<'_>) -> Result<Vec<Span>, OutOfMemory> {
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
