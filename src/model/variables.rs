//! How a propagator reads a solver's domains.

use crate::{Interval, Var};

/// The domains of one constraint's variables, as a solver has them.
///
/// A propagator asks only about variables that its constraint has: the balance family has no
/// [`Var::Sum`]. [`Bounds`](crate::Bounds) and [`Domains`](crate::Domains) implement it.
///
/// ```
/// use equipoise::{Interval, Var, Variables};
///
/// /// Loads as a solver might keep them, with a known total.
/// struct Loads {
///     bounds: Vec<(i64, i64)>,
///     total: i64,
///     cost: (i64, i64),
/// }
///
/// impl Variables for Loads {
///     fn count(&self) -> usize {
///         self.bounds.len()
///     }
///
///     fn bounds(&self, var: Var) -> Interval {
///         let (lo, hi) = match var {
///             Var::X(i) => self.bounds[i],
///             Var::Sum => (self.total, self.total),
///             Var::Cost => self.cost,
///         };
///         Interval::new(lo, hi)
///     }
/// }
/// ```
pub trait Variables {
    /// How many variables `x` has.
    fn count(&self) -> usize;

    /// The least and the greatest value of a variable.
    fn bounds(&self, var: Var) -> Interval;

    /// Intervals, in any order, whose union is the variable's domain. Without this method there
    /// are no holes. The numeric measures call it only on the way to a fixpoint.
    fn runs(&self, var: Var) -> impl Iterator<Item = Interval> {
        std::iter::once(self.bounds(var))
    }
}
