//! What the fuzz targets do with their bytes. Each function panics when it finds a fault.

mod propagators;
mod readers;

pub use propagators::propagators;
pub use readers::{answer_reader, case_reader, compiled_reader, solutions_reader};
