//! `equal`, as `at_most` and `at_least` together.
//!
//! Both sides read the same bounds and their answers are intersected, so that every pruning has its
//! reason in one side alone.

use super::at_least::{AtLeast, Below};
use super::simd::Survey;
use super::{Filter, Question};
use crate::model::store::Store;
use crate::{Claim, Literal, Strength, Var};

#[derive(Clone, Debug)]
pub(crate) struct Equal {
    /// Its bound on the cost is exact.
    at_most: Box<dyn Filter>,
    at_least: AtLeast,
    /// The second side's bounds, and its premises.
    other: Store,
    more: Vec<Literal>,
}

impl Equal {
    pub fn new(at_most: Box<dyn Filter>, at_least: AtLeast) -> Self {
        Equal { at_most, at_least, other: Store::default(), more: Vec::new() }
    }

    fn narrow_each(&mut self, store: &mut Store, survey: &Survey) -> bool {
        self.other.load(store.view());
        let floor = std::mem::replace(&mut store.cost.lo, i64::MIN);
        self.at_most.narrow(store, survey)
            && self
                .at_least
                .run(&mut self.other, Some(Below { least: store.cost.lo, answer: store.view() }))
            && store.raise(Var::Cost, floor.into())
    }

    /// A conclusion of each side such that the two contradict each other.
    fn clash(&self, first: &Store) -> Option<[Literal; 2]> {
        let mut pairs = first.view().intervals().zip(self.other.view().intervals());
        pairs.find_map(|((var, a), (_, b))| {
            if a.lo > b.hi {
                Some([var.at_least(b.hi + 1), var.at_most(b.hi)])
            } else {
                (b.lo > a.hi).then(|| [var.at_most(b.lo - 1), var.at_least(b.lo)])
            }
        })
    }
}

impl Filter for Equal {
    fn claim(&self) -> Claim {
        Claim::new(Strength::Sound, "at_most + at_least")
    }

    fn wants_best_level(&self, fixed_sum: bool) -> bool {
        self.at_most.wants_best_level(fixed_sum)
    }

    fn narrow(&mut self, store: &mut Store, survey: &Survey) -> bool {
        self.narrow_each(store, survey) && store.intersect(self.other.view())
    }

    fn explain(
        &mut self,
        why: Question<'_>,
        trial: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        if self.at_most.explain(why, trial, premises) || self.at_least.explain(why, trial, premises)
        {
            return true;
        }
        trial.load(why.before);
        let narrowed = self.narrow_each(trial, why.survey);
        let Some([first, second]) = self.clash(trial).filter(|_| narrowed) else { return false };
        self.more.clear();
        let about = |literal| Question { conclusion: Some(literal), ..why };
        let explained = self.at_most.explain(about(first), trial, premises)
            && self.at_least.explain(about(second), trial, &mut self.more);
        premises.append(&mut self.more);
        premises.sort_unstable();
        premises.dedup();
        explained
    }
}
