//! Explaining propagators for balancing constraints.
//!
//! A [`Constraint`] ties a [`Measure`] of a list of integers `x` to a variable `cost`. A propagator
//! narrows their domains, and on demand names the premises of each pruning, as a clause-learning
//! solver needs. It takes plain numbers, so it fits any solver.
//!
//! - [`Propagator`] is for deviation, spread, Gini and the other measures of the values themselves.
//! - [`balance::Propagator`] is for the measures of how often each value occurs.
//! - [`Algorithm`] selects a cheaper or a published algorithm, and tells the strength of each.
//!
//! ```
//! use equipoise::{Bounds, Constraint, Measure, Propagator};
//!
//! // Three workloads add up to between 20 and 24, and their Gini coefficient is at most 12%.
//! let mut gini = Propagator::new(Constraint::new(Measure::Gini).with_scale(100))?;
//! let before = Bounds::new(&[0, 0, 9], &[20, 20, 20]).with_sum(20, 24).with_cost(0, 12);
//!
//! let after = gini.propagate(before)?.narrowed().expect("there is a solution");
//! assert_eq!((after.lo, after.hi), (&[5, 5, 9][..], &[9, 9, 10][..]));
//! assert_eq!(after.cost.lo, 5);
//! # Ok::<(), equipoise::Error>(())
//! ```
//!
//! Every answer is exact within [`MAX_VARIABLES`], [`MAX_VALUE`] and [`MAX_SCALE`], and an [`Error`]
//! past them. Without the default feature `cli`, which is the command, the crate has no dependency.

mod algorithm;
mod arith;
pub mod balance;
mod bounds;
mod constraint;
mod error;
mod literal;
mod numeric;
mod propagator;
mod published;

pub use algorithm::{Algorithm, Claim, Strength};
pub use bounds::{Bounds, Interval, Outcome};
pub use constraint::{Constraint, MAX_SCALE, MAX_VALUE, MAX_VARIABLES, Measure, Relation};
pub use error::Error;
pub use literal::{Literal, Op, Var};
pub use propagator::Propagator;
pub use published::deviation_step;

/// Runs the examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
