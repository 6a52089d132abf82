//! Running Huub's search, and checking what it finds before it is reported.

use crate::builtin::Builtin;
use crate::load::{Output, Problem};
use crate::native::Native;
use crate::report::Report;
use crate::{Options, Stop};
use equipoise_solver::Audit;
use huub::actions::IntDecisionActions;
use huub::solver::{AnyView, IntLitMeaning, Solution, Solver, Status, TerminationSignal};
use huub::solver::{Valuation, Value, View};
use std::time::Instant;

pub fn search(problem: Problem, options: &Options, report: &Report) -> Result<Status, Stop> {
    let Problem { mut solver, objective, outputs, natives, builtins, audit } = problem;
    let (watched, audited) = (report.clone(), audit.clone());
    solver.set_terminate_callback(Some(move || {
        if watched.is_stopping() || audit_fault(audited.as_ref()).is_some() {
            TerminationSignal::Terminate
        } else {
            TerminationSignal::Continue
        }
    }));
    report.statistic("initTime", format!("{:.3}", report.elapsed().as_secs_f64()));
    report.statistic("propagators", solver.init_statistics().propagators);
    let start = Instant::now();

    let at_once = objective.is_none() || options.all_solutions || options.intermediate;
    let mut fault = None;
    let mut on_solution = |solution: Solution<'_>| {
        fault = fault.take().or_else(|| broken(&natives, solution));
        fault = fault.take().or_else(|| broken_builtin(&builtins, solution));
        if fault.is_some() {
            return report.stop();
        }
        if let Some((objective, _)) = objective {
            report.statistic("objective", objective.val(solution));
        }
        report.solution(outputs.iter().map(|output| line(output, solution)).collect(), at_once);
    };
    let status = match objective {
        Some((objective, maximise)) => {
            let search = solver.solve().bind_using_clauses(true).on_solution(on_solution);
            if maximise { search.maximize(objective).0 } else { search.minimize(objective).0 }
        }
        None => {
            let wanted = match options.num_solutions {
                Some(count @ 1..) => count,
                None if !options.all_solutions => 1,
                _ => u64::MAX,
            };
            enumerate(&mut solver, &outputs, wanted, report, &mut on_solution)
        }
    };

    let totals = solver.solver_statistics();
    report.statistic("solveTime", format!("{:.3}", start.elapsed().as_secs_f64()));
    report.statistic("nodes", totals.user_search_directives + totals.sat_search_directives);
    report.statistic("failures", totals.conflicts);
    report.statistic("restarts", totals.restarts);
    report.statistic("peakDepth", totals.peak_depth);
    report.statistic("propagations", totals.cp_propagator_calls);
    if let Some(seen) = audit.as_ref().map(Audit::report) {
        report.statistic("explanationsValid", seen.valid);
        report.statistic("explanationsUndecided", seen.undecided);
    }
    audit_fault(audit.as_ref()).or(fault).map_or(Ok(status), |fault| Err(Stop::Fault(fault)))
}

/// Up to `wanted` solutions that differ in what is printed.
fn enumerate(
    solver: &mut Solver,
    outputs: &[Output],
    wanted: u64,
    report: &Report,
    on_solution: &mut impl FnMut(Solution<'_>),
) -> Status {
    let printed: Vec<&AnyView> = outputs.iter().flat_map(|output| &output.values).collect();
    for found in 0..wanted {
        let mut values = Vec::new();
        let search = solver.solve().on_solution(|solution| {
            values.extend(printed.iter().map(|view| view.val(solution)));
            on_solution(solution);
        });
        match search.satisfy() {
            Status::Satisfied if report.is_stopping() || found + 1 == wanted => break,
            Status::Satisfied => {}
            Status::Unsatisfiable if found > 0 => return Status::Complete,
            status => return status,
        }
        let differs = |(view, value): (&&AnyView, Value)| match (**view, value) {
            (AnyView::Int(view), Value::Int(value)) => {
                view.lit(solver, IntLitMeaning::NotEq(value))
            }
            (AnyView::Bool(view), Value::Bool(value)) => {
                if value {
                    !view
                } else {
                    view
                }
            }
            _ => unreachable!("a value has the type of its variable"),
        };
        let clause: Vec<View<bool>> = printed.iter().zip(values).map(differs).collect();
        if solver.add_clause(clause).is_err() {
            return Status::Complete;
        }
    }
    Status::Satisfied
}

fn audit_fault(audit: Option<&Audit>) -> Option<String> {
    audit?.report().fault.map(|fault| format!("a wrong explanation: {fault}"))
}

fn broken(natives: &[Native<View<i64>>], solution: Solution<'_>) -> Option<String> {
    let mut values = natives.iter().map(|native| native.map(|view| view.val(solution)));
    values.find(|native| native.holds() != Ok(true)).map(
        |Native { constraint, x, cost, .. }| {
            let (measure, relation) = (constraint.measure, constraint.relation);
            format!("the search accepted x = {x:?}, which breaks {measure} {relation} {cost}")
        },
    )
}

fn broken_builtin(builtins: &[Builtin<AnyView>], solution: Solution<'_>) -> Option<String> {
    let value = |view: &AnyView| match view.val(solution) {
        Value::Int(value) => Some(value),
        Value::Bool(value) => Some(value.into()),
    };
    let broken = builtins.iter().find(|builtin| builtin.is_broken(value))?;
    Some(format!("the search accepted values that break a call of {}", broken.name))
}

fn line(output: &Output, solution: Solution<'_>) -> String {
    let values: Vec<String> = output.values.iter().map(|v| v.val(solution).to_string()).collect();
    format!("{}{}{}\n", output.head, values.join(", "), output.tail)
}
