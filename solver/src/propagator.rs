//! A constraint in a Huub search, which explains its prunings when it is asked to.
//!
//! A call that prunes keeps its snapshot, in a stack that backtracking pops. The
//! explanation is built from that, because the call's own earlier prunings have since moved
//! the solver's bounds. Each premise is then given as a literal that is already true at the
//! pruning's place on the trail: the premise's own if there is one, or else a stronger one.

use crate::audit::Auditor;
use crate::direct::{Rule, Watch};
use crate::scope::Scope;
use equipoise::{Change, Domains, Interval, Literal, Measure, Op, Snapshot, Var, Variables};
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

pub(crate) const VALID: &str = "the domains were validated when the constraint was posted";

/// The values that a variable has before search, each with the literal that says it takes it.
/// None are listed where only the bounds are followed.
type Takes = Vec<(i64, View<bool>)>;

#[derive(Clone, Debug)]
pub(crate) struct Explaining {
    scope: Scope<View<i64>>,
    propagator: equipoise::Propagator,
    auditor: Option<Auditor>,
    watch: Watch,
    /// How an entry of the log begins, if there is one.
    log_head: String,
    root: Domains,
    takes: Vec<Takes>,
    /// The first `depth` are the calls that pruned on the way to this node. The rest are buffers.
    calls: Vec<Call>,
    depth: Trailed<usize>,
    premises: Vec<Literal>,
}

#[derive(Clone, Debug, Default)]
struct Call {
    snapshot: Snapshot,
    /// Its changes that the solver makes, a literal each. Empty if the call failed.
    prunings: Vec<Change>,
}

/// The solver's domains.
struct Reading<'a, C> {
    scope: &'a Scope<View<i64>>,
    takes: &'a [Takes],
    context: &'a C,
}

impl<C> Variables for Reading<'_, C>
where
    C: ReasoningContext,
    View<i64>: IntInspectionActions<C>,
    View<bool>: BoolInspectionActions<C>,
{
    fn count(&self) -> usize {
        self.scope.x.len()
    }

    fn bounds(&self, var: Var) -> Interval {
        let (lo, hi) = self.scope.get(var).bounds(self.context);
        Interval::new(lo, hi)
    }

    fn runs(&self, var: Var) -> impl Iterator<Item = Interval> {
        let (bounds @ Interval { lo, hi }, takes) = (self.bounds(var), takes_of(self.takes, var));
        let inner = takes.iter().filter(move |&&(value, atom)| {
            lo < value && value < hi && atom.val(self.context) != Some(false)
        });
        // The bounds stand in any case, so that no domain is empty.
        let first = if takes.is_empty() { bounds } else { Interval::fixed(lo) };
        let rest = inner.map(|&(value, _)| value).chain((first.hi < hi).then_some(hi));
        [first].into_iter().chain(rest.map(Interval::fixed))
    }
}

fn takes_of(takes: &[Takes], var: Var) -> &[(i64, View<bool>)] {
    if let Var::X(index) = var { &takes[index] } else { &[] }
}

impl Explaining {
    pub fn new<C>(rule: &Rule, scope: Scope<View<i64>>, watch: &Watch, context: &mut C) -> Self
    where
        C: ReasoningContext<Atom = View<bool>> + ConstructionActions,
        View<i64>: IntDecisionActions<C>,
        View<bool>: BoolInspectionActions<C>,
    {
        let mut takes = Vec::new();
        for &x in &scope.x {
            let values = list(rule, x, context).into_iter();
            takes.push(
                values.map(|value| (value, x.lit(context, IntLitMeaning::Eq(value)))).collect(),
            );
        }
        let root = Domains::with_sum(&Reading { scope: &scope, takes: &takes, context });
        Explaining {
            propagator: rule.propagator.clone().with_root(&root),
            auditor: watch.audit().map(|audit| audit.of(rule, &root)),
            log_head: watch.log().map_or(String::new(), |_| crate::log::head(rule, &root)),
            watch: watch.clone(),
            depth: context.new_trailed(0),
            calls: Vec::new(),
            premises: Vec::new(),
            scope,
            root,
            takes,
        }
    }

