//! Another program as the judge of whole answers, such as the one that is extracted from the proofs.

use super::pool::Pool;
use crate::{Answer, Case, Fault};
use serde_json::Value;
use std::sync::Arc;
use std::time::Duration;

/// A shell command for [`Check::judge`](crate::Check::judge).
///
/// It reads a case and then an answer, a line each, and prints a line whose `status` is `accepted`,
/// `unsupported`, or `rejected` with a `reason`.
#[derive(Clone)]
pub struct Judge(Arc<Pool>);

pub(crate) enum Ruling {
    Accepted,
    Rejected(String),
    /// It does not take the case, or ran out of time.
    None,
}

impl Judge {
    /// This command, with a copy for each thread that asks and this long for each answer.
    pub fn new(command: &str, timeout: Duration) -> Self {
        Judge(Pool::new(command, timeout, usize::MAX))
    }

    pub(crate) fn rule(&self, case: &Case, answer: &Answer) -> Result<Ruling, Fault> {
        let sent = Case { expect: None, dive: Vec::new(), after: None, ..case.clone() };
        let ruling = self.0.lend().ask(format!("{sent}\n{}", answer.to_json(case)), |text| {
            let line: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
            match line["status"].as_str() {
                Some("accepted") => Ok(Ruling::Accepted),
                Some("rejected") => Ok(Ruling::Rejected(
                    line["reason"].as_str().unwrap_or("it gives no reason").into(),
                )),
                Some("unsupported") => Ok(Ruling::None),
                _ => Err("the field `status` is not accepted, rejected or unsupported".into()),
            }
        });
        ruling.or_else(|fault| {
            if matches!(fault, Fault::Timeout(_)) { Ok(Ruling::None) } else { Err(fault) }
        })
    }
}
