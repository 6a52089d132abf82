//! A case as FlatZinc.

use super::minizinc::{Typed, search, set};
use crate::model::text::joined;
use crate::{Arg, Call, Parameter, Term};
use std::collections::BTreeSet;
use std::fmt::Write;

/// The items of a FlatZinc file, by section.
#[derive(Clone, Default)]
pub(crate) struct Flat {
    pub(super) declarations: String,
    pub(super) constraints: String,
    solve: String,
    /// The constraints that it calls.
    pub names: BTreeSet<String>,
    /// Each integer that has been made of a Boolean.
    converted: BTreeSet<String>,
    introduced: usize,
}

/// Where a solver's output has the value of one variable of the case.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    Name(String),
    Constant(i64),
}

impl Source {
    /// `x0`, `x1`, …
    pub fn own(n: usize) -> Vec<Source> {
        (0..n).map(|var| Source::Name(format!("x{var}"))).collect()
    }
}

impl Flat {
    pub fn text(&self) -> String {
        [&self.declarations, &self.constraints, &self.solve].map(String::as_str).concat()
    }

    fn post(&mut self, name: &str, args: &str, annotation: &str) {
        _ = writeln!(self.constraints, "constraint {name}({args}){annotation};");
        self.names.insert(name.into());
    }

    fn introduce(&mut self, kind: &str) -> String {
        let name = format!("aux{}", self.introduced);
        self.introduced += 1;
        _ = writeln!(self.declarations, "var {kind}: {name} :: var_is_introduced;");
        name
    }

    /// A variable as an integer.
    fn integer(&mut self, name: &str, is_boolean: bool) -> String {
        let integer = if is_boolean { format!("{name}_int") } else { name.into() };
        if is_boolean && self.converted.insert(integer.clone()) {
            _ = writeln!(self.declarations, "var 0..1: {integer} :: var_is_introduced;");
            self.post("bool2int", &format!("{name}, {integer}"), "");
        }
        integer
    }

    /// A variable that is a linear expression of the case's, whose names `sources` has.
    fn defined(
        &mut self,
        typed: &Typed,
        sources: &[Source],
        terms: &[(i64, usize)],
        offset: i64,
    ) -> String {
        let x = &typed.case.domains.x;
        let (mut lo, mut hi, mut rest) = (offset, offset, offset);
        let (mut factors, mut names) = (Vec::new(), Vec::new());
        for &(factor, var) in terms {
            let (least, most) = Term::view(factor, var, 0).bounds(x);
            (lo, hi) = (lo.saturating_add(least), hi.saturating_add(most));
            match &sources[var] {
                Source::Constant(value) => {
                    rest = rest.saturating_add(factor.saturating_mul(*value))
                }
                Source::Name(name) => {
                    factors.push(factor);
                    names.push(self.integer(name, typed.booleans[var]));
                }
            }
        }
        if let ([1], [name], 0) = (&factors[..], &names[..], rest) {
            return name.clone();
        }
        let is_bounded = terms.iter().all(|&(_, var)| typed.declared(var).0 != "int");
        let name = self.introduce(&if is_bounded { format!("{lo}..{hi}") } else { "int".into() });
        factors.push(-1);
        names.push(name.clone());
        self.post(
            "int_lin_eq",
            &format!("{factors:?}, [{}], {}", names.join(", "), rest.saturating_neg()),
            "",
        );
        name
    }

    fn term(
        &mut self,
        typed: &Typed,
        sources: &[Source],
        term: Term,
        parameter: &Parameter,
    ) -> String {
        match term.parts() {
            None => parameter.constant_text(term.value(&[])),
            Some((1, var, 0)) if parameter.is_boolean => format!("x{var}"),
            Some((_, var, _)) if parameter.is_boolean => {
                let negation = self.introduce("bool");
                self.post("bool_not", &format!("x{var}, {negation}"), "");
                negation
            }
            Some((factor, var, offset)) => self.defined(typed, sources, &[(factor, var)], offset),
        }
    }

    pub(super) fn solve(&mut self, typed: &Typed, sources: &[Source]) {
        let case = typed.case;
        let of_type = |boolean: bool| {
            let names = sources.iter().zip(&typed.booleans).filter_map(|pair| match pair {
                (Source::Name(name), &is) if is == boolean => Some(name.clone()),
                _ => None,
            });
            names.collect()
        };
        let goal = case.goal.as_ref().map(|goal| {
            format!("{} {}", goal.direction(), self.defined(typed, sources, &goal.terms, 0))
        });
        let search = search(case.search, &[false, true].map(of_type));
        self.solve = format!("solve{search} {};\n", goal.as_deref().unwrap_or("satisfy"));
    }

    /// A case, with each call under the name that `spell` gives it.
    pub fn of(typed: &Typed, spell: impl Fn(&Call) -> String) -> Flat {
        let (mut flat, sources) = (Flat::default(), Source::own(typed.booleans.len()));
        for var in 0..sources.len() {
            let (kind, value) = typed.declared(var);
            _ = writeln!(flat.declarations, "var {kind}: x{var} :: output_var{value};");
        }
        for call in typed.calls.iter() {
            let args = call.parameters().map(|(parameter, arg)| match arg {
                Arg::One(term) => flat.term(typed, &sources, *term, parameter),
                Arg::List(terms) => {
                    format!(
                        "[{}]",
                        joined(
                            terms.iter().map(|&term| flat.term(typed, &sources, term, parameter)),
                            ", "
                        )
                    )
                }
                Arg::Rows(rows) => format!("{:?}", rows.concat()),
                Arg::Set(values) => set(values),
            });
            let annotation = call.annotation.map(|annotation| format!(" :: {}", annotation.name()));
            let args = joined(args, ", ");
            flat.post(&spell(call), &args, &annotation.unwrap_or_default());
        }
        flat.solve(typed, &sources);
        flat
    }
}
