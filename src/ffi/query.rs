//! What a query asks, beyond the clause.

use std::ffi::c_void;

use super::boundary::out::create;
use super::boundary::status::{guarded, required, sr_status};
use super::handle::Call;
use super::rewrites::{sr_rewrite, sr_rewrites};
use super::types::{rule_from_c, sr_rule, sr_verdict, verdict_to_c};
use crate::support::grow::Grow;
use crate::{Choice, Error, Query, Result, Rewrite, Rule, Verdict};

/// Is shown each stored clause that a rule applies with, and the verdict. If it returns false, the search goes on as if
/// that clause were not stored. It may call the library, but not change the set, and must return normally.
pub type sr_filter =
    Option<unsafe extern "C" fn(context: *mut c_void, id: u64, verdict: sr_verdict, position: u32) -> bool>;

/// Is shown each candidate of subsumption demodulation, which is valid until it returns, and returns whether it accepts
/// it. It may call the library, but not change the set, and must return normally.
pub type sr_chooser = Option<unsafe extern "C" fn(context: *mut c_void, candidate: *const sr_rewrite) -> bool>;

/// The answer to a candidate. A rejection says which further candidates it also covers, and those are not shown. C can
/// have factorially many placements, so give the widest that is true.
pub type sr_choice = u32;

/// Rejects this candidate alone, as `false` from an `sr_chooser` does.
pub const SR_REJECT_CANDIDATE: sr_choice = 0;
/// Takes the candidate.
pub const SR_ACCEPT: sr_choice = 1;
/// Rejects this direction of the equation, at this path of this literal, with this instance of r, wherever C goes.
pub const SR_REJECT_INSTANCE: sr_choice = 2;
/// The same for any instance of r. The subterms of the occurrence are still shown.
pub const SR_REJECT_OCCURRENCE: sr_choice = 3;
/// Rejects all candidates of these two premises. A query goes on with the other stored clauses.
pub const SR_REJECT_PAIR: sr_choice = 4;

/// An `sr_chooser` that says how far each rejection reaches.
pub type sr_scoped_chooser =
    Option<unsafe extern "C" fn(context: *mut c_void, candidate: *const sr_rewrite) -> sr_choice>;

/// The kind of chooser that was given last.
#[derive(Clone, Copy)]
enum Chooser {
    Plain(unsafe extern "C" fn(*mut c_void, *const sr_rewrite) -> bool),
    Scoped(unsafe extern "C" fn(*mut c_void, *const sr_rewrite) -> sr_choice),
}

/// What a query asks, beyond the clause. NULL in its place asks for both rules, with all stored clauses.
#[derive(Clone, Copy, Default)]
pub struct sr_query {
    pub(super) rule: Rule,
    pub(super) excluded: Option<u64>,
    pub(super) hit_limit: Option<usize>,
    pub(super) filter: sr_filter,
    context: *mut c_void,
    chooser: Option<Chooser>,
    chooser_context: *mut c_void,
}

/// Makes a query that asks for both rules, with all stored clauses. Threads may share one while none changes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_query_new(out_query: *mut *mut sr_query) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { create(out_query, "out_query") }
}

/// Frees a query, or does nothing for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sr_query_free(query: Option<Box<sr_query>>) {
    drop(query);
}

/// Selects the rule. `position` only counts for `SR_RULE_RESOLUTION_AT`.
#[unsafe(no_mangle)]
pub extern "C" fn sr_query_use_rule(query: Option<&mut sr_query>, rule: sr_rule, position: u32) -> sr_status {
    guarded(|| {
        required(query, "query")?.rule = rule_from_c(rule, position)?;
        Ok(())
    })
}

/// Leaves out the stored clause with this id, typically the query itself, in place of any left out before.
#[unsafe(no_mangle)]
pub extern "C" fn sr_query_exclude(query: Option<&mut sr_query>, id: u64) -> sr_status {
    guarded(|| required(query, "query").map(|query| query.excluded = Some(id)))
}

/// Undoes `sr_query_exclude`.
#[unsafe(no_mangle)]
pub extern "C" fn sr_query_exclude_none(query: Option<&mut sr_query>) -> sr_status {
    guarded(|| required(query, "query").map(|query| query.excluded = None))
}

/// Lets `filter` veto stored clauses; NULL removes it. `context` is kept, and passed to each call.
#[unsafe(no_mangle)]
pub extern "C" fn sr_query_use_filter(
    query: Option<&mut sr_query>,
    filter: sr_filter,
    context: *mut c_void,
) -> sr_status {
    guarded(|| required(query, "query").map(|query| (query.filter, query.context) = (filter, context)))
}

