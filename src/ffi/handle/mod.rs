//! The handle: its life, its options, and the way in for every call. The files beside this one have its other functions.

// In the order of the header.
pub(super) mod terms;

mod declare;

pub(super) mod check;

mod condense;

pub(super) mod demodulate;

pub(super) mod statistics;

mod text;

mod recording;

use std::cell::UnsafeCell;
use std::ffi::c_char;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64};

use crate::ffi::boundary::gate::{Gate, NO_SET, Pass};
use crate::ffi::boundary::out::answer;
use crate::ffi::boundary::status::{guarded, required, slice, sr_status};
use crate::ffi::boundary::thread::Thread;
use crate::ffi::record::recorder::Recorder;
use crate::support::grow::{Grow, collected};
use crate::support::lock::Lock;
use crate::support::simd::Available;
use crate::terms::Raw;
use crate::text::Names;
use crate::{ClauseSet, Engine, Error, Literal, Options, Result, Term, Terms, VectorPath};

/// The method that decides a pair. All are exact; they may cut different positions.
pub type sr_engine = u32;

/// The default and the fastest: a short search first, then the encoding that suits the match set.
pub const SR_ENGINE_AUTO: sr_engine = 0;
/// The paper's method with the direct encoding.
pub const SR_ENGINE_DIRECT: sr_engine = 1;
/// The paper's method with the indirect encoding.
pub const SR_ENGINE_INDIRECT: sr_engine = 2;

/// Which instructions the filters use. All give the same answers.
pub type sr_vectors = u32;

/// The default: the widest that the processor has.
pub const SR_VECTORS_BEST: sr_vectors = 0;
/// Any processor.
pub const SR_VECTORS_PORTABLE: sr_vectors = 1;
/// x86-64 with AVX2.
pub const SR_VECTORS_AVX2: sr_vectors = 2;
/// x86-64 with AVX-512.
pub const SR_VECTORS_AVX512: sr_vectors = 3;

#[inline(always)]
fn engine_from_c(engine: sr_engine) -> Option<Engine> {
    match engine {
        SR_ENGINE_AUTO => Some(Engine::Auto),
        SR_ENGINE_DIRECT => Some(Engine::Direct),
        SR_ENGINE_INDIRECT => Some(Engine::Indirect),
        _ => None,
    }
}

/// Owns terms, literals and options. Any number of threads may use one at once.
pub struct sr_handle {
    /// Shared by those who hold a [`Pass`], and changed by whoever has closed the gate.
    terms: UnsafeCell<Terms>,
    pub(super) gate: Gate,
    engine: AtomicU32,
    vectors: AtomicU32,
    /// By `sr_vectors`. The best stands in for those that the processor lacks, which cannot be selected.
    paths: [Available; 4],
    budget: AtomicU64,
    shares_match_set: AtomicBool,
    cancelled: AtomicBool,
    pub(super) names: Lock<Names>,
    pub(super) recorder: Recorder,
    /// The clauses of the live sets. One is taken off this list before it is freed.
    pub(super) sets: Lock<Vec<*mut ClauseSet>>,
}

// SAFETY: the gate orders all access to `terms` and to the sets, and the other fields synchronise themselves.
unsafe impl Send for sr_handle {}
// SAFETY: as above.
unsafe impl Sync for sr_handle {}

/// A call in progress.
pub(super) struct Call<'a> {
    pub(super) handle: &'a sr_handle,
    pub(super) terms: &'a Terms,
    pub(super) thread: &'a Thread,
    pub(super) pass: Pass<'a>,
}

impl sr_handle {
    fn new() -> Result<Self> {
        let or_best = |path| Available::new(path).unwrap_or_else(Available::best);
        Ok(Self {
            terms: UnsafeCell::new(Terms::new()?),
            gate: Gate::new()?,
            engine: AtomicU32::new(SR_ENGINE_AUTO),
            vectors: AtomicU32::new(SR_VECTORS_BEST),
            paths: [VectorPath::best(), VectorPath::Portable, VectorPath::Avx2, VectorPath::Avx512].map(or_best),
            budget: AtomicU64::new(u64::MAX),
            shares_match_set: AtomicBool::new(true),
            cancelled: AtomicBool::new(false),
            names: Lock::new(Names::default())?,
            recorder: Recorder::from_environment()?,
            sets: Lock::new(Vec::new())?,
        })
    }

