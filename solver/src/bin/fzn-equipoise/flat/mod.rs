//! A flat model: integer variables, constraints on them, an objective and a search order.
//!
//! A Boolean is a term with the values 0 and 1. Nothing here knows Huub, and a model can be shared
//! between threads.

mod constraint;
mod definition;
mod domain;
mod linear;
mod measure;
pub mod narrow;
mod term;

pub use constraint::{Automaton, Boxes, Constraint, Division, Kind, Tasks, When};
pub use domain::Domain;
pub use linear::{Comparison, Linear};
pub use measure::Measured;
pub use term::{Term, Var};

/// The greatest magnitude that a variable takes in search. One that may go past it is *open*.
pub const LIMIT: i128 = 1 << 62;
/// Stands for a missing bound, in arithmetic on bounds.
pub const INFINITY: i128 = 1 << 100;

/// The model has no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refuted;

#[derive(Clone, Debug, Default)]
pub struct Model {
    domains: Vec<Domain>,
    /// What each variable equals: itself, until presolve replaces it.
    images: Vec<Term>,
    pub constraints: Vec<Constraint>,
    pub objective: Option<Objective>,
    pub search: Vec<Phase>,
}

#[derive(Clone, Copy, Debug)]
pub struct Objective {
    /// What is minimised: the negation of what the model maximises.
    pub cost: Term,
    pub maximise: bool,
}

/// One part of a search annotation.
#[derive(Clone, Debug)]
pub enum Phase {
    Label(Vec<Term>, VariableChoice, ValueChoice),
    WarmStart(Vec<(Term, i64)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableChoice {
    InputOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    Occurrence,
    MostConstrained,
    MaxRegret,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueChoice {
    Assign(Value),
    Exclude(Value),
    LowerHalf,
    UpperHalf,
    RandomHalf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Min,
    Max,
    Median,
    Middle,
    Random,
}

impl Model {
    pub fn variable(&mut self, domain: Domain) -> Term {
        let term = Term::from(Var::at(self.domains.len()));
        self.domains.push(domain);
        self.images.push(term);
        term
    }

    pub fn boolean(&mut self) -> Term {
        self.variable(Domain::range(0, 1))
    }

    /// A Boolean that is true just when `kind` holds.
    pub fn reify(&mut self, kind: impl Into<Kind>) -> Term {
        let truth = self.boolean();
        self.post(kind, When::Iff(truth));
        truth
    }

    pub fn equals(&mut self, x: Term, value: i64) -> Term {
        self.reify(Kind::Member(x, Domain::range(value, value)))
    }

    pub fn require(&mut self, kind: impl Into<Kind>) {
        self.post(kind, When::Always);
    }

    pub fn post(&mut self, kind: impl Into<Kind>, when: When) {
        self.constraints.push(Constraint { kind: kind.into(), when });
    }

    pub fn variables(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        (0..self.domains.len()).map(Var::at)
    }

    pub fn domain(&self, var: Var) -> &Domain {
        &self.domains[var.index()]
    }

    pub fn set_domain(&mut self, var: Var, domain: Domain) {
        self.domains[var.index()] = domain;
    }

    /// From here on `var` is `image`, and has no domain of its own.
    pub fn replace(&mut self, var: Var, image: Term) {
        self.images[var.index()] = image;
        self.domains[var.index()] = Domain::range(0, 0);
    }

    /// The same value as a constant, or on a variable that is neither replaced nor fixed.
    pub fn resolve(&self, mut term: Term) -> Term {
        while let Some(var) = term.var() {
            let image = self.images[var.index()];
            if image.var() == Some(var) {
                return self.domain(var).value().map_or(term, |v| term.of(Term::constant(v)));
            }
            term = term.of(image);
        }
        term
    }

    /// The value of every variable, from those of the variables that are neither replaced nor fixed.
    pub fn resolve_values(&self, values: &[i64]) -> Vec<i64> {
        self.variables().map(|var| self.resolve(var.into()).value(values) as i64).collect()
    }

    /// Resolves the terms of the search annotation.
    pub fn resolve_search(&mut self) {
        let mut search = std::mem::take(&mut self.search);
        for phase in &mut search {
            match phase {
                Phase::Label(terms, ..) => terms.iter_mut().for_each(|x| *x = self.resolve(*x)),
                Phase::WarmStart(hints) => {
                    hints.iter_mut().for_each(|(x, _)| *x = self.resolve(*x))
                }
            }
        }
        self.search = search;
    }

    /// The least and the greatest value of a resolved term, or ±[`INFINITY`].
    pub fn bounds(&self, term: Term) -> (i128, i128) {
        let (lo, hi) = term.var().map_or((0, 0), |var| self.domain(var).bounds());
        let (a, b) = (term.at(lo), term.at(hi));
        (a.min(b), a.max(b))
    }

    pub fn magnitude(&self, term: Term) -> i128 {
        let (lo, hi) = self.bounds(term);
        hi.max(-lo)
    }

    /// Whether a resolved term can take `value`.
    pub fn allows(&self, term: Term, value: i128) -> bool {
        match term.var() {
            Some(var) => term.inverse(value).is_some_and(|v| self.domain(var).contains(v)),
            None => term.at(0) == value,
        }
    }

    /// Whether some variable may go past [`LIMIT`].
    pub fn has_open_variable(&self) -> bool {
        self.variables().any(|var| self.is_open(var))
    }

    pub fn is_open(&self, var: Var) -> bool {
        self.domain(var).value().is_none() && self.magnitude(var.into()) > LIMIT
    }

    /// About how many terms the constraints have.
    pub fn size(&self) -> usize {
        let length = |constraint: &Constraint| match &constraint.kind {
            Kind::Linear(linear) => linear.terms.len(),
            Kind::Member(..) => 1,
            _ => constraint.variables().len(),
        };
        self.constraints.iter().map(length).sum()
    }

    pub fn measures(&self) -> impl Iterator<Item = &Measured> {
        self.constraints.iter().filter_map(Constraint::measured)
    }

    /// The variables of the search annotation.
    pub fn branched_on(&self) -> impl Iterator<Item = Var> {
        let terms = self.search.iter().flat_map(|phase| match phase {
            Phase::Label(terms, ..) => terms.clone(),
            Phase::WarmStart(hints) => hints.iter().map(|hint| hint.0).collect(),
        });
        terms.filter_map(Term::var)
    }

    /// Whether the model says how to branch, and not only where to start.
    pub fn has_labelling(&self) -> bool {
        self.search.iter().any(|phase| matches!(phase, Phase::Label(..)))
    }

    /// What `values`, one for each variable, break, in words.
    pub fn objection(&self, values: &[i64]) -> Option<String> {
        if !self.domains.iter().zip(values).all(|(domain, &value)| domain.contains(value.into())) {
            return Some("a domain".into());
        }
        let broken = self.constraints.iter().find(|constraint| !constraint.holds(values))?;
        Some(format!("a constraint of the kind `{}`", broken.kind.name()))
    }
}

pub fn floor_div(a: i128, b: i128) -> i128 {
    if b > 0 { a.div_euclid(b) } else { (-a).div_euclid(-b) }
}

pub fn ceil_div(a: i128, b: i128) -> i128 {
    -floor_div(-a, b)
}
