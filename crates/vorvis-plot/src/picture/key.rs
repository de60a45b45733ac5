//! The summary and the legend: in a column beside the plan view, or in rows beneath the strip.

use svg::node::element::Group;
use vorvis_report::internal::percent;

use super::marks::{
    GRID, MUTED, line, marker, polyline, rectangle, stroke, text, text_width, wedge, wrapped,
};
use super::{plan, strip, stripes};
use crate::figure::{Entry, Figure, Role, Swatch};
use crate::scale::Scale;
use crate::words::shortened;

pub(super) const NARROWEST: f64 = 262.0;

const LINE_HEIGHT: f64 = 20.0;
const PROSE_HEIGHT: f64 = 16.0;
const INDENT: f64 = 19.0;
const SHARE_WIDTH: f64 = 46.0;
/// Of more owners than this, the picture sums up the rest. The page lists them.
const MOST_OWNERS: usize = 150;

/// The legend, with remarks on how this picture is drawn.
pub(crate) fn entries(figure: &Figure<'_>) -> Vec<Entry> {
    let remarks = [
        (!strip::lone_points(&figure.shading).is_empty(), "○ a viewpoint sees this point alone"),
        (stripes::are_dense(&figure.shading.stretches), "Darker where partly hidden."),
        (plan::has_fans(figure), "Fans show what each tower serves."),
    ];
    let remarks = remarks.into_iter().filter(|remark| remark.0);
    figure.legend.iter().cloned().chain(remarks.map(|remark| Entry::new(Swatch::Nothing, remark.1))).collect()
}

/// Adds a swatch on the baseline `y`, and says how far its label is indented.
fn swatch(group: Group, swatch: Swatch, [x, y]: [f64; 2]) -> (Group, f64) {
    let group = match swatch {
        Swatch::Nothing => return (group, 0.0),
        Swatch::Block(colour) => group.add(rectangle([x, y - 11.0], [x + 13.0, y + 2.0], colour)),
        Swatch::Mast(role) => group.add(marker([x + 6.5, y - 4.5], 4.5, "#fff", role)),
        Swatch::Disc(colour) => group.add(marker([x + 6.5, y - 4.5], 4.5, colour, Role::Tower)),
        Swatch::Sector => group.add(wedge([x + 6.5, y + 1.0], 11.0, [-40.0, 40.0], "#fff")),
        Swatch::Line(pen) => group.add(stroke(polyline([[x - 1.0, y - 4.5], [x + 14.0, y - 4.5]]), pen)),
    };
    (group, INDENT)
}

pub(crate) fn swatch_alone(mark: Swatch) -> String {
    let (group, width) = swatch(Group::new(), mark, [1.0, 12.0]);
    format!("<svg width={} height=15>{group}</svg>", (width - 3.0).max(0.0))
}

/// The share that has the longest bar.
pub(crate) fn largest_share<'e>(entries: impl IntoIterator<Item = &'e Entry>) -> f64 {
    entries.into_iter().filter_map(|entry| Some(entry.share.as_ref()?.0)).fold(1e-3, f64::max)
}

/// Adds an entry on the baseline `y`, with its share on the right, and its label cut to fit.
fn row(group: Group, entry: &Entry, [left, right]: [f64; 2], y: f64) -> Group {
    let (marked, indent) = swatch(group, entry.swatch, [left, y]);
    let room = right - left - indent - if entry.share.is_some() { SHARE_WIDTH } else { 0.0 };
    let mut fitting =
        (4..=entry.label.chars().count().max(4)).rev().map(|length| shortened(&entry.label, length));
    let label = fitting.find(|label| 0.9 * text_width(label) <= room).unwrap_or_default();
    let group = marked.add(text([left + indent, y], "start", &label));
    let Some((_, share)) = &entry.share else { return group };
    group.add(text([right, y], "end", share).set("fill", MUTED))
}

