//! Water over low ground.

use vorvis_exact::{Number, Point2, ToNumber};

use crate::{Error, Terrain, TerrainBuilder};

impl Terrain {
    /// The same terrain with all ground below `level` raised to it, and a vertex at each shore.
    ///
    /// ```
    /// # use vorvis_terrain::Terrain;
    /// let strait = Terrain::new([(0, 10), (40, -30), (80, 10)])?.with_sea_level(0)?;
    /// assert_eq!(strait, Terrain::new([(0, 10), (10, 0), (40, 0), (70, 0), (80, 10)])?);
    /// # Ok::<(), vorvis_terrain::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `level` is not a number, or the shores make too many vertices.
    pub fn with_sea_level(&self, level: impl ToNumber) -> Result<Self, Error> {
        let level = level.to_number()?;
        let mut builder = TerrainBuilder::with_capacity(self.vertex_count());
        let mut previous: Option<Point2<Number>> = None;
        for vertex in self.vertices() {
            if let Some(before) = previous
                && before.y != level
                && before.y.cmp(&level) == level.cmp(&vertex.y)
            {
                let share = (&level - &before.y) / (&vertex.y - &before.y);
                builder.push(&before.x + &(share * (&vertex.x - &before.x)), level.clone())?;
            }
            builder.push(vertex.x.clone(), (&vertex.y).max(&level).clone())?;
            previous = Some(vertex);
        }
        builder.build()
    }
}
