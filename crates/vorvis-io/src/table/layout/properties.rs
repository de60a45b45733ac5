//! Points on a map as a table, with a column for each property that any of them has.

use std::collections::HashMap;

use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use super::Layout;
use crate::features::{Feature, Features};
use crate::points::LinePoint;
use crate::table::header::Heading;
use crate::table::notation::{is_missing, is_numeric};
use crate::table::records::{Bookmark, Cell, Delimiter, Record};

const MAX_PROPERTIES: usize = 10_000;
/// Each point takes time for every column, however few of them it fills.
const MAX_CELLS: usize = 200_000_000;
/// The points of one feature each get a copy of its name.
const MAX_BYTES: usize = 256 << 20;

/// Each point of a feature, or `None` once if it has none.
fn points(feature: &Feature) -> impl Iterator<Item = Option<&LinePoint>> {
    let points = || feature.parts.iter().flat_map(|part| &part.points);
    points().map(Some).chain(points().next().is_none().then_some(None))
}

impl<'a> Layout<'a> {
    pub(in crate::table) fn of_features(features: &'a Features) -> Result<Self> {
        let (mut keys, mut headings, mut contents) = (HashMap::new(), Vec::new(), Vec::<[usize; 3]>::new());
        let (mut columns, mut rows, mut bytes) = (HashMap::new(), 0, 0);
        for feature in &features.list {
            let count = points(feature).count();
            rows += count;
            for property in &feature.properties {
                let in_any_case = || *columns.entry(property.key.to_lowercase()).or_insert(headings.len());
                let column = *keys.entry(&*property.key).or_insert_with(in_any_case);
                if column == headings.len() {
                    headings.push(Heading::labelled(
                        &property.key,
                        features.labels.get(&property.key).map(String::as_str),
                    ));
                    contents.push([0; 3]);
                }
                let text = &property.text;
                let kind = if is_missing(text) {
                    1
                } else if property.is_number || is_numeric(text) {
                    0
                } else {
                    2
                };
                contents[column][kind] += usize::from(!text.is_empty());
                bytes += count * (text.len() + 1);
                if headings.len() > MAX_PROPERTIES || rows * headings.len() > MAX_CELLS || bytes > MAX_BYTES {
                    return Err(Diagnostic::new(format!(
                        "points may have at most {MAX_PROPERTIES} different properties, and make a table of at most {MAX_CELLS} cells and 256 MiB"
                    )));
                }
            }
        }
        Ok(Self {
            text: "",
            delimiter: Delimiter::Byte(b','),
            is_typed: true,
            features: Some(features),
            keys,
            header: None,
            headings,
            contents,
            data_start: Bookmark::START,
            declared_rows: None,
            doubtful_title: None,
            may_end_early: false,
            early_end: None,
            fit: Default::default(),
        })
    }

    /// Whether its rows are points, whose places are in no column.
    pub(in crate::table) fn has_points(&self) -> bool {
        self.features.is_some_and(Features::has_shapes)
    }

    pub(super) fn rows_of_features(&self) -> impl Iterator<Item = Record<'a>> {
        self.features.into_iter().flat_map(|features| &features.list).flat_map(|feature| {
            let mut cells = vec![Cell::default(); self.headings.len()];
            // Of two properties with one key, the first that is filled counts.
            for property in feature.properties.iter().rev().filter(|property| !property.text.is_empty()) {
                let cell = Cell {
                    text: property.text.as_str().into(),
                    is_number: property.is_number,
                    ..Cell::default()
                };
                cells[self.keys[&*property.key]] = cell;
            }
            let start = Bookmark { offset: 0, line: feature.line };
            points(feature).map(move |point| Record { start, cells: cells.clone(), is_comment: false, point })
        })
    }
}
