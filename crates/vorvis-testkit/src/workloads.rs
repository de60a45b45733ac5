//! The terrains that speed is measured on. All have integer coordinates.

use std::f64::consts::PI;

use fastrand::Rng;

/// A list of vertices.
pub type Vertices = Vec<(i64, i64)>;

/// The rows of a square SRTM tile joined into a snake, 66 m apart: short views and many ties.
///
/// A void repeats the height before it. `None` if the bytes are no square tile of at least `n` cells.
pub fn real(tile: &[u8], n: usize) -> Option<Vertices> {
    let cells: Vec<i16> = tile.chunks_exact(2).map(|pair| i16::from_be_bytes([pair[0], pair[1]])).collect();
    let side = cells.len().isqrt();
    let mut height = 0;
    let vertex = |i: usize| {
        let (row, along) = (i / side, i % side);
        let cell = cells[row * side + if row % 2 == 0 { along } else { side - 1 - along }];
        height = if cell == i16::MIN { height } else { cell };
        (66 * i as i64, height.into())
    };
    (2 * side * side == tile.len() && n <= cells.len()).then(|| (0..n).map(vertex).collect())
}

/// A random walk with steps from −10 to 10, every 10 m.
pub fn walk(n: usize) -> Vertices {
    let mut rng = Rng::with_seed(1);
    let mut height = 0;
    let vertex = |i: i64| {
        height += rng.i64(-10..=10);
        (10 * i, height)
    };
    (0..n as i64).map(vertex).collect()
}

/// The walk on four deep waves: long broken views, and very many intervals.
pub fn basin(n: usize) -> Vertices {
    let wave = |i: usize| (n as f64 / 2.0 * (8.0 * PI * i as f64 / n as f64).sin()).round() as i64;
    walk(n).into_iter().enumerate().map(|(i, (x, y))| (x, y + wave(i))).collect()
}

/// A parabola, in which everyone sees everything.
pub fn bowl(n: usize) -> Vertices {
    let n = n as i64;
    (0..n).map(|i| (n * i, (i - n / 2).pow(2))).collect()
}

/// Teeth of one depth, `run` apart.
pub fn teeth(n: usize, run: i64, depth: i64) -> Vertices {
    (0..n as i64).map(|i| (run * i, depth * (i % 2))).collect()
}

/// Random heights from 0 to 15, every 10 m.
pub fn rough_plain(n: usize) -> Vertices {
    let mut rng = Rng::with_seed(1);
    (0..n as i64).map(|i| (10 * i, rng.i64(0..=15))).collect()
}

/// A plateau of `m` vertices and a wall. Behind it, `n` vertices make teeth so deep that they cross the circle
/// of any range from 2n to 10n.
pub fn hidden_teeth(n: usize, m: usize) -> Vertices {
    let teeth = teeth(n, 1, -10 * n as i64).into_iter().map(|(_, y)| y);
    (0..).zip(std::iter::repeat_n(0, m).chain([10]).chain(teeth)).collect()
}

/// The vertices that `m` evenly spread viewpoints stand on.
pub fn feet(n: usize, m: usize) -> impl Iterator<Item = usize> {
    (0..m).map(move |i| (2 * i + 1) * n / (2 * m))
}
