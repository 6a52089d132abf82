//! `check`: read the files, run the rows, and report.

mod models;
mod propagators;
mod replay;
mod selection;

use crate::report::{self, Outcome, Row};
use crate::{Error, args, input, tell};
use equipoise_oracle::{Case, Report, Verdict};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;

/// Reads files until the end or the first error.
fn read(arguments: &args::Check, given: &mut Vec<Case>) -> Result<(), String> {
    for file in &arguments.files {
        for read in input::cases(file)? {
            let (_, case) = read?;
            given.extend(selection::takes(&arguments.cases, &case).then_some(case));
        }
    }
    Ok(())
}

fn progress_bar(length: u64, template: &str) -> ProgressBar {
    ProgressBar::new(length)
        .with_style(ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar()))
}

/// Why a run without findings is an error, if it is.
fn emptiness(total: &Report, arguments: &args::Check) -> Option<String> {
    let Report { cases, unsupported, undecided, .. } = total;
    if total.checked() == 0 {
        Some(format!(
            "nothing was checked: of {cases} cases, {unsupported} are unsupported and {undecided} undecided"
        ))
    } else if arguments.oracle.is_some() && !total.oracles.contains_key("reference") {
        Some("the command of --oracle decided no case".into())
    } else if arguments.judge.is_some() && !total.oracles.contains_key("judge") {
        Some("the command of --judge judged no answer".into())
    } else if arguments.stronger_than.is_some() && total.compared == 0 {
        Some("the command of --stronger-than answered no case".into())
    } else {
        None
    }
}

pub fn check(arguments: &args::Check) -> Result<ExitCode, Error> {
    let (start, mut given) = (Instant::now(), Vec::new());
    selection::validate(arguments)?;
    let junit =
        arguments.reports.junit.as_deref().map(|path| report::JUnit::new(path, &arguments.files));
    let junit = junit.transpose()?;
    let bad_input = read(arguments, &mut given).err();
    if let Some(error) = bad_input.clone().filter(|_| given.is_empty()) {
        return Err(error.into());
    }
    let rows: Vec<Row> = match arguments.poses_models() {
        true if arguments.files.is_empty() => models::rows(arguments)?,
        _ => propagators::rows(arguments, given)?,
    };

    let mut outcome = Outcome::new(rows);
    let total = &mut outcome.total;
    let unproven = emptiness(total, arguments).filter(|_| total.findings.is_empty());
    total.error = total.error.take().or(bad_input).or(unproven);
    let written = junit.map(|junit| junit.write(&outcome)).transpose();
    let total = &outcome.total;
    if arguments.reports.json {
        writeln!(io::stdout(), "{}", report::json::report(&outcome, arguments.cases.seed))?;
    } else if total.error.is_none() || total.checked() > 0 {
        write!(io::stdout(), "{}", report::text::summary(&outcome, arguments.poses_models()))?;
        let (seconds, what) = (
            start.elapsed().as_secs_f64(),
            if arguments.poses_models() { "models" } else { "cases" },
        );
        tell(format_args!("{seconds:.1} s, {:.0} {what} a second", total.cases as f64 / seconds));
    }
    written?;
    match (&total.error, outcome.verdict()) {
        (Some(error), _) => Err(error.clone().into()),
        (None, Verdict::Failed) => Ok(ExitCode::FAILURE),
        (None, doubt @ Verdict::Inconclusive(_))
            if arguments.strict || arguments.poses_models() =>
        {
            Err(doubt.to_string().into())
        }
        (None, _) => Ok(ExitCode::SUCCESS),
    }
}
