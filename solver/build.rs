//! Lists the files of `mznlib/` for `--install`, which embeds them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=mznlib");
    let mut names = Vec::new();
    list(Path::new("mznlib"), "", &mut names)?;
    names.sort();

    let mut table = String::from("&[\n");
    for name in names {
        let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/mznlib/\", {name:?})");
        writeln!(table, "    ({name:?}, include_str!({path})),")?;
    }
    table.push_str("]\n");
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("mznlib.rs"), table)?)
}

/// Adds the MiniZinc files in `folder` and below it, each as `prefix` and its path from there.
fn list(folder: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            list(&entry.path(), &format!("{name}/"), names)?;
        } else if entry.path().is_file() && entry.path().extension().is_some_and(|e| e == "mzn") {
            names.push(name);
        }
    }
    Ok(())
}
