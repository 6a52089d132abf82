//! Which findings of models are taken for one fault.
//!
//! Faults live in edge cases, and the smallest models are full of those. Shrinking a wrong optimum of
//! `cumulative` on negative starts could end at a task of duration 0 that another fault gets wrong.
//! So shrinking may add no edge, and a known finding explains only those that have all its edges.

use crate::model::signature::Lengths;
use crate::{Call, Case, Finding, Kind};

/// Each hang takes seconds, so the calls of a group that has hung so often are not posed again.
const MOST_HANGS: u64 = 2;
/// A message with so many groups gets no more of several calls.
const FAMILIAR: usize = 2;

/// Whether a size may be 0, a variable negative, one is given twice or as a view, and all are fixed.
fn edges(case: &Case) -> [bool; 5] {
    let (calls, x) = (case.constraint.calls(), &case.domains.x);
    let mut terms = calls.iter().flat_map(Call::terms);
    [
        terms.any(|(p, term)| {
            !p.is_boolean && p.allowed(&Lengths::default()).0 == 0 && term.bounds(x).0 == 0
        }),
        x.iter().any(|domain| domain.lo() < 0),
        calls.iter().any(Call::has_alias),
        calls.iter().any(Call::has_view),
        calls.iter().flat_map(Call::vars).all(|var| x[var].is_fixed()),
    ]
}

/// Whether `case` has no edge that `other` lacks.
pub(super) fn has_no_other_edge(case: &Case, other: &Case) -> bool {
    edges(case).into_iter().zip(edges(other)).all(|(ours, theirs)| !ours || theirs)
}

/// The name and the annotation of each call, in order of name.
fn labels(case: &Case) -> Vec<(&str, &str)> {
    let calls = case.constraint.calls().iter();
    let mut labels: Vec<_> =
        calls.map(|call| (call.name(), call.annotation.map_or("", |a| a.name()))).collect();
    labels.sort_unstable();
    labels
}

/// Whether `case` calls each constraint at least as often as `part` does.
fn has_calls_of(case: &Case, part: &Case) -> bool {
    let count = |case: &Case, name| {
        case.constraint.calls().iter().filter(|call| call.name() == name).count()
    };
    part.constraint.calls().iter().all(|call| count(case, call.name()) >= count(part, call.name()))
}

/// A finding for each group.
#[derive(Default)]
pub(super) struct Groups(pub Vec<Finding>);

impl Groups {
    /// The known finding that explains this one. A crash's message says more than its calls do.
    pub fn explaining(&mut self, finding: &Finding) -> Option<&mut Finding> {
        let case = &finding.case;
        let alike = self.0.iter().filter(|known| known.is_like(finding)).count();
        // Each constraint is also posed alone, so this hides little, and spares much shrinking.
        let is_familiar =
            finding.kind == Kind::Crash && case.constraint.calls().len() > 1 && alike >= FAMILIAR;
        self.0.iter_mut().filter(|known| known.is_like(finding)).find(|known| match known.kind {
            Kind::Crash | Kind::Malformed | Kind::Timeout => {
                is_familiar || has_calls_of(case, &known.case)
            }
            _ => labels(case) == labels(&known.case) && has_no_other_edge(&known.case, case),
        })
    }

    pub fn expect_a_hang(&self, case: &Case) -> bool {
        let mut hangs =
            self.0.iter().filter(|known| known.kind == Kind::Timeout && known.count >= MOST_HANGS);
        hangs.any(|known| has_calls_of(case, &known.case) && has_no_other_edge(&known.case, case))
    }
}
