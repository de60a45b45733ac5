//! Hilltops near a route.

use std::collections::HashSet;

use rayon::prelude::*;
use vorvis_exact::{Number, ToNumber};

use crate::grid::{Centre, Grid};
use crate::{Error, Route, Tower};

impl Route {
    /// A tower on the ground of each summit within a horizontal `distance` of the route, in order along it.
    ///
    /// A summit is a centre that is higher than all eight round it. Level centres that together are higher than
    /// all round them are one summit, at the centre nearest to their middle. None is on the outline or next to a
    /// void, where the ground may go on rising.
    ///
    /// # Errors
    /// If `distance` is not a number, or is negative.
    pub fn summits(&self, distance: impl ToNumber) -> Result<Vec<Tower>, Error> {
        let (surface, grid) = (self.surface(), self.surface().ground());
        let reach = surface.in_millimetres(&distance.to_number()?);
        if reach.is_negative() {
            return Err(vorvis_colvis::Error::Negative.into());
        }
        let in_reach = |centre: Centre| {
            let point = [0, 1].map(|axis| i64::from(grid.point(centre)[axis]));
            let approach = self.approach(point);
            (approach.squared() <= &reach * &reach).then(|| (self.position_of(&approach), point))
        };
        let mut found: Vec<(Number, [i64; 2])> =
            grid.summits().into_par_iter().filter_map(in_reach).collect();
        found.sort();
        let metres =
            |point: [i64; 2], axis: usize| Number::from(point[axis] + grid.origin[axis]) / 1000.into();
        found.into_iter().map(|(_, point)| Tower::at((metres(point, 0), metres(point, 1)))).collect()
    }
}

impl Grid {
    /// The centres round one that is not on the outline. The first four come before it.
    fn around(&self, centre: Centre) -> [Centre; 8] {
        let [north, south] = [centre - self.columns as Centre, centre + self.columns as Centre];
        [north - 1, north, north + 1, centre - 1, centre + 1, south - 1, south, south + 1]
    }

    fn height(&self, centre: Centre) -> i32 {
        self.point(centre)[2]
    }

    fn summits(&self) -> Vec<Centre> {
        // The first centre of a level top has only lower ones before it. So a plain yields few to start from.
        let may_start = |&centre: &Centre| {
            let (height, around) = (self.height(centre), self.around(centre));
            around[..4].iter().all(|&other| self.height(other) < height)
                && around[4..].iter().all(|&other| self.height(other) <= height)
        };
        let in_row = |row: usize| (self.centre(1, row)..self.centre(self.columns - 1, row)).filter(may_start);
        let starts: Vec<Centre> = (1..self.rows - 1).into_par_iter().flat_map_iter(in_row).collect();
        let mut visited = HashSet::new();
        starts.into_iter().filter_map(|start| self.level_top(start, &mut visited)).collect()
    }

    /// The middle of the level centres joined to `start`, unless they are no summit or have been `visited`.
    fn level_top(&self, start: Centre, visited: &mut HashSet<Centre>) -> Option<Centre> {
        let (height, mut level) = (self.height(start), vec![start]);
        let mut joined = HashSet::from([start]);
        let mut is_summit = true;
        let mut done = 0;
        while let Some(&centre) = level.get(done).filter(|_| is_summit) {
            done += 1;
            is_summit = visited.insert(centre) && !self.is_on_outline(centre);
            for other in is_summit.then(|| self.around(centre)).into_iter().flatten() {
                is_summit &= self.height(other) <= height && !self.is_void(other);
                level.extend((self.height(other) == height && joined.insert(other)).then_some(other));
            }
        }
        let cells = || level.iter().map(|&centre| self.cell(centre).map(|index| index as i128));
        let sums = cells().fold([0; 2], |sums, cell| [sums[0] + cell[0], sums[1] + cell[1]]);
        let from_middle = |cell: [i128; 2]| {
            (0..2).map(|axis| (cell[axis] * level.len() as i128 - sums[axis]).pow(2)).sum::<i128>()
        };
        is_summit
            .then(|| cells().map(from_middle).zip(level.iter().copied()).min())
            .flatten()
            .map(|(_, centre)| centre)
    }
}
