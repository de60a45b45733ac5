//! One coordinate of every vertex: floats for the filters, and a compact way back to the exact values.

use std::num::NonZeroU64;
use std::sync::Arc;

use vorvis_exact::internal::{Arithmetic, Scalar, from_machine_parts, machine_parts};
use vorvis_exact::{Number, rational};

use crate::curvature::Lowering;

/// Below 2⁴⁸, the eight roundoffs that a float may be off stay under half a grid step.
const LARGEST_GRID_INDEX: f64 = (1u64 << 48) as f64;

#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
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

impl Column {
    pub(crate) fn with_capacity(capacity: usize) -> Self {
        Self { floats: Vec::with_capacity(capacity), exact: Exact::default() }
    }

    pub(crate) fn lowered(floats: Vec<f64>, lowering: Lowering) -> Self {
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

    /// The value times a factor that is the same for the whole column, if all are short enough for that.
    #[inline]
    pub(crate) fn grid_index(&self, index: usize) -> Option<i64> {
        let Exact::Grid(grid) = self.exact else { return None };
        Some(grid.index_of(self.floats[index]))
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
                _ => self.get_fraction(index),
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

#[cfg(test)]
mod tests {
    use super::*;

    fn column(texts: &[&str]) -> Column {
        let mut column = Column::default();
        texts.iter().for_each(|text| column.push(&text.parse().unwrap()));
        column
    }

    #[test]
    fn values_come_back_exactly_and_short_ones_take_no_list() {
        let cases: [(&[&str], bool); 6] = [
            (&["0", "-7", "0.25", "-1234.567", "1/3"], true),
            (&["281474976710656", "-281474976710655"], true),
            (&["281474976710656", "0.5"], false),
            (&["1", "16731.860160163287", "2"], false),
            (&["1/1000003", "1/1000033", "1/1000037", "1/1000039"], false),
            (&["5", "1e400", "1e-400"], false),
        ];
        for (texts, on_grid) in cases {
            for split in 0..=texts.len() {
                let mut joined = column(&texts[..split]);
                joined.append(&column(&texts[split..]));
                assert_eq!(joined.grid_index(0).is_some(), on_grid, "{texts:?}");
                assert!(texts.iter().enumerate().all(|(i, text)| joined.number(i) == text.parse().unwrap()));
            }
        }
    }
}
