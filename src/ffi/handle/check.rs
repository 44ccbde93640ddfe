//! Checking one pair, and the witness.

use super::sr_handle;
use super::statistics::SR_STATISTIC_CHECKS;
use crate::ffi::boundary::gate::NO_SET;
use crate::ffi::boundary::out::answer;
use crate::ffi::boundary::status::{required, sr_status};
use crate::ffi::types::{SR_RESOLVED, SR_SUBSUMED, rule_from_c, sr_clause, sr_conclusion, sr_rule, sr_verdict};
use crate::ffi::witness::sr_witness;
use crate::support::grow::Grow;
use crate::{Error, Result, Rule, Verdict};

/// `rule` is a closure so that each caller gets a copy of its own, which the guard against panics does not share.
///
/// # Safety
/// The contract of the C ABI.
#[inline(always)]
unsafe fn check(
    handle: Option<&sr_handle>,
    side: &sr_clause,
    main: &sr_clause,
    rule: impl FnOnce() -> Rule,
    out: *mut sr_conclusion,
) -> sr_status {
    let decide = || {
        let (handle, rule) = (required(handle, "handle")?, rule());
        // SAFETY: the caller's promise.
        let (side, main) = unsafe { (side.read("lits_L.literals")?, main.read("lits_M.literals")?) };
        let call = handle.enter(NO_SET)?;
        call.thread.with_workspace(|workspace| {
            let verdict = workspace.checker.check(call.terms, side, main, rule, &handle.options())?;
            // The last step that can fail comes before anything is counted or recorded.
            let conclusion = call.thread.conclude(verdict, Some(main))?;
            call.count(SR_STATISTIC_CHECKS, &mut workspace.checker, verdict != Verdict::Unknown);
            call.count_verdict(verdict);
            if handle.recorder.is_on() {
                call.record_pair(side, main, rule, verdict);
            }
            Ok(conclusion)
        })
    };
    // SAFETY: the caller's promise.
    unsafe { answer(out, "out_conclusion", decide) }
}

/// What the side premise L does to the main premise M: subsumption, and failing that, subsumption resolution. Only L's
/// variables are bound; M's act as constants, even where they have the same numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_check(
    handle: Option<&sr_handle>,
    lits_L: sr_clause,
    lits_M: sr_clause,
    out_conclusion: *mut sr_conclusion,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { check(handle, &lits_L, &lits_M, || Rule::Both, out_conclusion) }
}

/// Like `sr_check`, for subsumption alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_check_subsumption(
    handle: Option<&sr_handle>,
    lits_L: sr_clause,
    lits_M: sr_clause,
    out_conclusion: *mut sr_conclusion,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { check(handle, &lits_L, &lits_M, || Rule::Subsumption, out_conclusion) }
}

/// Like `sr_check`, for subsumption by set inclusion alone: several literals of L may land on one of M.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_check_set_subsumption(
    handle: Option<&sr_handle>,
    lits_L: sr_clause,
    lits_M: sr_clause,
    out_conclusion: *mut sr_conclusion,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { check(handle, &lits_L, &lits_M, || Rule::SetSubsumption, out_conclusion) }
}

/// Like `sr_check`, for subsumption resolution alone, whether or not L also subsumes M.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_check_resolution(
    handle: Option<&sr_handle>,
    lits_L: sr_clause,
    lits_M: sr_clause,
    out_conclusion: *mut sr_conclusion,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { check(handle, &lits_L, &lits_M, || Rule::Resolution, out_conclusion) }
}

/// Like `sr_check`, for subsumption resolution that cuts this position of M.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_check_resolution_at(
    handle: Option<&sr_handle>,
    lits_L: sr_clause,
    lits_M: sr_clause,
    position: u32,
    out_conclusion: *mut sr_conclusion,
) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { check(handle, &lits_L, &lits_M, || Rule::ResolutionAt(position as usize), out_conclusion) }
}

/// # Safety
/// The contract of the C ABI.
unsafe fn witness(handle: Option<&sr_handle>, side: sr_clause, main: sr_clause, rule: Rule) -> Result<sr_witness> {
    let call = required(handle, "handle")?.enter(NO_SET)?;
    // SAFETY: the caller's promise.
    let (side, main) = unsafe { (side.read("lits_L.literals")?, main.read("lits_M.literals")?) };
    let options = call.handle.options().budget(u64::MAX);
    call.thread.with_workspace(|workspace| {
        let verdict = workspace.checker.witness_into(call.terms, side, main, rule, &options, &mut workspace.witness)?;
        workspace.forget_counts();
        let described = match verdict {
            Verdict::None => Err(Error::invalid("the verdict does not hold for these clauses, so it has no witness")),
            Verdict::Unknown => Err(Error::busy("the handle is cancelled")),
            _ => call.thread.with_lent(|lent| lent.witness.replace(&workspace.witness)),
        };
        workspace.witness.substitution.release_if_large();
        described
    })
}

/// The witness that L subsumes M (`SR_SUBSUMED`), or cuts `position` from it (`SR_RESOLVED`). It is worked out here,
/// with no budget, so that checks and queries do not pay for it; `sr_set_get` gives the stored clause of a query's
/// answer. `SR_ERROR_INVALID` says that the verdict does not hold, and `SR_ERROR_BUSY` that the handle is cancelled.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_get_witness(
    handle: Option<&sr_handle>,
    lits_L: sr_clause,
    lits_M: sr_clause,
    verdict: sr_verdict,
    position: u32,
    out_witness: *mut sr_witness,
) -> sr_status {
    let rule = || match verdict {
        SR_SUBSUMED => Ok(Rule::Subsumption),
        SR_RESOLVED => Ok(Rule::ResolutionAt(position as usize)),
        _ => Err(Error::invalid("only SR_SUBSUMED and SR_RESOLVED have a witness")),
    };
    // SAFETY: the contract of the C ABI.
    unsafe { answer(out_witness, "out_witness", || witness(handle, lits_L, lits_M, rule()?)) }
}

/// Like `sr_get_witness`, for a rule, which may be `SR_RULE_SET_SUBSUMPTION`. `position` only counts for
/// `SR_RULE_RESOLUTION_AT`. `SR_RULE_BOTH` and `SR_RULE_RESOLUTION` are refused, as they do not say what is cut.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_get_rule_witness(
    handle: Option<&sr_handle>,
    lits_L: sr_clause,
    lits_M: sr_clause,
    rule: sr_rule,
    position: u32,
    out_witness: *mut sr_witness,
) -> sr_status {
    let rule = || match rule_from_c(rule, position)? {
        Rule::Both | Rule::Resolution => {
            Err(Error::invalid("a witness of a cut needs SR_RULE_RESOLUTION_AT and its position"))
        }
        rule => Ok(rule),
    };
    // SAFETY: the contract of the C ABI.
    unsafe { answer(out_witness, "out_witness", || witness(handle, lits_L, lits_M, rule()?)) }
}
