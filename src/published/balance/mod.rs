//! The decompositions of Bessiere et al. (2014), section 4, for comparison.
//!
//! All are sound, and [`is_exact`] says when they are domain-consistent. Their measure is a variable
//! of its own that the relation ties to the cost, since the implied constraints are about the
//! measure: under `at_most` the cost may be 1 where constraint 4.5 says that the measure is not.
//! The paper has no explanations; their prunings are explained as those of the strongest algorithm.

mod implied;
mod special_cases;

use crate::balance::cardinality::Cardinality;
use crate::balance::rows::{Kept, Problem, Tally};
use crate::balance::sets;
use crate::{Algorithm, Interval, Measure, Relation};

pub(crate) fn applies(algorithm: Algorithm, measure: Measure) -> bool {
    match algorithm {
        Algorithm::Cardinality => !measure.is_numeric(),
        Algorithm::Implied | Algorithm::ImpliedPlus | Algorithm::SpecialCases => {
            measure == Measure::BalanceStar
        }
        _ => false,
    }
}

/// Narrows `measures` and `kept`. `None` is a failure.
pub(crate) fn narrow(
    algorithm: Algorithm,
    problem: Problem<'_>,
    cardinality: &mut Cardinality,
    tally: &mut Tally,
    measures: &mut Vec<Interval>,
    kept: &mut Kept,
) -> Option<()> {
    let (n, m) = (problem.total, problem.cells.len() as i64);
    if algorithm == Algorithm::Cardinality {
        return cardinality.narrow(problem, measures, kept, |_| Some(()));
    }
    if algorithm == Algorithm::SpecialCases && m >= 2 {
        tally.count(problem);
        if m == 2 {
            return special_cases::two_values(problem, tally, measures, kept);
        } else if measures[0].lo == n {
            return special_cases::all_equal(problem, tally, kept);
        }
    }
    let impossible = implied::impossible_measure(n, m);
    sets::remove(measures, impossible, impossible);
    (!measures.is_empty()).then_some(())?;
    cardinality.narrow(problem, measures, kept, |counts| {
        implied::averages(counts, n)?;
        if algorithm == Algorithm::ImpliedPlus { implied::sums(counts, n) } else { Some(()) }
    })
}

/// Whether the algorithm is domain-consistent on this problem, by section 4.2.
pub(crate) fn is_exact(
    algorithm: Algorithm,
    relation: Relation,
    problem: Problem<'_>,
    measures: &[Interval],
) -> bool {
    let few_values = problem.cells.len() <= 2;
    let nearly_even = measures.iter().all(|r| r.hi <= 1);
    let all_equal = measures.iter().all(|r| r.lo == problem.total);
    match algorithm {
        Algorithm::Cardinality => false,
        Algorithm::SpecialCases => nearly_even || few_values || all_equal,
        // Propositions 1 and 2.
        _ => nearly_even || few_values && relation == Relation::AtMost,
    }
}
