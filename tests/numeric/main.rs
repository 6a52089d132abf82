//! What the numeric filters promise beyond their claims, to which `tests/suite` holds them.

mod at_least;
mod dispersion;
mod limits;
mod published;
mod windows;

use equipoise::{Algorithm, Bounds, Constraint, Literal, Measure, Propagator, Relation, Snapshot};
use equipoise_oracle::{Budget, Case, Domain, Domains, Enumerate, Generator, Oracle};

fn measures() -> impl Iterator<Item = Measure> {
    Measure::ALL.iter().copied().filter(|measure| measure.is_numeric())
}

/// Every numeric constraint with every algorithm that applies to it.
fn rows() -> impl Iterator<Item = (Algorithm, Constraint)> {
    let constraints = measures()
        .flat_map(|m| Relation::ALL.iter().map(move |&r| Constraint::new(m).with_relation(r)));
    let all = constraints.flat_map(|c| Algorithm::ALL.iter().map(move |&algorithm| (algorithm, c)));
    all.filter(|(algorithm, c)| algorithm.claim(c.measure, c.relation).is_some())
}

/// Boxes without holes, of up to `most` variables and any values.
fn boxes(most: usize) -> Generator {
    Generator::default()
        .variables(1..=most)
        .large(0.0)
        .without_holes()
        .without_repeats()
        .without_dives()
}

/// The same, small enough to enumerate.
fn small(most: usize) -> Generator {
    boxes(most).values(-3..=8)
}

fn cases(constraint: Constraint, generator: Generator, count: u64) -> impl Iterator<Item = Case> {
    (0..count).map(move |index| generator.case(&constraint.into(), 1, index))
}

fn case(constraint: Constraint, bounds: Bounds<'_>) -> Case {
    Case::new(constraint, domains(bounds))
}

fn domains(Bounds { lo, hi, sum, cost, .. }: Bounds<'_>) -> Domains {
    let x = lo.iter().zip(hi).map(|(&lo, &hi)| lo..=hi);
    Domains::new(x).with_sum(sum.lo..=sum.hi).with_cost(cost.lo..=cost.hi)
}

fn propagator(algorithm: Algorithm, case: &Case) -> Propagator {
    let mut constraint = Constraint::new(Measure::from_name(case.constraint.name()).unwrap());
    constraint.relation = Relation::from_name(case.constraint.relation.name()).unwrap();
    constraint.scale = case.constraint.scale;
    Propagator::with_algorithm(constraint, algorithm).unwrap()
}

/// What one round leaves.
fn round(algorithm: Algorithm, case: &Case) -> Option<Domains> {
    let (mut snapshot, mut left) = (Snapshot::new(), case.domains.clone());
    let changes = propagator(algorithm, case).narrow(&left, &mut snapshot).unwrap().narrowed()?;
    changes
        .iter()
        .flat_map(|change| change.literals())
        .for_each(|literal| left.apply(literal.into()));
    Some(left)
}

/// The fixpoint, which must take few rounds.
fn fixpoint(algorithm: Algorithm, case: &Case) -> Option<Domains> {
    let mut now = case.clone();
    for _ in 0..100 {
        let after = round(algorithm, &now)?;
        if after == now.domains {
            return Some(after);
        }
        now.domains = after;
    }
    panic!("{algorithm} reaches no fixpoint: {case}");
}

/// Each conclusion of one round, with its premises.
fn explanations(algorithm: Algorithm, case: &Case) -> Vec<(Option<Literal>, Vec<Literal>)> {
    let (mut propagator, mut snapshot) = (propagator(algorithm, case), Snapshot::new());
    let conclusions = match propagator.narrow(&case.domains, &mut snapshot).unwrap().narrowed() {
        Some(changes) => changes.iter().copied().map(Some).collect(),
        None => vec![None],
    };
    let explain = |then: Option<equipoise::Change>| {
        let mut premises = Vec::new();
        propagator
            .why(&snapshot, then, &mut premises)
            .unwrap_or_else(|error| panic!("{algorithm}: {error}: {case}"));
        assert!(premises.iter().all(|&premise| case.domains.entails(premise.into())), "{case}");
        (then.and_then(|change| change.literals().next()), premises)
    };
    conclusions.into_iter().map(explain).collect()
}

/// Whether some `x` within `values` meets the premises and breaks the conclusion.
fn is_refuted(
    oracle: &dyn Oracle,
    case: &Case,
    values: &Domain,
    premises: &[Literal],
    then: Option<Literal>,
) -> bool {
    let mut domains = Domains::new(vec![values.clone(); case.domains.x.len()]);
    premises
        .iter()
        .copied()
        .chain(then.and_then(Literal::negated))
        .for_each(|literal| domains.apply(literal.into()));
    !domains.any_empty()
        && oracle.solve(&case.constraint, &domains, Budget::default()).unwrap().is_some()
}

fn tightest(case: &Case) -> Option<Domains> {
    Enumerate.tightest(&case.constraint, &case.domains, Budget::default()).unwrap()
}

/// Whether one answer is at least as tight as another.
fn within(inner: &Option<Domains>, outer: &Option<Domains>) -> bool {
    match (inner, outer) {
        (Some(inner), Some(outer)) => {
            inner.iter().all(|(var, domain)| domain.is_subset(&outer[var]))
        }
        _ => inner.is_none(),
    }
}

fn ends(domains: &Domains) -> impl Iterator<Item = (i128, i128)> + Clone {
    domains.x.iter().map(|domain| (domain.lo().into(), domain.hi().into()))
}
