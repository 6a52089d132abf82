//! Hands a model to an engine through `good_lp`. The only floats of the oracles are here.

use super::model::{Linear, Model};
use crate::oracles::candidates::all_values;
use crate::{Constraint, Domain, Domains, Measure, Relation, Undecided};
use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution, SolverModel, Variable, WithMipGap,
    WithTimeLimit, variable,
};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Engine {
    Microlp,
    #[cfg(feature = "highs")]
    Highs,
}

impl Engine {
    /// The columns of a solution, rounded, or `None` if there is none.
    pub fn solve(self, model: &Model, time: Duration) -> Result<Option<Vec<i128>>, Undecided> {
        if model.impossible {
            return Ok(None);
        }
        if model.non_negative.is_empty() && model.zero.is_empty() {
            return Ok(Some(vec![0; model.columns.len()]));
        }
        model.non_negative.iter().chain(&model.zero).try_for_each(|row| model.check_size(row))?;
        match self {
            Engine::Microlp => run(model, time, good_lp::microlp),
            #[cfg(feature = "highs")]
            Engine::Highs => {
                use good_lp::solvers::highs::HighsPresolveType::{Off, On};
                let start = Instant::now();
                let highs = |presolve| {
                    run(model, time.saturating_sub(start.elapsed()), |problem| {
                        good_lp::highs(problem)
                            .set_presolve(presolve)
                            .set_threads(1)
                            .set_option("mip_abs_gap", 0.0)
                    })
                };
                // Presolve has been known to lose solutions, so only a witness is taken from it.
                match highs(On) {
                    Ok(None) | Err(Undecided::Failed(_)) => highs(Off),
                    other => other,
                }
            }
        }
    }

    /// A rough measure of the work of one model: that of a linear program, times a guess at how
    /// many the engine will branch into. No answer depends on it, only refusals.
    pub fn steps(self, constraint: &Constraint, domains: &Domains, fixed_sum: bool) -> u128 {
        use {Measure::*, Relation::*};
        let n = domains.x.len() as u128;
        let runs: u128 = domains.x.iter().map(|x| x.ranges().count() as u128).sum();
        let values: u128 = domains.x.iter().map(Domain::size).sum();
        let distinct = all_values(&domains.x).size();
        let (rows, columns) = match constraint.measure {
            Spread => (n, values),
            Gini => (n * n, n * n / 2 + runs),
            Balance | BalanceStar => (n + 3 * distinct, values),
            _ => (3 * n, n + runs),
        };
        let assignments = |most_values: u128| {
            domains.x.iter().fold(1u128, |all, x| all.saturating_mul(x.size().min(most_values)))
        };
        let branches = match (constraint.measure, constraint.relation) {
            _ if constraint.weights.is_some() => assignments(3),
            (BalanceStar, AtMost) | (Range, _) => 1,
            (BalanceStar, _) => n,
            (Balance, AtMost) => (n << distinct.min(64)).min(assignments(u128::MAX)),
            (Balance, _) => assignments(6),
            (OffMean, _) if fixed_sum => 1,
            (Gini, AtLeast) | (_, Equal) => assignments(3),
            // A fractional mean can be chased across a domain, one unit a branch.
            (Deviation | MaxDeviation, _) if !fixed_sum => n + values / (10 * n).max(1),
            _ if runs > n => n,
            (Spread, _) | (Deviation | MaxDeviation, AtMost) => 1,
            _ => n,
        };
        let start_up = if self == Engine::Microlp { 20_000 } else { 1_000_000 };
        rows.saturating_mul(40 * columns).saturating_mul(branches).saturating_add(start_up)
    }
}

fn run<S>(
    model: &Model,
    time: Duration,
    engine: impl FnOnce(good_lp::variable::UnsolvedProblem) -> S,
) -> Result<Option<Vec<i128>>, Undecided>
where
    S: SolverModel<Error = ResolutionError> + WithTimeLimit + WithMipGap,
{
    let start = Instant::now();
    let mut variables = ProblemVariables::new();
    let columns: Vec<Variable> = (model.columns.iter())
        .map(|column| {
            let real = variable().min(0).max(column.most as f64);
            variables.add(if column.integer { real.integer() } else { real })
        })
        .collect();
    let terms = |e: &Linear| -> Expression {
        let terms = e.terms.iter().filter(|&(_, &factor)| factor != 0);
        terms.map(|(&i, &factor)| factor as f64 * columns[i]).sum()
    };
    let mut problem =
        engine(variables.minimise(model.guide.as_ref().map(terms).unwrap_or_default()))
            .with_time_limit(time.as_secs_f64())
            .with_mip_gap(0.0)
            .map_err(|error| Undecided::Failed(error.to_string()))?;
    for row in &model.non_negative {
        problem.add_constraint(terms(row).geq(-row.constant as f64));
    }
    for row in &model.zero {
        problem.add_constraint(terms(row).eq(-row.constant as f64));
    }
    // A time limit can come back as a solution, which is then a witness like any other.
    match problem.solve() {
        Ok(found) => Ok(Some(columns.iter().map(|&c| found.value(c).round() as i128).collect())),
        Err(_) if start.elapsed() >= time => Err(Undecided::TimedOut),
        Err(ResolutionError::Infeasible) => Ok(None),
        Err(error) => Err(Undecided::Failed(format!("its engine says: {error}"))),
    }
}
