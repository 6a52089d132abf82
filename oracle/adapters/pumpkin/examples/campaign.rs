//! `campaign SECONDS [SEED [WORD...]]` shares the time among the rows that have every word in
//! their title. It exits 1 on a finding that is not among the confirmed faults.

use equipoise_oracle::{Report, Verdict};
use equipoise_pumpkin::{Effort, Mode, Row, remove_confirmed};
use std::process::ExitCode;
use std::time::Duration;

/// A row of `cumulative` is one of hundreds, and a row of models stands for every constraint.
fn weight(row: &Row) -> u32 {
    match &row.name[..] {
        "models" => 40,
        name if name.contains("cumulative") => 1,
        _ => 2,
    }
}

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let number =
        |position, default| args.get(position).map_or(default, |a: &String| a.parse().ok());
    let (Some(seconds), Some(seed)) = (number(0, None), number(1, Some(0))) else {
        eprintln!("usage: campaign SECONDS [SEED [WORD...]], with whole numbers for the first two");
        return ExitCode::from(2);
    };
    let mut rows = Row::all();
    rows.retain(|row| {
        args.iter().skip(2).all(|word| row.to_string().split(' ').any(|w| w == word))
    });
    let Some(share) = Duration::from_secs(seconds).checked_div(rows.iter().map(weight).sum())
    else {
        eprintln!("no row has all of these words in its title: {}", args[2..].join(" "));
        return ExitCode::from(2);
    };

    let mut totals = [Mode::Propagate, Mode::Large, Mode::Search].map(|m| (m, Report::default()));
    let (mut failed, mut inconclusive) = (0, 0);
    for (index, row) in (0..).zip(&rows) {
        let mut report =
            row.run(Effort::Time(share * weight(row)), seed.wrapping_mul(10_000) + index);
        let confirmed = remove_confirmed(row, &mut report);
        let verdict = report.verdict();
        println!("{row}: {} cases, {confirmed} with a confirmed fault; {verdict}", report.cases);
        report
            .findings
            .drain(..)
            .for_each(|finding| println!("{finding}\n  as JSON    {}", finding.case));
        failed += u32::from(verdict == Verdict::Failed);
        inconclusive += u32::from(matches!(verdict, Verdict::Inconclusive(_)));
        totals
            .iter_mut()
            .filter(|total| total.0 == row.mode)
            .for_each(|t| t.1.merge(report.clone()));
    }
    for (mode, total) in totals.iter().filter(|total| total.1.cases > 0) {
        let Report { cases, unsupported, undecided, dive_steps, explanations, .. } = total;
        println!(
            "{mode:?}: {cases} cases, {unsupported} unsupported, {undecided} undecided; \
             {dive_steps} dive steps; {explanations} explanations, {} undecided",
            total.explanations_undecided
        );
    }
    println!("{} rows: {failed} with a new finding, {inconclusive} inconclusive", rows.len());
    ExitCode::from(u8::from(failed > 0))
}
