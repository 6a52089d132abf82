//! The general case: inputs that no fast path and no hint was made for.

use super::{Input, MEASURES, ROTATION, Sum, constraint};
use equipoise::{Constraint, Interval, Measure, Propagator, Relation};
use fastrand::Rng;

pub const SIZES: [usize; 3] = [16, 50, 1000];

/// How the bounds are drawn: a name, a width, and the power to which a uniform draw is raised.
/// `central` is the best case instead, that of [`inputs`](super::inputs).
pub const SHAPES: [(&str, i64, i32); 4] =
    [("narrow", 200, 1), ("wide", 10_000_000, 1), ("skewed", 10_000_000, 3), ("central", 1000, 1)];

/// What a row times.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    AtMost,
    /// `equal`, with the cost from 0 up.
    Equal,
    /// `equal`, with the cost fixed, so that its lower bound can prune too.
    EqualFixed,
    /// `at_least`, with a lower bound on the cost that is far from the greatest.
    AtLeast,
    /// The explanation of a bound of `x`, under `at_most`.
    Explain,
    /// The bound of the cost alone, under `at_most`.
    Cost,
}

#[derive(Clone, Copy)]
pub struct Row {
    pub measure: Measure,
    pub sum: Sum,
    pub kind: Kind,
}

impl Row {
    pub fn all() -> Vec<Row> {
        let both =
            |measure, kind| [Sum::Fixed, Sum::Variable].map(|sum| Row { measure, sum, kind });
        let kinds =
            [Kind::AtMost, Kind::Equal, Kind::EqualFixed, Kind::AtLeast, Kind::Explain, Kind::Cost];
        let dispersion =
            kinds.into_iter().flat_map(|kind| MEASURES.map(|measure| both(measure, kind)));
        let norms = [Measure::Range, Measure::MaxDeviation, Measure::OffMean]
            .map(|measure| both(measure, Kind::AtMost));
        dispersion.chain(norms).flatten().collect()
    }

    pub fn name(self) -> String {
        let sum = if self.sum == Sum::Fixed { "fixed_sum" } else { "variable_sum" };
        let kind =
            ["at_most", "equal", "equal_fixed", "at_least", "explain", "cost"][self.kind as usize];
        format!("{}_{kind}_{sum}", self.measure)
    }

    pub fn constraint(self) -> Constraint {
        constraint(self.measure).with_relation(match self.kind {
            Kind::AtMost | Kind::Explain | Kind::Cost => Relation::AtMost,
            Kind::Equal | Kind::EqualFixed => Relation::Equal,
            Kind::AtLeast => Relation::AtLeast,
        })
    }

    /// Enough inputs that the branch predictor learns none. Each has a solution under `at_most`,
    /// which moves a bound of `x` under deviation, spread and Gini.
    pub fn inputs(self, n: usize, (shape, width, power): (&str, i64, i32)) -> Vec<Input> {
        let (mut random, at_most) = (Rng::with_seed(n as u64), constraint(self.measure));
        let at_most = scaled(at_most, n, width);
        let mut propagator = Propagator::new(at_most).unwrap();
        let mut prunes = |input: &Input| {
            let after = propagator.propagate(input.bounds()).unwrap().narrowed();
            after.is_some_and(|after| after.lo != input.lo || after.hi != input.hi)
        };
        let drawn = std::iter::repeat_with(|| match shape {
            "central" => {
                let mut input = Input::random(&mut random, n, width, self.sum);
                input.tighten(at_most);
                input
            }
            _ => draw(&mut random, at_most, n, width, power, self.sum),
        });
        let mut inputs: Vec<_> = drawn
            .filter(|input| {
                !MEASURES.contains(&self.measure)
                    && (shape == "central" || self.measure == Measure::OffMean)
                    || prunes(input)
            })
            .take(ROTATION * (1 + 256 / n))
            .collect();
        for Input { cost, .. } in &mut inputs {
            *cost = match self.kind {
                Kind::EqualFixed => Interval::fixed(cost.hi),
                Kind::AtLeast => Interval::new(cost.hi, i64::MAX),
                _ => *cost,
            };
        }
        inputs
    }
}

/// `constraint` at a scale that keeps its cost within `i64`.
pub fn scaled(constraint: Constraint, n: usize, width: i64) -> Constraint {
    let too_wide = constraint.measure == Measure::Spread && n as i64 * width > 1 << 31;
    if too_wide { constraint.with_scale(1000) } else { constraint }
}

