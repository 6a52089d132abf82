//! The cut of a level, which bounds each variable under spread with a fixed sum.
//!
//! With yᵢ = xᵢ − level, the sum and the cost bound Σ yᵢ·(yᵢ − 1), and each term is least at the
//! level. What is left over, the *slack*, bounds every single term. The cut is exact for a variable
//! whose move leaves the others on this level's step.
//!
//! Ten variables in 0..9 with the sum 45 have the level 4, and all terms are 0 in their fill. A
//! spread of at most 145 leaves 12 over, so y ≤ 4 and x ≤ 8. Rising by 4 takes back 4 of the 5
//! units by which the fill is raised, so that one cut is exact.

use super::arith::{floor_div, wide};
use super::fills::Spread;
use super::level::Level;

/// 2⁵⁰, which is more than any term whose height is below 2²⁵.
const MOST_SLACK: i128 = 0x4_0000_0000_0000;

impl Spread {
    /// The slack of `level`, at which Σ (xᵢ − level)² is `squares`. There is a solution.
    #[inline]
    pub fn slack(self, level: &Level, squares: i128, sum: i64) -> i64 {
        let (offset, raised) = (sum - level.n * level.value, sum - level.sum());
        let allowed = floor_div(self.max + wide(offset, offset), i128::from(level.n));
        (allowed - squares - i128::from(raised)).min(MOST_SLACK) as i64
    }
}

/// The square of a value from 0 to √2⁶³, in the form that has a cheap vector instruction.
#[inline(always)]
pub(crate) fn square(value: i64) -> i64 {
    let low = value & 0xffff_ffff;
    low * low
}

/// The height over `level` of a variable with this lower bound, at that level.
#[inline(always)]
pub(crate) fn height(lo: i64, level: i64) -> i64 {
    (lo - level).max(0)
}

/// The greatest term of a variable that has this height at the level.
#[inline(always)]
pub(crate) fn greatest_term(height: i64, slack: i64) -> i64 {
    slack + square(height) - height
}

/// The greatest y with y·(y − 1) ≤ `term`, from a `proposal` that is off by at most one.
#[inline(always)]
pub(crate) fn greatest_height(term: i64, proposal: i64) -> i64 {
    let squared = square(proposal);
    proposal - i64::from(squared - proposal > term) + i64::from(squared + proposal <= term)
}
