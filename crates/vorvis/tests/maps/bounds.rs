//! The claims of docs/bounds.md, and where they stop holding. Sight comes from the brute-force reference.

use std::collections::BTreeSet;

use vorvis::{Metric, Rational, Terrain};
use vorvis_testkit::reference::Reference;
use vorvis_testkit::{Case, Eye, differential, families, random};

/// An eye, and for each place whether it sees the target there, and the squared distance to it.
struct Watcher {
    x: Rational,
    y: Rational,
    sees: Vec<bool>,
    distance: Vec<Rational>,
}

/// Each x where anything changes, with one x between each and the next, and the eyes.
struct Survey {
    places: Vec<Rational>,
    eyes: Vec<Watcher>,
}

impl Survey {
    fn of(case: &Case) -> Self {
        let terrain = Terrain::new(&case.terrain).unwrap();
        let ground = |x: &Rational| terrain.height_at(x).unwrap().to_rational();
        let samples = Reference::new(case).samples(Metric::Euclidean);
        let places: Vec<Rational> = samples.iter().map(|sample| sample.place.x.clone()).collect();
        let watcher = |(number, eye): (usize, &Eye)| {
            let y = ground(&eye.x) + &eye.height;
            let distance =
                |x: &Rational| (x.clone() - &eye.x).square() + (ground(x) + &case.target - &y).square();
            let sees = samples.iter().map(|sample| sample.ranking.contains(&number)).collect();
            Watcher { x: eye.x.clone(), sees, distance: places.iter().map(distance).collect(), y }
        };
        Self { eyes: case.eyes.iter().enumerate().map(watcher).collect(), places }
    }

    /// The places right of an eye.
    fn beyond(&self, eye: &Watcher) -> std::ops::Range<usize> {
        self.places.partition_point(|x| *x <= eye.x)..self.places.len()
    }

    fn all_pairs(&self, claim: impl Fn(&Watcher, &Watcher) -> bool) -> bool {
        self.eyes.iter().all(|a| self.eyes.iter().all(|b| (&a.x, &a.y) == (&b.x, &b.y) || claim(a, b)))
    }

    fn keeps_ray_lemma(&self) -> bool {
        self.all_pairs(|high, low| {
            let after = self.beyond(low).skip_while(|&q| high.distance[q] > low.distance[q]).skip(1);
            high.y < low.y || after.filter(|&z| low.sees[z]).all(|z| high.distance[z] < low.distance[z])
        })
    }

    fn keeps_order_claim(&self) -> bool {
        self.all_pairs(|a, b| {
            a.x >= b.x || self.beyond(b).skip_while(|&c| !a.sees[c]).all(|d| a.sees[d] || !b.sees[d])
        })
    }

    fn keeps_uphill_lemma(&self) -> bool {
        self.all_pairs(|a, b| {
            a.x >= b.x || a.y > b.y || self.beyond(b).all(|z| !a.sees[z] || b.distance[z] < a.distance[z])
        })
    }

    fn keeps_retirement_lemma(&self) -> bool {
        self.all_pairs(|a, b| {
            let from_c = self.beyond(b).skip_while(|&c| !a.sees[c]);
            let after = from_c.skip_while(|&q| a.distance[q] > b.distance[q]).skip(1);
            a.x >= b.x
                || a.y <= b.y
                || after.filter(|&z| b.sees[z]).all(|z| a.sees[z] && a.distance[z] < b.distance[z])
        })
    }

    /// How often the nearest viewpoint on the left gives way to another while both see.
    fn overtakings(&self) -> usize {
        let watching = |eye: &Watcher, at: usize| eye.sees[at] && eye.x < self.places[at];
        let owner =
            |at: usize| self.eyes.iter().filter(|eye| watching(eye, at)).min_by_key(|eye| &eye.distance[at]);
        let is_overtaking = |&at: &usize| {
            owner(at - 2)
                .zip(owner(at))
                .is_some_and(|(old, new)| old.x != new.x && watching(old, at) && watching(new, at - 2))
        };
        (3..self.places.len()).step_by(2).filter(is_overtaking).count()
    }
}

fn intervals(case: &Case) -> usize {
    case.scene().viewsheds().iter().map(|viewshed| viewshed.intervals().len()).sum()
}

fn keeps_region_bound(case: &Case) -> bool {
    case.scene().voronoi_map().regions().len() <= 4 * intervals(case) + 8 * case.eyes.len()
}

#[test]
fn the_four_lemmas_hold_on_the_ground() {
    let mut overtakings = 0;
    for case in (0..400).map(random::on_vertices).chain([families::example_one(6), families::comb(4, 3)]) {
        let survey = Survey::of(&case);
        assert!(survey.keeps_ray_lemma() && survey.keeps_order_claim(), "{case}");
        assert!(survey.keeps_uphill_lemma() && survey.keeps_retirement_lemma(), "{case}");
        assert!(survey.overtakings() < case.eyes.len(), "{case}");
        overtakings += survey.overtakings();
    }
    assert!(overtakings > 20, "{overtakings}");
    assert_eq!(Survey::of(&families::example_one(6)).overtakings(), 5);
}

#[test]
fn two_lemmas_allow_any_masts_and_two_a_mast_on_the_far_viewpoint() {
    for seed in 0..300 {
        let mut case = random::on_vertices(seed);
        case.eyes.sort_by(|a, b| a.x.cmp(&b.x));
        case.eyes[0].height = (seed % 7).into();
        let survey = Survey::of(&case);
        assert!(survey.keeps_order_claim() && survey.keeps_uphill_lemma(), "{case}");
        case.eyes.iter_mut().zip(seed..).for_each(|(eye, at)| eye.height = (at * at % 5).into());
        let survey = Survey::of(&case);
        assert!(survey.keeps_ray_lemma() && survey.keeps_retirement_lemma(), "{case}");
    }
}

