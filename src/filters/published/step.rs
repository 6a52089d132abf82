//! The step by which branch and bound can lower `deviation`.

use crate::model::arith::{gcd, saturate};

/// A number that divides the deviation of any `n` integers that add up to `sum`: 2·gcd(n, sum)
/// (`deviation_step` in `proofs/Papers.v`).
///
/// After a solution of deviation d, branch and bound can ask for at most d minus this step. The
/// step of Schaus, Deville and Dupont (2007), 2·min(r, n − r) for r = sum mod n, can be larger, and
/// can then skip the optimum.
///
/// ```
/// use equipoise::deviation_step;
///
/// // (1, 1, 1, 0, -1) has deviation 18 and (2, 0, 0, 0, 0) has 16. The published step is 4.
/// assert_eq!(deviation_step(5, 2), 2);
/// assert_eq!(deviation_step(12, 204), 24);
/// ```
pub fn deviation_step(n: usize, sum: i64) -> i64 {
    // The deviation is twice a sum of terms n·x − sum. With no variables it is 0, and any step does.
    saturate(2 * i128::from(gcd(n.max(1) as u64, sum.unsigned_abs())))
}
