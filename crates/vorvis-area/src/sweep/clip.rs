//! Edges that come so near the eye that their ends have no azimuth and slope in `f32`.

use vorvis_exact::internal::{Approx, Arithmetic};

use super::quadrant::{ERROR, HOPELESS, Quadrant};
use super::ridge::{CLIFF, Ridge};
use crate::mesh::narrowed;
use crate::sight::{Edge, cross};

/// The part of an edge that lies in the quadrant.
pub(super) fn clip(quadrant: &Quadrant<'_>, edge: Edge) -> Option<Ridge> {
    let [p, q] = edge.map(|centre| quadrant.eye.step(centre));
    let ([pa, pb], [qa, qb], sense) = (quadrant.exact(p), quadrant.exact(q), cross(p, q).signum());
    if sense == 0 || pa < pb && qa < qb || pa < -pb && qa < -qb {
        return None;
    }
    let float = |area: i128| Approx::cached(area as f64, || unreachable!("floats need no formula"));
    // An end of the part is an end of the edge or lies on a side of the quadrant, past which no ground matters.
    let (left, right) = (quadrant.step(1, -1), quadrant.step(1, 1));
    let directions = [(left, [0.0, CLIFF]), (right, [CLIFF, 0.0]), (p, [CLIFF; 2]), (q, [CLIFF; 2])];
    let area = cross(quadrant.mesh.frame.axes[1], quadrant.mesh.frame.axes[0]);
    let ends = directions.into_iter().filter_map(|(t, fall)| {
        let ([alpha, beta], [east, south]) = ([cross(t, q), cross(p, t)], quadrant.mesh.frame.axes);
        let parts = [cross(south, t), cross(t, east)];
        let (a, b) = (i128::from(quadrant.sense) * parts[quadrant.axis], parts[1 - quadrant.axis]);
        (a >= b.abs() && alpha * sense >= 0 && beta * sense >= 0).then(|| {
            let height = float(alpha) * quadrant.eye.rise(edge[0]) + float(beta) * quadrant.eye.rise(edge[1]);
            (b as f64 / a as f64, height * float(area) / (float(cross(p, q)) * float(a)), fall, t)
        })
    });
    type End = (f64, Approx, [f32; 2], [i64; 2]);
    let by_azimuth = |a: &End, b: &End| (cross(b.3, a.3) * cross(left, right).signum()).cmp(&0);
    let ends = [ends.clone().min_by(by_azimuth)?, ends.max_by(by_azimuth)?];
    let s_error = ends.iter().map(|(_, s, ..)| s.error() + ERROR * (s.value().abs() + 1.0)).sum::<f64>();
    Some(Ridge {
        edge,
        u: ends.map(|(u, ..)| u as f32),
        s: ends.map(|(_, s, ..)| narrowed(s.value())),
        fall: [ends[0].2[0], ends[1].2[1]],
        u_error: ERROR as f32,
        s_error: if s_error < HOPELESS { s_error as f32 } else { f32::INFINITY },
    })
}
