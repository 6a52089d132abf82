//! A model whose sums may miss their bounds, so that it has a solution to start from.
//!
//! A load, a count or a long row may leave its bounds, and a measure may pass its cap, each by a
//! *violation*. The objective is their weighted total. Where that is 0, the values solve the model.

use super::dive::Tally;
use crate::flat::{
    Comparison, Constraint, Domain, Kind, Linear, Model, Objective, Term, Var, When,
};
use crate::structure::Structure;

/// A row with at most so many terms stays as it is, unless it is on a sum.
const SHORT: usize = 32;
/// No variable of the model is widened past this, so that its views cannot overflow.
const WIDEST: i128 = 1 << 40;
/// No term of an elastic sum is past this, and no sum past a thousand times it.
const LARGEST: i128 = 1 << 50;

pub struct Elastic {
    /// Its first variables and constraints stand for those of the model.
    pub structure: Structure,
    /// The variables from this one on are the violations, and last their total.
    pub violations: usize,
    pub total: Term,
    /// The model with only the constraints that are on no sum and no schedule.
    pub core: Model,
    /// The variables that the core leaves without a true value, but for the schedule.
    pub late: Vec<Var>,
    pub tallies: Vec<Tally>,
}

/// A variable with the bounds that it should keep, and the size of a usual step of it.
struct Stretched {
    var: Var,
    bounds: (i128, i128),
    step: i128,
}

impl Elastic {
    /// `None` if there are no items to deal out, or the numbers are too large.
    pub fn of(strict: &Structure) -> Option<Elastic> {
        strict.groups.iter().flat_map(|group| &group.loads).find(|load| !load.shares.is_empty())?;
        let (mut model, is_sum) = (strict.model.clone(), sums(strict));
        let mut stretched = widen_sums(strict, &mut model)?;
        let is_on_sum =
            |index| strict.definitions.scope(index).iter().any(|var| is_sum[var.index()]);
        let mut is_in_core = Vec::new();
        for (index, constraint) in strict.model.constraints.iter().enumerate() {
            let is_long = strict.definitions.scope(index).len() > SHORT;
            let row = soft_row(strict, index).filter(|_| is_long || is_on_sum(index));
            is_in_core.push(row.is_none() && !is_on_sum(index));
            if let Some(row) = row {
                let (sum, step) = sum_of(&mut model, row.sum())?;
                model.constraints[index] = model.constraints.pop()?;
                let is_exact = row.comparison == Comparison::Equal;
                let least = if is_exact { row.constant } else { model.bounds(sum).0 };
                stretched.push(Stretched { var: sum.var()?, bounds: (least, row.constant), step });
            }
            // A known total has a row of its own, which is now soft.
            if let Some(measured) = constraint.measured()
                && measured.sum.is_some_and(|sum| sum.var().is_none())
            {
                let (sum, _) = sum_of(&mut model, measured.x.iter().map(|&x| (1, x)))?;
                if let Kind::Measured(measured) = &mut model.constraints[index].kind {
                    measured.sum = Some(sum);
                }
            }
        }

        let violations = model.variables().len();
        let longest = stretched.iter().map(|sum| sum.step).max().unwrap_or(1);
        let weighted = |sum: &Stretched| Some((longest / sum.step, violation(&mut model, sum)?));
        let weighted: Vec<_> = stretched.iter().map(weighted).collect::<Option<_>>()?;
        let (total, _) = sum_of(&mut model, weighted.into_iter())?;
        model.objective = Some(Objective { cost: total, maximise: false });

        let structure = Structure::new(model, &strict.loads());
        let tally =
            |sum: &Stretched| Tally::new(&structure, sum.var, sum.bounds, longest / sum.step);
        let tallies = stretched.iter().filter_map(tally).collect();
        let mut late: Vec<Var> = structure.model.variables().collect();
        late.retain(|var| is_sum.get(var.index()) != Some(&false));
        let core = core(&strict.model, &structure, &is_in_core, &late);
        // What else the constraints on sums are on, such as a bound of the cost, has to wait too.
        for index in (0..is_in_core.len()).filter(|&i| !is_in_core[i] && !structure.is_put_off[i]) {
            late.extend(strict.definitions.scope(index).iter().filter(|&&v| !strict.is_settled(v)));
        }
        Some(Elastic { structure, violations, total, core, late, tallies })
    }
}

/// Whether each variable is a sum over the items or a measure of such, or is computed from one.
fn sums(strict: &Structure) -> Vec<bool> {
    let Structure { model, definitions, .. } = strict;
    let mut is_sum = vec![false; model.variables().len()];
    for &var in definitions.order() {
        let is_measure =
            definitions.by(var).is_some_and(|i| model.constraints[i].measured().is_some());
        is_sum[var.index()] = definitions.inputs(var).any(|input| is_sum[input.index()])
            || (strict.is_settled(var)
                && (is_measure || definitions.equation(model, var).is_some()));
    }
    is_sum
}

