//! Making and changing clause sets.

pub(super) mod search;

use std::cell::UnsafeCell;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::ffi::boundary::gate::{NO_SET, SetGuard};
use crate::ffi::boundary::out::answer;
use crate::ffi::boundary::status::{guarded, required, sr_status};
use crate::ffi::boundary::thread::Workspace;
use crate::ffi::handle::{Call, sr_handle};
use crate::ffi::record::calls::RecordedSet;
use crate::ffi::rewrites::{read_sides, sr_sides};
use crate::ffi::types::{sr_clause, sr_flat};
use crate::support::grow::{Grow, boxed};
use crate::{Checker, ClauseSet, Directions, Error, Literal, Result, Sides};

/// Which queries a set will be asked: `SR_FORWARD`, `SR_BACKWARD`, or both joined by `|`, with or without
/// `SR_DEMODULATION`.
pub type sr_directions = u32;

/// The set answers `sr_set_forward`.
pub const SR_FORWARD: sr_directions = 1;
/// The set answers `sr_set_backward`.
pub const SR_BACKWARD: sr_directions = 2;
/// The set answers `sr_set_demodulate_forward` or `sr_set_demodulate_backward` in place of those.
pub const SR_DEMODULATION: sr_directions = 4;

/// Clauses under the caller's own ids, indexed for simplification. Many threads may query a set while none changes it;
/// a change and another call that overlap get `SR_ERROR_BUSY`.
pub struct sr_set {
    handle: Arc<sr_handle>,
    /// Read under a pass about this set, and changed under the guard's claim or behind the closed gate.
    clauses: UnsafeCell<ClauseSet>,
    guard: SetGuard,
    /// What dumps know the set by.
    serial: u64,
}

impl sr_set {
    /// The set must only be used while the call lives.
    #[inline(always)]
    fn read(&self) -> Result<(Call<'_>, &ClauseSet)> {
        let call = self.handle.enter(self.guard.subject())?;
        self.guard.admit()?;
        // SAFETY: nobody is changing it, and whoever starts to will see this call's slot.
        Ok((call, unsafe { &*self.clauses.get() }))
    }

    fn recorded<'a>(&self, clauses: &'a ClauseSet) -> RecordedSet<'a> {
        RecordedSet { serial: self.serial, clauses }
    }

    #[inline(always)]
    fn change(&self, work: impl FnOnce(&Call, &mut ClauseSet) -> Result<()>) -> Result<()> {
        self.handle.build(|call| {
            let _claim = self.guard.claim(&self.handle.gate)?;
            // SAFETY: the claim keeps out other calls on the set, and the pass keeps out collection.
            work(call, unsafe { &mut *self.clauses.get() })
        })
    }

    #[inline(always)]
    fn insert(
        &self,
        call: &Call,
        clauses: &mut ClauseSet,
        id: u64,
        clause: &[Literal],
        sides: Option<&[Sides]>,
        checker: &mut Checker,
    ) -> Result<()> {
        match sides {
            None => clauses.insert_with(call.terms, checker, id, clause)?,
            Some(sides) => {
                clauses.insert_demodulator_with(Some(&mut checker.set_arenas), call.terms, id, clause, sides)?
            }
        }
        if call.handle.recorder.is_on() {
            call.record_change(self.recorded(clauses), id, Some(clause));
        }
        Ok(())
    }
}

/// Stores the caller's clause, with `sides` as a demodulator.
///
/// # Safety
/// The contract of the C ABI.
#[inline(always)]
unsafe fn insert(set: *mut sr_set, id: u64, clause: sr_clause, sides: Option<*const sr_sides>) -> Result<()> {
    // SAFETY: the caller's promise.
    let set = required(unsafe { set.as_ref() }, "set")?;
    set.change(|call, clauses| {
        call.thread.with_workspace(|Workspace { checker, literals: copy, sides: own_sides, .. }| {
            // SAFETY: the caller's promise.
            let mut clause = unsafe { clause.read("clause.literals") }?;
            // The clause may be one that `sr_set_get` lent, which growing the set would move.
            if clauses.holds_memory_of(clause) {
                copy.clear();
                copy.try_extend(clause.iter().copied())?;
                clause = copy;
            }
            // SAFETY: the caller's promise.
            let sides = sides.map(|sides| unsafe { read_sides(sides, clause.len(), own_sides) }).transpose()?;
            set.insert(call, clauses, id, clause, sides, checker)
        })
    })
}

