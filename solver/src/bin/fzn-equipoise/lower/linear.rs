//! Linear constraints: as clauses where they are that, and otherwise by Huub's inequality.

use super::unequal::Unequal;
use super::{Literal, Lowered};
use crate::flat::{Comparison, LIMIT, Linear, Model, Term, Var};
use huub::actions::PostingActions;
use huub::constraints::int_linear::IntLinearLessEqImpBounds;
use huub::solver::Decision;
use std::num::NonZero;

impl Lowered {
    pub(super) fn linear(&mut self, model: &Model, linear: &Linear, guard: Literal) {
        if let Some(truth) = linear.truth(model) {
            return self.clause([!guard, truth.into()]);
        }
        match linear.comparison {
            Comparison::AtMost => self.inequality(model, linear, guard),
            Comparison::Equal => {
                self.linear(model, &linear.side(1, 0), guard);
                self.linear(model, &linear.side(-1, 0), guard);
                if guard == true.into() {
                    self.subsets(model, linear);
                }
            }
            // Huub's counts down as variables are fixed, and can be told of one twice.
            Comparison::Unequal => {
                let terms = linear.terms.iter().map(|&(a, var)| (a, self.views[var.index()]));
                let unequal = Unequal { terms: terms.collect(), constant: linear.constant, guard };
                self.solver.add_propagator(Box::new(unequal));
            }
        }
    }

    fn inequality(&mut self, model: &Model, linear: &Linear, guard: Literal) {
        let size = |(factor, x): (i128, Term)| factor.abs().saturating_mul(model.magnitude(x));
        let size = linear.sum().map(size).fold(linear.constant.abs(), i128::saturating_add);
        if size > LIMIT / 2 {
            return self.guarded(&linear.clone().into(), guard);
        }
        if let [(sign, var)] = linear.terms[..] {
            let holds = self.at_most(Term::affine(sign as i64, var, 0), linear.constant);
            return self.clause([!guard, holds]);
        }
        if !self.as_clauses(model, linear, guard) {
            let scaled = |&(factor, var): &(i128, Var)| {
                Some(self.views[var.index()] * NonZero::new(factor as i64)?)
            };
            let terms: Vec<_> = linear.terms.iter().filter_map(scaled).collect();
            IntLinearLessEqImpBounds::<_, _, Decision<bool>>::post(
                &mut self.solver,
                terms,
                linear.constant,
                guard,
            );
        }
    }

    /// Posts an inequality on variables with two values, if it only forbids that all of them, or
    /// any one, take the value that costs more.
    fn as_clauses(&mut self, model: &Model, linear: &Linear, guard: Literal) -> bool {
        let (mut room, mut steps) = (linear.constant, Vec::new());
        for &(factor, var) in &linear.terms {
            let Some((lo, hi)) = model.domain(var).pair() else { return false };
            let (cheap, dear) = if factor > 0 { (lo, hi) } else { (hi, lo) };
            room -= factor * i128::from(cheap);
            steps.push((factor * i128::from(dear - cheap), self.equals(var.into(), dear.into())));
        }
        let (barred, rest): (Vec<_>, Vec<_>) =
            steps.into_iter().partition(|&(step, _)| step > room);
        let total: i128 = rest.iter().map(|&(step, _)| step).sum();
        if rest.iter().any(|&(step, _)| total - step > room) {
            return false;
        }
        barred.into_iter().for_each(|(_, is_dear)| self.clause([!guard, !is_dear]));
        if total > room {
            self.clause(rest.into_iter().map(|(_, is_dear)| !is_dear).chain([!guard]));
        }
        true
    }
}
