//! Makes a terrain of heights as they were read: in either order, with repeats and gaps.

use vorvis::{Number, Terrain, TerrainBuilder};
use vorvis_common::internal::{Course, Result, counted, is_usual_void};
use vorvis_common::{Diagnostic, Setting};

use crate::settings::Settings;
use crate::{Gaps, Unit, Units};

/// A profile as its reader gives it, before it has a name.
pub(crate) struct Draft {
    pub(crate) terrain: Terrain,
    pub(crate) units: Units,
    pub(crate) course: Option<Course>,
    pub(crate) notes: Vec<Diagnostic>,
    /// Where its distances and heights came from, in words.
    pub(crate) origin: Option<String>,
}

/// A height at a position, in the file's units.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) x: Number,
    pub(crate) y: Option<Number>,
    pub(crate) line: Option<usize>,
}

/// What a column of lengths is counted in.
#[derive(Clone, Debug)]
pub(crate) struct Measure {
    /// `None` if nothing states it.
    pub(crate) unit: Option<Unit>,
    /// What takes the column to that unit, if it is written in one that a profile cannot have.
    pub(crate) factor: Option<Number>,
}

impl Measure {
    pub(crate) fn of(unit: Option<Unit>) -> Self {
        Self { unit, factor: None }
    }

    pub(crate) fn of_length(metres: Number) -> Self {
        let unit = Unit::of_length(&metres);
        Self { unit: unit.or(Some(Unit::Metre)), factor: unit.is_none().then_some(metres) }
    }

    /// The unit as the file has it, for people.
    pub(crate) fn words(&self) -> String {
        self.factor.as_ref().map_or(self.unit.unwrap_or_default().to_string(), |metres| {
            format!("units of {} m", metres.to_f64())
        })
    }

    pub(crate) fn metres(&self) -> Number {
        self.factor.clone().unwrap_or_else(|| self.unit.unwrap_or_default().metres())
    }
}

/// The nearest float. The largest one is often written rounded up, and that still means it.
pub(crate) fn as_float(height: &Number) -> f64 {
    let float = height.to_f64();
    let is_just_beyond = || height.checked_div(&2.into()).is_some_and(|half| half.to_f64().abs() < 0.9e308);
    if float.is_infinite() && is_just_beyond() { f64::MAX.copysign(float) } else { float }
}

/// Whether ground at `neighbour` could really go on to the height of a void marker.
pub(crate) fn is_near(marker: f64, neighbour: f64) -> bool {
    (marker - neighbour).abs() < marker.abs() / 10.0
}

/// The factors take x and y to `units`, once the void markers have been seen as they are written.
pub(crate) fn assemble(
    reader: &Settings,
    mut samples: Vec<Sample>,
    units: Units,
    factors: [Option<Number>; 2],
) -> Result<Draft> {
    let scaled = |value: Number, axis: usize| match &factors[axis] {
        Some(factor) => &value * factor,
        None => value,
    };
    let mut notes = Vec::new();
    put_in_order(&mut samples, &mut notes)?;
    let marked = mark_voids(reader, &mut samples);
    notes.extend(report_gaps(reader.gaps, &samples, marked)?);
    let mut builder = TerrainBuilder::with_capacity(samples.len());
    for Sample { x, y, line } in samples {
        if let Some(y) = y.or((reader.gaps == Gaps::Zero).then_some(Number::ZERO)) {
            builder
                .push(scaled(x, 0), units.height_to_terrain(&scaled(y, 1)))
                .map_err(|error| Diagnostic::new(error).at(line))?;
        }
    }
    Ok(Draft { terrain: builder.build().map_err(Diagnostic::new)?, units, course: None, notes, origin: None })
}

