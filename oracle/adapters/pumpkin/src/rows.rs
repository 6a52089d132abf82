//! What is checked: each constraint in each form that Pumpkin has, under each option that bears on it.

use crate::definitions::named;
use crate::{Propagation, Search, Setup};
use equipoise_oracle::Strength::{self, Bounds, Domain, Sound};
use equipoise_oracle::{Check, Claim, Generator, ModelCheck, Report};
use std::fmt;
use std::time::Duration;

const PLAIN: &[&str] = &[""];
const HALF: &[&str] = &["", "_imp"];
const FULL: &[&str] = &["", "_imp", "_reif"];

type Setups = fn() -> Vec<Setup>;
const DEFAULT: Setups = || vec![Setup::default()];

/// A constraint, its forms, the strength to which its plain form is held, and its options.
const TABLE: &[(&str, &[&str], Strength, Setups)] = &[
    ("int_abs", HALF, Sound, DEFAULT),
    ("int_plus", HALF, Bounds, DEFAULT),
    ("int_times", HALF, Sound, DEFAULT),
    ("int_div", HALF, Sound, DEFAULT),
    ("array_int_maximum", HALF, Bounds, DEFAULT),
    ("array_int_minimum", HALF, Bounds, DEFAULT),
    ("int_eq", FULL, Domain, DEFAULT),
    ("int_ne", FULL, Domain, DEFAULT),
    ("int_le", FULL, Domain, DEFAULT),
    ("int_lt", FULL, Domain, DEFAULT),
    ("int_lin_eq", FULL, Sound, DEFAULT),
    ("int_lin_ne", FULL, Domain, DEFAULT),
    ("int_lin_le", FULL, Domain, DEFAULT),
    ("bool_lin_eq", HALF, Sound, DEFAULT),
    ("bool_lin_le", HALF, Domain, DEFAULT),
    ("array_int_element", HALF, Sound, DEFAULT),
    ("array_var_int_element", HALF, Sound, DEFAULT),
    ("all_different", HALF, Sound, DEFAULT),
    ("disjunctive_strict", HALF, Sound, DEFAULT),
    ("hypercube_linear", PLAIN, Sound, DEFAULT),
    ("bool_clause", FULL, Domain, Setup::of_clauses),
    ("array_bool_and", HALF, Domain, Setup::of_clauses),
    ("array_bool_or", HALF, Domain, Setup::of_clauses),
    ("table", FULL, Sound, Setup::of_clauses),
    ("negative_table", PLAIN, Sound, Setup::of_clauses),
    ("nogood", PLAIN, Sound, Setup::of_clauses),
    ("cumulative", HALF, Sound, Setup::of_cumulative),
    ("packed_cumulative", PLAIN, Sound, Setup::of_cumulative),
];

/// How long to check a row.
#[derive(Clone, Copy)]
pub enum Effort {
    /// The same cases on every run.
    Cases(u64),
    /// As many as there is time for.
    Time(Duration),
}

/// What a row asks of Pumpkin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Propagations, explanations and dives, on values within ±10,000.
    Propagate,
    /// The same within ±10⁹.
    Large,
    /// The same on all of `i32`.
    Extreme,
    /// Whole searches on models of one to five constraints, on values within ±10,000.
    Search,
}

/// One run of the checker. It prints as its mode, its constraint and its options.
pub struct Row {
    /// What is asked.
    pub mode: Mode,
    /// The constraint, or `models` for all together.
    pub name: String,
    /// What `Mode::Propagate` claims.
    pub strength: Strength,
    /// The options.
    pub setup: Setup,
}

/// Each name with its form, the strength that it is held to, and its options.
fn forms() -> impl Iterator<Item = (String, Strength, Setups)> {
    TABLE.iter().flat_map(|&(stem, forms, strength, setups)| {
        let held = move |form: &str| if form.is_empty() { strength } else { Sound };
        forms.iter().map(move |form| (format!("{stem}{form}"), held(form), setups))
    })
}

impl Row {
    /// A row under the default options, held to soundness.
    pub fn new(mode: Mode, name: &str) -> Row {
        Row { mode, name: name.into(), strength: Sound, setup: Setup::default() }
    }

    /// The rows of a campaign. `Mode::Extreme` has none, since overflow would hide all else there.
    pub fn all() -> Vec<Row> {
        let mut rows = Vec::new();
        for (name, strength, setups) in forms() {
            rows.push(Row::new(Mode::Large, &name));
            for setup in setups() {
                rows.push(Row { strength, setup, ..Row::new(Mode::Propagate, &name) });
                rows.push(Row { setup, ..Row::new(Mode::Search, &name) });
            }
        }
        let models = |setup| Row { setup, ..Row::new(Mode::Search, "models") };
        rows.extend(Setup::of_search().into_iter().map(models));
        rows
    }

    fn generator(&self) -> Generator {
        let generator = Generator::default().with_constants(["duration", "usage", "capacity"]);
        let generator = match self.mode {
            // Pumpkin would narrow `x < x` a value at a time.
            Mode::Large => generator.values(-1_000_000_000..=1_000_000_000).without_repeats(),
            Mode::Extreme => generator.values(i32::MIN.into()..=i32::MAX.into()).without_repeats(),
            // On a short horizon, nearly every explanation can be decided.
            _ if self.name == "packed_cumulative" => generator.values(-5..=12).variables(2..=6),
            _ => generator.values(-10_000..=10_000),
        };
        if self.name == "hypercube_linear" { generator } else { generator.with_views() }
    }

    /// Runs it on one thread.
    pub fn run(&self, effort: Effort, seed: u64) -> Report {
        if self.mode == Mode::Search {
            return self.search(effort, seed);
        }
        let check = Check::new(named(&self.name)).claim(Claim::new(self.strength).explained());
        let check = check.generator(self.generator().with_root()).seed(seed).threads(1);
        let check = match effort {
            Effort::Cases(cases) => check.cases(cases),
            Effort::Time(time) => check.time(time),
        };
        check.run_with(|| Propagation::new(self.setup))
    }

    fn search(&self, effort: Effort, seed: u64) -> Report {
        let names = forms().map(|form| form.0);
        let names = names.filter(|name| self.name == "models" || self.name == *name);
        let check = ModelCheck::new(names.map(|name| named(&name)));
        let check = check.generator(self.generator()).seed(seed).threads(1);
        let check = match effort {
            Effort::Cases(cases) => check.cases(cases),
            Effort::Time(time) => check.time(time),
        };
        let mut total = Report::default();
        check.run_with(|| Search(self.setup)).into_iter().for_each(|(_, row)| total.merge(row));
        total
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {} {}", self.mode, self.name, self.setup)
    }
}
