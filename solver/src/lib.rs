//! Equipoise's balancing constraints in [Huub](huub), a clause-learning solver.
//!
//! [`Balancing`] posts any of them on a Huub model. Explanations are built when conflict analysis
//! asks for them. The package also has `fzn-equipoise`, a solver for MiniZinc.
//!
//! ```
//! use equipoise_solver::huub::{model::Model, solver::{Solver, Status}};
//! use equipoise_solver::{Balancing, Constraint, Measure};
//!
//! let mut model = Model::default();
//! let load = [1..=2, 1..=2, 3..=3, 4..=9].map(|domain| model.new_int_decision(domain));
//! let cost = model.new_int_decision(0..=10_000);
//! Balancing::new(Constraint::new(Measure::Gini), load, cost).post(&mut model)?;
//!
//! let (mut solver, map): (Solver, _) = model.lower().reason_eager(true).to_solver()?;
//! let cost = map.get(&mut solver, cost);
//! assert_eq!(solver.solve().minimize(cost), (Status::Complete, Some(1590)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Lower with `reason_eager(true)`
//!
//! Huub 100.1 turns this option of CaDiCaL off by default. Conflict analysis then runs off the start
//! of the trail when every reason that it asks for turns out to hold at the root, which is a failed
//! assertion in a debug build and unchecked in a release build. With the option on, explanations are
//! still built only for the prunings that led to a conflict.

mod audit;
mod filter;
mod post;
mod presolve;
mod propagator;
mod store;

pub use audit::{Audit, AuditReport};
pub use equipoise::{Algorithm, Constraint, Measure, Relation};
pub use huub;
pub use post::{Balancing, PostError};
