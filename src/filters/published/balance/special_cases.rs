//! The two encodings of section 4.2, each domain-consistent where it applies.

use crate::Interval;
use crate::filters::balance::rows::{Problem, Surviving, Tally};
use crate::model::sets;

/// A measure of n: all variables are equal.
pub fn all_equal(problem: Problem<'_>, tally: &Tally, kept: &mut Surviving) -> Option<()> {
    tally.possible.contains(&problem.total).then_some(())?;
    kept.retain(problem.rows, |_, cell| (tally.possible[cell] == problem.total, cell + 1));
    Some(())
}

/// Two values: the measure B has the parity of n, and the first occurs (n ± B) / 2 times.
pub fn two_values(
    problem: Problem<'_>,
    tally: &Tally,
    measures: &mut Vec<Interval>,
    kept: &mut Surviving,
) -> Option<()> {
    let (fewest, most) = (tally.fixed[0], tally.possible[0]);
    let allowed = measures.len();
    // Whether a variable that is not fixed can take the first value, and the second.
    let mut supported = [false; 2];
    for count in fewest..=most {
        let measure = (2 * count - problem.total).abs();
        if sets::contains(&measures[..allowed], measure) {
            measures.push(Interval::fixed(measure));
            supported[0] |= count > fewest;
            supported[1] |= count < most;
        }
    }
    measures.drain(..allowed);
    sets::normalize(measures, 0);
    kept.retain(problem.rows, |var, cell| {
        (supported[cell] || problem.fixed(var).is_some(), cell + 1)
    });
    (!measures.is_empty()).then_some(())
}
