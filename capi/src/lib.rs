//! Equipoise's propagators as a C library. `include/equipoise.h` is generated from this crate, and
//! `README.md` is its manual.
//!
//! # Safety
//! Every function takes pointers that are null or valid, and objects that no other thread is using.

#![allow(unsafe_code, reason = "C passes raw pointers, and needs the names unmangled")]
#![allow(clippy::missing_safety_doc, reason = "one rule holds for all, and is above")]

mod input;
mod status;
mod types;

pub use types::*;

use equipoise::{Literal, Propagator, Snapshot};
use input::{Given, required};
use status::{Fault, guarded};
use std::ffi::c_char;

/// Propagates and explains one constraint. Any domains may follow any others. One thread at a time
/// may use it, as it may a snapshot.
#[derive(Clone, Debug)]
pub struct EquipoisePropagator {
    propagator: Propagator,
    literals: Vec<Literal>,
    premises: Vec<EquipoiseFact>,
}

/// The domains that one call read and the changes that it made: all that an explanation needs
/// later. A solver that explains lazily keeps one for each call that changed something.
#[derive(Debug, Default)]
pub struct EquipoiseSnapshot {
    snapshot: Snapshot,
    changes: Vec<EquipoiseFact>,
}

/// The version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn equipoise_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The cause of this thread's last error, in words. It is valid until the next error.
#[unsafe(no_mangle)]
pub extern "C" fn equipoise_message() -> *const c_char {
    status::message()
}

/// Makes a propagator in `*made`, which is null after an error. Nothing of `constraint` is kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn equipoise_new(
    constraint: *const EquipoiseConstraint,
    made: *mut *mut EquipoisePropagator,
) -> EquipoiseStatus {
    // SAFETY: the caller vouches for its pointers.
    guarded(|| unsafe {
        required((!made.is_null()).then_some(()), "made")?;
        made.write(std::ptr::null_mut());
        let propagator = input::propagator(required(constraint.as_ref(), "constraint")?)?;
        let (literals, premises) = Default::default();
        made.write(Box::into_raw(Box::new(EquipoisePropagator { propagator, literals, premises })));
        Ok(EQUIPOISE_OK)
    })
}

/// A copy, such as for another thread. That of null is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn equipoise_clone(
    propagator: *const EquipoisePropagator,
) -> *mut EquipoisePropagator {
    // SAFETY: the caller vouches for its pointer.
    let original = unsafe { propagator.as_ref() };
    original.map_or(std::ptr::null_mut(), |original| Box::into_raw(Box::new(original.clone())))
}

/// Frees a propagator, unless it is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn equipoise_free(propagator: *mut EquipoisePropagator) {
    if !propagator.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the caller is done with it.
        drop(unsafe { Box::from_raw(propagator) });
    }
}

/// Gives the domains before search. Explanations then hold within those, and leave out what is true
/// of them. Propagation is not affected.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn equipoise_set_root(
    propagator: *mut EquipoisePropagator,
    domains: *const EquipoiseDomains,
) -> EquipoiseStatus {
    guarded(|| {
        // SAFETY: the caller vouches for its pointers.
        let (own, root) =
            unsafe { (required(propagator.as_mut(), "propagator")?, Given::new(domains)?) };
        own.propagator = own.propagator.clone().with_root(&root);
        Ok(EQUIPOISE_OK)
    })
}

/// An empty snapshot, for `equipoise_narrow` to fill any number of times.
#[unsafe(no_mangle)]
pub extern "C" fn equipoise_snapshot_new() -> *mut EquipoiseSnapshot {
    Box::into_raw(Box::default())
}

/// Frees a snapshot, unless it is null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn equipoise_snapshot_free(snapshot: *mut EquipoiseSnapshot) {
    if !snapshot.is_null() {
        // SAFETY: it came from `Box::into_raw`, and the caller is done with it.
        drop(unsafe { Box::from_raw(snapshot) });
    }
}

