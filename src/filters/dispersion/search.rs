//! The search for the step that holds the minimum.

use crate::Interval;
use crate::kernels::level::Level;
use crate::kernels::search::Search;

/// The level in `span` whose step holds the minimum among the sums in `sum`, one of which must be
/// within reach. `probe` gives a level and its [pull](Level::way).
///
/// Rests on `every_search_settles` in `proofs/SearchKernel.v` and on `search_finds_minimum` in
/// `proofs/Search.v`.
#[inline(always)]
pub(super) fn search(
    span: Interval,
    hint: i64,
    sum: Interval,
    mut probe: impl FnMut(i64) -> (Level, i64),
) -> Level {
    let mut search = Search::new(span, hint);
    loop {
        let (level, pull) = probe(search.guess);
        let way = level.way(pull, sum);
        if search.is_over(way) {
            return level;
        }
        search = search.next(way);
    }
}
