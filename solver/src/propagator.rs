//! A constraint in a Huub search, which explains its prunings when it is asked to.
//!
//! A call that prunes keeps the domains that it read, in a stack that backtracking pops. The
//! explanation is built from that copy, because the call's own earlier prunings have since moved
//! the solver's bounds. Each premise is then given as a literal that is already true at the
//! pruning's place on the trail: the premise's own if there is one, or else a stronger one.

use crate::audit::Auditor;
use crate::direct::{Rule, Watch};
use crate::filter::{Filter, Spec, Values};
use crate::store::{Scope, Store};
use equipoise::{Literal, Measure, Op, Var};
use huub::actions::{
    BoolInspectionActions, ConstructionActions, InitActions, IntDecisionActions,
    IntExplanationActions, IntInitActions, IntInspectionActions, IntPropCond,
    IntPropagationActions, PropagationActions, ReasoningContext, ReasoningEngine, Trailed,
    TrailingActions,
};
use huub::constraints::{BoolSolverActions, IntSolverActions, Propagator};
use huub::solver::{IntLitMeaning, View};

/// Under `balance`, a variable whose bounds are further apart is followed by its bounds alone.
const MAX_LISTED_WIDTH: u64 = 4096;

#[derive(Clone, Debug)]
pub(crate) struct Explaining {
    scope: Scope<View<i64>>,
    filter: Filter,
    auditor: Option<Auditor>,
    watch: Watch,
    root: Store,
    /// For the balance family, each variable's values with the literal that says it has them.
    takes: Vec<Vec<(i64, View<bool>)>>,
    /// The first `depth` are the calls that pruned on the way to this node. The rest are buffers.
    calls: Vec<Call>,
    depth: Trailed<usize>,
    premises: Vec<Literal>,
}

#[derive(Clone, Debug, Default)]
struct Call {
    before: Store,
    /// Empty if the call failed.
    prunings: Vec<Literal>,
}

impl Explaining {
    pub fn new<C>(rule: &Rule, scope: Scope<View<i64>>, watch: &Watch, context: &mut C) -> Self
    where
        C: ReasoningContext<Atom = View<bool>> + ConstructionActions,
        View<i64>: IntDecisionActions<C>,
    {
        let mut root = Store::default();
        root.read(&scope, |var| var.bounds(context));
        let values: Vec<Values> = scope.x.iter().map(|&x| list(&rule.spec, x, context)).collect();
        let takes = (scope.x.iter().zip(&values))
            .map(|(x, values)| {
                let values = values.iter().flatten();
                values.map(|&value| (value, x.lit(context, IntLitMeaning::Eq(value)))).collect()
            })
            .collect();
        Explaining {
            filter: rule.filter.clone().rooted(&root, &values),
            auditor: watch.audit().map(|audit| audit.of(&rule.spec, &root, &values)),
            watch: watch.clone(),
            depth: context.new_trailed(0),
            calls: Vec::new(),
            premises: Vec::new(),
            scope,
            root,
            takes,
        }
    }

    /// Adds to `atoms` true literals that imply `premise`, unless it holds before search.
    fn translate<C>(&self, premise: Literal, context: &C, atoms: &mut Vec<View<bool>>)
    where
        C: ReasoningContext<Atom = View<bool>>,
        View<i64>: IntExplanationActions<C>,
        View<bool>: BoolInspectionActions<C>,
    {
        if self.root.entails(premise) {
            return;
        }
        let Literal { var, op, value } = premise;
        let view = self.scope.get(var);
        let holds = |atom: &View<bool>| atom.val(context) == Some(true);
        // Huub's nearest literal can be one that it has yet to set, or, where the bound lies in a
        // hole, the constant true. The literal of the present bound is always good.
        let nearest = |meaning| {
            Some(view.lit_relaxed(context, meaning).0).filter(|a| holds(a) && *a != true.into())
        };
        match op {
            Op::Ge => atoms.push(
                nearest(IntLitMeaning::GreaterEq(value)).unwrap_or_else(|| view.min_lit(context)),
            ),
            Op::Le => atoms.push(
                nearest(IntLitMeaning::Less(value + 1)).unwrap_or_else(|| view.max_lit(context)),
            ),
            Op::Eq => match view.try_lit(context, IntLitMeaning::Eq(value)).filter(holds) {
                Some(atom) => atoms.push(atom),
                None => atoms.extend([view.min_lit(context), view.max_lit(context)]),
            },
            Op::Ne => match view.try_lit(context, IntLitMeaning::NotEq(value)).filter(holds) {
                Some(atom) => atoms.push(atom),
                None if value < IntInspectionActions::min(&view, context) => {
                    self.translate(var.at_least(value + 1), context, atoms);
                }
                None => self.translate(var.at_most(value - 1), context, atoms),
            },
        }
    }
}

