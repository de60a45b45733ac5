//! Straight-line distance: the winner changes wherever the targets cross the bisector of two eyes.

use std::cmp::Ordering;
use std::sync::Arc;

use vorvis_colvis::internal::{Span, Stage, stage};
use vorvis_exact::Rung;
use vorvis_exact::internal::{Arithmetic, FLOAT_ERROR, Frame, LineFormula, TINY, count};
use vorvis_terrain::Direction;
use vorvis_terrain::internal::{Chain, Goal, Probe, Recipe, Recipes};

use super::{BISECTOR, Distance, Verdict};
use crate::Viewsheds;

/// Measuring to so few vertices costs less than setting up a bisector.
const FEW_VERTICES: usize = 8;

/// The Euclidean metric on a scene.
#[derive(Clone, Debug)]
pub struct Euclidean {
    /// The scene.
    pub stage: Arc<Stage>,
}

/// Offsets are positive where the second viewpoint is strictly nearer. If the eyes coincide, all are zero.
struct Bisector<'a> {
    stage: &'a Stage,
    viewpoints: [u32; 2],
}

impl LineFormula for Bisector<'_> {
    #[inline]
    fn frame<A: Arithmetic>(&self) -> Frame<A> {
        let eye = |which: usize| self.stage.eyes[self.viewpoints[which] as usize].point.get();
        self.stage.for_targets(Frame::bisector(eye(0), eye(1)))
    }
}

impl Euclidean {
    /// The metric for the scene of these viewsheds.
    pub fn new(viewsheds: &Viewsheds) -> Self {
        Self { stage: Arc::clone(stage(viewsheds)) }
    }

    /// The viewpoint that floats show to be strictly nearer at every vertex round a short span.
    #[inline(always)]
    fn plainly_nearer(&self, viewpoints: [u32; 2], span: Span) -> Option<u32> {
        let vertices = span.start.edge()..span.end.next_vertex() + 1;
        if vertices.len() > FEW_VERTICES {
            return None;
        }
        let [a, b] = viewpoints.map(|viewpoint| &self.stage.eyes[viewpoint as usize].point);
        let lift = self.stage.lift.as_ref().map_or(0.0, |lift| lift.float);
        let [ax, ay, bx, by] = [a.x.float, a.y.float, b.x.float, b.y.float];
        let eye_size = (ax.abs() + ay.abs()) + (bx.abs() + by.abs()) + lift;
        let (xs, ys) = self.chain().floats();
        let mut is_nearer = [true; 2];
        for (&x, &y) in xs[vertices.clone()].iter().zip(&ys[vertices]) {
            let squared = |eye_x: f64, eye_y: f64| (x - eye_x).powi(2) + (y + lift - eye_y).powi(2);
            let lead = squared(bx, by) - squared(ax, ay);
            // With S the sum of all magnitudes, each step is at most S, and is off by under 2F·S + 3·TINY.
            // So each of the four squares is off by under 5F·S² + 7·TINY·(S + 2·TINY), roundings included,
            // and TINY·S ≤ F·S² + TINY²/F. The bound overflows before any square does.
            let size = eye_size + x.abs() + y.abs();
            let error = 64.0 * size * size * FLOAT_ERROR + TINY;
            is_nearer = [is_nearer[0] & (lead > error), is_nearer[1] & (-lead > error)];
        }
        (is_nearer[0] | is_nearer[1]).then(|| {
            count(Rung::Float);
            viewpoints[usize::from(is_nearer[1])]
        })
    }

    /// The difference of squared distances is linear on an edge. So the winner changes on an edge exactly
    /// when its ends have different winners, and then once. The tied point goes to the lower number.
    fn duel_by_bisector(&self, viewpoints: [u32; 2], span: Span) -> Verdict {
        let bisector = Probe::new(self.chain(), Bisector { stage: &self.stage, viewpoints });
        let mut at = span.start.edge();
        let mut higher_wins = bisector.side(at).is_gt();
        loop {
            let nearer = viewpoints[usize::from(higher_wins)];
            let goal =
                if higher_wins { Goal::reaching(Ordering::Less) } else { Goal::passing(Ordering::Greater) };
            let Some(vertex) = bisector.first_vertex(goal, Direction::Right, at, span.end.next_vertex())
            else {
                return Verdict::lasting(nearer);
            };
            let tie = bisector.crossing(self, vertex - 1, Recipe { kind: BISECTOR, operands: viewpoints });
            let change = if higher_wins { tie } else { tie.after() };
            if self.precedes(span.start, change) {
                return Verdict::up_to(self, nearer, change, span);
            }
            (at, higher_wins) = (vertex, !higher_wins);
        }
    }
}

impl Recipes for Euclidean {
    #[inline]
    fn chain(&self) -> &Chain {
        self.stage.chain()
    }

    fn share<A: Arithmetic>(&self, edge: usize, recipe: Recipe) -> A {
        if recipe.kind != BISECTOR {
            return self.stage.share(edge, recipe);
        }
        let bisector = Bisector { stage: &self.stage, viewpoints: recipe.operands };
        bisector.frame().crossing(self.chain().vertex(edge), self.chain().vertex(edge + 1))
    }
}

impl Distance for Euclidean {
    #[inline(always)]
    fn duel(&self, a: u32, b: u32, span: Span) -> Verdict {
        match self.plainly_nearer([a, b], span) {
            Some(nearer) => Verdict::lasting(nearer),
            None => self.duel_by_bisector([a.min(b), a.max(b)], span),
        }
    }
}
