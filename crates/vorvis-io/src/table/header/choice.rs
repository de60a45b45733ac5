//! Chooses columns by their headings, for a role or as the caller names them.

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, counted, quoted};

use super::{EASTING, Heading, Role, UNITS};
use crate::Column;

/// The columns that best fit a role, among those that are `eligible`.
pub(in crate::table) fn best(
    headings: &[Heading],
    role: &Role,
    eligible: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let ranked = |column: usize| Some((headings[column].fit(role).filter(|_| eligible(column))?, column));
    let ranked: Vec<_> = (0..headings.len()).filter_map(ranked).collect();
    let best = ranked.iter().map(|found| found.0).min();
    ranked.into_iter().filter(|found| Some(found.0) == best).map(|found| found.1).collect()
}

/// The columns of the first choice that the table has all of.
pub(in crate::table) fn chosen(headings: &[Heading], choices: &[Vec<Column>]) -> Option<Vec<usize>> {
    choices.iter().find_map(|columns| columns.iter().map(|column| resolve(headings, column).ok()).collect())
}

/// Whether this column is called x and another y, as the axes of a map are.
pub(in crate::table) fn is_easting(headings: &[Heading], column: usize) -> bool {
    headings[column].has("x")
        && !headings.iter().any(|heading| heading.is_surely(&EASTING) && heading.has("easting eastings east"))
        && (0..headings.len())
            .any(|other| other != column && headings[other].has("y northing") && !headings[other].has(UNITS))
}

/// A note for a column that was chosen by a name that may mean something else.
pub(in crate::table) fn doubt(heading: &Heading, role: &Role) -> Option<Diagnostic> {
    let cause = || {
        format!(
            "column {} is taken for {}, though its name may mean otherwise",
            quoted(&heading.text),
            role.what
        )
    };
    let rank = heading.rank(role)?;
    if rank.is_last_resort {
        let column = quoted(&heading.text);
        return Some(Diagnostic::new(format!(
            "column {column} is over the ellipsoid, which is up to 100 m from sea level"
        )));
    }
    rank.is_loose.then(|| Diagnostic::new(cause()))
}

/// The columns, for a message.
pub(in crate::table) fn describe(headings: &[Heading]) -> String {
    let names: Vec<String> = headings.iter().take(20).map(|heading| quoted(&heading.text)).collect();
    let count = counted(headings.len(), "column");
    if headings.iter().any(|heading| !heading.text.is_empty()) {
        format!("{count} ({})", names.join(", "))
    } else {
        format!("{count} without a header")
    }
}

/// The column that the caller chose.
pub(in crate::table) fn resolve(headings: &[Heading], column: &Column) -> Result<usize> {
    let matching =
        |is_match: &dyn Fn(usize) -> bool| (0..headings.len()).filter(|&at| is_match(at)).collect::<Vec<_>>();
    let (found, wanted) = match column {
        Column::Numbered(number) => (matching(&|at| at + 1 == *number), number.to_string()),
        Column::Named(name) => {
            let exact = matching(&|at| headings[at].text.to_lowercase() == name.trim().to_lowercase());
            (
                if exact.is_empty() { matching(&|at| headings[at].is_called(name)) } else { exact },
                quoted(name),
            )
        }
    };
    match found[..] {
        [column] => Ok(column),
        [] => Err(Diagnostic::new(format!("there is no column {wanted} among the {}", describe(headings)))),
        _ => Err(Diagnostic::new(format!(
            "more than one column is called {wanted} among the {}",
            describe(headings)
        ))),
    }
}
