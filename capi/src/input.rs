//! Reading what a caller's pointers point to. A pointer that is not null must be valid.

use crate::status::Fault;
use crate::types::{EquipoiseConstraint, EquipoiseDomains, EquipoiseInterval};
use equipoise::{
    Algorithm, Constraint, Error, Interval, MAX_VARIABLES, Measure, Propagator, Relation, Var,
    Variables,
};
use std::ffi::{CStr, c_char};
use std::fmt::Display;

/// The object of an argument that may not be null.
pub(crate) fn required<T>(object: Option<T>, name: &str) -> Result<T, Fault> {
    object.ok_or_else(|| Fault::bad_argument(format!("{name} is null")))
}

/// # Safety
/// `items` is null or points to `count` items.
pub(crate) unsafe fn list<'a, T>(
    items: *const T,
    count: usize,
    name: &str,
) -> Result<&'a [T], Fault> {
    if count == 0 {
        return Ok(&[]);
    }
    required((!items.is_null()).then_some(()), name)?;
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(Fault::bad_argument(format!("{name} cannot have {count} items")));
    }
    // SAFETY: not null, so the caller vouches for it.
    Ok(unsafe { std::slice::from_raw_parts(items, count) })
}

/// The one of `all` that has this name, or `None` for null.
///
/// # Safety
/// `name` is null or a C string.
unsafe fn named<T: Copy + Display>(
    name: *const c_char,
    kind: &str,
    all: &[T],
) -> Result<Option<T>, Fault> {
    if name.is_null() {
        return Ok(None);
    }
    // SAFETY: not null, so the caller vouches for it.
    let name = unsafe { CStr::from_ptr(name) }.to_string_lossy();
    let names: Vec<_> = all.iter().map(T::to_string).collect();
    match names.iter().position(|known| known.eq_ignore_ascii_case(&name)) {
        Some(at) => Ok(Some(all[at])),
        None => Err(Fault::bad_argument(format!(
            "unknown {kind} `{name}`: give one of {}",
            names.join(", ")
        ))),
    }
}

/// # Safety
/// The pointers in `given` are null or valid.
pub(crate) unsafe fn propagator(given: &EquipoiseConstraint) -> Result<Propagator, Fault> {
    // SAFETY: the caller vouches for each.
    let (measure, relation, algorithm, over, weights) = unsafe {
        (
            named(given.measure, "measure", Measure::ALL)?,
            named(given.relation, "relation", Relation::ALL)?,
            named(given.algorithm, "algorithm", Algorithm::ALL)?,
            list(given.over, given.over_count, "over")?,
            list(given.weights, given.weight_count, "weights")?,
        )
    };
    let mut constraint =
        Constraint::new(required(measure, "measure")?).with_relation(relation.unwrap_or_default());
    constraint.scale = (given.scale != 0).then_some(given.scale);
    let plain = Propagator::of(constraint, algorithm.unwrap_or_default(), over)?;
    Ok(if weights.is_empty() { plain } else { plain.with_weights(weights)? })
}

/// A caller's domains, whose `ends` have been checked.
pub(crate) struct Given<'a> {
    domains: &'a EquipoiseDomains,
    x: &'a [EquipoiseInterval],
    ends: &'a [usize],
}

impl<'a> Given<'a> {
    /// # Safety
    /// `domains` and the pointers in it are null or valid.
    pub unsafe fn new(domains: *const EquipoiseDomains) -> Result<Self, Fault> {
        // SAFETY: the caller vouches for it.
        let domains = required(unsafe { domains.as_ref() }, "domains")?;
        if domains.count > MAX_VARIABLES {
            return Err(Error::TooManyVariables { count: domains.count }.into());
        }
        // SAFETY: as above.
        let ends = unsafe {
            list(domains.ends, if domains.ends.is_null() { 0 } else { domains.count }, "ends")
        }?;
        if let Some(at) = ends.windows(2).position(|pair| pair[0] > pair[1]) {
            return Err(Fault::bad_argument(format!(
                "ends[{}] is below the one before it",
                at + 1
            )));
        }
        // SAFETY: as above.
        let x = unsafe { list(domains.x, ends.last().copied().unwrap_or(domains.count), "x") }?;
        Ok(Given { domains, x, ends })
    }
}

impl Variables for Given<'_> {
    fn count(&self) -> usize {
        self.domains.count
    }

    fn bounds(&self, var: Var) -> Interval {
        let runs = self.runs(var).filter(|run| run.lo <= run.hi);
        let hull = runs.reduce(|a, b| Interval::new(a.lo.min(b.lo), a.hi.max(b.hi)));
        hull.unwrap_or(Interval::new(1, 0))
    }

    fn runs(&self, var: Var) -> impl Iterator<Item = Interval> {
        let runs = match var {
            Var::X(i) if self.ends.is_empty() => &self.x[i..=i],
            Var::X(i) => {
                &self.x[i.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[i]]
            }
            Var::Sum => std::slice::from_ref(&self.domains.sum),
            Var::Cost => std::slice::from_ref(&self.domains.cost),
        };
        runs.iter().map(|&run| run.into())
    }
}
