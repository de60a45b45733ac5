//! One coordinate of every vertex: floats for the filters, and a compact way back to the exact values.

use std::num::NonZeroU64;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use vorvis_exact::internal::{
    Arithmetic, Decimal, FLOAT_ERROR, Scalar, TINY, UNIT_ROUNDOFF, from_machine_parts, machine_parts,
};
use vorvis_exact::{Number, nearest_f64, rational};

/// Below 2⁴⁸, the eight roundoffs that a float may be off stay under half a grid step.
const LARGEST_GRID_INDEX: f64 = (1u64 << 48) as f64;

#[derive(Clone, Debug, Default)]
pub(crate) struct Coordinates {
    /// Each within `FLOAT_ERROR` of its exact value.
    pub(crate) floats: Vec<f64>,
    exact: Exact,
}

#[derive(Clone, Debug)]
enum Exact {
    /// Integers and short decimals take no memory: the float names the grid point.
    Grid(Grid),
    /// A long number allocates for itself alone.
    Listed(Vec<Number>),
    /// Heights under curvature, worked out on demand.
    Lowered(Arc<Lowering>),
}

impl Default for Exact {
    fn default() -> Self {
        Self::Grid(Grid { denominator: NonZeroU64::MIN, largest: 0.0 })
    }
}

/// The multiples of 1/`denominator` up to `largest` in magnitude.
#[derive(Clone, Copy, Debug)]
struct Grid {
    denominator: NonZeroU64,
    largest: f64,
}

impl Grid {
    /// The grid that holds both, if floats can still tell its points apart.
    #[inline(always)]
    fn union(self, other: Self) -> Option<Self> {
        let (mine, theirs) = (self.denominator, other.denominator);
        let denominator = match () {
            () if mine == theirs || mine.get() % theirs == 0 => mine,
            () if theirs.get() % mine == 0 => theirs,
            () => mine.checked_mul(theirs)?,
        };
        let largest = if other.largest > self.largest { other.largest } else { self.largest };
        (largest * denominator.get() as f64 <= LARGEST_GRID_INDEX).then_some(Self { denominator, largest })
    }

    #[inline]
    fn index_of(self, float: f64) -> i64 {
        (float * self.denominator.get() as f64 + 0.5f64.copysign(float)) as i64
    }
}

