//! Solves the dispersion-only problems of Ek, Schutt, Stuckey and Tack (2022), section 5.1, by one
//! propagation each: the cost's lower bound is exact, so it is the optimum.
//!
//! ```text
//! cargo run --release --example dispersion -- FOLDER
//! ```
//!
//! FOLDER holds the authors' instances (github.com/aekh/CP22-Extras): `.dzn` files with an array
//! `lu` of lower and upper bounds. If it also holds their results as `published.csv`, with the
//! columns `dzn`, `version`, `mode`, `solution` and `proof_of_opt`, the optima are compared with
//! those. The optima go to standard output as CSV, and the comparison to standard error.

use equipoise::{Algorithm, Bounds, Constraint, Measure, Propagator};
use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The optimum of each file under each measure, by their names.
type Optima = BTreeMap<(String, &'static str), i64>;

fn main() -> ExitCode {
    let result = match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [folder] => run(Path::new(folder)),
        _ => Err("usage: dispersion FOLDER".into()),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Puts the place in front of an error.
fn at<T, E: Into<Box<dyn Error>>>(path: &Path, result: std::result::Result<T, E>) -> Result<T> {
    result.map_err(|error| format!("{}: {}", path.display(), error.into()).into())
}

fn run(folder: &Path) -> Result<()> {
    let entries = at(folder, fs::read_dir(folder))?.map(|entry| Ok(entry?.path()));
    let mut paths: Vec<_> = at(folder, entries.collect::<io::Result<_>>())?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "dzn"));
    paths.sort();
    if paths.is_empty() {
        return at(folder, Err("no .dzn file"));
    }

    let (mut optima, mut out) = (Optima::new(), io::stdout().lock());
    writeln!(out, "dzn,spread,gini")?;
    for path in &paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let (spread, gini) = at(path, solve(&at(path, fs::read_to_string(path))?))?;
        writeln!(out, "{name},{spread},{gini}")?;
        optima.insert((name.to_string(), "spread"), spread);
        optima.insert((name.to_string(), "gini"), gini);
    }
    eprintln!("{} problems solved", optima.len());

    let results = folder.join("published.csv");
    if results.exists() {
        at(&results, compare(&at(&results, fs::read_to_string(&results))?, &optima))?;
    }
    Ok(())
}

/// The least spread and the least Gini coefficient of an instance, at the paper's scales.
fn solve(dzn: &str) -> Result<(i64, i64)> {
    let (_, rest) = dzn.split_once("[|").ok_or("no array of bounds")?;
    let (rows, _) = rest.split_once("|]").ok_or("the array of bounds does not end")?;
    let row = |row: &str| {
        let (lo, hi) = row.split_once(',')?;
        Some((lo.trim().parse::<i64>().ok()?, hi.trim().parse::<i64>().ok()?))
    };
    let rows = rows.split('|').map(|r| row(r).ok_or(format!("{:?} is not two integers", r.trim())));
    let (mut lo, mut hi): (Vec<_>, Vec<_>) = rows.collect::<std::result::Result<_, _>>()?;
    let spread = optimum(Constraint::new(Measure::Spread).with_scale(100), &lo, &hi)?;

    // The authors' Gini model makes every value positive.
    let shift = 1 - lo.iter().fold(0, |least, &lo| lo.min(least));
    lo.iter_mut().chain(&mut hi).for_each(|bound| *bound += shift);
    Ok((spread, optimum(Constraint::new(Measure::Gini).with_scale(10_000), &lo, &hi)?))
}

fn optimum(constraint: Constraint, lo: &[i64], hi: &[i64]) -> Result<i64> {
    let mut propagator = Propagator::with_algorithm(constraint, Algorithm::CostOnly)?;
    let after = propagator.propagate(Bounds::new(lo, hi))?.narrowed();
    Ok(after.ok_or("the optimum is past 64 bits")?.cost.lo)
}

/// How the runs of one published configuration compare with the optima.
#[derive(Default)]
struct Tally {
    proved: usize,
    proved_too_high: usize,
    optimal: usize,
    too_low: usize,
}

fn compare(csv: &str, optima: &Optima) -> Result<()> {
    let mut rows = csv.lines().map(|line| line.split(',').map(str::trim).collect::<Vec<_>>());
    let header = rows.next().unwrap_or_default();
    let column = |name| header.iter().position(|&h| h == name).ok_or(format!("no column {name}"));
    let (dzn, version, mode) = (column("dzn")?, column("version")?, column("mode")?);
    let (solution, proof) = (column("solution")?, column("proof_of_opt")?);

    let mut tallies: BTreeMap<(String, &str), Tally> = BTreeMap::new();
    let mut wrongly_proved = BTreeSet::new();
    for (row, line) in rows.zip(2..).filter(|(row, _)| row != &[""]) {
        if row.len() != header.len() {
            return Err(format!("line {line}: expected {} fields", header.len()).into());
        }
        let measure = Measure::from_name(row[version]).map_or("", Measure::name);
        let optimum = optima.get(&(row[dzn].to_string(), measure));
        // The folder may hold only some of the instances, and a run may have found no solution.
        let Some(&optimum) = optimum.filter(|_| row[solution] != "TIMEOUT/ERROR") else { continue };
        let value: i64 = row[solution].parse().map_err(|error| format!("line {line}: {error}"))?;
        let proved = row[proof].eq_ignore_ascii_case("true");
        let tally = tallies.entry((measure.to_string(), row[mode])).or_default();
        tally.proved += usize::from(proved);
        tally.proved_too_high += usize::from(proved && value > optimum);
        wrongly_proved.extend((proved && value > optimum).then_some(row[dzn]));
        tally.optimal += usize::from(value == optimum);
        tally.too_low += usize::from(value < optimum);
    }
    eprintln!("measure  mode   optimal  too low  proved  proved but too high");
    for ((measure, mode), Tally { proved, proved_too_high, optimal, too_low }) in tallies {
        eprintln!(
            "{measure:7}  {mode:5}  {optimal:7}  {too_low:7}  {proved:6}  {proved_too_high:19}"
        );
    }
    eprintln!("instances with a proved value that is too high: {}", wrongly_proved.len());
    Ok(())
}
