//! One layer of a GeoPackage.

use std::io::Read;

use rusqlite::limits::Limit as SqlLimit;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB};
use vorvis_common::internal::{Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::well_known::Binary;
use super::{Feature, Features, Property, Wanted};
use crate::account::Account;
use crate::foreign;
use crate::placing::{Placing, Stated};
use crate::points::Kind;

pub(crate) const START: &[u8] = b"SQLite format 3\0";
const MAX_VALUE_BYTES: i32 = 64 << 20;
/// Views are left out, since reading one runs the file's own code, which need not end.
const LAYERS: &str = "SELECT g.table_name, g.column_name, upper(g.geometry_type_name), upper(s.organization),
    s.organization_coordsys_id, s.definition FROM gpkg_geometry_columns g
    JOIN sqlite_master m ON m.name = g.table_name COLLATE NOCASE AND m.type = 'table'
    LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id LIMIT 1000";
const TABLES: &str = "SELECT count(*) FROM sqlite_master
    WHERE type = 'table' AND name IN ('gpkg_geometry_columns', 'gpkg_spatial_ref_sys')";

struct Layer {
    name: String,
    column: String,
    shape: String,
    system: Stated,
}

impl Layer {
    fn of(row: &rusqlite::Row<'_>) -> rusqlite::Result<Self> {
        let (authority, code, definition): (Option<String>, Option<i64>, Option<String>) =
            (row.get(3)?, row.get(4)?, row.get(5)?);
        let system = match (authority.as_deref(), code, definition) {
            (Some("EPSG"), Some(4326), _) => Stated::Degrees,
            (Some("EPSG"), Some(code @ 1024..32_768), _) => Stated::Named(format!("EPSG:{code}"), None),
            (.., Some(definition)) if definition.contains('[') && !definition.contains("Undefined") => {
                Stated::Named(definition, None)
            }
            _ => Stated::Missing,
        };
        Ok(Self { name: row.get(0)?, column: row.get(1)?, shape: row.get(2)?, system })
    }

    fn query(&self) -> String {
        format!("SELECT * FROM \"{}\"", self.name.replace('"', "\"\""))
    }

    /// How well its shapes suit: 2 if they may be what is wanted, and 1 if they could stand in.
    fn merit(&self, wanted: Wanted) -> u8 {
        let is = |words: &[&str]| words.iter().any(|word| self.shape.contains(word));
        let own = match wanted {
            Wanted::Sites => is(&["POINT"]),
            Wanted::Outline => is(&["POLYGON", "SURFACE"]),
            _ => is(&["LINE", "CURVE", "STRING"]) && !is(&["POLYGON"]),
        };
        if own || is(&["GEOMETRY"]) { 2 } else { u8::from(is(&["POLYGON", "SURFACE"])) }
    }
}

fn damaged(error: rusqlite::Error) -> Diagnostic {
    Diagnostic::new(format!("the GeoPackage cannot be read: {error}"))
}

fn open(bytes: &[u8]) -> rusqlite::Result<Connection> {
    let mut database = Connection::open_in_memory()?;
    // A database in memory can have no write-ahead log, which two bytes of the header may ask for.
    let (before, after) = (&bytes[..bytes.len().min(18)], bytes.get(20..).unwrap_or_default());
    database.deserialize_read_exact(MAIN_DB, before.chain(&[1, 1][..]).chain(after), bytes.len(), true)?;
    database.set_limit(SqlLimit::SQLITE_LIMIT_LENGTH, MAX_VALUE_BYTES)?;
    database.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")?;
    Ok(database)
}

pub(crate) fn read(
    bytes: &[u8],
    wanted: Wanted,
    placing: &Placing,
    account: &mut Account,
) -> Result<Features> {
    let database = open(bytes).map_err(damaged)?;
    let layers = || match database.query_row(TABLES, [], |row| row.get(0))? {
        2_i64 => database.prepare(LAYERS)?.query_map([], Layer::of)?.collect(),
        _ => Ok(Vec::new()),
    };
    let mut layers: Vec<Layer> = layers().map_err(damaged)?;
    let is_filled =
        |layer: &Layer| database.prepare(&layer.query()).and_then(|mut rows| rows.exists([])).unwrap_or(true);
    if layers.iter().any(is_filled) {
        layers.retain(is_filled);
    }
    let best = layers.iter().map(|layer| layer.merit(wanted)).max();
    let best = best.ok_or_else(|| {
        foreign::named("a GeoPackage or a database with no layer of shapes", foreign::EITHER)
    })?;
    let suited: Vec<&Layer> = layers.iter().filter(|layer| layer.merit(wanted) == best).collect();
    let layer = match (placing.chosen_layer(suited.iter().map(|layer| &*layer.name)), &suited[..]) {
        (Some(chosen), _) => suited[chosen],
        (None, &[only]) => only,
        _ => {
            let names: Vec<String> = suited.iter().take(20).map(|layer| quoted(&layer.name)).collect();
            let cause =
                format!("the GeoPackage has several layers that could be meant: {}", names.join(", "));
            return Err(Diagnostic::new(cause).settled_by(Setting::Layer));
        }
    };
    account.uses(format!("the layer {}", quoted(&layer.name)));
    features(&database, layer, wanted)
}

fn features(database: &Connection, layer: &Layer, wanted: Wanted) -> Result<Features> {
    let mut statement = database.prepare(&layer.query()).map_err(damaged)?;
    let keys: Vec<String> = statement.column_names().map(str::to_owned).collect();
    let (mut rows, mut features) =
        (statement.query([]).map_err(damaged)?, Features::new(wanted, layer.system.clone()));
    while let Some(row) = rows.next().map_err(damaged)? {
        let line = features.list.len() + 1;
        let mut feature = Feature { line, ..Feature::default() };
        for (at, key) in keys.iter().enumerate().filter(|(_, key)| *key != "fid") {
            let property = match row.get_ref(at).map_err(damaged)? {
                ValueRef::Blob(blob) if key.eq_ignore_ascii_case(&layer.column) => {
                    let bytes =
                        after_header(blob).ok_or_else(|| Diagnostic::new("a shape is damaged").at(line))?;
                    let mut binary = Binary { bytes, feature: &mut feature, features: &mut features };
                    binary.shape(Kind::Line, 0).map_err(|error| error.at(line))?;
                    continue;
                }
                ValueRef::Null if line == 1 && !key.eq_ignore_ascii_case(&layer.column) => {
                    Property::new(key, "")
                }
                ValueRef::Null | ValueRef::Blob(_) => continue,
                ValueRef::Integer(number) => Property::number(key, &number.to_string()),
                ValueRef::Real(number) => Property::number(key, &number.to_string()),
                ValueRef::Text(text) => Property::new(key, &String::from_utf8_lossy(text)),
            };
            feature.properties.push(property);
        }
        features.add(feature)?;
    }
    Ok(features)
}

/// The well-known binary of a shape, which follows its flags, its system and a box of some size.
fn after_header(blob: &[u8]) -> Option<&[u8]> {
    let [b'G', b'P', _, flags, ..] = blob else { return None };
    blob.get(8 + [0, 32, 48, 48, 64].get(usize::from((flags >> 1) & 7))?..)
}