/// Lets `chooser` decide on the candidates of subsumption demodulation, which ignores the query's rule and filter. With
/// NULL, the first candidate is accepted. `context` is kept, and passed to each call.
#[unsafe(no_mangle)]
pub extern "C" fn sr_query_use_chooser(
    query: Option<&mut sr_query>,
    chooser: sr_chooser,
    context: *mut c_void,
) -> sr_status {
    let chooser = chooser.map(Chooser::Plain);
    guarded(|| required(query, "query").map(|query| (query.chooser, query.chooser_context) = (chooser, context)))
}

/// `sr_query_use_chooser` for a chooser that returns an `sr_choice`. Either call replaces the chooser of both.
#[unsafe(no_mangle)]
pub extern "C" fn sr_query_use_scoped_chooser(
    query: Option<&mut sr_query>,
    chooser: sr_scoped_chooser,
    context: *mut c_void,
) -> sr_status {
    let chooser = chooser.map(Chooser::Scoped);
    guarded(|| required(query, "query").map(|query| (query.chooser, query.chooser_context) = (chooser, context)))
}

/// Ends a backward query at its `hits`-th accepted hit. Which hits those are is the library's choice, and the answer
/// counts as complete. The default, `SIZE_MAX`, is no limit.
#[unsafe(no_mangle)]
pub extern "C" fn sr_query_use_hit_limit(query: Option<&mut sr_query>, hits: usize) -> sr_status {
    guarded(|| required(query, "query").map(|query| query.hit_limit = (hits != usize::MAX).then_some(hits)))
}

/// The ids that a query left out, kept only for the recording.
#[derive(Default)]
struct LeftOut {
    ids: Vec<u64>,
    is_partial: bool,
}

impl sr_query {
    /// A copy, since a callback may change the original.
    ///
    /// # Safety
    /// `query` is NULL or live.
    #[inline(always)]
    pub(super) unsafe fn read(query: *const Self) -> Self {
        // SAFETY: the caller's promise.
        unsafe { query.as_ref() }.copied().unwrap_or_default()
    }

    /// Asks the chooser. `candidate` is where it is shown the rewrite.
    pub(super) fn choose(&self, rewrite: &Rewrite, candidate: &mut sr_rewrites) -> Result<Choice> {
        let Some(chooser) = self.chooser else { return Ok(Choice::Accept) };
        let candidate = &candidate.fill(std::slice::from_ref(rewrite), true)?[0];
        // SAFETY: the host gave this function together with this context.
        let choice = unsafe {
            match chooser {
                Chooser::Plain(chooser) => chooser(self.chooser_context, candidate).into(),
                Chooser::Scoped(chooser) => chooser(self.chooser_context, candidate),
            }
        };
        match choice {
            SR_ACCEPT => Ok(Choice::Accept),
            SR_REJECT_CANDIDATE => Ok(Choice::RejectCandidate),
            SR_REJECT_INSTANCE => Ok(Choice::RejectInstance),
            SR_REJECT_OCCURRENCE => Ok(Choice::RejectOccurrence),
            SR_REJECT_PAIR => Ok(Choice::RejectPair),
            _ => Err(Error::invalid(format!("the chooser returned {choice}, which is no sr_choice"))),
        }
    }

    /// The Rust form of all but the callbacks.
    #[inline(always)]
    pub(super) fn plain<'a>(&self, call: &Call<'a>) -> Query<'a> {
        let Self { rule, excluded, hit_limit, .. } = *self;
        Query { rule, options: call.handle.options(), excluded, filter: None, hit_limit }
    }

    /// Runs `ask` with the Rust form of the query. What it left out comes back if the handle records.
    #[inline(always)]
    pub(super) fn run<T>(
        self,
        call: &Call,
        ask: impl FnOnce(&mut Query) -> Result<T>,
    ) -> Result<(T, Option<Vec<u64>>)> {
        let mut left_out = call.handle.recorder.is_on().then(LeftOut::default);
        let mut note = |id: u64| {
            left_out.iter_mut().for_each(|left_out| left_out.is_partial |= left_out.ids.try_push(id).is_err())
        };
        self.excluded.map(&mut note);
        let mut accept = |id: u64, verdict: Verdict| {
            let (verdict, position) = verdict_to_c(verdict);
            // SAFETY: the host gave this function together with this context.
            let is_accepted = self.filter.is_none_or(|filter| unsafe { filter(self.context, id, verdict, position) });
            if !is_accepted {
                note(id);
            }
            is_accepted
        };
        let filter = self.filter.is_some().then_some(&mut accept as &mut dyn FnMut(u64, Verdict) -> bool);
        let answer = ask(&mut Query { filter, ..self.plain(call) })?;
        Ok((answer, left_out.filter(|left_out| !left_out.is_partial).map(|left_out| left_out.ids)))
    }
}
