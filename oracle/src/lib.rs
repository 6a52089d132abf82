#![doc = include_str!("../README.md")]

// Each folder uses only those before it: model, catalogue, oracles, generate, format, subjects, check.
pub mod catalogue;
mod check;
mod format;
#[cfg(feature = "arbitrary")]
#[doc(hidden)]
pub mod fuzzing;
mod generate;
mod model;
mod oracles;
mod subjects;

#[cfg(feature = "proptest")]
pub use check::strategy;
pub use check::{Check, Finding, Kind, ModelCheck, Report, Verdict, Witness};
pub use format::{AnswerWriter, ReadError, Reader};
pub use generate::Generator;
pub use model::answer::{Answer, Explanation, Status};
pub use model::call::{Annotation, Arg, Call, Term};
pub use model::case::{Case, Expect, Step};
pub use model::claim::{Claim, Strength};
pub use model::constraint::{Constraint, MAX_VALUE, MAX_VARIABLES};
pub use model::definition::{Definition, Values};
pub use model::dice::Dice;
pub use model::domain::Domain;
pub use model::domains::Domains;
pub use model::literal::{Literal, Op, Var};
pub use model::measure::{Measure, Relation};
pub use model::search::{Goal, Search};
pub use model::signature::{Length, Parameter};
pub use model::wide::{Fact, WideExplanation};
#[cfg(feature = "highs")]
pub use oracles::Highs;
pub use oracles::{Budget, Enumerate, Levels, Mip, Oracle, Shave, Undecided, oracles};
#[doc(hidden)]
pub use subjects::shell::quoted;
pub use subjects::{BlackBox, Fault, Judge, Reference, Solver, Subject};
