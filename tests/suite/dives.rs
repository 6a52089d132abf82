//! What a propagator keeps between calls is only a hint: backtracking never makes it wrong.

use crate::row::{Row, assert_decided, check_into, outcome, seed};
use equipoise::Measure;
use equipoise_oracle::{Case, Domain, Domains, Report};
use fastrand::Rng;

mod judged {
    use super::*;

    /// Small dives, with each step and its explanations put to the oracles.
    fn by_the_oracles(measure: Measure) {
        for row in Row::all(measure) {
            let (generator, check, mut subject) = (row.generator(), row.check(), row.explaining());
            let cases = (0..).map(|index| generator.case(&row.constraint(), seed() + 1, index));
            let mut total = Report::default();
            for case in cases.filter(|case| !case.dive.is_empty()).take(row.cases(15) as usize) {
                check_into(&mut total, row, &check, &case, &mut subject);
            }
            assert_decided(row, &total);
        }
    }

    for_each_measure!(by_the_oracles);
}

mod long {
    use super::*;

    /// Cuts some variables down to one side of a random point.
    fn decide(domains: &Domains, rng: &mut Rng) -> Domains {
        let mut narrowed = domains.clone();
        for _ in 0..[1, 1, 2, domains.x.len()][rng.usize(..4)] {
            let x = &mut narrowed.x[rng.usize(..domains.x.len())];
            let point = rng.i64(x.lo()..=x.hi());
            *x = match rng.u8(..3) {
                0 => x.within(i64::MIN, point),
                1 => x.within(point, i64::MAX),
                _ => Domain::fixed(x.first_from(point).unwrap()),
            };
        }
        narrowed
    }

    /// Long dives on many variables, with a new propagator's answer as the reference at each step.
    fn against_a_fresh_propagator(measure: Measure) {
        let mut rng = Rng::with_seed(seed());
        let (mut successes, mut failures) = (0, 0);
        for row in Row::all(measure) {
            let most = if measure.is_numeric() && row.is_strongest() { 100 } else { 20 };
            let (generator, mut warm) = (row.generator().variables(9..=most), row.silent());
            for index in 0..row.cases(3) {
                let case = generator.case(&row.constraint(), seed(), index);
                let mut trail = Vec::from_iter(outcome(&mut warm, &case));
                for _ in 0..40 {
                    let Some(current) = trail.last() else { break };
                    let step = Case::new(case.constraint.clone(), decide(current, &mut rng));
                    let left = outcome(&mut warm, &step);
                    assert!(left == outcome(&mut row.silent(), &step), "{row}\n{step}");
                    *(if left.is_some() { &mut successes } else { &mut failures }) += 1;
                    match left {
                        Some(left) if rng.u8(..6) != 0 => trail.push(left),
                        _ => trail.truncate(rng.usize(1..=trail.len())),
                    }
                }
            }
        }
        assert!(successes > 0 && failures > 0, "{successes} steps succeeded, {failures} failed");
    }

    for_each_measure!(against_a_fresh_propagator);
}
