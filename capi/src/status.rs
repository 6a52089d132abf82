//! Errors and panics, as a status and a message.

use crate::types::*;
use equipoise::Error;
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

pub(crate) struct Fault(EquipoiseStatus, String);

impl Fault {
    pub fn bad_argument(message: impl Into<String>) -> Fault {
        Fault(EQUIPOISE_BAD_ARGUMENT, message.into())
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::TooManyVariables { .. }
            | Error::ValueOutOfRange { .. }
            | Error::ScaleOutOfRange { .. }
            | Error::OverOutOfRange { .. }
            | Error::WeightOutOfRange { .. } => EQUIPOISE_PAST_LIMIT,
            Error::EmptyDomain { .. } => EQUIPOISE_EMPTY_DOMAIN,
            Error::Unsupported { .. } => EQUIPOISE_UNSUPPORTED,
            Error::NotImplied { .. } => EQUIPOISE_NOT_IMPLIED,
            Error::WideHole { .. } => EQUIPOISE_WIDE_HOLE,
            _ => EQUIPOISE_BAD_ARGUMENT,
        };
        Fault(status, error.to_string())
    }
}

/// Runs the body of a function of the library, so that nothing unwinds into its caller.
pub(crate) fn guarded(body: impl FnOnce() -> Result<EquipoiseStatus, Fault>) -> EquipoiseStatus {
    let result = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let cause = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Fault(EQUIPOISE_INTERNAL, format!("internal error: {cause}")))
    });
    result.unwrap_or_else(|Fault(status, message)| {
        let message = CString::new(message.replace('\0', " ")).unwrap_or_default();
        // A thread that is ending has no place for it.
        _ = MESSAGE.try_with(|kept| kept.replace(message));
        status
    })
}

pub(crate) fn message() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_a_status_and_a_message() {
        assert_eq!(guarded(|| panic!("{} went wrong", 3)), EQUIPOISE_INTERNAL);
        MESSAGE.with_borrow(|text| assert_eq!(text.to_str(), Ok("internal error: 3 went wrong")));
    }
}
