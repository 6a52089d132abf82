//! A weighted sum differs from a constant.

use super::{BEYOND, Literal};
use huub::actions::{
    BoolInitActions, BoolInspectionActions, BoolPropagationActions, InitActions, IntInitActions,
    IntInspectionActions, IntPropCond, IntPropagationActions, ReasoningEngine,
};
use huub::constraints::{BoolSolverActions, IntSolverActions, Propagator};
use huub::solver::{IntLitMeaning, View};

/// `guard -> sum != constant`. It waits until at most one of the terms and the guard is free.
#[derive(Clone, Debug)]
pub struct Unequal {
    pub terms: Vec<(i128, View<i64>)>,
    pub constant: i128,
    pub guard: Literal,
}

impl<E> Propagator<E> for Unequal
where
    E: ReasoningEngine<Atom = Literal>,
    View<i64>: IntSolverActions<E>,
    Literal: BoolSolverActions<E>,
{
    fn initialize(&mut self, context: &mut E::InitializationContext<'_>) {
        self.terms.iter().for_each(|(_, x)| x.enqueue_when(context, IntPropCond::Fixed));
        self.guard.enqueue_when_fixed(context);
        context.enqueue_now(true);
    }

    fn propagate(&mut self, context: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        let guard = self.guard.val(context);
        let (mut rest, mut free) = (self.constant, None);
        for (place, &(factor, x)) in self.terms.iter().enumerate() {
            match x.val(context).map(i128::from).filter(|value| value.abs() < BEYOND) {
                Some(value) if guard != Some(false) => rest -= factor * value,
                None if guard == Some(true) && free.is_none() => free = Some(place),
                _ => return Ok(()),
            }
        }

        let reason = |context: &mut E::PropagationContext<'_>| {
            let mut reason = Vec::from_iter(free.map(|_| self.guard));
            for (_, (_, x)) in
                self.terms.iter().enumerate().filter(|&(place, _)| Some(place) != free)
            {
                let equals =
                    x.try_lit(context, IntLitMeaning::Eq(IntInspectionActions::min(x, context)));
                match equals.filter(|equals| equals.val(context) == Some(true)) {
                    Some(equals) => reason.push(equals),
                    None => reason.extend([x.min_lit(context), x.max_lit(context)]),
                }
            }
            reason
        };
        match free.map(|place| self.terms[place]) {
            None if rest == 0 => self.guard.fix(context, false, reason),
            Some((factor, x)) if rest % factor == 0 && (rest / factor).abs() < BEYOND => {
                let (value, (lo, hi)) = ((rest / factor) as i64, x.bounds(context));
                if (lo..=hi).contains(&value) {
                    x.remove_val(context, value, reason)
                } else {
                    Ok(())
                }
            }
            _ => Ok(()),
        }
    }
}
