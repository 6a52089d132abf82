//! Cases for proptest, with the feature `proptest`.

use super::shrink::{self, edit};
use crate::{Case, Constraint, Generator};
use proptest::prelude::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

/// The generator's cases of a constraint, shrunk as the checker shrinks them.
///
/// ```
/// use equipoise_oracle::{Generator, Measure, strategy};
///
/// let cases = strategy::cases(Measure::Spread, Generator::default().fixed_sum());
/// proptest::proptest!(|(case in cases)| assert!(case.domains.sum.is_fixed()));
/// ```
pub fn cases(
    constraint: impl Into<Constraint>,
    generator: Generator,
) -> impl Strategy<Value = Case> + Clone {
    Cases { constraint: constraint.into(), generator }
}

#[derive(Clone, Debug)]
struct Cases {
    constraint: Constraint,
    generator: Generator,
}

impl Strategy for Cases {
    type Tree = Tree;
    type Value = Case;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seed = any::<u64>().new_tree(runner)?.current();
        let failing = self.generator.case(&self.constraint, seed, 0);
        Ok(Tree {
            generator: self.generator.clone(),
            failing,
            trying: None,
            edits: None,
            variants: Vec::new(),
        })
    }
}

struct Tree {
    generator: Generator,
    /// The smallest case known to fail.
    failing: Case,
    trying: Option<Case>,
    /// What is left to try, once shrinking has begun.
    edits: Option<std::vec::IntoIter<Case>>,
    variants: Vec<Case>,
}

impl Tree {
    fn try_next(&mut self) -> bool {
        let edits = self.edits.get_or_insert_with(|| edit::simpler(&self.failing).into_iter());
        while self.variants.is_empty()
            && let Some(edit) = edits.next()
        {
            self.variants = shrink::variants(&self.generator, &self.failing, &edit);
        }
        self.trying = self.variants.pop();
        self.trying.is_some()
    }
}

impl ValueTree for Tree {
    type Value = Case;

    fn current(&self) -> Case {
        self.trying.as_ref().unwrap_or(&self.failing).clone()
    }

    fn simplify(&mut self) -> bool {
        if let Some(smaller) = self.trying.take() {
            (self.failing, self.edits, self.variants) = (smaller, None, Vec::new());
        }
        self.try_next()
    }

    fn complicate(&mut self) -> bool {
        if self.trying.is_none() {
            return false;
        }
        self.try_next();
        true
    }
}
