//! Forward and backward queries.

use super::sr_set;
use crate::ffi::boundary::out::answer;
use crate::ffi::boundary::status::{guarded, required, sr_status};
use crate::ffi::boundary::thread::Workspace;
use crate::ffi::handle::Call;
use crate::ffi::handle::demodulate::{Asked, demodulate};
use crate::ffi::handle::statistics::{SR_STATISTIC_BACKWARD_QUERIES, SR_STATISTIC_FORWARD_QUERIES};
use crate::ffi::hits::sr_hits;
use crate::ffi::query::sr_query;
use crate::ffi::rewrites::{sr_rewrites, sr_sides};
use crate::ffi::types::{sr_clause, sr_conclusion, sr_flat};
use crate::support::grow::Grow;
use crate::text::writer::Modifiers;
use crate::{Clause, Literal, Result};

/// `clause`, where the query's callback cannot overwrite it.
#[inline(always)]
fn copy_if_lent<'a>(
    call: &Call,
    query: &sr_query,
    clause: Clause<'a>,
    copy: &'a mut Vec<Literal>,
) -> Result<Clause<'a>> {
    match clause {
        Clause::Literals(literals) if query.filter.is_some() => {
            call.thread.copy_if_lent(literals, copy).map(Clause::Literals)
        }
        _ => Ok(clause),
    }
}

#[inline(never)]
fn forward(set: Option<&sr_set>, clause: Clause, query: sr_query) -> Result<sr_conclusion> {
    let set = required(set, "set")?;
    let (call, clauses) = set.read()?;
    call.thread.with_workspace(|Workspace { checker, literals, .. }| {
        let clause = copy_if_lent(&call, &query, clause, literals)?;
        let (answer, left_out) = query.run(&call, |query| clauses.forward(call.terms, checker, clause, query))?;
        let main = if let Clause::Literals(literals) = clause { Some(literals) } else { None };
        let conclusion = call.thread.conclude(answer.verdict, main)?;
        call.count(SR_STATISTIC_FORWARD_QUERIES, checker, answer.complete);
        call.count_verdict(answer.verdict);
        if let Some(except) = &left_out {
            let modifiers =
                Modifiers { rule: query.rule, except, sides: &[], at_most: None, incomplete: !answer.complete };
            call.record_forward(set.recorded(clauses), clause, answer.verdict, &modifiers);
        }
        Ok(sr_conclusion { premise: answer.premise.unwrap_or(0), complete: answer.complete, ..conclusion })
    })
}

/// # Safety
/// `hits` is NULL or live.
#[inline(never)]
unsafe fn backward(set: Option<&sr_set>, clause: Clause, query: sr_query, hits: *mut sr_hits) -> Result<()> {
    let (set, mut hits) = (required(set, "set")?, required(std::ptr::NonNull::new(hits), "hits")?);
    let (call, clauses) = set.read()?;
    call.thread.with_workspace(|Workspace { checker, backward: answer, literals, .. }| {
        let clause = copy_if_lent(&call, &query, clause, literals)?;
        let ((), left_out) = query.run(&call, |query| clauses.backward(call.terms, checker, clause, query, answer))?;
        // SAFETY: the caller's promise, and no callback runs from here on.
        unsafe { hits.as_mut() }.fill(answer)?;
        answer.hits.iter().for_each(|hit| call.count_verdict(hit.verdict));
        call.count(SR_STATISTIC_BACKWARD_QUERIES, checker, answer.complete);
        if let Some(except) = &left_out {
            let modifiers = Modifiers {
                rule: query.rule,
                except,
                sides: &[],
                at_most: query.hit_limit,
                incomplete: !answer.complete,
            };
            call.record_backward(set.recorded(clauses), clause, answer, &modifiers);
        }
        answer.hits.release_if_large();
        Ok(())
    })
}

/// What the stored clauses do to `clause`: `SR_SUBSUMED` if any subsumes it, else `SR_RESOLVED` if any cuts a literal.
/// `query` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_forward(
    set: Option<&sr_set>,
    clause: sr_clause,
    query: *const sr_query,
    out_conclusion: *mut sr_conclusion,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe {
        answer(out_conclusion, "out_conclusion", || {
            forward(set, clause.read("clause.literals")?.into(), sr_query::read(query))
        })
    }
}

/// `sr_set_forward` for a flat clause, which leaves nothing behind in the handle. So its literals have no ids, and the
/// conclusion gives the position alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_forward_flat(
    set: Option<&sr_set>,
    flat: sr_flat,
    query: *const sr_query,
    out_conclusion: *mut sr_conclusion,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { answer(out_conclusion, "out_conclusion", || forward(set, flat.clause()?, sr_query::read(query))) }
}

/// Fills `hits` with every stored clause that `clause` subsumes or shortens. `query` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_backward(
    set: Option<&sr_set>,
    clause: sr_clause,
    query: *const sr_query,
    hits: *mut sr_hits,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    guarded(|| unsafe { backward(set, clause.read("clause.literals")?.into(), sr_query::read(query), hits) })
}

/// `sr_set_backward` for a flat clause, which leaves nothing behind in the handle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_backward_flat(
    set: Option<&sr_set>,
    flat: sr_flat,
    query: *const sr_query,
    hits: *mut sr_hits,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    guarded(|| unsafe { backward(set, flat.clause()?, sr_query::read(query), hits) })
}

/// `sr_demodulate` with each stored clause for L, until a rewrite is accepted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_demodulate_forward(
    set: Option<&sr_set>,
    lits_M: sr_clause,
    query: *const sr_query,
    rewrites: *mut sr_rewrites,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    guarded(|| unsafe {
        let set = required(set, "set")?;
        let (call, clauses) = set.read()?;
        let asked = Asked::Forward { set: set.recorded(clauses), main: lits_M.read("lits_M.literals")? };
        demodulate(&call, asked, std::ptr::null(), query, rewrites)
    })
}

/// `sr_demodulate` with each stored clause for M. `rewrites` gets the first that is accepted for each of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_demodulate_backward(
    set: Option<&sr_set>,
    lits_L: sr_clause,
    sides: *const sr_sides,
    query: *const sr_query,
    rewrites: *mut sr_rewrites,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    guarded(|| unsafe {
        let set = required(set, "set")?;
        let (call, clauses) = set.read()?;
        let asked = Asked::Backward { side: lits_L.read("lits_L.literals")?, set: set.recorded(clauses) };
        demodulate(&call, asked, sides, query, rewrites)
    })
}
