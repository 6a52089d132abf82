//! The `levels` oracle: the least value of a convex measure on a box of any width.
//!
//! An explanation leaves most variables unbounded, which no other oracle can take. This one rests
//! on two theorems of `proofs/`: at a fixed sum the most even assignment is the best, and over the
//! sums the best is at an end or where every variable is as near as it can be to one integer level.
//! Max deviation has the first property only, and its own choice of sums
//! (`max_deviation_minimum_near_midrange` in `proofs/Midrange.v`).

use crate::model::formulas;
use crate::{Budget, Constraint, Domain, Domains, Measure, Oracle, Relation, Undecided};

/// Decides the lower side of the numeric measures other than `off_mean`. Elsewhere, and on domains
/// with holes, it answers only if that relaxed problem settles the question.
#[derive(Clone, Copy, Debug, Default)]
pub struct Levels;

/// The bounds of `x`.
pub(crate) struct Hull(Vec<(i64, i64)>);

impl Hull {
    /// `None` if a variable has no value that the measure allows.
    pub fn new(measure: Measure, x: &[Domain]) -> Option<Hull> {
        let least = if measure == Measure::Gini { 0 } else { i64::MIN };
        let bounds: Vec<_> = x.iter().map(|domain| (domain.lo().max(least), domain.hi())).collect();
        bounds.iter().all(|(lo, hi)| lo <= hi).then_some(Hull(bounds))
    }

    pub fn at(&self, level: i64) -> impl Iterator<Item = i64> {
        self.0.iter().map(move |&(lo, hi)| level.max(lo).min(hi))
    }

    /// The sums that it can reach.
    pub fn sums(&self, allowed: &Domain) -> Domain {
        allowed.within(self.at(i64::MIN).sum(), self.at(i64::MAX).sum())
    }

    /// The highest level, up to the highest bound, whose sum is at most the reachable `sum`.
    pub fn level(&self, sum: i64) -> i64 {
        let (lo, hi) = (self.at(i64::MIN).min().unwrap_or(0), self.at(i64::MAX).max().unwrap_or(0));
        if self.at(hi).sum::<i64>() <= sum {
            return hi;
        }
        first_where(lo, hi, |level| self.at(level + 1).sum::<i64>() > sum)
    }

    /// Sets `x` to the most even assignment with the reachable `sum`, and gives its level.
    pub fn fill(&self, sum: i64, x: &mut Vec<i64>) -> i64 {
        let level = self.level(sum);
        self.set(level, x);
        let missing = sum - x.iter().sum::<i64>();
        let can_rise =
            x.iter_mut().zip(&self.0).filter(|(v, bounds)| **v == level && level < bounds.1);
        can_rise.take(missing as usize).for_each(|(value, _)| *value += 1);
        level
    }

    fn set<'a>(&self, level: i64, x: &'a mut Vec<i64>) -> &'a [i64] {
        x.clear();
        x.extend(self.at(level));
        x
    }

    /// The sum with the least max deviation, give or take n. While the level is between the lowest
    /// upper bound and the highest lower bound, those are the extremes, and the mean is best midway
    /// between them. Each level further out is no better than the one before.
    fn midrange_sum(&self) -> i64 {
        let (a, b) = (self.at(i64::MAX).min().unwrap_or(0), self.at(i64::MIN).max().unwrap_or(0));
        let midway = self.0.len() as i64 * (a + b) / 2;
        midway.clamp(self.at(a.min(b)).sum(), self.at(a.max(b)).sum())
    }

    /// Offers `visit` assignments with a sum from `s` to `t`, one of which has the least measure.
    fn candidates(&self, measure: Measure, (s, t): (i64, i64), visit: &mut impl FnMut(&[i64])) {
        let mut x = Vec::with_capacity(self.0.len());
        let first = self.fill(s, &mut x) + 1;
        visit(&x);
        if s == t {
            return;
        }
        let last = self.fill(t, &mut x);
        visit(&x);
        if measure == Measure::MaxDeviation {
            let (best, n) = (self.midrange_sum().clamp(s, t), self.0.len() as i64);
            for sum in s.max(best - n)..=t.min(best + n) {
                self.fill(sum, &mut x);
                visit(&x);
            }
            return;
        }
        let bounds = self.0.iter().flat_map(|&(lo, hi)| [lo, hi]).chain([first, last]);
        let mut corners: Vec<_> = bounds.filter(|level| (first..=last).contains(level)).collect();
        corners.sort_unstable();
        corners.dedup();
        corners.iter().for_each(|&level| visit(self.set(level, &mut x)));

        // Between two corners the same variables move: Gini and range are monotone there, and
        // deviation and unrounded spread are convex.
        let convex: fn(&[i64]) -> i128 = match measure {
            Measure::Deviation => formulas::deviation,
            Measure::Spread => |x| formulas::spread(x, None),
            _ => return,
        };
        for (&a, &b) in corners.iter().zip(corners.iter().skip(1)).filter(|&(a, b)| b - a > 1) {
            let mut rises = |v| convex(self.set(v, &mut x)) <= convex(self.set(v + 1, &mut x));
            if !rises(a) && rises(b - 1) {
                let lowest = first_where(a, b - 1, rises);
                visit(self.set(lowest, &mut x));
            }
        }
    }
}

/// The first of `lo..hi` at which a monotone test holds, or `hi`.
fn first_where(mut lo: i64, mut hi: i64, mut holds: impl FnMut(i64) -> bool) -> i64 {
    while lo < hi {
        let middle = lo + (hi - lo) / 2;
        (lo, hi) = if holds(middle) { (lo, middle) } else { (middle + 1, hi) };
    }
    lo
}

/// The most even assignment found within the bounds of `x`, with its measure; `None` if no
/// assignment has an allowed sum.
pub(crate) fn evenest(constraint: &Constraint, domains: &Domains) -> Option<(i128, Vec<i64>)> {
    let hull = Hull::new(constraint.measure, &domains.x)?;
    let mut best = (None, Vec::new());
    for sums in hull.sums(&domains.sum).ranges() {
        hull.candidates(constraint.measure, sums, &mut |x| {
            let measure = constraint.measure_of(x);
            if best.0.is_none() || measure < best.0 {
                best.0 = measure;
                x.clone_into(&mut best.1);
            }
        });
    }
    Some((best.0?, best.1))
}

/// Whether [`evenest`] is the true minimum.
pub(crate) fn is_exact(measure: Measure) -> bool {
    measure.is_least_at_levels()
}

impl Oracle for Levels {
    fn name(&self) -> &str {
        "levels"
    }

    fn solve(
        &self,
        constraint: &Constraint,
        domains: &Domains,
        budget: Budget,
    ) -> Result<Option<Vec<i64>>, Undecided> {
        if !constraint.measure.has_sum() {
            return Err(Undecided::Unsupported);
        }
        let capped = constraint.relation != Relation::AtLeast;
        if domains.any_empty() || capped && domains.cost.hi() < 0 {
            return Ok(None);
        }
        let n = domains.x.len() as u128;
        let each = if constraint.measure == Measure::Gini { n * n / 2 } else { 8 * n };
        budget.allow(domains.sum.ranges().count() as u128 * (2 * n + 100) * each)?;

        let Some((least, x)) = evenest(constraint, domains) else { return Ok(None) };
        if constraint.is_solution(domains, &x) {
            Ok(Some(x))
        } else if capped && least > domains.cost.hi().into() && is_exact(constraint.measure) {
            Ok(None)
        } else {
            Err(Undecided::Unsupported)
        }
    }
}