/// Bounds shifted by their own amount, a sum well to one side of the best, and a cost just above
/// its minimum.
fn draw(
    random: &mut Rng,
    constraint: Constraint,
    n: usize,
    width: i64,
    power: i32,
    sum: Sum,
) -> Input {
    let shift = random.i64(0..=10 * width);
    let mut value = || shift + (random.f64().powi(power) * width as f64) as i64;
    let (lo, hi): (Vec<_>, Vec<_>) =
        (0..n).map(|_| (value(), value())).map(|(a, b)| (a.min(b), a.max(b))).unzip();
    let (least, most) = (lo.iter().sum::<i64>(), hi.iter().sum::<i64>());
    let at = |share: f64| least + (share * (most - least) as f64) as i64;
    let share = random.f64() * 0.2 + if random.bool() { 0.1 } else { 0.6 };
    let sum = Interval::new(at(share), at(if sum == Sum::Fixed { share } else { share + 0.1 }));
    let mut input = Input { lo, hi, sum, cost: Interval::new(0, i64::MAX) };
    if constraint.measure == Measure::OffMean {
        // Only a whole mean lets any variable be on it.
        let whole = |sum: i64| sum - sum % n as i64;
        input.sum = Interval::new(whole(sum.lo), whole(sum.hi));
    }
    let least = input.least_cost(constraint);
    // The slack is up to what it costs to hold the widest variable in an outer quarter of its domain.
    let widest = (0..n).max_by_key(|&i| input.hi[i] - input.lo[i]).unwrap();
    let quarter = (input.hi[widest] - input.lo[widest]) / 4;
    let (mut raised, mut lowered) = (input.clone(), input.clone());
    raised.lo[widest] += 3 * quarter;
    lowered.hi[widest] -= 3 * quarter;
    let mut propagator =
        Propagator::with_algorithm(constraint, equipoise::Algorithm::CostOnly).unwrap();
    let costs = [raised, lowered].map(|moved| {
        propagator
            .propagate(moved.bounds())
            .unwrap()
            .narrowed()
            .map_or(least, |after| after.cost.lo)
    });
    input.cost.hi = least + (random.f64() * (costs[0].max(costs[1]) - least) as f64) as i64;
    input
}

/// A [`Call`](super::Call) of a row, in the crate of this name, which may be an earlier release.
/// It lists the changes, or explains the last of them.
#[macro_export]
macro_rules! general_call {
    ($library:ident, $row:expr, $n:expr, $shape:expr) => {{
        let (row, inputs) = ($row, $row.inputs($n, $shape));
        let wanted = $crate::common::general::scaled(row.constraint(), $n, $shape.1);
        let mut constraint =
            $library::Constraint::new($library::Measure::from_name(wanted.measure.name()).unwrap());
        constraint.relation = $library::Relation::from_name(wanted.relation.name()).unwrap();
        constraint.scale = wanted.scale;
        fn bounds(it: &$crate::common::Input) -> $library::Bounds<'_> {
            $library::Bounds::new(&it.lo, &it.hi)
                .with_sum(it.sum.lo, it.sum.hi)
                .with_cost(it.cost.lo, it.cost.hi)
        }
        let cost_only = row.kind == $crate::common::general::Kind::Cost;
        let algorithm = if cost_only { $library::Algorithm::CostOnly } else { Default::default() };
        let mut propagator = $library::Propagator::with_algorithm(constraint, algorithm).unwrap();
        let mut last = |input| {
            propagator.propagate(bounds(input)).unwrap().narrowed()?.changes(bounds(input)).last()
        };
        let conclusions: Vec<_> = inputs.iter().map(&mut last).collect();
        let (mut list, mut turn) = (Vec::new(), 0);
        Box::new(move || {
            turn = if turn + 1 == inputs.len() { 0 } else { turn + 1 };
            let before = std::hint::black_box(bounds(&inputs[turn]));
            list.clear();
            if row.kind == $crate::common::general::Kind::Explain {
                propagator.explain(before, conclusions[turn], &mut list).unwrap();
            } else if let Some(after) = propagator.propagate(before).unwrap().narrowed() {
                list.extend(after.changes(before));
            }
            std::hint::black_box(&list);
        }) as $crate::common::Call
    }};
}
