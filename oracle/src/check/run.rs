//! Many cases on many threads, with a result that does not depend on how they were shared out.

use super::one_case::{Depth, TOO_MUCH_TROUBLE, examine};
use super::{Check, shrink};
use crate::subjects::lock;
use crate::{Case, Finding, Report, Subject};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

/// One subject answers up to this many consecutive cases, whichever thread runs them.
const BATCH: u64 = 64;
/// A short run has smaller batches, so that a slow subject still gets several threads.
const FEWEST_BATCHES: u64 = 16;

/// A row has at most so many crashes with different messages. Later ones are counted with the last.
const MOST_MESSAGES: usize = 10;
/// A run against the clock ends when it has had so many cases, and all are unsupported.
const MOST_REFUSED: u64 = 500;

/// When a run against the clock stops drawing cases, and when it stops shrinking.
#[derive(Clone, Copy)]
pub(super) struct Deadlines {
    drawing: Option<Instant>,
    pub shrinking: Option<Instant>,
}

impl Deadlines {
    pub fn after(time: Option<Duration>) -> Self {
        let drawing = time.and_then(|time| Instant::now().checked_add(time));
        let more = time.map(|time| (time / 10).max(Duration::from_secs(10)));
        Deadlines {
            drawing,
            shrinking: drawing.zip(more).and_then(|(end, more)| end.checked_add(more)),
        }
    }

    pub fn time_is_up(self) -> bool {
        self.drawing.is_some_and(|end| Instant::now() >= end)
    }
}

/// Runs `work` on so many threads, by default one a core, this one among them.
pub(super) fn on_threads(threads: Option<usize>, most: u64, work: impl Fn() + Sync) {
    let threads = threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, Into::into));
    thread::scope(|scope| {
        for _ in 1..most.min(threads as u64) {
            // The threads that do start share the work of one that cannot.
            _ = thread::Builder::new().spawn_scoped(scope, &work);
        }
        work();
    });
}

/// The case of an index, how far its cost is above the minimum, and how closely to examine it.
type Draw<'a> = dyn Fn(u64) -> (Case, Option<i128>, Depth) + Sync + 'a;

/// Adds up the parts of a run in the order of their cases, until there has been too much trouble.
#[derive(Default)]
struct Ledger {
    total: Report,
    /// The position of the first case that is not in the total.
    next: u64,
    /// By first position: a part, and the trouble that its last case caused.
    waiting: BTreeMap<u64, (Report, u32)>,
    trouble: u32,
    /// The findings to keep of each kind.
    keep: usize,
}

impl Ledger {
    fn add(&mut self, first: u64, part: Report, trouble: u32) {
        self.waiting.insert(first, (part, trouble));
        while self.trouble < TOO_MUCH_TROUBLE
            && let Some((mut part, trouble)) = self.waiting.remove(&self.next)
        {
            self.next += part.cases;
            self.trouble += trouble;
            part.findings.drain(..).for_each(|finding| self.group(finding));
            self.total.merge(part);
        }
    }

    /// Adds the parts that wait for cases which the clock has cut off.
    fn close(&mut self) {
        while let Some((first, (part, trouble))) = self.waiting.pop_first() {
            self.next = first;
            self.add(first, part, trouble);
            if self.trouble >= TOO_MUCH_TROUBLE {
                break;
            }
        }
    }

    fn group(&mut self, finding: Finding) {
        let findings = &mut self.total.findings;
        let is_full = findings.iter().filter(|kept| kept.kind == finding.kind).count()
            >= MOST_MESSAGES.max(self.keep);
        let lumped = is_full && !findings.iter().any(|kept| kept.is_like(&finding));
        let alike = findings
            .iter_mut()
            .filter(|kept| kept.is_like(&finding) || lumped && kept.kind == finding.kind);
        match alike.enumerate().last() {
            Some((earlier, last)) if earlier + 1 >= self.keep => {
                let count = last.count + 1;
                if shrink::size(&finding.case) < shrink::size(&last.case) {
                    *last = finding;
                }
                last.count = count;
            }
            _ => self.total.findings.push(finding),
        }
    }

    /// Whether the run is sure to end before this position.
    fn ends_before(&self, position: u64) -> bool {
        let known: u32 = self.waiting.range(..position).map(|(_, (_, trouble))| trouble).sum();
        self.trouble + known >= TOO_MUCH_TROUBLE
    }
}

pub(super) fn run<S: Subject>(
    check: &Check,
    all: u64,
    draw: &Draw<'_>,
    keep: usize,
    make: &(impl Fn() -> S + Sync),
) -> Report {
    let (shard, shards) = check.shard;
    let count = all.saturating_sub(shard).div_ceil(shards);
    let batch = (count / FEWEST_BATCHES).clamp(1, BATCH);
    let ledger = Mutex::new(Ledger { keep, ..Ledger::default() });
    let (batches, troubled) = (AtomicU64::new(0), AtomicU64::new(u64::MAX));

    let deadlines = Deadlines::after(check.time);
    let is_refused =
        |total: &Report| total.cases >= MOST_REFUSED && total.unsupported == total.cases;

    on_threads(check.threads, count.div_ceil(batch), || {
        loop {
            let start = batches.fetch_add(1, Relaxed).saturating_mul(batch);
            let end = count.min(start.saturating_add(batch));
            let is_over = start > 0 && deadlines.time_is_up()
                || check.time.is_some() && is_refused(&lock(&ledger).total);
            if start >= end || is_over {
                return;
            }
            let (mut subject, mut part, mut first) = (make(), Report::default(), start);
            for position in start..end {
                if troubled.load(Relaxed) < position && lock(&ledger).ends_before(position) {
                    return;
                }
                let (case, slack, depth) = draw(position * shards + shard);
                let unsupported = part.unsupported;
                let case = Arc::new(case);
                let trouble = examine(check, &case, depth, &mut part, &mut subject);
                let is_last = position + 1 == end || deadlines.time_is_up();
                if part.unsupported == unsupported {
                    part.count_features(&case, slack);
                }
                if trouble > 0 || is_last {
                    lock(&ledger).add(first, std::mem::take(&mut part), trouble);
                    first = position + 1;
                }
                if trouble > 0 {
                    troubled.fetch_min(position, Relaxed);
                    subject = make();
                }
                if is_last {
                    check.progress.iter().for_each(|done| done(position + 1 - start));
                    break;
                }
            }
        }
    });

    let mut ledger = lock(&ledger);
    if ledger.trouble < TOO_MUCH_TROUBLE {
        ledger.close();
    }
    let mut report = std::mem::take(&mut ledger.total);
    report.stopped = report.cases < count && ledger.trouble >= TOO_MUCH_TROUBLE;
    let mut findings = std::mem::take(&mut report.findings);
    findings.sort_by_key(|finding| finding.kind);
    for finding in findings {
        let shrunk = if report.error.is_some() {
            finding
        } else {
            shrink::shrink(check, finding, make, shrink::Limits::until(deadlines.shrinking))
        };
        let twin = |kept: &&mut Finding| kept.is_like(&shrunk) && kept.case == shrunk.case;
        match report.findings.iter_mut().find(twin) {
            Some(kept) => kept.count += shrunk.count,
            None => report.findings.push(shrunk),
        }
    }
    report
}