#[test]
fn a_mast_on_the_near_viewpoint_breaks_the_other_two() {
    let case = Case::parse("0,1 1,0 2,1 | 0 1:2");
    assert_eq!(owners_after_one(&case), [("3/2".into(), 0), ("2".into(), 1)]);
    assert!(!Survey::of(&case).keeps_uphill_lemma());
    let ridge = Survey::of(&Case::parse("0,0 1,0 2,1 3,0 | 0 1:2"));
    assert!(!ridge.keeps_order_claim() && !ridge.keeps_uphill_lemma());
}

/// The end and the owner of each region that reaches beyond x = 1.
fn owners_after_one(case: &Case) -> Vec<(String, usize)> {
    let map = case.scene().voronoi_map();
    let regions = map.regions().filter(|region| region.end().to_f64() > 1.0);
    regions.map(|region| (region.end().to_string(), region.viewpoints()[0])).collect()
}

#[test]
fn a_target_height_breaks_the_lemmas_and_the_bound() {
    assert!(!Survey::of(&Case::parse("0,0 1,1 2,0 | 0 1 | 1")).keeps_order_claim());
    let slope = Case::parse("0,2 1,1 2,0 | 0 1 | 2");
    assert_eq!(owners_after_one(&slope), [("3/2".into(), 0), ("2".into(), 1)]);
    assert!(!Survey::of(&slope).keeps_ray_lemma() && !Survey::of(&slope).keeps_retirement_lemma());

    let mut stairs = Case::parse("0,2 2,0 | 0 2 | 4");
    stairs.terrain.extend((2..40).map(|j: i32| ((2 * j).into(), (2 * j - 3 - 2 * (j % 2)).into())));
    assert_eq!((intervals(&stairs), stairs.scene().voronoi_map().regions().len()), (2, 38));
    assert!(!keeps_region_bound(&stairs));
}

#[test]
fn a_map_has_at_most_4s_plus_8m_regions() {
    let large = [families::example_one(200), families::comb(20, 30), families::battlements(20, 30)];
    for case in (0..2_000).map(random::on_vertices).chain(large) {
        assert!(keeps_region_bound(&case), "{case}");
    }
}

/// Each viewpoint's x, with each x on its right where it regains sight.
fn returns(case: &Case) -> BTreeSet<(Rational, Rational)> {
    let viewsheds = Reference::new(case).viewsheds.into_iter().zip(&case.eyes);
    let starts =
        viewsheds.flat_map(|(seen, eye)| seen.into_iter().map(|[start, _]| (eye.x.clone(), start.x)));
    starts.filter(|(foot, start)| foot < start).collect()
}

fn keeps_return_lemma(case: &Case) -> bool {
    let returns = returns(case);
    returns.iter().all(|(a, far)| {
        let companions = returns.iter().filter(|(c, at)| at == far && a < c);
        companions.into_iter().all(|(c, _)| !returns.iter().any(|(who, q)| who == a && c < q && q < far))
    })
}

fn has_three_in_line(case: &Case) -> bool {
    (0..case.terrain.len()).any(|first| {
        let (x, y) = &case.terrain[first];
        let later = &case.terrain[first + 1..];
        let slopes: BTreeSet<_> = later.iter().map(|to| (to.1.clone() - y) / (to.0.clone() - x)).collect();
        slopes.len() < later.len()
    })
}

#[test]
fn without_collinear_vertices_the_intervals_follow_the_colored_map() {
    let mut general = 0;
    // Heights from a few values are mostly in line, so they are shaken.
    let shaken = |seed: u64| {
        let mut case = random::on_vertices(seed);
        case.terrain
            .iter_mut()
            .zip(seed..)
            .for_each(|((_, y), at)| *y += Rational::from((at.pow(3) % 101, 200)));
        case
    };
    for case in (0..2_400).map(shaken).filter(|case| !has_three_in_line(case)) {
        assert!(keeps_return_lemma(&case), "{case}");
        let (s, m, colored) = (intervals(&case), case.eyes.len(), case.scene().colored_map().complexity());
        let levels = m.next_power_of_two().ilog2() as usize;
        assert!(s <= m + 2 * colored + (m * m).min(2 * (m + colored) * levels), "{case}");
        general += usize::from(returns(&case).len() > 2);
    }
    assert!(general > 100, "{general}");
}

#[test]
fn battlements_have_many_intervals_and_a_small_colored_map() {
    assert!(!keeps_return_lemma(&families::battlements(3, 3)));
    // Each sees the plateau and every top. The one on the brink sees them joined by the first gap.
    let case = families::battlements(60, 100);
    assert_eq!(
        (intervals(&case), case.scene().colored_map().complexity()),
        (60 * 101 - 1, case.terrain.len())
    );
}

#[test]
fn a_target_height_can_make_partial_maps_far_larger_than_the_whole() {
    let (pairs, edges) = (4, 50);
    let mut case = families::zigzag_bisector(pairs, edges);
    let regions = |case: &Case| case.scene().voronoi_map().regions().len() as i64;
    assert!(intervals(&case) == 9 && regions(&case) <= pairs + 1);
    differential::check(&case, &[1, 2]);
    case.eyes.truncate(2);
    assert_eq!(regions(&case), edges + 1);
}
