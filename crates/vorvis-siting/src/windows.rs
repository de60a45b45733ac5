//! A limit on gaps, put as a cover: the window [x, x + G] meets [a, b] just if x lies in [a − G, b].

use std::cmp::Ordering;

use vorvis_exact::internal::Arithmetic;
use vorvis_exact::{Number, sign};

use crate::pieces::Pieces;
use crate::table::{Run, Table};

/// A row for each stretch of starts x whose windows are met by the same candidates.
pub(crate) fn windows(pieces: &Pieces, gap: &Number) -> Table {
    let last = pieces.table.rows();
    // The boundaries and their copies moved left by the gap, merged. Places count from the line's start.
    let (mut plain, mut moved) = (Vec::with_capacity(last + 1), Vec::with_capacity(last + 1));
    let mut place = 0;
    while moved.len() <= last {
        let [a, b] = [moved.len() as u32, plain.len() as u32];
        let order = sign!(A => pieces.x::<A>(a) - A::of(gap) - pieces.x::<A>(b));
        place += u32::from(!plain.is_empty());
        if order.is_le() {
            moved.push(place);
        }
        if order.is_ge() {
            plain.push(place);
        }
    }
    // A window as long as the line has one place to start, and so is a row although it has no length.
    let rows = if gap.cmp(&pieces.length) == Ordering::Equal { 1 } else { place };
    plain.resize(last + 1, rows);

    let mut table = Table::new(rows as usize);
    for candidate in pieces.table.columns() {
        let widened = |run: &Run| Run { start: moved[run.start as usize], end: plain[run.end as usize] };
        table.push(candidate, pieces.table.runs(candidate).iter().map(widened));
    }
    table
}
