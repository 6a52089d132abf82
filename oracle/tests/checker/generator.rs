//! What the generator reaches, and the `levels` oracle on what it draws.

use crate::tightest;
use equipoise_oracle::{
    Answer, Budget, Case, Check, Constraint, Domain, Enumerate, Generator, Levels, Measure, Oracle,
    Relation, Undecided,
};

fn constraints() -> impl Iterator<Item = Constraint> {
    let under =
        |&measure| Relation::ALL.iter().map(move |&r| Constraint::new(measure).with_relation(r));
    Measure::ALL.iter().flat_map(under)
}

#[test]
fn a_default_run_reaches_every_situation() {
    let lenient = |case: &Case| match case.domains.x.iter().all(Domain::is_fixed) {
        true => tightest(case),
        false => Answer::narrowed(case.domains.clone()),
    };
    let report = Check::new(Measure::Deviation).run(lenient);
    let missed: Vec<_> = report.reached().filter(|&(_, count)| count == 0).map(|r| r.0).collect();
    assert_eq!(missed, ["weights", "root"]);
}

#[test]
fn every_case_reads_back_as_itself() {
    let generator = Generator::default().with_root().with_weights();
    for constraint in constraints() {
        for index in 0..300 {
            let case = generator.case(&constraint, 3, index);
            let read: Case =
                case.to_string().parse().unwrap_or_else(|error| panic!("{case}: {error}"));
            assert_eq!(read, case);
        }
    }
}

#[test]
fn settings_are_kept() {
    for (least, most) in [(-3, 3), (0, 0), (1, 100), (-90, -40)] {
        let generator = Generator::default().variables(2..=12).values(least..=most).large(10.0);
        let generator = generator.max_cost(500).without_holes().without_repeats().without_dives();
        for constraint in constraints() {
            for index in 0..200 {
                let case = generator.case(&constraint, 4, index);
                let (domains, values) = (&case.domains, Domain::range(least, most));
                let kept = (2..=12).contains(&domains.x.len())
                    && domains.x.iter().all(|domain| domain.is_subset(&values))
                    && case.constraint.over.iter().all(|&value| values.contains(value))
                    && domains.cost.is_subset(&Domain::range(-500, 500))
                    && (!constraint.measure.has_sum() || domains.sum.size() < 2000)
                    && !domains.has_holes()
                    && !domains.any_empty();
                assert!(kept && case.same.is_empty() && case.dive.is_empty(), "{case}");
            }
        }
    }
}

#[test]
fn levels_agrees_with_enumeration_and_decides_the_convex_measures() {
    let (generator, budget) = (Generator::default().variables(0..=6), Budget::new(1_000_000));
    for constraint in constraints().filter(|constraint| constraint.measure.has_sum()) {
        for index in 0..1500 {
            let case = generator.case(&constraint, 5, index);
            let Case { constraint, domains, .. } = &case;
            let Ok(truth) = Enumerate.least_cost(constraint, domains, budget) else { continue };
            match Levels.least_cost(constraint, domains, budget) {
                Ok(least) => assert_eq!(least, truth, "{case}"),
                Err(why) => {
                    let convex = constraint.relation == Relation::AtMost
                        && constraint.measure != Measure::OffMean;
                    assert!(
                        why == Undecided::Unsupported && (!convex || domains.has_holes()),
                        "{case}"
                    );
                }
            }
        }
    }
}

#[cfg(feature = "arbitrary")]
#[test]
fn any_bytes_are_a_valid_case() {
    use arbitrary::{Arbitrary, Unstructured};
    let mut distinct = std::collections::HashSet::new();
    for seed in 0..2000u32 {
        let byte = |i: u32| (seed.wrapping_mul(2_654_435_761).wrapping_mul(i * i + 1) >> 24) as u8;
        let bytes: Vec<_> =
            if seed < 256 { vec![seed as u8; 200] } else { (0..seed % 200).map(byte).collect() };
        let case = Case::arbitrary(&mut Unstructured::new(&bytes)).unwrap();
        assert_eq!(crate::case(&case.to_string()).domains, case.domains);
        distinct.insert(case.domains);
    }
    assert!(distinct.len() > 1000);
}
