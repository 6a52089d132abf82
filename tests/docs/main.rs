//! Keeps the manual true.

mod constraints;
mod findings;

use std::path::{Path, PathBuf};

fn path(from_root: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(from_root)
}
