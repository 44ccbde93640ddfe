//! The answer to a backward query.

use super::boundary::out::create;
use super::boundary::room::Room;
use super::boundary::status::sr_status;
use super::types::{sr_verdict, verdict_to_c};
use crate::{Backward, Result};

/// A stored clause that can be simplified.
#[repr(C)]
pub struct sr_hit {
    pub id: u64,
    /// `SR_SUBSUMED` or `SR_RESOLVED`.
    pub verdict: sr_verdict,
    /// For `SR_RESOLVED`, the position to cut from the stored clause.
    pub position: u32,
}

/// The answer to a backward query. It stays as it is, whatever happens to the set, until it is used again or freed.
#[derive(Default)]
pub struct sr_hits {
    hits: Vec<sr_hit>,
    complete: bool,
}

impl sr_hits {
    pub(super) fn fill(&mut self, answer: &Backward) -> Result<()> {
        let hits = answer.hits.iter().map(|hit| {
            let (verdict, position) = verdict_to_c(hit.verdict);
            sr_hit { id: hit.id, verdict, position }
        });
        Room::refill(&mut self.hits, hits)?;
        self.complete = answer.complete;
        Ok(())
    }
}

/// Makes an empty answer for backward queries. Keep it for the next query, which then allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sr_hits_new(out_hits: *mut *mut sr_hits) -> sr_status {
    // SAFETY: the contract of the C ABI.
    unsafe { create(out_hits, "out_hits") }
}

/// Frees an answer, or does nothing for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sr_hits_free(hits: Option<Box<sr_hits>>) {
    drop(hits);
}

/// The number of hits; 0 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sr_hits_count(hits: Option<&sr_hits>) -> usize {
    hits.map_or(0, |hits| hits.hits.len())
}

/// The hits: each stored clause that a rule applies to, once, by ascending id.
#[unsafe(no_mangle)]
pub extern "C" fn sr_hits_array(hits: Option<&sr_hits>) -> *const sr_hit {
    hits.map_or(std::ptr::null(), |hits| hits.hits.as_ptr())
}

/// False if the search was cut short: every hit is valid, but some may be missing.
#[unsafe(no_mangle)]
pub extern "C" fn sr_hits_complete(hits: Option<&sr_hits>) -> bool {
    hits.is_some_and(|hits| hits.complete)
}
