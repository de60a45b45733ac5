//! Chooses the column for a role, and accounts for the columns that none took.

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use super::Layout;
use crate::account::{Account, Looks};
use crate::table::header::{self, DISTANCE, ELEVATION, Heading, MAST, RANGE, Role};
use crate::table::notation::{is_missing, rounded};

/// A factor such as 3.28 feet to the metre is off by less than this share.
const CONVERSION_ERROR: f64 = 0.001;

impl Layout<'_> {
    /// The column that best fits a role, among those that are `eligible`. Of several that say the same, the finest.
    pub(in crate::table) fn column_of(
        &self,
        role: &Role,
        eligible: impl Fn(usize) -> bool,
    ) -> Result<Option<usize>> {
        let mut found = header::best(&self.headings, role, eligible);
        if found.iter().any(|&column| !self.holds_nothing(column)) {
            found.retain(|&column| !self.holds_nothing(column));
        }
        let Some((&first, others)) = found.split_first() else { return Ok(None) };
        let finer = |best: usize, &other: &usize| {
            self.finer_of_two([best, other]).ok_or_else(|| {
                let [a, b] = [best, other].map(|column| quoted(&self.headings[column].text));
                Diagnostic::new(format!("both {a} and {b} could be the column of {}", role.what))
            })
        };
        others.iter().try_fold(first, finer).map(Some)
    }

    /// If two columns give one length in two units, and agree in every row but for rounding, the less rounded one.
    fn finer_of_two(&self, columns: [usize; 2]) -> Option<usize> {
        let [a, b] = columns.map(|column| {
            self.headings[column].unit().ok().map(|metres| metres.map_or(1.0, |metres| metres.to_f64()))
        });
        let (units, mut finest) = ([a?, b?], [f64::INFINITY; 2]);
        for row in
            self.rows().flatten().filter(|row| !columns.iter().all(|&column| is_missing(row.get(column))))
        {
            let [a, b] = [0, 1].map(|at| Some(rounded(row.value(columns[at]))?.map(|part| part * units[at])));
            let ([a, a_step], [b, b_step]) = (a?, b?);
            if units[0] == units[1] || (a - b).abs() > a_step.max(b_step) + CONVERSION_ERROR * a.abs() {
                return None;
            }
            finest = [finest[0].min(a_step), finest[1].min(b_step)];
        }
        Some(columns[usize::from(finest[1] < finest[0])])
    }

    /// A column, for a message.
    pub(in crate::table) fn name_of(&self, column: usize) -> String {
        let text = &self.headings[column].text;
        if text.is_empty() { format!("column {}", column + 1) } else { quoted(text) }
    }

    /// Records what a column is read as, and in which unit.
    pub(in crate::table) fn record_use(
        &self,
        what: &str,
        column: usize,
        unit: impl std::fmt::Display,
        account: &mut Account,
    ) {
        account.uses(format!("{what} from {} in {unit}", self.name_of(column)));
    }

    /// Records the columns that are not `taken`, as each `looks`. One that repeats a taken one cannot matter.
    pub(in crate::table) fn pass_others(
        &self,
        taken: &[usize],
        account: &mut Account,
        looks: impl Fn(usize, &Heading) -> Looks,
    ) {
        for (column, heading) in
            self.headings.iter().enumerate().filter(|(column, _)| !taken.contains(column))
        {
            let is_twin = |&used: &usize| {
                let is_shared = |role: &Role| heading.mentions(role) && self.headings[used].mentions(role);
                [DISTANCE, ELEVATION, MAST, RANGE].iter().any(is_shared)
                    && self.finer_of_two([used, column]).is_some()
            };
            let looks = if heading.text.is_empty() { Looks::Unrelated } else { looks(column, heading) };
            if looks != Looks::Unrelated && (self.holds_nothing(column) || !taken.iter().any(is_twin)) {
                let noun = if self.has_points() { "field" } else { "column" };
                account.passes(noun, &heading.text, self.header_line(), looks);
            }
        }
    }
}
