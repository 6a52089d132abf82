//! Every propagator, as a subject of the oracles.
//!
//! `EQUIPOISE_SEED` changes the random cases, and `EQUIPOISE_EFFORT` multiplies their number.

/// A test for each measure, which passes it to `$test`.
macro_rules! for_each_measure {
    ($test:path) => {
        for_each_measure!($test: deviation Deviation, spread Spread, gini Gini,
            max_deviation MaxDeviation, off_mean OffMean, range Range, balance Balance,
            balance_star BalanceStar);
    };
    ($test:path: $($name:ident $measure:ident),*) => {
        const _: () = assert!([$(stringify!($name)),*].len() == equipoise::Measure::ALL.len());
        $(#[test]
        fn $name() {
            $test(equipoise::Measure::$measure);
        })*
    };
}

mod dives;
mod known;
mod properties;
mod row;
mod strongest;
mod sweep;
mod symmetry;
