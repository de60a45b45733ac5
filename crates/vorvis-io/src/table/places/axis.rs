//! A latitude or a longitude, in one column or with columns of their own for its minutes, seconds and hemisphere.

use vorvis_common::Diagnostic;
use vorvis_common::internal::{Result, quoted};

use crate::DecimalMark;
use crate::table::angle::{self, Angle};
use crate::table::header::{Heading, LATITUDE, LONGITUDE, Role};
use crate::table::layout::Layout;
use crate::table::notation::{is_missing, is_numeric, number};
use crate::table::records::Record;

const DEGREES: &str = "deg degs degree degrees dg d dd dms";
const MINUTES: &str = "min mins minute minutes mn m";
const SECONDS: &str = "sec secs second seconds sc";
const SIDES: &str = "dir direction hem hemisphere ref gps n s e w ns ew north south east west";

#[derive(Debug)]
pub(super) struct Coordinate {
    pub(super) role: Role,
    what: &'static str,
    /// Those of the positive and the negative side.
    letters: [char; 2],
    /// The same as words of a heading.
    sides: [&'static str; 2],
}

pub(super) const COORDINATES: [&Coordinate; 2] = [
    &Coordinate { role: LATITUDE, what: "the latitude", letters: ['N', 'S'], sides: ["n north", "s south"] },
    &Coordinate { role: LONGITUDE, what: "the longitude", letters: ['E', 'W'], sides: ["e east", "w west"] },
];

#[derive(Clone, Debug)]
pub(super) struct Axis {
    coordinate: &'static Coordinate,
    pub(super) degrees: usize,
    /// The columns of minutes, of seconds and of the hemisphere.
    pub(super) parts: [Option<usize>; 3],
    /// Whether its numbers count southwards or westwards.
    pub(super) is_reversed: bool,
}

impl Coordinate {
    /// As in `Latitude (°S)` and `lon_w`, but not in `D:M:S`, `Site's latitude`, `West end lon` or `lon (-W)`.
    fn is_reversed_in(&self, heading: &Heading) -> bool {
        let text = heading.text.to_lowercase().replace('−', "-");
        let letter = self.letters[1].to_ascii_lowercase();
        let names_sign = heading.has("neg negative minus")
            || [
                format!("(-{letter}"),
                format!(" -{letter}"),
                format!("[-{letter}"),
                format!("{letter}-)"),
                format!("{letter}=-"),
            ]
            .iter()
            .any(|sign| text.contains(sign));
        let is_side = |word: &String| self.sides[1].split(' ').any(|side| side == word);
        let named_at =
            heading.words.iter().position(|word| Heading::new(word).mentions(&self.role)).unwrap_or(0);
        let follows = heading.words.iter().skip(named_at + 1).any(is_side) && !heading.has("end side corner");
        (follows || heading.words.len() == 2 && is_side(&heading.words[0]))
            && !(names_sign || heading.has(self.sides[0]) || heading.has(MINUTES))
    }
}

impl Axis {
    pub(super) fn new(coordinate: &'static Coordinate, degrees: usize) -> Self {
        Self { coordinate, degrees, parts: [None; 3], is_reversed: false }
    }

