//! Tables from GPS programs, whose column `type` tells waypoints from the points of a track.

use vorvis_common::Diagnostic;
use vorvis_common::internal::counted;

use super::header::LATITUDE;
use super::layout::Layout;
use super::records::{Bookmark, Record, Records};

const WAYPOINT: [&str; 4] = ["w", "wp", "wpt", "waypoint"];
const TRACK_POINT: [&str; 9] = ["t", "r", "tp", "trk", "track", "trkpt", "rtept", "trackpoint", "routepoint"];

/// If there are both kinds, the text with the other kind's rows and headers left as empty lines.
pub(super) fn only(
    wants_waypoints: bool,
    layout: &Layout<'_>,
    notes: &mut Vec<Diagnostic>,
) -> Option<String> {
    let column = layout.headings.iter().position(|heading| heading.has_only("type point"))?;
    layout.headings.iter().find(|heading| heading.mentions(&LATITUDE))?;
    let text = layout.text;
    // Whether a row is of the wanted kind. Each kind may have a header of its own, which is of neither.
    let kind_of = |record: Record<'_>| {
        let name = record.get(column).to_lowercase();
        let kind = match &*name {
            name if WAYPOINT.contains(&name) => Some(wants_waypoints),
            name if TRACK_POINT.contains(&name) => Some(!wants_waypoints),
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
    let is_other = |kind: Option<bool>| kind == Some(false);
    let first = rows.iter().find(|row| is_other(row.1))?;

    // The last header before the first wanted row stays, whatever follows it.
    let first_wanted = rows.iter().position(|row| row.1 == Some(true))?;
    let own_header = rows[..first_wanted].iter().rposition(|row| row.1.is_none());
    let mut kept = text[..rows[0].0.offset].to_owned();
    for (at, &(start, kind)) in rows.iter().enumerate() {
        let next = rows.get(at + 1);
        let row = &text[start.offset..next.map_or(text.len(), |next| next.0.offset)];
        if Some(at) == own_header || kind.or(next.and_then(|next| next.1)) == Some(true) {
            kept.push_str(row);
        } else {
            kept.extend(row.chars().filter(|character| matches!(character, '\n' | '\r')));
        }
    }
    let noun = if wants_waypoints { "track point" } else { "waypoint" };
    let count = counted(rows.iter().filter(|row| is_other(row.1)).count(), noun);
    notes.push(Diagnostic::new(format!("skipping {count}, by the column of types")).at(first.0.line));
    Some(kept)
}
