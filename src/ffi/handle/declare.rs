//! What a host tells a handle about its symbols. Declarations survive `sr_collect`, and repeating one is fine.

use super::sr_handle;
use crate::ffi::boundary::status::{guarded, required, sr_status};
use crate::ffi::types::sr_term;
use crate::{Result, Term, Terms};

/// # Safety
/// `handle` is NULL or live.
unsafe fn declare(handle: *mut sr_handle, work: impl FnOnce(&Terms) -> Result<()>) -> sr_status {
    // SAFETY: the caller's promise.
    guarded(|| required(unsafe { handle.as_ref() }, "handle")?.build(|call| work(call.terms)))
}

/// Makes a binary predicate match in both orientations, like equality. It must come before the predicate's first use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_declare_symmetric(handle: *mut sr_handle, predicate: u32) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { declare(handle, |terms| terms.declare_symmetric(predicate)) }
}

/// Declares the result sort of a function, at any time. Variable `i` in `sort` stands for the function's argument `i`.
/// Subsumption demodulation needs it where the left side of an equation with a sort is a variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_declare_sort(handle: *mut sr_handle, symbol: u32, sort: sr_term) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { declare(handle, |terms| terms.declare_sort(symbol, Term::from_id(sort))) }
}

/// Declares that a function binds one de Bruijn index in this argument, counted from 0. It must come before the
/// function's first use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_declare_binder(
    handle: *mut sr_handle,
    symbol: u32,
    arity: usize,
    argument: usize,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { declare(handle, |terms| terms.declare_binder(symbol, arity, argument)) }
}

/// Declares that a function is the de Bruijn index `index`; its arguments, if any, are sorts. A variable never takes a
/// term with a loose index. It must come before the function's first use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_declare_index(handle: *mut sr_handle, symbol: u32, arity: usize, index: u32) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { declare(handle, |terms| terms.declare_index(symbol, arity, index)) }
}

/// Declares that a function's last two arguments are a function and its operand, and any before them sorts. That only
/// sharpens the filters. It must come before the function's first use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_declare_application(handle: *mut sr_handle, symbol: u32, arity: usize) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { declare(handle, |terms| terms.declare_application(symbol, arity)) }
}
