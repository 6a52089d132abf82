//! Cases from a file or from standard input.

use equipoise_oracle::{Case, Reader};
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

/// The cases of a file, or of standard input for `-`, each with its place as `FILE: line N`.
pub fn cases(path: &Path) -> Result<impl Iterator<Item = Result<(String, Case), String>>, String> {
    let (input, name): (Box<dyn Read>, _) = if path == Path::new("-") {
        (Box::new(io::stdin().lock()), String::new())
    } else if path.is_dir() {
        return Err(format!("{} is a directory: give the case files in it", path.display()));
    } else {
        let file =
            File::open(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        (Box::new(file), format!("{}: ", path.display()))
    };
    Ok(Reader::new(BufReader::new(input)).map(move |read| match read {
        Ok((line, case)) => Ok((format!("{name}line {line}"), case)),
        Err(error) => Err(format!("{name}{error}")),
    }))
}
