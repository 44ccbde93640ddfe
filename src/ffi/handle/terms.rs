//! Building terms and literals, and taking them apart.

use super::sr_handle;
use crate::ffi::boundary::buffer::{Buffer, answer_with_clause};
use crate::ffi::boundary::gate::NO_SET;
use crate::ffi::boundary::out::{Out, answer};
use crate::ffi::boundary::status::{guarded, required, slice, sr_status};
use crate::ffi::types::{SR_NO_SORT, sr_clause, sr_flat, sr_literal, sr_term};
use crate::support::grow::Grow;
use crate::terms::Raw;
use crate::{Error, Literal, Result, Term, Terms, flat};

/// # Safety
/// `handle` is NULL or live, and the rest is as for [`answer`].
#[inline(always)]
unsafe fn make(
    handle: *const sr_handle,
    out: *mut u32,
    name: &str,
    build: impl FnOnce(&Terms) -> Result<u32>,
) -> sr_status {
    // SAFETY: the caller's promise.
    unsafe { answer(out, name, || required(handle.as_ref(), "handle")?.build(|call| build(call.terms))) }
}

/// The variable with this number. Any number will do; those below 4096 are the fastest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_variable(handle: *mut sr_handle, number: u32, out_term: *mut sr_term) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { make(handle, out_term, "out_term", |terms| terms.variable(number).map(Term::id)) }
}

/// The function with the caller's number `symbol`, applied to `arity` arguments. A constant has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_function(
    handle: *mut sr_handle,
    symbol: u32,
    arguments: *const sr_term,
    arity: usize,
    out_term: *mut sr_term,
) -> sr_status {
    // SAFETY: the contract of the C ABI, and a `Term` is a transparent id.
    unsafe {
        make(handle, out_term, "out_term", |terms| {
            terms.function(symbol, slice(arguments.cast(), arity, "arguments")?).map(Term::id)
        })
    }
}

/// A predicate applied to `arity` arguments, or the negation of that. Predicates are numbered apart from functions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_literal(
    handle: *mut sr_handle,
    positive: bool,
    predicate: u32,
    arguments: *const sr_term,
    arity: usize,
    out_literal: *mut sr_literal,
) -> sr_status {
    // SAFETY: the contract of the C ABI, and a `Term` is a transparent id.
    unsafe {
        make(handle, out_literal, "out_literal", |terms| {
            terms.literal(positive, predicate, slice(arguments.cast(), arity, "arguments")?).map(Literal::id)
        })
    }
}

/// An equation or a disequation. `sort` is a term, which may hold variables, or `SR_NO_SORT`. It is matched like a
/// third argument, so an equation with a sort never matches one without.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_equality(
    handle: *mut sr_handle,
    positive: bool,
    left: sr_term,
    right: sr_term,
    sort: sr_term,
    out_literal: *mut sr_literal,
) -> sr_status {
    let (left, right, sort) =
        (Term::from_id(left), Term::from_id(right), (sort != SR_NO_SORT).then(|| Term::from_id(sort)));
    // SAFETY: the contract of the C ABI.
    unsafe {
        make(handle, out_literal, "out_literal", |terms| terms.equality(positive, left, right, sort).map(Literal::id))
    }
}

/// The literal with the opposite sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_complement(
    handle: *const sr_handle,
    literal: sr_literal,
    out_literal: *mut sr_literal,
) -> sr_status {
    let literal = Literal::from_id(literal);
    // SAFETY: the contract of the C ABI.
    unsafe {
        make(handle, out_literal, "out_literal", |terms| {
            terms.view().require_literal(literal).map(|()| (!literal).id())
        })
    }
}

/// Builds `flat`, and fills `buffer` with the literals of a clause, or else with the id of each item.
///
/// # Safety
/// The contract of the C ABI.
#[inline(always)]
unsafe fn build_into(handle: &sr_handle, flat: sr_flat, is_clause: bool, buffer: &Buffer<Raw>) -> Result<()> {
    // SAFETY: the caller's promise.
    let read = || unsafe { flat.read() };
    handle.build(|call| {
        let build = |words: &[u32]| {
            call.terms
                .build_flat(words, is_clause, |items, literals| buffer.fill(if is_clause { literals } else { items }))
        };
        let words = read()?;
        if !buffer.overlaps(words) {
            return build(words);
        }
        call.thread.with_workspace(|workspace| {
            workspace.words.clear();
            workspace.words.try_extend(read()?.iter().copied())?;
            let outcome = build(&workspace.words);
            workspace.words.release_if_large();
            outcome
        })
    })
}

