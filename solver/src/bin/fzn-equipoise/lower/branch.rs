//! Following a search annotation. Huub's own brancher has only some of the choices.

use super::variables::{MAX_LISTED, clipped};
use super::{Literal, Lowered};
use crate::flat::{Domain, LIMIT, Model, Phase, Term, Value, ValueChoice, VariableChoice};
use fastrand::Rng;
use huub::actions::{
    BrancherInitActions, ConstructionActions, DecisionActions, IntDecisionActions,
    IntInspectionActions, ReasoningContext, Trailed,
};
use huub::solver::branchers::{Brancher, Directive, WarmStartBrancher};
use huub::solver::{IntLitMeaning, View};

/// From this width on, a domain is halved where the annotation would exclude one value.
const WIDE: u64 = 1 << 8;
/// From this width on, also where it would try an end or a random value.
const VAST: u64 = 1 << 24;

/// How far from 0 a variable without bounds is first looked for.
const NEAR: i128 = 1000;

impl Lowered {
    pub(super) fn follow(&mut self, model: &Model, seed: u64) {
        let mut rng = Rng::with_seed(seed);
        let mut degrees = vec![0; model.variables().len()];
        if model.has_labelling() {
            let variables = model.constraints.iter().flat_map(|constraint| constraint.variables());
            variables.for_each(|var| degrees[var.index()] += 1);
        }
        for phase in &model.search {
            match *phase {
                Phase::Label(ref terms, variables, values) => {
                    let candidate = |&term: &Term| {
                        let var = term.var()?;
                        let (view, degree) = (self.views[var.index()], degrees[var.index()]);
                        let domain = clipped(model.domain(var));
                        Some(Candidate {
                            term,
                            view,
                            has_few: domain.size() <= MAX_LISTED,
                            domain,
                            degree,
                        })
                    };
                    let candidates: Vec<Candidate> = terms.iter().filter_map(candidate).collect();
                    candidates.iter().for_each(|x| self.solver.ensure_decidable::<i64>(x.view));
                    let (first, rng) = (self.solver.new_trailed(0), rng.fork());
                    let labelling = Labelling { candidates, variables, values, first, rng };
                    self.solver.push_brancher(Box::new(labelling));
                }
                Phase::WarmStart(ref hints) => {
                    let possible =
                        hints.iter().filter(|&&(x, value)| model.allows(x, value.into()));
                    let hints = possible.map(|&(x, value)| self.equals(x, value.into())).collect();
                    WarmStartBrancher::new_in(&mut self.solver, hints);
                }
            }
        }

        self.start_near_zero(model);
    }

    /// Left alone, Huub gives a variable without bounds a value at the limit.
    fn start_near_zero(&mut self, model: &Model) {
        let (mut near, mut not_below) = (Vec::new(), Vec::new());
        for var in model.variables().filter(|&var| model.is_open(var)) {
            let (lo, hi) = clipped(model.domain(var)).bounds();
            let (x, origin) = (var.into(), 0.clamp(lo, hi));
            near.push(self.at_least(x, (origin - NEAR).max(-LIMIT)));
            near.push(self.at_most(x, (origin + NEAR).min(LIMIT)));
            not_below.push(self.at_least(x, origin.max(-LIMIT)));
        }
        WarmStartBrancher::new_in(&mut self.solver, near);
        WarmStartBrancher::new_in(&mut self.solver, not_below);
    }
}

#[derive(Clone, Debug)]
struct Labelling {
    candidates: Vec<Candidate>,
    variables: VariableChoice,
    values: ValueChoice,
    /// The candidates before this are fixed.
    first: Trailed<usize>,
    rng: Rng,
}

/// A term to branch on. The view and the domain are those of its variable.
#[derive(Clone, Debug)]
struct Candidate {
    term: Term,
    view: View<i64>,
    domain: Domain,
    has_few: bool,
    degree: i128,
}

/// What a brancher reads of the solver.
trait Domains {
    fn ends_of(&self, x: View<i64>) -> (i64, i64);
    fn has(&self, x: View<i64>, value: i64) -> bool;
}

impl<C: ReasoningContext> Domains for C
where
    View<i64>: IntInspectionActions<C>,
{
    fn ends_of(&self, x: View<i64>) -> (i64, i64) {
        x.bounds(self)
    }

    fn has(&self, x: View<i64>, value: i64) -> bool {
        x.in_domain(self, value)
    }
}

impl Candidate {
    /// The values that are left. In a wide domain, those removed from the middle in search count too.
    fn left(&self, context: &impl Domains) -> impl Iterator<Item = (i64, i64)> {
        let (lo, hi) = context.ends_of(self.view);
        let is_narrow = u128::from(hi.abs_diff(lo)) <= MAX_LISTED || self.has_few;
        let ranges = move |keep| self.domain.within(lo, hi).filter(move |_| keep);
        let singles = ranges(is_narrow).flat_map(|(lo, hi)| lo..=hi);
        let singles = singles.filter(move |&v| v == lo || v == hi || context.has(self.view, v));
        singles.map(|value| (value, value)).chain(ranges(!is_narrow))
    }

    fn size(&self, context: &impl Domains) -> i128 {
        self.left(context).map(|(lo, hi)| i128::from(hi) - i128::from(lo) + 1).sum()
    }

