//! Sight lines by their definition, in plain rationals. Each check panics on a difference.

use rug::Rational;
use vorvis::{Scene, Survey};

use crate::Case;
use crate::reference::chain::Chain;
use crate::routes::{Point, RouteCase, RouteReference};

const MEGAHERTZ: f64 = 915.0;

/// The share of the way along a line, and its height above the ground there.
type Clearance = (Rational, Rational);

/// Checks a profile, whose numbers must be of ordinary size.
pub fn check_profile(case: &Case) {
    let given = Chain(case.terrain.clone());
    let lowered = case.radius.as_ref().map_or_else(|| given.clone(), |radius| given.curved(radius));
    let eye = |ground: &Chain, at: usize| ground.at(&case.eyes[at].x) + &case.eyes[at].height;
    let eyes: Vec<Point> =
        (0..case.eyes.len()).map(|at| [case.eyes[at].x.clone(), 0.into(), eye(&given, at)]).collect();
    check(&case.scene(), &eyes, |from, to| {
        let (start, run) = (&eyes[from][0], eyes[to][0].clone() - &eyes[from][0]);
        let clearance = |(x, y): &(Rational, Rational)| {
            let share = (x.clone() - start) / &run;
            let height = (eye(&lowered, to) - eye(&lowered, from)) * &share + eye(&lowered, from) - y;
            (share, height)
        };
        let ends = [(0, from), (1, to)].map(|(share, at)| (share.into(), case.eyes[at].height.clone()));
        lowered
            .0
            .iter()
            .filter(|_| run != 0)
            .map(clearance)
            .filter(|(share, _)| 0 < *share && *share < 1)
            .chain(ends)
            .collect()
    });
}

/// Checks the towers of a surface.
pub fn check_surface(case: &RouteCase) {
    let reference = RouteReference::new(case);
    check(&case.scene(), &reference.eyes, |from, to| {
        let [a, b] = [from, to].map(|at| reference.sunk(&reference.eyes[at]));
        let clearance =
            |(share, ground): Clearance| (share.clone(), (b[2].clone() - &a[2]) * share + &a[2] - ground);
        reference.lowered.section(&a, &b).flatten().map(clearance).collect()
    });
}

fn check(scene: &Scene, eyes: &[Point], clearances: impl Fn(usize, usize) -> Vec<Clearance>) {
    let found =
        scene.sightlines(&Survey::new().with_frequency(MEGAHERTZ).expect("positive")).expect("a valid case");
    let mut lines = found.lines().iter();
    let viewpoints = scene.viewpoints();
    for (from, to) in (0..eyes.len()).flat_map(|from| (from + 1..eyes.len()).map(move |to| (from, to))) {
        let squares = [0, 1, 2].map(|axis| (eyes[to][axis].clone() - &eyes[from][axis]).square());
        let squared: Rational = squares.iter().sum();
        if [from, to]
            .iter()
            .filter_map(|&at| viewpoints[at].range())
            .any(|range| range.to_rational().square() < squared)
        {
            continue;
        }
        let line = lines.next().expect("a line for each pair in range");
        assert_eq!((line.from(), line.to()), (from, to));
        let mut points = clearances(from, to);
        points.sort();
        points.dedup();
        assert_eq!(line.is_clear(), points.iter().all(|(_, height)| *height >= 0), "{line:?}");
        assert_eq!(
            [line.clearance() >= 0.0, line.raise_from() == 0.0, line.raise_to() == 0.0],
            [line.is_clear(); 3]
        );

        let points: Vec<[f64; 2]> =
            points.iter().map(|(share, height)| [share.to_f64(), height.to_f64()]).collect();
        let level = (squares[0].to_f64() + squares[1].to_f64()).sqrt();
        let size =
            points.iter().fold(level + eyes[from][2].to_f64().abs(), |size, [_, height]| size + height.abs());
        let agrees = |found: f64, expected: f64| {
            assert!(
                found == expected
                    || expected.is_finite() && (found - expected).abs() <= 1e-12 * (size + expected.abs()),
                "{line:?}, not {expected}"
            )
        };
        let height_at = |share: f64| {
            let next = points.partition_point(|point| point[0] <= share).clamp(1, points.len() - 1);
            let (a, b) = (points[next - 1], points[next]);
            a[1] + (b[1] - a[1]) * (share - a[0]) / (b[0] - a[0])
        };
        let least = |measure: &dyn Fn(f64, f64) -> f64| {
            points.iter().map(|&[s, h]| measure(s, h)).fold(f64::INFINITY, f64::min)
        };
        agrees(line.distance(), squared.to_f64().sqrt());
        agrees(line.clearance(), least(&|_, height| height));
        // A raise keeps fewer digits where its lever is short.
        for (raise, arm) in [(line.raise_from(), [1.0, -1.0]), (line.raise_to(), [0.0, 1.0])] {
            let lever = |share: f64| arm[0] + arm[1] * share;
            let shortest =
                least(&|share, height| if height < 0.0 && lever(share) > 0.0 { lever(share) } else { 1.0 });
            agrees(shortest * raise, -shortest * least(&|share, height| (height / lever(share)).min(0.0)));
        }
        assert_eq!(line.fresnel().is_some(), level > 0.0);
        let Some(fresnel) = line.fresnel() else { continue };
        agrees(height_at(line.at() / level), line.clearance());

        // On each straight stretch the ratio has one turning point at most, which a search by thirds finds.
        let ratio = |share: f64| height_at(share) / (share * (1.0 - share)).sqrt();
        let turning_points = points.array_windows().map(|[a, b]| {
            let thirds = (0..80).fold([a[0], b[0]], |[low, high], _| {
                let [left, right] = [(2.0 * low + high) / 3.0, (low + 2.0 * high) / 3.0];
                if ratio(left) < ratio(right) { [low, right] } else { [left, high] }
            });
            ratio(thirds[0].midpoint(thirds[1]))
        });
        let at_corners =
            least(&|share, height| if height == 0.0 { 0.0 } else { height / (share * (1.0 - share)).sqrt() });
        agrees(fresnel * (299.792_458 / MEGAHERTZ * level).sqrt(), turning_points.fold(at_corners, f64::min));
    }
    assert!(lines.next().is_none(), "a line beyond range");
}
