//! Which columns of a table describe viewpoints, and in which units.

use vorvis::Number;

use crate::diagnostic::{Diagnostic, Result, quoted};
use crate::table::header::{self, DISTANCE, MAST, NAME, RANGE, Role, VAGUE_DISTANCES};
use crate::table::layout::Layout;
use crate::{Profile, Unit};

/// A column of lengths, and the factor that takes them to the terrain's unit.
pub(super) type Lengths = Option<(usize, Number)>;

pub(super) struct Columns {
    pub(super) x: Lengths,
    pub(super) place: Option<[usize; 2]>,
    pub(super) height: Lengths,
    pub(super) range: Lengths,
    pub(super) name: Option<usize>,
}

impl Columns {
    pub(super) fn find(layout: &Layout<'_>, profile: &Profile, notes: &mut Vec<Diagnostic>) -> Result<Self> {
        let (headings, units) = (&layout.headings, profile.units);
        let holds_names = |column: usize| layout.holds_text(column) && headings[column].is_surely(&NAME);
        let surely = |role: &Role| {
            header::find(headings, role, |column| headings[column].is_surely(role) && !holds_names(column))
        };
        let (height, range) = (surely(&MAST)?, surely(&RANGE)?);
        let place = header::find_place(headings, |_| true)?;
        let x = position(layout, profile, place.is_some(), |column| !holds_names(column))?;
        let mut taken: Vec<usize> =
            [x, height, range].into_iter().flatten().chain(place.into_iter().flatten()).collect();
        let name = header::find(headings, &NAME, |column| !taken.contains(&column))?;
        taken.extend(name);

        let is_unused = |column: &usize| !taken.contains(column) && !headings[*column].text.is_empty();
        let unused: Vec<String> =
            (0..headings.len()).filter(is_unused).map(|column| quoted(&headings[column].text)).collect();
        let ignoring = (!unused.is_empty()).then(|| {
            Diagnostic::new(format!(
                "ignoring {}: the columns used are x or lat and lon, name, height above the ground, and range",
                unused.join(", ")
            ))
        });
        let doubt = x.and_then(|x| header::doubt(&headings[x], &DISTANCE));
        notes.extend(ignoring.into_iter().chain(doubt).map(|note| note.at(layout.header_line())));

        let lengths = |column: Option<usize>, default: Unit| -> Result<Lengths> {
            column
                .map(|at| Ok((at, headings[at].unit()?.unwrap_or(default).in_units_of(units.x()))))
                .transpose()
        };
        Ok(Self {
            x: lengths(x, units.x())?,
            place,
            height: lengths(height, units.y())?,
            range: lengths(range, units.x())?,
            name,
        })
    }

    pub(super) fn numeric(&self) -> Vec<usize> {
        let lengths = [&self.x, &self.height, &self.range].into_iter().flatten().map(|lengths| lengths.0);
        lengths.chain(self.place.into_iter().flatten()).collect()
    }
}

/// The column of positions. Beside latitudes and longitudes there may be none, and only a plain name counts.
fn position(
    layout: &Layout<'_>,
    profile: &Profile,
    has_places: bool,
    eligible: impl Fn(usize) -> bool,
) -> Result<Option<usize>> {
    let headings = &layout.headings;
    let is_bare_list = headings.len() == 1 && layout.header_line().is_none();
    // Without a map, a y beside the x is only the height of the ground.
    let is_easting = |x: usize| profile.is_georeferenced() && header::is_easting(headings, x);
    let is_plain =
        |x: usize| headings[x].is_surely(&DISTANCE) && !headings[x].has(VAGUE_DISTANCES) && !is_easting(x);
    let x =
        header::find(headings, &DISTANCE, |column| eligible(column) && (!has_places || is_plain(column)))?;
    match x.or(is_bare_list.then_some(0)) {
        None if !has_places => Err(Diagnostic::new(
            "viewpoints need a header with a column x, or lat and lon; name, height and range are optional",
        )),
        Some(x) if is_easting(x) => Err(Diagnostic::new(
            "x and y look like map coordinates; name them lon and lat, or remove y if x is a distance along the profile",
        )),
        x => Ok(x),
    }
}
