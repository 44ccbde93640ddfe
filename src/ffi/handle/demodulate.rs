//! Subsumption demodulation, for a pair. The queries of a set share its way to the chooser.

use std::ptr::NonNull;

use super::statistics::{SR_STATISTIC_DEMODULATIONS, SR_STATISTIC_REWRITES};
use super::{Call, sr_handle};
use crate::ffi::boundary::buffer::{Buffer, answer_with_clause};
use crate::ffi::boundary::gate::NO_SET;
use crate::ffi::boundary::status::{guarded, required, sr_status};
use crate::ffi::boundary::thread::Workspace;
use crate::ffi::query::sr_query;
use crate::ffi::record::calls::RecordedSet;
use crate::ffi::record::rejections::Rejections;
use crate::ffi::rewrites::{read_sides, sr_rewrite, sr_rewrites, sr_sides};
use crate::ffi::types::{sr_clause, sr_literal};
use crate::support::grow::{Grow, LARGE_BYTES};
use crate::text::writer::Modifiers;
use crate::{Choice, Error, Literal, Result, Rewrite, Rewrites, Sides};

/// The premises that the caller gives, or the set that has the other one.
#[derive(Clone, Copy)]
pub(crate) enum Asked<'a> {
    Pair { side: &'a [Literal], main: &'a [Literal] },
    Forward { set: RecordedSet<'a>, main: &'a [Literal] },
    Backward { side: &'a [Literal], set: RecordedSet<'a> },
}

/// Shows candidates to the host.
struct Host<'a> {
    query: &'a sr_query,
    candidate: &'a mut sr_rewrites,
    /// Only if the handle records.
    rejections: Option<Rejections>,
    failure: Option<Error>,
}

impl Host<'_> {
    /// After a failure it accepts all, which ends the search soonest.
    fn choose(&mut self, rewrite: &Rewrite) -> Choice {
        if self.failure.is_some() {
            return Choice::Accept;
        }
        self.ask(rewrite).map_err(|error| self.failure = Some(error)).unwrap_or(Choice::Accept)
    }

    fn ask(&mut self, rewrite: &Rewrite) -> Result<Choice> {
        let choice = self.query.choose(rewrite, self.candidate)?;
        self.rejections.as_mut().map_or(Ok(()), |rejections| rejections.note(rewrite, choice))?;
        Ok(choice)
    }
}

#[cold]
fn record(call: &Call, asked: Asked, sides: &[Sides], query: &sr_query, found: &Rewrites, rejections: Rejections) {
    let Rejections { rewrites: rejected, pairs } = rejections;
    let mut modifiers = Modifiers { sides, except: &pairs, incomplete: !found.is_complete(), ..Modifiers::default() };
    let (set, side, main) = match asked {
        Asked::Pair { side, main } => {
            // There is no stored clause to leave out. That the host ended the search is what `incomplete` says.
            modifiers.incomplete |= !std::mem::take(&mut modifiers.except).is_empty();
            (None, Some(side), Some(main))
        }
        Asked::Forward { set, main } => (Some(set), None, Some(main)),
        Asked::Backward { side, set } => {
            modifiers.at_most = query.hit_limit;
            (Some(set), Some(side), None)
        }
    };
    call.record_demodulation(set, side, main, found.as_slice(), &rejected, &modifiers);
}

