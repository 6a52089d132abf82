//! The command line.

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand, value_parser};
use equipoise::Algorithm;
use equipoise_oracle::{Claim, Constraint, Generator, MAX_VALUE, Measure, Relation, catalogue};
use std::path::PathBuf;
use std::time::Duration;

/// Propagators for balancing constraints, slow oracles for them, and a checker for any solver.
#[derive(Parser)]
#[command(version, after_help = EXAMPLE, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const EXAMPLE: &str = r#"Look for wrong answers of a solver:
  equipoise check --minizinc gecode

A case is one JSON object:
  echo '{"constraint": "spread", "x": [0, [0, 4], [2, 3]], "cost": [0, 9]}' | equipoise propagate

Exit codes: 0 clean, 1 findings, 2 bad usage or input, nothing checked, or inconclusive."#;

/// The flags that have no meaning for a whole solver.
const FOR_PROPAGATORS: [&str; 11] = [
    "algorithm",
    "claim",
    "stronger_than",
    "oracle",
    "judge",
    "fixed_sum",
    "large",
    "max_cost",
    "root",
    "weights",
    "dives",
];

#[derive(Subcommand)]
pub enum Command {
    /// Answer each case with a fast propagator
    Propagate(Propagate),
    /// Give the tightest answer to each case, slowly
    Oracle(Oracle),
    /// Hold a solver, or our own propagators, to the oracles
    Check(Box<Check>),
    /// List the constraints that cases can name, with their arguments
    Constraints(Constraints),
}

#[derive(Args)]
pub struct Constraints {
    /// Print a JSON array instead of text
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Propagate {
    /// The cases; `-` is standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// Explain every change and failure
    #[arg(long)]
    pub explain: bool,
    /// The algorithm; a case that it does not apply to is answered `unsupported`
    #[arg(long, value_name = "NAME", default_value = "strongest", ignore_case = true)]
    #[arg(value_parser = named(Algorithm::ALL, Algorithm::name))]
    pub algorithm: Algorithm,
}

#[derive(Args)]
pub struct Oracle {
    /// The cases; `-` is standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// The oracle: enumerate, shave, mip, highs or levels
    #[arg(long, value_name = "ORACLE")]
    pub with: String,
    /// Under a numeric measure too, remove unsupported values between the bounds
    #[arg(long)]
    pub every_value: bool,
    /// Refuse a case whose estimated work is more than this, and give up after six times as long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub effort: Duration,
}

#[derive(Args, Clone)]
#[command(group = ArgGroup::new("whole").args(["minizinc", "flatzinc", "models"]).conflicts_with_all(FOR_PROPAGATORS))]
pub struct Check {
    /// Case files to check; without any, cases are generated
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A solver that MiniZinc knows, by its id or its .msc file
    #[arg(long, value_name = "SOLVER", conflicts_with = "solver")]
    pub minizinc: Option<String>,
    /// A shell command that is given the standard flags and a FlatZinc file
    #[arg(long, value_name = "CMD", conflicts_with = "solver")]
    pub flatzinc: Option<String>,
    /// A shell command that reads a case a line and writes an answer a line
    #[arg(long, value_name = "CMD", conflicts_with = "algorithm")]
    pub solver: Option<String>,
    /// The command of --solver searches: give it whole models, as MiniZinc solvers get
    #[arg(long, requires = "solver")]
    pub models: bool,
    /// Draw cases for this long [default: 60 for whole models, else no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, conflicts_with = "files")]
    pub time: Option<Duration>,
    /// Exit with 2 if the run is inconclusive, as it does for whole models
    #[arg(long)]
    pub strict: bool,
    /// Which of our algorithms to check [default: all, or the strongest for files]
    #[arg(long, value_name = "NAME", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = named(Algorithm::ALL, Algorithm::name))]
    pub algorithm: Vec<Algorithm>,
    /// One of sound, cost, bounds_r, bounds, bounds_d, range, domain; and any of exact_when_fixed,
    /// explained, idempotent, monotonic, symmetric [default: sound, or our algorithm's own claim]
    #[arg(long, value_name = "CLAIM,…")]
    pub claim: Option<Claim>,
    /// Demand at least the pruning of this other command
    #[arg(long, value_name = "CMD")]
    pub stronger_than: Option<String>,
    /// Also ask this command for the exact least cost of every case and explanation
    #[arg(long, value_name = "CMD")]
    pub oracle: Option<String>,
    /// Also put every answer to this command, such as the proved judge
    #[arg(long, value_name = "CMD")]
    pub judge: Option<String>,
    /// Leave out shaving and MIP
    #[arg(long, requires = "oracle")]
    pub reference_only: bool,
    /// The time that a command has for one answer
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    /// Threads, and copies of the solver [default: a thread a core, and one copy]
    #[arg(long, short, visible_alias = "threads", value_name = "N")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    pub jobs: Option<usize>,
    #[command(flatten, next_help_heading = "Cases")]
    pub cases: Cases,
    #[command(flatten, next_help_heading = "Reports")]
    pub reports: Reports,
}

impl Check {
    /// Whether the subject is a whole solver, and no propagator.
    pub fn poses_models(&self) -> bool {
        self.minizinc.is_some() || self.flatzinc.is_some() || self.models
    }
}

/// One value of `--constraint`.
#[derive(Clone, PartialEq)]
pub enum Choice {
    Measure(Measure),
    Name(String),
    Group(&'static str),
}

impl Choice {
    /// Those of the catalogue that it stands for.
    pub fn entries(&self) -> Vec<Constraint> {
        match self {
            Choice::Measure(_) => Vec::new(),
            Choice::Name(name) => catalogue::overloads(name),
            Choice::Group(name) => catalogue::group(name).unwrap_or_default(),
        }
    }
}

#[derive(Args, Clone)]
#[command(allow_negative_numbers = true)]
pub struct Cases {
    /// Only these: names from `equipoise constraints`, or builtins, globals, measures or all
    /// [default: the eight balancing constraints; builtins for FlatZinc; all for other models]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = choice)]
    pub constraint: Vec<Choice>,
    /// Not these constraints
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = choice, conflicts_with = "files")]
    pub except: Vec<Choice>,
    /// Only these relations
    #[arg(long, value_name = "R", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = named(Relation::ALL, Relation::name))]
    pub relation: Vec<Relation>,
    /// Only cases whose sum is fixed
    #[arg(long)]
    pub fixed_sum: bool,
    /// Cases for each row of the report, or models in all [default: 2000 for a solver]
    #[arg(long = "cases", value_name = "N", conflicts_with = "files")]
    pub count: Option<u64>,
    /// The seed, which decides every case
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Take only part I of N, counted from 0 or from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(u64, u64)>,
    /// The fewest variables
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = variables())]
    pub min_vars: usize,
    /// The most variables [default: 50]
    #[arg(long, value_name = "N", value_parser = variables())]
    pub max_vars: Option<usize>,
    /// The percentage of cases with more than 8 variables
    #[arg(long, value_name = "PERCENT", value_parser = percentage)]
    pub large: Option<f64>,
    /// The least value of x [default: -10^12, or -10^4 in models]
    #[arg(long, value_name = "V", value_parser = value_parser!(i64).range(-MAX_VALUE..=MAX_VALUE))]
    pub min_value: Option<i64>,
    /// The greatest value of x [default: 10^12, or 10^4 in models]
    #[arg(long, value_name = "V", value_parser = value_parser!(i64).range(-MAX_VALUE..=MAX_VALUE))]
    pub max_value: Option<i64>,
    /// Keep the cost within ±C, and leave neither it nor the sum unbounded
    #[arg(long, value_name = "C", value_parser = value_parser!(i64).range(0..))]
    pub max_cost: Option<i64>,
    /// No domains with holes
    #[arg(long)]
    pub no_holes: bool,
    /// No variable given twice
    #[arg(long)]
    pub no_repeats: bool,
    /// No scaled or shifted views in models
    #[arg(long)]
    pub no_views: bool,
    /// Only constants for the parameters of these names, such as duration,usage,capacity
    #[arg(long, value_name = "PARAMETER", value_delimiter = ',', value_parser = parameter)]
    pub constants: Vec<String>,
    /// Give every case a `root`, within which its explanations are judged
    #[arg(long)]
    pub root: bool,
    /// The solver understands `weights`
    #[arg(long)]
    pub weights: bool,
    /// The solver understands `after`: dive with push and pop
    #[arg(long)]
    pub dives: bool,
}

