//! The subject of the command when it is given no solver: our own propagators.

pub use equipoise::checker::{Ours, claim};
