//! What a flat model is about: which variables follow from others, and what makes up each load.
//!
//! All of it is read from the constraints, and none from names or annotations. [`total`], [`rows`]
//! and [`one_sided`] change the model, and keep its answers. The rest only steers the search, where
//! a wrong guess costs time and nothing else.

mod by_item;
mod definitions;
mod form;
mod loads;
pub mod one_sided;
pub mod rows;
pub mod total;

pub use definitions::Definitions;
pub use form::{Atom, Form};
pub use loads::{Group, Share, Structure, add_counts};
