//! Registering the solver with MiniZinc. The library is part of the binary, so that
//! `cargo install` brings all that is needed.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::{env, fs};

macro_rules! embedded {
    ($($path:literal),* $(,)?) => {
        [$(($path, include_str!(concat!("../../../mznlib/", $path)))),*]
    };
}

const CONFIGURATION: &str = include_str!("../../../equipoise.msc");
const LIBRARY: &[(&str, &str)] = &embedded![
    "equipoise.mzn",
    "native/equipoise.mzn",
    "native/fzn_all_different_int.mzn",
    "native/fzn_cumulative.mzn",
    "native/fzn_diffn.mzn",
    "native/fzn_diffn_k.mzn",
    "native/fzn_diffn_nonstrict.mzn",
    "native/fzn_diffn_nonstrict_k.mzn",
    "native/fzn_disjunctive_strict.mzn",
    "native/fzn_regular.mzn",
    "native/fzn_seq_precede_chain_int.mzn",
    "native/fzn_table_int.mzn",
    "native/fzn_value_precede_chain_int.mzn",
    "native/redefinitions-2.0.mzn",
    "native/redefinitions.mzn",
];

pub fn install(directory: Option<PathBuf>) -> Result<(), String> {
    let directory = directory
        .or_else(|| Some(env::home_dir()?.join(".minizinc").join("solvers")))
        .ok_or("there is no home directory: give one, as in --install DIR")?;
    let library = directory.join("equipoise");
    for (path, text) in LIBRARY {
        write(&library.join(path), text)?;
    }

    let executable = env::current_exe().map_err(|error| format!("cannot find myself: {error}"))?;
    let mut configuration: Value =
        serde_json::from_str(CONFIGURATION).map_err(|e| e.to_string())?;
    configuration["executable"] = executable.to_string_lossy().into();
    configuration["mznlib"] = "equipoise/native".into();
    let path = directory.join("equipoise.msc");
    write(&path, &format!("{configuration:#}\n"))?;

    println!("Wrote {}", path.display());
    println!("Solve with:    minizinc --solver equipoise model.mzn");
    println!("Other solvers: minizinc --solver NAME -I {} model.mzn", library.display());
    Ok(())
}

fn write(path: &Path, text: &str) -> Result<(), String> {
    (path.parent().map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| fs::write(path, text))
        .map_err(|error| format!("cannot write {}: {error}", path.display()))
}
