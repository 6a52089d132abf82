//! Each propagator on values at which nothing can overflow, and then on all of `i32`.
//! Cases have a root, which is small enough for most explanations to be decided by enumeration.

use equipoise_oracle::Kind::{BadExplanation, Crash, LostSolution, Weak};
use equipoise_oracle::{Case, Check, Claim, Constraint, Domains, Generator, Kind, Strength};
use equipoise_pumpkin::{Post, Pumpkin};
use pumpkin_core::variables::{AffineView, DomainId, TransformableVariable};
use pumpkin_propagators::arithmetic::{
    AbsoluteValueArgs, DivisionArgs, IntegerMultiplicationConstructor,
    LinearLessOrEqualPropagatorArgs, LinearNotEqualPropagatorArgs, MaximumArgs,
};

const CASES: u64 = 5000;
const WIDE_CASES: u64 = 2000;
const MODERATE: (i32, i32) = (-10_000, 10_000);
const ORDINARY: (i32, i32) = (-1_000_000, 1_000_000);
const ALL: (i32, i32) = (i32::MIN, i32::MAX);
/// Every term of the linear constraints fits `i32`, though their sum may not.
const TERMS_FIT: (i32, i32) = (-i32::MAX / 5, i32::MAX / 5);
const COEFFICIENTS: [i32; 6] = [1, -1, 2, -3, 1, 5];
const RIGHT_HAND_SIDE: i32 = 2;

struct Propagator {
    constraint: Constraint,
    post: Post,
}

impl Propagator {
    /// The kinds of finding in a run of the kit.
    fn found(&self, values: (i32, i32), strength: Strength) -> Vec<Kind> {
        self.found_by(Generator::default(), CASES, values, strength)
    }

    /// The same with some domains too wide to enumerate, whose known solution must survive.
    fn found_on_wide_domains(&self) -> Vec<Kind> {
        self.found_by(
            Generator::default().with_wide_domains(),
            WIDE_CASES,
            ORDINARY,
            Strength::Sound,
        )
    }

    fn found_by(
        &self,
        generator: Generator,
        cases: u64,
        values: (i32, i32),
        strength: Strength,
    ) -> Vec<Kind> {
        let report = Check::new(self.constraint.clone())
            .claim(Claim::new(strength).explained().idempotent())
            .generator(generator.values(values.0.into()..=values.1.into()).with_root())
            .cases(cases)
            .run_with(|| Pumpkin::new(self.post));
        println!("{} on {values:?}, held to {strength}\n{report}", self.constraint);
        assert!(report.checked() > cases / 2 && report.explanations > 0 && report.dive_steps > 0);
        report.findings.iter().map(|finding| finding.kind).collect()
    }

    /// Which rarer symptoms come with these two is up to the seed.
    #[track_caller]
    fn expect_overflow(&self, values: (i32, i32)) {
        let found = self.found(values, Strength::Sound);
        assert!(found.contains(&LostSolution) && found.contains(&BadExplanation), "{found:?}");
    }

    /// Apart from the other cases, since the kit ends a run that keeps crashing.
    #[track_caller]
    fn expect_a_crash_on_no_variables(&self) {
        let case = Case::new(self.constraint.clone(), Domains::new::<i64>([]));
        let check = Check::new(self.constraint.clone());
        let findings = check.check_one(&case, &mut Pumpkin::new(self.post));
        assert_eq!(findings.iter().map(|finding| finding.kind).collect::<Vec<_>>(), [Crash]);
    }
}

#[test]
fn absolute_value() {
    let absolute = Propagator {
        constraint: Constraint::predicate("absolute", 2..=2, |x| x[0].abs() == x[1]),
        post: |state, x| {
            let constraint_tag = state.new_constraint_tag();
            state.add_propagator(AbsoluteValueArgs {
                signed: x[0],
                absolute: x[1],
                constraint_tag,
            });
            true
        },
    };
    assert_eq!(absolute.found(MODERATE, Strength::Bounds), [Weak]);
    assert_eq!(absolute.found_on_wide_domains(), []);
    absolute.expect_overflow(ALL);
}

