//! Subsumption demodulation, for a pair and against a set.

use std::ptr::NonNull;

use super::buffer::{Buffer, answer_with_clause};
use super::gate::NO_SET;
use super::handle::{Call, sr_handle};
use super::query::sr_query;
use super::rewrites::{read_sides, sr_rewrite, sr_rewrites, sr_sides};
use super::set::sr_set;
use super::statistics::{SR_STATISTIC_DEMODULATIONS, SR_STATISTIC_REWRITES};
use super::status::{guarded, required, sr_status};
use super::thread::Workspace;
use super::types::{sr_clause, sr_literal};
use crate::support::grow::{Grow, LARGE_BYTES, collected};
use crate::text::writer::Modifiers;
use crate::{Checker, Choice, ClauseSet, Error, Literal, Result, Rewrite, Rewrites, Sides, Witness};

/// Where the two premises come from.
#[derive(Clone, Copy)]
enum Asked<'a> {
    Pair,
    /// The set has the side premises.
    Forward(&'a sr_set, &'a ClauseSet),
    /// The set has the main premises.
    Backward(&'a sr_set, &'a ClauseSet),
}

/// The premises that the caller gives. One that comes from a set is empty here.
#[derive(Clone, Copy)]
struct Premises<'a> {
    side: &'a [Literal],
    sides: &'a [Sides],
    main: &'a [Literal],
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

/// What the host has rejected, in the terms of a dump.
#[derive(Default)]
struct Rejections {
    /// One without bindings stands for its whole occurrence.
    rewrites: Vec<Rewrite>,
    /// The stored clauses that the query excludes, or whose pair was rejected.
    pairs: Vec<u64>,
}

impl Rejections {
    /// A wide rejection takes the place of those that it covers, which are the last ones.
    #[cold]
    fn note(&mut self, rewrite: &Rewrite, choice: Choice) -> Result<()> {
        fn occurrence(it: &Rewrite) -> (u64, usize, bool, usize, &[usize]) {
            (it.id, it.equation, it.reversed, it.literal, &it.path)
        }
        match choice {
            Choice::Accept => {}
            Choice::RejectCandidate | Choice::RejectInstance => self.rewrites.try_push(copy_of(rewrite)?)?,
            Choice::RejectOccurrence => {
                while self.rewrites.pop_if(|last| occurrence(last) == occurrence(rewrite)).is_some() {}
                self.rewrites.try_push(Rewrite { witness: Witness::default(), ..copy_of(rewrite)? })?;
            }
            Choice::RejectPair => {
                while self.rewrites.pop_if(|last| last.id == rewrite.id).is_some() {}
                self.pairs.try_push(rewrite.id)?;
            }
        }
        Ok(())
    }
}

#[cold]
fn copy_of(rewrite: &Rewrite) -> Result<Rewrite> {
    let mut copy = Rewrite { path: collected(rewrite.path.iter().copied())?, witness: Witness::default(), ..*rewrite };
    copy.witness.reserve(rewrite.witness.substitution.len(), rewrite.witness.positions.len())?;
    copy.witness.copy_from(&rewrite.witness);
    Ok(copy)
}

fn search(
    call: &Call,
    checker: &mut Checker,
    asked: Asked,
    given: Premises,
    host: &mut Host,
    found: &mut Rewrites,
) -> Result<()> {
    let (Premises { side, sides, main }, terms, query) = (given, call.terms, host.query.plain(call));
    let choose = &mut |rewrite: &Rewrite| host.choose(rewrite);
    match asked {
        Asked::Pair => checker.demodulate_scoped(terms, side, sides, main, &query.options, choose, found),
        Asked::Forward(_, clauses) => clauses.demodulate_forward_scoped(terms, checker, main, &query, choose, found),
        Asked::Backward(_, clauses) => {
            clauses.demodulate_backward_scoped(terms, checker, side, sides, &query, choose, found)
        }
    }?;
    host.failure.take().map_or(Ok(()), Err)
}

