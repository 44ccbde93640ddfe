//! Arrays that the caller provides for a result. Like an out-parameter, one may overlap any input.

use std::cell::Cell;

use super::out::Out;
use super::status::{guarded, required, sr_status};
use crate::ffi::types::sr_clause;
use crate::{Error, ErrorKind, Result};

pub(crate) struct Buffer<T> {
    start: *mut T,
    capacity: usize,
    /// The length of the result, once it has been written or refused.
    length: Cell<Option<usize>>,
}

impl<T: Copy> Buffer<T> {
    /// # Safety
    /// `start` is NULL, or valid for writing `capacity` values while the buffer lives. No reference to an input that it
    /// may overlap is in use from [`Self::fill`] on.
    pub(crate) unsafe fn new(start: *mut T, capacity: usize) -> Result<Self> {
        let buffer = Self { start, capacity, length: Cell::new(None) };
        required((!start.is_null() || capacity == 0).then_some(buffer), "buffer")
    }

    pub(crate) fn has_room(&self, length: usize) -> bool {
        length <= self.capacity
    }

    pub(crate) fn overlaps<U>(&self, input: &[U]) -> bool {
        let (input, start) = (input.as_ptr_range(), self.start.addr());
        start < input.end.addr()
            && input.start.addr() < start.saturating_add(self.capacity.saturating_mul(size_of::<T>()))
    }

    /// Refuses a result that is too long.
    pub(crate) fn require_room(&self, length: usize) -> Result<()> {
        if self.has_room(length) {
            return Ok(());
        }
        self.length.set(Some(length));
        Err(Error::new(ErrorKind::Capacity, format!("the buffer has room for {}, and needs {length}", self.capacity)))
    }

    /// Copies `values` if they fit.
    pub(crate) fn fill(&self, values: &[T]) -> Result<()> {
        self.require_room(values.len())?;
        // SAFETY: the promise of `new`, and `values` fits.
        unsafe { std::ptr::copy(values.as_ptr(), self.start, values.len()) };
        self.length.set(Some(values.len()));
        Ok(())
    }

    /// Lets `body` fill the buffer, and then has `describe` tell the caller where the result is and how long. A refused
    /// one is at NULL, so that it cannot be used by mistake.
    pub(crate) fn answer(
        self,
        body: impl FnOnce(&Self) -> Result<()>,
        describe: impl FnOnce(*const T, usize),
    ) -> Result<()> {
        let outcome = body(&self);
        if let Some(length) = self.length.get() {
            describe(if self.has_room(length) { self.start } else { std::ptr::null() }, length);
        }
        outcome
    }
}

/// Runs the body of an exported function that puts a clause in the caller's buffer.
///
/// # Safety
/// As for [`Buffer::new`] and [`super::out::answer`].
pub(crate) unsafe fn answer_with_clause<Id: Copy>(
    buffer: *mut Id,
    capacity: usize,
    out_clause: *mut sr_clause,
    body: impl FnOnce(&Buffer<Id>) -> Result<()>,
) -> sr_status {
    guarded(|| {
        // SAFETY: the caller's promise.
        let (out, buffer) = unsafe { (Out::new(out_clause, "out_clause")?, Buffer::new(buffer, capacity)?) };
        buffer.answer(body, |literals, length| out.write(sr_clause { literals: literals.cast(), length }))
    })
}
