//! Linear constraints.

use super::{Model, Term, Var, floor_div};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    AtMost,
    Equal,
    Unequal,
}

/// Compares a weighted sum with a constant.
///
/// The variables are in order, each once, and the coefficients have no common factor. Reading makes
/// sure that no sum leaves `i128`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Linear {
    pub terms: Vec<(i128, Var)>,
    pub comparison: Comparison,
    pub constant: i128,
}

impl Linear {
    pub fn new(
        sum: impl IntoIterator<Item = (i128, Term)>,
        comparison: Comparison,
        mut constant: i128,
    ) -> Linear {
        let mut terms = Vec::new();
        for (factor, term) in sum {
            constant -= factor * i128::from(term.offset());
            terms.extend(term.var().map(|var| (factor * i128::from(term.scale()), var)));
        }
        terms.sort_by_key(|&(_, var)| var);
        terms.dedup_by(|next, last| {
            if next.1 == last.1 {
                last.0 += next.0;
            }
            next.1 == last.1
        });
        terms.retain(|&(factor, _)| factor != 0);

        let common = terms.iter().fold(0, |common, &(factor, _)| gcd(common, factor));
        if common > 1 {
            if comparison != Comparison::AtMost && constant % common != 0 {
                return Linear { terms: Vec::new(), comparison, constant: 1 };
            }
            terms.iter_mut().for_each(|(factor, _)| *factor /= common);
            constant = floor_div(constant, common);
        }
        Linear { terms, comparison, constant }
    }

    /// Compares `a - b` with `constant`.
    pub fn difference(a: Term, b: Term, comparison: Comparison, constant: i128) -> Linear {
        Linear::new([(1, a), (-1, b)], comparison, constant)
    }

    pub fn equation(a: Term, b: Term) -> Linear {
        Linear::difference(a, b, Comparison::Equal, 0)
    }

    pub fn sum(&self) -> impl Iterator<Item = (i128, Term)> {
        self.terms.iter().map(|&(factor, var)| (factor, var.into()))
    }

    /// The coefficient of `var`, or 0.
    pub fn factor(&self, var: Var) -> i128 {
        self.terms.binary_search_by_key(&var, |term| term.1).map_or(0, |place| self.terms[place].0)
    }

    /// `sign * sum <= sign * constant + slack`, whatever the comparison.
    pub fn side(&self, sign: i128, slack: i128) -> Linear {
        let terms = self.terms.iter().map(|&(factor, var)| (sign * factor, var)).collect();
        Linear { terms, comparison: Comparison::AtMost, constant: sign * self.constant + slack }
    }

    pub fn negated(&self) -> Linear {
        match self.comparison {
            Comparison::AtMost => self.side(-1, -1),
            Comparison::Equal => Linear { comparison: Comparison::Unequal, ..self.clone() },
            Comparison::Unequal => Linear { comparison: Comparison::Equal, ..self.clone() },
        }
    }

    /// Whether it holds, if the bounds of the variables decide that.
    pub fn truth(&self, model: &Model) -> Option<bool> {
        let (mut least, mut most) = (Some(0), Some(0));
        for &(factor, var) in &self.terms {
            let (lo, hi) = model.domain(var).bounds();
            let (first, last) = if factor > 0 { (lo, hi) } else { (hi, lo) };
            let add =
                |sum: i128, end: i128| Some(sum + factor * i128::from(i64::try_from(end).ok()?));
            (least, most) = (least.and_then(|s| add(s, first)), most.and_then(|s| add(s, last)));
        }
        let above = least.is_some_and(|least| least > self.constant);
        let below = most.is_some_and(|most| most < self.constant);
        let at_most = most.is_some_and(|most| most <= self.constant);
        let equal =
            if above || below { Some(false) } else { self.terms.is_empty().then_some(true) };
        match self.comparison {
            Comparison::AtMost => (above || at_most).then_some(at_most),
            Comparison::Equal => equal,
            Comparison::Unequal => equal.map(|equal| !equal),
        }
    }
}

fn gcd(mut a: i128, mut b: i128) -> i128 {
    while b != 0 && a != 1 {
        (a, b) = (b, a % b);
    }
    a.abs()
}
