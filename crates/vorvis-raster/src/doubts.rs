//! What had to be assumed about the tiles that a job reads.

use std::collections::HashSet;

use vorvis_common::{Diagnostic, Setting};

use crate::grid::Window;
use crate::read::Reader;

/// Thousands of tiles may each have something to say.
const MAX_NOTES: usize = 10;

pub(crate) fn of_tiles(reader: Reader<'_>, window: Window) -> Vec<Diagnostic> {
    let (Reader { grid, overrides, .. }, tiles) = (reader, || reader.tiles_in(window).map(|(tile, _)| tile));
    let mut notes =
        Vec::from_iter(grid.crs.doubt().map(|doubt| Diagnostic::new(doubt).settled_by(Setting::Crs)));
    if overrides.unit.is_none() {
        let is_unit_stated =
            overrides.vertical.is_some() || tiles().all(|tile| tile.meaning.vertical.unit.is_some());
        if (0.3..0.31).contains(&grid.crs.metres_per_unit()) && !is_unit_stated {
            let cause = "the grid is in feet, but states no unit for its heights, which are taken as metres";
            notes.push(Diagnostic::new(cause).settled_by(Setting::YUnit));
        }
        if let Some([band, system]) = tiles().find_map(|tile| tile.meaning.unit_conflict) {
            let cause = format!(
                "heights are taken in the band's unit of {band} m, though the coordinate system's is {system} m"
            );
            notes.push(Diagnostic::new(cause).settled_by(Setting::YUnit));
        }
    }
    let mut said = HashSet::new();
    notes.extend(
        tiles()
            .flat_map(|tile| &tile.notes)
            .filter(|note| said.insert(note.cause()))
            .take(MAX_NOTES)
            .cloned(),
    );
    notes
}
