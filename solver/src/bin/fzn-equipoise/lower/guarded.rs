//! Propagation in 128 bits, for `pow` and wherever Huub's own arithmetic could overflow.
//!
//! A call copies the bounds and narrows by [`narrow`]. The reason for all that it finds is the
//! bounds that were read. Once everything is fixed it asks the definition.

use super::{BEYOND, Literal, Lowered};
use crate::flat::narrow::{Bounds, narrow};
use crate::flat::{INFINITY, Kind, Refuted, Var};
use huub::actions::{
    BoolInitActions, BoolInspectionActions, BoolPropagationActions, InitActions, IntInitActions,
    IntInspectionActions, IntPropCond, IntPropagationActions, PostingActions, ReasoningEngine,
};
use huub::constraints::{BoolSolverActions, IntSolverActions, Propagator};
use huub::solver::View;
use std::collections::HashMap;

/// `guard -> kind`, where the variables of `kind` are places in `views`.
#[derive(Clone, Debug)]
pub struct Guarded {
    kind: Kind,
    views: Vec<View<i64>>,
    guard: Literal,
}

impl Lowered {
    pub(super) fn guarded(&mut self, kind: &Kind, guard: Literal) {
        let (mut kind, mut views, mut places) = (kind.clone(), Vec::new(), HashMap::new());
        kind.map_terms(|term| {
            let Some(var) = term.var() else { return term };
            let place = places.entry(var).or_insert_with(|| {
                views.push(self.views[var.index()]);
                Var::at(views.len() - 1)
            });
            term.of((*place).into())
        });
        self.solver.add_propagator(Box::new(Guarded { kind, views, guard }));
    }
}

/// The lower and the upper end of one variable, during one call.
struct Ends {
    before: [i128; 2],
    is_read: [bool; 2],
    after: [i128; 2],
}

impl Bounds for Vec<Ends> {
    fn lo(&mut self, var: Var) -> i128 {
        let ends = &mut self[var.index()];
        ends.is_read[0] = true;
        if ends.before[0] == -BEYOND { -INFINITY } else { ends.before[0] }
    }

    fn hi(&mut self, var: Var) -> i128 {
        let ends = &mut self[var.index()];
        ends.is_read[1] = true;
        if ends.before[1] == BEYOND { INFINITY } else { ends.before[1] }
    }

    fn confine(&mut self, var: Var, lo: i128, hi: i128) -> Result<(), Refuted> {
        let ends = &mut self[var.index()];
        let [lo, hi] = [lo, hi].map(|end| end.clamp(-BEYOND, BEYOND));
        let crosses = [hi < ends.before[0], lo > ends.before[1]];
        if let Some(side) = crosses.iter().position(|&crosses| crosses) {
            ends.is_read[side] = true;
            return Err(Refuted);
        }
        ends.after = [ends.after[0].max(lo), ends.after[1].min(hi)];
        Ok(())
    }
}

impl<E> Propagator<E> for Guarded
where
    E: ReasoningEngine<Atom = Literal>,
    View<i64>: IntSolverActions<E>,
    Literal: BoolSolverActions<E>,
{
    fn initialize(&mut self, context: &mut E::InitializationContext<'_>) {
        self.views.iter().for_each(|view| view.enqueue_when(context, IntPropCond::Bounds));
        self.guard.enqueue_when_fixed(context);
        context.enqueue_now(true);
    }

    fn propagate(&mut self, context: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        let guard = self.guard.val(context);
        if guard == Some(false) {
            return Ok(());
        }
        let copy = |view: &View<i64>| {
            let (lo, hi) = view.bounds(context);
            let before = [lo.into(), hi.into()];
            Ends { before, is_read: [false; 2], after: before }
        };
        let mut ends: Vec<Ends> = self.views.iter().map(copy).collect();
        let mut is_possible = narrow(&self.kind, &mut ends).is_ok();
        let value = |&Ends { before: [lo, hi], .. }: &Ends| {
            (lo == hi && lo.abs() < BEYOND).then_some(lo as i64)
        };
        let values: Option<Vec<i64>> = ends.iter().map(value).collect();
        if is_possible && values.is_some_and(|values| !self.kind.holds(&values)) {
            ends.iter_mut().for_each(|ends| ends.is_read = [true; 2]);
            is_possible = false;
        }
        if is_possible && (guard.is_none() || ends.iter().all(|ends| ends.after == ends.before)) {
            return Ok(());
        }

        let mut reason = Vec::new();
        for (view, ends) in self.views.iter().zip(&ends) {
            reason.extend(ends.is_read[0].then(|| view.min_lit(context)));
            reason.extend(ends.is_read[1].then(|| view.max_lit(context)));
        }
        if !is_possible {
            return self.guard.fix(context, false, reason);
        }
        reason.push(self.guard);
        for (view, Ends { after: [lo, hi], .. }) in self.views.iter().zip(ends) {
            view.tighten_min(context, lo as i64, &reason[..])?;
            view.tighten_max(context, hi as i64, &reason[..])?;
        }
        Ok(())
    }
}
