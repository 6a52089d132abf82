//! A definition with its arguments.

use super::definition::Shared;
use super::signature::{Lengths, Shape};
use super::text::joined;
use crate::{Domain, Parameter, Values};
use std::fmt;

/// The largest magnitude of a variable's factor, in a view or an objective.
pub(crate) const MAX_FACTOR: i64 = 1_000_000;

/// What stands in the place of a variable. Positions of `x` count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Term {
    /// A constant.
    Constant(i64),
    /// The variable at this position of `x`.
    Var(usize),
    /// `factor * x[var] + offset`. The negation of a Boolean is `-x[var] + 1`.
    View {
        /// Not 0.
        factor: i64,
        /// A position of `x`.
        var: usize,
        /// Added after scaling.
        offset: i64,
    },
}

impl Term {
    /// The plainest term for `factor * x[var] + offset`.
    pub(crate) const fn view(factor: i64, var: usize, offset: i64) -> Term {
        match (factor, offset) {
            (0, _) => Term::Constant(offset),
            (1, 0) => Term::Var(var),
            _ => Term::View { factor, var, offset },
        }
    }

    /// The factor, the variable and the offset, unless it is a constant.
    pub(crate) const fn parts(self) -> Option<(i64, usize, i64)> {
        match self {
            Term::Constant(_) => None,
            Term::Var(var) => Some((1, var, 0)),
            Term::View { factor, var, offset } => Some((factor, var, offset)),
        }
    }

    /// Its variable, unless it is a constant.
    pub fn var(self) -> Option<usize> {
        self.parts().map(|(_, var, _)| var)
    }

    /// Its value under an assignment of `x`.
    #[inline]
    pub fn value(self, x: &[i64]) -> i64 {
        match self {
            Term::Constant(value) => value,
            Term::Var(var) => x[var],
            Term::View { factor, var, offset } => scaled(factor, x[var], offset),
        }
    }

    /// Its least and greatest value.
    pub(crate) fn bounds(self, x: &[Domain]) -> (i64, i64) {
        let Some((factor, var, offset)) = self.parts() else {
            return (self.value(&[]), self.value(&[]));
        };
        let (a, b) = (scaled(factor, x[var].lo(), offset), scaled(factor, x[var].hi(), offset));
        (a.min(b), a.max(b))
    }
}

fn scaled(factor: i64, value: i64, offset: i64) -> i64 {
    factor.saturating_mul(value).saturating_add(offset)
}

/// One argument.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arg<T = Term> {
    /// An integer or a Boolean.
    One(T),
    /// A list of them.
    List(Vec<T>),
    /// A table of constants.
    Rows(Vec<Vec<i64>>),
    /// A constant set.
    Set(Domain),
}

impl<T> Arg<T> {
    /// The items of a list, or one on its own as a list.
    #[inline]
    pub fn items(&self) -> Option<&[T]> {
        match self {
            Arg::One(item) => Some(std::slice::from_ref(item)),
            Arg::List(items) => Some(items),
            Arg::Rows(_) | Arg::Set(_) => None,
        }
    }

    #[inline]
    pub(crate) fn items_mut(&mut self) -> Option<&mut [T]> {
        match self {
            Arg::One(item) => Some(std::slice::from_mut(item)),
            Arg::List(items) => Some(items),
            Arg::Rows(_) | Arg::Set(_) => None,
        }
    }

    pub(crate) fn map<U>(&self, mut map: impl FnMut(&T) -> U) -> Arg<U> {
        match self {
            Arg::One(item) => Arg::One(map(item)),
            Arg::List(items) => Arg::List(items.iter().map(map).collect()),
            Arg::Rows(rows) => Arg::Rows(rows.clone()),
            Arg::Set(set) => Arg::Set(set.clone()),
        }
    }
}

/// A strength that a model asks of the solver, which must not change its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Annotation {
    /// `:: domain`
    Domain,
    /// `:: bounds`
    Bounds,
}

impl Annotation {
    pub(crate) const ALL: [Annotation; 2] = [Annotation::Domain, Annotation::Bounds];

    /// Its name in MiniZinc and in case files.
    pub const fn name(self) -> &'static str {
        match self {
            Annotation::Domain => "domain",
            Annotation::Bounds => "bounds",
        }
    }
}