/// # Safety
/// The contract of the C ABI.
#[inline(never)]
pub(crate) unsafe fn demodulate(
    call: &Call,
    asked: Asked,
    sides: *const sr_sides,
    query: *const sr_query,
    answer: *mut sr_rewrites,
) -> Result<()> {
    // SAFETY: the caller's promise.
    let (query, mut answer) = (unsafe { sr_query::read(query) }, required(NonNull::new(answer), "rewrites")?);
    call.thread.with_workspace(|workspace| {
        let Workspace { checker, literals, other_literals, sides: own_sides, candidate, rewrites: found, .. } =
            workspace;
        let (mut asked, mut side_length) = (asked, 0);
        if let Asked::Pair { side, .. } | Asked::Backward { side, .. } = &mut asked {
            (*side, side_length) = (call.thread.copy_if_lent(side, other_literals)?, side.len());
        }
        if let Asked::Pair { main, .. } | Asked::Forward { main, .. } = &mut asked {
            *main = call.thread.copy_if_lent(main, literals)?;
        }
        // SAFETY: the caller's promise.
        let sides = unsafe { read_sides(sides, side_length, own_sides) }?;
        let mut rejections = call.handle.recorder.is_on().then(Rejections::default);
        if let (Some(rejections), Asked::Forward { .. } | Asked::Backward { .. }) = (&mut rejections, asked) {
            rejections.pairs.try_extend(query.excluded.into_iter())?;
        }
        let mut host = Host { query: &query, candidate, rejections, failure: None };
        let (terms, plain, choose) = (call.terms, query.plain(call), &mut |rewrite: &Rewrite| host.choose(rewrite));
        match asked {
            Asked::Pair { side, main } => {
                checker.demodulate_scoped(terms, side, sides, main, &plain.options, choose, found)
            }
            Asked::Forward { set, main } => {
                set.clauses.demodulate_forward_scoped(terms, checker, main, &plain, choose, found)
            }
            Asked::Backward { side, set } => {
                set.clauses.demodulate_backward_scoped(terms, checker, side, sides, &plain, choose, found)
            }
        }?;
        host.failure.map_or(Ok(()), Err)?;
        // SAFETY: the caller's promise, and no callback runs from here on.
        let answer = unsafe { answer.as_mut() };
        answer.fill(found.as_slice(), found.is_complete())?;
        call.count(SR_STATISTIC_DEMODULATIONS, checker, found.is_complete());
        call.pass.count(SR_STATISTIC_REWRITES, found.as_slice().len() as u64);
        if let Some(rejections) = host.rejections {
            record(call, asked, sides, &query, found, rejections);
        }
        if answer.bytes().max(candidate.bytes()) > LARGE_BYTES / 4 {
            (*candidate, *found) = Default::default();
        }
        Ok(())
    })
}

/// Subsumption demodulation: finds the ways in which L, read as `l = r | C`, rewrites an instance of l in a literal of
/// M, where the same instance of C is a sub-multiset of M's other literals. It shows each to the query's chooser, and
/// fills `rewrites` with the first that is accepted, if any. `sides` and `query` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_demodulate(
    handle: Option<&sr_handle>,
    lits_L: sr_clause,
    sides: *const sr_sides,
    lits_M: sr_clause,
    query: *const sr_query,
    rewrites: *mut sr_rewrites,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    guarded(|| unsafe {
        let call = required(handle, "handle")?.enter(NO_SET)?;
        let (side, main) = (lits_L.read("lits_L.literals")?, lits_M.read("lits_M.literals")?);
        demodulate(&call, Asked::Pair { side, main }, sides, query, rewrites)
    })
}

/// Builds the conclusion of a rewrite of these premises, which is M with that one occurrence rewritten. It writes the
/// literals to `buffer`, which has room for `capacity`, and points `out_clause` at them. A chooser may call it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_apply_rewrite(
    handle: *mut sr_handle,
    lits_L: sr_clause,
    lits_M: sr_clause,
    rewrite: *const sr_rewrite,
    buffer: *mut sr_literal,
    capacity: usize,
    out_clause: *mut sr_clause,
) -> sr_status {
    let apply = |buffer: &Buffer<Literal>| {
        // SAFETY: the contract of the C ABI.
        let (handle, rewrite, side, main) = unsafe {
            (
                required(handle.as_ref(), "handle")?,
                required(rewrite.as_ref(), "rewrite")?.read()?,
                lits_L.read("lits_L.literals")?,
                lits_M.read("lits_M.literals")?,
            )
        };
        // A refusal has to come before anything is built.
        buffer.require_room(main.len())?;
        buffer.fill(&handle.build(|call| rewrite.conclusion(call.terms, side, main))?)
    };
    // SAFETY: the contract of the C ABI, and a `Literal` is a transparent id.
    unsafe { answer_with_clause(buffer.cast(), capacity, out_clause, apply) }
}