/// Builds any number of terms and literals in one call, and writes the id of item `i` to `out_ids[i]`, for the caller's
/// cache. `out_ids` has room for `flat.length / 2` ids.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_flat(handle: *mut sr_handle, flat: sr_flat, out_ids: *mut u32) -> sr_status {
    guarded(|| {
        required((!out_ids.is_null() || flat.length == 0).then_some(()), "out_ids")?;
        // SAFETY: the caller has promised room for the id of each item, and a `Raw` is a transparent id.
        unsafe {
            build_into(
                required(handle.as_ref(), "handle")?,
                flat,
                false,
                &Buffer::new(out_ids.cast(), flat.length / 2)?,
            )
        }
    })
}

/// How many results a flat array leaves, unless it runs out of arguments.
fn results_of(words: &[u32]) -> Option<usize> {
    let mut arities = words.chunks_exact(2).map(|item| flat::code_and_arity(item[0]).1);
    arities.try_fold(0_usize, |depth, arity| Some(depth.checked_sub(arity)? + 1))
}

/// Builds a flat clause, writes its literals to `buffer`, which has room for `capacity`, and points `out_clause` at
/// them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_clause(
    handle: *mut sr_handle,
    flat: sr_flat,
    buffer: *mut sr_literal,
    capacity: usize,
    out_clause: *mut sr_clause,
) -> sr_status {
    let build = |buffer: &Buffer<Raw>| {
        // SAFETY: the contract of the C ABI.
        let handle = required(unsafe { handle.as_ref() }, "handle")?;
        // A refusal has to come before anything is built.
        if !buffer.has_room(flat.length / 2) {
            // SAFETY: the contract of the C ABI.
            buffer.require_room(results_of(unsafe { flat.read() }?).unwrap_or(0))?;
        }
        // SAFETY: the contract of the C ABI.
        unsafe { build_into(handle, flat, true, buffer) }
    };
    // SAFETY: the contract of the C ABI, and a `Raw` is a transparent id.
    unsafe { answer_with_clause(buffer.cast(), capacity, out_clause, build) }
}

/// The top of a term or literal.
#[repr(C)]
pub struct sr_node {
    /// One of `SR_FLAT_VARIABLE` to `SR_FLAT_UNEQUAL`.
    pub kind: u32,
    /// The number of the variable, function or predicate.
    pub number: u32,
    pub arity: u32,
}

/// Describes the top of a term or literal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_get_node(handle: Option<&sr_handle>, id: u32, out_node: *mut sr_node) -> sr_status {
    let describe = || {
        let call = required(handle, "handle")?.enter(NO_SET)?;
        call.terms.view().require_id(Raw(id))?;
        let [operation, number] = call.terms.view().flat_item(Raw(id));
        let (kind, arity) = flat::code_and_arity(operation);
        Ok(sr_node { kind, number, arity: arity as u32 })
    };
    // SAFETY: the contract of the C ABI.
    unsafe { answer(out_node, "out_node", describe) }
}

/// Argument `position` of a term or literal, counted from 0 in the order in which they were given.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_get_argument(
    handle: *const sr_handle,
    id: u32,
    position: u32,
    out_term: *mut sr_term,
) -> sr_status {
    let find = |terms: &Terms| {
        terms.view().require_id(Raw(id))?;
        let argument = terms.view().argument(Raw(id), position as usize);
        argument.map(|argument| argument.0).ok_or_else(|| Error::invalid(format!("id {id} has no argument {position}")))
    };
    // SAFETY: the contract of the C ABI.
    unsafe { make(handle, out_term, "out_term", find) }
}

/// Spells a clause out as a flat clause that uses no id, in `buffer`, which has room for `capacity` words, and points
/// `out_flat` at it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_clause_to_flat(
    handle: Option<&sr_handle>,
    clause: sr_clause,
    buffer: *mut u32,
    capacity: usize,
    out_flat: *mut sr_flat,
) -> sr_status {
    guarded(|| {
        let call = required(handle, "handle")?.enter(NO_SET)?;
        // SAFETY: the contract of the C ABI.
        let (out, buffer) = unsafe { (Out::new(out_flat, "out_flat")?, Buffer::new(buffer, capacity)?) };
        // SAFETY: the contract of the C ABI.
        let words = call.terms.clause_to_flat(unsafe { clause.read("clause.literals") }?)?;
        buffer.answer(|buffer| buffer.fill(&words), |words, length| out.write(sr_flat { words, length }))
    })
}
