//! How much of a line or an area each set of candidates covers.

use std::collections::BTreeMap;

use vorvis::{Number, Real, Viewsheds};

/// A set of candidates, as bits.
pub(super) type Set = usize;

pub(super) struct Ground {
    pub(super) count: usize,
    pub(super) whole: Number,
    /// The sets that alone see some part.
    pub(super) parts: Vec<Set>,
    /// How much each set covers.
    pub(super) covered: Vec<Real>,
    pub(super) line: Option<Line>,
    /// Who sees each cell that has weight.
    pub(super) cells: Option<Vec<Set>>,
}

pub(super) struct Line {
    start: Real,
    end: Real,
    /// The intervals of positive length that each candidate sees.
    seen: Vec<Vec<(Real, Real)>>,
}

pub(super) fn members(set: Set) -> impl Iterator<Item = usize> {
    (0..Set::BITS as usize).filter(move |member| set >> member & 1 == 1)
}

impl Ground {
    fn new(count: usize, whole: Number, pieces: impl Iterator<Item = (Set, Real)>) -> Self {
        let mut parts: BTreeMap<Set, Real> = BTreeMap::new();
        for (set, size) in pieces {
            let sum = parts.entry(set).or_default();
            *sum = sum.clone() + size;
        }
        let covered =
            |set: Set| parts.iter().filter(|part| part.0 & set != 0).map(|part| part.1.clone()).sum();
        let covered = (0..1 << count).map(covered).collect();
        Self { count, whole, parts: parts.into_keys().collect(), covered, line: None, cells: None }
    }

    pub(super) fn of_line(viewsheds: &Viewsheds) -> Self {
        let seen: Vec<Vec<(Real, Real)>> = viewsheds
            .iter()
            .map(|viewshed| viewshed.intervals().map(|seen| (seen.start().to_real(), seen.end().to_real())))
            .map(|intervals| intervals.filter(|(start, end)| start < end).collect())
            .collect();
        let (start, end) = (viewsheds.terrain().start(), viewsheds.terrain().end());
        let (whole, line) = (&end - &start, Line { start: start.into(), end: end.into(), seen });
        let mut ends = line.ends();
        ends.sort();
        ends.dedup();
        let piece =
            |&[a, b]: &[&Real; 2]| (line.seers(|start, end| start <= a && b <= end), b.clone() - a.clone());
        let ground = Self::new(viewsheds.len(), whole, ends.array_windows().map(piece));
        Self { line: Some(line), ..ground }
    }

    pub(super) fn of_area(weights: &[u64], unit: &Number, seen: &[Vec<bool>]) -> Self {
        let seers = |cell: usize| (0..seen.len()).map(|member| Set::from(seen[member][cell]) << member).sum();
        let cells = (0..weights.len()).filter(|&cell| weights[cell] > 0);
        let pieces = cells.clone().map(|cell| (seers(cell), (unit * &weights[cell].into()).into()));
        let ground = Self::new(seen.len(), unit * &weights.iter().sum::<u64>().into(), pieces);
        Self { cells: Some(cells.map(seers).collect()), ..ground }
    }

    pub(super) fn all(&self) -> Set {
        self.covered.len() - 1
    }
}

impl Line {
    /// Those of the line and of all intervals.
    pub(super) fn ends(&self) -> Vec<&Real> {
        self.seen.iter().flatten().flat_map(|(a, b)| [a, b]).chain([&self.start, &self.end]).collect()
    }

    /// The candidates that meet each window in which an end touches an interval, and each halfway between two such.
    pub(super) fn windows(&self, gap: &Number) -> Vec<Set> {
        let gap = Real::from(gap.clone());
        let last = self.end.clone() - gap.clone();
        let touching =
            self.seen.iter().flatten().flat_map(|(start, end)| [start.clone() - gap.clone(), end.clone()]);
        let mut starts: Vec<Real> = touching.chain([self.start.clone(), last.clone()]).collect();
        starts.retain(|x| self.start <= *x && *x <= last);
        starts.sort();
        starts.dedup();
        let twice = |x: &Real| x.clone() + x.clone();
        let doubled =
            starts.iter().map(twice).chain(starts.windows(2).map(|pair| pair[0].clone() + pair[1].clone()));
        doubled
            .map(|x| self.seers(|start, end| x <= twice(end) && twice(start) <= x.clone() + twice(&gap)))
            .collect()
    }

    /// The candidates that have an interval which passes the test.
    fn seers(&self, test: impl Fn(&Real, &Real) -> bool) -> Set {
        let passes = |member: &usize| self.seen[*member].iter().any(|(start, end)| test(start, end));
        (0..self.seen.len()).filter(passes).map(|member| 1 << member).sum()
    }
}
