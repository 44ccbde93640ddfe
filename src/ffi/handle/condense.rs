//! Condensation.

use super::sr_handle;
use super::statistics::{SR_STATISTIC_CONDENSATIONS, SR_STATISTIC_CONDENSED};
use crate::ffi::boundary::gate::NO_SET;
use crate::ffi::boundary::out::answer;
use crate::ffi::boundary::room::Room;
use crate::ffi::boundary::status::{required, sr_status};
use crate::ffi::boundary::thread::{Lent, Workspace};
use crate::ffi::types::sr_clause;
use crate::ffi::witness::sr_witness;
use crate::support::grow::Grow;
use crate::{Condensation, Literal, Result};

/// The answer of `sr_condense`. The library owns the arrays. They are valid until this thread's next `sr_condense`, to
/// which `clause` may be passed.
#[repr(C)]
pub struct sr_condensation {
    /// The literals that stay, in order: all of them if the clause is condensed already.
    pub clause: sr_clause,
    /// Their `clause.length` positions in the given clause.
    pub kept: *const u32,
    /// A substitution that takes the given clause to those literals, with the position in the given clause that each
    /// literal goes to. It is empty if all stay.
    pub witness: sr_witness,
    /// False if the search was cut short: the subset is valid, but may not be the smallest.
    pub complete: bool,
}

/// The answer for nearly every clause, which needs no witness and no positions of its own.
#[inline(always)]
fn lend_whole(lent: &mut Lent, clause: &[Literal], complete: bool) -> Result<sr_condensation> {
    if lent.all_positions.len() < clause.len() {
        lent.all_positions.try_extend(lent.all_positions.len() as u32..clause.len() as u32)?;
    }
    lent.condensing_witness.release_if_large();
    let clause = lent.condensed.lend(clause.len(), |literals| literals.extend_from_slice(clause))?;
    Ok(sr_condensation { clause, kept: lent.all_positions.as_ptr(), witness: sr_witness::EMPTY, complete })
}

#[inline(never)]
fn lend_subset(lent: &mut Lent, clause: &[Literal], found: &Condensation) -> Result<sr_condensation> {
    Room::refill(&mut lent.kept, found.kept.iter().map(|&position| position as u32))?;
    let witness = lent.condensing_witness.replace(&found.witness)?;
    let kept = found.kept.iter().map(|&position| clause[position]);
    let clause = lent.condensed.lend(kept.len(), |literals| literals.extend(kept))?;
    Ok(sr_condensation { clause, kept: lent.kept.as_ptr(), witness, complete: found.complete })
}

/// Finds a smallest subset of a clause that some substitution maps the whole clause into. The two are equivalent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_condense(
    handle: Option<&sr_handle>,
    clause: sr_clause,
    out_condensation: *mut sr_condensation,
) -> sr_status {
    let condense = || {
        // SAFETY: the contract of the C ABI.
        let (handle, clause) = (required(handle, "handle")?, unsafe { clause.read("clause.literals") }?);
        let call = handle.enter(NO_SET)?;
        call.thread.with_workspace(|Workspace { checker, condensation: found, .. }| {
            checker.condense(call.terms, clause, &handle.options(), found)?;
            let is_shorter = found.kept.len() < clause.len();
            let described = call.thread.with_lent(|lent| match is_shorter {
                true => lend_subset(lent, clause, found),
                false => lend_whole(lent, clause, found.complete),
            })?;
            call.count(SR_STATISTIC_CONDENSATIONS, checker, found.complete);
            call.pass.count(SR_STATISTIC_CONDENSED, is_shorter.into());
            if handle.recorder.is_on() {
                call.record_condensation(clause, found);
            }
            found.witness.substitution.release_if_large();
            Ok(described)
        })
    };
    // SAFETY: the contract of the C ABI.
    unsafe { answer(out_condensation, "out_condensation", condense) }
}
