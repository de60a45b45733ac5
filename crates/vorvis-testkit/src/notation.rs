//! Maps as one line of text, as `fixtures/cases.json` writes them.

use vorvis::{Interval, LabelMap};

fn label(viewpoints: &[usize]) -> String {
    format!("{viewpoints:?}").replace(' ', "")
}

fn place(position: vorvis::Position<'_>) -> String {
    position.to_number().map_or_else(|| format!("{position:.12}"), |number| number.to_string())
}

/// `(a,b):[labels]` for each region, then `@x:[labels]` for each lone point.
pub fn map(map: &LabelMap) -> String {
    let regions =
        map.regions().map(|r| format!("({},{}):{}", place(r.start()), place(r.end()), label(r.viewpoints())));
    let points =
        map.points().map(|point| format!("@{}:{}", place(point.position()), label(point.viewpoints())));
    regions.chain(points).collect::<Vec<_>>().join(" ")
}

/// `[a,b]` for each interval.
pub fn intervals<'a>(intervals: impl Iterator<Item = Interval<'a>>) -> String {
    intervals.map(|i| format!("[{},{}]", place(i.start()), place(i.end()))).collect::<Vec<_>>().join(" ")
}
