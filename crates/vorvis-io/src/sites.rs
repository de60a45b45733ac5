//! Reads a list of sites. Standing them on a profile or a surface comes after.

use std::io::Read;
use std::path::Path;

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Limit, Result};

use crate::account::Account;
use crate::document;
use crate::features::Wanted;
use crate::site_list::SiteList;
use crate::site_reader::SiteReader;
use crate::table::{self, Content};

const LIMIT: Limit = Limit { mebibytes: 256, what: "a table of viewpoints" };

pub(crate) fn read(reader: &SiteReader, name: &str, input: &mut dyn Read) -> Result<SiteList> {
    let mut list = SiteList { file: name.to_owned(), skips_rows: reader.skips_rows, ..SiteList::default() };
    let mut account = Account::default();
    fill(reader, &mut list, input, &mut account).map_err(|error| error.in_file(name))?;
    let sites = list.sites.into_iter().map(|site| reader.completed(site)).collect();
    let (origin, notes) = account.close();
    Ok(SiteList { sites, origin, notes: document::in_file(notes, name), ..list })
}

fn fill(reader: &SiteReader, list: &mut SiteList, input: &mut dyn Read, account: &mut Account) -> Result<()> {
    let name = Path::new(&list.file);
    let bytes = document::load(name, input, LIMIT)?;
    let content = document::open(name, &bytes, Wanted::Sites, &reader.placing, account)?;
    if let Content::Features(features) = &content {
        if features.list.is_empty() {
            let cause =
                "the file holds no waypoint, placemark or point, and no polygon small enough to be a site";
            return Err(features.explained(Diagnostic::new(cause)));
        }
        account.notes.extend(features.caveat.clone().filter(|_| features.has_shapes()));
    }
    table::read_sites(reader, &content, list, account)
}
