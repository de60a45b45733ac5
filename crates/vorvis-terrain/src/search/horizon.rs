//! The first edge that faces away from an eye, which is strictly below that edge's line.

use std::cmp::Ordering;

use vorvis_exact::internal::{FLOAT_ERROR, Scalar, TINY, Xy, count};
use vorvis_exact::{Rung, sign};

use crate::chain::Chain;
use crate::index::{Direction, LAZY_LEVEL, Node, Search, highest_line};

/// A walk scans about this many edges before it asks for any envelope.
const PATIENCE: usize = 96;
/// A tie counts as this many more.
const TIE_COST: usize = 8;

pub(super) struct HorizonSearch<'a> {
    chain: &'a Chain,
    eye: &'a Xy<Scalar>,
    direction: Direction,
    effort: usize,
    /// The eye lies on the line of the edge just scanned, strictly behind its far end.
    is_grazing: bool,
}

impl<'a> HorizonSearch<'a> {
    #[inline(always)]
    pub(super) fn new(chain: &'a Chain, eye: &'a Xy<Scalar>, direction: Direction) -> Self {
        Self { chain, eye, direction, effort: 0, is_grazing: false }
    }

    /// `Less` if the eye is strictly below the line of `edge`; `None` if floats cannot tell.
    #[inline(always)]
    pub(super) fn float_side_of_edge(&self, edge: usize) -> Option<Ordering> {
        let ((xs, ys), eye) = (self.chain.floats(), self.eye);
        let (x, y) = (xs[edge], ys[edge]);
        let [run, rise] = [xs[edge + 1] - x, ys[edge + 1] - y];
        let [away, up] = [eye.x.float - x, eye.y.float - y];
        let offset = run * up - rise * away;
        // Each difference is off by at most 3F times these sizes, which bound the three floats of its axis.
        // A product is then off by one factor's error times the other factor, error included.
        let (wide, tall) = (run.abs() + away.abs(), rise.abs() + up.abs());
        let [x_error, y_error] =
            [x.abs() + wide, y.abs() + tall].map(|size| 3.0 * (FLOAT_ERROR * size + TINY));
        let error = x_error * (tall + 2.0 * y_error) + y_error * wide + TINY;
        (offset.abs() > error && offset.is_finite()).then(|| {
            count(Rung::Float);
            if offset < 0.0 { Ordering::Less } else { Ordering::Greater }
        })
    }

    #[cold]
    fn exact_side_of_edge(&self, edge: usize) -> Ordering {
        sign!(tie A => self.chain.edge::<A>(edge).offset(self.eye.get()))
    }
}

impl Search for HorizonSearch<'_> {
    const LOWEST_LEVEL: u32 = LAZY_LEVEL;

    #[inline(always)]
    fn is_clear(&mut self, node: Node) -> bool {
        let chain = self.chain;
        // The edge before the node faces the eye, and only a peak can change that.
        let has_peak = chain.peaks.any(chain, node);
        if has_peak && self.effort < PATIENCE {
            return false;
        }
        self.is_grazing = false;
        if !has_peak {
            return true;
        }
        let lines = chain.envelopes.get(chain, &chain.peaks, self.direction, node);
        let edge = lines[highest_line(chain, lines, &self.eye.x)] as usize;
        let side = self.float_side_of_edge(edge);
        side.unwrap_or_else(|| self.exact_side_of_edge(edge)).is_ge()
    }

    #[inline(always)]
    fn is_answer(&mut self, vertex: usize) -> bool {
        let edge = self.direction.edge_before(vertex);
        self.effort += 1;
        let side = self.float_side_of_edge(edge).unwrap_or_else(|| {
            self.effort += TIE_COST;
            if self.is_grazing {
                // Only the turn from the previous edge matters, and that is cheaper to find.
                let joint = self.direction.step_back(vertex);
                self.chain.turn([joint - 1, joint, joint + 1])
            } else {
                self.exact_side_of_edge(edge)
            }
        });
        self.is_grazing = side.is_eq();
        side.is_lt()
    }
}
