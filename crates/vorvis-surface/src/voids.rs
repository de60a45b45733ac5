//! Whether a sight line could cross a void, whatever may block it on the way.
//!
//! A void leaves unknown the six triangles round it, but for their outer rim. The ends of a sight line are known to
//! be clear of voids, so one that passes over a void's own edges also passes through one of those triangles, or
//! over the void itself.

use std::cmp::Ordering;

use vorvis_exact::internal::{DirectedLine, Scalar, Xy};
use vorvis_exact::{Number, sign};

use crate::grid::{Centre, Grid, Patch};
use crate::surface::scalars;

type Triangle = [Xy<Scalar>; 3];

fn turn(a: &Xy<Scalar>, b: &Xy<Scalar>, c: &Xy<Scalar>) -> Ordering {
    sign!(A => DirectedLine::through(a.get::<A>(), b.get()).offset(c.get()))
}

/// Whether a closed `fan`, which may be flat, meets the inside of an anticlockwise triangle: no side parts them.
fn meets_inside(fan: &Triangle, triangle: &Triangle) -> bool {
    (0..3).all(|at| {
        let [a, b, other] = [0, 1, 2].map(|step| &fan[(at + step) % 3]);
        let sides = triangle.each_ref().map(|corner| turn(a, b, corner));
        let is_all = |side: Ordering| {
            sides.contains(&side) && !sides.contains(&side.reverse()) && turn(a, b, other) != side
        };
        !is_all(Ordering::Less)
            && !is_all(Ordering::Greater)
            && fan.iter().any(|corner| turn(&triangle[at], &triangle[(at + 1) % 3], corner).is_gt())
    })
}

/// Whether a closed `fan`, which may be flat, holds a point.
fn holds(fan: &Triangle, point: &Xy<Scalar>) -> bool {
    let sides = [0, 1, 2].map(|at| turn(&fan[at], &fan[(at + 1) % 3], point));
    let is_amid = |axis: fn(&Xy<Scalar>) -> &Scalar| {
        let orders = fan.each_ref().map(|corner| axis(corner).number.cmp(&axis(point).number));
        orders != [Ordering::Less; 3] && orders != [Ordering::Greater; 3]
    };
    !(sides.contains(&Ordering::Less) && sides.contains(&Ordering::Greater))
        && is_amid(|p| &p.x)
        && is_amid(|p| &p.y)
}

/// A void of the patch that some height under the `fan` depends on.
pub(crate) fn void_under(grid: &Grid, patch: &Patch, fan: &Triangle) -> Option<[usize; 2]> {
    let plan = |centre: Centre| scalars(grid.plan(centre).map(Number::from));
    let void = grid.triangles(patch).find_map(|triangle| {
        let mut voids = triangle.into_iter().filter(|&centre| grid.is_void(centre)).peekable();
        let first = *voids.peek()?;
        if meets_inside(fan, &triangle.map(plan)) {
            Some(first)
        } else {
            voids.find(|&void| holds(fan, &plan(void)))
        }
    });
    void.map(|centre| grid.cell(centre))
}
