//! `check`: which rows to run, and running them.

use crate::report::{self, Row, Saved};
use crate::subject::{self, Ours};
use crate::{Error, args, input, tell};
use equipoise::Algorithm;
use equipoise_oracle::{
    Answer, Case, Check, Constraint, Fault, Finding, Generator, MAX_VALUE, Measure, Reference,
    Relation, Report, Solver, Subject,
};
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;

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

/// The cases of a row of ours, chosen so that all rows take about 15 seconds on two cores.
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

type Given = BTreeMap<(Measure, Relation), Vec<Case>>;

/// Reads files until the end or the first error.
fn read(arguments: &args::Check, given: &mut Given) -> Result<(), String> {
    for file in &arguments.files {
        for read in input::cases(file)? {
            let (_, case) = read?;
            if !arguments.cases.fixed_sum
                || !case.constraint.measure.has_sum()
                || case.domains.sum.is_fixed()
            {
                given
                    .entry((case.constraint.measure, case.constraint.relation))
                    .or_default()
                    .push(case);
            }
        }
    }
    Ok(())
}

fn plans(arguments: &args::Check, given: &Given) -> Vec<Plan> {
    fn chosen<T: PartialEq>(list: &[T], item: &T) -> bool {
        list.is_empty() || list.contains(item)
    }
    let (options, from_files) = (&arguments.cases, !arguments.files.is_empty());
    let algorithms: Vec<_> = match arguments.solver {
        Some(_) => vec![None],
        None if from_files && arguments.algorithm.is_empty() => vec![Some(Algorithm::Strongest)],
        None => Algorithm::ALL
            .iter()
            .filter(|a| chosen(&arguments.algorithm, a))
            .map(|&a| Some(a))
            .collect(),
    };
    let mut plans = Vec::new();
    for algorithm in algorithms {
        for &measure in Measure::ALL.iter().filter(|m| chosen(&options.constraint, m)) {
            for &relation in Relation::ALL.iter().filter(|r| chosen(&options.relation, r)) {
                let mut given = given.get(&(measure, relation)).cloned();
                // What a file expects is the strongest answer.
                if algorithm.is_some_and(|algorithm| algorithm != Algorithm::Strongest) {
                    given.iter_mut().flatten().for_each(|case| case.expect = None);
                }
                let cases = match (&given, algorithm) {
                    (Some(given), _) => given.len() as u64,
                    (None, _) if from_files => continue,
                    (None, Some(algorithm)) if !applies(algorithm, measure, relation) => continue,
                    (None, Some(ours)) => {
                        options.count.unwrap_or(usual_cases(ours, measure, relation))
                    }
                    (None, None) => options.count.unwrap_or(2000),
                };
                let constraint = Constraint::new(measure).with_relation(relation);
                plans.push(Plan { algorithm, constraint, given, cases });
            }
        }
    }
    plans
}

fn generator(options: &args::Cases, algorithm: Option<Algorithm>) -> Result<Generator, String> {
    let (fewest, most) = (options.min_vars, options.max_vars.unwrap_or(options.min_vars.max(50)));
    let (least, greatest) =
        (options.min_value.unwrap_or(-MAX_VALUE), options.max_value.unwrap_or(MAX_VALUE));
    if fewest > most {
        return Err(format!("--min-vars {fewest} is above --max-vars {most}"));
    }
    if least > greatest {
        return Err(format!("--min-value {least} is above --max-value {greatest}"));
    }
    let mut generator = Generator::default().variables(fewest..=most).values(least..=greatest);
    if let Some(percent) = options.large.or(algorithm.map(|_| 0.1)) {
        generator = generator.large(percent);
    }
    if let Some(most) = options.max_cost {
        generator = generator.max_cost(most);
    }
    let switches: [(bool, fn(_) -> _); 6] = [
        (options.fixed_sum, Generator::fixed_sum),
        (options.no_holes, Generator::without_holes),
        (options.no_repeats, Generator::without_repeats),
        (options.root, Generator::with_root),
        (options.weights || algorithm == Some(Algorithm::Strongest), Generator::with_weights),
        (!options.dives && algorithm.is_none(), Generator::without_dives),
    ];
    Ok(switches
        .into_iter()
        .fold(generator, |generator, (on, set)| if on { set(generator) } else { generator }))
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
    rival: Option<Outside>,
    reference: Option<Reference>,
}

fn run(
    plan: &Plan,
    arguments: &args::Check,
    commands: &Commands,
    bar: &ProgressBar,
) -> Result<Report, String> {
    let (options, bar) = (&arguments.cases, bar.clone());
    let (shard, shards) = options.shard.unwrap_or((0, 1));
    let mut check = Check::new(plan.constraint.clone())
        .generator(generator(options, plan.algorithm)?)
        .cases(plan.cases)
        .seed(options.seed)
        .shard(shard, shards)
        .progress(move |done| bar.inc(done));
    check = match (arguments.claim, plan.algorithm) {
        (None, Some(algorithm)) => check.claim_by(move |case| subject::claim(algorithm, case)),
        (claim, _) => check.claim(claim.unwrap_or_default()),
    };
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
    if arguments.reference_only {
        check = check.without_slow_oracles();
    }
    Ok(match &commands.solver {
        Some(solver) => run_with(&check, plan, || solver.clone()),
        None => run_with(&check, plan, || Ours::new(plan.algorithm.unwrap_or_default(), true)),
    })
}

fn run_with<S: Subject>(check: &Check, plan: &Plan, make: impl Fn() -> S + Sync) -> Report {
    match &plan.given {
        Some(cases) => check.replay(cases, make),
        None => check.run_with(make),
    }
}

