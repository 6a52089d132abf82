//! `constraints`: what cases can name.

use crate::{Error, args};
use equipoise_oracle::{Constraint, Measure, catalogue};
use serde_json::json;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// The fields that a case of this measure has besides `x`.
fn fields(measure: Measure) -> Vec<&'static str> {
    let starred = measure == Measure::BalanceStar;
    let all = [
        ("sum", measure.has_sum()),
        ("cost", true),
        ("relation", true),
        ("scale", measure.has_scale()),
        ("over", starred),
        ("weights", starred),
    ];
    all.into_iter().filter(|field| field.1).map(|field| field.0).collect()
}

pub fn list(arguments: &args::Constraints) -> Result<ExitCode, Error> {
    let groups =
        catalogue::GROUPS.iter().map(|&name| (name, catalogue::group(name).unwrap_or_default()));
    let groups: Vec<_> = groups.collect();
    let group = |constraint: &Constraint| {
        groups.iter().find(|group| group.1.contains(constraint)).map_or("all", |group| group.0)
    };
    let all = catalogue::group("all").unwrap_or_default();
    let parameters = |constraint: &Constraint| {
        constraint.signature().iter().map(ToString::to_string).collect::<Vec<_>>()
    };
    let mut output = BufWriter::new(io::stdout().lock());
    if arguments.json {
        let measures = Measure::ALL
            .iter()
            .map(|&measure| json!({"name": measure.name(), "fields": fields(measure)}));
        let calls = all
            .iter()
            .map(|one| json!({"name": one.name(), "group": group(one), "args": parameters(one)}));
        writeln!(output, "{}", measures.chain(calls).collect::<serde_json::Value>())?;
    } else {
        writeln!(output, "# the balancing constraints, with their fields besides x")?;
        for &measure in Measure::ALL {
            writeln!(output, "{measure} {{{}}}", fields(measure).join(", "))?;
        }
        for &(name, _) in &groups {
            writeln!(output, "\n# {}", if name == "all" { "only in the group all" } else { name })?;
            for one in all.iter().filter(|one| group(one) == name) {
                writeln!(output, "{}({})", one.name(), parameters(one).join(", "))?;
            }
        }
    }
    output.flush()?;
    Ok(ExitCode::SUCCESS)
}
