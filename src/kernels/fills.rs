//! The three measures of a fill, and what they cost.
//!
//! Each measure is made for a number of variables, a scale and a greatest cost. Its *excess* is
//! positive exactly when a fill costs too much. It is *entailed* if no values within a span of the
//! given width can.

use super::arith::{floor_div, scaled, wide};
use super::level::Level;

/// A fill, by its sum and its measure before scaling and division.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fill {
    pub sum: i64,
    pub raw: i128,
}

/// Σ |n·xᵢ − S|
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    pub n: i64,
    pub max: i64,
}

impl Deviation {
    /// Whether the mean of `sum` is from `level` to the next.
    #[inline]
    pub fn is_near(level: &Level, sum: i64) -> bool {
        let remainder = sum - level.n * level.value;
        0 <= remainder && remainder <= level.n
    }

    /// The fill of `sum`, from a level that [is near](Self::is_near) it.
    ///
    /// The deviations above the mean equal those below it, so one side is half of the cost. With the
    /// sum n·ν + r, a variable's *first* unit past the level ν adds n − r to its side, and each
    /// *later* unit adds n. The side needs so many units to make up for the variables that are held
    /// below the level, and it takes first units while it can.
    ///
    /// For x = [0..2, 1..6, 3..8, 7..9] and the sum 18, ν is 4 and r is 2. The side needs 4 units: 2
    /// for x0 and the remainder. Two are forced later units of x3, and the other two are first units,
    /// so it costs 2·4 + 2·2 = 12, and the least deviation is 24.
    #[inline]
    pub fn fill(level: &Level, sum: i64) -> Fill {
        let remainder = sum - level.n * level.value;
        let (forced, needed) = (level.up - level.above, level.down + remainder);
        let firsts = (needed - forced).max(level.above).min(level.n - level.below);
        let side = wide(level.n - remainder, firsts) + wide(level.n, forced.max(needed - firsts));
        Fill { sum, raw: 2 * side }
    }

    #[inline]
    pub fn excess(self, fill: Fill) -> i128 {
        fill.raw - i128::from(self.max)
    }

    #[inline]
    pub fn entailed(self, width: i64) -> bool {
        wide(self.n * self.n, width) / 2 <= i128::from(self.max)
    }
}

/// The variance, scaled and rounded down. Its raw form is n·Σxᵢ² − S².
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    n_squared: i64,
    scale: i64,
    /// The greatest raw form within the cost.
    pub max: i128,
}

impl Spread {
    #[inline]
    pub fn new(n: i64, scale: i64, max_cost: i64) -> Self {
        let (n_squared, max_cost) = (n * n, i128::from(max_cost));
        let max = if scale == n_squared {
            max_cost
        } else {
            floor_div((max_cost + 1) * i128::from(n_squared) - 1, i128::from(scale))
        };
        Spread { n_squared, scale, max }
    }

    /// The fill of `sum` on the step of `level`, at which Σ (xᵢ − level)² is `squares`.
    #[inline(always)]
    pub fn fill(level: &Level, squares: i128, sum: i64) -> Fill {
        let (raised, offset) = (sum - level.sum(), sum - level.n * level.value);
        let raw = i128::from(level.n) * (squares + i128::from(raised)) - wide(offset, offset);
        Fill { sum, raw }
    }

    #[inline(always)]
    pub fn cost(self, fill: Fill) -> i128 {
        if self.scale == self.n_squared {
            fill.raw
        } else {
            scaled(self.scale, fill.raw, i128::from(self.n_squared))
        }
    }

    #[inline(always)]
    pub fn excess(self, fill: Fill) -> i128 {
        fill.raw - self.max
    }

    #[inline]
    pub fn entailed(self, width: i64) -> bool {
        i128::from(self.n_squared) * wide(width, width) / 4 <= self.max
    }
}

/// Σ_{i<j} |xᵢ − xⱼ| / (n·S), scaled and rounded down. Its raw form is the differences.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gini {
    pub n: i64,
    pub scale: i64,
    /// The least cost that is too much, within 0..=scale: the coefficient is always below 1.
    pub too_much: i64,
    /// −1 for the measure of −x, whose sums are negative.
    pub sign: i64,
}

impl Gini {
    #[inline]
    pub fn new(n: i64, scale: i64, max_cost: i64) -> Self {
        Gini { n, scale, too_much: max_cost.min(scale - 1).max(-1) + 1, sign: 1 }
    }

    /// The same measure of −x.
    #[inline]
    pub fn negated(self) -> Self {
        Gini { sign: -self.sign, ..self }
    }

    /// The fill of `sum` on the step of `level`, whose differences are `pairs`.
    #[inline(always)]
    pub fn fill(level: &Level, pairs: i128, sum: i64) -> Fill {
        let raised = sum - level.sum();
        let added = raised * (level.below - level.above + level.free() - raised);
        Fill { sum, raw: pairs + i128::from(added) }
    }

    /// All zeros have no differences, so any positive denominator gives them the cost 0.
    #[inline]
    pub fn cost(self, fill: Fill) -> i128 {
        floor_div(i128::from(self.scale) * fill.raw, wide(self.n, fill.sum.max(1)))
    }

    #[inline]
    pub fn excess(self, fill: Fill) -> i128 {
        let allowed = wide(self.too_much * self.n, (self.sign * fill.sum).max(1));
        i128::from(self.scale) * fill.raw - allowed + 1
    }

    #[inline]
    pub fn entailed(self) -> bool {
        self.too_much == self.scale
    }

    /// Positive exactly when the ratio falls over the step of `level`, whose differences are `pairs`.
    ///
    /// Over a whole step each unit added to the sum adds `below − above` to the differences, so the
    /// ratio falls when that is less than the ratio itself. The test is meaningful even if no
    /// variable is free, which is what carries the search, and the explanation, across a plateau.
    #[inline]
    pub fn gap(level: &Level, pairs: i128) -> i128 {
        pairs - wide(level.below - level.above, level.sum())
    }

    /// The pull of a level that has this gap, as near to `estimate` as its sign allows.
    #[inline]
    pub fn pull(gap: i128, estimate: i64) -> i64 {
        if gap > 0 { estimate.max(1) } else { estimate.min(-1) }
    }
}