/// Lets each sum and each measure take all values that its definition can give.
fn widen_sums(strict: &Structure, model: &mut Model) -> Option<Vec<Stretched>> {
    let definitions = &strict.definitions;
    let mut stretched = Vec::new();
    for &var in definitions.order().iter().filter(|&&var| strict.is_settled(var)) {
        let measured = strict.model.constraints[definitions.by(var)?].measured();
        let ((least, most), step) = match (definitions.equation(&strict.model, var), measured) {
            (Some((row, sign)), _) => {
                let others = row.sum().filter(|(_, x)| x.var() != Some(var));
                let ((lo, hi), step) = reach(model, others.map(|(a, x)| (-sign * a, x)))?;
                ((lo + sign * row.constant, hi + sign * row.constant), step)
            }
            (_, Some(measured)) if measured.cost == var.into() => ((0, measured.ceiling(model)), 1),
            _ => continue,
        };
        // A Boolean or an index has to stay one.
        let takes_any_value = |&index: &usize| {
            let Constraint { kind, when } = &strict.model.constraints[index];
            !matches!(when, When::If(b) | When::Iff(b) if b.var() == Some(var))
                && matches!(
                    kind,
                    Kind::Linear(_) | Kind::Member(..) | Kind::Max { .. } | Kind::Measured(_)
                )
        };
        let (lo, hi) = model.bounds(var.into());
        let (least, most) = (least.max(-WIDEST).min(lo), most.min(WIDEST).max(hi));
        if (least, most) != (lo, hi) && definitions.uses(var).iter().all(takes_any_value) {
            let holes = model.domain(var).complement().intersection(&Domain::between(lo, hi));
            model.set_domain(var, Domain::between(least, most).intersection(&holes.complement()));
            stretched.push(Stretched { var, bounds: (lo, hi), step });
        }
    }
    Some(stretched)
}

/// The row of a constraint, if the items alone decide whether it holds.
fn soft_row(strict: &Structure, index: usize) -> Option<&Linear> {
    let Constraint { kind: Kind::Linear(row), when: When::Always } =
        &strict.model.constraints[index]
    else {
        return None;
    };
    let is_settled = row.terms.iter().all(|&(_, var)| strict.is_settled(var));
    let is_own = strict.definitions.output(index).is_none();
    (is_settled && is_own && row.comparison != Comparison::Unequal).then_some(row)
}

/// A new variable for how far a sum is out of its bounds.
fn violation(
    model: &mut Model,
    &Stretched { var, bounds: (lo, hi), .. }: &Stretched,
) -> Option<Term> {
    let (least, most) = model.bounds(var.into());
    let offset = |end: i128| (end.abs() <= 1024 * LARGEST).then_some(end as i64);
    offset(least).and(offset(most))?;
    let (over, under) = (Term::affine(1, var, offset(-hi)?), Term::affine(-1, var, offset(lo)?));
    let result = model.variable(Domain::between(0, (most - hi).max(lo - least).max(1)));
    model.require(Kind::Max { of: vec![Term::constant(0), over, under], result });
    Some(result)
}

fn core(strict: &Model, elastic: &Structure, is_in_core: &[bool], late: &[Var]) -> Model {
    let mut core = strict.clone();
    let mut is_kept =
        is_in_core.iter().zip(&elastic.is_put_off).map(|(is, put_off)| *is && !put_off);
    core.constraints.retain(|_| is_kept.next() == Some(true));
    let count = core.variables().len();
    for &var in late.iter().chain(&elastic.schedule).filter(|var| var.index() < count) {
        core.set_domain(var, Domain::range(0, 0));
    }
    core.objective = None;
    core.resolve_search();
    core
}

/// The bounds of a sum, and the mean size of its coefficients.
fn reach(model: &Model, sum: impl Iterator<Item = (i128, Term)>) -> Option<((i128, i128), i128)> {
    let (mut least, mut most, mut sizes, mut count) = (0, 0, 0, 0);
    for (factor, x) in sum {
        let (lo, hi) = model.bounds(x);
        let (a, b) = (factor.checked_mul(lo)?, factor.checked_mul(hi)?);
        if a.abs().max(b.abs()).max(factor.abs()) > LARGEST {
            return None;
        }
        (least, most) = (least + a.min(b), most + a.max(b));
        (sizes, count) = (sizes + factor.abs(), count + 1);
    }
    (most.max(-least) <= 1024 * LARGEST).then_some(((least, most), (sizes / count.max(1)).max(1)))
}

/// A new variable for a sum, with the mean size of its coefficients. Its equation comes last.
fn sum_of(model: &mut Model, sum: impl Iterator<Item = (i128, Term)>) -> Option<(Term, i128)> {
    let mut sum: Vec<_> = sum.collect();
    let ((lo, hi), step) = reach(model, sum.iter().copied())?;
    let result = model.variable(Domain::between(lo, hi.max(lo + 1)));
    sum.push((-1, result));
    model.require(Linear::new(sum, Comparison::Equal, 0));
    Some((result, step))
}
