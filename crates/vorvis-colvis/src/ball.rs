//! Where a line of targets enters a viewpoint's range, and leaves it.

use vorvis_exact::internal::{Arithmetic, Xyz};
use vorvis_exact::sign;

/// The points within range of one eye. It is convex, so it holds at most one span of an edge.
pub trait Ball {
    /// The range.
    fn radius<A: Arithmetic>(&self) -> A;

    /// From the eye to the target at a vertex.
    fn step_to<A: Arithmetic>(&self, vertex: usize) -> Xyz<A>;

    /// From the first end of an edge to its second.
    fn along<A: Arithmetic>(&self, edge: usize) -> Xyz<A>;

    /// Whether the target at a vertex is in range.
    #[inline]
    fn holds(&self, vertex: usize) -> bool {
        sign!(A => self.step_to::<A>(vertex).norm_squared() - self.radius::<A>().squared()).is_le()
    }

    /// Whether an edge with both ends outside passes through it.
    fn is_cut_by(&self, edge: usize) -> bool {
        sign!(A => self.step_to::<A>(edge).dot(self.along(edge))).is_lt()
            && sign!(A => self.step_to::<A>(edge + 1).dot(self.along(edge))).is_gt()
            && sign!(A => self.discriminant::<A>(edge)).is_ge()
    }

    /// The shares of the way at which an edge's line enters and leaves: the roots of |step + share · along|² = r².
    fn crossing_share<A: Arithmetic>(&self, edge: usize, is_entry: bool) -> A {
        let (root, along) = (self.discriminant::<A>(edge).sqrt(), self.along::<A>(edge));
        let signed_root = if is_entry { -root } else { root };
        (signed_root - self.step_to(edge).dot(along.clone())) / along.norm_squared()
    }

    /// Negative if the edge's line misses it.
    fn discriminant<A: Arithmetic>(&self, edge: usize) -> A {
        let along = self.along::<A>(edge);
        self.radius::<A>().squared() * along.clone().norm_squared()
            - self.step_to(edge).cross(along).norm_squared()
    }
}
