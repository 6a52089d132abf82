//! Every propagator of Pumpkin, under each of its options, as a subject of the checker.

mod definitions;
mod faults;
mod model;
mod post;
mod propagation;
mod rows;
mod search;
mod setup;

pub use faults::{Detour, remove_confirmed};
pub use propagation::Propagation;
pub use rows::{Effort, Mode, Row};
pub use search::Search;
pub use setup::Setup;
