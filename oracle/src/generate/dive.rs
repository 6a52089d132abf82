//! What comes before a case and after it: the root that it is posted on, and a dive.

use super::Generator;
use crate::model::dice::Dice;
use crate::oracles::enumerate::steps;
use crate::{Case, Domain, Domains, Step, Var};

/// The work of enumerating the root of a call.
const ROOT_STEPS: u128 = 1_000_000;

impl Generator {
    pub(super) fn root(&self, case: &Case, dice: &mut Dice) -> Domains {
        let margin = dice.pick(&[0, 1, 2, 2, 3, 3, 5, 20]);
        let mut root = case.domains.map(|var, domain| {
            let (limits, margin) = match var {
                Var::X(_) => (&self.values, margin),
                Var::Sum if self.fixed_sum => return domain.clone(),
                Var::Sum => (&Domain::ANY, 2 * margin),
                Var::Cost => (&self.costs, 50 * margin),
            };
            let lo = domain.lo().saturating_sub(dice.between(0, margin));
            let hi = domain.hi().saturating_add(dice.between(0, margin));
            let sparse = domain.has_holes() && domain.hi().abs_diff(domain.lo()) > 100;
            if sparse { domain.clone() } else { limits.within(lo, hi).union(domain) }
        });
        case.constraint.confine(&mut root);
        // Only enumeration can judge an explanation of a call, so its root must stay small enough.
        let mut order: Vec<_> =
            (0..root.x.len()).filter(|_| !case.constraint.calls().is_empty()).collect();
        dice.shuffle(&mut order);
        while let Some(var) = order.pop().filter(|_| steps(&case.constraint, &root) > ROOT_STEPS) {
            root.x[var] = case.domains.x[var].clone();
        }
        case.same.iter().for_each(|&(first, second)| root.x[second] = root.x[first].clone());
        root
    }

    pub(super) fn dive(&self, case: &Case, dice: &mut Dice) -> Vec<Step> {
        if dice.percent(30) { search(&case.domains.x, dice) } else { self.wander(case, dice) }
    }

    /// Decisions come in groups, so that even the strongest propagator meets failures.
    fn wander(&self, case: &Case, dice: &mut Dice) -> Vec<Step> {
        let (mut steps, mut depth) = (Vec::new(), 0);
        let cost = &case.domains.cost;
        for _ in 0..dice.between(2, 6) {
            steps.push(Step::Push);
            for _ in 0..dice.between(1, 3) {
                let mut var = Var::X(dice.below(case.domains.x.len()));
                if case.has(Var::Cost)
                    && cost.hi().abs_diff(cost.lo()) < 1 << 62
                    && dice.percent(15)
                {
                    var = Var::Cost;
                }
                let value = dice.value(&case.domains[var]);
                steps.push(Step::Narrow(match dice.below(5) {
                    0 => var.at_most(value),
                    1 => var.at_least(value),
                    2 if self.holes && case.domains[var].size() < 100 => var.differs_from(value),
                    _ => var.equals(value),
                }));
            }
            let pops = dice.below(depth + 2);
            steps.extend(std::iter::repeat_n(Step::Pop, pops));
            depth = depth + 1 - pops;
        }
        steps
    }
}

/// A dive as a search makes it: down to one assignment, a variable at a time, after trying other
/// values on the way. One variable is tried again and again in between, as a probe would.
fn search(x: &[Domain], dice: &mut Dice) -> Vec<Step> {
    let mut order: Vec<_> = (0..x.len()).filter(|&var| !x[var].is_fixed()).collect();
    dice.shuffle(&mut order);
    let mut steps = Vec::new();
    for &var in &order {
        for tried in [order[order.len() - 1], var] {
            if dice.percent(50) {
                steps.extend([
                    Step::Push,
                    Step::Narrow(Var::X(tried).equals(dice.value(&x[tried]))),
                    Step::Pop,
                ]);
            }
        }
        steps.extend([Step::Push, Step::Narrow(Var::X(var).equals(dice.value(&x[var])))]);
    }
    steps
}
