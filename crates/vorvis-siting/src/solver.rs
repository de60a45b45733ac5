//! The integer programs, handed to `microlp`. Whatever it answers is checked by the caller.

use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions};

use crate::clock::Clock;

/// The solver cannot be interrupted, so it gets only programs that it ends quickly: those of up to so many terms.
pub(crate) const MOST_TERMS: usize = 20_000;

/// A least sum of variables between 0 and 1, under constraints of the form Σ coefficient · variable ≥ value.
pub(crate) struct Program {
    /// The objective's coefficient for each variable.
    pub(crate) objective: Vec<f64>,
    /// This many of the first variables are 0 or 1.
    pub(crate) choices: usize,
    pub(crate) constraints: Vec<(Vec<(usize, f64)>, f64)>,
    /// The choices of a known solution.
    pub(crate) start: Option<Vec<usize>>,
    /// How many nodes the solver may visit. Unlike a time, it ends the search at the same point on every run.
    pub(crate) nodes: u64,
}

/// What the solver found. The default is nothing, which is also what a failure gives.
#[derive(Default)]
pub(crate) struct Verdict {
    pub(crate) chosen: Option<Vec<usize>>,
    pub(crate) bound: Option<f64>,
    /// Whether `chosen` is optimal, or else there is no solution.
    pub(crate) is_final: bool,
}

impl Program {
    pub(crate) fn solve(self, clock: Clock) -> Verdict {
        if clock.is_up() || self.constraints.iter().map(|(terms, _)| terms.len()).sum::<usize>() > MOST_TERMS
        {
            return Verdict::default();
        }
        std::panic::catch_unwind(|| self.run(clock)).unwrap_or_default()
    }

    fn run(self, clock: Clock) -> Verdict {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let (choices, others) = self.objective.split_at(self.choices);
        let mut variables: Vec<_> = choices.iter().map(|&cost| problem.add_binary_var(cost)).collect();
        variables.extend(others.iter().map(|&cost| problem.add_var(cost, (0.0, 1.0))));
        for (terms, least) in self.constraints {
            let terms = terms.into_iter().map(|(index, coefficient)| (variables[index], coefficient));
            problem.add_constraint(terms, ComparisonOp::Ge, least);
        }
        let mut options = SolveOptions::default();
        options.time_limit = Some(clock.left());
        options.node_limit = Some(self.nodes);
        options.int_tol = 1e-8;
        options.warm_start = self.start.map(|start| {
            let mut values: Vec<_> = variables[..self.choices].iter().map(|&choice| (choice, 0.0)).collect();
            start.into_iter().for_each(|index| values[index].1 = 1.0);
            values
        });
        match problem.solve_with(options) {
            Ok(outcome) => Verdict {
                chosen: outcome.solution().map(|solution| {
                    (0..self.choices).filter(|&index| solution.var_value(variables[index]) > 0.5).collect()
                }),
                bound: outcome.stats().best_bound.filter(|bound| bound.is_finite()),
                is_final: outcome.is_optimal(),
            },
            Err(error) => {
                Verdict { is_final: matches!(error, microlp::Error::Infeasible), ..Verdict::default() }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn triangle(objective: Vec<f64>) -> Verdict {
        let sides = (0..3).map(|side| (vec![(side, 1.0), ((side + 1) % 3, 1.0)], 1.0));
        Program { objective, choices: 3, constraints: sides.collect(), start: None, nodes: 100 }
            .solve(Clock::start(std::time::Duration::MAX, None))
    }

    #[test]
    fn an_error_or_a_panic_proves_nothing() {
        let sound = triangle(vec![3.0, 1.0, 2.0]);
        assert_eq!((sound.chosen, sound.is_final), (Some(vec![1, 2]), true));
        for broken in [vec![f64::NAN, 1.0, 2.0], vec![1.0]] {
            let verdict = triangle(broken);
            assert_eq!((verdict.chosen, verdict.bound, verdict.is_final), (None, None, false));
        }
    }
}
