//! Random cases, aimed at the places where propagators go wrong.

mod calls;
mod cost;
mod dive;
pub(crate) mod feature;
#[cfg(feature = "arbitrary")]
mod fuzz;
pub(crate) mod models;
mod shape;
mod surround;

use crate::model::constraint::Body;
use crate::model::definition::Shared;
use crate::model::dice::Dice;
use crate::oracles::backtrack::unbounded;
use crate::{Case, Constraint, Domain, Domains, MAX_VALUE, Measure, Var};
use calls::Draft;
use std::ops::RangeInclusive;
use surround::Style;

pub(crate) use cost::aim;

/// The most variables of a case that is small enough to enumerate.
pub(crate) const SMALL: usize = 8;

/// Which cases to draw. The default reaches everything within the limits; the settings keep a
/// propagator within what it supports.
///
/// A scale, `over` or weights that the constraint already has are kept; otherwise they are drawn.
///
/// ```
/// use equipoise_oracle::{Generator, Measure};
///
/// let generator = Generator::default().fixed_sum().values(-100..=100);
/// let case = generator.case(&Measure::Spread.into(), 1, 0);
/// assert!(case.domains.sum.is_fixed() && case.domains.x.iter().all(|d| d.hi() <= 100));
/// ```
#[derive(Clone, Debug)]
pub struct Generator {
    variables: (usize, usize),
    pub(crate) values: Domain,
    costs: Domain,
    large_per_million: usize,
    broad_per_million: usize,
    fixed_sum: bool,
    pub(crate) holes: bool,
    repeats: bool,
    views: bool,
    constants: Vec<String>,
    dives: bool,
    root: bool,
    weights: bool,
    wide: bool,
}

impl Default for Generator {
    fn default() -> Self {
        Generator {
            variables: (0, 50),
            values: Domain::range(-MAX_VALUE, MAX_VALUE),
            costs: Domain::ANY,
            large_per_million: 5000,
            broad_per_million: 80_000,
            fixed_sum: false,
            holes: true,
            repeats: true,
            views: false,
            constants: Vec::new(),
            dives: true,
            root: false,
            weights: false,
            wide: false,
        }
    }
}

impl Generator {
    /// The most variables that a case is drawn with.
    pub const MOST_VARIABLES: usize = 1000;

    /// How many variables `x` has: 0 to 50 by default. For a definition, how long its first list is.
    ///
    /// # Panics
    /// If the range has no count up to [`Self::MOST_VARIABLES`].
    #[must_use]
    pub fn variables(self, count: RangeInclusive<usize>) -> Self {
        let variables = (*count.start(), Self::MOST_VARIABLES.min(*count.end()));
        assert!(variables.0 <= variables.1, "no number of variables is in {count:?}");
        Generator { variables, ..self }
    }

    /// The values of `x`: ±10¹² by default. Explanations are judged within them.
    ///
    /// # Panics
    /// If the range has no value within the limits.
    #[must_use]
    pub fn values(self, range: RangeInclusive<i64>) -> Self {
        let values = Domain::from(range.clone()).within(-MAX_VALUE, MAX_VALUE);
        assert!(!values.is_empty(), "no value within the limits is in {range:?}");
        Generator { values, ..self }
    }

    /// Keeps the cost within ±`most`, and leaves neither it nor the sum unbounded.
    #[must_use]
    pub fn max_cost(self, most: i64) -> Self {
        let most = most.clamp(0, i64::MAX - 1);
        Generator { costs: Domain::range(-most, most), ..self }
    }

    /// The percentage of cases that have more than 8 variables: 0.5 by default. A constraint that
    /// is no measure gets ten times as many, since most of their variables are fixed.
    #[must_use]
    pub fn large(self, percent: f64) -> Self {
        Generator { large_per_million: (percent * 10_000.0) as usize, ..self }
    }

    /// The percentage of small cases that have a broad domain, which takes long to enumerate: 8 by
    /// default. It has 20 to 300 values, or over 255 and a hole, or in the balance family any number.
    #[must_use]
    pub fn broad(self, percent: f64) -> Self {
        Generator { broad_per_million: (percent * 10_000.0) as usize, ..self }
    }

    fn draws_broad(&self, dice: &mut Dice) -> bool {
        dice.below(1_000_000).saturating_add(self.broad_per_million) >= 1_000_000
    }

    /// Always fixes the sum.
    #[must_use]
    pub fn fixed_sum(self) -> Self {
        Generator { fixed_sum: true, ..self }
    }

