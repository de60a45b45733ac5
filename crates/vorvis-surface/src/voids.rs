//! Whether a sight line could cross a void, whatever may block it on the way.
//!
//! A void leaves unknown the six triangles round it, but for their outer rim. The ends of a sight line are known to
//! be clear of voids, so one that passes over a void's own edges also passes through one of those triangles, or
//! over the void itself.

use std::cmp::Ordering;

use vorvis_colvis::internal::{Run, Span};
use vorvis_exact::internal::{Frame, Scalar, Xy, Xyz};
use vorvis_exact::sign;

use crate::Surface;
use crate::beam::Beam;
use crate::grid::{Centre, Patch};
use crate::pyramid::Brood;
use crate::sight::SurfaceSight;
use crate::surface::scalars;
use crate::trace::{overlapping, span_of};

type Triangle = [Xy<Scalar>; 3];

fn turn(a: &Xy<Scalar>, b: &Xy<Scalar>, c: &Xy<Scalar>) -> Ordering {
    sign!(A => Frame::through(a.get::<A>(), b.get()).offset(c.get()))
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

impl Surface {
    /// A void of the patch that some height under the triangle with these corners depends on.
    pub(crate) fn void_under(&self, patch: &Patch, corners: [&Xyz<Scalar>; 3]) -> Option<[usize; 2]> {
        let (grid, fan) =
            (self.ground(), corners.map(|corner| Xy { x: corner.x.clone(), y: corner.y.clone() }));
        let plan = |centre: Centre| scalars([0, 1].map(|axis| grid.point(centre)[axis].into()));
        let void = grid.triangles(patch).find_map(|triangle| {
            let mut voids = triangle.into_iter().filter(|&centre| grid.is_void(centre)).peekable();
            let first = *voids.peek()?;
            let crossed = meets_inside(&fan, &triangle.map(plan)).then_some(first);
            crossed.or_else(|| voids.find(|&void| holds(&fan, &plan(void))))
        });
        void.map(|centre| grid.cell(centre))
    }
}

impl SurfaceSight {
    /// A void under a line from the eye to a piece of the route that is at least partly in range.
    pub(crate) fn void_in_sight(&self, viewpoint: u32) -> Option<[usize; 2]> {
        let (pyramid, run) = (self.world.surface.pyramid(), self.space.path.boxes().root());
        let search = || self.void_towards(viewpoint, &self.in_range(viewpoint), run, &[pyramid.root()]);
        (pyramid.quad(pyramid.root().parent).with_void != 0).then(search).flatten()
    }

    fn void_towards(
        &self,
        viewpoint: u32,
        in_range: &[Span],
        run: Run,
        blocks: &[Brood],
    ) -> Option<[usize; 2]> {
        let (pyramid, path) = (self.world.surface.pyramid(), &self.space.path);
        let (eye, bounds) = (&self.world.towers[viewpoint as usize].eye, path.boxes().bounds(run));
        if blocks.is_empty() || overlapping(in_range, span_of(path.boxes().edges(run))).is_empty() {
            return None;
        }
        let beam = Beam::to_box(&self.world.surface, eye.floats(), bounds);
        // Blocks about as wide as the run.
        let (level, mut suspects) = (run.level.saturating_sub(4), blocks.to_vec());
        pyramid.gather(0, level, &mut suspects, |quad| quad.with_void & beam.crosses(quad));
        suspects.drain(..blocks.len());
        if run.level > 0 {
            return path
                .boxes()
                .halves(run)
                .find_map(|half| self.void_towards(viewpoint, in_range, half, &suspects));
        }
        let fan = [eye, &path.points()[run.index], &path.points()[run.index + 1]];
        suspects
            .into_iter()
            .flat_map(Brood::nodes)
            .find_map(|leaf| self.world.surface.void_under(&pyramid.patch(leaf), fan))
    }
}
