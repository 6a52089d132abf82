//! 2x₀ − 3x₁ + x₂ − x₃ + 5x₄ − 7x₅ = 0, given as a predicate: bounds to a fixpoint, explained.

use crate::store::{Outcome, Store};
use Mutation::*;
use equipoise_oracle::{Answer, Case, Check, Claim, Constraint, Op, Report, Strength, Var};

mutations! {
    /// A negative quotient is rounded towards zero, so a bound stays one too wide. That is sound,
    /// and only a comparison with the unmutated propagator shows it.
    quotient_truncated: QuotientTruncated => Weak,
    /// A quotient is rounded down by subtracting 1 whenever it is negative, even if it is exact.
    exact_quotient_lowered: ExactQuotientLowered => LostSolution,
    /// The terms are added up in 32 bits.
    sum_overflows: SumOverflows => LostSolution,
    /// A variable given twice keeps only its first term.
    repeated_variable: RepeatedVariable => LostSolution,
    /// Each side is propagated once.
    stops_before_the_fixpoint: OneRound => NotIdempotent,
    /// The last variable is missing from the premises.
    premise_left_out: PremiseLeftOut => BadExplanation,
    /// A bound of zero is left out of the premises, as if no variable could be negative.
    zero_premise_left_out: ZeroPremiseLeftOut => BadExplanation,
    /// Explanations are built afterwards, from the bounds as they are by then.
    premise_from_later_in_the_trail: LatePremise => BadExplanation,
    /// A failure gives the reason for the new bound, but not the old bound that it crosses.
    conflict_without_the_crossed_bound: ConflictIncomplete => BadExplanation,
    /// Prunings are explained, but failures are not.
    failure_unexplained: FailureUnexplained => MissingExplanation,
}

const COEFFICIENTS: [i64; 6] = [2, -3, 1, -1, 5, -7];

fn check(mutation: Mutation) -> Report {
    let holds = |x: &[i64]| x.iter().zip(COEFFICIENTS).map(|(v, a)| v * a).sum::<i64>() == 0;
    Check::new(Constraint::predicate("linear", 0..=6, holds))
        .claim(Claim::new(Strength::Sound).explained().idempotent().monotonic())
        .at_least_as_strong_as(|case| propagate(case, Unmutated))
        .run(|case: &Case| propagate(case, mutation))
}

fn propagate(case: &Case, mutation: Mutation) -> Answer {
    let is_repeat = |i| mutation == RepeatedVariable && case.same.iter().any(|pair| pair.1 == i);
    let terms = |sign: i64| -> Vec<_> {
        let positions = (0..case.domains.x.len()).filter(|&i| !is_repeat(i));
        positions.map(|i| (i128::from(sign * COEFFICIENTS[i]), Var::X(i))).collect()
    };
    let round = |store: &mut Store| {
        at_most_zero(store, &terms(1), mutation)?;
        at_most_zero(store, &terms(-1), mutation)
    };
    if mutation == OneRound {
        let mut store = Store::new(case);
        let outcome = round(&mut store);
        return store.answer(outcome);
    }
    let mut answer = Store::fixpoint(case, round);
    let last = answer.explanations.last_mut().filter(|last| last.then.is_none());
    match (mutation, last) {
        (ConflictIncomplete, Some(failure)) => _ = failure.because.pop(),
        (FailureUnexplained, Some(_)) => _ = answer.explanations.pop(),
        (LatePremise, None) => explain_late(&mut answer),
        _ => {}
    }
    answer
}

fn explain_late(answer: &mut Answer) {
    let Some(after) = answer.domains().cloned() else { return };
    for premise in answer.explanations.iter_mut().flat_map(|e| &mut e.because) {
        let domain = &after[premise.var];
        premise.value = if premise.op == Op::Ge { domain.lo() } else { domain.hi() };
    }
}

fn at_most_zero(store: &mut Store, terms: &[(i128, Var)], mutation: Mutation) -> Outcome {
    for &(coefficient, var) in terms {
        let others = terms.iter().filter(|term| term.1 != var);
        let holding =
            |&(a, var): &(i128, Var)| if a > 0 { store.lower(var) } else { store.upper(var) };
        let mut because: Vec<_> = others.clone().map(holding).collect();
        let mut room = -others
            .zip(&because)
            .map(|(term, bound)| term.0 * i128::from(bound.value))
            .sum::<i128>();
        match mutation {
            SumOverflows => room = i128::from(room as i32),
            PremiseLeftOut => because.retain(|premise| premise.var != terms[terms.len() - 1].1),
            ZeroPremiseLeftOut => because.retain(|premise| *premise != premise.var.at_least(0)),
            _ => {}
        }
        let quotient = match mutation {
            QuotientTruncated => room / coefficient.abs(),
            ExactQuotientLowered => room / coefficient.abs() - i128::from(room < 0),
            _ => room.div_euclid(coefficient.abs()),
        };
        if coefficient > 0 {
            store.at_most(var, quotient, because)?;
        } else {
            store.at_least(var, -quotient, because)?;
        }
    }
    Ok(())
}
