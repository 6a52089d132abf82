//! `fzn-equipoise`: a FlatZinc solver, Huub with the balancing constraints.
//!
//! A file goes through [`read`] to a [`flat`] model, through [`prepare`] ([`presolve`],
//! [`structure`] and [`rewrite`]) to [`search`], which has Huub solve what it [`lower`]s. All output is in [`report`].

mod flat;
mod install;
mod lower;
mod prepare;
mod presolve;
mod read;
mod report;
mod rewrite;
mod search;
mod structure;

use clap::Parser;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use equipoise::Algorithm;
use equipoise_solver::direct::Log;
use huub::solver::Status;
use report::Report;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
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
    /// Use the solver's own search, of which the search annotation is one part
    #[arg(short, long)]
    free_search: bool,
    /// Print statistics
    #[arg(short, long)]
    statistics: bool,
    /// Stop after this many milliseconds; 0 is no limit
    #[arg(short, long, value_name = "MS")]
    time_limit: Option<u64>,
    /// The seed of all random choices
    #[arg(short, long, value_name = "SEED", allow_negative_numbers = true)]
    random_seed: Option<i128>,
    /// Run N searches that share the best solution and the bound
    #[arg(short, long, value_name = "N")]
    parallel: Option<usize>,
    /// Report progress on the standard error stream
    #[arg(short, long)]
    verbose: bool,
    /// The algorithm for the balancing constraints to which it applies
    #[arg(long, value_name = "NAME", value_parser = algorithms(), ignore_case = true)]
    algorithm: Option<Algorithm>,
    /// Check every explanation against the exact bound, and stop at a wrong one
    #[arg(long)]
    check_explanations: bool,
    /// Write the explanations that the search uses to this file, for the proved judge
    #[arg(long, value_name = "FILE")]
    write_explanations: Option<PathBuf>,
    /// That file, once it is open.
    #[arg(skip)]
    log: Option<Arc<Log>>,
    /// Register this solver and its library with MiniZinc [default: its folder for your solvers]
    #[arg(long, value_name = "DIR", conflicts_with = "file")]
    install: Option<Option<PathBuf>>,
}

impl Options {
    fn open_log(&mut self) -> Result<(), String> {
        let Some(path) = &self.write_explanations else { return Ok(()) };
        let model = self.file.as_ref().and_then(|file| file.canonicalize().ok());
        if model.is_some() && model == path.canonicalize().ok() {
            return Err(format!(
                "--write-explanations would overwrite the model {}",
                path.display()
            ));
        }
        let file = File::create(path)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        self.log = Some(Arc::new(Log::new(file)));
        Ok(())
    }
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

impl From<flat::Refuted> for Stop {
    fn from(_: flat::Refuted) -> Stop {
        Stop::Unsatisfiable
    }
}

fn main() -> ExitCode {
    let mut options = Options::parse();
    if let Err(error) = options.open_log() {
        eprintln!("fzn-equipoise: {error}");
        return ExitCode::from(2);
    }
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
    let report = Report::start(options.statistics, options.verbose, limit);
    report.finish(solve(file, &options, &report).map_err(|stop| match stop {
        Stop::Input(cause) => Stop::Input(format!("{}: {cause}", file.display())),
        other => other,
    }))
}

fn solve(file: &Path, options: &Options, report: &Report) -> Result<Status, Stop> {
    let bytes = std::fs::read(file).map_err(|error| Stop::Input(error.to_string()))?;
    let source = read::read(&String::from_utf8_lossy(&bytes)).map_err(Stop::Input)?;
    drop(bytes);
    source.warnings.iter().for_each(report::warn);
    report.progress(format_args!("read {} constraints", source.model.constraints.len()));
    let model = prepare::prepare(&source, options.algorithm)?;
    report.progress(format_args!("prepared {} constraints", model.constraints.len()));
    search::search(&source, model, options, report)
}
