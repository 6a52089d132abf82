//! Whole models, for `--minizinc`, `--flatzinc` and `--models`.

use super::{progress_bar, replay, selection};
use crate::report::{Row, Saved, text};
use crate::{Error, args, tell};
use equipoise_oracle::{BlackBox, Case, Finding, Kind, ModelCheck, Solver};
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// How often the calls that MiniZinc has compiled are posed.
const FAMILY: u64 = 4;
/// A row that nobody named is held to a verdict of its own from so many models on.
const FEWEST_JUDGED: u64 = 100;
/// Where there is no terminal for a bar, a line tells the progress so often.
pub const LINE_EVERY: u64 = 10;

pub fn black_box(arguments: &args::Check) -> Option<BlackBox> {
    let through_minizinc = arguments.minizinc.as_deref().map(BlackBox::minizinc);
    let solver =
        through_minizinc.or_else(|| arguments.flatzinc.as_deref().map(BlackBox::flatzinc))?;
    Some(solver.timeout(arguments.timeout))
}

pub fn rows(arguments: &args::Check) -> Result<Vec<Row>, Error> {
    let options = &arguments.cases;
    let (shard, shards) = options.shard.unwrap_or((0, 1));
    let time = arguments.time.or(options.count.is_none().then_some(Duration::from_secs(60)));
    let jobs = arguments
        .jobs
        .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, Into::into));
    let mut check = ModelCheck::new(selection::constraints(arguments))
        .generator(selection::generator(arguments, None)?)
        .seed(options.seed)
        .shard(shard, shards)
        .threads(jobs)
        .patience(Duration::MAX)
        .family(if arguments.minizinc.is_some() { FAMILY } else { 1 });
    check = time.into_iter().fold(check, ModelCheck::time);
    check = options.count.into_iter().fold(check, ModelCheck::cases);

    // Each finding is saved and shown at once, so that an interrupt loses none.
    let saved: Arc<Mutex<Vec<(Kind, Case, Saved)>>> = Arc::default();
    let length = time.map_or(options.count.unwrap_or(0) / shards, |time| time.as_secs());
    let (bar, solver) =
        (progress_bar(length, "{wide_bar} {elapsed:>3}  {msg:44}"), black_box(arguments));
    check = check.on_finding({
        let (saved, bar, solver, arguments) =
            (Arc::clone(&saved), bar.clone(), solver.clone(), arguments.clone());
        move |finding: &Finding| {
            let files = bar.suspend(|| replay::save(finding, None, solver.as_ref(), &arguments));
            if !arguments.reports.json {
                // If the output has gone, writing the summary says so.
                _ = bar.suspend(|| write!(io::stdout(), "{}", text::finding(finding, &files)));
            }
            saved.lock().unwrap_or_else(PoisonError::into_inner).push((
                finding.kind,
                finding.case.clone(),
                files,
            ));
        }
    });
    check = check.progress({
        let (saved, bar, start) = (Arc::clone(&saved), bar.clone(), Instant::now());
        let (models, lines) = (AtomicU64::new(0), AtomicU64::new(0));
        move |done| {
            let (models, seconds) =
                (models.fetch_add(done, Relaxed) + done, start.elapsed().as_secs());
            let found = saved.lock().unwrap_or_else(PoisonError::into_inner).len();
            let message = format!("{models} models, {}", text::counted(found, "finding"));
            if bar.is_hidden()
                && lines.fetch_max(seconds / LINE_EVERY, Relaxed) < seconds / LINE_EVERY
            {
                tell(format_args!("{seconds} s: {message}"));
            }
            bar.set_position(if time.is_some() { seconds } else { models });
            bar.set_message(message);
        }
    });

    let reports = match (&solver, &arguments.solver) {
        (Some(solver), _) => check.run_with(|| solver.clone()),
        (None, command) => {
            let solver =
                Solver::new(command.as_deref().unwrap_or_default()).timeout(arguments.timeout);
            let solver = solver.copies(arguments.jobs.unwrap_or(1));
            check.run_with(|| solver.clone())
        }
    };
    bar.finish_and_clear();

    let saved = saved.lock().unwrap_or_else(PoisonError::into_inner);
    let files = |finding: &Finding| {
        let found =
            saved.iter().find(|(kind, case, _)| (*kind, case) == (finding.kind, &finding.case));
        found.map(|(_, _, files)| files.clone()).unwrap_or_default()
    };
    let rows = reports.into_iter().map(|(constraint, report)| Row {
        subject: "solver",
        relation: None,
        counts: selection::is_named(options, &constraint)
            || !report.is_lacking() && report.cases >= FEWEST_JUDGED,
        saved: report.findings.iter().map(files).collect(),
        constraint,
        report,
    });
    Ok(rows.collect())
}
