//! The table of strengths in docs/constraints.md is the one that `equipoise check` enforces.

use equipoise::{Algorithm, Claim, Measure, Relation};
use std::{env, fs};

const HEADER: &str = "| Measure | Algorithm | Relations | Fixed sum | Variable sum | Time |\n";

/// A row for each measure and algorithm, and for each group of relations with the same claim.
fn table() -> String {
    let mut table = format!("{HEADER}|---|---|---|---|---|---|\n");
    for &measure in Measure::ALL {
        for &algorithm in Algorithm::ALL {
            let mut groups: Vec<(Claim, Vec<String>)> = Vec::new();
            for &relation in Relation::ALL {
                let Some(claim) = algorithm.claim(measure, relation) else { continue };
                match groups.iter_mut().find(|(other, _)| *other == claim) {
                    Some((_, names)) => names.push(format!("`{relation}`")),
                    None => groups.push((claim, vec![format!("`{relation}`")])),
                }
            }
            for (Claim { fixed_sum, variable_sum, complexity, .. }, names) in groups {
                let relations = names.join(", ");
                table += &format!("| `{measure}` | `{algorithm}` | {relations} | {fixed_sum} ");
                table += &format!("| {variable_sum} | {complexity} |\n");
            }
        }
    }
    table
}

#[test]
fn the_table_lists_every_claim() {
    let path = super::path("docs/constraints.md");
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let start = page.find(HEADER).expect("the page has the table");
    let end = page[start..].find("\n\n").map_or(page.len(), |length| start + length + 1);
    let table = table();
    if env::var_os("UPDATE_DOCS").is_some() {
        // Failing all the same keeps this test from passing on a page that was out of date.
        fs::write(&path, [&page[..start], &table, &page[end..]].concat()).unwrap();
    }
    assert!(
        page[start..end] == table,
        "docs/constraints.md is out of date; `UPDATE_DOCS=1 cargo test --test docs` rewrites it as\n{table}"
    );
}

#[test]
fn the_first_table_has_the_default_strengths() {
    let page = fs::read_to_string(super::path("docs/constraints.md")).unwrap();
    for &measure in Measure::ALL {
        let row = page.lines().find(|line| line.starts_with(&format!("| `{measure}` |"))).unwrap();
        let cells: Vec<_> = row.trim_end_matches(" |").rsplit(" | ").take(3).collect();
        for (at, &relation) in Relation::ALL.iter().rev().enumerate() {
            let cell = if cells[at] == "the same" { cells[at + 1] } else { cells[at] };
            let claim = Algorithm::Strongest.claim(measure, relation).unwrap();
            assert!(
                cell.starts_with(claim.fixed_sum.name())
                    && cell.contains(claim.variable_sum.name()),
                "{row}"
            );
        }
    }
}

#[test]
fn every_constraint_has_a_propagator() {
    for &measure in Measure::ALL {
        for &relation in Relation::ALL {
            assert!(
                Algorithm::Strongest.claim(measure, relation).is_some(),
                "{measure} {relation}"
            );
        }
    }
}
