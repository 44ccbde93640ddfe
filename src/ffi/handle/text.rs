//! Names, and clauses from and to TPTP text.

use std::ffi::c_char;

use super::sr_handle;
use crate::ffi::boundary::buffer::{Buffer, answer_with_clause};
use crate::ffi::boundary::gate::NO_SET;
use crate::ffi::boundary::out::Out;
use crate::ffi::boundary::status::{c_string, guarded, required, sr_status};
use crate::ffi::types::{sr_clause, sr_literal, sr_term};
use crate::support::grow::append;
use crate::text::{Names, Sharing};
use crate::{Literal, Result, Term, Terms};

/// Names a function, for text and dumps. The name may hold any bytes. Without one, function 12 is `f12`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_name_function(handle: *mut sr_handle, symbol: u32, name: *const c_char) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    // SAFETY: the contract of the C ABI.
    guarded(|| required(handle, "handle")?.names.lock()?.name_function(symbol, unsafe { c_string(name, "name") }?))
}

/// Names a predicate, for text and dumps. The name may hold any bytes. Without one, predicate 12 is `p12`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_name_predicate(handle: *mut sr_handle, predicate: u32, name: *const c_char) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| {
        // SAFETY: the contract of the C ABI.
        required(handle, "handle")?.names.lock()?.name_predicate(predicate, unsafe { c_string(name, "name") }?)
    })
}

/// Parses a TPTP CNF formula such as `p(X) | ~q(f(X)) | X != c`, writes its literals to `buffer`, which has room for
/// `capacity`, and points `out_clause` at them. A new name gets an unused number from `UINT32_MAX` downwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_parse_clause(
    handle: *mut sr_handle,
    text: *const c_char,
    buffer: *mut sr_literal,
    capacity: usize,
    out_clause: *mut sr_clause,
) -> sr_status {
    let parse = |buffer: &Buffer<Literal>| {
        // SAFETY: the contract of the C ABI.
        let (handle, text) = unsafe { (required(handle.as_ref(), "handle")?, c_string(text, "text")?) };
        // A refusal has to come before anything is built or named, so a text that may not fit is tried out elsewhere.
        if !buffer.has_room(1 + text.iter().filter(|&&byte| byte == b'|').count()) {
            buffer.require_room(Names::default().parse_clause(&Terms::new()?, text)?.len())?;
        }
        buffer.fill(&handle.build(|call| handle.names.lock()?.parse_clause(call.terms, text))?)
    };
    // SAFETY: the contract of the C ABI, and a `Literal` is a transparent id.
    unsafe { answer_with_clause(buffer.cast(), capacity, out_clause, parse) }
}

/// # Safety
/// The contract of the C ABI, and `to_text` captures no reference to an input.
unsafe fn print(
    handle: Option<&sr_handle>,
    buffer: *mut c_char,
    capacity: usize,
    out_size: *mut usize,
    to_text: impl FnOnce(&Names, &Terms) -> Result<String>,
) -> Result<()> {
    let call = required(handle, "handle")?.enter(NO_SET)?;
    let mut text = to_text(&*call.handle.names.lock()?, call.terms)?;
    append(&mut text, "\0")?;
    // SAFETY: the caller's promise.
    let (buffer, out) = unsafe { (Buffer::new(buffer.cast(), capacity)?, Out::optional(out_size)) };
    buffer.answer(|buffer| buffer.fill(text.as_bytes()), |_, size| out.into_iter().for_each(|out| out.write(size)))
}

/// Writes a clause as a C string to `buffer`, which has room for `capacity` bytes. `out_size`, unless NULL, gets the
/// bytes needed, the final NUL included. Sorts and large repeated subterms are written as in a dump.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_clause_to_text(
    handle: Option<&sr_handle>,
    clause: sr_clause,
    buffer: *mut c_char,
    capacity: usize,
    out_size: *mut usize,
) -> sr_status {
    let to_text = |names: &Names, terms: &Terms| {
        // SAFETY: the contract of the C ABI.
        names.clause_to_text(terms, unsafe { clause.read("clause.literals") }?, Sharing::Labels)
    };
    // SAFETY: the contract of the C ABI.
    guarded(|| unsafe { print(handle, buffer, capacity, out_size, to_text) })
}

/// Writes a term, as `sr_clause_to_text` writes a clause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_term_to_text(
    handle: Option<&sr_handle>,
    term: sr_term,
    buffer: *mut c_char,
    capacity: usize,
    out_size: *mut usize,
) -> sr_status {
    let to_text = |names: &Names, terms: &Terms| names.term_to_text(terms, Term::from_id(term), Sharing::Labels);
    // SAFETY: the contract of the C ABI.
    guarded(|| unsafe { print(handle, buffer, capacity, out_size, to_text) })
}