#[derive(Args, Clone)]
pub struct Reports {
    /// Print one JSON object instead of text
    #[arg(long)]
    pub json: bool,
    /// Also write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Where to save the cases of findings
    #[arg(long, value_name = "DIR", default_value = "findings")]
    pub findings: PathBuf,
    /// Save no findings
    #[arg(long, conflicts_with = "findings")]
    pub no_save: bool,
}

fn named<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&item| name(item))).try_map(move |text| {
        all.iter()
            .copied()
            .find(|&item| name(item).eq_ignore_ascii_case(&text))
            .ok_or("unknown name")
    })
}

fn choice(text: &str) -> Result<Choice, String> {
    let text = text.trim();
    let group = catalogue::GROUPS.iter().find(|group| group.eq_ignore_ascii_case(text));
    let known = (Measure::from_name(text).map(Choice::Measure))
        .or(group.map(|group| Choice::Group(group)))
        .or_else(|| Constraint::named(text).map(|one| Choice::Name(one.name().into())));
    known.ok_or_else(|| {
        let guess =
            catalogue::similar(text).map(|name| format!(" (is it {name}?)")).unwrap_or_default();
        let measures: Vec<_> = Measure::ALL.iter().map(|measure| measure.name()).collect();
        format!(
            "unknown constraint{guess}; give {}, or one that `equipoise constraints` lists",
            measures.join(", ")
        )
    })
}

fn parameter(text: &str) -> Result<String, &'static str> {
    let all = catalogue::group("all").unwrap_or_default();
    let is_known =
        all.iter().flat_map(Constraint::signature).any(|parameter| parameter.name() == text);
    is_known
        .then(|| text.into())
        .ok_or("no constraint has this parameter; `equipoise constraints` lists them")
}

fn variables() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(0..=Generator::MOST_VARIABLES as u64)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds")
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|p| (0.0..=100.0).contains(p)).ok_or("expected a number from 0 to 100")
}

fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    let parts = text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
    parts.filter(|&(i, n)| n > 0 && i <= n).ok_or("expected I/N with I at most N, such as 2/8")
}
