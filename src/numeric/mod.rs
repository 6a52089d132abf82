//! The propagators of the numeric measures.

pub(crate) mod measure;
