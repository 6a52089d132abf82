//! Many cases on many threads, with a result that does not depend on how they were shared out.

use super::exam::{Depth, Exam, TOO_MUCH_TROUBLE};
use super::{Check, shrink};
use crate::{Case, Finding, Report, Subject};
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

/// One subject answers up to this many consecutive cases, whichever thread runs them.
const BATCH: u64 = 64;
/// A short run has smaller batches, so that a slow subject still gets several threads.
const FEWEST_BATCHES: u64 = 16;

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

    fn group(&mut self, finding: Finding) {
        let alike = self.total.findings.iter_mut().filter(|kept| kept.kind == finding.kind);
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

fn lock(ledger: &Mutex<Ledger>) -> MutexGuard<'_, Ledger> {
    ledger.lock().unwrap_or_else(PoisonError::into_inner)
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

    let work = || loop {
        let start = batches.fetch_add(1, Relaxed).saturating_mul(batch);
        let end = count.min(start.saturating_add(batch));
        if start >= end {
            return;
        }
        let (mut subject, mut part, mut first) = (make(), Report::default(), start);
        for position in start..end {
            if troubled.load(Relaxed) < position && lock(&ledger).ends_before(position) {
                return;
            }
            let (case, slack, depth) = draw(position * shards + shard);
            let unsupported = part.unsupported;
            let trouble = Exam::new(check, &case, depth, &mut part).take(&mut subject);
            if part.unsupported == unsupported {
                part.count_features(&case, slack);
            }
            if trouble > 0 || position + 1 == end {
                lock(&ledger).add(first, std::mem::take(&mut part), trouble);
                first = position + 1;
            }
            if trouble > 0 {
                troubled.fetch_min(position, Relaxed);
                subject = make();
            }
        }
        check.progress.iter().for_each(|done| done(end - start));
    };
    let threads =
        check.threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, Into::into));
    thread::scope(|scope| {
        for _ in 1..count.div_ceil(batch).min(threads as u64) {
            // The threads that do start share the work of one that cannot.
            _ = thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });

    let mut report = std::mem::take(&mut lock(&ledger).total);
    report.stopped = report.cases < count;
    let mut findings = std::mem::take(&mut report.findings);
    findings.sort_by_key(|finding| finding.kind);
    for finding in findings {
        let shrunk =
            if report.error.is_some() { finding } else { shrink::shrink(check, finding, make) };
        let twin = |kept: &&mut Finding| (kept.kind, &kept.case) == (shrunk.kind, &shrunk.case);
        match report.findings.iter_mut().find(twin) {
            Some(kept) => kept.count += shrunk.count,
            None => report.findings.push(shrunk),
        }
    }
    report
}