fn put_in_order(samples: &mut Vec<Sample>, notes: &mut Vec<Diagnostic>) -> Result<()> {
    samples.dedup_by(|next, kept| next.x == kept.x && next.y == kept.y);
    // The ends tell the direction better than the first step, which may be the one at fault.
    let descends = samples.first().zip(samples.last()).is_some_and(|(first, last)| last.x < first.x)
        && 2 * samples.windows(2).filter(|pair| pair[1].x < pair[0].x).count() >= samples.len();
    if let Some([before, sample]) =
        samples.array_windows().find(|[a, b]| a.x == b.x || (b.x < a.x) != descends)
    {
        let [previous, x] = [&before.x, &sample.x].map(Number::to_decimal_or_fraction);
        let cause = if before.x == sample.x {
            format!(
                "a second height at x = {x}: a terrain has one height at each x; if x was rounded, export it with more decimals"
            )
        } else {
            format!("x turns back, from {previous} to {x}")
        };
        return Err(Diagnostic::new(cause).at(sample.line));
    }
    if descends {
        samples.reverse();
        notes.push(Diagnostic::new("x descends, so the rows are read in reverse"));
    }
    Ok(())
}

/// Clears the heights that stand for gaps. Gives one of the usual markers, if it took any for a gap.
fn mark_voids(reader: &Settings, samples: &mut [Sample]) -> Option<f64> {
    if let Some(values) = &reader.nodata {
        samples.iter_mut().for_each(|sample| drop(sample.y.take_if(|y| values.contains(y))));
        return None;
    }
    let height = |sample: &Sample| sample.y.as_ref().map(as_float);
    let mut marked = None;
    let mut start = 0;
    while start < samples.len() {
        let Some(marker) = height(&samples[start]).filter(|&height| is_usual_void(height)) else {
            start += 1;
            continue;
        };
        let end = start + samples[start..].iter().take_while(|sample| height(sample) == Some(marker)).count();
        let neighbours = [start.wrapping_sub(1), end].map(|at| samples.get(at).and_then(height));
        if !neighbours.into_iter().flatten().any(|neighbour| is_near(marker, neighbour)) {
            samples[start..end].iter_mut().for_each(|sample| sample.y = None);
            marked = Some(marker);
        }
        start = end;
    }
    marked
}

fn report_gaps(gaps: Gaps, samples: &[Sample], marked: Option<f64>) -> Result<Vec<Diagnostic>> {
    let is_gap = |sample: &&Sample| sample.y.is_none();
    let Some(first) = samples.iter().filter(is_gap).min_by_key(|sample| sample.line) else {
        return Ok(Vec::new());
    };
    let missing = samples.iter().filter(is_gap).count();
    let because = marked.map_or(String::new(), |marker| format!(" ({marker} is taken to mark a void)"));
    let with_marker = |diagnostic: Diagnostic| {
        if marked.is_some() { diagnostic.settled_by(Setting::Nodata) } else { diagnostic }
    };
    if gaps == Gaps::Zero {
        let cause = format!("{} taken as sea, at height 0{because}", counted(missing, "missing height"));
        return Ok(vec![Diagnostic::new(cause).at(first.line)]);
    }
    if missing == samples.len() {
        return Err(with_marker(Diagnostic::new(format!(
            "none of the {} has a height{because}",
            counted(missing, "point")
        ))));
    }
    if gaps == Gaps::Error {
        let x = first.x.to_decimal_or_fraction();
        let cause = format!(
            "a gap: no height at x = {x}{because}; {missing} of {} are missing",
            counted(samples.len(), "height")
        );
        return Err(with_marker(Diagnostic::new(cause).at(first.line).settled_by(Setting::Gaps)));
    }
    let at_ends = samples.iter().take_while(is_gap).count() + samples.iter().rev().take_while(is_gap).count();
    let notes = [
        (missing - at_ends, "bridged by interpolating straight across each gap"),
        (at_ends, "dropped, as a gap at an end cannot be bridged"),
    ];
    let note = |(count, fate): (usize, &str)| {
        Diagnostic::new(format!("{} {fate}{because}", counted(count, "missing height")))
    };
    Ok(notes.into_iter().filter(|(count, _)| *count > 0).map(note).collect())
}
