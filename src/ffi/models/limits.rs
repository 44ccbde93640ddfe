//! Each limit that no test machine has the memory for, lowered, and met through the C ABI.

use std::ffi::{CStr, c_void};
use std::ptr::null;

use crate::ffi::boundary::status::{SR_ERROR_BUSY, SR_ERROR_LIMIT, SR_OK, sr_last_error, sr_status};
use crate::ffi::handle::check::sr_check_subsumption;
use crate::ffi::handle::statistics::{SR_STATISTIC_TERMS, sr_get_statistic};
use crate::ffi::handle::terms::{sr_make_flat, sr_make_function, sr_make_literal, sr_make_variable};
use crate::ffi::handle::{
    SR_ENGINE_DIRECT, SR_ENGINE_INDIRECT, sr_collect, sr_handle, sr_handle_free, sr_handle_new, sr_use_engine,
};
use crate::ffi::query::{sr_query, sr_query_use_filter};
use crate::ffi::set::search::sr_set_forward;
use crate::ffi::set::{
    SR_BACKWARD, SR_FORWARD, sr_set, sr_set_free, sr_set_insert, sr_set_insert_flat, sr_set_new, sr_set_remove,
    sr_set_size,
};
use crate::ffi::types::{SR_FLAT_FUNCTION, SR_FLAT_POSITIVE, SR_SUBSUMED, sr_clause, sr_flat};
use crate::limits::{LOWERED, MAX_CLAUSES, MAX_MATCH_SET, MAX_TERMS};

const LIMIT: usize = 300;
const EMPTY: sr_clause = sr_clause::EMPTY;

/// What `call` writes to its out-parameter.
fn answer<T>(call: impl FnOnce(*mut T) -> sr_status) -> Result<T, sr_status> {
    let mut out = std::mem::MaybeUninit::uninit();
    match call(out.as_mut_ptr()) {
        // SAFETY: a call that succeeds has written it.
        SR_OK => Ok(unsafe { out.assume_init() }),
        status => Err(status),
    }
}

fn last_error() -> String {
    // SAFETY: the message is a C string.
    unsafe { CStr::from_ptr(sr_last_error()) }.to_string_lossy().into_owned()
}

#[track_caller]
fn expect_refusal(status: Option<sr_status>, things: &str) {
    assert_eq!(status, Some(SR_ERROR_LIMIT));
    assert!(last_error().contains(&format!("limit of {LIMIT} {things}")), "{}", last_error());
}

fn with_set(test: impl FnOnce(*mut sr_handle, *mut sr_set)) {
    // SAFETY: each object is live from its making to its one freeing.
    unsafe {
        let handle = answer(|out| sr_handle_new(out)).unwrap();
        let set = answer(|out| sr_set_new(handle, SR_FORWARD | SR_BACKWARD, out)).unwrap();
        test(handle, set);
        assert_eq!(sr_set_free(set), SR_OK);
        sr_handle_free(handle);
    }
}

#[test]
fn a_handle_holds_exactly_the_most_terms() {
    LOWERED.set((MAX_TERMS, LIMIT));
    // SAFETY: the objects are live, and each array has its length.
    with_set(|handle, _| unsafe {
        let count = || answer(|out| sr_get_statistic(handle.as_ref(), SR_STATISTIC_TERMS, out)).unwrap();
        let wrap = |term: u32| answer(|out| sr_make_function(handle, 0, &term, 1, out));
        let leaf = answer(|out| sr_make_variable(handle, 0, out)).unwrap();
        // The symbol counts as one.
        let top = (1..LIMIT).fold(leaf, |term, _| wrap(term).unwrap());
        expect_refusal(wrap(top).err(), "terms");
        let words = [SR_FLAT_FUNCTION, 1];
        expect_refusal(
            answer(|out| sr_make_flat(handle, sr_flat { words: words.as_ptr(), length: 2 }, out)).err(),
            "terms",
        );
        assert_eq!(count(), LIMIT as u64);
        assert!(wrap(leaf).is_ok(), "a term that exists needs no room");
        assert_eq!(sr_collect(handle, null(), 0), SR_OK);
        assert_eq!((wrap(leaf).is_ok(), count()), (true, 2));
    });
}

