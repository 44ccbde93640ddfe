//! The gate's atomics under `--cfg loom`.
//!
//! Loom gives `SeqCst` accesses no total order, though it does so for fences. So a fence goes between a thread's `SeqCst`
//! write and its next `SeqCst` load, and nowhere else: if either is weakened in the gate, the models fail.

use std::cell::Cell;
use std::sync::atomic::Ordering::{self, SeqCst};

use loom::sync::atomic;

loom::thread_local! {
    static HAS_WRITTEN: Cell<bool> = Cell::new(false);
}

fn note_write(order: Ordering) {
    HAS_WRITTEN.with(|has_written| has_written.set(has_written.get() || order == SeqCst));
}

#[derive(Default)]
pub(crate) struct AtomicUsize(atomic::AtomicUsize);

impl AtomicUsize {
    pub(crate) fn new(value: usize) -> Self {
        Self(atomic::AtomicUsize::new(value))
    }

    pub(crate) fn load(&self, order: Ordering) -> usize {
        if order == SeqCst && HAS_WRITTEN.with(Cell::take) {
            atomic::fence(SeqCst);
        }
        self.0.load(order)
    }

    pub(crate) fn store(&self, value: usize, order: Ordering) {
        note_write(order);
        self.0.store(value, order);
    }

    pub(crate) fn fetch_max(&self, value: usize, order: Ordering) -> usize {
        note_write(order);
        self.0.fetch_max(value, order)
    }

    pub(crate) fn compare_exchange(
        &self,
        old: usize,
        new: usize,
        order: Ordering,
        failure: Ordering,
    ) -> Result<usize, usize> {
        self.0.compare_exchange(old, new, order, failure).inspect(|_| note_write(order))
    }
}

#[derive(Default)]
pub(crate) struct AtomicBool(AtomicUsize);

impl AtomicBool {
    pub(crate) fn load(&self, order: Ordering) -> bool {
        self.0.load(order) != 0
    }

    pub(crate) fn store(&self, value: bool, order: Ordering) {
        self.0.store(value.into(), order);
    }

    pub(crate) fn compare_exchange(&self, old: bool, new: bool, order: Ordering, failure: Ordering) -> Result<(), ()> {
        self.0.compare_exchange(old.into(), new.into(), order, failure).map(drop).map_err(drop)
    }
}
