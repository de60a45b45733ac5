//! Reads a list of sites. Standing them on a profile or a surface comes after.

use std::io::Read;
use std::path::Path;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Result};

use crate::document::{self, Document};
use crate::features::{Features, Wanted};
use crate::site::{Base, SiteList, SiteReader};
use crate::table;

const LIMIT: Limit = Limit { mebibytes: 256, what: "a table of viewpoints" };

pub(crate) fn read(reader: &SiteReader, name: &str, input: &mut dyn Read) -> Result<SiteList> {
    let mut list = SiteList { file: name.to_owned(), skips_rows: reader.skips_rows, ..SiteList::default() };
    fill(reader, &mut list, Path::new(name), input).map_err(|error| error.in_file(name))?;
    let sites = list.sites.into_iter().map(|site| reader.completed(site)).collect();
    Ok(SiteList { sites, notes: document::in_file(list.notes, name), ..list })
}

fn fill(reader: &SiteReader, list: &mut SiteList, name: &Path, input: &mut dyn Read) -> Result<()> {
    match Document::of(name, &document::load(name, input, LIMIT)?, &mut list.notes)? {
        Document::Table(text) => table::read_sites(reader, &text, list),
        Document::Features(text) => {
            let in_grid = reader.base == Base::Surface { in_grid: true };
            let Features { marks, mut notes, .. } = Features::read(&text, Wanted::Marks, in_grid)?;
            if marks.is_empty() {
                let cause = "the file holds no waypoint, placemark or point";
                return Err(notes.pop().unwrap_or_else(|| Diagnostic::new(cause)));
            }
            list.notes.extend(notes);
            table::read_marks(reader, &marks, list)
        }
    }
}
