//! The kinds of constraint. Every FlatZinc predicate is read as one or more of these.

use super::{Comparison, Domain, Linear, Measured, Term, Var};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Constraint {
    pub kind: Kind,
    pub when: When,
}

/// Only a kind that has a [negation](Kind::negated) is ever under a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Always,
    If(Term),
    Iff(Term),
}

#[derive(Clone, Debug)]
pub enum Kind {
    Linear(Linear),
    Member(Term, Domain),
    /// One of these Booleans is true.
    Any(Vec<Term>),
    /// An odd number of these Booleans are true.
    Odd(Vec<Term>),
    Abs {
        of: Term,
        result: Term,
    },
    Times {
        factors: [Term; 2],
        result: Term,
    },
    Division(Division),
    /// With a negative exponent, `1 div pow(base, -exponent)`.
    Power {
        base: Term,
        exponent: Term,
        result: Term,
    },
    Max {
        of: Vec<Term>,
        result: Term,
    },
    /// The index counts from 1.
    Element {
        index: Term,
        array: Vec<Term>,
        result: Term,
    },
    /// `by_value` asks that a fixed value be taken out of the middle of the other domains.
    AllDifferent {
        x: Vec<Term>,
        by_value: bool,
    },
    /// The rows follow each other. There is at least one column.
    Table {
        x: Vec<Term>,
        rows: Arc<[i64]>,
    },
    Regular(Vec<Term>, Arc<Automaton>),
    Cumulative(Tasks),
    NoOverlap(Boxes),
    /// A value above 1 comes after the value before it.
    SeqPrecede(Vec<Term>),
    /// Each of `values` but the first comes after the one before it.
    ValuePrecede {
        values: Vec<i64>,
        x: Vec<Term>,
    },
    Measured(Box<Measured>),
}

/// The quotient is rounded towards 0.
#[derive(Clone, Copy, Debug)]
pub struct Division {
    pub dividend: Term,
    pub divisor: Term,
    pub quotient: Term,
    pub remainder: Term,
}

/// States and symbols count from 1, and the state 0 rejects.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub symbols: usize,
    /// A row of `symbols` next states for each state.
    pub next: Vec<i64>,
    pub start: i64,
    pub accepting: Domain,
}

/// No duration, usage or capacity is negative.
#[derive(Clone, Debug)]
pub struct Tasks {
    pub starts: Vec<Term>,
    pub durations: Vec<Term>,
    pub usages: Vec<Term>,
    pub capacity: Term,
}

/// Each two boxes lie one after the other along some axis.
#[derive(Clone, Debug)]
pub struct Boxes {
    pub dimensions: usize,
    /// `dimensions` terms for each box, as in `sizes`.
    pub corners: Vec<Term>,
    pub sizes: Vec<Term>,
    /// Unless strict, a box with a size of 0 may be anywhere.
    pub strict: bool,
}

impl From<Linear> for Kind {
    fn from(linear: Linear) -> Kind {
        Kind::Linear(linear)
    }
}

impl Constraint {
    /// Replaces every argument, and the condition.
    pub fn map_terms(&mut self, mut f: impl FnMut(Term) -> Term) {
        if let When::If(condition) | When::Iff(condition) = &mut self.when {
            *condition = f(*condition);
        }
        self.kind.map_terms(f);
    }

    pub fn measured(&self) -> Option<&Measured> {
        if let Kind::Measured(measured) = &self.kind { Some(measured) } else { None }
    }

    /// The variables, with repeats.
    pub fn variables(&self) -> Vec<Var> {
        let mut variables = Vec::new();
        self.clone().map_terms(|term| {
            variables.extend(term.var());
            term
        });
        variables
    }
}

impl Kind {
    pub fn map_terms(&mut self, mut f: impl FnMut(Term) -> Term) {
        let mut each = |lists: &mut [&mut [Term]], singles: &mut [&mut Term]| {
            let lists = lists.iter_mut().flat_map(|list| list.iter_mut());
            lists.chain(singles.iter_mut().map(|t| &mut **t)).for_each(|term| *term = f(*term));
        };
        match self {
            Kind::Linear(linear) => {
                let sum: Vec<_> = linear.sum().map(|(factor, term)| (factor, f(term))).collect();
                if !linear.sum().eq(sum.iter().copied()) {
                    *linear = Linear::new(sum, linear.comparison, linear.constant);
                }
            }
            Kind::Member(x, _) => each(&mut [], &mut [x]),
            Kind::Any(x)
            | Kind::Odd(x)
            | Kind::AllDifferent { x, .. }
            | Kind::Table { x, .. }
            | Kind::Regular(x, _)
            | Kind::SeqPrecede(x)
            | Kind::ValuePrecede { x, .. } => each(&mut [x], &mut []),
            Kind::Abs { of, result } => each(&mut [], &mut [of, result]),
            Kind::Times { factors, result } => each(&mut [factors], &mut [result]),
            Kind::Division(Division { dividend, divisor, quotient, remainder }) => {
                each(&mut [], &mut [dividend, divisor, quotient, remainder]);
            }
            Kind::Power { base, exponent, result } => each(&mut [], &mut [base, exponent, result]),
            Kind::Max { of, result } => each(&mut [of], &mut [result]),
            Kind::Element { index, array, result } => each(&mut [array], &mut [index, result]),
            Kind::Cumulative(Tasks { starts, durations, usages, capacity }) => {
                each(&mut [starts, durations, usages], &mut [capacity]);
            }
            Kind::NoOverlap(Boxes { corners, sizes, .. }) => each(&mut [corners, sizes], &mut []),
            Kind::Measured(measured) => {
                let Measured { x, sum, cost, .. } = &mut **measured;
                each(&mut [x, sum.as_mut_slice()], &mut [cost]);
            }
        }
    }

    /// When the tasks of a scheduling constraint start, or where the boxes lie.
    pub fn starts(&self) -> &[Term] {
        match self {
            Kind::NoOverlap(boxes) => &boxes.corners,
            Kind::Cumulative(tasks) => &tasks.starts,
            _ => &[],
        }
    }

    /// The opposite of a kind that can be under a condition.
    pub fn negated(&self) -> Kind {
        match self {
            Kind::Linear(linear) => linear.negated().into(),
            Kind::Member(x, set) => Kind::Member(*x, set.complement()),
            Kind::Any(x) => Linear::new(x.iter().map(|&x| (1, x)), Comparison::AtMost, 0).into(),
            Kind::Odd(x) => Kind::Odd(x.iter().copied().chain([Term::TRUE]).collect()),
            _ => unreachable!("{} is never under a condition", self.name()),
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Kind::Linear(_) => "linear",
            Kind::Member(..) => "set_in",
            Kind::Any(_) => "clause",
            Kind::Odd(_) => "xor",
            Kind::Abs { .. } => "abs",
            Kind::Times { .. } => "times",
            Kind::Division(_) => "div or mod",
            Kind::Power { .. } => "pow",
            Kind::Max { .. } => "min or max",
            Kind::Element { .. } => "element",
            Kind::AllDifferent { .. } => "all_different",
            Kind::Table { .. } => "table",
            Kind::Regular(..) => "regular",
            Kind::Cumulative(_) => "cumulative",
            Kind::NoOverlap(_) => "disjunctive or diffn",
            Kind::SeqPrecede(_) => "seq_precede_chain",
            Kind::ValuePrecede { .. } => "value_precede_chain",
            Kind::Measured(measured) => measured.constraint.measure.name(),
        }
    }
}
