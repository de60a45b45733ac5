//! The *creases*: edges that can be a ridge for some eye. They are the strictly convex ones, and the outline.
//!
//! ```text
//!             n          The cell a owns three edges: ab, ac and the diagonal cb.
//!           / |          Each lies between the triangle acb and one other,
//!         a - b          whose third corner is n, w or d.
//!       / | / |
//!     w - c - d
//! ```

use vorvis_surface::internal::is_void;

use crate::block::SIDE;

/// The top of a block and of one cell all round it, row after row. Beyond the grid it is void.
pub(crate) type Surroundings = [[[i32; 3]; SIDE + 2]; SIDE + 2];

/// The cells of a block whose edge along the row, along the column, and across the square may be a crease.
pub(crate) fn creases(points: &Surroundings, sag: f64, is_flat: bool) -> [u64; 3] {
    let mut sets = [0; 3];
    for (row, [north, level, south]) in points.array_windows().enumerate() {
        for column in 0..SIDE {
            let [a, b, c, d] = [level[column + 1], level[column + 2], south[column + 1], south[column + 2]];
            let edges = [[b, a, c, north[column + 2]], [a, c, b, south[column]], [c, b, a, d]];
            for (set, edge) in sets.iter_mut().zip(edges) {
                *set |= u64::from(may_be_crease(edge, sag, is_flat)) << (row * SIDE + column);
            }
        }
    }
    sets
}

/// Of the edge `from`–`to`, with the third corners of the triangles on its `left` and `right`.
#[inline(always)]
fn may_be_crease([from, to, left, right]: [[i32; 3]; 4], sag: f64, is_flat: bool) -> bool {
    if is_void(from) | is_void(to) | is_void(left) | is_void(right) {
        return !(is_void(from) | is_void(to)) & (is_void(left) != is_void(right));
    }
    let [p, q, r] = [to, left, right].map(|point| [0, 1, 2].map(|axis| i64::from(point[axis] - from[axis])));
    let terms = [(p, q, r), (q, r, p), (r, p, q)].map(|(p, q, r)| (p[0] * q[1] - p[1] * q[0], r));
    if is_flat {
        return terms.into_iter().map(|(area, step)| i128::from(area) * i128::from(step[2])).sum::<i128>()
            < 0;
    }
    // Lowering about `from` differs from lowering about the middle by a plane, which bends nothing.
    let (mut volume, mut size) = (0.0, 0.0);
    for (area, [x, y, z]) in terms {
        let (area, drop, z) = (area as f64, sag * (x * x + y * y) as f64, z as f64);
        (volume, size) = (volume + area * (z - drop), size + area.abs() * (z.abs() + drop));
    }
    // The sag is off by 8 roundoffs and each term takes 7 more; this is 32. An overflow proves nothing.
    let is_hollow = volume > 16.0 * f64::EPSILON * size;
    !is_hollow
}
