//! Saving a finding, and the command that shows it again.

use crate::report::Saved;
use crate::{args, tell};
use equipoise::Algorithm;
use equipoise_oracle::{BlackBox, Finding, quoted};
use std::io;
use std::path::PathBuf;

/// Every flag that can change what a replay finds.
fn flags(arguments: &args::Check, algorithm: Option<Algorithm>) -> String {
    let options = &arguments.cases;
    let valued = [
        ("solver", arguments.solver.clone()),
        ("minizinc", arguments.minizinc.clone()),
        ("flatzinc", arguments.flatzinc.clone()),
        ("algorithm", algorithm.filter(|&a| a != Algorithm::Strongest).map(|a| a.to_string())),
        ("claim", arguments.claim.map(|claim| claim.to_string())),
        ("stronger-than", arguments.stronger_than.clone()),
        ("oracle", arguments.oracle.clone()),
        ("judge", arguments.judge.clone()),
        ("min-vars", Some(options.min_vars).filter(|&n| n > 0).map(|n| n.to_string())),
        ("min-value", options.min_value.map(|value| value.to_string())),
        ("max-value", options.max_value.map(|value| value.to_string())),
        ("max-cost", options.max_cost.map(|value| value.to_string())),
        ("timeout", Some(arguments.timeout.as_secs_f64().to_string()).filter(|time| time != "10")),
    ];
    let switches = [
        ("models", arguments.models),
        ("reference-only", arguments.reference_only),
        ("fixed-sum", options.fixed_sum),
        ("no-holes", options.no_holes),
        ("no-repeats", options.no_repeats),
        ("root", options.root),
        ("weights", options.weights),
        ("dives", options.dives),
        ("strict", arguments.strict),
    ];
    let valued = valued
        .into_iter()
        .filter_map(|(flag, value)| Some(format!(" --{flag} {}", quoted(&value?))));
    valued
        .chain(switches.into_iter().filter(|switch| switch.1).map(|(flag, _)| format!(" --{flag}")))
        .collect()
}

/// Saves the case of a finding and, for a black box, its model.
pub fn save(
    finding: &Finding,
    algorithm: Option<Algorithm>,
    black_box: Option<&BlackBox>,
    arguments: &args::Check,
) -> Saved {
    let directory = &arguments.reports.findings;
    // A path that starts with a dash would be read as a flag.
    let is_dashed = directory.to_string_lossy().starts_with('-');
    let directory = if is_dashed { PathBuf::from(".").join(directory) } else { directory.clone() };
    let write = |save: &dyn Fn() -> io::Result<PathBuf>| {
        let failed = |error: &_| {
            tell(format_args!("cannot save a finding in {}: {error}", directory.display()))
        };
        (!arguments.reports.no_save).then(save)?.inspect_err(failed).ok()
    };
    let file = write(&|| finding.save(&directory)).map(|path| path.display().to_string());
    let model_file = black_box
        .filter(|_| file.is_some())
        .and_then(|solver| write(&|| solver.save(finding, &directory)));
    let stem = model_file
        .as_ref()
        .map_or("model".into(), |path| path.with_extension("").display().to_string());
    Saved {
        replay: file
            .as_ref()
            .map(|file| format!("equipoise check {}{}", quoted(file), flags(arguments, algorithm))),
        file,
        model: black_box.and_then(|solver| solver.reproduction(finding, &stem)),
        model_file: model_file.map(|path| path.display().to_string()),
    }
}