#[test]
fn product() {
    let holds = |x: &[i64]| i128::from(x[0]) * i128::from(x[1]) == i128::from(x[2]);
    let product = Propagator {
        constraint: Constraint::predicate("product", 3..=3, holds),
        post: |state, x| {
            let (a, b, c, constraint_tag) = (x[0], x[1], x[2], state.new_constraint_tag());
            state.add_propagator(IntegerMultiplicationConstructor { a, b, c, constraint_tag });
            true
        },
    };
    assert_eq!(product.found(MODERATE, Strength::Sound), []);
    assert_eq!(product.found_on_wide_domains(), []);
    assert_eq!(product.found(ALL, Strength::Sound), []);
}

#[test]
fn division() {
    let division = Propagator {
        constraint: Constraint::predicate("division", 3..=3, |x| x[1] != 0 && x[0] / x[1] == x[2]),
        post: |state, x| {
            let (numerator, denominator, rhs) = (x[0], x[1], x[2]);
            // Pumpkin documents that the denominator's domain must not hold 0.
            let allowed = !state.contains(denominator, 0);
            if allowed {
                let constraint_tag = state.new_constraint_tag();
                state.add_propagator(DivisionArgs { numerator, denominator, rhs, constraint_tag });
            }
            allowed
        },
    };
    assert_eq!(division.found(MODERATE, Strength::Sound), []);
    assert!(division.found_on_wide_domains().contains(&LostSolution));
    division.expect_overflow(ALL);
}

#[test]
fn maximum() {
    let holds = |x: &[i64]| x[1..].iter().max() == Some(&x[0]);
    let maximum = Propagator {
        constraint: Constraint::predicate("maximum", 2..=7, holds),
        post: |state, x| {
            let constraint_tag = state.new_constraint_tag();
            state.add_propagator(MaximumArgs { array: x[1..].into(), rhs: x[0], constraint_tag });
            true
        },
    };
    assert_eq!(maximum.found(MODERATE, Strength::Bounds), []);
    assert_eq!(maximum.found(ALL, Strength::Bounds), []);
}

fn left_hand_side(x: &[i64]) -> i64 {
    x.iter().zip(COEFFICIENTS).map(|(value, coefficient)| value * i64::from(coefficient)).sum()
}

fn terms(x: &[DomainId]) -> impl Iterator<Item = AffineView<DomainId>> {
    x.iter().zip(COEFFICIENTS).map(|(variable, coefficient)| variable.scaled(coefficient))
}

#[test]
fn linear_at_most() {
    let holds = |x: &[i64]| left_hand_side(x) <= i64::from(RIGHT_HAND_SIDE);
    let linear = Propagator {
        constraint: Constraint::predicate("linear <=", 1..=6, holds),
        post: |state, x| {
            let (x, c) = (terms(x).collect(), RIGHT_HAND_SIDE);
            let constraint_tag = state.new_constraint_tag();
            state.add_propagator(LinearLessOrEqualPropagatorArgs { x, c, constraint_tag });
            true
        },
    };
    assert_eq!(linear.found(MODERATE, Strength::Domain), []);
    linear.expect_overflow(TERMS_FIT);
    linear.expect_a_crash_on_no_variables();
}

#[test]
fn linear_not_equal() {
    let holds = |x: &[i64]| left_hand_side(x) != i64::from(RIGHT_HAND_SIDE);
    let linear = Propagator {
        constraint: Constraint::predicate("linear !=", 1..=6, holds),
        post: |state, x| {
            let (terms, rhs) = (terms(x).collect(), RIGHT_HAND_SIDE);
            let constraint_tag = state.new_constraint_tag();
            state.add_propagator(LinearNotEqualPropagatorArgs { terms, rhs, constraint_tag });
            true
        },
    };
    assert_eq!(linear.found(MODERATE, Strength::Domain), []);
    assert_eq!(linear.found(TERMS_FIT, Strength::Sound), []);
    linear.expect_a_crash_on_no_variables();
}
