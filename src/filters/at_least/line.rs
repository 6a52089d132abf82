//! Exact bounds when the assignments lie on a line: at most one variable is unfixed, or two are and
//! the sum is fixed.
//!
//! Along a line every measure but `off_mean` is quasi-convex: it is greatest at an end, and the
//! values that fall short of the cost form an interval, whose end a binary search finds. `off_mean`
//! reaches its maximum within any three neighbouring values.

use crate::model::arith::last_where;
use crate::model::store::Store;
use crate::{Constraint, Var};

#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    point: Vec<i64>,
    sorted: Vec<i64>,
}

impl Line {
    /// Does nothing unless the assignments lie on a line. All bounds have a support in `sum = Σx`.
    pub fn narrow(&mut self, constraint: &Constraint, near: usize, store: &mut Store) -> bool {
        let mut unfixed = (0..store.lo.len()).filter(|&i| store.lo[i] < store.hi[i]);
        let (free, partner) = (unfixed.next().unwrap_or(0), unfixed.next());
        let on_line = partner.is_none() || store.sum.lo == store.sum.hi && unfixed.next().is_none();
        if !on_line || !store.within_limits() {
            return true;
        }
        let (lo, hi) = (store.lo[free], store.hi[free]);
        let partner = partner.map(|i| (i, lo + store.hi[i]));
        self.point.clone_from(&store.lo);
        let mut measure = |value: i64| {
            self.point[free] = value;
            if let Some((i, total)) = partner {
                self.point[i] = total - value;
            }
            constraint.evaluate(&self.point, &mut self.sorted)
        };

        let ends = (lo..=hi).take(near).chain((lo + 1..=hi).rev().take(near));
        if !store.lower(Var::Cost, ends.map(&mut measure).fold(0, i128::max)) {
            return false;
        }
        let needed = i128::from(store.cost.lo);
        // How many values fall short, from one end inwards.
        let mut short = |end: i64, step: i64| {
            let mut is_short = |count: i64| measure(end + step * (count - 1)) < needed;
            let stepped = (1..=hi - lo).take(near).take_while(|&count| is_short(count)).count();
            if stepped < near { stepped as i64 } else { last_where(near as i64, hi - lo, is_short) }
        };
        let (least, most) = (lo + short(lo, 1), hi - short(hi, -1));
        store.limit(Var::X(free), least.into(), most.into()) && store.enforce_sum().is_some()
    }
}
