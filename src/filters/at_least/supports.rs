//! Finding assignments that reach the cost's lower bound with a variable at an end of its domain.
//! Such an end cannot be trimmed. Where the bound is slack, a few assignments settle all ends.

use crate::Constraint;
use crate::model::store::Store;

/// What is known of one end of a domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Untried,
    /// It has an assignment, or is not worth a try.
    Settled,
    /// No assignment was found for it.
    Doubtful,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Supports {
    /// For each variable, its lower and its upper end.
    pub ends: Vec<[End; 2]>,
    x: Vec<i64>,
    sorted: Vec<i64>,
}

impl Supports {
    /// Tries every end that is still untried, and returns whether all are now settled. All bounds
    /// have a support in `sum = Σx`.
    pub fn settle(&mut self, constraint: &Constraint, store: &Store) -> bool {
        let (mut quota, mut all) = (store.lo.len(), true);
        while let Some(first) = self.ends.iter().position(|ends| ends.contains(&End::Untried)) {
            self.assign(store, first, quota);
            if constraint.evaluate(&self.x, &mut self.sorted) >= store.cost.lo.into() {
                for (((ends, &x), &lo), &hi) in
                    self.ends.iter_mut().zip(&self.x).zip(&store.lo).zip(&store.hi)
                {
                    ends[0] = if x == lo { End::Settled } else { ends[0] };
                    ends[1] = if x == hi { End::Settled } else { ends[1] };
                }
            } else if quota > 1 {
                quota = quota.div_ceil(4);
            } else {
                let ends = &mut self.ends[first];
                (ends[usize::from(ends[0] != End::Untried)], all) = (End::Doubtful, false);
            }
        }
        all || self.ends.iter().all(|ends| *ends == [End::Settled; 2])
    }

    /// Makes `x` an assignment with an allowed sum. From `first` on, up to `quota` variables take an
    /// untried end if they can; the others go as far from the mean as they can.
    fn assign(&mut self, store: &Store, first: usize, quota: usize) {
        let Store { lo, hi, sum, .. } = store;
        // How far the variables that have no value yet may rise from their lower bounds together,
        // and fall from their upper bounds.
        let (mut rise, mut fall) =
            (sum.hi - lo.iter().sum::<i64>(), hi.iter().sum::<i64>() - sum.lo);
        let mut place = |i: usize, high: bool| {
            let width = hi[i] - lo[i];
            let raised = if high { width.min(rise) } else { (width - fall).max(0) };
            (rise, fall) = (rise - raised, fall - (width - raised));
            lo[i] + raised
        };
        self.x.clear();
        self.x.resize(lo.len(), i64::MIN);
        let untried = (first..lo.len()).filter(|&i| self.ends[i].contains(&End::Untried));
        for i in untried.take(quota) {
            self.x[i] = place(i, self.ends[i][0] != End::Untried);
        }
        let twice_the_mean = (sum.lo + sum.hi) / lo.len() as i64;
        for (i, x) in self.x.iter_mut().enumerate().filter(|(_, x)| **x == i64::MIN) {
            *x = place(i, lo[i] + hi[i] > twice_the_mean);
        }
    }
}
