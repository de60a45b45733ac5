//! Seeded grids in plan, for routes and areas alike.

use fastrand::Rng;
use vorvis::Surface;

/// Places and heights are mostly whole multiples of this part of a cell.
pub(crate) const PARTS: i64 = 12;

pub(crate) fn one_of<T: Clone>(rng: &mut Rng, choices: impl AsRef<[T]>) -> T {
    let choices = choices.as_ref();
    choices[rng.usize(..choices.len())].clone()
}

/// The running sums of steps that change from one of two sizes to the other, once or twice.
fn stretches(rng: &mut Rng, count: i64, steps: [i64; 2]) -> Vec<i64> {
    // Often just past an area's first tile and its rim, so that the tile is all of one kind and the grid is not.
    let knot = if count > 67 && rng.bool() { 66 } else { rng.i64(0..count) };
    let (first, knots) = (rng.usize(..2), [knot, rng.i64(0..4 * count)]);
    let [start, end] = [knots[0].min(knots[1]), knots[0].max(knots[1])];
    (0..count)
        .map(|at| steps[first] * at + (steps[1 - first] - steps[first]) * (at.clamp(start, end) - start))
        .collect()
}

/// Parts east and south. A warped grid has chevrons, unequal spacing or a fan, so that no one frame fits all its tiles.
fn warp(rng: &mut Rng, size @ [columns, rows]: [i64; 2], is_warped: bool) -> Vec<[i64; 2]> {
    // With a lean of under a cell, rays still cross the rows in order.
    let leans = [[0, 0], [0, 0], [0, 0], [11, -11], [11, -11], [-11, 11], [0, -6], [30, -30], [-100, 100]];
    let widths = [1, 1, 1, 1, 1, 1, 2, 40].map(|times| [PARTS, times * PARTS]);
    let [(east, sinking), (south, drifting)] = size.map(|count| {
        let steps = if is_warped { (one_of(rng, widths), one_of(rng, leans)) } else { (widths[0], leans[0]) };
        (stretches(rng, count, steps.0), stretches(rng, count, steps.1))
    });
    let fan = if is_warped { one_of(rng, [0, 0, 0, 0, 1, 30]) } else { 0 };
    let place = |at: i64| {
        let [column, row] = [at % columns, at / columns].map(|index| index as usize);
        let spread = fan * (east[column] - east[east.len() / 2]) * row as i64 / rows;
        [east[column] + drifting[row] + spread, south[row] + sinking[column]]
    };
    (0..columns * rows).map(place).collect()
}

/// East and north in millimetres, for cells of about `unit` times [`PARTS`]: warped, sheared, turned, bent or shaken.
pub(crate) fn lay_out(rng: &mut Rng, size: [i64; 2], unit: [i64; 2], is_warped: bool) -> Vec<[i64; 2]> {
    let shear = one_of(rng, [0, 0, 0, 0, 0, 1, -2, 9]);
    let [cos, sin] = one_of(rng, [[1, 0], [1, 0], [1, 0], [1, 0], [0, 1], [-1, 0], [1, 1], [2, -1]]);
    let (jitter, is_coarse) = (one_of(rng, [0, 0, 0, 1, 2]), unit[0].min(unit[1]) > 100);
    // A part of a ring, as degrees are near a pole. Past a quarter turn, rays no longer cross its rows in order.
    let bend = if is_coarse && rng.u8(..5) < 2 { one_of(rng, [0.01, 0.3, -1.0, 2.0, 5.0]) } else { 0.0 };
    let bend = f64::clamp(bend, -0.3 * size[0] as f64, 0.3 * size[0] as f64);
    // Each of these loosens the bounds on a tile's steps, and so could hide one that a warp alone breaks.
    let (shear, [cos, sin], jitter, bend) =
        if is_warped && rng.bool() { (0, [1, 0], 0, 0.0) } else { (shear, [cos, sin], jitter, bend) };
    let shift = one_of(rng, [[0, 0], [-3_000, 7_000], [512_345_678, 4_987_654_321]]);
    let parts = warp(rng, size, is_warped);
    let [[west, east], [north, south]] = [0, 1].map(|axis| {
        parts.iter().fold([i64::MAX, i64::MIN], |[low, high], at| [low.min(at[axis]), high.max(at[axis])])
    });
    let place = |parts: [i64; 2]| {
        let [x, y] = parts.map(|part| part + rng.i64(-jitter..=jitter));
        let [x, y] = if bend == 0.0 {
            [(x + shear * y) * unit[0], -y * unit[1]]
        } else {
            let inner = (east - west + PARTS) as f64 / bend;
            let radius = inner + (y - if bend < 0.0 { south } else { north }) as f64;
            let (sin, cos) = ((x - west.midpoint(east)) as f64 / inner).sin_cos();
            [(radius * sin * unit[0] as f64) as i64, ((inner - radius * cos) * unit[1] as f64) as i64]
        };
        [cos * x - sin * y + shift[0], sin * x + cos * y + shift[1]]
    };
    let places: Vec<[i64; 2]> = parts.into_iter().map(place).collect();
    let centre = |column: usize, row: usize| {
        let [east, north] = places[row * size[0] as usize + column];
        [east as f64 / 1000.0, north as f64 / 1000.0, 0.0]
    };
    // Now and then it folds, or outgrows the plane.
    let is_valid = Surface::from_fn(size.map(|count| count as usize), centre).is_ok();
    if is_valid { places } else { lay_out(rng, size, unit, is_warped) }
}

/// East and north of the point so many parts along the rows and columns. Rounding may put it just off the surface.
pub(crate) fn place_of(centres: &[[i64; 3]], columns: usize, parts: [i64; 2]) -> [i64; 2] {
    let size = [columns, centres.len() / columns];
    let cell = [0, 1].map(|axis| ((parts[axis] / PARTS) as usize).min(size[axis] - 2));
    let [x, y] = [0, 1].map(|axis| parts[axis] - PARTS * cell[axis] as i64);
    let weights = [(PARTS - x) * (PARTS - y), x * (PARTS - y), (PARTS - x) * y, x * y];
    let corners = [0, 1, columns, columns + 1].map(|step| centres[cell[1] * columns + cell[0] + step]);
    [0, 1].map(|axis| (0..4).map(|at| weights[at] * corners[at][axis]).sum::<i64>() / (PARTS * PARTS))
}
