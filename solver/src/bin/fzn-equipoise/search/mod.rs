//! Choosing what to ask of Huub, which does all propagation, learning and branching.
//!
//! A model that says how to search gets a [`single`] search. Otherwise three take [`turns`]:
//! [`start`] builds a fair first solution, [`improve`] solves small [`part`]s of the model again, and
//! [`bisect`] searches the whole. Only that last one, or a bound from presolve, ever proves anything.

mod ask;
mod bandit;
mod bisect;
mod dive;
mod elastic;
mod improve;
mod neighbourhood;
mod part;
mod round;
mod run;
mod schedule;
mod single;
mod start;
mod turns;

use crate::flat::{Model, Phase, Term, Value, ValueChoice, VariableChoice};
use crate::presolve::dominance::cap_objective;
use crate::read::Source;
use crate::report::Report;
use crate::structure::{Definitions, one_sided};
use crate::{Options, Stop};
use huub::solver::Status;
use run::Run;
use single::Single;

pub fn search(
    source: &Source,
    mut model: Model,
    options: &Options,
    report: &Report,
) -> Result<Status, Stop> {
    let wanted = match options.num_solutions {
        _ if model.objective.is_some() => 1,
        Some(count @ 1..) => count,
        None if !options.all_solutions => 1,
        _ => u64::MAX,
    };
    let watched = if wanted > 1 { source.printed(&model) } else { Vec::new() };
    let has_measure = model.measures().next().is_some();
    let loose = if has_measure {
        let definitions = Definitions::of(&model);
        one_sided::relax(&mut model, &definitions, &watched)
    } else {
        Default::default()
    };
    let has_aim = model.objective.is_some() || has_measure;
    let is_annotated = model.has_labelling();
    let is_free = options.free_search || !is_annotated;
    if is_free {
        cap_objective(&mut model);
    }
    let takes_turns = is_free && has_aim && wanted == 1 && !model.has_open_variable();
    if takes_turns && !is_annotated {
        start_tasks_early(&mut model);
    }

    let run = Run::new(source, &model, loose, options, report);
    let outcome = if takes_turns {
        turns::take(&run, options.parallel.unwrap_or(1), is_annotated)
    } else {
        let mut single = Single::new(&run, is_free)?;
        let outcome = match model.objective {
            Some(objective) => single.optimise(objective.cost),
            None => single.enumerate(wanted),
        };
        single.retire();
        outcome
    };
    run.finish(outcome)
}

/// Left alone, Huub takes many conflicts to place each task of a schedule.
fn start_tasks_early(model: &mut Model) {
    let starts = model.constraints.iter().flat_map(|constraint| constraint.kind.starts());
    let starts: Vec<Term> = starts.copied().collect();
    if !starts.is_empty() {
        let earliest = ValueChoice::Assign(Value::Min);
        model.search.push(Phase::Label(starts, VariableChoice::Smallest, earliest));
    }
}
