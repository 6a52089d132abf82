//! A model for Pumpkin's `Solver`, through its public API and with none of the kit.

use pumpkin_conflict_resolvers::resolvers::ResolutionResolver;
use pumpkin_core::Solver;
use pumpkin_core::branching::Brancher;
use pumpkin_core::branching::branchers::independent_variable_value_brancher::IndependentVariableValueBrancher;
use pumpkin_core::branching::value_selection::InDomainMin;
use pumpkin_core::branching::variable_selection::InputOrder;
use pumpkin_core::constraints::Constraint;
use pumpkin_core::options::SolverOptions;
use pumpkin_core::proof::ConstraintTag;
use pumpkin_core::results::ProblemSolution;
use pumpkin_core::results::solution_iterator::IteratedSolution;
use pumpkin_core::termination::Indefinite;
use pumpkin_core::variables::{DomainId, Literal};

pub struct Plain<const N: usize> {
    solver: Solver,
    x: [DomainId; N],
}

impl<const N: usize> Plain<N> {
    /// Variables with these bounds.
    pub fn on(domains: [(i32, i32); N]) -> Self {
        Plain::with_options(SolverOptions::default(), domains)
    }

    pub fn with_options(options: SolverOptions, domains: [(i32, i32); N]) -> Self {
        let mut solver = Solver::with_options(options);
        let x = domains.map(|(lo, hi)| solver.new_bounded_integer(lo, hi));
        Plain { solver, x }
    }

    pub fn post<C: Constraint>(mut self, make: impl Fn([DomainId; N], ConstraintTag) -> C) -> Self {
        let tag = self.solver.new_constraint_tag();
        self.solver.add_constraint(make(self.x, tag)).post();
        self
    }

    /// Posts that the last variable implies the constraint.
    pub fn imply<C: Constraint>(
        mut self,
        make: impl Fn([DomainId; N], ConstraintTag) -> C,
    ) -> Self {
        let tag = self.solver.new_constraint_tag();
        self.solver.add_constraint(make(self.x, tag)).implied_by(Literal::new(self.x[N - 1]));
        self
    }

    /// The bounds after propagation, or `None` if the model is called infeasible.
    pub fn bounds(self) -> Option<[(i32, i32); N]> {
        let Plain { mut solver, x } = self;
        let is_feasible = !solver.propagate_to_fixpoint().is_infeasible();
        is_feasible.then(|| x.map(|x| (solver.lower_bound(&x), solver.upper_bound(&x))))
    }

    /// Every solution, by a search that tries the least value of each variable in turn.
    pub fn solutions(self) -> Vec<[i32; N]> {
        let order = IndependentVariableValueBrancher::new(InputOrder::new(&self.x), InDomainMin);
        self.list(order, ResolutionResolver::default())
    }

    /// The same by Pumpkin's default search, which is seeded.
    pub fn solutions_with(self, resolver: ResolutionResolver) -> Vec<[i32; N]> {
        let order = self.solver.default_brancher();
        self.list(order, resolver)
    }

    fn list(mut self, mut order: impl Brancher, mut resolver: ResolutionResolver) -> Vec<[i32; N]> {
        let mut limit = Indefinite;
        let mut search = self.solver.get_solution_iterator(&mut order, &mut limit, &mut resolver);
        let mut solutions = Vec::new();
        while let IteratedSolution::Solution(solution, ..) = search.next_solution() {
            solutions.push(self.x.map(|x| solution.get_integer_value(x)));
        }
        solutions
    }
}
