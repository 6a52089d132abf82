//! A sum of variables, written out down to the decisions.
//!
//! With `load = 9 * b + 2 * y`, `b <-> owner = 3` and `y = [4, 0][shift]`, the form of `load` is
//! `9 * [owner = 3] + 8 * [shift = 1]`. A form equals its sum in every solution.

use super::Definitions;
use crate::flat::{Constraint, Kind, Model, Term, Var, When};
use std::collections::BTreeMap;

/// No coefficient or value of a form is past this, so that arithmetic on forms cannot overflow.
pub const MODEST: i128 = 1 << 40;
/// A condition that singles out more values is not taken value by value.
const MAX_CASES: u128 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Value(Var),
    /// 1 if the variable has this value, and 0 otherwise.
    Takes(Var, i64),
}

impl Atom {
    pub fn bounds(self, model: &Model) -> (i128, i128) {
        match self {
            Atom::Value(var) => model.bounds(var.into()),
            Atom::Takes(..) => (0, 1),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Form {
    /// In order, each atom once, and no coefficient 0.
    pub terms: Vec<(Atom, i128)>,
    pub constant: i128,
}

impl Definitions {
    /// The form of a sum, in which the variables that are `kept` stay as they are. `None` if its
    /// numbers are not modest.
    pub fn expand(
        &self,
        model: &Model,
        sum: impl IntoIterator<Item = (i128, Term)>,
        kept: impl Fn(Var) -> bool,
    ) -> Option<Form> {
        let mut form = Form::default();
        // The latest definition comes first, so that each variable is replaced once.
        let mut waiting: BTreeMap<(usize, Var), i128> = BTreeMap::new();
        let modest = |number: i128| (number.abs() <= MODEST).then_some(number);
        let mut next: Vec<(i128, Term)> = sum.into_iter().collect();
        loop {
            for (factor, term) in next.drain(..) {
                form.constant += modest(factor)? * modest(term.offset().into())?;
                if let Some(var) = term.var() {
                    let factor = factor * modest(term.scale().into())?;
                    *waiting.entry((self.rank(var), var)).or_default() += factor;
                }
            }
            let Some(((_, var), factor)) = waiting.pop_last() else { break };
            if modest(factor)? == 0 {
                continue;
            }
            modest(model.magnitude(var.into()))?;
            if kept(var) {
                form.terms.push((Atom::Value(var), factor));
            } else if let Some((linear, sign)) = self.equation(model, var) {
                form.constant += factor * sign * modest(linear.constant)?;
                for (a, input) in linear.sum().filter(|(_, input)| input.var() != Some(var)) {
                    next.push((-factor * sign * modest(a)?, input));
                }
            } else if let Some(Cases { of, usual, others }) = self.cases(model, var) {
                form.constant += factor * usual;
                let term = |(case, value)| (Atom::Takes(of, case), factor * (value - usual));
                form.terms.extend(others.into_iter().map(term));
            } else {
                form.terms.push((Atom::Value(var), factor));
            }
        }
        form.terms.sort_unstable();
        form.terms.dedup_by(|next, last| {
            last.1 += if next.0 == last.0 { next.1 } else { 0 };
            next.0 == last.0
        });
        form.terms.retain(|&(_, factor)| factor != 0);
        form.terms.iter().all(|&(_, factor)| factor.abs() <= MODEST).then_some(form)
    }

    /// `var` as a function of one variable.
    fn cases(&self, model: &Model, var: Var) -> Option<Cases> {
        match &model.constraints[self.by(var)?] {
            Constraint { kind: Kind::Member(x, set), when: When::Iff(truth) } => {
                let of = x.var().filter(|&of| model.magnitude(of.into()) <= MODEST)?;
                let domain = model.domain(of);
                let inside = domain.intersection(&set.preimage(*x));
                let is_rare = 2 * inside.size() <= domain.size();
                let rare = if is_rare { inside } else { domain.intersection(&inside.complement()) };
                let (usual, value) =
                    (truth.inverse((!is_rare).into())?, truth.inverse(is_rare.into())?);
                let others = || rare.values().map(|case| (case, value)).collect();
                (rare.size() <= MAX_CASES).then(|| Cases { of, usual, others: others() })
            }
            Constraint { kind: Kind::Table { x, rows }, .. } => {
                let of = x[0].var()?;
                let possible = rows.chunks(2).filter(|row| {
                    model.allows(x[0], row[0].into()) && model.allows(x[1], row[1].into())
                });
                let case = |row: &[i64]| {
                    Some((x[0].inverse(row[0].into())? as i64, x[1].inverse(row[1].into())?))
                };
                let others: Vec<(i64, i128)> = possible.filter_map(case).collect();
                Some(Cases { of, usual: others.iter().map(|case| case.1).min()?, others })
            }
            _ => None,
        }
    }
}

/// A function that is `usual`, but for some values `of` a variable.
struct Cases {
    of: Var,
    usual: i128,
    others: Vec<(i64, i128)>,
}
