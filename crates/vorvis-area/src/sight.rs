//! The exact questions about one eye and one target. Sweeps ask them wherever floats leave a doubt.

use std::cmp::Ordering;

use vorvis_exact::internal::{Approx, Arithmetic, Scalar};
use vorvis_exact::{Number, Rational, rational, sign};
use vorvis_surface::internal::{Centre, Placed, World};

/// An edge of a triangle.
pub(crate) type Edge = [Centre; 2];

/// The least and the greatest east, north and height of some ground.
pub(crate) type Extent = [[i32; 3]; 2];

/// A squared distance in mm², within 2⁻²³ of itself plus 2⁻¹⁰. It may have overflowed.
///
/// Rounding to `f32` gives half of the first part, and steps in plan are exact. A height of the eye over 2³² is far from
/// any ground, so its error is relative and tiny. A lesser one is off by η ≤ 2⁻¹⁸, and 2ηd + η² < 2⁻²⁵d² + 2⁻¹⁰.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Squared(pub(crate) f32);

impl Squared {
    #[inline(always)]
    fn of([x, y, z]: [f64; 3]) -> Self {
        Self((x * x + y * y + z * z) as f32)
    }

    /// Any that is less than this is surely less. It allows for both errors twice over, and so for its own rounding.
    #[inline(always)]
    pub(crate) fn lower_bound(self) -> f32 {
        let finite = if self.0 < f32::MAX { self.0 } else { f32::MAX };
        finite * (1.0 - 4.0 * f32::EPSILON) - 1.0 / 256.0
    }

    #[inline(always)]
    fn is_surely_under(self, other: Self) -> bool {
        self.0 < other.lower_bound()
    }

    #[inline(always)]
    pub(crate) fn compare(self, other: Self, exactly: impl FnOnce() -> Ordering) -> Ordering {
        match (self.is_surely_under(other), other.is_surely_under(self)) {
            (true, _) => Ordering::Less,
            (_, true) => Ordering::Greater,
            _ => exactly(),
        }
    }
}

/// Positive where `b` points anticlockwise of `a`.
#[inline(always)]
pub(crate) fn cross(a: [i64; 2], b: [i64; 2]) -> i128 {
    i128::from(a[0]) * i128::from(b[1]) - i128::from(a[1]) * i128::from(b[0])
}

/// A tower that looks at targets of one height. All lengths are in millimetres.
pub(crate) struct Eye<'a> {
    world: &'a World,
    pub(crate) placed: &'a Placed,
    /// Towers stand at whole millimetres.
    pub(crate) plan: [i64; 2],
    /// Lowered by curvature, for sight.
    pub(crate) height: Scalar,
    /// As given, less the target height, for distances.
    sunk: Scalar,
    /// The target height.
    pub(crate) lift: Scalar,
    squared_range: Option<Scalar>,
}

impl<'a> Eye<'a> {
    pub(crate) fn new(world: &'a World, tower: usize, lift: &Number) -> Self {
        let (placed, unit) = (&world.towers()[tower], world.millimetres_per_unit());
        Self {
            world,
            placed,
            plan: [placed.eye.x.float as i64, placed.eye.y.float as i64],
            height: Scalar::new(rational!(A => world.eye::<A>(tower as u32).z)),
            sunk: Scalar::new(&placed.eye.z.number - lift),
            lift: Scalar::new(lift.clone()),
            squared_range: placed
                .viewpoint
                .range()
                .map(|range| Scalar::new(&(range * &unit) * &(range * &unit))),
        }
    }

    /// Nearly its range, or ∞.
    pub(crate) fn range(&self) -> f64 {
        self.squared_range.as_ref().map_or(f64::INFINITY, |range| range.float.sqrt())
    }

    /// The step in plan to a centre. Each part is under 2³¹, so a cross product of two fits an `i64`.
    #[inline(always)]
    pub(crate) fn step(&self, centre: Centre) -> [i64; 2] {
        let [x, y, _] = self.world.top().point(centre);
        [i64::from(x) - self.plan[0], i64::from(y) - self.plan[1]]
    }

    /// How far the top at a centre lies above the eye.
    #[inline(always)]
    pub(crate) fn rise<A: Arithmetic>(&self, centre: Centre) -> A {
        self.world.centre::<A>(self.world.top(), centre).z - self.height.get()
    }

    /// Where the line to a target passes over an edge on the way, if it does.
    ///
    /// ```text
    ///                q        With p, q and t as steps from the eye, t = (α·p + β·q) / D,
    ///     eye -------+---- t  where α = t × q, β = p × t and D = p × q. The line meets the edge
    ///                p        if α, β ≥ 0, and does so before t if α + β > D.
    /// ```
    #[inline]
    pub(crate) fn crossing(&self, edge: Edge, target: Centre) -> Option<Crossing> {
        let [p, q, t] = [edge[0], edge[1], target].map(|centre| self.step(centre));
        let sense = cross(p, q).signum();
        let [alpha, beta, whole] = [cross(t, q), cross(p, t), cross(p, q)].map(|area| area * sense);
        let weights = [alpha, beta, whole].map(|area| area as i64);
        (alpha >= 0 && beta >= 0 && alpha + beta > whole).then_some(Crossing { edge, target, weights })
    }

    /// D times the height above the target's ground of the line that grazes the edge.
    #[inline(always)]
    fn shadow<A: Arithmetic>(&self, Crossing { edge, target, weights }: Crossing) -> A {
        let [alpha, beta, whole] = weights.map(A::integer);
        let ground = self.world.centre::<A>(self.world.ground(), target).z - self.height.get();
        alpha * self.rise(edge[0]) + beta * self.rise(edge[1]) - whole * ground
    }

