//! Checks that compare one answer with another, and so need no oracle.

use super::answer::{is_fixed, outcome};
use super::one_case::{CaseCheck, Depth, Outcome, Stop, join};
use crate::generate::SMALL;
use crate::{
    Answer, Case, Claim, Domain, Domains, Finding, Kind, Measure, Status, Strength, Subject, Var,
};

/// A change of a case that changes its solutions in the same way.
#[derive(Clone, Copy)]
enum Symmetry {
    Reverse,
    Rotate,
    Shift(i64),
    Negate,
}

impl Symmetry {
    fn name(self) -> &'static str {
        match self {
            Symmetry::Reverse | Symmetry::Rotate => "permuted",
            Symmetry::Shift(_) => "shifted",
            Symmetry::Negate => "negated",
        }
    }

    fn permute<T>(self, items: &mut [T]) {
        match self {
            Symmetry::Reverse => items.reverse(),
            Symmetry::Rotate if !items.is_empty() => items.rotate_left(1),
            _ => {}
        }
    }

    /// The image of a domain of sums of `terms` values. Unbounded ends stay unbounded.
    fn domain(self, domain: &Domain, terms: usize) -> Domain {
        let image = |value: i64| match (self, value) {
            (Symmetry::Negate, i64::MIN | i64::MAX) => !value,
            (Symmetry::Negate, _) => -value,
            (Symmetry::Shift(_), i64::MIN | i64::MAX)
            | (Symmetry::Reverse | Symmetry::Rotate, _) => value,
            (Symmetry::Shift(by), _) => value.saturating_add(by * terms as i64),
        };
        let runs = domain.ranges().map(|(lo, hi)| (image(lo), image(hi)));
        Domain::from_ranges(runs.map(|(a, b)| (a.min(b), a.max(b))))
    }

    fn domains(self, domains: &Domains) -> Domains {
        let mut image = domains.map(|var, domain| match var {
            Var::X(_) => self.domain(domain, 1),
            Var::Sum => self.domain(domain, domains.x.len()),
            Var::Cost => domain.clone(),
        });
        self.permute(&mut image.x);
        image
    }

    fn case(self, case: &Case) -> Case {
        let mut image = Case::new(case.constraint.clone(), self.domains(&case.domains));
        image.root = case.root.as_ref().map(|root| self.domains(root));
        if !case.constraint.calls().is_empty() {
            let mut order: Vec<_> = (0..case.domains.x.len()).collect();
            self.permute(&mut order);
            image.constraint = case
                .constraint
                .renamed(|old| order.iter().position(|&var| var == old).unwrap_or(old));
        }
        image.constraint.weights.iter_mut().for_each(|weights| self.permute(weights));
        for value in &mut image.constraint.over {
            *value = self.domain(&Domain::fixed(*value), 1).lo();
        }
        image
    }
}

/// Whether `inner` has nothing that `outer` lacks.
fn is_within(inner: &Outcome, outer: &Outcome) -> bool {
    match (inner, outer) {
        (Some(inner), Some(outer)) => {
            inner.iter().all(|(var, domain)| domain.is_subset(&outer[var]))
        }
        (inner, _) => inner.is_none(),
    }
}

fn describe(outcome: &Outcome) -> String {
    outcome.as_ref().map_or("fail".into(), Domains::to_string)
}