    /// Literals that say all that a call read.
    fn all_read(&self, read: &Snapshot) -> Vec<Literal> {
        let (read, mut literals) = (Domains::with_sum(read), Vec::new());
        for var in (0..read.len()).map(Var::X).chain([Var::Sum, Var::Cost]) {
            let Interval { lo, hi } = read.bounds(var);
            let inner =
                takes_of(&self.takes, var).iter().filter(|&&(value, _)| lo < value && value < hi);
            let holes =
                inner.map(|&(value, _)| var.differs_from(value)).filter(|&hole| read.entails(hole));
            literals.extend([var.at_least(lo), var.at_most(hi)].into_iter().chain(holes));
        }
        literals.retain(|&literal| !self.root.entails(literal));
        literals
    }

    /// Adds to `atoms` true literals that imply `premise`.
    fn translate<C>(&self, premise: Literal, context: &C, atoms: &mut Vec<View<bool>>)
    where
        C: ReasoningContext<Atom = View<bool>>,
        View<i64>: IntExplanationActions<C>,
        View<bool>: BoolInspectionActions<C>,
    {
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
                None => {
                    let below = value < IntInspectionActions::min(&view, context);
                    let bound =
                        if below { var.at_least(value + 1) } else { var.at_most(value - 1) };
                    if !self.root.entails(bound) {
                        self.translate(bound, context, atoms);
                    }
                }
            },
        }
    }
}

/// The values of `x`, if the constraint looks at holes and they are few enough to list.
fn list<C: ReasoningContext>(rule: &Rule, x: View<i64>, context: &C) -> Vec<i64>
where
    View<i64>: IntInspectionActions<C>,
{
    let (lo, hi) = x.bounds(context);
    let has = |&value: &i64| lo <= value && value <= hi && x.in_domain(context, value);
    match rule.propagator.constraint().measure {
        Measure::BalanceStar => rule.over.iter().copied().filter(has).collect(),
        Measure::Balance if hi.abs_diff(lo) <= MAX_LISTED_WIDTH => (lo..=hi).filter(has).collect(),
        _ => Vec::new(),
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
        let Call { snapshot, prunings } = &mut self.calls[depth];
        let reading = Reading { scope: &self.scope, takes: &self.takes, context };
        let feasible =
            self.propagator.narrow(&reading, snapshot).expect(VALID).narrowed().is_some();
        prunings.clear();
        for &change in snapshot.changes() {
            match change {
                // A hole that is not read back would be found again at every call.
                Change::Remove(var, _) if takes_of(&self.takes, var).is_empty() => {}
                Change::Remove(var, Interval { lo, hi }) => {
                    prunings
                        .extend((lo..=hi).map(|value| Change::Remove(var, Interval::fixed(value))));
                }
                bound => prunings.push(bound),
            }
        }
        if feasible && prunings.is_empty() {
            return Ok(());
        }
        if let Some(auditor) = &mut self.auditor {
            let failure = (!feasible).then_some(None);
            for conclusion in prunings.iter().copied().map(Some).chain(failure) {
                let explained = self.propagator.why(snapshot, conclusion, &mut self.premises);
                auditor.check(snapshot, explained.map(|()| &self.premises[..]), conclusion);
            }
        }

        context.set_trailed(self.depth, depth + 1);
        let ticket = |pruning: usize| (depth as u64) << 32 | pruning as u64;
        if !feasible {
            let reason = context.deferred_reason(ticket(0));
            return Err(context.declare_conflict(reason));
        }
        for (index, &change) in prunings.iter().enumerate() {
            let (view, reason) =
                (self.scope.get(change.var()), context.deferred_reason(ticket(index)));
            match change {
                Change::AtLeast(_, value) => view.tighten_min(context, value, reason)?,
                Change::AtMost(_, value) => view.tighten_max(context, value, reason)?,
                Change::Remove(_, value) => view.remove_val(context, value.lo, reason)?,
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
        let Call { snapshot, prunings } = &self.calls[(ticket >> 32) as usize];
        let conclusion = prunings.get(ticket as u32 as usize).copied();
        if self.propagator.why(snapshot, conclusion, &mut self.premises).is_err() {
            // All that the call read implies all that it found.
            self.watch.count_not_built();
            self.premises = self.all_read(snapshot);
        }
        if let Some(log) = self.watch.log() {
            log.add(&self.log_head, &self.premises, conclusion);
        }
        let mut atoms = Vec::with_capacity(self.premises.len());
        for &premise in &self.premises {
            self.translate(premise, context, &mut atoms);
        }
        atoms
    }
}
