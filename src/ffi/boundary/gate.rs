//! Knows which calls are in progress on a handle, so that a conflicting one is refused and not undefined.
//!
//! A reader-writer lock would make all threads write one cache line. Here a call claims a *slot*, a line that its
//! thread comes back to, and only the rare exclusive call looks at all slots. Both sides announce themselves and then
//! look for the other, in `SeqCst` order, so at least one sees the conflict. Nobody waits, so neither a callback nor
//! `fork` can cause a deadlock.

use std::cell::Cell;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Relaxed, Release, SeqCst};
#[cfg(not(all(test, loom)))]
use std::sync::atomic::{AtomicBool, AtomicUsize};

#[cfg(all(test, loom))]
use crate::ffi::models::atomics::{AtomicBool, AtomicUsize};
use crate::support::grow::collected;
use crate::{Error, Result};

const SLOTS: usize = if cfg!(loom) { 3 } else { 1024 };
/// How many figures a slot counts.
pub(crate) const COUNTERS: usize = 13;
const VACANT: usize = 0;
/// The subject of a call that reads no set. Otherwise it is [`SetGuard::subject`].
pub(crate) const NO_SET: usize = 1;

#[derive(Default)]
#[repr(align(128))]
struct Slot {
    subject: AtomicUsize,
    /// Only its call writes these, so counting needs no atomic addition.
    counters: [AtomicU64; COUNTERS],
}

pub(crate) struct Gate {
    slots: Vec<Slot>,
    /// No slot from this one on has ever been taken.
    slots_used: AtomicUsize,
    is_closed: AtomicBool,
}

/// A slot, for the length of a call.
pub(crate) struct Pass<'a>(&'a Slot);

/// Keeps the readers of one set and its changes apart. The flag says that it is changing.
#[derive(Default)]
pub(crate) struct SetGuard(AtomicBool);

/// A flag that is raised for as long as this lives.
pub(crate) struct Claim<'a>(&'a AtomicBool);

impl Gate {
    pub(crate) fn new() -> Result<Self> {
        let slots = collected((0..SLOTS).map(|_| Slot::default()))?;
        Ok(Self { slots, slots_used: AtomicUsize::new(1), is_closed: AtomicBool::default() })
    }

    /// `usual_slot` is the thread's memory of where it last found room.
    #[inline(always)]
    pub(crate) fn enter(&self, usual_slot: &Cell<usize>, subject: usize) -> Result<Pass<'_>> {
        let pass = match self.take(usual_slot.get(), subject) {
            Some(pass) => pass,
            None => self.find_slot(usual_slot, subject)?,
        };
        if self.is_closed.load(SeqCst) { Err(Error::busy("sr_collect is running on this handle")) } else { Ok(pass) }
    }

    #[inline(always)]
    fn take(&self, index: usize, subject: usize) -> Option<Pass<'_>> {
        if index >= self.slots_used.load(SeqCst) {
            self.slots_used.fetch_max(index + 1, SeqCst);
        }
        let slot = &self.slots[index];
        slot.subject.compare_exchange(VACANT, subject, SeqCst, Relaxed).is_ok().then(|| Pass(slot))
    }

    #[cold]
    fn find_slot(&self, usual_slot: &Cell<usize>, subject: usize) -> Result<Pass<'_>> {
        let mut vacant = (0..SLOTS).filter(|&index| self.slots[index].subject.load(Relaxed) == VACANT);
        let found = vacant.find_map(|index| self.take(index, subject).inspect(|_| usual_slot.set(index)));
        found.ok_or_else(|| Error::busy("more than 1024 calls are in progress on this handle"))
    }

    fn used(&self) -> &[Slot] {
        &self.slots[..self.slots_used.load(SeqCst)]
    }

    #[inline]
    fn has_call_about(&self, subject: usize) -> bool {
        self.used().iter().any(|slot| slot.subject.load(SeqCst) == subject)
    }

    pub(crate) fn has_no_call_but(&self, pass: &Pass) -> bool {
        self.used().iter().all(|slot| std::ptr::eq(slot, pass.0) || slot.subject.load(SeqCst) == VACANT)
    }

    /// Keeps all other calls out, if none is in progress.
    pub(crate) fn close(&self) -> Result<Claim<'_>> {
        let claim = Claim::raise(&self.is_closed)
            .filter(|_| self.used().iter().all(|slot| slot.subject.load(SeqCst) == VACANT));
        claim.ok_or_else(|| Error::busy("another call is in progress on this handle"))
    }

    pub(crate) fn total(&self, counter: usize) -> u64 {
        self.used().iter().map(|slot| slot.counters[counter].load(Relaxed)).sum()
    }
}

impl Pass<'_> {
    #[inline(always)]
    pub(crate) fn count(&self, counter: u32, amount: u64) {
        let counter = &self.0.counters[counter as usize];
        counter.store(counter.load(Relaxed).wrapping_add(amount), Relaxed);
    }
}

impl Drop for Pass<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0.subject.store(VACANT, Release);
    }
}

impl SetGuard {
    /// Admits the holder of a pass about this set, for reading.
    #[inline(always)]
    pub(crate) fn admit(&self) -> Result<()> {
        if self.0.load(SeqCst) { Err(Error::busy("another thread is changing this set")) } else { Ok(()) }
    }

    /// Keeps all other calls on the set out. The caller holds a pass about no set.
    #[inline(always)]
    pub(crate) fn claim(&self, gate: &Gate) -> Result<Claim<'_>> {
        let claim = Claim::raise(&self.0).filter(|_| !gate.has_call_about(self.subject()));
        claim.ok_or_else(|| Error::busy("the set cannot change while another call on it is in progress"))
    }

    /// What a call that reads the set enters the gate with.
    #[inline(always)]
    pub(crate) fn subject(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

impl<'a> Claim<'a> {
    /// `None` if someone else has raised the flag.
    #[inline]
    fn raise(flag: &'a AtomicBool) -> Option<Self> {
        flag.compare_exchange(false, true, SeqCst, Relaxed).is_ok().then(|| Self(flag))
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.0.store(false, Release);
    }
}
