//! Makes a terrain of heights as they were read: in either order, with repeats and gaps.

use vorvis::{Number, TerrainBuilder};

use crate::diagnostic::{Diagnostic, Result, Setting, counted};
use crate::{Gaps, Profile, ProfileReader, Units};

/// A height at a position, in the file's units.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub(crate) x: Number,
    pub(crate) y: Option<Number>,
    pub(crate) line: Option<usize>,
}

/// Whether files often write this value where they have no height.
pub(crate) fn is_usual_void(height: f64) -> bool {
    // The extremes of both sizes of float are written with any number of digits.
    let is_extreme =
        || [3.39e38..=3.41e38, 1.79e308..=f64::MAX].iter().any(|near| near.contains(&height.abs()));
    height.abs() >= 9_999.0
        && ([-9_999.0, -32_767.0, -32_768.0, -99_999.0, -999_999.0].contains(&height) || is_extreme())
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

/// Rounds a measured length in metres, or any other unit, to thousandths.
pub(crate) fn to_thousandths(value: f64) -> Option<Number> {
    let thousandths = (value * 1000.0).round();
    (thousandths.abs() < 1e18).then(|| Number::from(thousandths as i64).checked_div(&1000.into())).flatten()
}

pub(crate) fn assemble(reader: &ProfileReader, mut samples: Vec<Sample>, units: Units) -> Result<Profile> {
    let mut notes = Vec::new();
    put_in_order(&mut samples, &mut notes)?;
    let marked = mark_voids(reader, &mut samples);
    notes.extend(report_gaps(reader.gaps, &samples, marked)?);
    let mut builder = TerrainBuilder::with_capacity(samples.len());
    for Sample { x, y, line } in samples {
        if let Some(y) = y {
            builder.push(x, units.height_to_terrain(&y)).map_err(|error| Diagnostic::new(error).at(line))?;
        }
    }
    Ok(Profile { notes, ..Profile::new("", builder.build().map_err(Diagnostic::new)?, units) })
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
            format!("a second height at x = {x}: a terrain has one height at each x")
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
fn mark_voids(reader: &ProfileReader, samples: &mut [Sample]) -> Option<f64> {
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
