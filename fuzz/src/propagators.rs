//! Our propagators, held to their claims on cases that the fuzzer chooses.

use crate::subject::{self, Ours};
use arbitrary::{Result, Unstructured};
use equipoise::{Algorithm, Measure, Relation};
use equipoise_oracle::{self as kit, Case, Check, Constraint, Generator};

/// Checks one algorithm of `measure`, under one relation, on one case.
pub fn propagators(measure: Measure, bytes: &[u8]) {
    let Ok((algorithm, generator, case)) = draw(measure, &mut Unstructured::new(bytes)) else {
        return;
    };
    let check = Check::new(case.constraint.clone())
        .generator(generator)
        .claim_by(move |case| subject::claim(algorithm, case))
        .without_slow_oracles();
    if let Some(finding) = check.check_one(&case, &mut Ours::new(algorithm, true)).first() {
        panic!("algorithm {algorithm}: {finding}\n{case}");
    }
}

fn draw(measure: Measure, bytes: &mut Unstructured<'_>) -> Result<(Algorithm, Generator, Case)> {
    let relation = *bytes.choose(Relation::ALL)?;
    let mut algorithms = Algorithm::ALL.to_vec();
    algorithms.retain(|algorithm| algorithm.claim(measure, relation).is_some());
    let algorithm =
        if bytes.arbitrary()? { *bytes.choose(&algorithms)? } else { Algorithm::Strongest };

    let mut generator = Generator::default().variables(0..=24);
    if algorithm == Algorithm::Strongest {
        generator = generator.with_weights();
    }
    if bytes.arbitrary()? {
        generator = generator.with_root();
    }
    let constraint = Constraint::new(kit::Measure::from_name(measure.name()).unwrap())
        .with_relation(kit::Relation::from_name(relation.name()).unwrap());
    let case = generator.arbitrary(&constraint, bytes)?;
    Ok((algorithm, generator, case))
}