    /// Whether the line to a target passes strictly under an edge.
    #[inline]
    pub(crate) fn is_blocked(&self, edge: Edge, target: Centre) -> bool {
        self.crossing(edge, target).is_some_and(|crossing| {
            sign!(A => self.shadow::<A>(crossing) - A::integer(crossing.weights[2]) * self.lift.get()).is_gt()
        })
    }

    /// The height at which a target clears an edge, rounded up.
    #[inline]
    pub(crate) fn needed(&self, crossing: Crossing) -> f64 {
        let whole = crossing.weights[2];
        let height = self.shadow::<Approx>(crossing) / Approx::integer(whole);
        rounded_up(height, || rational!(A => self.shadow::<A>(crossing) / A::integer(whole)))
    }

    /// From the eye to the target over a point of the ground.
    #[inline(always)]
    pub(crate) fn distance(&self, point: [i32; 3]) -> Squared {
        let [x, y, z] = point.map(f64::from);
        Squared::of([x - self.plan[0] as f64, y - self.plan[1] as f64, z - self.sunk.float])
    }

    pub(crate) fn exact_distance<A: Arithmetic>(&self, centre: Centre) -> A {
        let [x, y] = self.step(centre).map(A::integer);
        x.squared() + y.squared() + (self.world.ground().get::<A>(centre).z - self.sunk.get()).squared()
    }

    /// For each axis, the least and the greatest step to the targets over some ground.
    #[inline(always)]
    fn gaps(&self, [low, high]: &Extent) -> [[f64; 2]; 3] {
        let eye = [self.plan[0] as f64, self.plan[1] as f64, self.sunk.float];
        [0, 1, 2].map(|axis| {
            let [before, after] = [f64::from(low[axis]) - eye[axis], eye[axis] - f64::from(high[axis])];
            [before.max(after).max(0.0), -before.min(after)]
        })
    }

    /// No target over this ground is nearer.
    #[inline]
    pub(crate) fn least_distance(&self, extent: &Extent) -> Squared {
        Squared::of(self.gaps(extent).map(|[least, _]| least))
    }

    /// Whether all of some ground is out of range even in plan, so that it hides nothing that is in range.
    #[inline]
    pub(crate) fn is_beyond_range(&self, extent: &Extent) -> bool {
        self.squared_range.as_ref().is_some_and(|range| {
            let [[x, _], [y, _], _] = self.gaps(extent);
            Squared(range.float as f32).is_surely_under(Squared::of([x, y, 0.0]))
        })
    }

    /// Whether range and sector surely leave out no target over this ground.
    #[inline]
    pub(crate) fn reaches_all(&self, extent: &Extent) -> bool {
        let is_in_range = |range: &Scalar| {
            Squared::of(self.gaps(extent).map(|[_, most]| most)).is_surely_under(Squared(range.float as f32))
        };
        self.placed.wedge.is_none() && self.squared_range.as_ref().is_none_or(is_in_range)
    }

    /// Whether a target is within range and sector.
    #[inline]
    pub(crate) fn reaches(&self, target: Centre) -> bool {
        let point = self.world.ground().point(target);
        let is_in_range = |range: &Scalar| {
            let exactly = || sign!(A => self.exact_distance::<A>(target) - range.get());
            self.distance(point).compare(Squared(range.float as f32), exactly).is_le()
        };
        self.squared_range.as_ref().is_none_or(is_in_range) && self.placed.faces([point[0], point[1]])
    }
}

/// The line to a target passes over an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    edge: Edge,
    target: Centre,
    /// α, β and D.
    weights: [i64; 3],
}

/// The least whole float that is not below a value, and not below 0.
#[inline]
fn rounded_up(value: Approx, exactly: impl FnOnce() -> Number) -> f64 {
    // Rounding may bring either end onto a whole number, but never past one.
    let [low, high] = [value.value() - value.error(), value.value() + value.error()];
    let above = (low as u32).saturating_add(1).into();
    if high < 0.0 {
        return 0.0;
    } else if above - 1.0 < low && high < above {
        return above;
    }
    let whole = exactly().max(Number::ZERO).to_rational().ceil();
    // This conversion truncates.
    let float = whole.to_f64();
    if Rational::from_f64(float).is_some_and(|float| float < whole) { float.next_up() } else { float }
}

#[cfg(test)]
mod tests {
    use vorvis_exact::nearest_f64;
    use vorvis_surface::{Model, Surface, Tower};

    use super::*;

    #[test]
    fn no_distance_is_under_its_own_lower_bound() {
        // At this height the eye's float is off by far more than the shortest distance's own rounding.
        let surface = Surface::new([30, 2], [0.0, 0.0], [1.234, 1.0], &[800_000; 60]).unwrap();
        for mast in (1..200).map(|parts| Rational::from((parts, 3_000_000_007u64))) {
            let tower = Tower::at((0, 0)).unwrap().with_height(&mast).unwrap();
            let world = World::new(&surface, None, [tower], &Model::new()).unwrap();
            let eye = Eye::new(&world, 0, &Number::ZERO);
            for centre in 0..60 {
                let exact = nearest_f64!(A => eye.exact_distance::<A>(centre));
                assert!(f64::from(eye.distance(world.ground().point(centre)).lower_bound()) <= exact);
            }
        }
    }
}
