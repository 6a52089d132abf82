//! The sums that the undecided items of a load can still make.
//!
//! With items of 9, 7 and 4 and a load of 12 or 13, bounds show nothing. The sums that can be reached
//! are 0, 4, 7, 9, 11, 13, 16 and 20, so the load is 13, and takes 9 and 4. This matters near a fair
//! solution, where a load has a few values left and its items are large.
//!
//! It only adds to Huub's inequalities, so it does nothing where it would be slow.

use super::{Literal, Lowered};
use crate::flat::{Linear, Model, Term};
use huub::actions::{
    BoolInitActions, BoolInspectionActions, BoolPropagationActions, InitActions, IntInitActions,
    IntInspectionActions, IntPropCond, IntPropagationActions, PostingActions, PropagationActions,
    ReasoningEngine,
};
use huub::constraints::{BoolSolverActions, IntSolverActions, Propagator};
use huub::solver::View;

/// No number in the equation is past this.
const MAX_NUMBER: i128 = 1 << 30;
/// A call is skipped if it has more undecided items, or their table more words.
const MAX_ITEMS: usize = 64;
const MAX_WORDS: usize = 8192;

/// The weights of the items that are taken add up to `total`.
#[derive(Clone, Debug)]
pub struct Subsets {
    /// The heaviest first.
    items: Vec<(i64, Literal)>,
    total: View<i64>,
    /// The undecided items, during a call.
    open: Vec<(usize, Literal)>,
    table: Table,
}

impl Lowered {
    /// Adds to an equation on variables with two values and at most one other.
    pub(super) fn subsets(&mut self, model: &Model, row: &Linear) {
        let is_small = |(factor, x): (i128, Term)| {
            factor.abs().saturating_mul(model.magnitude(x)) <= MAX_NUMBER
        };
        let others = || row.terms.iter().filter(|term| model.domain(term.1).pair().is_none());
        if others().count() > 1 || row.constant.abs() > MAX_NUMBER || !row.sum().all(is_small) {
            return;
        }
        let (mut rest, mut steps) = (row.constant as i64, Vec::new());
        for &(factor, var) in &row.terms {
            let Some((lo, hi)) = model.domain(var).pair() else { continue };
            let (light, heavy) = if factor > 0 { (lo, hi) } else { (hi, lo) };
            rest -= factor as i64 * light;
            steps.push((factor as i64 * (heavy - light), var, heavy));
        }
        if steps.len() < 3 || steps.iter().all(|step| step.0 == 1) {
            return;
        }
        steps.sort_unstable_by(|a, b| b.cmp(a));
        let total = others()
            .next()
            .map_or(Term::constant(rest), |&(factor, var)| Term::affine(-factor as i64, var, rest));
        let item = |(weight, var, heavy)| (weight, self.equals(Term::from(var), i128::from(heavy)));
        let items = steps.into_iter().map(item).collect();
        let (total, table) = (self.view(total), Table::default());
        self.solver.add_propagator(Box::new(Subsets { items, total, open: Vec::new(), table }));
    }
}

/// Sets of sums, with a bit for each.
#[derive(Clone, Debug, Default)]
struct Table {
    words: usize,
    /// For each number of items, the sums of those first ones.
    reached: Vec<u64>,
    /// The sums from which the later items can end within the bounds.
    useful: Vec<u64>,
    scratch: Vec<u64>,
}

impl Table {
    /// The least and the greatest sum of some of `weights` within `lo..=hi`.
    fn fill(
        &mut self,
        weights: impl Iterator<Item = usize>,
        lo: usize,
        hi: usize,
    ) -> Option<[usize; 2]> {
        let words = hi / 64 + 1;
        self.words = words;
        self.reached.clear();
        self.reached.resize(words, 0);
        self.reached[0] = 1;
        for weight in weights {
            let start = self.reached.len();
            self.reached.extend_from_within(start - words..);
            let (before, after) = self.reached.split_at_mut(start);
            or_raised(after, &before[start - words..], weight);
        }
        let all = &self.reached[self.reached.len() - words..];
        let has = |&sum: &usize| all[sum / 64] >> (sum % 64) & 1 == 1;
        let ends = [(lo..=hi).find(has)?, (lo..=hi).rfind(has)?];
        self.useful.clear();
        self.useful.resize(words, 0);
        for (word, useful) in self.useful.iter_mut().enumerate().skip(lo / 64) {
            let (first, last) = (lo.saturating_sub(64 * word), 63.min(hi - 64 * word));
            *useful = u64::MAX << first & u64::MAX >> (63 - last);
        }
        Some(ends)
    }

    /// Whether the item at `place` can be left, and whether it can be taken. The last is asked first.
    fn choices(&mut self, place: usize, weight: usize) -> [bool; 2] {
        let before = &self.reached[place * self.words..][..self.words];
        let meets = |set: &[u64]| set.iter().zip(before).fold(0, |any, (a, b)| any | a & b) != 0;
        self.scratch.clear();
        self.scratch.resize(self.words, 0);
        or_lowered(&mut self.scratch, &self.useful, weight);
        let choices = [meets(&self.useful), meets(&self.scratch)];
        self.useful.iter_mut().zip(&self.scratch).for_each(|(useful, more)| *useful |= more);
        choices
    }
}

