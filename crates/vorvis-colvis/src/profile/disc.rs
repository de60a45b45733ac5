//! Which targets are within a viewpoint's range.

use std::cmp::Ordering;

use vorvis_exact::internal::{Approx, Arithmetic, Xy};
use vorvis_terrain::Direction;
use vorvis_terrain::internal::{Band, Cut, Recipes};

use super::sight::{Disc, Landmark};
use crate::ball::Ball;
use crate::memory::{OutOfMemory, push};
use crate::span::Span;

impl Disc<'_> {
    /// The vertices beyond which x alone is out of range.
    pub(crate) fn outermost_vertices(&self) -> [usize; 2] {
        let (chain, x) = (self.sight.chain(), self.sight.viewpoints[self.viewpoint as usize].x());
        [chain.locate_clamped(&(x - self.radius)).left, chain.locate_clamped(&(x + self.radius)).right]
    }

    /// The parts of `spans` that are in range. It does not look at the ground between them.
    pub(crate) fn clip(&self, spans: impl Iterator<Item = Span>) -> Result<Vec<Span>, OutOfMemory> {
        let (sight, mut clipped) = (self.sight, Vec::new());
        for span in spans {
            let (mut at, last) = (span.start.edge(), span.end.next_vertex());
            let mut entry = self.holds(at).then(|| Cut::before_vertex(at));
            while let Some(start) = entry.take().or_else(|| {
                // The same edge may leave the disc again.
                at = self.next_arrival(Direction::Right, at, last)? - 1;
                Some(self.crossing(at, Landmark::RangeEntry))
            }) {
                let outside =
                    sight.chain().first_by_bands(at, last, |band| self.covers(band), |v| !self.holds(v));
                let end =
                    outside.map_or(span.end, |vertex| self.crossing(vertex - 1, Landmark::RangeExit).after());
                if let Some(part) = span.common(Span { start, end }, sight) {
                    push(&mut clipped, part)?;
                }
                at = outside.unwrap_or(last);
            }
        }
        Ok(clipped)
    }

    /// From a vertex outside the disc, the far end of the first edge that comes into it.
    pub(crate) fn next_arrival(&self, direction: Direction, from: usize, to: usize) -> Option<usize> {
        let arrives = |vertex: usize| self.holds(vertex) || self.is_cut_by(direction.edge_before(vertex));
        self.sight.chain().first_by_bands(from, to, |band| self.misses(band), arrives)
    }

    fn crossing(&self, edge: usize, kind: Landmark) -> Cut {
        self.sight.cut(edge, kind.recipe([self.viewpoint, 0]))
    }

    /// The steps from the eye to the targets over the band's corners: lower left, upper left, and so on.
    fn corners(&self, band: &Band) -> [Xy<Approx>; 4] {
        [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)].map(|(end, side): (usize, f64)| {
            let [x, y] = band.ends[end].map(|float| Approx::new(float, 0.0));
            self.sight.to_target(self.viewpoint, Xy { x, y: y + Approx::new(side * band.thickness, 0.0) })
        })
    }

    fn covers(&self, band: &Band) -> bool {
        let radius_squared = self.radius::<Approx>().squared();
        self.corners(band)
            .iter()
            .all(|corner| (corner.norm_squared() - radius_squared).sign() == Some(Ordering::Less))
    }

    /// Whether a tangent of the disc, square to the way to the band's middle, has the whole band beyond it.
    fn misses(&self, band: &Band) -> bool {
        let corners = self.corners(band);
        let middle = |a: Approx, b: Approx| Approx::new(a.value() + b.value(), 0.0);
        let normal = Xy { x: middle(corners[0].x, corners[3].x), y: middle(corners[0].y, corners[3].y) };
        let tangent = (normal.norm_squared() * self.radius::<Approx>().squared()).sqrt();
        corners.iter().all(|corner| (corner.dot(normal) - tangent).sign() == Some(Ordering::Greater))
    }
}
