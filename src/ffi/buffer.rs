//! Arrays that the caller provides for a result.

use super::status::required;
use crate::{Error, ErrorKind, Result};

pub(super) struct Buffer<T> {
    start: *mut T,
    capacity: usize,
}

impl<T: Copy> Buffer<T> {
    /// # Safety
    /// `start` is NULL, or valid for writing `capacity` values while the buffer lives.
    pub(super) unsafe fn new(start: *mut T, capacity: usize) -> Result<Self> {
        required((!start.is_null() || capacity == 0).then_some(Self { start, capacity }), "buffer")
    }

    pub(super) fn has_room(&self, length: usize) -> bool {
        length <= self.capacity
    }

    /// Refuses a result that is too long, and has `describe` tell the caller its length. The pointer that goes with
    /// that is NULL, so that the result cannot be used by mistake.
    pub(super) fn require_room(&self, length: usize, describe: impl FnOnce(*const T, usize)) -> Result<()> {
        if self.has_room(length) {
            return Ok(());
        }
        describe(std::ptr::null(), length);
        Err(Error::new(ErrorKind::Capacity, format!("the buffer has room for {}, and needs {length}", self.capacity)))
    }

    /// Copies `values` if they fit, and has `describe` tell the caller where they are and how many.
    pub(super) fn fill(&self, values: &[T], mut describe: impl FnMut(*const T, usize)) -> Result<()> {
        self.require_room(values.len(), &mut describe)?;
        // SAFETY: the promise of `new`, and `values` fits.
        unsafe { std::ptr::copy(values.as_ptr(), self.start, values.len()) };
        describe(self.start, values.len());
        Ok(())
    }
}
