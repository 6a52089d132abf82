//! From a presolved and rewritten model to a Huub solver. A model can be lowered any number of times.
//!
//! Huub's modelling layer and its presolve are not used. Its engine gets variables, clauses, and
//! those of its propagators that have been read and checked, on arguments that cannot overflow.

mod branch;
mod clauses;
mod globals;
mod guarded;
mod halving;
mod linear;
mod subsets;
mod unequal;
mod variables;

use crate::flat::{Kind, LIMIT, Model, Refuted, Term, Var, When};
use equipoise_solver::Lowering;
use equipoise_solver::direct::Watch;
use huub::actions::IntDecisionActions;
use huub::solver::{IntLitMeaning, Solver, View};
use std::num::NonZero;

pub type Literal = View<bool>;

/// In the solver, this value of an open variable stands for every value past [`LIMIT`].
///
/// A propagator on such a variable prunes only what is wrong for all of those. So the solver holds
/// a relaxation of the model: what it refutes has no solution, however large.
const BEYOND: i128 = LIMIT + 1;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub restarts: bool,
    pub seed: u64,
    pub watch: Watch,
}

pub struct Lowered {
    pub solver: Solver,
    /// The view of each variable. That of a replaced one is 0.
    pub views: Vec<View<i64>>,
    /// The bounds of each view before search.
    initial: Vec<(i128, i128)>,
    /// The assumption that every variable is within [`LIMIT`], if the model leaves that open.
    pub within_limit: Option<Literal>,
    /// Open variables of which some constraint could not honour [`BEYOND`].
    pub confined: Vec<Var>,
    /// Clauses wait until every propagator is there, so that none is told twice of a unit.
    waiting: Vec<Vec<Literal>>,
}

/// `steer` may add branchers, which come before those of the annotation.
pub fn lower(
    model: &Model,
    settings: &Settings,
    steer: impl FnOnce(&mut Lowered),
) -> Result<Lowered, Refuted> {
    let empty = Lowering::new().restart(settings.restarts).to_solver(&mut Default::default());
    let (solver, _) = empty.expect("an empty model has a solution");
    let mut lowered = Lowered {
        solver,
        views: Vec::new(),
        initial: Vec::new(),
        within_limit: None,
        confined: Vec::new(),
        waiting: Vec::new(),
    };
    let is_defining = lowered.create_variables(model);
    for (constraint, _) in model.constraints.iter().zip(is_defining).filter(|(_, is)| !is) {
        let kind = &constraint.kind;
        let guard = match constraint.when {
            When::Always => true.into(),
            When::If(condition) | When::Iff(condition) => lowered.is_true(condition),
        };
        lowered.post(model, kind, guard, settings);
        if let When::Iff(_) = constraint.when {
            lowered.post(model, &kind.negated(), !guard, settings);
        }
    }
    steer(&mut lowered);
    lowered.follow(model, settings.seed);
    for clause in std::mem::take(&mut lowered.waiting) {
        lowered.solver.add_clause(clause).map_err(|_| Refuted)?;
    }
    Ok(lowered)
}

impl Lowered {
    /// Posts `guard -> kind`. Only the first four kinds ever have a guard that may be false.
    fn post(&mut self, model: &Model, kind: &Kind, guard: Literal, settings: &Settings) {
        match kind {
            _ if guard == false.into() => {}
            Kind::Linear(linear) => self.linear(model, linear, guard),
            Kind::Member(x, set) => self.member(model, *x, set, guard),
            Kind::Any(x) => self.any(x, guard),
            Kind::Odd(x) => self.odd(x, guard),
            Kind::Table { x, rows } => self.table(model, x, rows),
            Kind::Measured(measured) => self.measured(model, measured, &settings.watch),
            _ => self.global(model, kind),
        }
    }

    fn view(&self, term: Term) -> View<i64> {
        match term.var().zip(NonZero::new(term.scale())) {
            Some((var, scale)) => self.views[var.index()] * scale + term.offset(),
            None => term.offset().into(),
        }
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let clause: Vec<Literal> = literals.into_iter().collect();
        if !clause.contains(&true.into()) {
            self.waiting.push(clause);
        }
    }

    fn fresh(&mut self) -> Literal {
        self.solver.new_bool_decision().into()
    }

    fn is_true(&mut self, boolean: Term) -> Literal {
        self.at_least(boolean, 1)
    }

    pub fn at_least(&mut self, term: Term, value: i128) -> Literal {
        let Some(var) = term.var() else { return (term.at(0) >= value).into() };
        let (lo, hi) = term.preimage(value, value);
        if term.scale() > 0 { self.reaches(var, lo) } else { !self.reaches(var, hi + 1) }
    }

    pub fn at_most(&mut self, term: Term, value: i128) -> Literal {
        !self.at_least(term, value + 1)
    }

    pub fn equals(&mut self, term: Term, value: i128) -> Literal {
        let Some(var) = term.var() else { return (term.at(0) == value).into() };
        let Some(value) = term.inverse(value) else { return false.into() };
        let (lo, hi) = self.initial[var.index()];
        if (value >= BEYOND && hi == BEYOND) || (value <= -BEYOND && lo == -BEYOND) {
            self.confined.push(var);
            return false.into();
        }
        if value < lo || value > hi {
            return false.into();
        }
        self.views[var.index()].lit(&mut self.solver, IntLitMeaning::Eq(value as i64))
    }

    /// `var >= value`
    fn reaches(&mut self, var: Var, value: i128) -> Literal {
        let (lo, hi) = self.initial[var.index()];
        if (value > BEYOND && hi == BEYOND) || (value <= -BEYOND && lo == -BEYOND) {
            self.confined.push(var);
        }
        if value <= lo || value > hi {
            return (value <= lo).into();
        }
        self.views[var.index()].lit(&mut self.solver, IntLitMeaning::GreaterEq(value as i64))
    }
}
