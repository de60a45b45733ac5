//! What tracing reads of the targets, worked out once for all towers.

use std::cmp::Ordering;

use rayon::prelude::*;
use vorvis_colvis::internal::{BoxTree, OutOfMemory, Span, with_capacity};
use vorvis_exact::sign;
use vorvis_terrain::internal::Recipes;

use crate::sight::{Landmark, SurfaceSight, where_not_negative};
use crate::world::{floats, floor};

pub(crate) struct Targets {
    /// The targets at the vertices, lowered.
    pub(super) runs: BoxTree,
    /// For each, a whole height that it is not below before it is lowered.
    pub(super) floors: Vec<i32>,
    /// For each, whether it is above the top, on it or below.
    pub(super) sides: Vec<Ordering>,
    /// The parts of the route whose targets are not below the top.
    pub(super) exposed: Vec<Span>,
    /// No target is further from height 0, before it is lowered.
    pub(super) height: f64,
}

impl Targets {
    pub(crate) fn new(sight: &SurfaceSight) -> Result<Self, OutOfMemory> {
        fn each<T: Send>(
            count: usize,
            value: impl Fn(usize) -> T + Sync + Send,
        ) -> Result<Vec<T>, OutOfMemory> {
            let mut values = with_capacity(count)?;
            values.par_extend((0..count).into_par_iter().with_min_len(1024).map(value));
            Ok(values)
        }
        let (path, lift) = (&sight.space.path, &sight.lift);
        let (count, all) = (path.boxes.points().len(), path.boxes.bounds(path.boxes.root()));
        let sides = each(count, |vertex| {
            match sight.route.has_own_heights() || sight.route.surface().has_clutter() {
                true => sign!(A => sight.above_top::<A>(vertex)),
                false => lift.number.cmp(&0.into()),
            }
        })?;
        let mut exposed = Vec::new();
        for (piece, &signs) in sides.array_windows().enumerate() {
            if let Some(span) =
                where_not_negative(piece, signs, || sight.cut(piece, Landmark::Portal.recipe([0; 2])))
            {
                span.append_to(&mut exposed, sight)?;
            }
        }
        Ok(Self {
            runs: BoxTree::new(each(count, |vertex| floats(sight.target(vertex)))?)?,
            floors: each(count, |vertex| floor(&path.exact(vertex)[2]).saturating_add(floor(&lift.number)))?,
            sides,
            exposed,
            height: all.low[2].abs().max(all.high[2].abs()) + lift.float,
        })
    }
}
