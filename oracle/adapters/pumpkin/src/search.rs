//! Pumpkin's search as a [`Subject`]: it lists every solution, or proves an optimum.

use crate::Setup;
use crate::model::{Model, small};
use equipoise_oracle::{Answer, Case, Domain, Fault, Goal, Subject, Term};
use pumpkin_conflict_resolvers::resolvers::{AnalysisMode, NoLearningResolver, ResolutionResolver};
use pumpkin_core::branching::branchers::dynamic_brancher::DynamicBrancher;
use pumpkin_core::branching::branchers::independent_variable_value_brancher::IndependentVariableValueBrancher;
use pumpkin_core::branching::value_selection as values;
use pumpkin_core::branching::variable_selection::InputOrder;
use pumpkin_core::conflict_resolving::ConflictResolver;
use pumpkin_core::constraints::Constraint;
use pumpkin_core::optimisation::OptimisationDirection::{Maximise, Minimise};
use pumpkin_core::optimisation::linear_sat_unsat::LinearSatUnsat;
use pumpkin_core::options::ConflictResolverType;
use pumpkin_core::results::{
    OptimisationResult, ProblemSolution, SatisfactionResult, SolutionReference,
};
use pumpkin_core::termination::TerminationCondition;
use pumpkin_core::variables::{DomainId, TransformableVariable};
use pumpkin_core::{Solver, predicate};
use std::ops::ControlFlow;

/// A search is given up after so many decisions and conflicts.
const MOST_STEPS: u32 = 20_000;

/// Solves a case under these options.
pub struct Search(pub Setup);

#[derive(Debug)]
struct Steps(u32);

impl TerminationCondition for Steps {
    fn should_stop(&mut self) -> bool {
        self.0 += 1;
        self.0 > MOST_STEPS
    }
}

impl Subject for Search {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        let learning = |mode| {
            solve(
                case,
                self.0,
                ResolutionResolver::new(mode, self.0.is_recursive, !self.0.is_recursive),
            )
        };
        let answer = match self.0.learning {
            ConflictResolverType::OneUIP => learning(AnalysisMode::OneUIP),
            ConflictResolverType::AllDecision => learning(AnalysisMode::AllDecision),
            ConflictResolverType::ExtendedCPIP => learning(AnalysisMode::CPIP),
            ConflictResolverType::BoundsExtendedCPIP => learning(AnalysisMode::BoundsCPIP),
            ConflictResolverType::NoLearning => solve(case, self.0, NoLearningResolver),
        };
        Ok(answer.unwrap_or_else(Answer::unsupported))
    }
}

fn solve(case: &Case, setup: Setup, resolver: impl ConflictResolver) -> Option<Answer> {
    let mut model = Model::new(case, &case.domains, setup)?;
    let (solutions, is_complete) = match &case.goal {
        Some(goal) if !model.solver.is_inconsistent() => optimise(case, goal, model, resolver)?,
        _ => enumerate(case, &mut model, resolver),
    };
    if is_complete && solutions.is_empty() {
        return Some(Answer::fail());
    }
    let mut answer = Answer::narrowed(case.domains.clone()).with_solutions(solutions);
    answer.incomplete = !is_complete;
    Some(answer)
}

/// The case's choice of a value, on `x` in order, and then Pumpkin's default search.
fn brancher(case: &Case, model: &Model) -> DynamicBrancher {
    let default = Box::new(model.solver.default_brancher());
    let values: Box<dyn values::ValueSelector<DomainId>> = match case.search.choices {
        Some((_, "indomain_min")) => Box::new(values::InDomainMin),
        Some((_, "indomain_max")) => Box::new(values::InDomainMax),
        Some((_, "indomain_split")) => Box::new(values::InDomainSplit),
        Some((_, "indomain_reverse_split")) => Box::new(values::ReverseInDomainSplit),
        Some((_, "indomain_median")) => Box::new(values::InDomainMedian),
        Some((_, "indomain_random")) => Box::new(values::InDomainRandom),
        _ => return DynamicBrancher::new(vec![default]),
    };
    let (order, values) = (InputOrder::new(&model.x), values::DynamicValueSelector::new(values));
    DynamicBrancher::new(vec![
        Box::new(IndependentVariableValueBrancher::new(order, values)),
        default,
    ])
}

fn read(x: &[DomainId], solution: &impl ProblemSolution) -> Vec<i64> {
    x.iter().map(|&id| solution.get_integer_value(id).into()).collect()
}

/// The solutions, and whether they are all. Pumpkin's own iterator would repeat an `x` for each
/// choice of a table's rows.
fn enumerate(
    case: &Case,
    model: &mut Model,
    mut resolver: impl ConflictResolver,
) -> (Vec<Vec<i64>>, bool) {
    let (mut brancher, mut steps, mut solutions) = (brancher(case, model), Steps(0), Vec::new());
    loop {
        let values = match model.solver.satisfy(&mut brancher, &mut steps, &mut resolver) {
            SatisfactionResult::Satisfiable(found) => read(&model.x, &found.solution()),
            SatisfactionResult::Unsatisfiable(..) => return (solutions, true),
            SatisfactionResult::Unknown(..) => return (solutions, false),
        };
        let another = model.x.iter().zip(&values).map(|(x, &value)| predicate![x != value as i32]);
        let tag = model.solver.new_constraint_tag();
        model.solver.add_clause(another, tag);
        solutions.push(values);
    }
}

/// The best solution, and whether it is proved so.
fn optimise<R: ConflictResolver>(
    case: &Case,
    goal: &Goal,
    mut model: Model,
    mut resolver: R,
) -> Option<(Vec<Vec<i64>>, bool)> {
    let term = |&(factor, var): &(i64, usize)| model.weighted(small(factor)?, Term::Var(var));
    let mut terms: Vec<_> = goal.terms.iter().map(term).collect::<Option<_>>()?;
    let lo = terms.iter().map(|term| i64::from(model.solver.lower_bound(term))).sum();
    let hi = terms.iter().map(|term| i64::from(model.solver.upper_bound(term))).sum();
    let objective = model.variable(&Domain::range(lo, hi))?;
    terms.push(objective.scaled(-1));
    pumpkin_constraints::equals(terms, 0, model.solver.new_constraint_tag())
        .post(&mut model.solver);

    let go_on = |_: &Solver, _: SolutionReference, _: &DynamicBrancher, _: &R| {
        ControlFlow::<()>::Continue(())
    };
    let method =
        LinearSatUnsat::new(if goal.maximize { Maximise } else { Minimise }, objective, go_on);
    let mut brancher = brancher(case, &model);
    Some(match model.solver.optimise(&mut brancher, &mut Steps(0), &mut resolver, method) {
        OptimisationResult::Optimal(best) => (vec![read(&model.x, &best)], true),
        OptimisationResult::Unsatisfiable => (Vec::new(), true),
        _ => (Vec::new(), false),
    })
}
