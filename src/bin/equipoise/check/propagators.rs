//! A row for each propagator and constraint, on drawn cases or on those of files.

use super::selection::{self, chosen};
use super::{models, progress_bar, replay};
use crate::args::{self, Choice};
use crate::report::{Row, text};
use crate::subject::{self, Ours};
use crate::{Error, tell};
use equipoise::Algorithm;
use equipoise_oracle::{
    Answer, BlackBox, Case, Check, Constraint, Fault, Judge, Measure, Reference, Relation, Report,
    Solver, Subject,
};
use indicatif::ProgressBar;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::{Duration, Instant};

/// After so many rows that a solver's crashes or hangs cut short, the others are not run.
const MOST_STOPPED: usize = 3;

/// One row of the report, before it is run.
struct Plan {
    /// `None` is the outside solver.
    algorithm: Option<Algorithm>,
    constraint: Constraint,
    given: Option<Vec<Case>>,
    cases: u64,
}

/// The cases of a row of ours, chosen so that all rows take about 25 seconds on two cores.
fn usual_cases(algorithm: Algorithm, measure: Measure, relation: Relation) -> u64 {
    use Measure::{Deviation, Gini, Spread};
    match (algorithm, measure, relation) {
        (Algorithm::Strongest, Deviation | Spread | Gini, Relation::AtMost) => 400_000,
        (Algorithm::Strongest, _, Relation::AtMost) => 25_000,
        (Algorithm::Strongest, ..) => 5000,
        _ => 2000,
    }
}

fn applies(algorithm: Algorithm, measure: Measure, relation: Relation) -> bool {
    let measure = equipoise::Measure::from_name(measure.name());
    let relation = equipoise::Relation::from_name(relation.name());
    measure
        .zip(relation)
        .is_some_and(|(measure, relation)| algorithm.claim(measure, relation).is_some())
}

fn plans(arguments: &args::Check, cases: Vec<Case>) -> Vec<Plan> {
    let from_files = !arguments.files.is_empty();
    let algorithms: Vec<_> = match &arguments.algorithm[..] {
        _ if arguments.solver.is_some() || arguments.poses_models() => vec![None],
        [] if from_files => vec![Some(Algorithm::Strongest)],
        named => Algorithm::ALL.iter().filter(|a| chosen(named, a)).map(|&a| Some(a)).collect(),
    };
    let mut given: BTreeMap<_, Vec<Case>> = BTreeMap::new();
    for case in cases {
        let constraint = &case.constraint;
        given
            .entry((constraint.measure, constraint.name().to_owned(), constraint.relation))
            .or_default()
            .push(case);
    }
    let mut plans = Vec::new();
    for algorithm in algorithms {
        for mut cases in given.values().cloned() {
            // What a file expects is the strongest answer.
            if algorithm.is_some_and(|algorithm| algorithm != Algorithm::Strongest) {
                cases.iter_mut().for_each(|case| case.expect = None);
            }
            let constraint = cases[0].constraint.clone();
            plans.push(Plan {
                algorithm,
                constraint,
                cases: cases.len() as u64,
                given: Some(cases),
            });
        }
        for constraint in selection::constraints(arguments).into_iter().filter(|_| !from_files) {
            let Constraint { measure, relation, .. } = constraint;
            let usual = match algorithm {
                Some(ours) if !applies(ours, measure, relation) => continue,
                _ if arguments.time.is_some() => u64::MAX,
                Some(ours) => usual_cases(ours, measure, relation),
                None => 2000,
            };
            plans.push(Plan {
                algorithm,
                constraint,
                given: None,
                cases: arguments.cases.count.unwrap_or(usual),
            });
        }
    }
    plans
}

/// An outside solver. One that ignored `weights` would answer another question, so it is sent none
/// unless it is said to understand them.
#[derive(Clone)]
struct Outside {
    solver: Solver,
    weights: bool,
}

impl Outside {
    fn new(command: &str, arguments: &args::Check) -> Self {
        let solver =
            Solver::new(command).timeout(arguments.timeout).copies(arguments.jobs.unwrap_or(1));
        let solver = if arguments.cases.dives { solver.with_dives() } else { solver };
        Outside { solver, weights: arguments.cases.weights }
    }
}

impl Subject for Outside {
    fn post(&mut self, case: &Case) -> Result<Answer, Fault> {
        if case.constraint.weights.is_some() && !self.weights {
            return Ok(Answer::unsupported());
        }
        self.solver.post(case)
    }

    fn narrow(&mut self, case: &Case) -> Result<Answer, Fault> {
        self.solver.narrow(case)
    }

    fn push(&mut self) {
        self.solver.push();
    }

    fn pop(&mut self) {
        self.solver.pop();
    }
}

/// The commands that all rows share.
struct Commands {
    solver: Option<Outside>,
    black_box: Option<BlackBox>,
    rival: Option<Outside>,
    reference: Option<Reference>,
    judge: Option<Judge>,
}

