//! How long to wait for an answer.

use std::time::Duration;

/// The full timeout until it has been used up once. The hangs that follow, most of them while that
/// one is shrunk, get ten times the slowest answer.
#[derive(Clone, Copy, Default)]
pub(super) struct Patience {
    /// The longest that an answer has taken, if there has been one.
    slowest: Option<Duration>,
    has_hung: bool,
}

impl Patience {
    /// At most `timeout`, and if that allows, at least `least`.
    pub fn time(self, timeout: Duration, least: Duration) -> Duration {
        let short = self.slowest.map_or(Duration::from_secs(2), |slowest| 10 * slowest);
        if self.has_hung { timeout.min(short.max(least)) } else { timeout }
    }

    pub fn answered(&mut self, after: Duration) {
        self.slowest = self.slowest.max(Some(after));
    }

    pub fn hung(&mut self) {
        self.has_hung = true;
    }
}