    /// The value of the variable at which the term has `rank` smaller values left.
    fn nth(&self, context: &impl Domains, rank: i128) -> i64 {
        let mut rank = if self.term.scale() > 0 { rank } else { self.size(context) - 1 - rank };
        let found = self.left(context).find_map(|(lo, hi)| {
            let value = i128::from(lo) + rank;
            rank = value - i128::from(hi) - 1;
            (rank < 0).then_some(value as i64)
        });
        found.expect("the rank is below the size")
    }

    /// The values of the variable at which the term is least and greatest.
    fn ends(&self, context: &impl Domains) -> (i64, i64) {
        let (lo, hi) = context.ends_of(self.view);
        if self.term.scale() > 0 { (lo, hi) } else { (hi, lo) }
    }

    /// The least comes first.
    fn score(&self, context: &impl Domains, choice: VariableChoice) -> (i128, i128) {
        let at = |value: i64| self.term.at(value.into());
        match choice {
            VariableChoice::InputOrder => (0, 0),
            VariableChoice::FirstFail => (self.size(context), 0),
            VariableChoice::AntiFirstFail => (-self.size(context), 0),
            VariableChoice::Smallest => (at(self.ends(context).0), 0),
            VariableChoice::Largest => (-at(self.ends(context).1), 0),
            VariableChoice::Occurrence => (-self.degree, 0),
            VariableChoice::MostConstrained => (self.size(context), -self.degree),
            VariableChoice::MaxRegret => (at(self.ends(context).0) - at(self.nth(context, 1)), 0),
        }
    }

    fn pick(&self, context: &impl Domains, value: Value, rng: &mut Rng) -> i64 {
        let (least, most) = self.ends(context);
        match value {
            Value::Min => least,
            Value::Max => most,
            Value::Median => self.nth(context, (self.size(context) - 1) / 2),
            Value::Random => self.nth(context, rng.i128(0..self.size(context))),
            Value::Middle => {
                let twice = i128::from(least) + i128::from(most);
                let around = [twice.div_euclid(2) as i64, (twice + 1).div_euclid(2) as i64];
                let near = self.left(context).flat_map(|(lo, hi)| around.map(|v| v.clamp(lo, hi)));
                let distance =
                    |&v: &i64| ((2 * i128::from(v) - twice).abs(), self.term.at(v.into()));
                near.min_by_key(distance).unwrap_or(least)
            }
        }
    }

    /// That the term is at most the mean of its bounds.
    fn lower_half(&self, context: &impl Domains) -> IntLitMeaning {
        let (lo, hi) = context.ends_of(self.view);
        let twice = i128::from(lo) + i128::from(hi);
        if self.term.scale() > 0 {
            IntLitMeaning::Less(twice.div_euclid(2) as i64 + 1)
        } else {
            IntLitMeaning::GreaterEq((twice + 1).div_euclid(2) as i64)
        }
    }
}

impl<C> Brancher<C> for Labelling
where
    C: DecisionActions + ReasoningContext<Atom = Literal>,
    View<i64>: IntDecisionActions<C>,
{
    fn decide(&mut self, context: &mut C) -> Directive {
        let is_free = |x: &Candidate| x.view.val(context).is_none();
        let start = context.trailed(self.first);
        let Some(skipped) = self.candidates[start..].iter().position(is_free) else {
            return Directive::Exhausted;
        };
        let rest = &self.candidates[start + skipped..];
        let rivals = if self.variables == VariableChoice::InputOrder { &rest[..1] } else { rest };
        let best =
            rivals.iter().filter(|x| is_free(x)).min_by_key(|x| x.score(context, self.variables));
        let x = best.unwrap_or(&rest[0]);
        context.set_trailed(self.first, start + skipped);

        let (lo, hi) = x.view.bounds(context);
        let equals = |value| match value {
            // A wide domain has lost this value: the search goes on below it.
            _ if lo < value && value < hi && !context.has(x.view, value) => {
                IntLitMeaning::Less(value)
            }
            _ if value == lo => IntLitMeaning::Less(lo + 1),
            _ if value == hi => IntLitMeaning::GreaterEq(hi),
            _ => IntLitMeaning::Eq(value),
        };
        let meaning = match practical(self.values, hi.abs_diff(lo)) {
            ValueChoice::Assign(value) => equals(x.pick(context, value, &mut self.rng)),
            ValueChoice::Exclude(value) => !equals(x.pick(context, value, &mut self.rng)),
            ValueChoice::LowerHalf => x.lower_half(context),
            ValueChoice::RandomHalf if self.rng.bool() => x.lower_half(context),
            ValueChoice::UpperHalf | ValueChoice::RandomHalf => !x.lower_half(context),
        };
        Directive::Select(x.view.lit(context, meaning))
    }
}

/// Taking values out one by one would not end in a vast domain. Halving it towards the same end
/// meets the solutions in the same order.
fn practical(choice: ValueChoice, width: u64) -> ValueChoice {
    match (choice, width) {
        (ValueChoice::Exclude(Value::Min), WIDE..) => ValueChoice::UpperHalf,
        (ValueChoice::Exclude(Value::Max), WIDE..) => ValueChoice::LowerHalf,
        (ValueChoice::Exclude(_), WIDE..) => ValueChoice::RandomHalf,
        (ValueChoice::Assign(Value::Min), VAST..) => ValueChoice::LowerHalf,
        (ValueChoice::Assign(Value::Max), VAST..) => ValueChoice::UpperHalf,
        (ValueChoice::Assign(Value::Random), VAST..) => ValueChoice::RandomHalf,
        _ => choice,
    }
}
