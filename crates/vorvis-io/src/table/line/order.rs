//! Columns that tell which line a row belongs to, and where in it.

use std::collections::HashMap;

use vorvis_common::Diagnostic;
use vorvis_common::internal::quoted;

use crate::points::{Kind, LinePoint, Segment, apart, in_space};
use crate::table::header::Heading;
use crate::table::layout::Layout;
use crate::table::notation::rounded;
use crate::table::records::Record;

const SEQUENCES: &str = "sequence seq seqno order index idx";
/// Things that each have a line of their own.
const TRIPS: &str = "shape trip flight vehicle device trajectory";
/// Things that may also be stretches of one line.
const STRETCHES: &str = "track trk route line path segment seg section part way road leg feature orig";
const IDENTITIES: &str = "id fid no number name";

pub(super) struct Order<'a> {
    headings: &'a [Heading],
    sequence: Option<usize>,
    groups: Vec<usize>,
    /// The number of each group, by its cells.
    numbers: HashMap<String, usize>,
    /// For each row, its group's number and its own.
    rows: Vec<(usize, Option<f64>)>,
}

impl<'a> Order<'a> {
    pub(super) fn new(layout: &'a Layout<'_>, taken: &[usize]) -> Self {
        let headings = &layout.headings;
        let free = || (0..headings.len()).filter(|at| !taken.contains(at) && !layout.holds_nothing(*at));
        let words = format!("{SEQUENCES} {TRIPS} {STRETCHES} {IDENTITIES} pt point vertex waypoint wp stop");
        let is_sequence = |at: &usize| {
            let heading = &headings[*at];
            let counts_points =
                heading.has("pt point vertex") && heading.has("id no number") && heading.has(STRETCHES);
            (heading.has(SEQUENCES) || counts_points) && heading.has_only(&words) && layout.holds_numbers(*at)
        };
        let sequence = free().filter(is_sequence).min_by_key(|&at| !headings[at].has("sequence seq order"));
        let words = format!("{TRIPS} {STRETCHES} {IDENTITIES}");
        let is_group = |at: &usize| headings[*at].has_only(&words) && !headings[*at].has_only(IDENTITIES);
        Self {
            headings,
            sequence,
            groups: free().filter(is_group).collect(),
            numbers: HashMap::new(),
            rows: Vec::new(),
        }
    }

    pub(super) fn is_stated(&self) -> bool {
        self.sequence.is_some()
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        self.groups.iter().copied().chain(self.sequence)
    }

    /// Takes in the next row that has a place.
    pub(super) fn note(&mut self, row: &Record<'_>) {
        if self.columns().next().is_none() {
            return;
        }
        let key = self.groups.iter().map(|&column| row.get(column)).collect::<Vec<_>>().join(" ");
        // A name on a line's first row may stand for the rows under it.
        let group = match (self.rows.last(), self.numbers.len()) {
            (Some(last), _) if key.trim().is_empty() => last.0,
            (_, next) => *self.numbers.entry(key).or_insert(next),
        };
        self.rows.push((group, self.sequence.and_then(|column| Some(rounded(row.value(column))?[0]))));
    }

    /// The lines that the rows make, each in its own order.
    pub(super) fn segments(
        self,
        points: Vec<LinePoint>,
        grid_metres: f64,
        notes: &mut Vec<Diagnostic>,
    ) -> Vec<Segment> {
        if self.rows.is_empty() {
            return vec![Segment { name: String::new(), kind: Kind::Line, points }];
        }
        let are_trips = self.groups.iter().any(|&column| self.headings[column].has(TRIPS));
        let is_split =
            2 * self.numbers.len() <= points.len() && (are_trips || self.are_apart(&points, grid_metres));
        let mut groups = vec![(String::new(), Vec::new()); if is_split { self.numbers.len() } else { 1 }];
        for (key, &number) in self.numbers.iter().filter(|_| is_split && self.numbers.len() > 1) {
            groups[number].0 = format!("{} {key}", self.headings[self.groups[0]].text);
        }
        for (&(group, number), point) in self.rows.iter().zip(points) {
            groups[if is_split { group } else { 0 }].1.push((number, point));
        }
        let (mut segments, mut first_moved, mut first_astray) = (Vec::new(), None, None);
        for (name, mut rows) in groups {
            let mut numbers: Vec<f64> = rows.iter().filter_map(|row| row.0).collect();
            numbers.sort_by(f64::total_cmp);
            let is_numbered = numbers.len() == rows.len();
            if is_numbered && numbers.is_sorted_by(|a, b| a < b) {
                first_moved =
                    first_moved.or(rows.array_windows().find(|[a, b]| b.0 < a.0).map(|[_, b]| b.1.line));
                rows.sort_by(|a, b| a.0.unwrap_or_default().total_cmp(&b.0.unwrap_or_default()));
            }
            // Where the count starts again, so does a line.
            let starts_again =
                |a: Option<f64>, b: Option<f64>| is_numbered && b < a && b == numbers.first().copied();
            let numbered: Vec<_> = rows.iter().filter(|row| row.0.is_some()).collect();
            let astray = numbered.array_windows().find(|[a, b]| b.0 < a.0 && !starts_again(a.0, b.0));
            first_astray = first_astray.or(astray.map(|[_, b]| b.1.line));
            let kind = if are_trips { Kind::Trip } else { Kind::Line };
            let lengths: Vec<usize> = rows.chunk_by(|a, b| !starts_again(a.0, b.0)).map(<[_]>::len).collect();
            let mut points = rows.into_iter().map(|row| row.1);
            segments.extend(lengths.into_iter().map(|length| Segment {
                name: name.clone(),
                kind,
                points: points.by_ref().take(length).collect(),
            }));
        }
        let fates = [
            (first_moved, "and are put in the order of"),
            (first_astray, "but stay so, as numbers are missing or repeated in"),
        ];
        for (line, fate) in fates {
            if let Some((line, column)) = line.zip(self.sequence) {
                let column = quoted(&self.headings[column].text);
                notes
                    .push(Diagnostic::new(format!("the rows are out of sequence, {fate} {column}")).at(line));
            }
        }
        segments
    }

    /// Whether a step from one group to another is much longer than any within a group.
    fn are_apart(&self, points: &[LinePoint], grid_metres: f64) -> bool {
        let (mut last_of, mut longest) = (vec![None; self.numbers.len()], [0.0_f64; 2]);
        let mut before: Option<(usize, [f64; 3])> = None;
        for (&(group, _), point) in self.rows.iter().zip(points).filter(|_| self.numbers.len() > 1) {
            let here = in_space(point.location, grid_metres);
            match (before.replace((group, here)), last_of[group].replace(here)) {
                (Some((other, there)), _) if other == group => {
                    longest[0] = longest[0].max(apart(here, there))
                }
                (Some((_, there)), own) => {
                    longest[1] = longest[1].max(apart(here, there));
                    // Rows that take turns leave no two of a group together.
                    longest[0] =
                        longest[0].max(own.map_or(0.0, |own| apart(here, own).min(apart(here, there))));
                }
                _ => {}
            }
        }
        longest[1] > 2.0 * longest[0]
    }
}
