//! Finding assignments that reach the cost's lower bound with a variable at an end of its domain.
//! Such an end cannot be trimmed. Where the bound is slack, a few assignments settle all ends.

use crate::Constraint;
use crate::model::store::Store;
use std::hint::select_unpredictable;

/// What is known of one end of a domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Untried,
    /// It has an assignment, or is not worth a try.
    Settled,
    /// No assignment was found for it.
    Doubtful,
}

fn is_open(&[low, high]: &[End; 2]) -> bool {
    (low == End::Untried) | (high == End::Untried)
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
        let (mut quota, mut all) = (self.ends.iter().filter(|ends| is_open(ends)).count(), true);
        let Store { lo, hi, sum, .. } = store;
        let room = (sum.hi - lo.iter().sum::<i64>(), hi.iter().sum::<i64>() - sum.lo);
        while let Some(first) = self.ends.iter().position(is_open) {
            self.assign(store, room, first, quota);
            if constraint.evaluate(&self.x, &mut self.sorted) >= store.cost.lo.into() {
                for (((ends, &x), &lo), &hi) in
                    self.ends.iter_mut().zip(&self.x).zip(&store.lo).zip(&store.hi)
                {
                    ends[0] = select_unpredictable(x == lo, End::Settled, ends[0]);
                    ends[1] = select_unpredictable(x == hi, End::Settled, ends[1]);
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
    ///
    /// `room` is how far the variables may rise from their lower bounds together, and fall from their
    /// upper bounds.
    fn assign(&mut self, store: &Store, room: (i64, i64), first: usize, quota: usize) {
        let (Store { lo, hi, sum, .. }, (mut rise, mut fall)) = (store, room);
        let mut place = |i: usize, high: bool| {
            let width = hi[i] - lo[i];
            let raised = select_unpredictable(high, width.min(rise), (width - fall).max(0));
            (rise, fall) = (rise - raised, fall - (width - raised));
            lo[i] + raised
        };
        self.x.clear();
        self.x.resize(lo.len(), i64::MIN);
        let untried = (first..lo.len()).filter(|&i| is_open(&self.ends[i]));
        for i in untried.take(quota) {
            self.x[i] = place(i, self.ends[i][0] != End::Untried);
        }
        let twice_the_mean = (sum.lo + sum.hi) / lo.len() as i64;
        for (i, x) in self.x.iter_mut().enumerate().filter(|(_, x)| **x == i64::MIN) {
            *x = place(i, lo[i] + hi[i] > twice_the_mean);
        }
    }
}
