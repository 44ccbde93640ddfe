//! The indices of a set for subsumption and subsumption resolution, kept in step with each other.

use super::arenas::Arenas;
use super::backward::index::BackwardIndex;
use super::features::popularity::Popularity;
use super::forward::placement::ForwardIndex;
use super::insertion::Insertion;
use super::store::{Moves, Record, Records, Store};
use super::thresholds::Thresholds;
use crate::error::OutOfMemory;
use crate::support::simd::{Available, Kernel, Lanes};
use crate::terms::{Literal, View};

pub(super) struct SubsumptionIndex {
    pub(super) forward: Option<ForwardIndex>,
    pub(super) backward: Option<BackwardIndex>,
    pub(super) popularity: Popularity,
    pub(super) thresholds: Thresholds,
    vectors: Available,
}

impl SubsumptionIndex {
    pub(super) fn new(is_forward: bool, is_backward: bool) -> Self {
        Self {
            forward: is_forward.then(ForwardIndex::default),
            backward: is_backward.then(BackwardIndex::default),
            popularity: Popularity::default(),
            thresholds: Thresholds::USUAL,
            vectors: Available::best(),
        }
    }

    /// Enters the store's newest record into both indices, or into neither.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        store: &mut Store,
        arenas: &mut Arenas,
        view: View,
        clause: &[Literal],
        record: Record,
    ) -> Result<(), OutOfMemory> {
        let Self { forward, backward, popularity, thresholds, vectors } = self;
        let new = Insertion { view, clause, record, store, popularity, thresholds, arenas, is_signed: false };
        let outcome = vectors.run(Indexing { forward, backward, new });
        arenas.trim();
        outcome
    }

    pub(super) fn remove(&mut self, records: &mut Records, record: Record) {
        self.backward.iter_mut().for_each(|index| index.remove(records, record));
        self.forward.iter_mut().for_each(|index| index.remove(records, record));
    }

    #[cold]
    pub(super) fn compact(&mut self, records: &mut Records, moves: &Moves) {
        self.backward.iter_mut().for_each(|index| index.compact(moves));
        self.forward.iter_mut().for_each(|index| index.compact(records, &self.popularity, moves));
    }

    pub(super) fn bytes(&self) -> usize {
        self.forward.as_ref().map_or(0, ForwardIndex::bytes) + self.backward.as_ref().map_or(0, BackwardIndex::bytes)
    }
}

struct Indexing<'a> {
    forward: &'a mut Option<ForwardIndex>,
    backward: &'a mut Option<BackwardIndex>,
    new: Insertion<'a>,
}

impl Kernel for Indexing<'_> {
    type Output = Result<(), OutOfMemory>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Self::Output {
        let Self { forward, backward, mut new } = self;
        if let Some(index) = backward {
            index.prepare(lanes, &mut new)?;
        }
        if let Some(index) = forward {
            index.insert(lanes, &mut new)?;
        }
        if let Some(index) = backward {
            index.insert_prepared(&mut new);
        }
        Ok(())
    }
}
