//! Registering the solver with MiniZinc. The library is part of the binary, so that
//! `cargo install` brings all that is needed.

use serde_json::Value;
use std::ffi::OsString;
use std::io::Write;
use std::path::{self, Path, PathBuf};
use std::{env, fs, io};

const CONFIGURATION: &str = include_str!("../../../equipoise.msc");
/// Every file of `mznlib/` with its text, as `build.rs` found them.
const LIBRARY: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/mznlib.rs"));

/// Like `println!`, but the installation goes on if nobody reads.
macro_rules! say {
    ($($text:tt)*) => {
        drop(writeln!(io::stdout(), $($text)*))
    };
}

pub fn install(directory: Option<PathBuf>) -> Result<(), String> {
    let usual = user_solvers(cfg!(windows), |name| env::var_os(name));
    let directory = directory.map_or_else(|| usual.clone(), Ok)?;
    let directory = path::absolute(&directory).map_err(cannot("use", &directory))?;
    let executable = env::current_exe().map_err(|error| format!("cannot find myself: {error}"))?;

    let library = directory.join("equipoise");
    for (name, text) in LIBRARY {
        if write(&library.join(name), text)?.is_some_and(|old| old != text.as_bytes()) {
            say!("Replaced {}", library.join(name).display());
        }
    }
    remove_leftovers(&library)?;

    let mut configuration: Value =
        serde_json::from_str(CONFIGURATION).map_err(|e| e.to_string())?;
    configuration["executable"] = executable.to_string_lossy().into();
    configuration["mznlib"] = "equipoise/native".into();
    let path = directory.join("equipoise.msc");
    if let Some(old) = write(&path, &format!("{configuration:#}\n"))? {
        say!("Replaced {}, {}", path.display(), describe(&old));
    }

    say!("Wrote {}", path.display());
    if usual.is_ok_and(|usual| usual == directory) {
        say!("Solve with:    minizinc --solver equipoise model.mzn");
    } else {
        say!("Solve with:    minizinc --solver {} model.mzn", path.display());
        say!("               or --solver equipoise, with its folder in MZN_SOLVER_PATH");
    }
    say!("Other solvers: minizinc --solver NAME -I {} model.mzn", library.display());
    Ok(())
}

/// Where MiniZinc looks for a user's solvers. It is the same on macOS as on Linux.
fn user_solvers(
    windows: bool,
    variable: impl Fn(&str) -> Option<OsString>,
) -> Result<PathBuf, String> {
    let (name, folder) = if windows { ("APPDATA", "MiniZinc") } else { ("HOME", ".minizinc") };
    match variable(name).filter(|base| !base.is_empty()) {
        Some(base) => Ok(PathBuf::from(base).join(folder).join("solvers")),
        None => Err(format!("{name} is not set: give a folder, as in --install DIR")),
    }
}

/// Removes the redefinitions that another version installed and this one lacks. MiniZinc would
/// go on using them, for constraints that this solver may not take.
fn remove_leftovers(library: &Path) -> Result<(), String> {
    let native = library.join("native");
    for entry in fs::read_dir(&native).map_err(cannot("read", &native))? {
        let path = entry.map_err(cannot("read", &native))?.path();
        let ours = LIBRARY.iter().any(|(name, _)| library.join(name) == path);
        if !ours && path.is_file() && path.extension().is_some_and(|e| e == "mzn") {
            fs::remove_file(&path).map_err(cannot("remove", &path))?;
            say!("Removed {}, which this version does not have", path.display());
        }
    }
    Ok(())
}

fn describe(configuration: &[u8]) -> String {
    let old: Value = serde_json::from_slice(configuration).unwrap_or_default();
    match (old["version"].as_str(), old["executable"].as_str()) {
        (Some(version), Some(executable)) => format!("which ran version {version} at {executable}"),
        _ => "which named no version or no executable".into(),
    }
}

/// Writes a file, and returns what it held before.
fn write(path: &Path, text: &str) -> Result<Option<Vec<u8>>, String> {
    let old = fs::read(path).ok();
    (path.parent().map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| fs::write(path, text))
        .map_err(cannot("write", path))?;
    Ok(old)
}

fn cannot(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> String {
    move |error| format!("cannot {verb} {}: {error}", path.display())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_has_the_folder_that_minizinc_reads() {
        let set = |name: &str| Some(name.to_lowercase().into());
        assert_eq!(user_solvers(false, set), Ok("home/.minizinc/solvers".into()));
        assert_eq!(user_solvers(true, set), Ok("appdata/MiniZinc/solvers".into()));
        assert!(user_solvers(true, |_| None).unwrap_err().starts_with("APPDATA is not set"));
        assert!(user_solvers(false, |_| Some("".into())).is_err());
    }
}
