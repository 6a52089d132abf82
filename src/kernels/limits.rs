//! The limits within which nothing overflows.

/// The largest magnitude of a value of `x`.
pub const MAX_VALUE: i64 = 1_000_000_000_000;
/// The largest scale.
pub const MAX_SCALE: i64 = 1_000_000_000_000;
pub(crate) const MOST_VARIABLES: i64 = 1_000_000;

/// A box without some bounds is unbounded, and its sum may need a level far outside the limits. An
/// explanation keeps a premise if dropping it would need one past this.
pub(crate) const FARTHEST: i64 = 3_000_000_000_000;

/// The cuts need a span narrower than this, which is 2²⁴.
pub(crate) const CUT_WIDTH: i64 = 0x100_0000;
/// The most cuts on one side. More would cost more than the sweep.
pub(crate) const CUTS: i64 = 8;
