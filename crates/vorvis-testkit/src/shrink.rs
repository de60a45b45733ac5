//! Makes a failing scene small enough to read.

use rug::Rational;

use crate::Case;

/// Drops vertices and viewpoints, and simplifies numbers, for as long as `fails` holds.
pub fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    loop {
        let smaller = simpler(&case).find(|other| *other != case && other.is_valid() && fails(other));
        match smaller {
            Some(smaller) => case = smaller,
            None => return case,
        }
    }
}

fn simpler(case: &Case) -> impl Iterator<Item = Case> {
    let edited = |edit: &dyn Fn(&mut Case)| {
        let mut copy = case.clone();
        edit(&mut copy);
        copy
    };
    let vertices = case.terrain.len();
    let halves = [
        edited(&|case| case.terrain.truncate(vertices / 2)),
        edited(&|case| drop(case.terrain.drain(..vertices / 2))),
    ];
    let fewer_eyes = (0..case.eyes.len()).map(move |at| edited(&|case| drop(case.eyes.remove(at))));
    let no_range = (0..case.eyes.len()).map(move |at| edited(&|case| case.eyes[at].range = None));
    let fewer_vertices = (0..vertices).map(move |at| edited(&|case| drop(case.terrain.remove(at))));
    let rounder = (0..case.clone().numbers_mut().count()).flat_map(move |at| {
        [|_: &Rational| Rational::new(), |number: &Rational| number.clone().round()].map(|simplify| {
            edited(&|case| case.numbers_mut().skip(at).take(1).for_each(|number| *number = simplify(number)))
        })
    });
    let flat = edited(&|case| case.radius = None);
    halves.into_iter().chain([flat]).chain(fewer_eyes).chain(no_range).chain(fewer_vertices).chain(rounder)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_only_what_the_failure_needs() {
        let case = Case::parse("0,1 1,7.5 2,3 3,9 4,0 | 1:2:3 2:5/2 | 1 | 100");
        let fails = |case: &Case| case.eyes.iter().any(|eye| eye.height > 2);
        assert_eq!(shrink(case, fails).to_string(), "0,0 4,0 | 0:3 | 0");
    }
}