/// Propagates, and fills `snapshot`. Returns `EQUIPOISE_OK`, `EQUIPOISE_FAILED` or an error.
///
/// Without `to_fixpoint` it runs one round, and the caller calls again after a change. With it,
/// rounds go on until nothing changes, new bounds moving past the holes of `x`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn equipoise_narrow(
    propagator: *mut EquipoisePropagator,
    domains: *const EquipoiseDomains,
    to_fixpoint: bool,
    snapshot: *mut EquipoiseSnapshot,
) -> EquipoiseStatus {
    guarded(|| {
        // SAFETY: the caller vouches for its pointers.
        let (own, snapshot) = unsafe { (propagator.as_mut(), snapshot.as_mut()) };
        let EquipoiseSnapshot { snapshot, changes } = required(snapshot, "snapshot")?;
        changes.clear();
        // SAFETY: as above.
        let (own, given) = (required(own, "propagator")?, unsafe { Given::new(domains) }?);
        let outcome = match to_fixpoint {
            true => own.propagator.narrow_to_fixpoint(&given, snapshot)?,
            false => own.propagator.narrow(&given, snapshot)?,
        };
        let status = outcome.narrowed().map_or(EQUIPOISE_FAILED, |_| EQUIPOISE_OK);
        changes.extend(snapshot.changes().iter().copied().map(EquipoiseFact::of_change));
        Ok(status)
    })
}

/// The changes of a call, to be applied in order; after a failure, those that led to it. They are
/// valid until the snapshot is filled again or freed. Null has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn equipoise_changes(snapshot: *const EquipoiseSnapshot) -> EquipoiseFacts {
    // SAFETY: the caller vouches for its pointer.
    EquipoiseFacts::of(unsafe { snapshot.as_ref() }.map_or(&[], |own| &own.changes))
}

/// Sets `*premises` to facts that imply `conclusion` in every solution, and that were true when the
/// call of `snapshot` drew it. The conclusion is one of its changes or a weaker one; null asks why
/// it failed. The list is valid until this propagator explains again or is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn equipoise_explain(
    propagator: *mut EquipoisePropagator,
    snapshot: *const EquipoiseSnapshot,
    conclusion: *const EquipoiseFact,
    premises: *mut EquipoiseFacts,
) -> EquipoiseStatus {
    // SAFETY: the caller vouches for its pointers.
    guarded(|| unsafe {
        required((!premises.is_null()).then_some(()), "premises")?;
        premises.write(EquipoiseFacts::of(&[]));
        let change = |fact: EquipoiseFact| {
            fact.change().ok_or_else(|| Fault::bad_argument(format!("{fact:?} is no change")))
        };
        let conclusion = conclusion.as_ref().copied().map(change).transpose()?;
        let own = required(propagator.as_mut(), "propagator")?;
        own.propagator.why(
            &required(snapshot.as_ref(), "snapshot")?.snapshot,
            conclusion,
            &mut own.literals,
        )?;
        own.premises.clear();
        own.premises.extend(own.literals.iter().copied().map(EquipoiseFact::of_premise));
        premises.write(EquipoiseFacts::of(&own.premises));
        Ok(EQUIPOISE_OK)
    })
}

/// Sets `*measure` to that of `count` fixed values. Returns `EQUIPOISE_FAILED` if no cost can equal
/// it: it is past `INT64_MAX`, or a value is negative under Gini or outside `over`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn equipoise_measure(
    propagator: *const EquipoisePropagator,
    x: *const i64,
    count: usize,
    measure: *mut i64,
) -> EquipoiseStatus {
    // SAFETY: the caller vouches for its pointers.
    guarded(|| unsafe {
        required((!measure.is_null()).then_some(()), "measure")?;
        let own = required(propagator.as_ref(), "propagator")?;
        let value = own.propagator.measure_of(input::list(x, count, "x")?)?;
        value.inspect(|&value| measure.write(value));
        Ok(value.map_or(EQUIPOISE_FAILED, |_| EQUIPOISE_OK))
    })
}