    /// Draws intervals only.
    #[must_use]
    pub fn without_holes(self) -> Self {
        Generator { holes: false, ..self }
    }

    /// Never gives one variable twice.
    #[must_use]
    pub fn without_repeats(self) -> Self {
        Generator { repeats: false, ..self }
    }

    /// Gives some calls a scaled or shifted [view](crate::Term::View) in the place of a variable.
    #[must_use]
    pub fn with_views(self) -> Self {
        Generator { views: true, ..self }
    }

    /// Gives only constants for the parameters of these names, such as the `duration` of a task.
    #[must_use]
    pub fn with_constants<S: Into<String>>(self, parameters: impl IntoIterator<Item = S>) -> Self {
        Generator { constants: parameters.into_iter().map(Into::into).collect(), ..self }
    }

    /// Draws no dives.
    #[must_use]
    pub fn without_dives(self) -> Self {
        Generator { dives: false, ..self }
    }

    /// Gives every case a `root`, for a solver that drops the premises that are true there.
    #[must_use]
    pub fn with_root(self) -> Self {
        Generator { root: true, ..self }
    }

    /// Gives weights to some cases of `balance_star`.
    #[must_use]
    pub fn with_weights(self) -> Self {
        Generator { weights: true, ..self }
    }

    /// Gives some cases of a predicate domains of any width, with a solution at their ends. No
    /// oracle can pass such a case, but a crash or the loss of that solution is found.
    #[must_use]
    pub fn with_wide_domains(self) -> Self {
        Generator { wide: true, ..self }
    }

    /// The case of this seed and index.
    ///
    /// # Panics
    /// If the constraint has a definition of your own, whose signature no drawn values fit.
    pub fn case(&self, constraint: &Constraint, seed: u64, index: u64) -> Case {
        self.draw(constraint, &mut Dice::new(seed, index)).0
    }

    /// A case, with how far its cost's upper bound is from the least measure, if that is known.
    pub(crate) fn draw(&self, constraint: &Constraint, dice: &mut Dice) -> (Case, Option<i128>) {
        dice.limits = (self.values.lo(), self.values.hi());
        let mut case = match &constraint.body {
            Body::Measure | Body::Predicate(_) => self.on_x(constraint, dice),
            Body::Open(definition) => self.with_arguments(constraint, definition, dice),
            Body::Calls(calls) => self.with_arguments(constraint, &calls[0].definition, dice),
        };
        let n = case.domains.x.len();
        self.parameters(&mut case.constraint, n, dice);
        if constraint.measure.has_sum() {
            case.domains.sum = cost::sum(self, &case.domains.x, dice);
        }
        let mut slack = None;
        if constraint.measure.has_cost() {
            (case.domains.cost, slack) = cost::cost(self, &case, dice);
        }
        if self.root {
            case.root = Some(self.root(&case, dice));
        }
        if self.dives && (1..=SMALL).contains(&n) && dice.percent(6) {
            case.dive = self.dive(&case, dice);
        }
        (case, slack)
    }

    /// A case of a measure or a predicate, with the domains of `x` alone.
    fn on_x(&self, constraint: &Constraint, dice: &mut Dice) -> Case {
        let n = self.count(constraint, dice);
        let mut case = Case::new(constraint.clone(), Domains::new::<Domain>([]));
        let mut x = shape::variables(self, &mut case.constraint, n, dice);
        if self.repeats && (2..=SMALL).contains(&n) && dice.percent(7) {
            let pairs = dice.pick(&[1, 1, 2, 3]);
            let mut seconds: Vec<_> = (1..n).collect();
            dice.shuffle(&mut seconds);
            seconds.truncate(pairs);
            seconds.sort_unstable();
            for second in seconds {
                // A broad domain twice would be past enumeration.
                let first = dice.below(second);
                if x[first].size() < 20 {
                    x[second] = x[first].clone();
                    case.same.push((first, second));
                }
            }
        }
        case.domains.x = x;
        case
    }

