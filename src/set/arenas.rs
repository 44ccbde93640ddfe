//! The working memory of queries, which a checker keeps from one to the next.

use super::backward::summary::Selection;
use super::demodulation::search::DemodulationArenas;
use super::features::signer::Signer;
use super::forward::tree::descent::Descent;
use super::forward::trie::cursor::Cursor;
use super::query::Candidate;
use super::store::Record;
use crate::error::OutOfMemory;
use crate::support::hash::FastMap;

/// A list with room for more entries than this is given back after the query that grew it.
const MOST_KEPT: usize = 1 << 17;

pub(crate) struct Arenas {
    pub(super) signer: Signer,
    pub(super) descent: Descent,
    pub(super) cursor: Cursor,
    pub(super) candidates: Vec<Candidate>,
    pub(super) postponed: Vec<Candidate>,
    /// The candidates that are not known to cut nothing, for the memo.
    pub(super) may_cut: Vec<u32>,
    /// Clauses that the caller has refused, and that the query may meet again.
    pub(super) shown: FastMap<Record, ()>,
    pub(super) selection: Selection,
    /// The features that a backward query intersects columns by, and its fingerprints. Both are bounded.
    pub(super) plan: Vec<u32>,
    pub(super) fingerprints: Vec<[u32; 2]>,
    pub(super) demodulation: DemodulationArenas,
}

impl Arenas {
    /// Gives back what one huge clause, or one that nearly every stored clause applies to, has taken.
    #[inline(always)]
    pub(super) fn trim(&mut self) {
        self.signer.trim();
        let Self { descent, cursor, candidates, postponed, may_cut, shown, .. } = self;
        let lists = descent.capacity() | cursor.capacity() | candidates.capacity() | postponed.capacity();
        if lists | may_cut.capacity() | shown.capacity() > MOST_KEPT {
            (*descent, *cursor, *candidates, *postponed, *may_cut, *shown) = Default::default();
        }
    }

    pub(crate) fn new() -> Result<Self, OutOfMemory> {
        Ok(Self {
            signer: Signer::new()?,
            descent: Default::default(),
            cursor: Default::default(),
            candidates: Default::default(),
            postponed: Default::default(),
            may_cut: Default::default(),
            shown: Default::default(),
            selection: Default::default(),
            plan: Default::default(),
            fingerprints: Default::default(),
            demodulation: Default::default(),
        })
    }
}