/// The values of `x`, if the constraint looks at holes and they are few enough to list.
fn list<C: ReasoningContext>(spec: &Spec, x: View<i64>, context: &C) -> Values
where
    View<i64>: IntInspectionActions<C>,
{
    let (lo, hi) = x.bounds(context);
    let has = |&value: &i64| lo <= value && value <= hi && x.in_domain(context, value);
    match spec.constraint.measure {
        Measure::BalanceStar => Some(spec.over.iter().copied().filter(has).collect()),
        Measure::Balance if hi.abs_diff(lo) <= MAX_LISTED_WIDTH => {
            Some((lo..=hi).filter(has).collect())
        }
        _ => None,
    }
}

impl<E> Propagator<E> for Explaining
where
    E: ReasoningEngine<Atom = View<bool>>,
    View<i64>: IntSolverActions<E>,
    View<bool>: BoolSolverActions<E>,
{
    fn initialize(&mut self, context: &mut E::InitializationContext<'_>) {
        for (x, takes) in self.scope.x.iter().zip(&self.takes) {
            let event = if takes.is_empty() { IntPropCond::Bounds } else { IntPropCond::Domain };
            x.enqueue_when(context, event);
        }
        self.scope.sum.enqueue_when(context, IntPropCond::Bounds);
        self.scope.cost.enqueue_when(context, IntPropCond::Bounds);
        context.enqueue_now(true);
    }

    fn propagate(&mut self, context: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        let depth = context.trailed(self.depth);
        if self.calls.len() <= depth {
            self.calls.resize_with(depth + 1, Call::default);
        }
        let Call { before, prunings } = &mut self.calls[depth];
        before.read(&self.scope, |var| var.bounds(context));
        for (index, takes) in self.takes.iter().enumerate() {
            let (lo, hi) = (before.lo[index], before.hi[index]);
            let inner = takes.iter().filter(|&&(value, _)| lo < value && value < hi);
            let gone = inner.filter(|(_, atom)| atom.val(context) == Some(false));
            before.holes.extend(gone.map(|&(value, _)| (Var::X(index), value)));
        }

        let feasible = self.filter.narrow(before, prunings);
        // A hole that is not read back would be found again at every call.
        prunings.retain(|pruning| match (pruning.op, pruning.var) {
            (Op::Ne, Var::X(index)) => !self.takes[index].is_empty(),
            (op, _) => op != Op::Ne,
        });
        if feasible && prunings.is_empty() {
            return Ok(());
        }
        if let Some(auditor) = &mut self.auditor {
            let failure = (!feasible).then_some(None);
            for conclusion in prunings.iter().copied().map(Some).chain(failure) {
                let explained = self.filter.explain(before, conclusion, &mut self.premises);
                auditor.check(before, explained.map(|()| &self.premises[..]), conclusion);
            }
        }

        context.set_trailed(self.depth, depth + 1);
        let ticket = |pruning: usize| (depth as u64) << 32 | pruning as u64;
        if !feasible {
            let reason = context.deferred_reason(ticket(0));
            return Err(context.declare_conflict(reason));
        }
        for (index, &Literal { var, op, value }) in prunings.iter().enumerate() {
            let (view, reason) = (self.scope.get(var), context.deferred_reason(ticket(index)));
            // Not `fix`: it moves the bounds without setting their literals.
            if matches!(op, Op::Ge | Op::Eq) {
                view.tighten_min(context, value, reason)?;
            }
            if matches!(op, Op::Le | Op::Eq) {
                view.tighten_max(context, value, reason)?;
            }
            if op == Op::Ne {
                view.remove_val(context, value, reason)?;
            }
        }
        Ok(())
    }

    fn explain(
        &mut self,
        context: &mut E::ExplanationContext<'_>,
        _: View<bool>,
        ticket: u64,
    ) -> Vec<View<bool>> {
        let Call { before, prunings } = &self.calls[(ticket >> 32) as usize];
        let conclusion = prunings.get(ticket as u32 as usize).copied();
        if self.filter.explain(before, conclusion, &mut self.premises).is_err() {
            // All that the call read implies all that it found.
            self.watch.count_not_built();
            self.premises.clear();
            self.premises.extend(before.literals());
        }
        let mut atoms = Vec::with_capacity(self.premises.len());
        for &premise in &self.premises {
            self.translate(premise, context, &mut atoms);
        }
        atoms
    }
}
