//! Growth that reports a failed allocation, where the standard methods would abort the host.

use std::hash::Hash;

use super::hash::FastMap;
use crate::error::OutOfMemory;

/// An arena of more bytes than this is given back after the call that needed it.
pub(crate) const LARGE_BYTES: usize = 1 << 20;

pub(crate) trait Grow<T> {
    fn make_room(&mut self, additional: usize) -> Result<(), OutOfMemory>;
    fn try_push(&mut self, value: T) -> Result<(), OutOfMemory>;
    fn try_extend(&mut self, values: impl ExactSizeIterator<Item = T>) -> Result<(), OutOfMemory>;
    /// Replaces the contents by `length` copies of `value`.
    fn refill(&mut self, length: usize, value: T) -> Result<(), OutOfMemory>
    where
        T: Clone;
    /// The bytes allocated.
    fn bytes(&self) -> usize;
    /// Frees an arena of over [`LARGE_BYTES`], with its contents.
    fn release_if_large(&mut self);
    /// Gives back the spare room if it is most, and there is memory for a copy. `shrink_to_fit` would abort if not.
    fn shrink(&mut self);
}

impl<T> Grow<T> for Vec<T> {
    #[inline(always)]
    fn make_room(&mut self, additional: usize) -> Result<(), OutOfMemory> {
        if self.capacity() - self.len() < additional {
            self.try_reserve(additional)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn try_push(&mut self, value: T) -> Result<(), OutOfMemory> {
        self.make_room(1)?;
        self.push(value);
        Ok(())
    }

    #[inline(always)]
    fn try_extend(&mut self, values: impl ExactSizeIterator<Item = T>) -> Result<(), OutOfMemory> {
        self.make_room(values.len())?;
        self.extend(values);
        Ok(())
    }

    #[inline]
    fn refill(&mut self, length: usize, value: T) -> Result<(), OutOfMemory>
    where
        T: Clone,
    {
        self.clear();
        self.make_room(length)?;
        self.resize(length, value);
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.capacity() * size_of::<T>()
    }

    #[inline(always)]
    fn release_if_large(&mut self) {
        if self.bytes() > LARGE_BYTES {
            *self = Vec::new();
        }
    }

    fn shrink(&mut self) {
        let mut smaller = Vec::new();
        if self.capacity() > 2 * self.len() && smaller.try_reserve_exact(self.len()).is_ok() {
            smaller.append(self);
            *self = smaller;
        }
    }
}

/// `length` copies of `value`.
pub(crate) fn filled<T: Clone>(length: usize, value: T) -> Result<Vec<T>, OutOfMemory> {
    let mut vector = Vec::new();
    vector.refill(length, value)?;
    Ok(vector)
}

pub(crate) fn filled_array<T: Default, const N: usize>() -> Result<Box<[T; N]>, OutOfMemory> {
    collected((0..N).map(|_| T::default()))?.try_into().map_err(|_| OutOfMemory)
}

/// The values in a vector with no spare capacity.
pub(crate) fn collected<T>(values: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut vector = Vec::new();
    vector.try_reserve_exact(values.len())?;
    vector.extend(values);
    Ok(vector)
}

/// Inserts, and returns what the key held before.
pub(crate) fn try_insert<K: Hash + Eq, V>(map: &mut FastMap<K, V>, key: K, value: V) -> Result<Option<V>, OutOfMemory> {
    map.try_reserve(1)?;
    Ok(map.insert(key, value))
}

/// A copy of `text`.
pub(crate) fn owned(text: &str) -> Result<String, OutOfMemory> {
    let mut copy = String::new();
    append(&mut copy, text).map(|()| copy)
}

pub(crate) fn append(text: &mut String, more: &str) -> Result<(), OutOfMemory> {
    text.try_reserve(more.len())?;
    text.push_str(more);
    Ok(())
}

pub(crate) fn boxed<T>(value: T) -> Result<Box<T>, OutOfMemory> {
    let one = collected(std::iter::once(value))?.into_boxed_slice();
    // SAFETY: a slice of one element has the layout of that element.
    Ok(unsafe { Box::from_raw(Box::into_raw(one).cast()) })
}