/// A word as a shell must be given it.
fn quoted(word: &str) -> String {
    let plain =
        !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./,".contains(c));
    if plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// Saves the case of a finding, and gives the command that shows the fault again.
fn save(finding: &Finding, algorithm: Option<Algorithm>, arguments: &args::Check) -> Option<Saved> {
    let (options, directory) = (&arguments.cases, &arguments.reports.findings);
    let saved = (!arguments.reports.no_save).then(|| finding.save(directory))?;
    let failed =
        |error: &_| tell(format_args!("cannot save a finding in {}: {error}", directory.display()));
    let file = saved.inspect_err(failed).ok()?.display().to_string();
    let valued = [
        ("solver", arguments.solver.clone()),
        ("algorithm", algorithm.filter(|&a| a != Algorithm::Strongest).map(|a| a.to_string())),
        ("claim", arguments.claim.map(|claim| claim.to_string())),
        ("stronger-than", arguments.stronger_than.clone()),
        ("oracle", arguments.oracle.clone()),
        ("min-value", options.min_value.map(|value| value.to_string())),
        ("max-value", options.max_value.map(|value| value.to_string())),
        ("max-cost", options.max_cost.map(|value| value.to_string())),
        ("timeout", Some(arguments.timeout.as_secs_f64().to_string()).filter(|time| time != "10")),
    ];
    let switches = [
        ("fixed-sum", options.fixed_sum),
        ("no-holes", options.no_holes),
        ("root", options.root),
        ("weights", options.weights),
        ("dives", options.dives),
    ];
    let valued = valued
        .into_iter()
        .filter_map(|(flag, value)| Some(format!(" --{flag} {}", quoted(&value?))));
    let switches =
        switches.into_iter().filter(|switch| switch.1).map(|(flag, _)| format!(" --{flag}"));
    let replay =
        format!("equipoise check {}{}", quoted(&file), valued.chain(switches).collect::<String>());
    Some(Saved { file, replay })
}

fn progress_bar(cases: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} cases  {msg:44}");
    ProgressBar::new(cases).with_style(style.unwrap_or(ProgressStyle::default_bar()))
}

/// Why a run without findings proves nothing, if it does not.
fn emptiness(total: &Report, arguments: &args::Check) -> Option<String> {
    let Report { cases, unsupported, undecided, .. } = total;
    if total.checked() == 0 {
        Some(format!(
            "nothing was checked: of {cases} cases, {unsupported} are unsupported and {undecided} undecided"
        ))
    } else if arguments.oracle.is_some() && !total.oracles.contains_key("reference") {
        Some("the command of --oracle decided no case".into())
    } else if arguments.stronger_than.is_some() && total.compared == 0 {
        Some("the command of --stronger-than answered no case".into())
    } else {
        None
    }
}

pub fn check(arguments: &args::Check) -> Result<ExitCode, Error> {
    let (start, mut given) = (Instant::now(), Given::new());
    let bad_input = read(arguments, &mut given).err();
    if let Some(error) = bad_input.clone().filter(|_| given.is_empty()) {
        return Err(error.into());
    }
    let junit = arguments.reports.junit.as_deref().map(report::JUnit::create).transpose()?;
    let plans = plans(arguments, &given);
    let commands = Commands {
        solver: arguments.solver.as_ref().map(|command| Outside::new(command, arguments)),
        rival: arguments.stronger_than.as_ref().map(|command| Outside::new(command, arguments)),
        reference: arguments
            .oracle
            .as_ref()
            .map(|command| Reference::new(command, arguments.timeout)),
    };
    let shards = arguments.cases.shard.map_or(1, |(_, shards)| shards);
    let bar =
        progress_bar(plans.iter().fold(0, |all, plan| (plan.cases / shards).saturating_add(all)));

    let (mut rows, mut total, mut stopped) = (Vec::new(), Report::default(), 0);
    for plan in &plans {
        let Constraint { measure, relation, .. } = plan.constraint;
        let subject = plan.algorithm.map_or("solver", Algorithm::name);
        bar.set_message(format!("{subject} {measure} {relation}"));
        let report = run(plan, arguments, &commands, &bar)?;
        let saved = report
            .findings
            .iter()
            .map(|finding| bar.suspend(|| save(finding, plan.algorithm, arguments)));
        let row = Row { subject, measure, relation, saved: saved.collect(), report };
        if !arguments.reports.json {
            bar.suspend(|| write!(io::stdout(), "{}", report::text::findings(&row)))?;
        }
        total.merge(row.report.clone());
        stopped += usize::from(row.report.stopped && plan.algorithm.is_none());
        let never_answers =
            row.report.stopped && row.report.oracles.is_empty() && plan.algorithm.is_none();
        rows.push(row);
        if total.error.is_some()
            || stopped == MOST_STOPPED
            || never_answers && total.oracles.is_empty()
        {
            break;
        }
    }
    bar.finish_and_clear();

    let unproven = || emptiness(&total, arguments).filter(|_| total.findings.is_empty());
    total.error = total.error.clone().or(bad_input).or_else(unproven);
    junit.map(|junit| junit.write(&rows, &total)).transpose()?;
    if arguments.reports.json {
        writeln!(io::stdout(), "{}", report::json::report(&rows, &total, arguments.cases.seed))?;
    } else if total.error.is_none() || total.checked() > 0 {
        write!(io::stdout(), "{}", report::text::summary(&rows, &total))?;
        let seconds = start.elapsed().as_secs_f64();
        tell(format_args!("{seconds:.1} s, {:.0} cases a second", total.cases as f64 / seconds));
    }
    match total.error {
        Some(error) => Err(error.into()),
        None => Ok(ExitCode::from(u8::from(!total.findings.is_empty()))),
    }
}
