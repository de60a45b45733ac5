//! Prints the heights between two places on a DEM:
//!
//! `cargo run -p vorvis-raster --example section -- 44.27 -71.30 44.16 -71.64 N44W072.hgt`
//!
//! With no arguments it cuts a sample, and must run from the root of a clone.

use std::error::Error;

use vorvis_raster::{Dem, Transect};

const SAMPLE: [&str; 5] = ["36.40", "-84.39", "36.20", "-84.10", "fixtures/jacksboro.asc"];

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments.is_empty() {
        arguments = SAMPLE.map(String::from).into();
    }
    let [from_latitude, from_longitude, to_latitude, to_longitude, files @ ..] = &arguments[..] else {
        return Err("give two latitudes and longitudes, and then the files of a DEM".into());
    };
    let from = [from_latitude.parse()?, from_longitude.parse()?];
    let to = [to_latitude.parse()?, to_longitude.parse()?];
    let section = Dem::open(files)?.cut(&Transect::between(from, to))?;
    for note in section.notes() {
        eprintln!("{note}");
    }
    for (metres, height) in section.samples() {
        println!("{},{}", metres.to_f64(), height.as_ref().map_or(f64::NAN, |height| height.to_f64()));
    }
    Ok(())
}
