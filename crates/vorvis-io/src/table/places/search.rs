//! Looks for the columns that hold places.

use vorvis_common::internal::{Result, quoted};
use vorvis_common::{Diagnostic, Setting};

use super::axis::{Axis, COORDINATES};
use super::form::Form;
use crate::placing::Stated;
use crate::table::cell_places::{national_grid, two_angles};
use crate::table::header::{self, EASTING, Heading, LATITUDE, LONGITUDE, NORTHING, Role, UNITS};
use crate::table::layout::Layout;
use crate::table::records::Record;

/// Two ways to write a place agree if they are within a second of arc.
const AGREEMENT: f64 = 1.0 / 3600.0;
const PLACES: &str = "coordinates coordinate coords coord location position place point gps geo geolocation latlng koordinaten";
const REFERENCES: &str = "ngr gridref grid osgr os";

pub(super) struct Search<'a> {
    pub(super) layout: &'a Layout<'a>,
    pub(super) sample: Vec<Record<'a>>,
    pub(super) eligible: &'a dyn Fn(usize) -> bool,
}

/// Eastings and northings by those names, or else x and y.
pub(in crate::table) fn grid_columns(headings: &[Heading]) -> Option<[usize; 2]> {
    let named = |role: &Role, words: &str| {
        let is_plain = |at: usize| headings[at].is_surely(role) || headings[at].has(words);
        header::best(headings, role, is_plain).first().copied()
    };
    let lettered = |letter: &str| {
        let bare = headings.iter().position(|heading| heading.has_only(letter));
        bare.or_else(|| headings.iter().position(|heading| heading.has(letter) && !heading.has(UNITS)))
    };
    let pair = named(&EASTING, "easting eastings").zip(named(&NORTHING, "northing northings"));
    pair.or_else(|| lettered("x").zip(lettered("y"))).filter(|(x, y)| x != y).map(Into::into)
}

