//! Generated input files.

use std::path::PathBuf;

use anyhow::Result;
use vorvis_testkit::{Case, families};

#[derive(Debug, clap::Args)]
pub(crate) struct Family {
    /// The files are NAME.csv and NAME-viewpoints.csv
    name: PathBuf,
    /// How many viewpoints
    #[arg(short, value_parser = clap::value_parser!(i64).range(1..1_000_000))]
    m: i64,
    /// With this, the comb whose maps have size Θ(mn); without, Example 1
    #[arg(long, value_parser = clap::value_parser!(i64).range(1..10_000_000))]
    teeth: Option<i64>,
}

impl Family {
    pub(crate) fn write(&self) -> Result<()> {
        let case =
            self.teeth.map_or_else(|| families::example_one(self.m), |teeth| families::comb(self.m, teeth));
        for (path, text) in scene_files(&self.name.to_string_lossy(), &case) {
            std::fs::write(path, text)?;
        }
        Ok(())
    }
}

fn scene_files(name: &str, case: &Case) -> [(String, String); 2] {
    let vertices: String = case.terrain.iter().map(|(x, y)| format!("{x},{y}\n")).collect();
    let feet: String = case.eyes.iter().map(|eye| format!("{}\n", eye.x)).collect();
    [
        (format!("{name}.csv"), format!("x,y\n{vertices}")),
        (format!("{name}-viewpoints.csv"), format!("x\n{feet}")),
    ]
}

/// Each generated fixture's path and content.
pub(crate) fn all() -> Vec<(String, String)> {
    let mut files = vec![("fixtures/island.asc".to_owned(), island())];
    files.extend(scene_files("fixtures/example-one", &families::example_one(8)));
    files.extend(scene_files("fixtures/comb", &families::comb(5, 12)));
    files
}

/// An invented island in the open Atlantic, as an ESRI ASCII grid. Integers keep it the same everywhere.
fn island() -> String {
    const SIZE: [i64; 2] = [120, 60];
    let mut rng = fastrand::Rng::with_seed(5);
    let hill = |_| {
        let radius = rng.i64(4..18);
        let [column, row] = SIZE.map(|side| rng.i64(radius + 2..side - radius - 2));
        (column, row, radius, rng.i64(40..170))
    };
    let hills: Vec<(i64, i64, i64, i64)> = (0..40).map(hill).collect();
    let height = |column: i64, row: i64| -> i64 {
        let rise = |&(x, y, radius, top): &(i64, i64, i64, i64)| {
            top * (radius.pow(2) - (column - x).pow(2) - (row - y).pow(2)).max(0).pow(2) / radius.pow(4)
        };
        hills.iter().map(rise).sum()
    };
    let line = |row: i64| {
        (0..SIZE[0]).map(|column| height(column, row).to_string()).collect::<Vec<_>>().join(" ") + "\n"
    };
    let rows: String = (0..SIZE[1]).map(line).collect();
    format!("ncols {}\nnrows {}\nxllcorner -40.12\nyllcorner 30\ncellsize 0.001\n{rows}", SIZE[0], SIZE[1])
}
