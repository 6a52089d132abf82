//! Explaining propagators for balancing constraints.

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
