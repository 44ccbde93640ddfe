//! Building terms and literals, and taking them apart.

use std::mem::MaybeUninit;

use super::buffer::Buffer;
use super::gate::NO_SET;
use super::handle::sr_handle;
use super::status::{guarded, required, slice, sr_status};
use super::types::{SR_NO_SORT, sr_clause, sr_flat, sr_literal, sr_term};
use crate::terms::Raw;
use crate::{Error, Literal, Result, Term, Terms, flat};

#[inline(always)]
fn make(
    handle: Option<&sr_handle>,
    out: Option<&mut MaybeUninit<u32>>,
    name: &str,
    build: impl FnOnce(&Terms) -> Result<u32>,
) -> sr_status {
    guarded(|| {
        let (handle, out) = (required(handle, "handle")?, required(out, name)?);
        out.write(handle.build(|call| build(call.terms))?);
        Ok(())
    })
}

/// The variable with this number. Any number will do; those below 4096 are the fastest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_variable(
    handle: *mut sr_handle,
    number: u32,
    out_term: Option<&mut MaybeUninit<sr_term>>,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    make(handle, out_term, "out_term", |terms| terms.variable(number).map(Term::id))
}

/// The function with the caller's number `symbol`, applied to `arity` arguments. A constant has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_function(
    handle: *mut sr_handle,
    symbol: u32,
    arguments: *const sr_term,
    arity: usize,
    out_term: Option<&mut MaybeUninit<sr_term>>,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    make(handle, out_term, "out_term", |terms| {
        // SAFETY: the contract of the C ABI, and a `Term` is a transparent id.
        terms.function(symbol, unsafe { slice(arguments.cast(), arity, "arguments") }?).map(Term::id)
    })
}

/// A predicate applied to `arity` arguments, or the negation of that. Predicates are numbered apart from functions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_literal(
    handle: *mut sr_handle,
    positive: bool,
    predicate: u32,
    arguments: *const sr_term,
    arity: usize,
    out_literal: Option<&mut MaybeUninit<sr_literal>>,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    make(handle, out_literal, "out_literal", |terms| {
        // SAFETY: the contract of the C ABI, and a `Term` is a transparent id.
        terms.literal(positive, predicate, unsafe { slice(arguments.cast(), arity, "arguments") }?).map(Literal::id)
    })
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
    out_literal: Option<&mut MaybeUninit<sr_literal>>,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    let sort = (sort != SR_NO_SORT).then(|| Term::from_id(sort));
    make(handle, out_literal, "out_literal", |terms| {
        terms.equality(positive, Term::from_id(left), Term::from_id(right), sort).map(Literal::id)
    })
}

/// The literal with the opposite sign.
#[unsafe(no_mangle)]
pub extern "C" fn sr_make_complement(
    handle: Option<&sr_handle>,
    literal: sr_literal,
    out_literal: Option<&mut MaybeUninit<sr_literal>>,
) -> sr_status {
    let literal = Literal::from_id(literal);
    make(handle, out_literal, "out_literal", |terms| terms.view().require_literal(literal).map(|()| (!literal).id()))
}

/// Builds any number of terms and literals in one call, and writes the id of item `i` to `out_ids[i]`, for the caller's
/// cache. `out_ids` has room for `flat.length / 2` ids.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_make_flat(handle: *mut sr_handle, flat: sr_flat, out_ids: *mut u32) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| {
        // SAFETY: the contract of the C ABI.
        let words = unsafe { flat.read() }?;
        required((!out_ids.is_null() || words.is_empty()).then_some(()), "out_ids")?;
        // SAFETY: the caller has promised room for the id of each item, and a `Raw` is a transparent id.
        let ids = unsafe { Buffer::new(out_ids.cast(), words.len() / 2) }?;
        required(handle, "handle")?
            .build(|call| call.terms.build_flat(words, false, |items, _| ids.fill(items, |_, _| ())))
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
    out_clause: Option<&mut MaybeUninit<sr_clause>>,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| {
        // SAFETY: the contract of the C ABI.
        let (words, out_clause) = (unsafe { flat.read() }?, required(out_clause, "out_clause")?);
        // SAFETY: the contract of the C ABI, and a `Raw` is a transparent id.
        let (handle, buffer) = (required(handle, "handle")?, unsafe { Buffer::new(buffer.cast(), capacity) }?);
        // A refusal has to come before anything is built.
        if !buffer.has_room(words.len() / 2) {
            buffer.require_room(results_of(words).unwrap_or(0), sr_clause::writer(out_clause))?;
        }
        handle.build(|call| {
            call.terms.build_flat(words, true, |_, literals| buffer.fill(literals, sr_clause::writer(out_clause)))
        })
    })
}

/// Makes a binary predicate match in both orientations, like equality. It must come before the predicate's first use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_declare_symmetric(handle: *mut sr_handle, predicate: u32) -> sr_status {
    // SAFETY: the contract of the C ABI.
    let handle = unsafe { handle.as_ref() };
    guarded(|| required(handle, "handle")?.build(|call| call.terms.declare_symmetric(predicate)))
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
pub extern "C" fn sr_get_node(
    handle: Option<&sr_handle>,
    id: u32,
    out_node: Option<&mut MaybeUninit<sr_node>>,
) -> sr_status {
    guarded(|| {
        let (call, out_node) = (required(handle, "handle")?.enter(NO_SET)?, required(out_node, "out_node")?);
        call.terms.view().require_id(Raw(id))?;
        let [operation, number] = call.terms.view().flat_item(Raw(id));
        let (kind, arity) = flat::code_and_arity(operation);
        out_node.write(sr_node { kind, number, arity: arity as u32 });
        Ok(())
    })
}

/// Argument `position` of a term or literal, counted from 0 in the order in which they were given.
#[unsafe(no_mangle)]
pub extern "C" fn sr_get_argument(
    handle: Option<&sr_handle>,
    id: u32,
    position: u32,
    out_term: Option<&mut MaybeUninit<sr_term>>,
) -> sr_status {
    make(handle, out_term, "out_term", |terms| {
        terms.view().require_id(Raw(id))?;
        let argument = terms.view().argument(Raw(id), position as usize);
        argument.map(|argument| argument.0).ok_or_else(|| Error::invalid(format!("id {id} has no argument {position}")))
    })
}

/// Spells a clause out as a flat clause that uses no id, in `buffer`, which has room for `capacity` words, and points
/// `out_flat` at it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_clause_to_flat(
    handle: Option<&sr_handle>,
    clause: sr_clause,
    buffer: *mut u32,
    capacity: usize,
    out_flat: Option<&mut MaybeUninit<sr_flat>>,
) -> sr_status {
    guarded(|| {
        let (call, out_flat) = (required(handle, "handle")?.enter(NO_SET)?, required(out_flat, "out_flat")?);
        // SAFETY: the contract of the C ABI.
        let words = call.terms.clause_to_flat(unsafe { clause.read("clause.literals") }?)?;
        // SAFETY: the contract of the C ABI.
        unsafe { Buffer::new(buffer, capacity) }?
            .fill(&words, |words, length| _ = out_flat.write(sr_flat { words, length }))
    })
}
