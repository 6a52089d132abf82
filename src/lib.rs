//! Explaining propagators for balancing constraints.
//!
//! A [`Constraint`] ties a [`Measure`] of a list of integers `x` to a variable `cost`. A propagator
//! narrows their domains, and on demand names the premises of each pruning, as a clause-learning
//! solver needs. It takes plain numbers, so it fits any solver.
//!
//! - [`Propagator`] serves every measure. It reads a solver's domains through [`Variables`], and
//!   leaves its [`Change`]s in a [`Snapshot`], which is also all that an explanation needs.
//! - [`Algorithm`] selects a cheaper or a published algorithm, and tells the strength of each.
//!
//! ```
//! use equipoise::{Bounds, Constraint, Measure, Propagator, Snapshot};
//!
//! // Three workloads add up to between 20 and 24, and their Gini coefficient is at most 12%.
//! let mut gini = Propagator::new(Constraint::new(Measure::Gini).with_scale(100))?;
//! let bounds = Bounds::new(&[0, 0, 9], &[20, 20, 20]).with_sum(20, 24).with_cost(0, 12);
//!
//! let mut snapshot = Snapshot::new();
//! let changes = gini.narrow(&bounds, &mut snapshot)?.narrowed().expect("there is a solution");
//! let text: Vec<_> = changes.iter().map(|change| change.to_string()).collect();
//! assert_eq!(text, ["cost >= 5", "sum >= 21", "x0 >= 5", "x0 <= 9", "x1 >= 5", "x1 <= 9", "x2 <= 10"]);
//! # Ok::<(), equipoise::Error>(())
//! ```
//!
//! Every answer is exact within [`MAX_VARIABLES`], [`MAX_VALUE`] and [`MAX_SCALE`], and an [`Error`]
//! past them.
//!
//! | Feature | Gives |
//! |---|---|
//! | none | the propagators, with no dependency |
//! | `checker` | the module `checker`, which puts an embedding of them under the oracles |
//! | `cli`, the default | that, and the command `equipoise` |
//! | `highs` | the command with HiGHS as an oracle |

// Each module uses only those before it: kernels, model, explain, filters, registry, propagator, the rest.
pub mod balance;
#[cfg(feature = "checker")]
pub mod checker;
mod explain;
mod filters;
mod kernels;
mod model;
mod propagator;
mod registry;

#[cfg(feature = "_paths")]
#[doc(hidden)]
pub use filters::paths;
pub use filters::published::deviation_step;
pub use kernels::interval::Interval;
pub use kernels::limits::{MAX_SCALE, MAX_VALUE};
pub use model::algorithm::{Algorithm, Claim, Strength};
pub use model::bounds::{Bounds, Outcome};
pub use model::constraint::{Constraint, MAX_VARIABLES, MAX_WEIGHT, Relation};
pub use model::domains::Domains;
pub use model::error::Error;
pub use model::literal::{Change, Literal, Op, Var};
pub use model::measure::Measure;
pub use model::variables::Variables;
pub use propagator::{Propagator, Snapshot};

/// Runs the examples of the manual.
#[cfg(all(doctest, feature = "checker"))]
#[doc = include_str!("../docs/library.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
