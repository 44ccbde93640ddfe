//! Counts of what a handle has done and holds.

use super::{Call, sr_handle};
use crate::ffi::boundary::gate::{COUNTERS, NO_SET};
use crate::ffi::boundary::out::answer;
use crate::ffi::boundary::status::{required, sr_status};
use crate::{Checker, Error, Statistics, Verdict};

/// A figure that `sr_get_statistic` reports.
pub type sr_statistic = u32;

/// Pairs checked.
pub const SR_STATISTIC_CHECKS: sr_statistic = 0;
/// Forward queries.
pub const SR_STATISTIC_FORWARD_QUERIES: sr_statistic = 1;
/// Backward queries.
pub const SR_STATISTIC_BACKWARD_QUERIES: sr_statistic = 2;
/// Subsumptions found, by checks and queries.
pub const SR_STATISTIC_SUBSUMED: sr_statistic = 3;
/// Subsumption resolutions found.
pub const SR_STATISTIC_RESOLVED: sr_statistic = 4;
/// Checks, queries and condensations that were cut short.
pub const SR_STATISTIC_INCOMPLETE: sr_statistic = 5;
/// Stored clauses that passed a set's filter and were checked.
pub const SR_STATISTIC_CANDIDATES: sr_statistic = 6;
/// Formulas given to the SAT solver.
pub const SR_STATISTIC_SOLVER_CALLS: sr_statistic = 7;
/// The solver's conflicts.
pub const SR_STATISTIC_CONFLICTS: sr_statistic = 8;
/// Calls of `sr_condense`.
pub const SR_STATISTIC_CONDENSATIONS: sr_statistic = 9;
/// Those that shortened their clause.
pub const SR_STATISTIC_CONDENSED: sr_statistic = 10;
/// Pairs and queries of subsumption demodulation.
pub const SR_STATISTIC_DEMODULATIONS: sr_statistic = 11;
/// The rewrites that those gave.
pub const SR_STATISTIC_REWRITES: sr_statistic = 12;
/// Live terms, atoms and symbols.
pub const SR_STATISTIC_TERMS: sr_statistic = 100;
/// The bytes allocated for those.
pub const SR_STATISTIC_TERM_BYTES: sr_statistic = 101;

const _: () = assert!(COUNTERS == SR_STATISTIC_REWRITES as usize + 1);

/// Reports one figure, for all threads together, since the handle was made.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_get_statistic(
    handle: Option<&sr_handle>,
    statistic: sr_statistic,
    out_value: *mut u64,
) -> sr_status {
    let read = || {
        let handle = required(handle, "handle")?;
        match statistic {
            _ if (statistic as usize) < COUNTERS => Ok(handle.gate.total(statistic as usize)),
            SR_STATISTIC_TERMS => Ok(handle.enter(NO_SET)?.terms.count()? as u64),
            SR_STATISTIC_TERM_BYTES => Ok(handle.enter(NO_SET)?.terms.bytes()? as u64),
            _ => Err(Error::invalid(format!("{statistic} is no SR_STATISTIC_* constant"))),
        }
    };
    // SAFETY: the contract of the C ABI.
    unsafe { answer(out_value, "out_value", read) }
}

impl Call<'_> {
    /// Counts a check or query of one kind, and moves the checker's counts to the handle.
    #[inline(always)]
    pub(crate) fn count(&self, kind: sr_statistic, checker: &mut Checker, complete: bool) {
        self.pass.count(kind, 1);
        if !complete {
            self.pass.count(SR_STATISTIC_INCOMPLETE, 1);
        }
        if checker.statistics().candidates | checker.statistics().solver_calls != 0 {
            let Statistics { candidates, solver_calls, conflicts } = checker.take_statistics();
            self.pass.count(SR_STATISTIC_CANDIDATES, candidates);
            self.pass.count(SR_STATISTIC_SOLVER_CALLS, solver_calls);
            self.pass.count(SR_STATISTIC_CONFLICTS, conflicts);
        }
    }

    #[inline(always)]
    pub(crate) fn count_verdict(&self, verdict: Verdict) {
        match verdict {
            Verdict::Subsumed => self.pass.count(SR_STATISTIC_SUBSUMED, 1),
            Verdict::Resolved(_) => self.pass.count(SR_STATISTIC_RESOLVED, 1),
            Verdict::None | Verdict::Unknown => {}
        }
    }
}
