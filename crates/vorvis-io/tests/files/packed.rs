//! Archives, workbooks, and formats that are only named.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use vorvis_io::{ProfileReader, ViewpointReader};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::lines::KML;
use crate::sites::equator;
use crate::tracks::{GPX, UNROLLED};
use crate::viewpoints::listed;
use crate::{assert_says, rows, said};

pub(crate) fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        writer.start_file(*name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub(crate) fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

/// An xlsx file, from the XML of each sheet's rows and merged cells, and the strings that they share. Style 1 shows feet.
pub(crate) fn workbook(sheets: &[&str], strings: &[&str]) -> Vec<u8> {
    const KIND: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0&quot; ft&quot;"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>"#;
    let each = |write: &dyn Fn(usize) -> String| (1..=sheets.len()).map(write).collect::<String>();
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{KIND}/{kind}" Target="{target}"/>"#)
    };
    let names = each(&|at| format!(r#"<sheet name="Sheet {at}" sheetId="{at}" r:id="r{at}"/>"#));
    let links = each(&|at| link(at, "worksheet", &format!("worksheets/sheet{at}.xml")));
    let shared: String = strings.iter().map(|text| format!("<si><t>{text}</t></si>")).collect();
    let mut parts = vec![
        (
            "_rels/.rels".to_owned(),
            format!("<Relationships>{}</Relationships>", link(1, "officeDocument", "xl/workbook.xml")),
        ),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{KIND}"><sheets>{names}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/sharedStrings.xml".into(), format!("<sst>{shared}</sst>")),
        ("xl/styles.xml".into(), STYLES.into()),
    ];
    parts.extend(sheets.iter().zip(1..).map(|(rows, at): (_, usize)| {
        (
            format!("xl/worksheets/sheet{at}.xml"),
            match rows.split_once("<mergeCell ") {
Some((rows, merged)) => format!("<worksheet><sheetData>{rows}</sheetData><mergeCells><mergeCell {merged}</mergeCells></worksheet>"),
None => format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
}, ) }));
    zip(&parts.iter().map(|(name, content)| (&**name, content.as_bytes())).collect::<Vec<_>>())
}

#[test]
fn packed_tracks_are_read() {
    let files = [
        zip(&[("files/readme.txt", b"hello"), ("doc.kml", KML.as_bytes())]),
        zip(&[("__MACOSX/._a.gpx", b"\0"), ("a.GPX", GPX.as_bytes())]),
        gzip(GPX.as_bytes()),
        gzip(b"lat,lon,ele\n0,0,10.5\n0,0.01,20\n0,0.02,15"),
    ];
    for bytes in files {
        assert_eq!(rows(&ProfileReader::new().read("t", &bytes[..]).unwrap()), UNROLLED);
    }
}

#[test]
fn a_workbook_gives_the_sheet_with_the_table_and_the_numbers_of_its_rows() {
    let title = r#"<row r="1"><c r="A1" t="s"><v>3</v></c><c r="B1"><v>2024</v></c></row>"#;
    let sites = r#"<row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c><c r="D2" t="s"><v>2</v></c></row>
        <row r="3"><c r="B3" t="s"><v>3</v></c><c r="C3"><v>1.234</v></c><c r="D3"><f>0.1*3</f><v>0.30000000000000004</v></c></row>
        <row r="7"><c r="C7"><v>20</v></c><c r="H7" t="s"><v>3</v></c></row>"#;
    let line = equator();
    let read = |sites: &str| {
        let bytes = workbook(&[title, sites], &["name", "x", "height", "#1, \"Top\"\nWest"]);
        ViewpointReader::new(&line).read("v", &bytes[..])
    };
    let table = read(sites).unwrap();
    assert_eq!(listed(&table), "#1, \"Top\" West@617/500:3/10:- @20:0:-");
    assert_says(said(table.notes()), "reading the sheet \"Sheet 2\"");
    assert_says(read(&sites.replace("<v>20", "<v>-20")).unwrap_err(), "v:7: a viewpoint at x = -20");
    assert_says(read(&sites.replace("r=\"C7\"", "r=\"A1\"")).unwrap_err(), "out of order");
}

#[test]
fn what_unpacks_to_too_much_is_refused() {
    let blanks = " ".repeat(65 << 20);
    let repeats = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(100);
    let files = [
        gzip(&blanks.as_bytes()[..1 << 20]).repeat(3_000),
        zip(&[("doc.kml", blanks.as_bytes())]),
        workbook(&[&blanks], &[]),
        workbook(&[&repeats], &[&"a".repeat(1 << 20)]),
    ];
    for bytes in files {
        assert_says(ProfileReader::new().read("t", &bytes[..]).unwrap_err(), "at most 64 MiB");
    }
}

#[test]
fn what_is_not_read_is_named_with_a_way_on() {
    let files: [(&str, &[u8], &str); 12] = [
        ("a", b"fgb\x03\0", "FlatGeobuf, which is not read; convert it with: ogr2ogr"),
        ("a", b"QGC WPL 110\n0\t1", "MAVLink"),
        ("a", &zip(&[("a.gdb/a.gdbtable", b""), ("a.txt", b"")]), "a file geodatabase"),
        ("a", b"SQLite format 3\0", "GeoPackage"),
        ("a", &gzip(b"\x0e\x10\0\0\0\0\0\0.FIT"), "gpsbabel -i garmin_fit"),
        ("a", b"<TrainingCenterDatabase/>", "gpsbabel -i gtrnctr"),
        ("a", b"\xd0\xcf\x11\xe0\0", "--convert-to csv"),
        ("a", &zip(&[("content.xml", b"")]), "OpenDocument"),
        ("a", br#"{"type": "Topology"}"#, "TopoJSON"),
        ("a", b"$GPGGA,123519,4807.038,N\n", "NMEA"),
        ("a", &zip(&[("a.csv", b""), ("b.csv", b"")]), "both \"a.csv\" and \"b.csv\""),
        ("a", &gzip(&gzip(b"x\n1")), "another archive"),
    ];
    let line = equator();
    for (name, bytes, message) in files {
        assert_says(ProfileReader::new().read(name, bytes).unwrap_err(), message);
        assert_says(ViewpointReader::new(&line).read(name, bytes).unwrap_err(), message);
    }
    assert_eq!(rows(&ProfileReader::new().read("a.fit", &b"PAR1,PAR2\n0,1\n9,2"[..]).unwrap()), "0,1 9,2");
}
