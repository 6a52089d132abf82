//! `propagate` and `oracle`: an answer a line, as each case arrives.

use crate::subject::Ours;
use crate::{Error, args, input, tell};
use equipoise_oracle::{Answer, Budget, Case, Enumerate, Undecided, oracles};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

type Output = BufWriter<io::StdoutLock<'static>>;

fn answer_each(
    file: &Path,
    mut write: impl FnMut(&str, &Case, &mut Output) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut output = BufWriter::new(io::stdout().lock());
    for read in input::cases(file)? {
        let (place, case) = read?;
        write(&place, &case, &mut output)?;
        output.flush()?;
    }
    Ok(())
}

pub fn propagate(arguments: &args::Propagate) -> Result<ExitCode, Error> {
    let mut ours = Ours::new(arguments.algorithm, arguments.explain);
    answer_each(&arguments.file, |place, case, output| {
        ours.write(case, output).map_err(|error| match error.downcast::<equipoise::Error>() {
            Ok(error) => format!("{place}: {error}").into(),
            Err(error) => error.into(),
        })
    })?;
    Ok(ExitCode::SUCCESS)
}

/// A case that is beyond the oracle is answered `unsupported`, and makes the exit code 2.
pub fn oracle(arguments: &args::Oracle) -> Result<ExitCode, Error> {
    let name = arguments.with.to_ascii_lowercase();
    let Some(oracle) = oracles().iter().find(|oracle| oracle.name() == name) else {
        let names: Vec<_> = oracles().iter().map(|oracle| oracle.name()).collect();
        return Err(Error::Said(match name.as_str() {
            "highs" => {
                "this build has no HiGHS: build with `--features highs`, or use `--with mip`".into()
            }
            _ => format!("unknown oracle `{name}`; the oracles are {}", names.join(", ")),
        }));
    };
    if arguments.every_value && name != "enumerate" {
        return Err(Error::Said("`--every-value` needs `--with enumerate`".into()));
    }
    let mut code = ExitCode::SUCCESS;
    answer_each(&arguments.file, |place, case @ Case { constraint, domains, .. }, output| {
        let steps = u64::try_from(arguments.effort.as_nanos()).unwrap_or(u64::MAX);
        let budget = Budget::new(steps).with_time(arguments.effort.saturating_mul(6));
        let tightest = match arguments.every_value {
            true => Enumerate.supports(constraint, domains, budget),
            false => oracle.tightest(constraint, domains, budget),
        };
        let answer =
            tightest.map(Answer::from).and_then(|answer| match (&case.goal, answer.domains()) {
                (Some(_), Some(_)) => {
                    Ok(answer
                        .with_solutions(Enumerate.optimum(case, budget)?.into_iter().collect()))
                }
                _ => Ok(answer),
            });
        let answer = answer.unwrap_or_else(|why| {
            let advice = match why {
                Undecided::TooLarge | Undecided::TimedOut => {
                    "; try another oracle, or a higher --effort"
                }
                _ => "",
            };
            tell(format_args!("{place}: no answer from {name}: {why}{advice}"));
            code = ExitCode::from(2);
            Answer::unsupported()
        });
        Ok(writeln!(output, "{}", answer.to_json(case))?)
    })?;
    Ok(code)
}