impl CaseCheck<'_> {
    /// Compares the `answer` to the examined case, which left `first`, with other answers.
    pub fn metamorphic(
        &mut self,
        subject: &mut dyn Subject,
        answer: &Answer,
        first: &Outcome,
    ) -> Result<(), Stop> {
        let claim = (self.check.claim)(self.case);
        if let Some(left) = first.as_ref().filter(|left| **left != self.case.domains) {
            self.again(subject, left, claim)?;
        }
        if claim.monotonic && self.seeks(&[Kind::NotMonotonic]) {
            self.monotonicity(subject, first)?;
        }
        self.symmetry(subject, first, claim)?;

        let Some(rival) = self.check.rival.as_ref().filter(|_| self.seeks(&[Kind::Weak])) else {
            return Ok(());
        };
        let theirs = rival(&self.variant(self.case.domains.clone()));
        if theirs.status != Status::Unsupported
            && let Ok(theirs) = outcome(self.case, &theirs, Strength::Sound)
        {
            self.report.compared += 1;
            if !is_within(first, &theirs) {
                self.place = None;
                let finding = Finding::new(Kind::Weak, self.case, &answer.status);
                let but = format!("the other propagator answers {}", describe(&theirs));
                self.object(finding.but(but), Some(answer));
            }
        }
        Ok(())
    }

    /// The subject's answer to a case derived from the examined one, if it takes it.
    fn derived(
        &mut self,
        subject: &mut dyn Subject,
        case: &Case,
    ) -> Result<Option<(Answer, Outcome)>, Stop> {
        let result = self.call(|| subject.post(case)).and_then(|answer| {
            match outcome(case, &answer, Strength::Sound) {
                Ok(left) => Ok((answer.status != Status::Unsupported).then_some((answer, left))),
                Err(reason) => {
                    self.object(
                        Finding::new(Kind::Malformed, case, &answer.status).but(reason),
                        Some(&answer),
                    );
                    Err(Stop)
                }
            }
        });
        // A subject that breaks on a derived case does so on that case alone.
        if let (Err(Stop), Some(finding)) = (&result, self.report.findings.last_mut())
            && self.report.error.is_none()
        {
            finding.case = case.clone();
        }
        result
    }

    fn mismatch(
        &mut self,
        kind: Kind,
        place: String,
        answer: &Answer,
        but: String,
    ) -> Result<(), Stop> {
        self.place = Some(place);
        self.object(Finding::new(kind, self.case, &answer.status).but(but), Some(answer));
        Err(Stop)
    }

    /// Propagates an answer again, if it claims to be a fixpoint, or fixed `x` to no solution:
    /// a propagator that stops early may do that, but must then fail.
    fn again(
        &mut self,
        subject: &mut dyn Subject,
        left: &Domains,
        claim: Claim,
    ) -> Result<(), Stop> {
        let constraint = &self.case.constraint;
        let suspect = is_fixed(left)
            && !is_fixed(&self.case.domains)
            && self.support(constraint, left).is_err();
        if !suspect && !claim.idempotent {
            return Ok(());
        }
        let case = self.variant(left.clone());
        let Some((answer, second)) = self.derived(subject, &case)? else { return Ok(()) };
        if claim.idempotent && second.as_ref() != Some(left) {
            let place = format!("again, on its own answer {left}");
            return self.mismatch(Kind::NotIdempotent, place, &answer, "that is a change".into());
        }
        if let Some(but) = second
            .filter(|_| !answer.incomplete)
            .and_then(|second| self.false_solution(&case, &second))
        {
            let finding = Finding::new(Kind::FalseSolution, &case, &answer.status).but(but);
            self.report.findings.push(Finding { answer: Some(answer), ..finding });
            return Err(Stop);
        }
        Ok(())
    }

    /// Takes one value out of each of the first few variables, the sum and the cost: either end, and
    /// one between them if there may be holes.
    fn monotonicity(&mut self, subject: &mut dyn Subject, first: &Outcome) -> Result<(), Stop> {
        let case = self.case;
        for var in case.constraint.vars(case.domains.x.len().min(SMALL)) {
            let domain = &case.domains[var];
            let holes = self.check.generator.holes && domain.size() < 100;
            let middle = domain.first_from(domain.lo().midpoint(domain.hi())).filter(|_| holes);
            for value in
                Domain::from_values([domain.lo(), domain.hi()].into_iter().chain(middle)).values()
            {
                if domain.is_fixed() || value == i64::MIN || value == i64::MAX {
                    continue;
                }
                let mut narrower = case.domains.with(var, domain.minus(&Domain::fixed(value)));
                join(case, &mut narrower);
                let narrower = self.variant(narrower);
                if let Some((answer, second)) = self.derived(subject, &narrower)?
                    && !is_within(&second, first)
                {
                    let place = format!("on the narrower {}", narrower.domains);
                    let but = format!("on the case it answers {}", describe(first));
                    return self.mismatch(Kind::NotMonotonic, place, &answer, but);
                }
            }
        }
        Ok(())
    }

    /// Symmetry is checked when it is claimed, and on large or undecided cases when the claimed
    /// strength leaves only one right answer.
    fn symmetry(
        &mut self,
        subject: &mut dyn Subject,
        first: &Outcome,
        claim: Claim,
    ) -> Result<(), Stop> {
        let case = self.case;
        let measure = case.constraint.measure;
        let wanted = match self.depth {
            Depth::Sampled(_) => {
                claim.symmetric || self.oracles.open > 0 || case.domains.x.len() > SMALL
            }
            _ => self.seeks(&[Kind::NotSymmetric]),
        };
        let unique = match claim.strength {
            Strength::Domain | Strength::BoundsD => true,
            Strength::Bounds | Strength::Range => !case.domains.has_holes(),
            _ => false,
        };
        if !wanted
            || !case.same.is_empty()
            || !(claim.symmetric || unique && measure != Measure::Predicate)
        {
            return Ok(());
        }
        let bounds_only = !claim.symmetric && claim.strength != Strength::Domain;
        let seen =
            |left: Domains| if bounds_only { left.map(|_, domain| domain.hull()) } else { left };

        let corner = case.domains.x.first().map_or(0, Domain::lo);
        let shift = Symmetry::Shift(if corner == 0 { -7 } else { -corner });
        let all = [Symmetry::Reverse, Symmetry::Rotate, shift, Symmetry::Negate];
        let count = if measure.survives_motion() { 4 } else { 2 };
        for symmetry in all.into_iter().take(count) {
            let image = symmetry.case(case);
            let (generator, over) = (&self.check.generator, &image.constraint.over);
            if !generator.allows(&image) || !over.iter().all(|&v| generator.allows_value(v)) {
                continue;
            }
            let expected = first.as_ref().map(|left| seen(symmetry.domains(left)));
            if let Some((answer, second)) = self.derived(subject, &image)?
                && second.map(seen) != expected
            {
                let demand = if claim.symmetric { "symmetric" } else { claim.strength.name() };
                let place = format!("on the {} case {}", symmetry.name(), image.domains);
                let but = format!(
                    "by its answer to the case and the claim `{demand}`, that must be {}",
                    describe(&expected)
                );
                return self.mismatch(Kind::NotSymmetric, place, &answer, but);
            }
        }
        Ok(())
    }
}
