//! What a call of a propagator read and found.

use crate::model::sets;
use crate::model::store::Store;
use crate::{Bounds, Change, Domains, Interval, Literal, Var, Variables};

/// The domains that one call read, and the changes that it made.
///
/// It is all that an explanation needs later. A solver that explains lazily keeps one for each call
/// that changed something, until it backtracks past that call. Any other solver needs only one.
/// Filling it again reuses its memory. As [`Variables`], it gives the domains that were read: for
/// a numeric measure, their bounds.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    /// What each round read, in the one of the two lists that the measure uses. Entries past
    /// `rounds` are spare.
    pub(super) bounds: Vec<Store>,
    pub(super) domains: Vec<Domains>,
    pub(super) rounds: usize,
    pub(super) numeric: bool,
    pub(super) changes: Vec<Change>,
    /// The last of two new bounds that fell into one hole.
    pub(super) crossed: Option<Literal>,
}

/// What one round read.
#[derive(Clone, Copy)]
pub(super) enum Round<'a> {
    Bounds(Bounds<'a>),
    Domains(&'a Domains),
}

impl Snapshot {
    /// An empty one, for a propagator to fill.
    pub fn new() -> Self {
        Snapshot::default()
    }

    /// The changes, to be applied in order. After a failure, those that led to it.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    pub(super) fn start(&mut self, numeric: bool) {
        self.changes.clear();
        (self.rounds, self.numeric, self.crossed) = (0, numeric, None);
    }

    /// The round that drew `conclusion`: the last that did not know it yet.
    pub(super) fn round_of(&self, conclusion: Option<Change>) -> Round<'_> {
        let open = |round: Round<'_>| conclusion.is_none_or(|change| !round.has_made(change));
        let later = 1..self.rounds.max(1);
        self.round(match self.numeric {
            _ if later.is_empty() => 0,
            true => self.bounds[later].partition_point(|store| open(Round::Bounds(store.view()))),
            false => self.domains[later].partition_point(|domains| open(Round::Domains(domains))),
        })
    }

    fn round(&self, index: usize) -> Round<'_> {
        match self.numeric {
            _ if self.rounds == 0 => Round::Bounds(Bounds::new(&[], &[])),
            true => Round::Bounds(self.bounds[index].view()),
            false => Round::Domains(&self.domains[index]),
        }
    }
}

impl<'a> Round<'a> {
    fn has_made(self, change: Change) -> bool {
        let (var, Some(excluded)) = (change.var(), change.excluded()) else { return true };
        match self {
            _ if matches!(var, Var::X(i) if i >= self.count()) => true,
            Round::Bounds(bounds) => sets::within(&[bounds.bounds(var)], excluded).next().is_none(),
            Round::Domains(domains) => sets::within(domains.of(var), excluded).next().is_none(),
        }
    }

    fn count(self) -> usize {
        match self {
            Round::Bounds(bounds) => bounds.count(),
            Round::Domains(domains) => domains.count(),
        }
    }
}

impl Variables for Snapshot {
    fn count(&self) -> usize {
        self.round(0).count()
    }

    fn bounds(&self, var: Var) -> Interval {
        match self.round(0) {
            Round::Bounds(bounds) => bounds.bounds(var),
            Round::Domains(domains) => domains.bounds(var),
        }
    }

    fn runs(&self, var: Var) -> impl Iterator<Item = Interval> {
        let (whole, runs) = match self.round(0) {
            Round::Bounds(bounds) => (Some(bounds.bounds(var)), &[][..]),
            Round::Domains(domains) => (None, domains.of(var)),
        };
        whole.into_iter().chain(runs.iter().copied())
    }
}
