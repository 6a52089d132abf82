//! The command around the translator. Run it from the project's root.

mod compare;
mod mutate;
mod source;

use source::Source;
use std::path::Path;
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

const USAGE: &str = "usage: kernels translate DIRECTORY      write the Gallina there
       kernels compare DIRECTORY        write both sides of its test there
       kernels mutate DIRECTORY EVERY [NAME...]
           in copies of that build, try every EVERY-th mutant whose file or function is named";

fn run(arguments: &[&str]) -> Result<()> {
    match arguments {
        ["translate", directory] => {
            source::write(&Source::listed()?, Path::new(directory)).map(drop)
        }
        ["compare", directory] => compare::write(&Source::listed()?, Path::new(directory)),
        ["mutate", directory, every, names @ ..] if let Ok(every) = every.parse() => {
            mutate::run(&Source::listed()?, Path::new(directory), every, names)
        }
        _ => Err(USAGE.into()),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
