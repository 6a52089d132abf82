//! Explaining a change of one variable by the reason for the same change of another.
//!
//! Without weights, a measure does not change when two variables trade places. So an explanation that
//! holds for every solution still holds with the two exchanged throughout.

use super::oracle::Case;
use crate::{Change, Interval, Literal, Var};
use std::collections::HashMap;

/// With so few variables, a reason of its own is quick, and may be shorter.
const FEW: usize = 32;
/// The most premises that are kept, of all reasons together.
const MOST_KEPT: usize = 1 << 20;

/// The reasons that were given for one case.
pub(super) struct Reasons<'a> {
    case: &'a Case,
    /// By the values that it rules out, the variable of a reason and its premises.
    kept: HashMap<Interval, (Var, Vec<Literal>)>,
    premises: usize,
}

impl<'a> Reasons<'a> {
    pub fn new(case: &'a Case) -> Self {
        Reasons { case, kept: HashMap::new(), premises: 0 }
    }

    /// Only the balance family makes one change to many variables.
    fn key(&self, change: Change) -> Option<Interval> {
        let Case { constraint, domains, root, .. } = self.case;
        let is_symmetric = constraint.weights.is_none() && root.is_none();
        let pays = !constraint.measure.has_sum() && domains.x.len() > FEW;
        change.excluded().filter(|_| is_symmetric && pays && matches!(change.var(), Var::X(_)))
    }

    pub fn keep(&mut self, change: Change, premises: &[Literal]) {
        let Some(key) = self.key(change) else { return };
        self.premises += premises.len();
        if self.premises > MOST_KEPT {
            self.kept.clear();
            self.premises = premises.len();
        }
        let replaced = self.kept.insert(key, (change.var(), premises.to_vec()));
        self.premises -= replaced.map_or(0, |(_, old)| old.len());
    }

    /// Fills `premises` from a kept reason, if those that change their variable are true of the case.
    pub fn recall(&self, change: Change, premises: &mut Vec<Literal>) -> bool {
        let Some((other, kept)) = self.key(change).and_then(|key| self.kept.get(&key)) else {
            return false;
        };
        premises.clone_from(kept);
        let pair = [*other, change.var()];
        premises.iter_mut().filter(|premise| pair.contains(&premise.var)).all(|premise| {
            premise.var = pair[usize::from(premise.var == *other)];
            self.case.domains.entails((*premise).into())
        })
    }
}