    /// Each way in which a table gives a coordinate.
    pub(super) fn all(
        coordinate: &'static Coordinate,
        layout: &Layout<'_>,
        sample: &[Record<'_>],
        eligible: &dyn Fn(usize) -> bool,
    ) -> Vec<Self> {
        let headings = &layout.headings;
        let values = |at: usize| sample.iter().map(move |row| row.get(at)).filter(|text| !is_missing(text));
        let is_side = |text: &str| {
            ["n", "s", "e", "w", "north", "south", "east", "west"].contains(&&*text.to_lowercase())
        };
        let is_named = |at: usize| {
            let named = COORDINATES.iter().filter(|either| headings[at].mentions(&either.role)).count();
            eligible(at)
                && !headings[at].has("name")
                && named == 1
                && headings[at].fit(&coordinate.role).is_some()
        };
        let has_minutes = (0..headings.len()).any(|at| headings[at].has(MINUTES) && is_named(at));
        // Which of the parts a column could be, given the one before it.
        let part = |at: usize, before: Option<usize>| {
            let heading = &headings[at];
            let is_seconds = heading.has(SECONDS) || heading.has("s") && (before == Some(0) || has_minutes);
            match [heading.has(DEGREES), heading.has(MINUTES), is_seconds] {
                _ if values(at).next().is_some() && values(at).all(is_side) => Some(2),
                _ if heading.text.is_empty() && layout.holds_numbers(at) => Some(before.map_or(0, |_| 1)),
                [false, true, false] => Some(0),
                [false, false, true] => Some(1),
                _ => None,
            }
        };
        let (mut axes, mut parts, mut before) = (Vec::new(), Vec::new(), None);
        let bare = format!("{MINUTES} {SECONDS} {SIDES}");
        for (at, heading) in headings.iter().enumerate() {
            let goes_on =
                before.is_some() && eligible(at) && (heading.has_only(&bare) || heading.text.is_empty());
            before = match part(at, before.flatten()) {
                Some(part) if goes_on || is_named(at) => {
                    parts.push((at, part));
                    Some(Some(part))
                }
                _ if is_named(at)
                    && (heading.is_surely(&coordinate.role)
                        || !layout.holds_text(at)
                        || values(at).any(angle::is_angle)) =>
                {
                    axes.push(Self::new(coordinate, at));
                    Some(None)
                }
                _ => None,
            };
        }
        if axes.is_empty() {
            return parts
                .iter()
                .filter(|part| part.1 < 2)
                .take(1)
                .map(|part| Self::new(coordinate, part.0))
                .collect();
        }
        let is_whole = |at: usize| {
            values(at)
                .all(|text| text.trim_end_matches('°').parse::<f64>().is_ok_and(|value| value.fract() == 0.0))
        };
        for (at, part) in parts {
            let open = axes
                .iter_mut()
                .filter(|axis| axis.parts[part].is_none() && (part == 2 || is_whole(axis.degrees)));
            if let Some(axis) = open.min_by_key(|axis| (axis.degrees.abs_diff(at), axis.degrees)) {
                axis.parts[part] = Some(at);
            }
        }
        axes
    }

    /// Under a heading that names the negative side, numbers that are all negative have their sign already.
    pub(super) fn find_direction(&mut self, layout: &Layout<'_>, notes: &mut Vec<Diagnostic>) {
        let heading = &layout.headings[self.degrees];
        if self.parts[2].is_some() || !self.coordinate.is_reversed_in(heading) {
            return;
        }
        let angles = layout.rows().flatten().filter_map(|row| angle::parse(row.get(self.degrees)));
        let signs = angles
            .filter(|angle| angle.hemisphere.is_none())
            .map(|angle| [angle.degrees > 0.0, angle.degrees < 0.0]);
        let [has_positive, has_negative] = signs.fold([false; 2], |a, b| [a[0] || b[0], a[1] || b[1]]);
        self.is_reversed = has_positive || !has_negative;
        if has_positive && has_negative {
            let [positive, negative] = self.coordinate.sides.map(|side| &side[2..]);
            let cause = format!(
                "column {} counts {negative}wards, so a minus sign is read as {positive}",
                quoted(&heading.text)
            );
            notes.push(layout.at_header(Diagnostic::new(cause)));
        }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        [self.degrees].into_iter().chain(self.parts.into_iter().flatten())
    }

    pub(super) fn read(&self, row: &Record<'_>, mark: DecimalMark) -> Result<f64> {
        let (first, what) = (row.get(self.degrees), self.coordinate.what);
        let angle = match number(row.value(self.degrees), mark, what) {
            Ok(number) if self.parts == [None; 3] => Angle { degrees: number.to_f64(), hemisphere: None },
            Err(error) if is_numeric(first) => return Err(error),
            _ => {
                let [minutes, seconds, side] =
                    self.parts.map(|column| column.map_or("", |column| row.get(column)));
                let minutes = if minutes.is_empty() && !seconds.is_empty() { "0" } else { minutes };
                let text = [first, minutes, seconds, side.get(..1).unwrap_or(side)].join(" ");
                angle::parse(&text).ok_or_else(|| {
                    let forms = "write it like 47.51, -47.51, 47.51 S or 47°30'36\"S";
                    Diagnostic::new(format!("{what} is {}: not an angle; {forms}", quoted(text.trim())))
                })?
            }
        };
        self.signed(angle, first)
    }

    pub(super) fn signed(&self, Angle { degrees, hemisphere }: Angle, text: &str) -> Result<f64> {
        let Coordinate { what, letters, .. } = *self.coordinate;
        match hemisphere {
            None => Ok(if self.is_reversed { -degrees } else { degrees }),
            Some(letter) if letter == letters[1] => Ok(-degrees.abs()),
            Some(letter) if letter == letters[0] && degrees >= 0.0 => Ok(degrees),
            Some(letter) => {
                let why = if letter == letters[0] {
                    "and a minus sign disagree"
                } else {
                    "belongs to the other coordinate"
                };
                Err(Diagnostic::new(format!("{what} is {}, but {letter} {why}", quoted(text))))
            }
        }
    }
}
