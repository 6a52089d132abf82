//! Cases for a fuzzer, with the feature `arbitrary`.

use super::Generator;
use crate::model::dice::Dice;
use crate::{Case, Constraint, Measure, Relation};
use arbitrary::{Arbitrary, Result, Unstructured};

impl Generator {
    /// The case of this constraint that the fuzzer's bytes stand for. Each choice takes the next
    /// bytes, so a small change of them is mostly a small change of the case.
    pub fn arbitrary(&self, constraint: &Constraint, bytes: &mut Unstructured<'_>) -> Result<Case> {
        let script = bytes.peek_bytes(bytes.len()).unwrap_or_default();
        let mut dice = Dice::new(0, 0);
        dice.script = script;
        let (case, _) = self.draw(constraint, &mut dice);
        bytes.bytes(script.len() - dice.script.len())?;
        Ok(case)
    }
}

/// A case of any measure and relation, from the default [`Generator`].
impl<'a> Arbitrary<'a> for Case {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        let (measure, relation) = (*bytes.choose(Measure::ALL)?, *bytes.choose(Relation::ALL)?);
        Generator::default().arbitrary(&Constraint::new(measure).with_relation(relation), bytes)
    }
}
