//! A constraint in a Huub model: it narrows bounds before search, then becomes a propagator.

use crate::direct::{Rule, Watch};
use crate::propagator::{Explaining, VALID};
use crate::scope::Scope;
use equipoise::{Change, Snapshot};
use huub::actions::{
    InitActions, IntInitActions, IntInspectionActions, IntPropCond, IntPropagationActions,
    PostingActions, PropagationActions, ReasoningEngine,
};
use huub::constraints::{Conflict, Constraint, Propagator, SimplificationStatus};
use huub::lower::{LoweringContext, LoweringError};
use huub::model::{Model, View};

#[derive(Clone, Debug)]
pub(crate) struct Posted {
    pub rule: Rule,
    pub scope: Scope<View<i64>>,
    pub watch: Watch,
}

impl Propagator<Model> for Posted {
    fn initialize(&mut self, context: &mut <Model as ReasoningEngine>::InitializationContext<'_>) {
        for var in self.scope.all() {
            var.enqueue_when(context, IntPropCond::Bounds);
        }
        context.enqueue_now(true);
    }

    /// Whatever holds before search needs no reason.
    fn propagate(&mut self, model: &mut Model) -> Result<(), Conflict<View<bool>>> {
        let (bounds, mut snapshot) =
            (self.scope.by_bounds(|var| var.bounds(model)), Snapshot::new());
        let Some(changes) =
            self.rule.propagator.narrow(&bounds, &mut snapshot).expect(VALID).narrowed()
        else {
            return Err(model.declare_conflict([]));
        };
        for &change in changes {
            let view = self.scope.get(change.var());
            match change {
                Change::AtMost(_, value) => view.tighten_max(model, value, [])?,
                Change::AtLeast(_, value) => view.tighten_min(model, value, [])?,
                Change::Remove(..) => continue,
            }
            // Huub does not tell other constraints when a bound jumps a hole to the last value.
            let (lo, hi) = view.bounds(model);
            if lo == hi {
                view.fix(model, lo, [])?;
            }
        }
        Ok(())
    }
}

impl Constraint<Model> for Posted {
    fn simplify(
        &mut self,
        model: &mut Model,
    ) -> Result<SimplificationStatus, Conflict<View<bool>>> {
        self.propagate(model).map(|()| SimplificationStatus::NoFixpoint)
    }

    fn to_solver(&self, context: &mut LoweringContext<'_>) -> Result<(), LoweringError> {
        let scope = self.scope.map(|var| context.solver_view(var));
        let propagator = Explaining::new(&self.rule, scope, &self.watch, context);
        context.add_propagator(Box::new(propagator));
        Ok(())
    }
}