/// Adds to `set` each sum of `other` plus `by`.
fn or_raised(set: &mut [u64], other: &[u64], by: usize) {
    let (skipped, bits) = ((by / 64).min(set.len()), by % 64);
    set[skipped..].iter_mut().zip(other).for_each(|(word, from)| *word |= from << bits);
    if bits > 0 && skipped < set.len() {
        let later = set[skipped + 1..].iter_mut();
        later.zip(other).for_each(|(word, from)| *word |= from >> (64 - bits));
    }
}

/// Adds to `set` each sum of `other` less `by`.
fn or_lowered(set: &mut [u64], other: &[u64], by: usize) {
    let (skipped, bits) = ((by / 64).min(other.len()), by % 64);
    set.iter_mut().zip(&other[skipped..]).for_each(|(word, from)| *word |= from >> bits);
    if bits > 0 && skipped < other.len() {
        let later = &other[skipped + 1..];
        set.iter_mut().zip(later).for_each(|(word, from)| *word |= from << (64 - bits));
    }
}

impl<E> Propagator<E> for Subsets
where
    E: ReasoningEngine<Atom = Literal>,
    View<i64>: IntSolverActions<E>,
    Literal: BoolSolverActions<E>,
{
    fn initialize(&mut self, context: &mut E::InitializationContext<'_>) {
        self.items.iter().for_each(|(_, item)| item.enqueue_when_fixed(context));
        self.total.enqueue_when(context, IntPropCond::Bounds);
        context.enqueue_now(true);
    }

    /// The reason for all that it finds is the decided items and the bounds of the total.
    fn propagate(&mut self, context: &mut E::PropagationContext<'_>) -> Result<(), E::Conflict> {
        let (lo, hi) = self.total.bounds(context);
        if hi - lo >= self.items[0].0 {
            return Ok(());
        }
        let (mut taken, mut heaviest) = (0, 0);
        self.open.clear();
        for &(weight, item) in &self.items {
            match item.val(context) {
                Some(is_taken) => taken += if is_taken { weight } else { 0 },
                None if self.open.len() == MAX_ITEMS => return Ok(()),
                None => {
                    self.open.push((weight as usize, item));
                    heaviest = heaviest.max(weight);
                }
            }
        }
        let (lo, hi) = ((lo - taken).max(0), hi - taken);
        // No item can step over a window that is as wide as it is.
        let is_slow = (hi / 64 + 1) * self.open.len() as i64 > MAX_WORDS as i64;
        if lo > hi || hi - lo + 1 >= heaviest || is_slow {
            return Ok(());
        }

        let ends = self.table.fill(self.open.iter().map(|item| item.0), lo as usize, hi as usize);
        let mut forced = Vec::new();
        for (place, &(weight, item)) in self.open.iter().enumerate().rev() {
            match ends.map(|_| self.table.choices(place, weight)) {
                Some([false, _]) => forced.push(item),
                Some([_, false]) => forced.push(!item),
                _ => {}
            }
        }
        if forced.is_empty() && ends == Some([lo as usize, hi as usize]) {
            return Ok(());
        }
        let decided = |&(_, item): &(i64, Literal)| {
            item.val(context).map(|is_taken| if is_taken { item } else { !item })
        };
        let mut reason: Vec<Literal> = self.items.iter().filter_map(decided).collect();
        reason.extend([self.total.min_lit(context), self.total.max_lit(context)]);
        let Some([least, most]) = ends else { return Err(context.declare_conflict(reason)) };
        self.total.tighten_min(context, taken + least as i64, &reason[..])?;
        self.total.tighten_max(context, taken + most as i64, &reason[..])?;
        forced.into_iter().try_for_each(|item| item.require(context, &reason[..]))
    }
}

#[cfg(test)]
mod tests {
    use super::Table;

    #[test]
    fn the_table_agrees_with_listing_the_subsets() {
        let (mut rng, mut table, mut forced) = (fastrand::Rng::with_seed(1), Table::default(), 0);
        for _ in 0..5000 {
            let most = [3, 64, 130, 400][rng.usize(..4)];
            let weights: Vec<usize> = (0..rng.usize(..8)).map(|_| rng.usize(1..=most)).collect();
            let lo = rng.usize(..=weights.iter().sum::<usize>());
            let hi = lo + rng.usize(..most) * rng.usize(..2);
            let has = |set: usize, place: usize| set >> place & 1 == 1;
            let sum = |set| (0..weights.len()).filter(|&i| has(set, i)).map(|i| weights[i]).sum();
            let good: Vec<usize> =
                (0..1 << weights.len()).filter(|&set| (lo..=hi).contains(&sum(set))).collect();
            let sums = || good.iter().map(|&set| sum(set));
            let ends = sums().min().zip(sums().max()).map(<[usize; 2]>::from);
            assert_eq!(table.fill(weights.iter().copied(), lo, hi), ends, "{weights:?} {lo} {hi}");
            for (place, &weight) in weights.iter().enumerate().rev().filter(|_| ends.is_some()) {
                let expected =
                    [false, true].map(|is| good.iter().any(|&set| has(set, place) == is));
                assert_eq!(table.choices(place, weight), expected, "{weights:?} {lo} {hi}");
                forced += usize::from(expected != [true; 2]);
            }
        }
        assert!(forced > 1000);
    }
}