    /// A case of one call. If none fits within the values, they are set aside.
    fn with_arguments(
        &self,
        constraint: &Constraint,
        definition: &Shared,
        dice: &mut Dice,
    ) -> Case {
        let size = self.count(&Constraint::of(Body::Open(definition.clone())), dice);
        let anywhere = Generator { values: Domain::WIDEST, ..self.clone() };
        for generator in [self, self, self, &anywhere] {
            let mut draft = Draft::new(generator, size, dice);
            if draft.add(definition, dice) {
                let style = Style::any(&draft, dice);
                if dice.percent(style.spoiled()) {
                    draft.spoil(dice);
                }
                let room = dice.pick(&[48, 200, 200, 800, 2000]);
                let mut x = surround::domains(generator, &draft, style, room, dice);
                if self.wide && dice.percent(10) {
                    let width = dice.magnitude();
                    let reaching = |var: &calls::Planted| {
                        shape::reaching(&var.allowed, var.value, width, dice)
                    };
                    x = draft.vars.iter().map(reaching).collect();
                }
                return Case::new(Constraint::of_calls(draft.calls), Domains::new(x));
            }
        }
        panic!("no values fit the signature of `{}`, or its `draw` breaks it", constraint.name())
    }

    /// The least and the most variables. What the constraint demands comes before the setting.
    fn counts(&self, constraint: &Constraint) -> (usize, usize) {
        let (least, most) = match &constraint.weights {
            Some(weights) => (weights.len(), weights.len()),
            None => constraint.arity().into_inner(),
        };
        (self.variables.0.min(most).max(least), self.variables.1.min(most).max(least))
    }

    fn count(&self, constraint: &Constraint, dice: &mut Dice) -> usize {
        const USUAL: [usize; 32] = [
            2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 6, 6, 7, 8,
            1, 1, 0,
        ];
        let (least, most) = self.counts(constraint);
        let share = self.large_per_million.saturating_mul(if constraint.measure.has_cost() {
            1
        } else {
            10
        });
        let large = dice.below(1_000_000).saturating_add(share) >= 1_000_000;
        if most > SMALL && (least > SMALL || large) {
            let least = least.max(SMALL + 1);
            return if dice.percent(30) { most } else { least + dice.below(most - least + 1) };
        }
        let usual = dice.pick(&USUAL);
        if (least..=most).contains(&usual) {
            usual
        } else {
            least + dice.below(most.min(SMALL) - least + 1)
        }
    }

    fn parameters(&self, constraint: &mut Constraint, n: usize, dice: &mut Dice) {
        if constraint.measure.has_scale() && constraint.scale.is_none() && dice.percent(60) {
            let any = dice.magnitude();
            let scale = dice.pick(&[100, 1000, 100, 1000, 1, 2, 7, 10, 10_000, any, MAX_VALUE]);
            constraint.scale = Some(if self.costs.contains(scale) { scale } else { 1 });
        }
        let weighable = constraint.measure == Measure::BalanceStar && constraint.weights.is_none();
        if self.weights && weighable && dice.percent(25) {
            let heaviest = dice.pick(&[2, 3, 3, 5, 5, 9, 1, MAX_VALUE]);
            let zeros = dice.pick(&[0, 0, 30]);
            let weight = |_| if dice.percent(zeros) { 0 } else { dice.between(1, heaviest) };
            constraint.weights = Some((0..n).map(weight).collect());
        }
    }

    /// Whether the solver supports this value, in `x` or in `over`.
    pub(crate) fn allows_value(&self, value: i64) -> bool {
        self.values.contains(value)
    }

    /// Whether the settings permit a case, which the shrinker must keep true.
    pub(crate) fn allows(&self, case: &Case) -> bool {
        let bounded = |sum: &Domain| sum.lo() > i64::MIN && sum.hi() < i64::MAX;
        let calls = case.constraint.calls();
        let unbounded = unbounded(calls, &case.domains.x);
        let is_allowed = |(var, domain): (usize, &Domain)| {
            let is_boolean = !calls.is_empty() && domain.is_subset(&Domain::range(0, 1));
            domain.is_subset(&self.values) || is_boolean || unbounded.contains(&var)
        };
        let within = |domains: &Domains| {
            domains.x.iter().enumerate().all(is_allowed)
                && (self.holes || !domains.has_holes())
                && (!case.has(Var::Cost) || domains.cost.is_subset(&self.costs))
                && (!case.has(Var::Sum) || self.costs == Domain::ANY || bounded(&domains.sum))
                && (!case.has(Var::Sum) || !self.fixed_sum || domains.sum.is_fixed())
        };
        let n = case.domains.x.len();
        (n >= self.variables.0 || !calls.is_empty() || n == *case.constraint.arity().end())
            && within(&case.domains)
            && case.root.as_ref().map_or(!self.root, within)
    }
}
