#![no_main]

use equipoise::Measure;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| equipoise_fuzz::propagators(
    Measure::BalanceStar,
    bytes
));
