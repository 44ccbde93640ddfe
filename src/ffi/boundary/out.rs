//! Out-parameters, which may overlap any input.
//!
//! So one is never a reference, and is only written once no reference to an input is in use: not in a variable that is
//! read later, and not in an argument of a function that is still running.

use std::ptr::NonNull;

use super::status::{guarded, required, sr_status};
use crate::Result;
use crate::support::grow::boxed;

#[derive(Clone, Copy)]
pub(crate) struct Out<T>(NonNull<T>);

impl<T> Out<T> {
    /// # Safety
    /// `pointer` is NULL or valid for writing until the call returns, and [`Self::write`] comes after the last use of
    /// the call's inputs.
    #[inline(always)]
    pub(crate) unsafe fn new(pointer: *mut T, name: &str) -> Result<Self> {
        required(NonNull::new(pointer), name).map(Self)
    }

    /// # Safety
    /// As for [`Self::new`].
    pub(crate) unsafe fn optional(pointer: *mut T) -> Option<Self> {
        NonNull::new(pointer).map(Self)
    }

    #[inline(always)]
    pub(crate) fn write(self, value: T) {
        // SAFETY: the promise of `new`.
        unsafe { self.0.write(value) }
    }
}

/// Runs the body of an exported function, and then writes what it returns to `out`.
///
/// # Safety
/// `out` is NULL or valid for writing, and `body` captures no reference to the caller's arrays or strings.
#[inline(always)]
pub(crate) unsafe fn answer<T>(out: *mut T, name: &str, body: impl FnOnce() -> Result<T>) -> sr_status {
    guarded(|| {
        // SAFETY: the caller's promise, by which all use of the inputs ends with `body`.
        let out = unsafe { Out::new(out, name) }?;
        body().map(|value| out.write(value))
    })
}

/// Gives the caller a new object in its first state.
///
/// # Safety
/// `out` is NULL or valid for writing.
pub(crate) unsafe fn create<T: Default>(out: *mut *mut T, name: &str) -> sr_status {
    // SAFETY: the caller's promise.
    unsafe { answer(out, name, || Ok(Box::into_raw(boxed(T::default())?))) }
}