    /// `subject` is the address of the set that the call reads, or [`NO_SET`].
    #[inline(always)]
    pub(super) fn enter(&self, subject: usize) -> Result<Call<'_>> {
        let thread = Thread::current();
        let pass = self.gate.enter(&thread.usual_slot, subject)?;
        // SAFETY: the gate cannot be closed while the pass lives, and callers use `terms` only beside it.
        Ok(Call { handle: self, terms: unsafe { &*self.terms.get() }, thread, pass })
    }

    /// Runs a call that adds terms, and then frees what the store has outgrown.
    #[inline(always)]
    pub(super) fn build<T: 'static>(&self, work: impl FnOnce(&Call) -> Result<T>) -> Result<T> {
        let call = self.enter(NO_SET)?;
        let built = work(&call);
        // SAFETY: views are only held under a pass, and those of this call ended with `work`.
        unsafe { call.terms.drop_retired(|| self.gate.has_no_call_but(&call.pass)) };
        built
    }

    #[inline(always)]
    pub(super) fn options(&self) -> Options<'_> {
        Options {
            engine: engine_from_c(self.engine.load(Relaxed)).unwrap_or_default(),
            shares_match_set: self.shares_match_set.load(Relaxed),
            vectors: self.paths[self.vectors.load(Relaxed) as usize % 4],
            budget: self.budget.load(Relaxed),
            cancelled: &self.cancelled,
        }
    }

    /// Another owner of a handle from [`sr_handle_new`].
    ///
    /// # Safety
    /// `handle` is NULL or live.
    pub(super) unsafe fn share(handle: *const Self) -> Result<Arc<Self>> {
        required((!handle.is_null()).then_some(()), "handle")?;
        // SAFETY: a live handle is an `Arc` that `sr_handle_new` turned into a pointer.
        unsafe {
            Arc::increment_strong_count(handle);
            Ok(Arc::from_raw(handle))
        }
    }
}

/// The library's version, such as "0.3.0".
#[unsafe(no_mangle)]
pub extern "C" fn sr_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Makes a handle. If the environment variable `SATSR_DUMP` names a path, the handle records to it. If
/// that cannot be opened, the handle still works, and `sr_record_status` gives the error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_handle_new(out_handle: *mut *mut sr_handle) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { answer(out_handle, "out_handle", || Ok(Arc::into_raw(Arc::new(sr_handle::new()?)).cast_mut())) }
}

/// Gives up a handle, or does nothing for NULL. Its sets and dump readers stay usable until they are freed too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_handle_free(handle: *mut sr_handle) {
    if !handle.is_null() {
        // SAFETY: it is the `Arc` of `sr_handle_new`, which the caller now gives up.
        drop(unsafe { Arc::from_raw(handle) });
    }
}

/// Selects the engine of later checks and queries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_use_engine(handle: *mut sr_handle, engine: sr_engine) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| {
        let handle = required(handle, "handle")?;
        engine_from_c(engine).ok_or_else(|| Error::invalid(format!("{engine} is no SR_ENGINE_* constant")))?;
        handle.engine.store(engine, Relaxed);
        Ok(())
    })
}

/// Limits each later check or query to this many steps, as docs/c-api.md defines them. The same call always stops at the
/// same point. The default, `UINT64_MAX`, is unlimited.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_use_budget(handle: *mut sr_handle, steps: u64) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| required(handle, "handle").map(|handle| handle.budget.store(steps, Relaxed)))
}

/// Forces the vector instructions. `SR_ERROR_INVALID` says that the processor lacks them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_use_vectors(handle: *mut sr_handle, vectors: sr_vectors) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| {
        let handle = required(handle, "handle")?;
        Options::default().vector_path(match vectors {
            SR_VECTORS_BEST | SR_VECTORS_PORTABLE => VectorPath::Portable,
            SR_VECTORS_AVX2 => VectorPath::Avx2,
            SR_VECTORS_AVX512 => VectorPath::Avx512,
            _ => return Err(Error::invalid(format!("{vectors} is no SR_VECTORS_* constant"))),
        })?;
        handle.vectors.store(vectors, Relaxed);
        Ok(())
    })
}

/// With false, each rule builds a match set of its own. That only serves to measure what sharing gains.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_use_shared_match_set(handle: *mut sr_handle, shared: bool) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| required(handle, "handle").map(|handle| handle.shares_match_set.store(shared, Relaxed)))
}

/// Makes running and later checks and queries give up, until `sr_resume`. It is safe in a signal handler, and does
/// nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_cancel(handle: *mut sr_handle) {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    handle.inspect(|handle| handle.cancelled.store(true, Relaxed));
}

/// Ends the effect of `sr_cancel`. It is safe in a signal handler, and does nothing for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_resume(handle: *mut sr_handle) {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    handle.inspect(|handle| handle.cancelled.store(false, Relaxed));
}

/// Frees every term and literal that neither a stored clause nor one of the `count` ids in `keep` needs. Zeros in
/// `keep` are skipped, so a cache can be passed as it is. What is kept keeps its id; other ids will be given out again.
/// The time is linear in `SR_STATISTIC_TERMS`, so call it when that has doubled. While it runs, other calls on the
/// handle get `SR_ERROR_BUSY`, and so does this one if another is running.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_collect(handle: *mut sr_handle, keep: *const u32, count: usize) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| {
        let handle = required(handle, "handle")?;
        let (mut terms, mut literals) = (Vec::new(), Vec::new());
        // SAFETY: the contract of the C ABI.
        for id in unsafe { slice(keep, count, "keep") }?.iter().filter(|&&id| id != 0).map(|&id| Raw(id)) {
            if id.is_literal() { literals.try_push(Literal(id)) } else { terms.try_push(Term(id)) }?;
        }
        let _closed = handle.gate.close()?;
        let sets = handle.sets.lock()?;
        // SAFETY: listed sets are live and distinct, and with the gate closed nothing else uses them or the store.
        unsafe {
            let mut sets = collected(sets.iter().map(|&set| &mut *set))?;
            (*handle.terms.get()).collect(&mut sets, &terms, &literals).map(drop)
        }
    })
}
