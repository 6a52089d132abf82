//! The usual explanations of `sum = Σx`, which the papers post beside their propagators.

use crate::{Bounds, Literal, Op, Var};

/// Explains a conclusion of `sum = Σx` alone, and of x ≥ 0 if `non_negative`. False, with no
/// premises, for any other.
pub(super) fn explain(
    before: Bounds<'_>,
    non_negative: bool,
    conclusion: Option<Literal>,
    premises: &mut Vec<Literal>,
) -> bool {
    let floor = if non_negative { 0 } else { i64::MIN };
    let skipped = match conclusion {
        Some(Literal { var: Var::Cost, .. }) => return false,
        Some(Literal { var: Var::X(_), op: Op::Ge, value }) if value <= floor => return true,
        Some(Literal { var: Var::X(i), .. }) => Some(i),
        _ => None,
    };
    if let Some(i) = before.hi.iter().position(|&hi| hi < floor) {
        premises.push(Var::X(i).at_most(-1));
        return true;
    }
    let others = || (0..before.lo.len()).filter(|&i| Some(i) != skipped);
    let total_lo: i128 = others().map(|i| i128::from(before.lo[i].max(floor))).sum();
    let total_hi: i128 = others().map(|i| i128::from(before.hi[i])).sum();
    let lows = others().filter(|&i| before.lo[i] > floor).map(|i| Var::X(i).at_least(before.lo[i]));
    let highs = others().map(|i| Var::X(i).at_most(before.hi[i]));
    let (sum_lo, sum_hi) = (Var::Sum.at_least(before.sum.lo), Var::Sum.at_most(before.sum.hi));
    let (rise, fall) = (i128::from(before.sum.hi) - total_lo, i128::from(before.sum.lo) - total_hi);
    match conclusion.map(|literal| (literal.var, literal.op, i128::from(literal.value))) {
        None if rise < 0 => premises.extend(lows.chain([sum_hi])),
        None if fall > 0 => premises.extend(highs.chain([sum_lo])),
        Some((Var::Sum, Op::Ge, value)) if total_lo >= value => premises.extend(lows),
        Some((Var::Sum, Op::Le, value)) if total_hi <= value => premises.extend(highs),
        Some((Var::X(_), Op::Le, value)) if rise <= value => premises.extend(lows.chain([sum_hi])),
        Some((Var::X(_), Op::Ge, value)) if fall >= value => premises.extend(highs.chain([sum_lo])),
        _ => return false,
    }
    true
}
