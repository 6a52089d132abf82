//! Permuting, shifting or negating a case does the same to its answer. No oracle is needed, so the
//! cases are large, and are shifted right up to the limits.

use crate::row::{Row, outcome, seed};
use equipoise::Measure;
use equipoise_oracle::{Case, Domain, Domains, MAX_VALUE, Var};

/// Sends each value v to `sign`·v + `shift`, and moves the first `turn` variables to the end.
#[derive(Clone, Copy, Debug)]
struct Motion {
    sign: i64,
    shift: i64,
    turn: usize,
    reverse: bool,
}

const STILL: Motion = Motion { sign: 1, shift: 0, turn: 0, reverse: false };

impl Motion {
    fn permute<T>(self, items: &mut [T]) {
        items.rotate_left(self.turn);
        if self.reverse {
            items.reverse();
        }
    }

    /// The image of a domain of sums of `terms` values.
    fn domain(self, domain: &Domain, terms: i64) -> Domain {
        let image = |value: i64| self.sign * value + self.shift * terms;
        let runs = domain.ranges().map(|(lo, hi)| (image(lo), image(hi)));
        Domain::from_ranges(runs.map(|(a, b)| (a.min(b), a.max(b))))
    }

    fn domains(self, case: &Case, domains: &Domains) -> Domains {
        let mut image = domains.map(|var, domain| match var {
            Var::X(_) => self.domain(domain, 1),
            Var::Sum if case.has(var) => self.domain(domain, domains.x.len() as i64),
            _ => domain.clone(),
        });
        self.permute(&mut image.x);
        image
    }

    fn case(self, case: &Case) -> Case {
        let mut image = Case::new(case.constraint.clone(), self.domains(case, &case.domains));
        image.constraint.over.iter_mut().for_each(|v| *v = self.sign * *v + self.shift);
        image.constraint.weights.iter_mut().for_each(|weights| self.permute(weights));
        image
    }
}

fn motions(measure: Measure, case: &Case) -> Vec<Motion> {
    let turn = case.domains.x.len() / 3;
    let mut motions = vec![Motion { turn, ..STILL }, Motion { reverse: true, ..STILL }];
    use Measure::{Balance, BalanceStar, Deviation, MaxDeviation, OffMean, Range, Spread};
    if matches!(
        measure,
        Deviation | Spread | MaxDeviation | OffMean | Range | Balance | BalanceStar
    ) {
        let ends = case.domains.x.iter().flat_map(|x| [x.lo(), x.hi()]);
        let values = ends.chain(case.constraint.over.iter().copied());
        let (lo, hi) = (values.clone().min().unwrap(), values.max().unwrap());
        let across_32_bits = ((1 << 31) - lo - 1).min(MAX_VALUE - hi);
        for shift in [MAX_VALUE - hi, -MAX_VALUE - lo, -(lo + hi) / 2, across_32_bits] {
            motions.push(Motion { shift, ..STILL });
        }
        motions.push(Motion { sign: -1, ..STILL });
    }
    motions
}

fn answers_move_with_their_cases(measure: Measure) {
    for row in Row::all(measure) {
        let most = if measure.is_numeric() && row.is_strongest() { 300 } else { 30 };
        let (generator, mut subject) = (row.generator().variables(9..=most), row.silent());
        let mut changed = 0;
        for index in 0..row.cases(12) {
            let mut case = generator.case(&row.constraint(), seed(), index);
            if case.has(Var::Sum) {
                case.domains.sum = case.domains.sum.within(-(1 << 60), 1 << 60);
            }
            if case.domains.any_empty() {
                continue;
            }
            let left = outcome(&mut subject, &case);
            changed += usize::from(left.as_ref() != Some(&case.domains));
            for motion in motions(measure, &case) {
                let expected = left.as_ref().map(|left| motion.domains(&case, left));
                let found = outcome(&mut subject, &motion.case(&case));
                assert!(found == expected, "{row}, {motion:?}:\n{found:?}\n{expected:?}\n{case}");
            }
        }
        assert!(changed > 0 || !row.is_strongest(), "{row} pruned nothing");
    }
}

for_each_measure!(answers_move_with_their_cases);