#[cold]
fn record(call: &Call, asked: Asked, given: Premises, query: &sr_query, found: &Rewrites, rejections: Rejections) {
    let (set, premises, at_most) = match asked {
        Asked::Pair => (None, (Some(given.side), Some(given.main)), None),
        Asked::Forward(set, clauses) => (Some((set.serial, clauses)), (None, Some(given.main)), None),
        Asked::Backward(set, clauses) => (Some((set.serial, clauses)), (Some(given.side), None), query.hit_limit),
    };
    let Rejections { rewrites: rejected, pairs } = rejections;
    // A pair has no stored clause to leave out. That its host ended the search is what `incomplete` says.
    let (except, incomplete) = match asked {
        Asked::Pair => (&[][..], !found.is_complete() || !pairs.is_empty()),
        _ => (&pairs[..], !found.is_complete()),
    };
    let modifiers = Modifiers { sides: given.sides, except, at_most, incomplete, ..Modifiers::default() };
    call.record_demodulation(set, premises, [found.as_slice(), &rejected], &modifiers);
}

/// # Safety
/// The contract of the C ABI.
#[inline(never)]
unsafe fn demodulate(
    call: &Call,
    asked: Asked,
    (side, sides, main): (&[Literal], *const sr_sides, &[Literal]),
    query: *const sr_query,
    answer: *mut sr_rewrites,
) -> Result<()> {
    // SAFETY: the caller's promise.
    let (query, mut answer) = (unsafe { sr_query::read(query) }, required(NonNull::new(answer), "rewrites")?);
    call.thread.with_workspace(|workspace| {
        let Workspace { checker, literals, other_literals, sides: own_sides, candidate, rewrites: found, .. } =
            workspace;
        let (side, main) = (call.thread.shelter(side, other_literals)?, call.thread.shelter(main, literals)?);
        // SAFETY: the caller's promise.
        let given = Premises { side, sides: unsafe { read_sides(sides, side.len(), own_sides) }?, main };
        let mut host = Host {
            query: &query,
            candidate,
            rejections: call.handle.recorder.is_on().then(Rejections::default),
            failure: None,
        };
        if let (Some(rejections), Some(id), false) =
            (&mut host.rejections, query.excluded, matches!(asked, Asked::Pair))
        {
            rejections.pairs.try_push(id)?;
        }
        search(call, checker, asked, given, &mut host, found)?;
        // SAFETY: the caller's promise, and no callback runs from here on.
        let answer = unsafe { answer.as_mut() };
        answer.fill(found.as_slice(), found.is_complete())?;
        call.count(SR_STATISTIC_DEMODULATIONS, checker, found.is_complete());
        call.pass.count(SR_STATISTIC_REWRITES, found.as_slice().len() as u64);
        if let Some(rejections) = host.rejections {
            record(call, asked, given, &query, found, rejections);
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
        demodulate(&call, Asked::Pair, (side, sides, main), query, rewrites)
    })
}

/// `sr_demodulate` with each stored clause for L, until a rewrite is accepted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_set_demodulate_forward(
    set: Option<&sr_set>,
    lits_M: sr_clause,
    query: *const sr_query,
    rewrites: *mut sr_rewrites,
) -> sr_status {
    guarded(|| {
        let set = required(set, "set")?;
        let (call, clauses) = set.read()?;
        // SAFETY: the contract of the C ABI.
        unsafe {
            let given = (&[][..], std::ptr::null(), lits_M.read("lits_M.literals")?);
            demodulate(&call, Asked::Forward(set, clauses), given, query, rewrites)
        }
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
    guarded(|| {
        let set = required(set, "set")?;
        let (call, clauses) = set.read()?;
        // SAFETY: the contract of the C ABI.
        unsafe {
            let given = (lits_L.read("lits_L.literals")?, sides, &[][..]);
            demodulate(&call, Asked::Backward(set, clauses), given, query, rewrites)
        }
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
    unsafe { answer_with_clause((buffer.cast(), capacity), out_clause, apply) }
}
