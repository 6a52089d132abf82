//! The files that are translated.

use crate::Result;
use std::fs;
use std::path::Path;
use translator::{Program, coq_module};

const LIST: &str = "proofs/translated.txt";

#[derive(Clone)]
pub struct Source {
    pub path: String,
    pub module: String,
    pub text: String,
}

pub fn read(path: &str) -> Result<String> {
    Ok(fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?)
}

impl Source {
    /// In the order of the list, in which each file comes after those that it uses.
    pub fn listed() -> Result<Vec<Source>> {
        let source = |path: &str| {
            let module = Path::new(path).file_stem().unwrap_or_default().to_string_lossy().into();
            Ok(Source { path: path.into(), module, text: read(path)? })
        };
        read(LIST)?.lines().map(str::trim).filter(|line| !line.is_empty()).map(source).collect()
    }
}

/// Translates each source into `directory`. A file that would not change is left, for `make`.
pub fn write(sources: &[Source], directory: &Path) -> Result<Program> {
    let mut program = Program::default();
    for Source { path, module, text } in sources {
        let gallina = program.translate(module, text).map_err(|error| {
            let start = error.span().start();
            format!("{path}:{}:{}: {error}", start.line, start.column + 1)
        })?;
        let file = directory.join(coq_module(module) + ".v");
        if fs::read_to_string(&file).ok().as_ref() != Some(&gallina) {
            fs::write(&file, gallina).map_err(|error| format!("{}: {error}", file.display()))?;
        }
    }
    Ok(program)
}
