//! Holds every map of a scene against the reference, and against routes.

use std::cmp::Reverse;

use rug::Rational;
use vorvis::{Route, Scene};
use vorvis_area::{AreaKind, AreaMap, Coverage};

use super::AreaCase;
use super::reference::{AreaReference, View};
use crate::routes::metres;

/// What is true of one target.
struct Truth {
    cell: [usize; 2],
    weight: u64,
    /// The squared distances and numbers of the towers that see it, nearest first.
    viewers: Vec<(Rational, usize)>,
    needed: Option<Rational>,
}

impl Truth {
    fn is_seen_by(&self, tower: usize) -> bool {
        self.viewers.iter().any(|viewer| viewer.1 == tower)
    }

    fn nearest(&self, rank: usize) -> Option<usize> {
        self.viewers.get(rank).map(|viewer| viewer.1)
    }
}

fn figures(coverage: Coverage) -> (usize, u128) {
    (coverage.cells(), coverage.square_millimetres())
}

impl AreaCase {
    fn cells(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.window[1].len()).flat_map(|row| (0..self.window[0].len()).map(move |column| [column, row]))
    }

    fn is_target(&self, cell: [usize; 2]) -> bool {
        !self.masked[self.number(cell)] && !self.voids[self.number(cell)]
    }

    fn truths(&self, weights: &[u64]) -> Vec<Truth> {
        let targets = self.cells().zip(weights).filter(|&(cell, _)| self.is_target(cell));
        let mut truths: Vec<Truth> = targets
            .map(|(cell, &weight)| Truth { cell, weight, viewers: Vec::new(), needed: None })
            .collect();
        let numbers: Vec<usize> = truths.iter().map(|truth| self.number(truth.cell)).collect();
        let (reference, lift) = (AreaReference::new(self), self.target.clone() * 1000u32);
        for (tower, mast) in self.towers.iter().enumerate() {
            let range = mast.range.as_ref().map(|range| (range.clone() * 1000u32).square());
            let is_in_range = |squared: &Rational| range.as_ref().is_none_or(|range| squared <= range);
            for (truth, view) in truths.iter_mut().zip(reference.views(mast, &numbers)) {
                let View { needed: Some(needed), is_in_sector: true, squared: [ground, target] } = view
                else {
                    continue;
                };
                if needed <= lift && is_in_range(&target) {
                    truth.viewers.push((target, tower));
                }
                if is_in_range(&ground) && truth.needed.as_ref().is_none_or(|least| needed < *least) {
                    truth.needed = Some(needed);
                }
            }
        }
        truths.iter_mut().for_each(|truth| truth.viewers.sort());
        truths
    }

    fn check_bands(&self, map: &AreaMap, truths: &[Truth], expected: impl Fn(usize, &Truth) -> Option<f64>) {
        let mut values = vec![0.0; self.window[0].len()];
        for band in 0..map.bands() {
            let mut truths = truths.iter().peekable();
            for cell @ [column, row] in self.cells() {
                if column == 0 {
                    map.row(band, row, -9.0, &mut values);
                }
                let expected =
                    truths.next_if(|truth| truth.cell == cell).and_then(|truth| expected(band, truth));
                let found = (map.value(band, column, row), values[column]);
                assert_eq!(found, (expected, expected.unwrap_or(-9.0)), "band {band} of {map:?} at {cell:?}");
            }
        }
    }

    /// Holds every kind of map, its figures and the runs against the reference. Panics on a difference.
    pub fn check(&self) {
        let scene = self.scene();
        let truths = &self.truths(&scene.area().weights().expect("it is small"));
        let sum = |is_counted: &dyn Fn(&Truth) -> bool| {
            let counted = truths.iter().filter(|truth| is_counted(truth));
            (counted.clone().count(), counted.map(|truth| u128::from(truth.weight)).sum::<u128>())
        };
        assert_eq!(figures(scene.area().total()), sum(&|_| true));
        let clutter =
            |truth: &Truth| self.clutter.as_ref().map_or(0, |clutter| clutter[self.number(truth.cell)]);
        assert_eq!(figures(scene.under_top()), sum(&|truth| metres(clutter(truth)) > self.target));

        let towers = 0..self.towers.len();
        for kind in [
            AreaKind::Viewshed,
            AreaKind::Visible,
            AreaKind::Colored,
            AreaKind::Voronoi(1),
            AreaKind::Voronoi(3),
        ] {
            let map = scene.map(kind).expect("it is small");
            self.check_bands(&map, truths, |band, truth| match kind {
                AreaKind::Viewshed => Some(truth.is_seen_by(band).into()),
                AreaKind::Visible => Some((!truth.viewers.is_empty()).into()),
                AreaKind::Colored => Some(truth.viewers.len() as f64),
                _ => Some(truth.nearest(band).map_or(-1.0, |tower| tower as f64)),
            });
            assert_eq!(figures(map.covered()), sum(&|truth| !truth.viewers.is_empty()));
            for tower in towers.clone() {
                assert_eq!(map.sees(tower).map(figures), Some(sum(&|truth| truth.is_seen_by(tower))));
                let alone = sum(&|truth| truth.is_seen_by(tower) && truth.viewers.len() == 1);
                assert_eq!(map.alone(tower).map(figures), Some(alone));
            }
            if let AreaKind::Voronoi(_) = kind {
                for tower in towers.clone() {
                    assert_eq!(
                        map.serves(tower).map(figures),
                        Some(sum(&|truth| truth.nearest(0) == Some(tower)))
                    );
                }
                self.check_reaches(&map, truths);
            }
        }

        let map = scene.map(AreaKind::HeightNeeded).expect("it is small");
        self.check_bands(&map, truths, |_, truth| {
            let thousandths = truth.needed.clone()?.ceil();
            let below = thousandths.to_f64();
            Some(
                if below < thousandths { below.next_up().min(f64::MAX) } else { below.min(f64::MAX) }
                    / 1000.0,
            )
        });
        assert_eq!(figures(map.covered()), sum(&|truth| truth.needed.is_some()));

        for (tower, runs) in scene.runs(|_| ()).expect("it is small").into_iter().enumerate() {
            assert!(runs.is_sorted_by(|a, b| a.end < b.start), "runs are in order, and as long as can be");
            let seen = truths.iter().filter(|truth| truth.is_seen_by(tower));
            let numbers = seen.map(|truth| (truth.cell[1] * self.window[0].len() + truth.cell[0]) as u32);
            assert!(runs.into_iter().flatten().eq(numbers), "the runs of tower {tower}");
        }
    }

    fn check_reaches(&self, map: &AreaMap, truths: &[Truth]) {
        for tower in (0..self.towers.len()).map(Some).chain([None]) {
            let served = truths
                .iter()
                .filter(|truth| truth.nearest(0).is_some_and(|own| tower.is_none_or(|at| at == own)));
            let expected = served.min_by_key(|truth| Reverse(&truth.viewers[0].0)).map(|truth| {
                let (squared, tower) = truth.viewers[0].clone();
                (squared / (self.unit.clone() * 1000u32).square(), tower, truth.cell)
            });
            let reach = tower.map_or(map.min_range(), |tower| map.reach(tower));
            let found =
                reach.map(|reach| (reach.distance_squared().to_rational(), reach.viewpoint(), reach.cell()));
            assert_eq!(found, expected);
        }
    }

    /// Holds each centre's viewers, and the nearest, against those of a route that starts there. Routes refuse voids.
    pub fn check_against_routes(&self) {
        let (scene, surface) = (self.scene(), self.surface());
        let [sheds, owners] =
            [AreaKind::Viewshed, AreaKind::Voronoi(1)].map(|kind| scene.map(kind).expect("it is small"));
        for cell @ [column, row] in self.cells().filter(|&cell| self.is_target(cell)) {
            let at = self.number(cell);
            let ends = [at, if at.is_multiple_of(self.columns) { at + 1 } else { at - 1 }];
            let points = ends.map(|at| (metres(self.centres[at][0]), metres(self.centres[at][1])));
            let route = Route::new(&surface, points).expect("a valid route");
            let along = Scene::on_route(&route, self.towers(), &self.model()).expect("a valid scene");
            let viewers =
                (0..self.towers.len()).filter(|&tower| sheds.value(tower, column, row) == Some(1.0));
            assert_eq!(along.colored_map().label_at(0), Ok(viewers.collect()), "at {cell:?}");
            let owner =
                owners.value(0, column, row).filter(|&owner| owner >= 0.0).map(|owner| owner as usize);
            assert_eq!(along.voronoi_map().label_at(0), Ok(owner.into_iter().collect()), "at {cell:?}");
        }
    }
}
