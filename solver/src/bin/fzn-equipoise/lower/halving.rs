//! Keeping the search from trying the values of a wide variable one by one.
//!
//! Huub's own search decides only literals that exist, and then tries each variable at its least
//! value. If that fails it learns one value, and tries the next. When this propagator sees that, it
//! makes the literal in the middle of the domain, which the search must then decide. It prunes nothing.

use super::Literal;
use huub::actions::{
    IntDecisionActions, IntInitActions, IntInspectionActions, IntPropCond, ReasoningEngine,
};
use huub::constraints::{IntSolverActions, Propagator};
use huub::solver::{IntLitMeaning, View};

/// After so many short steps of the lower bound in a row, the domain is halved.
const PATIENCE: u32 = 8;
/// A step is short if the rest of the domain is this many times its square.
const SHORT: u64 = 256;

#[derive(Clone, Debug)]
pub struct Halving {
    x: View<i64>,
    /// The highest lower bound of this run of steps.
    last: i64,
    steps: u32,
}

impl Halving {
    pub fn new(x: View<i64>) -> Halving {
        Halving { x, last: i64::MIN, steps: 0 }
    }
}

impl<E> Propagator<E> for Halving
where
    E: ReasoningEngine<Atom = Literal>,
    View<i64>: IntSolverActions<E>,
{
    fn initialize(&mut self, context: &mut E::InitializationContext<'_>) {
        self.x.enqueue_when(context, IntPropCond::LowerBound);
    }

    fn propagate(&mut self, context: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        let (lo, hi) = self.x.bounds(context);
        if lo == self.last || lo == hi {
            return Ok(());
        }
        let is_short =
            lo > self.last && lo.abs_diff(self.last) <= (hi.abs_diff(lo) / SHORT).isqrt();
        (self.last, self.steps) = (lo, if is_short { self.steps + 1 } else { 0 });
        if self.steps == PATIENCE {
            self.steps = 0;
            self.x.lit(context, IntLitMeaning::Less(lo.midpoint(hi)));
        }
        Ok(())
    }
}