/// Many owners, down one column after another, and where they end.
pub(super) fn in_columns(owners: &[Entry], [left, right]: [f64; 2], top: f64) -> (Group, f64) {
    let (listed, rest) = owners.split_at(owners.len().min(MOST_OWNERS));
    let widest = listed.iter().map(|entry| text_width(&entry.label)).fold(0.0, f64::max);
    let columns = ((right - left + 20.0) / (INDENT + widest + SHARE_WIDTH + 20.0)).floor().max(1.0);
    let (width, rows) = ((right - left + 20.0) / columns, listed.len().div_ceil(columns as usize));
    let mut group =
        Group::new().add(text([left, top], "start", "What each tower serves").set("font-weight", "bold"));
    for (at, entry) in listed.iter().enumerate() {
        let x = left + (at / rows) as f64 * width;
        group = row(group, entry, [x, x + width - 20.0], top + 20.0 + (at % rows) as f64 * PROSE_HEIGHT);
    }
    let bottom = top + 24.0 + rows as f64 * PROSE_HEIGHT;
    if rest.is_empty() {
        return (group, bottom);
    }
    let share = percent(rest.iter().filter_map(|entry| Some(entry.share.as_ref()?.0)).sum());
    let remark = format!("{} more towers serve {share} between them.", rest.len());
    (group.add(text([left, bottom], "start", &remark).set("fill", MUTED)), bottom + PROSE_HEIGHT)
}

/// Adds the facts from the baseline `y` on, and gives the next baseline.
fn facts(figure: &Figure<'_>, mut group: Group, [left, right]: [f64; 2], mut y: f64) -> (Group, f64) {
    for fact in &figure.summary.facts {
        for line in wrapped(fact, right - left) {
            group = group.add(text([left, y], "start", &line));
            y += PROSE_HEIGHT;
        }
        y += LINE_HEIGHT - PROSE_HEIGHT;
    }
    (group, y)
}

/// The legend wrapped into rows, then the facts, and where they end.
pub(super) fn beneath(figure: &Figure<'_>, [left, right]: [f64; 2], top: f64) -> (Group, f64) {
    let (mut group, mut x, mut y) = (Group::new(), left, top);
    for mut entry in entries(figure) {
        entry.label.extend(entry.share.iter().map(|(_, share)| format!(" ({share})")));
        if x > left && x + INDENT + text_width(&entry.label) > right {
            (x, y) = (left, y + LINE_HEIGHT);
        }
        let (marked, indent) = swatch(group, entry.swatch, [x, y]);
        group = marked.add(text([x + indent, y], "start", &entry.label));
        x += indent + text_width(&entry.label) + 16.0;
    }
    let gap = if figure.summary.facts.is_empty() { 0.0 } else { 6.0 };
    let (group, y) = facts(figure, group, [left, right], y + LINE_HEIGHT + gap);
    (group, y - 4.0 - gap)
}

/// The headline, the facts and the legend with its shares, and where they end.
pub(super) fn beside(figure: &Figure<'_>, [left, right]: [f64; 2], top: f64) -> (Group, f64) {
    let [figures, caption] = &figure.summary.headline;
    let group = Group::new()
        .add(text([left, top + 26.0], "start", figures).set("font-size", 32).set("font-weight", "bold"))
        .add(text([left, top + 46.0], "start", caption).set("font-size", 14));
    let (prose, mut y) = facts(figure, Group::new().set("fill", MUTED), [left, right], top + 68.0);
    let (mut group, entries) = (group.add(prose), entries(figure));
    if !entries.is_empty() {
        group = group.add(line([left, y - 5.0], [right, y - 5.0], GRID));
    }
    y += 15.0;
    // Bars compare the shares, in whatever room the labels leave.
    let shared =
        entries.iter().filter(|entry| matches!(entry.swatch, Swatch::Block(_)) && entry.share.is_some());
    let bars_start = left + INDENT + shared.map(|entry| text_width(&entry.label)).fold(0.0, f64::max) + 10.0;
    let bars = Scale::new([0.0, largest_share(&entries)], [bars_start, right - SHARE_WIDTH - 4.0]);
    for entry in &entries {
        if let (Swatch::Block(colour), Some((share, _))) = (entry.swatch, &entry.share)
            && bars.end - bars.start > 40.0
        {
            group = group.add(rectangle([bars.start, y - 7.5], [bars.at(*share), y - 1.5], colour));
        }
        group = row(group, entry, [left, right], y);
        y += LINE_HEIGHT - 1.0;
    }
    (group, y - 10.0)
}
