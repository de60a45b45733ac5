//! Reads a table as a spreadsheet might save it, and writes it clean.

use vorvis_io::{Gaps, ProfileReader};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let saved = "Survey\r\nHeight (m);Distance (km)\r\n412,5;0\r\nnodata;0,25\r\n1.020;0,5\r\n";
    let profile = ProfileReader::new().with_gaps(Gaps::Interpolate).read("survey.csv", saved.as_bytes())?;
    profile.notes().iter().for_each(|note| eprintln!("{note}"));
    Ok(profile.write_csv(std::io::stdout())?)
}