/// A [`Definition`](crate::Definition) with its arguments. It prints as `int_abs(x0, 2*x1+1)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    pub(crate) definition: Shared,
    /// One for each parameter of the signature.
    pub args: Vec<Arg>,
    /// The strength that is asked for.
    pub annotation: Option<Annotation>,
}

impl Call {
    /// The call on `n` variables in order, if the signature is one list or `n` variables.
    pub(crate) fn on_x(definition: &Shared, n: usize) -> Option<Call> {
        let vars = (0..n).map(Term::Var);
        let args = match definition.signature() {
            all if all.iter().any(|parameter| !parameter.is_var) => return None,
            [Parameter { shape: Shape::List(_), .. }] => vec![Arg::List(vars.collect())],
            all if all.len() == n && all.iter().all(|parameter| parameter.shape == Shape::One) => {
                vars.map(Arg::One).collect()
            }
            _ => return None,
        };
        Some(Call { definition: definition.clone(), args, annotation: None })
    }

    /// The name of its definition.
    pub fn name(&self) -> &str {
        self.definition.name()
    }

    pub(crate) fn parameters(&self) -> impl Iterator<Item = (&Parameter, &Arg)> {
        self.definition.signature().iter().zip(&self.args)
    }

    /// Each term, with the parameter that it is given for.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (&Parameter, Term)> {
        self.parameters().flat_map(|(parameter, arg)| {
            arg.items().unwrap_or_default().iter().map(move |&term| (parameter, term))
        })
    }

    pub(crate) fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        self.args.iter_mut().filter_map(Arg::items_mut).flatten()
    }

    /// Its variables, each as often as it occurs.
    pub(crate) fn vars(&self) -> impl Iterator<Item = usize> {
        self.terms().filter_map(|(_, term)| term.var())
    }

    pub(crate) fn has_alias(&self) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        !self.vars().all(|var| seen.insert(var))
    }

    pub(crate) fn has_view(&self) -> bool {
        self.terms().any(|(_, term)| matches!(term, Term::View { .. }))
    }

    /// The position of its result, and the variable there, if that occurs nowhere else in the call.
    pub(crate) fn result(&self) -> Option<(usize, usize)> {
        let position = self.parameters().position(|(parameter, _)| parameter.function.is_some())?;
        let Arg::One(Term::Var(var)) = self.args[position] else { return None };
        (self.vars().filter(|&other| other == var).count() == 1).then_some((position, var))
    }

    pub(crate) fn holds(&self, x: &[i64]) -> bool {
        Evaluator::new(self).holds(x)
    }

    /// Which argument does not fit the signature, and why. Booleans must have Boolean domains in
    /// `x`. A call that is `drawn` also has no empty list that is never drawn, and no variable
    /// that reaches outside its parameter's range.
    pub(crate) fn validate(&self, x: &[Domain], drawn: bool) -> Result<(), (usize, String)> {
        let lengths = Lengths::of(self.definition.signature(), &self.args);
        for (position, (parameter, arg)) in self.parameters().enumerate() {
            let wrong = |cause: String| Err((position, format!("`{}` {cause}", parameter.name)));
            for (length, found) in parameter.lengths_of(arg) {
                let least = if drawn { length.shortest() } else { length.least };
                let expected = lengths.get(length).unwrap_or(found).max(least).min(length.most);
                if found != expected {
                    return wrong(format!("has a list of {found} where {expected} are needed"));
                }
            }
            let (lo, hi) = parameter.allowed(&lengths);
            let spans: Vec<(i64, i64)> = match arg {
                Arg::Rows(rows) => rows.iter().flatten().map(|&value| (value, value)).collect(),
                Arg::Set(set) => set.ranges().collect(),
                Arg::One(_) | Arg::List(_) => {
                    let terms = arg.items().unwrap_or_default();
                    let is_odd = |term: &&Term| {
                        term.parts().is_some_and(|(factor, var, offset)| {
                            !matches!((factor, offset), (1, 0) | (-1, 1))
                                || !x[var].is_subset(&Domain::range(0, 1))
                        })
                    };
                    if let Some(term) = terms.iter().find(|t| parameter.is_boolean && is_odd(t)) {
                        return wrong(format!("is Boolean, and {term} is not within 0..1"));
                    }
                    let checked = terms.iter().filter(|term| drawn || term.var().is_none());
                    checked.map(|term| term.bounds(x)).collect()
                }
            };
            if let Some(&(a, b)) = spans.iter().find(|&&(a, b)| a < lo || hi < b) {
                let (value, range) = (if a < lo { a } else { b }, Domain::range(lo, hi));
                return wrong(format!("has {value}, which is outside {range}"));
            }
            if parameter.is_distinct
                && Domain::from_ranges(spans.clone()).size() < spans.len() as u128
            {
                return wrong("has a value twice".into());
            }
        }
        Ok(())
    }
}

