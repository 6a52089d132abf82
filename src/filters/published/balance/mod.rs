//! The decompositions of Bessiere et al. (2014), section 4, for comparison.
//!
//! All are sound, and each says when it is domain-consistent. Their measure is a variable
//! of its own that the relation ties to the cost, since the implied constraints are about the
//! measure: under `at_most` the cost may be 1 where constraint 4.5 says that the measure is not.
//! The paper has no explanations; their prunings are explained as those of the strongest algorithm.

mod implied;
mod special_cases;

use crate::filters::balance::Decomposition;
use crate::filters::balance::cardinality::{Cardinality, Counts};
use crate::filters::balance::rows::{Problem, Surviving};
use crate::model::sets;
use crate::{Algorithm, Interval, Relation};

/// The decompositions of `balance`.
pub(crate) fn used(algorithm: Algorithm) -> Option<Decomposition> {
    (algorithm == Algorithm::Cardinality).then_some(Decomposition {
        narrow: |problem, cardinality, measures, kept| {
            cardinality.narrow(problem, measures, kept, |_| Some(()))
        },
        is_exact: |_, _, _| false,
    })
}

/// The decompositions of `balance_star`.
pub(crate) fn star(algorithm: Algorithm) -> Option<Decomposition> {
    let implied = Decomposition {
        narrow: |problem, cardinality, measures, kept| {
            with_implied(problem, cardinality, measures, kept, |_, _| Some(()))
        },
        // Propositions 1 and 2.
        is_exact: |relation, problem, measures| {
            is_nearly_even(measures) || problem.cells.len() <= 2 && relation == Relation::AtMost
        },
    };
    match algorithm {
        Algorithm::Implied => Some(implied),
        Algorithm::ImpliedPlus => Some(Decomposition {
            narrow: |problem, cardinality, measures, kept| {
                with_implied(problem, cardinality, measures, kept, implied::sums)
            },
            ..implied
        }),
        Algorithm::SpecialCases => Some(Decomposition {
            narrow: by_special_cases,
            is_exact: |_, problem, measures| {
                let all_equal = measures.iter().all(|r| r.lo == problem.total);
                is_nearly_even(measures) || problem.cells.len() <= 2 || all_equal
            },
        }),
        _ => used(algorithm),
    }
}

fn is_nearly_even(measures: &[Interval]) -> bool {
    measures.iter().all(|r| r.hi <= 1)
}

/// The cardinality decomposition with constraints 4.1, 4.2 and 4.5, and `more`.
fn with_implied(
    problem: Problem<'_>,
    cardinality: &mut Cardinality,
    measures: &mut Vec<Interval>,
    kept: &mut Surviving,
    more: fn(&mut Counts, i64) -> Option<()>,
) -> Option<()> {
    let (n, m) = (problem.total, problem.cells.len() as i64);
    let impossible = implied::impossible_measure(n, m);
    sets::remove(measures, impossible, impossible);
    (!measures.is_empty()).then_some(())?;
    cardinality.narrow(problem, measures, kept, |counts| {
        implied::averages(counts, n)?;
        more(counts, n)
    })
}

fn by_special_cases(
    problem: Problem<'_>,
    cardinality: &mut Cardinality,
    measures: &mut Vec<Interval>,
    kept: &mut Surviving,
) -> Option<()> {
    cardinality.tally.count(problem);
    match problem.cells.len() {
        2 => special_cases::two_values(problem, &cardinality.tally, measures, kept),
        3.. if measures[0].lo == problem.total => {
            special_cases::all_equal(problem, &cardinality.tally, kept)
        }
        _ => with_implied(problem, cardinality, measures, kept, |_, _| Some(())),
    }
}
