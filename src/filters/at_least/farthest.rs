//! `deviation` with a fixed sum: each term |n·xᵢ − S| must make up what the cost's lower bound needs
//! beyond the greatest values of the others. In O(n).
//!
//! This is bounds reasoning on the second sum of the decomposition (Schaus, Deville, Dupont and
//! Régin 2007, section 5).

use crate::Var;
use crate::model::arith::{ceil_div, floor_div};
use crate::model::store::Store;

/// Does nothing unless the sum is fixed. False is a failure.
pub(crate) fn narrow(store: &mut Store) -> bool {
    let (n, (sum, most_sum)) = (store.lo.len() as i128, store.sum_ends());
    if sum < most_sum || store.cost.lo <= 0 || is_slack(store) {
        return true;
    }
    let term = |(lo, hi): (i128, i128)| (n * lo - sum, n * hi - sum);
    let (cost, terms) = (i128::from(store.cost.lo), || store.all_ends().map(term));
    let short = cost - terms().map(farthest).sum::<i128>();
    let (above, below) = (Pairs::of(terms()), Pairs::of(terms().map(negated)));
    (0..store.lo.len()).all(|i| {
        let own @ (lo, hi) = term(store.ends(i));
        let needed = short + farthest(own);
        let mut least = if needed > 0 && lo > -needed { needed } else { lo };
        let mut most = if needed > 0 && hi < needed { -needed } else { hi };
        if above.pushes_down(own, cost) {
            most = most.min(-lo);
        }
        if below.pushes_down(negated(own), cost) {
            least = least.max(-hi);
        }
        (least, most) == own
            || store.limit(Var::X(i), ceil_div(least + sum, n), floor_div(most + sum, n))
    })
}

/// Whether the terms reach the cost with as much to spare as either rule takes: the greatest of them,
/// or three times that less the room that the sum leaves.
fn is_slack(store: &Store) -> bool {
    let (n, level) = (store.lo.len() as i128, store.sum.lo.div_euclid(store.lo.len() as i64));
    let (mut total, mut most) = (0, 0);
    let (mut rise, mut fall) = (i128::from(store.sum.lo), -i128::from(store.sum.lo));
    for (&lo, &hi) in store.lo.iter().zip(&store.hi) {
        // It is within one of the term's farthest value over n, and not above it.
        let distance = hi.saturating_sub(level + 1).max(level.saturating_sub(lo));
        (total, most) = (total + i128::from(distance), distance.max(most));
        (rise, fall) = (rise - i128::from(lo), fall + i128::from(hi));
    }
    let most = i128::from(most) + 1;
    n * (total - most.max(3 * most - rise.min(fall))) >= store.cost.lo.into()
}

fn farthest((lo, hi): (i128, i128)) -> i128 {
    hi.max(-lo)
}

fn negated((lo, hi): (i128, i128)) -> (i128, i128) {
    (-hi, -lo)
}

/// Finds the pairs of terms that the rule would push apart a little in every round.
///
/// The rule raises a term that is not negative, so that `sum = Σx` lowers the greatest value of a
/// second, so that the rule raises the first again. Two terms that are not negative add up to what
/// the others fall short by, so the loop gains if those others cannot make the cost. It ends when
/// the second term's lower bound is its farthest, and going there at once gives the same fixpoint.
struct Pairs {
    /// The sum over all terms of what each can make: its farthest value, less its least.
    total: i128,
    /// The two greatest of those among the terms that are not negative.
    best: [Option<i128>; 2],
}

impl Pairs {
    fn of(terms: impl Iterator<Item = (i128, i128)>) -> Pairs {
        let mut pairs = Pairs { total: 0, best: [None; 2] };
        for term in terms {
            let ([first, second], makes) = (pairs.best, farthest(term) - term.0);
            pairs.total += makes;
            if term.0 >= 0 {
                pairs.best = [first.max(Some(makes)), second.max(first.min(Some(makes)))];
            }
        }
        pairs
    }

    fn pushes_down(&self, term: (i128, i128), cost: i128) -> bool {
        let makes = farthest(term) - term.0;
        let partner = self.best[usize::from(term.0 >= 0 && self.best[0] == Some(makes))];
        partner.is_some_and(|partner| self.total - makes - partner < cost)
    }
}