/// A call with room for its values, to be tested on many assignments.
pub(crate) struct Evaluator<'a> {
    call: &'a Call,
    values: Values,
    /// The position of each argument that has a variable, and the values that it may take.
    open: Vec<(usize, (i64, i64))>,
}

impl<'a> Evaluator<'a> {
    pub fn new(call: &'a Call) -> Self {
        let constant = |term: &Term| if let Term::Constant(value) = *term { value } else { 0 };
        let values = Values(call.args.iter().map(|arg| arg.map(constant)).collect());
        let is_open = |arg: &Arg| arg.items().unwrap_or_default().iter().any(|t| t.var().is_some());
        let open = call.parameters().enumerate().filter(|(_, (_, arg))| is_open(arg));
        let open = open.map(|(position, (p, _))| (position, p.allowed(&Lengths::default())));
        Evaluator { call, values, open: open.collect() }
    }

    /// Sets all values but the one at `skipped`. False if one is outside its range.
    #[inline]
    fn load(&mut self, x: &[i64], skipped: Option<usize>) -> bool {
        for &(position, (lo, hi)) in self.open.iter().filter(|open| Some(open.0) != skipped) {
            let terms = self.call.args[position].items().unwrap_or_default();
            for (value, term) in self.values.list_mut(position).iter_mut().zip(terms) {
                *value = term.value(x);
                if *value < lo || hi < *value {
                    return false;
                }
            }
        }
        true
    }

    #[inline]
    pub fn holds(&mut self, x: &[i64]) -> bool {
        self.load(x, None) && self.call.definition.holds(&self.values)
    }

    /// The value of the result at `position`, given the other variables.
    pub fn result(&mut self, position: usize, x: &[i64]) -> Option<i64> {
        let function = self.call.definition.signature()[position].function.as_ref()?;
        self.load(x, Some(position)).then(|| function(&self.values))?
    }
}

/// `2*x0-x1+3`, from factors with their variables, and a constant.
pub(crate) fn linear(terms: &[(i64, usize)], constant: i64) -> String {
    let mut text = String::new();
    for &(factor, var) in terms {
        text += if factor < 0 {
            "-"
        } else if text.is_empty() {
            ""
        } else {
            "+"
        };
        text += &match factor.unsigned_abs() {
            1 => format!("x{var}"),
            size => format!("{size}*x{var}"),
        };
    }
    match constant {
        _ if text.is_empty() => constant.to_string(),
        0 => text,
        _ => format!("{text}{constant:+}"),
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parts() {
            Some((factor, var, offset)) => f.write_str(&linear(&[(factor, var)], offset)),
            None => self.value(&[]).fmt(f),
        }
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |parameter: &Parameter, term: &Term| match *term {
            Term::Constant(value) => parameter.constant_text(value),
            _ => term.to_string(),
        };
        let args = self.parameters().map(|(parameter, arg)| match arg {
            Arg::One(term) => text(parameter, term),
            Arg::List(terms) => {
                format!("[{}]", joined(terms.iter().map(|t| text(parameter, t)), ", "))
            }
            Arg::Rows(rows) => format!("{rows:?}"),
            Arg::Set(set) if set.is_fixed() => format!("{{{set}}}"),
            Arg::Set(set) => set.to_string(),
        });
        write!(f, "{}({})", self.name(), joined(args, ", "))?;
        self.annotation.iter().try_for_each(|annotation| write!(f, " :: {}", annotation.name()))
    }
}
