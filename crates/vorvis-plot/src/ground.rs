//! Thins a terrain for drawing.

use vorvis::Terrain;

/// The ends of the terrain, and the lowest and highest vertex in each of so many columns. No peak is lost.
pub(crate) fn outline(terrain: &Terrain, columns: usize) -> Vec<[f64; 2]> {
    let mut vertices = terrain.vertices_f64().map(<[f64; 2]>::from).peekable();
    if vertices.len() <= 2 * columns {
        return vertices.collect();
    }
    let (start, end) = (terrain.start().to_f64(), terrain.end().to_f64());
    let column_of = |[x, _]: [f64; 2]| ((x - start) / (end - start) * columns as f64) as usize;
    let mut outline: Vec<[f64; 2]> = Vec::new();
    while let Some(first) = vertices.next() {
        let (mut lowest, mut highest, mut last) = (first, first, first);
        while let Some(vertex) = vertices.next_if(|&vertex| column_of(vertex) == column_of(first)) {
            lowest = if vertex[1] < lowest[1] { vertex } else { lowest };
            highest = if vertex[1] > highest[1] { vertex } else { highest };
            last = vertex;
        }
        // An edge that leaps over columns must start and end at its true vertices.
        let follows_leap = outline.last().is_none_or(|&previous| column_of(previous) + 1 < column_of(first));
        let precedes_leap = vertices.peek().is_none_or(|&next| column_of(first) + 1 < column_of(next));
        outline.extend(follows_leap.then_some(first));
        outline.extend(if lowest[0] < highest[0] { [lowest, highest] } else { [highest, lowest] });
        outline.extend(precedes_leap.then_some(last));
    }
    outline.dedup();
    outline
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_peaks_and_the_ends_of_long_edges() {
        let height = |x: i32| if x == 777 { 900 } else { x % 7 };
        let terrain = Terrain::new((0..2_000).chain(9_001..10_000).map(|x| (x, height(x)))).unwrap();
        let outline = outline(&terrain, 50);
        assert!(outline.len() < 50);
        for x in [0, 777, 1_999, 9_001, 9_999] {
            assert!(outline.contains(&[x.into(), height(x).into()]), "{x}");
        }
    }
}