#[test]
fn a_set_holds_exactly_the_most_clauses() {
    LOWERED.set((MAX_CLAUSES, LIMIT));
    // SAFETY: the objects are live, and each array has its length.
    with_set(|_, set| unsafe {
        let words = [SR_FLAT_POSITIVE, 0];
        let insert = |id| sr_set_insert_flat(set, id, sr_flat { words: words.as_ptr(), length: 2 });
        assert!((0..LIMIT as u64).all(|id| insert(id) == SR_OK));
        expect_refusal(Some(insert(1000)), "clauses");
        expect_refusal(Some(sr_set_insert(set, 1000, EMPTY)), "clauses");
        assert_eq!(answer(|out| sr_set_size(set.as_ref(), out)), Ok(LIMIT));
        assert_eq!((sr_set_remove(set, 7), insert(1000)), (SR_OK, SR_OK));
    });
}

#[test]
fn a_match_set_beyond_the_limit_is_refused() {
    LOWERED.set((MAX_MATCH_SET, LIMIT));
    // SAFETY: the objects are live, and each array has its length.
    with_set(|handle, _| unsafe {
        let about = |term: u32| answer(|out| sr_make_literal(handle, true, 0, &term, 1, out)).unwrap();
        let side = Vec::from_iter((0..10).map(|i| about(answer(|out| sr_make_variable(handle, i, out)).unwrap())));
        let main =
            Vec::from_iter((0..16).map(|i| about(answer(|out| sr_make_function(handle, i, null(), 0, out)).unwrap())));
        let check = |length| {
            let (side, main) =
                (sr_clause { literals: side.as_ptr(), length: 10 }, sr_clause { literals: main.as_ptr(), length });
            answer(|out| sr_check_subsumption(handle.as_ref(), side, main, out)).map(|conclusion| conclusion.verdict)
        };
        for engine in [SR_ENGINE_DIRECT, SR_ENGINE_INDIRECT] {
            assert_eq!(sr_use_engine(handle, engine), SR_OK);
            expect_refusal(check(16).err(), "matches and bindings");
            // 150 matches, with a binding each.
            assert_eq!(check(15), Ok(SR_SUBSUMED));
        }
    });
}

struct Nesting {
    set: *mut sr_set,
    query: sr_query,
    depth: usize,
}

/// Asks the set again, until that is refused.
unsafe extern "C" fn nest(context: *mut c_void, _: u64, _: u32, _: u32) -> bool {
    let nesting = context.cast::<Nesting>();
    // SAFETY: the context is a live `Nesting`, to which no reference is held.
    unsafe {
        (*nesting).depth += 1;
        let status =
            answer(|out| sr_set_forward((*nesting).set.as_ref(), EMPTY, &raw const (*nesting).query, out)).err();
        assert!(status.is_none_or(|status| status == SR_ERROR_BUSY));
    }
    true
}

#[test]
fn a_handle_admits_exactly_1024_calls() {
    let test = || {
        // SAFETY: the objects are live, and `nesting` outlives the query.
        with_set(|_, set| unsafe {
            let nesting = &mut Nesting { set, query: sr_query::default(), depth: 0 } as *mut Nesting;
            assert_eq!(sr_query_use_filter(Some(&mut (*nesting).query), Some(nest), nesting.cast()), SR_OK);
            assert_eq!(sr_set_insert(set, 1, EMPTY), SR_OK);
            assert!(answer(|out| sr_set_forward(set.as_ref(), EMPTY, &raw const (*nesting).query, out)).is_ok());
            assert_eq!((*nesting).depth, 1024);
            assert!(last_error().contains("more than 1024 calls"), "{}", last_error());
        })
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(test).unwrap().join().unwrap();
}
