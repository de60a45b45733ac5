//! The attributes of a shapefile, or a dBase table on its own.
//!
//! Its cells are text of fixed widths. They are cut out here, since the `dbase` crate rounds some to single
//! precision, and skips a deleted record without saying which.

use std::ops::Range;

use encoding_rs::Encoding;
use vorvis_common::Diagnostic;
use vorvis_common::internal::Result;

use super::{Feature, Features, Property, Sidecars, Wanted, sidecar_text};
use crate::account::{Account, Looks};
use crate::placing::Stated;
use crate::text;

/// The size of the header's start, and of each field's description after it.
const BLOCK: usize = 32;

pub(super) struct Attributes<'a> {
    records: Vec<&'a [u8]>,
    /// The name of each, whether it holds numbers, and its bytes in a record.
    fields: Vec<(String, bool, Range<usize>)>,
    encoding: &'static Encoding,
}

impl<'a> Attributes<'a> {
    pub(super) fn new(bytes: &'a [u8], sidecar: Sidecars<'_>, account: &mut Account) -> Result<Self> {
        let damaged = || Diagnostic::new("the .dbf file is damaged");
        let &[_, _, _, _, a, b, c, d, e, f, g, h, ..] = bytes else { return Err(damaged()) };
        let count = u32::from_le_bytes([a, b, c, d]) as usize;
        let [start, width] = [[e, f], [g, h]].map(|pair| usize::from(u16::from_le_bytes(pair)));
        Features::check_count(count)?;
        let (header, body) =
            bytes.get(BLOCK..start).zip(bytes.get(start..start + count * width)).ok_or_else(damaged)?;
        let labelled = sidecar_text(sidecar, "cpg")?.and_then(|label| {
            let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
            let labels =
                [label.clone(), format!("windows-{number}"), format!("iso{number}"), format!("ms{number}")];
            labels.iter().find_map(|label| Encoding::for_label(label.as_bytes()))
        });
        let encoding = labelled.unwrap_or_else(|| text::guess_encoding(body, &mut account.notes));
        let (mut fields, mut offset) = (Vec::new(), 1);
        for field in header.chunks_exact(BLOCK).take_while(|field| field[0] != b'\r') {
            let name = encoding
                .decode_without_bom_handling(field[..11].split(|&byte| byte == 0).next().unwrap_or_default())
                .0;
            let cell = offset..offset + usize::from(field[16]);
            offset = cell.end;
            match field[11] {
                b'C' | b'N' | b'F' | b'L' => fields.push((name.into(), b"NF".contains(&field[11]), cell)),
                b'D' => {}
                _ => account.passes("binary field", &name, None, Looks::Unclear),
            }
        }
        if offset > width {
            return Err(damaged());
        }
        Ok(Self { records: body.chunks_exact(width).collect(), fields, encoding })
    }

    pub(super) fn len(&self) -> usize {
        self.records.len()
    }

    /// `None` if the record is deleted, or past the last.
    pub(super) fn record(&self, at: usize) -> Option<Vec<Property>> {
        let record = self.records.get(at).filter(|record| record[0] != b'*')?;
        let property = |(name, is_number, cell): &(String, bool, Range<usize>)| {
            let text = self.encoding.decode_without_bom_handling(&record[cell.clone()]).0;
            // Stars and question marks fill a cell that has no value.
            let text = text.trim_matches(|c| c == '\0' || c == ' ' || c == '*' && *is_number);
            match text.parse::<f64>() {
                // The cell is padded with digits that mean nothing.
                Ok(number) if *is_number => Property::number(name, &number.to_string()),
                _ => Property::new(name, if text == "?" { "" } else { text }),
            }
        };
        Some(
            self.fields
                .iter()
                .map(property)
                .filter(|property| at == 0 || !property.text.is_empty())
                .collect(),
        )
    }
}

pub(crate) fn read(
    bytes: &[u8],
    sidecar: Sidecars<'_>,
    wanted: Wanted,
    account: &mut Account,
) -> Result<Features> {
    let (attributes, mut features) =
        (Attributes::new(bytes, sidecar, account)?, Features::new(wanted, Stated::Missing));
    for (at, properties) in (0..attributes.len()).filter_map(|at| Some((at, attributes.record(at)?))) {
        features.add(Feature { line: at + 1, properties, ..Feature::default() })?;
    }
    Ok(features)
}
