//! Tables of several batches, with something odd on either side of a seam.

use super::*;

fn scan(rows: &[(String, String)], line_end: &str) -> Option<Terrain> {
    let text: String = rows.iter().map(|(x, y)| format!("{x},{y}{line_end}")).collect();
    let scanner =
        Scanner { syntax: Syntax { delimiter: b',', cells: Cells::X_THEN_Y }, nodata: None, y_factor: None };
    scanner.scan(text.as_bytes(), rows.len())?.build().ok()
}

#[test]
fn batches_keep_every_value_and_miss_no_fault() {
    let plain: Vec<_> = (0..2 * BATCH_ROWS + 9).map(|at| (at.to_string(), (at % 7).to_string())).collect();
    for at in [1, BATCH_ROWS - 1, BATCH_ROWS, BATCH_ROWS + 1, plain.len() - 1] {
        let with = |x: String, y: &str| [&plain[..at], &[(x, y.to_owned())], &plain[at + 1..]].concat();
        for y in ["-3", "0.125", "1e3", "1/3", "-123456789012.345678", "-10000", "12345678901234567890"] {
            for (x, line_end) in [(format!("{at}.5"), "\n"), (at.to_string(), " \r\n\n")] {
                let rows = with(x, y);
                assert_eq!(scan(&rows, line_end), Some(Terrain::new(&rows).unwrap()), "{y} in row {at}");
            }
        }
        for (x, y) in
            [(format!("{}", at - 1), "0"), (format!("{}.00", at - 1), "0"), (at.to_string(), "-9999.0")]
        {
            assert_eq!(scan(&with(x, y), "\n"), None, "row {at}");
        }
    }
}
