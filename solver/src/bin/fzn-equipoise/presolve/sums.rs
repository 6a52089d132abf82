//! Comparing the linear constraints that are on the same sum.
//!
//! Two may contradict each other, which bounds alone show only in as many steps as a domain has
//! values. And a model often states the sum of a measure's variables apart from the measure.

use super::Presolve;
use crate::flat::narrow::Bounds;
use crate::flat::{Comparison, Constraint, INFINITY, Kind, Linear, Refuted, Term, Var, When};
use std::collections::HashMap;

pub fn compare(presolve: &mut Presolve, constraints: &[Option<Constraint>]) -> Result<(), Refuted> {
    let always = constraints.iter().flatten().filter(|constraint| constraint.when == When::Always);
    // The least stated upper bound of each sum.
    let mut ceilings: HashMap<Vec<(i128, Var)>, i128> = HashMap::new();
    for constraint in always.clone() {
        let Kind::Linear(linear) = &constraint.kind else { continue };
        let signs: &[i128] = match linear.comparison {
            Comparison::AtMost => &[1],
            Comparison::Equal => &[1, -1],
            Comparison::Unequal => &[],
        };
        for &sign in signs {
            let (side, opposite) = (linear.side(sign, 0), linear.side(-sign, 0));
            if ceilings.get(&opposite.terms).is_some_and(|&most| most < opposite.constant) {
                return Err(Refuted);
            }
            let most = ceilings.entry(side.terms).or_insert(side.constant);
            *most = side.constant.min(*most);
        }
    }

    for constraint in always {
        let Kind::Measured(measured) = &constraint.kind else { continue };
        let Some(sum) = measured.sum else { continue };
        for sign in [1, -1] {
            let x = || measured.x.iter().map(|&x| (sign, x));
            let reduced = Linear::new(x(), Comparison::AtMost, 0).terms;
            let (Some(&most), Some(&(factor, var))) = (ceilings.get(&reduced), reduced.first())
            else {
                continue;
            };
            // The sum of `x` is `common * reduced + offset`.
            let on_first = x().filter(|(_, x)| x.var() == Some(var));
            let common = on_first.map(|(_, x)| sign * i128::from(x.scale())).sum::<i128>() / factor;
            let offset: i128 = x().map(|(_, x)| sign * i128::from(x.offset())).sum();
            let most = common.saturating_mul(most).clamp(-INFINITY / 2, INFINITY) + offset;
            let signed: Term = if sign > 0 { sum } else { -sum };
            presolve.keep(signed, (-INFINITY, most))?;
        }
    }
    Ok(())
}
