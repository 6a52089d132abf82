//! The arguments of a call, each checked for its type as it is taken.

use super::{Expr, Type};
use crate::flat::{Domain, Term};

#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    pub name: &'a str,
    pub all: &'a [Expr],
    /// How many come after those of the plain form: 1 under `_reif` or `_imp`.
    pub extra: usize,
}

impl Expr {
    pub fn term(&self, wanted: Type) -> Option<Term> {
        if let &Expr::Scalar(term, kind) = self { (kind == wanted).then_some(term) } else { None }
    }

    pub fn constant(&self) -> Option<i64> {
        self.term(Type::Int)?.fixed()
    }

    pub fn entries<T>(&self, entry: impl Fn(&Expr) -> Option<T>) -> Option<Vec<T>> {
        if let Expr::Array(entries) = self { entries.iter().map(entry).collect() } else { None }
    }
}

impl Type {
    fn name(self) -> &'static str {
        match self {
            Type::Int => "integer",
            Type::Bool => "Boolean",
        }
    }
}

impl Arguments<'_> {
    /// Checks the number of arguments of the plain form.
    pub fn count(self, count: usize) -> Result<Self, String> {
        let (name, count, given) = (self.name, count + self.extra, self.all.len());
        if given == count {
            Ok(self)
        } else {
            Err(format!("{name} must have {count} arguments, not {given}"))
        }
    }

    fn get<T>(
        self,
        place: usize,
        read: impl Fn(&Expr) -> Option<T>,
        what: impl Fn() -> String,
    ) -> Result<T, String> {
        let wrong = || format!("argument {} of {} is no {}", place + 1, self.name, what());
        self.all.get(place).and_then(read).ok_or_else(wrong)
    }

    pub fn term(self, place: usize, kind: Type) -> Result<Term, String> {
        self.get(place, |expr| expr.term(kind), || kind.name().into())
    }

    pub fn terms(self, place: usize, kind: Type) -> Result<Vec<Term>, String> {
        self.get(place, |expr| expr.entries(|x| x.term(kind)), || format!("{} array", kind.name()))
    }

    /// All arguments of the plain form, which are `N` of one type.
    pub fn scalars<const N: usize>(self, kind: Type) -> Result<[Term; N], String> {
        let mut terms = [Term::TRUE; N];
        for (place, term) in terms.iter_mut().enumerate() {
            *term = self.count(N)?.term(place, kind)?;
        }
        Ok(terms)
    }

    pub fn constant(self, place: usize) -> Result<i64, String> {
        self.get(place, Expr::constant, || "fixed integer".into())
    }

    pub fn constants(self, place: usize) -> Result<Vec<i64>, String> {
        self.get(place, |expr| expr.entries(Expr::constant), || "array of fixed integers".into())
    }

    pub fn set(self, place: usize) -> Result<Domain, String> {
        let set =
            |expr: &Expr| if let Expr::Set(set) = expr { Some(Domain::clone(set)) } else { None };
        self.get(place, set, || "fixed set of integers".into())
    }

    /// The first `N` arguments, which are integer arrays of one length.
    pub fn columns<const N: usize>(self) -> Result<[Vec<Term>; N], String> {
        let mut columns = [const { Vec::new() }; N];
        for (place, column) in columns.iter_mut().enumerate() {
            *column = self.terms(place, Type::Int)?;
        }
        self.demand(
            columns.iter().all(|c| c.len() == columns[0].len()),
            "its arrays differ in length",
        )?;
        Ok(columns)
    }

    pub fn demand(self, holds: bool, otherwise: &str) -> Result<(), String> {
        if holds { Ok(()) } else { Err(format!("{}: {otherwise}", self.name)) }
    }
}
