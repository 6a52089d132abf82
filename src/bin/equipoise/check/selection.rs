//! Which constraints and cases the flags select.

use crate::args::{self, Choice};
use equipoise::Algorithm;
use equipoise_oracle::{Case, Constraint, Generator, MAX_VALUE, Measure, Relation, catalogue};

/// The values of a model by default, which leave a 32-bit solver room for a product.
const MODEL_VALUE: i64 = 10_000;

pub fn chosen<T: PartialEq>(list: &[T], item: &T) -> bool {
    list.is_empty() || list.contains(item)
}

/// What no flag can say alone. It is checked before any file is touched.
pub fn validate(arguments: &args::Check) -> Result<(), String> {
    generator(arguments, None)?;
    let options = &arguments.cases;
    let is_ours = arguments.solver.is_none() && !arguments.poses_models();
    if is_ours && options.constraint.iter().any(|choice| !matches!(choice, Choice::Measure(_))) {
        return Err("our propagators have the eight balancing constraints only: give --solver, --minizinc or --flatzinc".into());
    }
    Ok(())
}

/// The constraints to draw cases of, in the order of `equipoise constraints`.
pub fn constraints(arguments: &args::Check) -> Vec<Constraint> {
    let options = &arguments.cases;
    let usual = match arguments {
        args::Check { flatzinc: Some(_), .. } => vec![Choice::Group("builtins")],
        _ if arguments.poses_models() => vec![Choice::Group("all")],
        _ => Measure::ALL.iter().copied().map(Choice::Measure).collect(),
    };
    let choices = if options.constraint.is_empty() { &usual } else { &options.constraint };
    let relations = || Relation::ALL.iter().filter(|relation| chosen(&options.relation, relation));
    let is_wanted = |measure| {
        choices.contains(&Choice::Measure(measure))
            && !options.except.contains(&Choice::Measure(measure))
    };
    let measures = Measure::ALL.iter().filter(|&&measure| is_wanted(measure));
    let measures = measures
        .flat_map(|&measure| relations().map(move |&r| Constraint::new(measure).with_relation(r)));
    let [wanted, unwanted] = [choices, &options.except]
        .map(|list| list.iter().flat_map(Choice::entries).collect::<Vec<_>>());
    let calls = catalogue::group("all").into_iter().flatten();
    measures
        .chain(calls.filter(|one| {
            wanted.contains(one) && !unwanted.contains(one) && !names(&options.except, one.name())
        }))
        .collect()
}

/// Whether the user asked for this row by its name, and not as one of a group or by default.
pub fn is_named(options: &args::Cases, row: &str) -> bool {
    names(&options.constraint, row)
}

fn names(choices: &[Choice], row: &str) -> bool {
    choices.iter().any(|choice| match choice {
        Choice::Measure(measure) => {
            Relation::ALL.iter().any(|r| row == format!("{measure}_{r}")) || row == measure.name()
        }
        Choice::Name(name) => name.eq_ignore_ascii_case(row),
        Choice::Group(_) => false,
    })
}

/// Whether a case of a file is to be checked.
pub fn takes(options: &args::Cases, case: &Case) -> bool {
    let Constraint { measure, relation, .. } = case.constraint;
    if measure.has_cost() {
        let has_right_sum = !options.fixed_sum || !measure.has_sum() || case.domains.sum.is_fixed();
        return has_right_sum
            && chosen(&options.constraint, &Choice::Measure(measure))
            && chosen(&options.relation, &relation);
    }
    let in_group = |name: &str| {
        options.constraint.iter().flat_map(Choice::entries).any(|one| one.name() == name)
    };
    options.constraint.is_empty()
        || case
            .constraint
            .calls()
            .iter()
            .any(|call| is_named(options, call.name()) || in_group(call.name()))
}

/// `algorithm` is `None` for an outside solver.
pub fn generator(
    arguments: &args::Check,
    algorithm: Option<Algorithm>,
) -> Result<Generator, String> {
    let options = &arguments.cases;
    let (fewest, most) = (options.min_vars, options.max_vars.unwrap_or(options.min_vars.max(50)));
    let limit = if arguments.poses_models() { MODEL_VALUE } else { MAX_VALUE };
    let least =
        options.min_value.unwrap_or(options.max_value.map_or(-limit, |most| most.min(-limit)));
    let greatest = options.max_value.unwrap_or(least.max(limit));
    if fewest > most {
        return Err(format!("--min-vars {fewest} is above --max-vars {most}"));
    }
    if least > greatest {
        return Err(format!("--min-value {least} is above --max-value {greatest}"));
    }
    let mut generator = Generator::default()
        .variables(fewest..=most)
        .values(least..=greatest)
        .with_constants(&options.constants);
    // Our own rows have up to 200 times the cases, so they can do with a smaller share of the slow ones.
    if algorithm.is_some() {
        generator = generator.large(0.1).broad(0.25);
    }
    if let Some(percent) = options.large {
        generator = generator.large(percent);
    }
    if let Some(most) = options.max_cost {
        generator = generator.max_cost(most);
    }
    let switches: [(bool, fn(_) -> _); 7] = [
        (options.fixed_sum, Generator::fixed_sum),
        (options.no_holes, Generator::without_holes),
        (options.no_repeats, Generator::without_repeats),
        (options.root, Generator::with_root),
        (options.weights || algorithm == Some(Algorithm::Strongest), Generator::with_weights),
        (!options.dives && algorithm.is_none(), Generator::without_dives),
        (arguments.poses_models() && !options.no_views, Generator::with_views),
    ];
    Ok(switches
        .into_iter()
        .fold(generator, |generator, (on, set)| if on { set(generator) } else { generator }))
}