fn run(
    plan: &Plan,
    arguments: &args::Check,
    commands: &Commands,
    time: Option<Duration>,
    bar: &ProgressBar,
) -> Result<Report, String> {
    let (options, bar) = (&arguments.cases, bar.clone());
    let (shard, shards) = options.shard.unwrap_or((0, 1));
    let mut check = Check::new(plan.constraint.clone())
        .generator(selection::generator(arguments, plan.algorithm)?)
        .patience(if plan.algorithm.is_some() { arguments.timeout } else { Duration::MAX })
        .cases(plan.cases)
        .seed(options.seed)
        .shard(shard, shards)
        .progress(move |done| bar.inc(done));
    check = match (arguments.claim, plan.algorithm) {
        (None, Some(algorithm)) => check.claim_by(move |case| subject::claim(algorithm, case)),
        (claim, _) => check.claim(claim.unwrap_or_default()),
    };
    check = time.into_iter().fold(check, Check::time);
    if let Some(jobs) = arguments.jobs {
        check = check.threads(jobs);
    }
    if let Some(rival) = commands.rival.clone() {
        // Where the other command breaks there is nothing to compare with.
        check = check.at_least_as_strong_as(move |case| {
            rival.clone().post(case).unwrap_or(Answer::unsupported())
        });
    }
    if let Some(reference) = commands.reference.clone() {
        check = check.reference(reference);
    }
    check = commands.judge.clone().into_iter().fold(check, Check::judge);
    if arguments.reference_only {
        check = check.without_slow_oracles();
    }
    Ok(match commands {
        Commands { black_box: Some(solver), .. } => run_with(&check, plan, || solver.clone()),
        Commands { solver: Some(solver), .. } => run_with(&check, plan, || solver.clone()),
        _ => run_with(&check, plan, || Ours::new(plan.algorithm.unwrap_or_default(), true)),
    })
}

fn run_with<S: Subject>(check: &Check, plan: &Plan, make: impl Fn() -> S + Sync) -> Report {
    match &plan.given {
        Some(cases) => check.replay(cases, make),
        None => check.run_with(make),
    }
}

pub fn rows(arguments: &args::Check, given: Vec<Case>) -> Result<Vec<Row>, Error> {
    let (start, options) = (Instant::now(), &arguments.cases);
    let plans = plans(arguments, given);
    let commands = Commands {
        solver: arguments.solver.as_ref().map(|command| Outside::new(command, arguments)),
        black_box: models::black_box(arguments).map(BlackBox::without_short_cuts),
        rival: arguments.stronger_than.as_ref().map(|command| Outside::new(command, arguments)),
        judge: arguments.judge.as_ref().map(|command| Judge::new(command, arguments.timeout)),
        reference: arguments
            .oracle
            .as_ref()
            .map(|command| Reference::new(command, arguments.timeout)),
    };
    let shards = options.shard.map_or(1, |(_, shards)| shards);
    let cases = plans.iter().fold(0, |all, plan| (plan.cases / shards).saturating_add(all));
    let bar = progress_bar(
        cases,
        match arguments.time {
            Some(_) => "{elapsed:>3} {human_pos} cases  {msg}",
            None => "{wide_bar} {human_pos}/{human_len} cases  {msg:44}",
        },
    );
    let has_group = options.constraint.iter().any(|choice| matches!(choice, Choice::Group(_)));

    let mut told = start;
    let (mut rows, mut stopped, mut has_answered) = (Vec::new(), 0, false);
    for (done, plan) in plans.iter().enumerate() {
        let (subject, name) =
            (plan.algorithm.map_or("solver", Algorithm::name), plan.constraint.name());
        let relation = plan.constraint.measure.has_cost().then_some(plan.constraint.relation);
        bar.set_message(format!("{subject} {name} {}", relation.map_or("", Relation::name)));
        // Without a terminal there is no bar.
        if bar.is_hidden()
            && arguments.time.is_some()
            && told.elapsed().as_secs() >= models::LINE_EVERY
        {
            tell(format_args!("{} s: {done} of {} rows", start.elapsed().as_secs(), plans.len()));
            told = Instant::now();
        }
        let share = arguments
            .time
            .map(|time| time.saturating_sub(start.elapsed()) / (plans.len() - done) as u32);
        let report = run(plan, arguments, &commands, share, &bar)?;
        let save = |finding| {
            bar.suspend(|| {
                replay::save(finding, plan.algorithm, commands.black_box.as_ref(), arguments)
            })
        };
        let saved = report.findings.iter().map(save).collect();
        let counts = !report.is_lacking() || !has_group || selection::is_named(options, name);
        let row = Row { subject, constraint: name.into(), relation, saved, counts, report };
        if !arguments.reports.json {
            bar.suspend(|| write!(io::stdout(), "{}", text::findings(&row)))?;
        }
        let is_broken = row.report.stopped && plan.algorithm.is_none();
        stopped += usize::from(is_broken);
        has_answered |= !row.report.oracles.is_empty();
        let is_over =
            row.report.error.is_some() || stopped == MOST_STOPPED || is_broken && !has_answered;
        rows.push(row);
        if is_over {
            break;
        }
    }
    bar.finish_and_clear();
    Ok(rows)
}
