//! From a model as it was written to one that can be lowered.

use crate::Stop;
use crate::flat::{Kind, Model, Refuted};
use crate::presolve::dominance::complete_halves;
use crate::presolve::presolve;
use crate::read::Source;
use crate::report::warn;
use crate::rewrite::{copy_repeats, rewrite};
use crate::structure::{Definitions, rows, total};
use equipoise::{Algorithm, Error};

/// A start with a hole and more values than this is worth a warning.
const MAX_VALUES_WITH_HOLE: u128 = 2_000_000;

/// The variables of `source` keep their numbers, and [`Model::resolve`] says what became of each.
pub fn prepare(source: &Source, algorithm: Option<Algorithm>) -> Result<Model, Stop> {
    let mut model = source.model.clone();
    if let Some(algorithm) = algorithm {
        choose(&mut model, algorithm).map_err(Stop::Input)?;
    }
    presolve(&mut model)?;
    warn_of_wide_holes(&model);
    if model.measures().next().is_some() {
        find_totals(&mut model, source)?;
    }
    make_safe(&mut model)?;
    Ok(model)
}

/// Each step may show more to the next.
fn find_totals(model: &mut Model, source: &Source) -> Result<(), Refuted> {
    if complete_halves(model, &source.printed(model)) {
        presolve(model)?;
    }
    let mut definitions = Definitions::of(model);
    let steps: [Step; 3] = [rows::shorten, total::narrow, rows::divide];
    for step in steps {
        if step(model, &definitions) {
            presolve(model)?;
            definitions = Definitions::of(model);
        }
    }
    Ok(())
}

/// Says whether it changed the model.
type Step = fn(&mut Model, &Definitions) -> bool;

/// The last steps, on a presolved model.
pub fn make_safe(model: &mut Model) -> Result<(), Stop> {
    if rewrite(model) {
        presolve(model)?;
    }
    copy_repeats(model);
    check_limits(model)
}

fn choose(model: &mut Model, algorithm: Algorithm) -> Result<(), String> {
    let (mut has_measure, mut applies) = (false, false);
    for constraint in std::mem::take(&mut model.constraints) {
        if let Kind::Measured(measured) = &constraint.kind {
            has_measure = true;
            if let Some(parts) = measured.under(algorithm)? {
                applies = true;
                parts.into_iter().for_each(|part| model.require(Kind::Measured(part.into())));
                continue;
            }
        }
        model.constraints.push(constraint);
    }
    if has_measure && !applies {
        return Err(format!("the algorithm {algorithm} applies to none of the constraints"));
    }
    Ok(())
}

/// The balancing propagators take no value past their limits.
fn check_limits(model: &Model) -> Result<(), Stop> {
    for constraint in &model.constraints {
        let Kind::Measured(measured) = &constraint.kind else { continue };
        let (measure, limit) = (measured.constraint.measure, equipoise::MAX_VALUE);
        measured.prunings(model).map_err(|error| match error {
            Error::ValueOutOfRange { index, .. } => Stop::Input(format!(
                "{measure}: variable {} needs bounds within ±{limit}",
                index + 1
            )),
            error => Stop::Input(format!("{measure}: {error}")),
        })?;
    }
    Ok(())
}

fn warn_of_wide_holes(model: &Model) {
    let starts = model.constraints.iter().flat_map(|constraint| match &constraint.kind {
        Kind::NoOverlap(boxes) if boxes.dimensions == 1 => &boxes.corners[..],
        _ => &[],
    });
    let domains = starts.filter_map(|start| start.var()).map(|var| model.domain(var));
    let sizes = domains.filter(|domain| domain.ranges().len() > 1).map(|domain| domain.size());
    if let Some(size) = sizes.max().filter(|&size| size > MAX_VALUES_WITH_HOLE) {
        warn(format!(
            "a domain of {size} values has a hole, which `disjunctive` sees only when a bound \
             reaches it. The answer is exact, but may be slow to come"
        ));
    }
}
