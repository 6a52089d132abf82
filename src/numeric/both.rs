//! `equal`, as `at_most` and `at_least` together.
//!
//! Both sides read the same bounds and their answers are intersected, so that every pruning has its
//! reason in one side alone.

use super::filter::{Filter, Question};
use super::simd::Survey;
use crate::bounds::Store;
use crate::{Constraint, Literal};

#[derive(Clone, Debug)]
pub(crate) struct Both {
    sides: [Filter; 2],
    /// The second side's bounds, and its premises.
    other: Store,
    more: Vec<Literal>,
}

impl Both {
    pub fn new(at_most: Filter, at_least: Filter) -> Self {
        Both { sides: [at_most, at_least], other: Store::default(), more: Vec::new() }
    }

    pub fn narrow(&mut self, constraint: &Constraint, store: &mut Store, survey: Survey) -> bool {
        if !self.narrow_each(constraint, store, survey) || self.clash(store).is_some() {
            return false;
        }
        for (var, bounds) in self.other.view().intervals() {
            store.assume(var.at_least(bounds.lo));
            store.assume(var.at_most(bounds.hi));
        }
        true
    }

    fn narrow_each(&mut self, constraint: &Constraint, store: &mut Store, survey: Survey) -> bool {
        self.other.load(store.view());
        self.sides[0].narrow(constraint, store, survey)
            && self.sides[1].narrow(constraint, &mut self.other, survey)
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

    pub fn explain(
        &mut self,
        question: &Question<'_>,
        scratch: &mut Store,
        premises: &mut Vec<Literal>,
    ) -> bool {
        if self.sides.iter_mut().any(|side| side.explain(question, scratch, premises)) {
            return true;
        }
        scratch.load(question.before);
        let narrowed = self.narrow_each(question.constraint, scratch, question.survey);
        let Some([first, second]) = self.clash(scratch).filter(|_| narrowed) else { return false };
        self.more.clear();
        let about = |literal| Question { conclusion: Some(literal), ..*question };
        let explained = self.sides[0].explain(&about(first), scratch, premises)
            && self.sides[1].explain(&about(second), scratch, &mut self.more);
        premises.append(&mut self.more);
        premises.sort_unstable();
        premises.dedup();
        explained
    }
}
