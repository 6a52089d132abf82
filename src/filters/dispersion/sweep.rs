//! Bound consistency on `x` and the sum, for any of the three measures and any bounds on the sum.
//!
//! The least cost with one variable fixed only rises as its value leaves the minimum, so a bound is
//! found by searching on the value, each probe being a minimum in O(log n) per level tried.
//!
//! The measures are symmetric, which spares most searches. If a variable reaches a value, then so
//! does any variable with a higher lower bound whose domain allows it: swap the two. So in the order
//! of the lower bounds each search starts where the last one ended, and is often not needed.

use super::profile::{Profile, View};
use super::shape::{Minimum, Shape};
use super::sort::sort;
use crate::Interval;
use crate::model::store::Store;

const POSITION_BITS: u32 = crate::MAX_VARIABLES.ilog2() + 1;

/// The search of both bounds of every variable, in a box that has a solution.
pub(crate) struct Sweep<'a, S> {
    pub shape: S,
    pub profile: &'a Profile,
    pub best: Minimum,
    /// Scratch space: the variables to visit, each as its near bound and its position, and room to sort them.
    pub order: &'a mut [Vec<i64>; 2],
}

impl<S: Shape> Sweep<'_, S> {
    /// `store` holds the profile's bounds.
    pub fn run(&mut self, store: &mut Store) {
        if store.sum.lo < store.sum.hi {
            store.sum.hi = self.farthest_sum::<1>(store.sum);
            store.sum.lo = self.farthest_sum::<-1>(store.sum);
        }
        let sums = self.profile.sums();
        self.prune::<1>(store.sum, store.sum.hi - sums.lo, &mut store.hi);
        self.prune::<-1>(store.sum, sums.hi - store.sum.lo, &mut store.lo);
    }

    /// The greatest (`SIGN` = 1) or least (−1) sum of a solution. The supported sums have holes, so
    /// each probe asks about all sums from there outwards.
    fn farthest_sum<const SIGN: i64>(&self, sum: Interval) -> i64 {
        let [first, second] = self.best.ends;
        let known = if self.shape.excess(first) <= 0 { first.sum } else { second.sum };
        let limit = if SIGN > 0 { sum.hi } else { -sum.lo };
        let (view, mut hint) = (self.profile.view(), self.best.level.value);
        SIGN * last_fitting(SIGN * known, limit, limit, |from| {
            let sums = if SIGN > 0 { (from, sum.hi) } else { (sum.lo, -from) };
            let minimum = Minimum::of::<S>(&view, Interval::new(sums.0, sums.1), hint);
            hint = minimum.level.value;
            minimum.excess(self.shape)
        })
    }

    /// Prunes the upper (`SIGN` = 1) or lower (−1) bounds, which are `far`. Values are multiplied by
    /// `SIGN`, so that both read as upper bounds. The sum lets no variable move more than `room`.
    ///
    /// Rests on `supports_interval` and `support_carries_over` in `proofs/Supports.v`.
    fn prune<const SIGN: i64>(&mut self, sum: Interval, room: i64, far: &mut [i64]) {
        let (lo, hi) = (&self.profile.lowers.bounds, &self.profile.uppers.bounds);
        let oriented = |step: i64| if SIGN > 0 { step } else { -step - 1 };
        let (view, sums) = (self.profile.view(), self.profile.sums());
        let mut hint = self.best.level.value;
        // Every variable still to visit has a solution at `reach` or beyond, if its domain allows.
        let mut reach = oriented(hint);
        // Those with a near bound up to `stuck` have none beyond it.
        let mut stuck = None;

        let [order, scratch] = &mut *self.order;
        order.clear();
        order.reserve_exact(far.len());
        let near = if SIGN > 0 { lo } else { hi }.iter().map(|&bound| SIGN * bound);
        let movable = near.zip(0..).filter(|&(near, i)| SIGN * far[i] > near.max(reach));
        order.extend(movable.map(|(near, i)| near << POSITION_BITS | i as i64));
        sort::<POSITION_BITS>(order, scratch);

        for entry in order.iter() {
            let (near, i) = (entry >> POSITION_BITS, (entry & ((1 << POSITION_BITS) - 1)) as usize);
            let limit = (SIGN * far[i]).min(near + room);
            if limit > reach && stuck.is_none_or(|stuck| near > stuck) {
                let (bounds, known) = (Interval::new(lo[i], hi[i]), reach.max(near));
                let first = if stuck.is_some() { known + 1 } else { limit };
                stuck = None;
                reach = last_fitting(known, limit, first, |value| {
                    let pinned = View { pin: Some((bounds, SIGN * value)), ..view };
                    let sum = Interval::new(
                        sum.lo.max(sums.lo - bounds.lo + SIGN * value),
                        sum.hi.min(sums.hi - bounds.hi + SIGN * value),
                    );
                    let minimum = Minimum::of::<S>(&pinned, sum, hint);
                    hint = minimum.level.value;
                    let excess = minimum.excess(self.shape);
                    if excess > 0 {
                        // A variable that is free around this level would meet the same minimum.
                        let step = oriented(hint);
                        stuck = Some(if step + 1 < value { near.max(step - 1) } else { near });
                    }
                    excess
                });
            }
            far[i] = SIGN * limit.min(reach);
        }
    }
}

/// The last value in `good..=limit` whose `excess` is not positive, given that `good` is one and
/// that they come first. It starts at `probe`.
///
/// The secant method, with every other round a bisection once it is slow. Floats only choose where
/// to probe.
#[inline]
fn last_fitting(
    mut good: i64,
    limit: i64,
    mut probe: i64,
    mut excess: impl FnMut(i64) -> i128,
) -> i64 {
    let (mut bad, mut round) = (limit + 1, 0);
    let mut last: Option<(i64, f64)> = None;
    while bad - good > 1 {
        probe = probe.clamp(good + 1, bad - 1);
        let height = excess(probe);
        *if height > 0 { &mut bad } else { &mut good } = probe;
        let height =
            i64::try_from(height).map_or_else(|_| wide_to_float(height), |small| small as f64);
        round += 1;
        let next = match last {
            None if height > 0.0 => good + 1,
            None => limit,
            Some((at, was)) if was != height && (round < 8 || round % 2 == 0) => {
                probe.saturating_add((height * (at - probe) as f64 / (height - was)) as i64)
            }
            Some(_) => good.midpoint(bad),
        };
        (last, probe) = (Some((probe, height)), next);
    }
    good
}

/// Out of line, or the compiler would make this slow conversion on the common path too.
#[cold]
#[inline(never)]
fn wide_to_float(value: i128) -> f64 {
    value as f64
}
