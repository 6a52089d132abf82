//! One round of the search for the step that holds the minimum.
//!
//! It is Newton's method, with every other round a bisection once it is slow: O(log w) probes.

use super::arith::middle;
use super::interval::Interval;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Search {
    /// The levels that are left.
    span: Interval,
    /// The one to probe.
    pub guess: i64,
    round: i64,
}

impl Search {
    #[inline(always)]
    pub fn new(span: Interval, hint: i64) -> Search {
        Search { span, guess: hint.max(span.lo).min(span.hi), round: 0 }
    }

    /// Whether the guess, which has this way, is the result. If it points at a level that has
    /// pointed back at it, the minimum is the level that the two steps share.
    #[inline(always)]
    pub fn is_over(&self, way: i64) -> bool {
        (way <= 0 || self.guess == self.span.hi) && (way >= 0 || self.guess == self.span.lo)
    }

    /// The round after one that is not the last.
    #[inline(always)]
    pub fn next(&self, way: i64) -> Search {
        let span = if way >= 1 {
            Interval::new(self.guess + 1, self.span.hi)
        } else {
            Interval::new(self.span.lo, self.guess - 1)
        };
        let (round, guess) = (self.round + 1, self.guess + way);
        let bisects = guess < span.lo || guess > span.hi || (round > 4 && round % 2 == 1);
        Search { span, guess: if bisects { middle(span.lo, span.hi) } else { guess }, round }
    }
}
