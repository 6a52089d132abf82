//! A pair of bounds.

/// The integers from `lo` to `hi`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    /// The least value.
    pub lo: i64,
    /// The greatest value.
    pub hi: i64,
}

impl Interval {
    /// `lo..=hi`
    pub const fn new(lo: i64, hi: i64) -> Self {
        Interval { lo, hi }
    }

    /// The negated values. Neither end is `i64::MIN`.
    pub(crate) const fn negated(self) -> Self {
        Interval::new(-self.hi, -self.lo)
    }
}