impl Coordinates {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self { floats: Vec::with_capacity(capacity), exact: Exact::default() }
    }

    pub(crate) fn lowered(lowering: Lowering) -> Self {
        let floats =
            (0..lowering.xs.floats.len()).into_par_iter().map(|vertex| lowering.float(vertex)).collect();
        Self { floats, exact: Exact::Lowered(Arc::new(lowering)) }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, number: &Number) {
        let float = Scalar::float_of(number);
        let grid = machine_parts(number).map(|(_, denominator)| Grid { denominator, largest: float.abs() });
        if !self.widen_grid(grid) {
            self.listed().push(number.clone());
        }
        self.floats.push(float);
    }

    pub(crate) fn extend(&mut self, decimals: &[Decimal]) {
        let finest =
            Decimal { digits: 0, places: decimals.iter().map(|decimal| decimal.places).max().unwrap_or(0) };
        let floats =
            decimals.iter().map(|decimal| decimal.digits as f64 / decimal.denominator().get() as i64 as f64);
        let largest = match finest.places {
            0 => decimals.iter().map(|decimal| decimal.digits.abs()).max().unwrap_or(0) as f64,
            _ => floats
                .clone()
                .fold(0.0, |largest, float| if float.abs() > largest { float.abs() } else { largest }),
        };
        if !self.widen_grid(Some(Grid { denominator: finest.denominator(), largest })) {
            self.listed().extend(decimals.iter().map(|decimal| decimal.number()));
        }
        match finest.places {
            0 => self.floats.extend(decimals.iter().map(|decimal| decimal.digits as f64)),
            _ => self.floats.extend(floats),
        }
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let grid = if let Exact::Grid(grid) = other.exact { Some(grid) } else { None };
        if !self.widen_grid(grid) {
            self.listed().extend((0..other.floats.len()).map(|index| other.number(index)));
        }
        self.floats.extend_from_slice(&other.floats);
    }

    #[inline(always)]
    fn widen_grid(&mut self, other: Option<Grid>) -> bool {
        let Exact::Grid(grid) = &mut self.exact else { return false };
        other.and_then(|other| grid.union(other)).map(|union| *grid = union).is_some()
    }

    fn listed(&mut self) -> &mut Vec<Number> {
        if !matches!(self.exact, Exact::Listed(_)) {
            let mut numbers = Vec::with_capacity(self.floats.capacity());
            numbers.extend((0..self.floats.len()).map(|index| self.number(index)));
            self.exact = Exact::Listed(numbers);
        }
        let Exact::Listed(numbers) = &mut self.exact else { unreachable!("just made a list") };
        numbers
    }

    /// The value times a factor that is the same for every vertex, if all are short enough for that.
    #[inline]
    pub(crate) fn grid_index(&self, index: usize) -> Option<i64> {
        let Exact::Grid(grid) = self.exact else { return None };
        Some(grid.index_of(self.floats[index]))
    }

    /// The differences of [`grid_index`](Self::grid_index) along some edges.
    #[inline]
    pub(crate) fn grid_steps(&self, edges: Range<usize>) -> Option<impl Iterator<Item = i64>> {
        let Exact::Grid(grid) = self.exact else { return None };
        let mut previous = grid.index_of(self.floats[edges.start]);
        let ends = self.floats[edges.start + 1..=edges.end].iter().map(move |&float| grid.index_of(float));
        Some(ends.map(move |end| end - std::mem::replace(&mut previous, end)))
    }

    #[inline]
    pub(crate) fn number(&self, index: usize) -> Number {
        match &self.exact {
            Exact::Grid(grid) => from_machine_parts(grid.index_of(self.floats[index]), grid.denominator),
            Exact::Listed(numbers) => numbers[index].clone(),
            Exact::Lowered(lowering) => rational!(A => lowering.height::<A>(index)),
        }
    }

    #[inline(always)]
    pub(crate) fn get<A: Arithmetic>(&self, index: usize) -> A {
        let float = self.floats[index];
        A::cached(
            float,
            #[inline(always)]
            || match &self.exact {
                Exact::Grid(Grid { denominator: NonZeroU64::MIN, .. }) => A::whole(float),
                _ => A::unless_whole(|| self.get_fraction(index)),
            },
        )
    }

    fn get_fraction<A: Arithmetic>(&self, index: usize) -> A {
        match &self.exact {
            Exact::Grid(grid) => {
                A::of(&from_machine_parts(grid.index_of(self.floats[index]), grid.denominator))
            }
            Exact::Listed(numbers) => A::of(&numbers[index]),
            Exact::Lowered(lowering) => lowering.height(index),
        }
    }
}

/// The heights y − x²/(2R) of a chain.
#[derive(Debug)]
pub(crate) struct Lowering {
    pub(crate) xs: Arc<Coordinates>,
    pub(crate) ys: Arc<Coordinates>,
    /// 1/(2R)
    pub(crate) factor: Scalar,
}

impl Lowering {
    fn height<A: Arithmetic>(&self, vertex: usize) -> A {
        self.ys.get::<A>(vertex) - self.xs.get::<A>(vertex).squared() * self.factor.get()
    }

    /// The height to within `FLOAT_ERROR`, as all coordinates must give it.
    fn float(&self, vertex: usize) -> f64 {
        // Short integers convert exactly, so only the factor and three operations round.
        let is_exact =
            |axis: &Coordinates| axis.grid_index(vertex).is_some_and(|i| i as f64 == axis.floats[vertex]);
        let input_error = |axis: &Coordinates| if is_exact(axis) { 0.0 } else { FLOAT_ERROR };
        let (x, y) = (self.xs.floats[vertex], self.ys.floats[vertex]);
        let drop = x * x * self.factor.float;
        let error =
            (2.0 * input_error(&self.xs) + 4.0 * UNIT_ROUNDOFF) * drop + input_error(&self.ys) * y.abs();
        let clear_of_underflow = (TINY..1.0).contains(&self.factor.float);
        if clear_of_underflow
            && drop.is_finite()
            && error < (FLOAT_ERROR - 2.0 * UNIT_ROUNDOFF) * (y - drop).abs()
        {
            y - drop
        } else {
            nearest_f64!(A => self.height::<A>(vertex))
        }
    }
}

#[cfg(test)]
mod tests;
