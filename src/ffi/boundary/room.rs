//! Room in an array that the caller has pointers into. It is found before the last result is given up, so that running
//! out of memory leaves that as it was.

use crate::error::OutOfMemory;
use crate::support::grow::{Grow, LARGE_BYTES};

/// Holds a new array, if the old one is too small or far too large.
pub(crate) struct Room<T>(Option<Vec<T>>);

impl<T> Room<T> {
    #[inline(always)]
    pub(crate) fn find(array: &Vec<T>, length: usize) -> Result<Self, OutOfMemory> {
        if length <= array.capacity() && (array.bytes() <= LARGE_BYTES || length > array.capacity() / 4) {
            return Ok(Self(None));
        }
        let mut other = Vec::new();
        other.make_room(length.next_power_of_two().max(16))?;
        Ok(Self(Some(other)))
    }

    /// Empties the array that the room was found for. It then takes the length without moving.
    #[inline(always)]
    pub(crate) fn clear(self, array: &mut Vec<T>) {
        match self.0 {
            Some(other) => *array = other,
            None => array.clear(),
        }
    }

    /// Replaces the contents of `array`.
    #[inline(always)]
    pub(crate) fn refill(array: &mut Vec<T>, values: impl ExactSizeIterator<Item = T>) -> Result<(), OutOfMemory> {
        Self::find(array, values.len())?.clear(array);
        array.extend(values);
        Ok(())
    }
}
