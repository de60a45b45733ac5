//! Tables from GPS programs, whose column `type` tells waypoints from the points of a track.

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, counted};

use super::layout::Layout;
use super::places::Places;
use super::records::{Bookmark, Record, Records};
use crate::features::Wanted;

const WAYPOINT: [&str; 4] = ["w", "wp", "wpt", "waypoint"];
const TRACK_POINT: [&str; 9] = ["t", "r", "tp", "trk", "track", "trkpt", "rtept", "trackpoint", "routepoint"];

/// Finds the table in a text, without the rows of the kind that is not wanted, and hands it to `read`.
pub(super) fn with_layout<T>(
    text: &str,
    wanted: Wanted,
    notes: &mut Vec<Diagnostic>,
    read: impl FnOnce(&Layout<'_>, &mut Vec<Diagnostic>) -> Result<T>,
) -> Result<T> {
    let min_width = if wanted == Wanted::Lines { 2 } else { 1 };
    let layout = Layout::find(text, min_width)?;
    match only(wanted, &layout, notes) {
        Some(text) => read(&Layout::find(&text, min_width)?, notes),
        None => read(&layout, notes),
    }
}

/// If there are both kinds, the text with the other kind's rows and headers left as empty lines.
fn only(wanted: Wanted, layout: &Layout<'_>, notes: &mut Vec<Diagnostic>) -> Option<String> {
    let column = layout.headings.iter().position(|heading| heading.has_only("type point"))?;
    Places::in_degrees(&layout.headings, |_| true).ok()??;
    let text = layout.text;
    // Each kind may have a header of its own. Those have no kind here.
    let kind_of = |record: Record<'_>| {
        let name = record.get(column).to_lowercase();
        let kind = match &*name {
            name if WAYPOINT.contains(&name) => Some(Wanted::Marks),
            name if TRACK_POINT.contains(&name) => Some(Wanted::Lines),
            _ if name == layout.headings[column].text.to_lowercase() => None,
            _ => return None,
        };
        Some((record.start, kind))
    };
    let start = layout.header_start()?;
    let from_top = Records::new(text, Bookmark::START, layout.delimiter).map_while(Result::ok);
    let is_read = |record: &Record<'_>| {
        !record.is_comment && (record.start.offset >= start.offset || kind_of(record.clone()).is_some())
    };
    let rows: Vec<_> = from_top.filter(is_read).map(kind_of).collect::<Option<_>>()?;
    let is_other = |kind: Option<Wanted>| kind.is_some_and(|kind| kind != wanted);
    let first = rows.iter().find(|row| is_other(row.1))?;

    // The last header before the first wanted row stays, whatever follows it.
    let first_wanted = rows.iter().position(|row| row.1 == Some(wanted))?;
    let own_header = rows[..first_wanted].iter().rposition(|row| row.1.is_none());
    let mut kept = text[..rows[0].0.offset].to_owned();
    for (at, &(start, kind)) in rows.iter().enumerate() {
        let next = rows.get(at + 1);
        let row = &text[start.offset..next.map_or(text.len(), |next| next.0.offset)];
        if Some(at) == own_header || kind.or(next.and_then(|next| next.1)) == Some(wanted) {
            kept.push_str(row);
        } else {
            kept.extend(row.chars().filter(|character| matches!(character, '\n' | '\r')));
        }
    }
    let noun = if wanted == Wanted::Lines { "waypoint" } else { "track point" };
    let count = counted(rows.iter().filter(|row| is_other(row.1)).count(), noun);
    notes.push(Diagnostic::new(format!("skipping {count}, by the column of types")).at(first.0.line));
    Some(kept)
}
