//! What the sweep needs to know about a measure.

use super::profile::View;
use super::shape::Shape;
use crate::kernels::fills::Fill;
use crate::kernels::level::Level;

/// A measure whose bounds come from the sweep. The methods that return floats only steer it.
pub(super) trait Swept: Shape {
    /// The same measure of −x.
    fn negated(self) -> Self;

    /// Whatever [`pull_lifted`](Self::pull_lifted) needs, worked out once.
    fn aims(self, view: &View<'_>) -> [i64; 2];

    /// The pull of the search with a variable lifted from `from`. `level` counts it as above.
    fn pull_lifted(level: &Level, from: i64, aims: [i64; 2]) -> i64;

    /// The sum over the variables, at a level, that the measure is made of.
    fn moment(view: &View<'_>, level: &Level) -> i128;

    /// What the moment of the level `plain` gains when a variable is lifted.
    fn gain(view: &View<'_>, plain: &Level, lift: &mut Lift) -> i128;

    /// The fill of `sum`, on the step of `level`.
    fn fill(level: &Level, moment: i128, sum: i64) -> Fill;

    /// The least that the excess gains if the lifted variable rises by one at this fixed sum.
    fn least_rise(self, at: &Probe, sum: i64) -> i128;

    /// How far the lifted variable can rise, if the free ones could share fractions and stayed free.
    /// They keep `sum`, or else take the best level.
    fn way_smooth(self, at: &Probe, sum: Option<i64>) -> f64;

    /// How far it can rise from a fill that has this excess, within the step and at the same sum.
    fn way_in_step(self, at: &Probe, sum: i64, excess: f64) -> f64;

    /// How far it can rise from a fill that has this excess, while no other variable moves.
    fn way_alone(self, at: &Probe, sum: i64, excess: f64) -> f64;

    /// How far a level that has this excess can rise, if the same variables stayed free.
    fn way_of_level(self, level: &Level, excess: f64) -> f64;
}

/// A variable that is made to take a higher value than its lower bound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lift {
    pub from: i64,
    /// The place of `from` among the lower bounds, from the highest.
    pub rank: usize,
    pub to: i64,
    /// How many lower bounds are above `to`, for a measure that keeps count.
    pub higher: usize,
}

/// A level with one variable lifted above it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    pub level: Level,
    pub moment: i128,
    pub lift: Lift,
}
