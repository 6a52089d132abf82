//! All output, and how a run ends: at the end of search, at the time limit, on a signal or a panic.
//!
//! However it ends, the best solution so far is printed, whole and once.

use crate::Stop;
use huub::solver::Status;
use std::fmt::Display;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

/// How long the solver has to notice that it should stop. Only search looks; loading does not.
const GRACE: Duration = Duration::from_millis(150);

#[derive(Clone)]
pub struct Report(Arc<Shared>);

struct Shared {
    start: Instant,
    with_statistics: bool,
    verbose: bool,
    stopping: AtomicBool,
    found: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    solutions: u64,
    /// The best solution, if it is not yet printed.
    held: Option<String>,
    statistics: Vec<(&'static str, String)>,
}

impl Report {
    pub fn start(with_statistics: bool, verbose: bool, limit: Option<Duration>) -> Report {
        let report = Report(Arc::new(Shared {
            start: Instant::now(),
            with_statistics,
            verbose,
            stopping: AtomicBool::new(false),
            found: Mutex::default(),
        }));
        let signalled = report.clone();
        if let Err(error) = ctrlc::set_handler(move || signalled.interrupt()) {
            eprintln!("fzn-equipoise: an interrupt will lose the best solution: {error}");
        }
        if let Some(limit) = limit {
            let timed = report.clone();
            thread::spawn(move || {
                thread::sleep(limit);
                timed.interrupt();
            });
        }
        // Any panic is an error, and none can unwind through CaDiCaL.
        let panicked = report.clone();
        std::panic::set_hook(Box::new(move |panic| {
            let cause = panic.payload_as_str().unwrap_or("no cause given");
            let place = panic.location().map(|at| format!(" ({at})")).unwrap_or_default();
            panicked.finish(Err(Stop::Fault(format!("cannot solve this model: {cause}{place}"))));
        }));
        report
    }

    pub fn elapsed(&self) -> Duration {
        self.0.start.elapsed()
    }

    pub fn progress(&self, what: impl Display) {
        if self.0.verbose {
            let _ = writeln!(std::io::stderr(), "% {:.3} s: {what}", self.elapsed().as_secs_f64());
        }
    }

    pub fn is_stopping(&self) -> bool {
        self.0.stopping.load(Ordering::Relaxed)
    }

    /// Asks every search to stop.
    pub fn stop(&self) {
        self.0.stopping.store(true, Ordering::Relaxed);
    }

    fn interrupt(&self) {
        self.stop();
        thread::sleep(GRACE);
        self.finish(Ok(Status::Unknown));
    }

    fn found(&self) -> MutexGuard<'_, Found> {
        self.0.found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Prints a solution at once, or else at the end unless a better one comes.
    pub fn solution(&self, assignments: String, at_once: bool) {
        let text = assignments + "----------\n";
        let mut found = self.found();
        found.solutions += 1;
        if at_once { print(&text) } else { found.held = Some(text) }
    }

    pub fn statistic(&self, name: &'static str, value: impl Display) {
        let value = value.to_string();
        let statistics = &mut self.found().statistics;
        statistics.retain(|&(other, _)| other != name);
        statistics.push((name, value));
    }

    /// Prints what is left and ends the process. The lock is held so that no other thread does.
    pub fn finish(&self, outcome: Result<Status, Stop>) -> ! {
        let mut found = self.found();
        let mut text = found.held.take().unwrap_or_default();
        let (status, code) = match &outcome {
            Ok(Status::Complete) => ("==========\n", 0),
            Ok(Status::Unsatisfiable) | Err(Stop::Unsatisfiable) => {
                ("=====UNSATISFIABLE=====\n", 0)
            }
            Ok(_) if found.solutions == 0 => ("=====UNKNOWN=====\n", 0),
            Ok(_) => ("", 0),
            Err(Stop::Fault(_)) => ("=====ERROR=====\n", 1),
            Err(Stop::Input(_)) => ("=====ERROR=====\n", 2),
        };
        text += status;
        if let Err(Stop::Fault(cause) | Stop::Input(cause)) = &outcome {
            let _ = writeln!(std::io::stderr(), "fzn-equipoise: {cause}");
        }
        if self.0.with_statistics && code != 2 {
            text += &format!("%%%mzn-stat: solutions={}\n", found.solutions);
            for (name, value) in &found.statistics {
                text += &format!("%%%mzn-stat: {name}={value}\n");
            }
            text += "%%%mzn-stat-end\n";
        }
        print(&text);
        process::exit(code)
    }
}

pub fn warn(what: impl Display) {
    let _ = writeln!(std::io::stderr(), "fzn-equipoise: warning: {what}");
}

fn print(text: &str) {
    let mut out = std::io::stdout().lock();
    if let Err(error) = out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        if error.kind() == std::io::ErrorKind::BrokenPipe {
            process::exit(0);
        }
        let _ = writeln!(std::io::stderr(), "fzn-equipoise: cannot write the output: {error}");
        process::exit(1);
    }
}
