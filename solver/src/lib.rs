//! Equipoise's balancing constraints in [Huub](huub), a clause-learning solver.
//!
//! [`Balancing`] posts any of them on a Huub model, and [`Lowering`] makes a solver of it.
//! Explanations are built when conflict analysis asks for them. The package also has
//! `fzn-equipoise`, a solver for MiniZinc.
//!
//! ```
//! use equipoise_solver::huub::{model::Model, solver::Status};
//! use equipoise_solver::{Balancing, Constraint, Lowering, Measure};
//!
//! let mut model = Model::default();
//! let load = [1..=2, 1..=2, 3..=3, 4..=9].map(|domain| model.new_int_decision(domain));
//! let cost = model.new_int_decision(0..=10_000);
//! Balancing::new(Constraint::new(Measure::Gini), load, cost).post(&mut model)?;
//!
//! let (mut solver, map) = Lowering::new().to_solver(&mut model)?;
//! let cost = map.get(&mut solver, cost);
//! assert_eq!(solver.solve().minimize(cost), (Status::Complete, Some(1590)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod audit;
#[doc(hidden)]
pub mod direct;
mod log;
mod lowering;
mod post;
mod presolve;
mod propagator;
mod scope;

pub use audit::{Audit, AuditReport};
pub use equipoise::{Algorithm, Constraint, Measure, Relation};
pub use huub;
pub use lowering::Lowering;
pub use post::{Balancing, PostError};
