//! A run of whole models, for a solver that searches.
//!
//! A finding is shrunk as soon as it is seen, first by leaving out calls. Shrinking stops as soon as
//! a known finding explains what is left.

use super::groups::{Groups, has_no_other_edge};
use super::one_case::{Depth, HANG, TOO_MUCH_TROUBLE, examine};
use super::run::{Deadlines, on_threads};
use super::shrink::{Limits, keeping, shrink};
use crate::generate::models::{Deck, Decks};
use crate::model::definition::Shared;
use crate::model::dice::Dice;
use crate::subjects::lock;
use crate::{
    Call, Case, Check, Constraint, Finding, Generator, Kind, Measure, Report, Subject, catalogue,
};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// A constraint is taken to be lacking once so many models of it alone were refused, and none answered.
const MOST_REFUSED: u64 = 12;
/// Where new calls are costly, the subject hears of so many models at once.
const BATCH: u64 = 24;

type Listener<T> = Option<Arc<dyn Fn(&T) + Send + Sync>>;

/// A test of a whole solver. It poses single constraints and models of two to five, with aliases,
/// views, annotations and objectives, and compares all solutions or the optimum with enumeration.
///
/// ```
/// use equipoise_oracle::{Answer, Case, Constraint, Kind, ModelCheck};
///
/// let check = ModelCheck::new(Constraint::named("int_mod")).cases(10);
/// let rows = check.run_with(|| |_: &Case| Answer::fail());
/// assert_eq!(rows[0].1.findings[0].kind, Kind::LostSolution);
/// ```
#[derive(Clone)]
pub struct ModelCheck {
    definitions: Vec<Shared>,
    check: Check,
    family: u64,
    found: Listener<Finding>,
}

impl ModelCheck {
    /// A test for a minute of these constraints of the [catalogue] or of your own, with seed 0, on
    /// all cores, with values within ±10,000.
    pub fn new(constraints: impl IntoIterator<Item = Constraint>) -> Self {
        let mut definitions: Vec<Shared> = Vec::new();
        for constraint in constraints {
            let named =
                || catalogue::overloads(&format!("{}_{}", constraint.measure, constraint.relation));
            let all =
                if constraint.measure.has_cost() { named() } else { vec![constraint.clone()] };
            for definition in all.iter().filter_map(Constraint::definition) {
                definitions.extend((!definitions.contains(definition)).then(|| definition.clone()));
            }
        }
        let check = Check::new(Measure::Predicate)
            .generator(Generator::default().values(-10_000..=10_000).with_views());
        ModelCheck { definitions, check, family: 1, found: None }
    }

    /// Which models to draw: their values, the lengths of their lists, holes, aliases and views.
    #[must_use]
    pub fn generator(self, generator: Generator) -> Self {
        ModelCheck { check: self.check.generator(generator), ..self }
    }

    /// Stops after about this many models, in all shards together, and then has no time limit
    /// unless one is set.
    #[must_use]
    pub fn cases(self, cases: u64) -> Self {
        ModelCheck { check: self.check.cases(cases), ..self }
    }