impl Search<'_> {
    /// The sampled places, each under either decimal mark.
    pub(super) fn points(&self, form: &Form) -> impl Iterator<Item = Option<[f64; 2]>> {
        self.sample.iter().map(|row| form.try_read(row))
    }

    fn axes(&self) -> [Vec<Axis>; 2] {
        COORDINATES.map(|coordinate| Axis::all(coordinate, self.layout, &self.sample, self.eligible))
    }

    /// Both are written the same way, so what follows only one of them is something else.
    fn pair(&self, mut axes: [Axis; 2], notes: &mut Vec<Diagnostic>) -> Form {
        for part in 0..2 {
            if axes.iter().any(|axis| axis.parts[part].is_none()) {
                axes.iter_mut().for_each(|axis| axis.parts[part] = None);
            }
        }
        axes.iter_mut().for_each(|axis| axis.find_direction(self.layout, notes));
        Form::Angles(axes)
    }

    /// The surest latitude and longitude, and the columns that repeat them. Those of a line must `move`.
    pub(super) fn angles(
        &self,
        must_move: bool,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Option<(Form, Vec<usize>)>> {
        let (headings, [latitudes, mut longitudes]) = (&self.layout.headings, self.axes());
        let mut ranked = Vec::new();
        for north in latitudes.into_iter().take(20) {
            let shared = |east: &Axis| {
                headings[east.degrees]
                    .words
                    .iter()
                    .filter(|word| headings[north.degrees].words.contains(word))
                    .count()
            };
            let nearest = (0..longitudes.len()).min_by_key(|&at| {
                (std::cmp::Reverse(shared(&longitudes[at])), longitudes[at].degrees.abs_diff(north.degrees))
            });
            let Some(east) = nearest.map(|at| longitudes.remove(at)) else { break };
            let fit = headings[north.degrees].fit(&LATITUDE).max(headings[east.degrees].fit(&LONGITUDE));
            let mut own_notes = Vec::new();
            let form = self.pair([north, east], &mut own_notes);
            let points: Vec<_> = self.points(&form).collect();
            let is_still = must_move
                && points.iter().flatten().all(|point| Some(point) == points.iter().flatten().next());
            let rank =
                (points.iter().all(Option::is_none), is_still, form.stated(headings) != Stated::Degrees, fit);
            ranked.push((rank, form, points, own_notes));
        }
        ranked.sort_by_key(|(rank, form, points, _)| {
            (*rank, points.iter().filter(|point| point.is_none()).count(), form.columns().len())
        });
        let Some(((rank, form, points, own_notes), others)) = ranked.split_first() else { return Ok(None) };
        let mut repeats = Vec::new();
        for (other_rank, other, other_points, _) in others {
            let agree = |(a, b): (&Option<[f64; 2]>, &Option<[f64; 2]>)| match (a, b) {
                (Some(a), Some(b)) => (0..2).all(|axis| (a[axis] - b[axis]).abs() <= AGREEMENT),
                _ => b.is_none(),
            };
            if points.iter().zip(other_points).all(agree) {
                repeats.extend(other.columns());
            } else if other_rank == rank {
                let [a, b] = [form, other].map(|form| quoted(&headings[form.leading()[0]].text));
                let cause = format!("both {a} and {b} could be the column of latitudes");
                return Err(Diagnostic::new(cause).settled_by(Setting::PlaceColumns));
            }
        }
        notes.extend_from_slice(own_notes);
        Ok(Some((form.clone(), repeats)))
    }

    /// A column that holds whole places, if its cells are such.
    fn cell(&self, column: usize) -> Option<Form> {
        let heading = &self.layout.headings[column];
        let first = |role: &Role| heading.words.iter().position(|word| Heading::new(word).mentions(role));
        let is_longitude_first =
            first(&LONGITUDE).zip(first(&LATITUDE)).is_some_and(|(east, north)| east < north);
        self.sample.iter().map(|row| row.get(column)).find_map(|text| {
            let angles = two_angles(text).map(|_| Form::Cell(column, is_longitude_first));
            angles.or(national_grid(text).map(|_| Form::GridReference(column)))
        })
    }

    /// The first such column whose name says so too.
    pub(super) fn named_cell(&self) -> Option<Form> {
        let named = self.layout.headings.iter().enumerate().filter(|&(at, heading)| {
            let names_both = heading.mentions(&LATITUDE) && heading.mentions(&LONGITUDE);
            (self.eligible)(at)
                && self.layout.holds_text(at)
                && (names_both || heading.has(PLACES) || heading.has(REFERENCES))
        });
        named.filter_map(|(at, _)| self.cell(at)).min_by_key(|form| matches!(form, Form::GridReference(_)))
    }

    /// The columns that the caller chose. Their names may overrule their order.
    pub(super) fn chosen(
        &self,
        columns: &[usize],
        expects_lengths: bool,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Form> {
        let headings = &self.layout.headings;
        let &[first, second] = columns else {
            let cell = columns.first().filter(|_| columns.len() == 1).and_then(|&column| self.cell(column));
            let cause =
                "a place is in two columns, or in one as two angles, well-known text or a grid reference";
            return cell.ok_or_else(|| Diagnostic::new(cause).settled_by(Setting::PlaceColumns));
        };
        let is_x =
            |at: usize| headings[at].mentions(&LONGITUDE) || headings[at].has("x easting eastings east");
        let is_y =
            |at: usize| headings[at].mentions(&LATITUDE) || headings[at].has("y northing northings north");
        let is_large = |point: [f64; 2]| point.iter().any(|along| along.abs() > 360.0);
        let are_lengths = self.points(&Form::Lengths([first, second])).flatten().next().is_some_and(is_large)
            || expects_lengths && !columns.iter().any(|&at| headings[at].mentions(&LATITUDE));
        let is_x_first = is_x(first) || is_y(second) || are_lengths && !is_y(first) && !is_x(second);
        let [x, y] = if is_x_first { [first, second] } else { [second, first] };
        if are_lengths {
            return Ok(Form::Lengths([x, y]));
        }
        let found = self.axes();
        let axis = |at: usize, column: usize| {
            found[at]
                .iter()
                .find(|axis| axis.degrees == column)
                .cloned()
                .unwrap_or_else(|| Axis::new(COORDINATES[at], column))
        };
        Ok(self.pair([axis(0, y), axis(1, x)], notes))
    }
}
