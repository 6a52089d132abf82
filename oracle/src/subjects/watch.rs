//! A subject in this process cannot be interrupted, so a thread prints the case on which it hangs.

use super::lock;
use crate::Case;
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Once, Weak};
use std::thread;
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(200);

/// What one thread is doing.
#[derive(Default)]
struct Slot {
    /// Goes up on entering and on leaving the subject, so it is odd inside.
    calls: AtomicU64,
    /// The case, and how long one call may take.
    case: Mutex<Option<(Arc<Case>, Duration)>>,
    /// The count of calls that was last seen, and since when, until that has been reported.
    seen: Mutex<(u64, Option<Instant>)>,
}

static SLOTS: Mutex<Vec<Weak<Slot>>> = Mutex::new(Vec::new());

thread_local! {
    static SLOT: Arc<Slot> = {
        static WATCHER: Once = Once::new();
        // Without the thread, a hang is only not reported.
        WATCHER.call_once(|| _ = thread::Builder::new().spawn(watch));
        let slot = Arc::new(Slot::default());
        lock(&SLOTS).push(Arc::downgrade(&slot));
        slot
    };
}

fn watch() {
    loop {
        thread::sleep(TICK);
        lock(&SLOTS).retain(|slot| slot.upgrade().inspect(|slot| slot.inspect()).is_some());
    }
}

impl Slot {
    fn inspect(&self) {
        let (calls, mut seen) = (self.calls.load(Relaxed), lock(&self.seen));
        if seen.0 != calls {
            *seen = (calls, Some(Instant::now()));
        } else if let Some((case, limit)) = &*lock(&self.case)
            && calls % 2 == 1
            && seen.1.take_if(|since| since.elapsed() >= *limit).is_some()
        {
            // Not `eprintln!`, which a test harness would hold back until the test ends.
            _ = writeln!(
                io::stderr(),
                "equipoise: no answer within {limit:?}, on this case or one derived from it:\n{case}"
            );
        }
    }
}

/// Names the case of this thread's next calls.
pub(crate) fn begin(case: &Arc<Case>, limit: Duration) {
    SLOT.with(|slot| *lock(&slot.case) = Some((Arc::clone(case), limit)));
}

/// Marks that this thread enters or leaves the subject.
pub(super) fn cross() {
    SLOT.with(|slot| slot.calls.store(slot.calls.load(Relaxed) + 1, Relaxed));
}