    /// See [`Check::time`].
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        ModelCheck { check: self.check.time(time), ..self }
    }

    /// See [`Check::patience`].
    #[must_use]
    pub fn patience(self, patience: Duration) -> Self {
        ModelCheck { check: self.check.patience(patience), ..self }
    }

    /// The seed, which decides every model.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        ModelCheck { check: self.check.seed(seed), ..self }
    }

    /// See [`Check::shard`].
    #[must_use]
    pub fn shard(self, number: u64, count: u64) -> Self {
        ModelCheck { check: self.check.shard(number, count), ..self }
    }

    /// How many threads to use.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        ModelCheck { check: self.check.threads(threads), ..self }
    }

    /// Poses the calls of each model about this many times, on narrower domains and with other goals,
    /// and [announces](Subject::prepare) many at once.
    /// That pays where new calls are costly, as with [`BlackBox::minizinc`](crate::BlackBox::minizinc).
    #[must_use]
    pub fn family(self, size: u64) -> Self {
        ModelCheck { family: size.max(1), ..self }
    }

    /// Calls `done` with the number of models finished since its last call.
    #[must_use]
    pub fn progress(self, done: impl Fn(u64) + Send + Sync + 'static) -> Self {
        ModelCheck { check: self.check.progress(done), ..self }
    }

    /// Calls `found` with each new finding as soon as it is shrunk.
    #[must_use]
    pub fn on_finding(self, found: impl Fn(&Finding) + Send + Sync + 'static) -> Self {
        ModelCheck { found: Some(Arc::new(found)), ..self }
    }

    /// Gives a report for each constraint, with its name: of the models that start with it, and of
    /// the findings that do. `make` is called for each thread, after a crash, and while shrinking.
    pub fn run_with<S: Subject>(&self, make: impl Fn() -> S + Sync) -> Vec<(String, Report)> {
        let Check { cases, time, seed, shard: (shard, shards), .. } = self.check;
        let deadlines =
            Deadlines::after(time.or(cases.is_none().then_some(Duration::from_secs(60))));
        let mut rows: Vec<Row> = Vec::new();
        for definition in &self.definitions {
            if rows.iter().all(|row| row.name != definition.name()) {
                rows.push(Row { name: definition.name().into(), ..Row::default() });
            }
        }
        let builtins = catalogue::group("builtins").unwrap_or_default();
        let is_builtin = |definition: &&Shared| {
            builtins.iter().any(|builtin| builtin.definition() == Some(definition))
        };
        let decks = Decks {
            all: Deck::new(self.definitions.iter().cloned()),
            builtins: Deck::new(self.definitions.iter().filter(is_builtin).cloned()),
        };
        let mut first_round = self.definitions.clone();
        Dice::new(seed, u64::MAX).shuffle(&mut first_round);

        let run = Run {
            settings: self,
            make: &make,
            deadlines,
            state: Mutex::new(State { rows, ..State::default() }),
        };
        let next = AtomicU64::new(0);
        on_threads(self.check.threads, u64::MAX, || {
            let mut subject = make();
            let (batch, mut is_spent) = (if self.family > 1 { BATCH } else { 1 }, false);
            while !is_spent && !run.is_over() {
                let first = next.fetch_add(batch, Relaxed);
                let (mut roots, mut rest) = (Vec::new(), Vec::new());
                for index in (first..first + batch).map(|position| position * shards + shard) {
                    let left =
                        cases.unwrap_or(u64::MAX).saturating_sub(index.saturating_mul(self.family));
                    is_spent = left == 0;
                    let mut dice = Dice::new(seed, index);
                    // Every constraint is reached early, on its own, and with a solution. Only every
                    // other model is for that, so that a short run has others too.
                    let plain = first_round.get(index as usize / 2).filter(|_| index % 2 == 0);
                    let lead = plain.or_else(|| decks.all.draw(&mut dice)).filter(|_| left > 0);
                    let drawn = lead.and_then(|lead| {
                        self.check.generator.model(lead, &decks, plain.is_some(), &mut dice)
                    });
                    if let Some(root) = drawn.and_then(|case| run.supported(&case)) {
                        roots.push(root);
                        rest.push((left.min(self.family), dice));
                    }
                }
                subject.prepare(&roots);
                for (root, (size, mut dice)) in
                    roots.into_iter().zip(rest).take_while(|_| !run.is_over())
                {
                    run.family(root, size, &mut dice, &mut subject);
                }
            }
        });
        let State { mut rows, groups, .. } = std::mem::take(&mut *lock(&run.state));
        for finding in groups.0 {
            rows.iter_mut()
                .filter(|row| row.name == finding.case.constraint.name())
                .for_each(|row| row.report.findings.push(finding.clone()));
        }
        rows.into_iter().map(|row| (row.name, row.report)).collect()
    }
}

#[derive(Default)]
struct Row {
    name: String,
    report: Report,
    /// Whether any model with it was answered, and how many of it alone were refused.
    is_answered: bool,
    refused: u64,
}

impl Row {
    fn is_lacking(&self) -> bool {
        self.report.lacking.is_some() || !self.is_answered && self.refused >= MOST_REFUSED
    }
}

#[derive(Default)]
struct State {
    rows: Vec<Row>,
    groups: Groups,
    /// The crashes and hangs since the last answer, or an error.
    trouble: u32,
}

impl State {
    fn row(&mut self, name: &str) -> &mut Row {
        let position = self.rows.iter().position(|row| row.name == name).unwrap_or(0);
        &mut self.rows[position]
    }
}

struct Run<'a, M> {
    settings: &'a ModelCheck,
    make: &'a M,
    deadlines: Deadlines,
    state: Mutex<State>,
}

