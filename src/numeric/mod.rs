//! The propagators of the numeric measures.

mod both;
mod dispersion;
mod filter;
pub(crate) mod measure;
pub(crate) mod simd;

pub(crate) use filter::{Filter, Question, claim};
