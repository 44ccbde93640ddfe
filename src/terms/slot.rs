//! One node's entry in the store's array, and the atomics through which readers reach it.
//!
//! Nothing here chooses an ordering. So `model_slot.rs` can stand in for this file under `--cfg loom`, and the model
//! checker sees the orderings that the product uses.

pub(super) use std::sync::atomic::{AtomicPtr, AtomicU64, AtomicUsize};
use std::sync::atomic::{AtomicU32, Ordering};

use super::id::Raw;
use super::node::Node;
use crate::error::OutOfMemory;
use crate::support::pages::prefer_huge_pages;

pub(super) const FIRST_CAPACITY: usize = 64;

/// Only ever reached by raw pointer, so that no reference covers what another thread writes.
#[repr(transparent)]
pub(super) struct Slot(Node);

impl Slot {
    /// An empty vector with this many uninitialised slots as its capacity.
    pub(super) fn allocate(capacity: usize) -> Result<Vec<Self>, OutOfMemory> {
        let mut slots = Vec::new();
        slots.try_reserve_exact(capacity)?;
        prefer_huge_pages(&mut slots);
        Ok(slots)
    }

    /// # Safety
    /// The slot is initialised.
    #[inline(always)]
    pub(super) unsafe fn load_id(slot: *const Self, ordering: Ordering) -> Raw {
        // SAFETY: the caller's promise, and the id is only written by `store_id`.
        Raw(unsafe { AtomicU32::from_ptr((&raw const (*slot).0.id.0).cast_mut()) }.load(ordering))
    }

    /// # Safety
    /// The slot is inside its array, and nobody holds its node.
    #[inline(always)]
    pub(super) unsafe fn store_id(slot: *mut Self, id: Raw, ordering: Ordering) {
        // SAFETY: the caller's promise.
        unsafe { AtomicU32::from_ptr(&raw mut (*slot).0.id.0) }.store(id.0, ordering);
    }

    /// # Safety
    /// The slot is initialised, and not written during `'a`.
    #[inline(always)]
    pub(super) unsafe fn node<'a>(slot: *const Self) -> &'a Node {
        // SAFETY: the caller's promise.
        unsafe { &(*slot).0 }
    }

    /// Writes all of `node` but the id.
    ///
    /// # Safety
    /// The slot is inside its array, and nobody reads more of it than the id.
    #[inline(always)]
    pub(super) unsafe fn write_body(slot: *mut Self, node: &Node) {
        // SAFETY: the caller's promise.
        unsafe { node.write_body(slot.cast()) }
    }

    /// # Safety
    /// Two arrays have `count` slots each. Those of the first are initialised, and nobody else knows the second.
    pub(super) unsafe fn copy(from: *const Self, to: *mut Self, count: usize) {
        // SAFETY: the caller's promise.
        unsafe { std::ptr::copy_nonoverlapping(from, to, count) }
    }
}
