//! Keeps the manual true.

mod constraints;
mod findings;

use std::path::{Path, PathBuf};

fn path(from_root: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(from_root)
}

#[test]
fn the_readme_shows_the_roster_as_it_is() {
    assert!(include_str!("../../README.md").contains(include_str!("../../docs/roster.mzn")));
}
