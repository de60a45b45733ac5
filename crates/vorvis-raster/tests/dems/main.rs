//! DEMs as people have them.

mod clutter;
mod cutouts;
mod faults;
mod mosaics;
mod mutations;
mod storage;
mod systems;

use std::io::Write;
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use vorvis_raster::{Dem, Diagnostic, Section, Transect};

#[track_caller]
fn assert_says(message: impl ToString, part: &str) {
    let message = message.to_string();
    assert!(message.contains(part), "{message:?} does not say {part:?}");
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/rasters").join(name)
}

fn folder_of(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

/// Writes the files, and cuts the first.
fn cut_first(files: &[(&str, &[u8])], transect: &Transect) -> Result<Section, Diagnostic> {
    let folder = folder_of(files);
    Dem::open([folder.path().join(files[0].0)])?.cut(transect)
}

fn heights(section: &Section) -> Vec<Option<f64>> {
    section.samples().iter().map(|(_, height)| height.as_ref().map(|height| height.to_f64())).collect()
}

fn said(section: &Section) -> String {
    section.notes().iter().map(|note| format!("{note}\n")).collect()
}

fn gzipped(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in files {
        let options =
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::DEFLATE);
        archive.start_file(*name, options).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
