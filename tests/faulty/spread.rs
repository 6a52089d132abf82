//! `spread` under `equal`: the cost's lower bound, explained. It is exact for a fixed sum, and
//! otherwise the binary chop over sums of Ek, Schutt, Stuckey and Tack (2022).

use crate::store::{Outcome, Store, first};
use Mutation::*;
use equipoise_oracle::{Case, Check, Claim, Constraint, Measure, Relation, Report, Strength, Var};

mutations! {
    /// The chop never runs on a single sum, so no bound is set (Ek et al., Algorithm 1).
    no_bound_when_the_sum_is_fixed: NoBoundAtFixedSum => Weak,
    /// Only the lower bound of the cost is set once `x` is fixed.
    cost_left_open: CostLeftOpen => Weak,
    /// The variance is rounded down, and then scaled.
    divides_before_scaling: DividesBeforeScaling => LostSolution,
    /// To avoid a division, the cost's maximum is multiplied by n³, in 64 bits.
    cube_overflows: CubeOverflows => LostSolution,
    /// The variance is E[x²] − E[x]² in doubles, with an epsilon before rounding down.
    float_epsilon: FloatEpsilon => LostSolution,
    /// The chop's bound is rounded up, although the measure is rounded down.
    rounds_up: RoundsUp => LostSolution,
    /// The chop compares rounded values, and takes a tie for the minimum.
    chop_on_rounded_values: ChopOnRoundedValues => LostSolution,
    /// The explanation lacks the bound of the sum at which the chop stopped.
    sum_premise_left_out: SumPremiseLeftOut => BadExplanation,
}

fn check(mutation: Mutation) -> Report {
    let claim = |strength| Claim::new(strength).explained().exact_when_fixed();
    let strength = |fixed_sum| if fixed_sum { Strength::Cost } else { Strength::Sound };
    Check::new(Constraint::new(Measure::Spread).with_relation(Relation::Equal))
        .claim_by(move |case| claim(strength(case.domains.sum.is_fixed())))
        .run(|case: &Case| {
            let n = case.domains.x.len().max(1) as i128;
            let scale = case.constraint.scale.map_or(n * n, i128::from);
            Store::fixpoint(case, |store| Spread { n, scale, mutation }.round(store))
        })
}

/// ⌊scale · numerator / denominator⌋, or more than any cost.
fn scaled(scale: i128, numerator: i128, denominator: i128) -> i128 {
    let whole = scale.saturating_mul(numerator / denominator);
    whole.saturating_add(scale * (numerator % denominator) / denominator)
}

struct Spread {
    n: i128,
    scale: i128,
    mutation: Mutation,
}

impl Spread {
    fn round(&self, store: &mut Store) -> Outcome {
        store.bound_sum()?;
        if let Some(values) = store.values() {
            let measure = self.measure(&values);
            store.at_least(Var::Cost, measure, store.bounds(store.x()))?;
            if self.mutation != CostLeftOpen {
                store.at_most(Var::Cost, measure, store.bounds(store.x()))?;
            }
            return Ok(());
        }
        if !store.domains.sum.is_fixed() {
            return self.chop(store);
        }
        if self.mutation == NoBoundAtFixedSum {
            return Ok(());
        }
        let least = self.measure(&fill(&store.hull(), store.lo(Var::Sum)));
        store.at_least(Var::Cost, least, store.bounds(store.x().chain([Var::Sum])))
    }

    fn measure(&self, values: &[i128]) -> i128 {
        let Spread { n, scale, mutation } = *self;
        let (sum, squares) = values.iter().fold((0, 0), |(s, q), v| (s + v, q + v * v));
        match mutation {
            DividesBeforeScaling => scale * ((n * squares - sum * sum) / (n * n)),
            FloatEpsilon => {
                let variance = squares as f64 / n as f64 - (sum as f64 / n as f64).powi(2);
                (scale as f64 * variance + 1e-9).floor() as i128
            }
            _ => scaled(scale, n * squares - sum * sum, n * n),
        }
    }

    fn chop(&self, store: &mut Store) -> Outcome {
        let Spread { n, scale, mutation } = *self;
        let (hull, least, most) = (store.hull(), store.lo(Var::Sum), store.hi(Var::Sum));
        // n³ times a lower bound on the variance at this sum, which is convex in the sum.
        let relaxed = |sum: i128| -> i128 {
            hull.iter().map(|&(lo, hi)| (sum.clamp(n * lo, n * hi) - sum).pow(2)).sum()
        };
        let bound = |sum| match mutation {
            RoundsUp => -(-scale.saturating_mul(relaxed(sum))).div_euclid(n.pow(3)),
            _ => scaled(scale, relaxed(sum), n.pow(3)),
        };
        let best = first(least, most, |sum| match mutation {
            ChopOnRoundedValues => bound(sum) <= bound(sum + 1),
            _ => relaxed(sum) <= relaxed(sum + 1),
        });

        let below = store.x().filter(|&var| n * store.hi(var) <= best).map(|var| store.upper(var));
        let above = store.x().filter(|&var| n * store.lo(var) >= best).map(|var| store.lower(var));
        let mut because: Vec<_> = below.chain(above).collect();
        if mutation != SumPremiseLeftOut {
            because.extend((best == least).then(|| store.lower(Var::Sum)));
            because.extend((best == most).then(|| store.upper(Var::Sum)));
        }
        let too_much = (store.hi(Var::Cost) + 1) * n.pow(3);
        if mutation == CubeOverflows
            && scale.saturating_mul(relaxed(best)) >= (too_much as i64).into()
        {
            because.push(store.upper(Var::Cost));
            return store.fail(because);
        }
        store.at_least(Var::Cost, bound(best), because)
    }
}

/// The most even values within `hull` that have this sum.
fn fill(hull: &[(i128, i128)], sum: i128) -> Vec<i128> {
    let at = |level: i128| hull.iter().map(move |&(lo, hi)| level.clamp(lo, hi));
    let level = first(-(1 << 41), 1 << 41, |level| at(level + 1).sum::<i128>() >= sum);
    let mut missing = sum - at(level).sum::<i128>();
    let raise = |(here, above): (i128, i128)| {
        let step = (above - here).min(missing);
        missing -= step;
        here + step
    };
    at(level).zip(at(level + 1)).map(raise).collect()
}