/// Makes an empty set. It only keeps the indices that `directions` needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_new(
    handle: *mut sr_handle,
    directions: sr_directions,
    out_set: *mut *mut sr_set,
) -> sr_status {
    static NEXT_SERIAL: AtomicU64 = AtomicU64::new(0);
    let make = || {
        // SAFETY: the contract of the C ABI.
        let handle = unsafe { sr_handle::share(handle) }?;
        let make_clauses = if directions & SR_DEMODULATION == 0 { ClauseSet::new } else { ClauseSet::for_demodulation };
        let directions = match directions & !SR_DEMODULATION {
            SR_FORWARD => Directions::Forward,
            SR_BACKWARD => Directions::Backward,
            both if both == SR_FORWARD | SR_BACKWARD => Directions::Both,
            _ => {
                let allowed = "SR_FORWARD, SR_BACKWARD or both, with or without SR_DEMODULATION";
                return Err(Error::invalid(format!("directions {directions} is not {allowed}")));
            }
        };
        let call = handle.enter(NO_SET)?;
        let mut sets = handle.sets.lock()?;
        sets.make_room(1)?;
        let set = Box::into_raw(boxed(sr_set {
            handle: Arc::clone(&handle),
            clauses: UnsafeCell::new(make_clauses(call.terms, directions)),
            guard: SetGuard::default(),
            serial: NEXT_SERIAL.fetch_add(1, Relaxed),
        })?);
        // SAFETY: the box has just been made.
        sets.push(unsafe { &*set }.clauses.get());
        Ok(set)
    };
    // SAFETY: the contract of the C ABI.
    unsafe { answer(out_set, "out_set", make) }
}

/// Frees a set, or does nothing for NULL. It only fails with `SR_ERROR_BUSY`, as from the set's own callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_free(set: *mut sr_set) -> sr_status {
    guarded(|| {
        // SAFETY: the contract of the C ABI.
        let Some(live) = (unsafe { set.as_ref() }) else { return Ok(()) };
        live.change(|call, _| {
            live.handle.sets.lock()?.retain(|&listed| listed != live.clauses.get());
            if call.handle.recorder.is_on() {
                call.record_discard(live.serial);
            }
            Ok(())
        })?;
        // SAFETY: it is the box of `sr_set_new`, no call is using it, and the handle no longer lists it.
        drop(unsafe { Box::from_raw(set) });
        Ok(())
    })
}

/// Stores a copy of a clause under an id that is not in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_insert(set: *mut sr_set, id: u64, clause: sr_clause) -> sr_status {
    // SAFETY: the contract of the C ABI.
    guarded(|| unsafe { insert(set, id, clause, None) })
}

/// `sr_set_insert` for a set with `SR_DEMODULATION`. `sides` says which sides of the clause's equations may be left sides
/// in forward queries. NULL allows all, as `sr_set_insert` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_insert_demodulator(
    set: *mut sr_set,
    id: u64,
    clause: sr_clause,
    sides: *const sr_sides,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    guarded(|| unsafe { insert(set, id, clause, Some(sides)) })
}

/// Builds a flat clause and stores it, in one call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_insert_flat(set: *mut sr_set, id: u64, flat: sr_flat) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let set = unsafe { set.as_ref() };
    guarded(|| {
        // SAFETY: the contract of the C ABI.
        let (set, words) = (required(set, "set")?, unsafe { flat.read() }?);
        set.change(|call, clauses| {
            clauses.require_unused(id)?;
            let clause = call.terms.clause_from_flat(words)?;
            call.thread.with_workspace(|workspace| set.insert(call, clauses, id, &clause, None, &mut workspace.checker))
        })
    })
}

/// Removes a clause. Its id may be used again, and its terms are left for `sr_collect`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_remove(set: *mut sr_set, id: u64) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let set = unsafe { set.as_ref() };
    guarded(|| {
        let set = required(set, "set")?;
        set.change(|call, clauses| {
            clauses.remove(id)?;
            if call.handle.recorder.is_on() {
                call.record_change(set.recorded(clauses), id, None);
            }
            Ok(())
        })
    })
}

/// # Safety
/// `out` is NULL or valid for writing.
unsafe fn report<T>(
    set: Option<&sr_set>,
    out: *mut T,
    name: &str,
    read: impl FnOnce(&ClauseSet) -> Result<T>,
) -> sr_status {
    // SAFETY: the caller's promise.
    unsafe { answer(out, name, || required(set, "set")?.read().and_then(|(_call, clauses)| read(clauses))) }
}

/// The clause stored under `id`. The set owns the array, which is valid until the set changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_get(set: Option<&sr_set>, id: u64, out_clause: *mut sr_clause) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { report(set, out_clause, "out_clause", |clauses| clauses.clause(id).map(sr_clause::of)) }
}

/// The number of stored clauses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_size(set: Option<&sr_set>, out_size: *mut usize) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { report(set, out_size, "out_size", |clauses| Ok(clauses.len())) }
}

/// The bytes that the set has allocated, without its terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_bytes(set: Option<&sr_set>, out_bytes: *mut usize) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { report(set, out_bytes, "out_bytes", |clauses| Ok(clauses.bytes())) }
}