impl<S: Subject, M: Fn() -> S> Run<'_, M> {
    fn is_over(&self) -> bool {
        let state = lock(&self.state);
        self.deadlines.time_is_up()
            || state.trouble >= TOO_MUCH_TROUBLE
            || state.rows.iter().all(Row::is_lacking)
    }

    /// The model without the calls that the solver lacks, unless its first is one.
    fn supported(&self, case: &Case) -> Option<Case> {
        let mut state = lock(&self.state);
        let kept: Vec<bool> = case
            .constraint
            .calls()
            .iter()
            .map(|call| !state.row(call.name()).is_lacking())
            .collect();
        kept[0]
            .then(|| if kept.contains(&false) { keeping(case, |i| kept[i]) } else { case.clone() })
    }

    /// Poses a model and its relatives, up to the first that is not answered right.
    fn family(&self, case: Case, size: u64, dice: &mut Dice, subject: &mut S) {
        let Some(mut root) =
            self.supported(&case).filter(|case| !lock(&self.state).groups.expect_a_hang(case))
        else {
            return;
        };
        let mut report = self.pose(&root, subject);
        // The calls of a refused model are posed one by one, and it is posed again without those refused.
        let calls = root.constraint.calls().len();
        if report.unsupported > 0 && calls > 1 {
            let is_taken = |i| {
                let alone = self.supported(&keeping(&root, |other| other == i));
                alone.is_some_and(|alone| self.pose(&alone, subject).unsupported == 0)
            };
            let taken: Vec<bool> = (0..calls).map(is_taken).collect();
            if taken[0] && taken.contains(&false) {
                root = keeping(&root, |i| taken[i]);
                report = self.pose(&root, subject);
            }
        }
        if !self.record(&root, report) {
            return;
        }
        for case in self.settings.check.generator.relatives(&root, size as usize - 1, dice) {
            if self.is_over() || !self.record(&case, self.pose(&case, subject)) {
                return;
            }
        }
    }

    /// Examines one model, and learns what the solver has.
    fn pose(&self, case: &Case, subject: &mut S) -> Report {
        let mut report = Report::default();
        let trouble = examine(
            &self.settings.check,
            &Arc::new(case.clone()),
            Depth::Sampled(1),
            &mut report,
            subject,
        );
        if trouble > 0 {
            *subject = (self.make)();
        }
        let (mut state, calls) = (lock(&self.state), case.constraint.calls());
        if let Some(name) =
            report.lacking.take().filter(|name| calls.iter().any(|call| call.name() == name))
        {
            let row = &mut state.row(&name).report;
            row.lacking = Some(name);
        }
        if report.unsupported == 0 {
            calls.iter().map(Call::name).for_each(|name| state.row(name).is_answered = true);
        } else if let [call] = calls {
            state.row(call.name()).refused += 1;
        }
        // A solver that answers other models in between has faults, and is not broken.
        let answered = trouble == 0 && report.unsupported == 0 && state.trouble < TOO_MUCH_TROUBLE;
        state.trouble = if answered {
            0
        } else {
            state.trouble + if trouble == 1 { 4 } else { trouble.min(3 * HANG) }
        };
        report.stopped = state.trouble >= TOO_MUCH_TROUBLE;
        report
    }

    /// Counts a model, and files its finding. True if it was answered, and rightly.
    fn record(&self, case: &Case, mut report: Report) -> bool {
        let findings = std::mem::take(&mut report.findings);
        let is_right = findings.is_empty() && report.unsupported == 0 && report.error.is_none();
        if report.unsupported == 0 {
            report.count_features(case, None);
        }
        lock(&self.state).row(case.constraint.name()).report.merge(report);
        self.settings.check.progress.iter().for_each(|done| done(1));
        for finding in findings {
            let is_known =
                |finding: &Finding| lock(&self.state).groups.explaining(finding).is_some();
            let shrunk = shrink(
                &self.settings.check,
                finding,
                self.make,
                Limits {
                    deadline: self.deadlines.shrinking,
                    is_known: &is_known,
                    may_try: has_no_other_edge,
                },
            );
            // One slow answer on a busy machine is no hang.
            if shrunk.kind == Kind::Timeout && !shrunk.repeats {
                lock(&self.state).row(case.constraint.name()).report.undecided += 1;
                continue;
            }
            let mut state = lock(&self.state);
            if let Some(known) = state.groups.explaining(&shrunk) {
                known.count += 1;
            } else {
                self.settings.found.iter().for_each(|found| found(&shrunk));
                state.groups.0.push(shrunk);
            }
        }
        is_right
    }
}
