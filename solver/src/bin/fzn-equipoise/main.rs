//! `fzn-equipoise`: a FlatZinc solver, Huub with the balancing constraints.

mod adapt;
mod builtin;
mod install;
mod load;
mod native;
mod report;
mod search;
mod source;

use clap::Parser;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use equipoise::Algorithm;
use report::Report;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

/// Solves a FlatZinc file. MiniZinc calls this: `minizinc --solver equipoise model.mzn`.
#[derive(Debug, Parser)]
#[command(name = "fzn-equipoise", version)]
struct Options {
    /// The FlatZinc file, as text or as JSON
    #[arg(required_unless_present = "install")]
    file: Option<PathBuf>,
    /// Print all solutions, or when optimising each better one
    #[arg(short, long)]
    all_solutions: bool,
    /// When optimising, print each better solution
    #[arg(short, long)]
    intermediate: bool,
    /// Stop after N solutions of a satisfaction problem; 0 is all
    #[arg(short, long, value_name = "N")]
    num_solutions: Option<u64>,
    /// Alternate between the search annotation and the solver's own search, with restarts
    #[arg(short, long)]
    free_search: bool,
    /// Print statistics
    #[arg(short, long)]
    statistics: bool,
    /// Stop after this many milliseconds; 0 is no limit
    #[arg(short, long, value_name = "MS")]
    time_limit: Option<u64>,
    /// The algorithm for the balancing constraints to which it applies
    #[arg(long, value_name = "NAME", value_parser = algorithms(), ignore_case = true)]
    algorithm: Option<Algorithm>,
    /// Check every explanation against the exact bound, and stop at a wrong one
    #[arg(long)]
    check_explanations: bool,
    /// Register this solver and its library with MiniZinc [default: ~/.minizinc/solvers]
    #[arg(long, value_name = "DIR", conflicts_with = "file")]
    install: Option<Option<PathBuf>>,
}

fn algorithms() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(Algorithm::ALL.iter().map(|algorithm| algorithm.name()))
        .try_map(|name| Algorithm::from_name(&name).ok_or("no such algorithm"))
}

/// Why a run ends without a search result.
enum Stop {
    /// The model was refuted before search.
    Unsatisfiable,
    /// The input is at fault.
    Input(String),
    /// The solver is at fault.
    Fault(String),
}

fn main() -> ExitCode {
    let options = Options::parse();
    let Some(file) = &options.file else {
        return match install::install(options.install.flatten()) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("fzn-equipoise: {error}");
                ExitCode::from(2)
            }
        };
    };
    let limit = options.time_limit.filter(|&ms| ms > 0).map(Duration::from_millis);
    let report = Report::start(options.statistics, limit);
    let outcome = source::read(file)
        .and_then(|source| load::load(source, &options))
        .and_then(|problem| search::search(problem, &options, &report));
    report.finish(outcome.map_err(|stop| match stop {
        Stop::Input(cause) => Stop::Input(format!("{}: {cause}", file.display())),
        other => other,
    }))
}
