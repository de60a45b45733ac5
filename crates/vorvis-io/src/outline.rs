//! The polygons that bound an area.

use std::io::Read;
use std::path::Path;

use vorvis_common::internal::{Limit, Location, Result};
use vorvis_common::{Diagnostic, Setting};

use crate::account::Account;
use crate::document;
use crate::features::Wanted;
use crate::placing::Placing;
use crate::points::Kind;
use crate::table::Content;

const LIMIT: Limit = Limit { mebibytes: 128, what: "the file of an outline" };

/// The polygons of a file. There is at least one.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    /// The rings of each, an outer one first. A ring has three points or more, and does not repeat its first.
    /// A point is in a polygon if an odd number of its rings go round it.
    pub(crate) polygons: Vec<Vec<Vec<Location>>>,
    pub(crate) notes: Vec<Diagnostic>,
}

pub(crate) fn read(name: &str, input: &mut dyn Read, placing: &Placing) -> Result<Outline> {
    let mut account = Account::default();
    let polygons =
        polygons(Path::new(name), input, placing, &mut account).map_err(|error| error.in_file(name))?;
    Ok(Outline { polygons, notes: document::in_file(account.close().1, name) })
}

fn polygons(
    name: &Path,
    input: &mut dyn Read,
    placing: &Placing,
    account: &mut Account,
) -> Result<Vec<Vec<Vec<Location>>>> {
    let bytes = document::load(name, input, LIMIT)?;
    let mut polygons: Vec<Vec<Vec<Location>>> = Vec::new();
    if let Content::Features(features) = document::open(name, &bytes, Wanted::Outline, placing, account)? {
        account.notes.extend(features.caveat);
        for part in
            features.list.iter().flat_map(|feature| &feature.parts).filter(|part| !part.points.is_empty())
        {
            let mut ring: Vec<Location> = part.points.iter().map(|point| point.location).collect();
            ring.dedup();
            ring.pop_if(|last| *last == part.points[0].location);
            match polygons.last_mut() {
                _ if ring.len() < 3 => {
                    return Err(Diagnostic::new("a ring of a polygon needs three different points")
                        .at(part.points[0].line));
                }
                Some(polygon) if part.kind == Kind::Hole => polygon.push(ring),
                _ => polygons.push(vec![ring]),
            }
        }
    }
    if polygons.is_empty() {
        let cause = "the file holds no polygon; draw one round the area, and save it as GeoJSON, KML, a shapefile or a GeoPackage";
        return Err(Diagnostic::new(cause).settled_by(Setting::Route));
    }
    Ok(polygons)
}
