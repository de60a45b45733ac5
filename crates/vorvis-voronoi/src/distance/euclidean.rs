//! Straight-line distance: the winner changes wherever the targets cross the bisector of two eyes.

use std::cmp::Ordering;
use std::sync::Arc;

use vorvis_colvis::internal::{Span, Stage, stage};
use vorvis_exact::internal::{Arithmetic, Frame, LineFormula};
use vorvis_terrain::Direction;
use vorvis_terrain::internal::{Chain, Goal, Probe, Recipe, Recipes};

use super::{BISECTOR, Distance, Verdict};
use crate::Viewsheds;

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
    /// The difference of squared distances is linear on an edge. So the winner changes on an edge exactly
    /// when its ends have different winners, and then once. The tied point goes to the lower number.
    #[inline]
    fn duel(&self, a: u32, b: u32, span: Span) -> Verdict {
        let viewpoints = [a.min(b), a.max(b)];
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
