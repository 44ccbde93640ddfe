//! The clauses of a set, under the caller's ids.

mod records;

use std::sync::atomic::{AtomicU64, Ordering};

pub(super) use records::{Location, Moves, Part, Record, Records};

use crate::error::OutOfMemory;
use crate::support::hash::{self, RunMap};
use crate::terms::{Literal, Terms};
use crate::{Error, ErrorKind, Result, limits};

/// Invariant: `by_id` names exactly the records that are not removed.
pub(super) struct Store {
    pub(super) records: Records,
    by_id: RunMap<u64, Record>,
    /// That of the terms, as long as the set's literals are alive in them.
    pub(super) generation: u64,
    /// No other store has it. It changes whenever a record or a literal's id may come to mean something else.
    pub(super) epoch: u64,
}

fn fresh_epoch() -> u64 {
    static EPOCHS: AtomicU64 = AtomicU64::new(0);
    EPOCHS.fetch_add(1, Ordering::Relaxed)
}

impl Store {
    pub(super) fn new(terms: &Terms) -> Self {
        let (records, by_id) = Default::default();
        Self { records, by_id, generation: terms.generation(), epoch: fresh_epoch() }
    }

    /// Stores a clause if `index` succeeds, and otherwise changes nothing.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        terms: &Terms,
        id: u64,
        clause: &[Literal],
        index: impl FnOnce(&mut Self, Record) -> Result<(), OutOfMemory>,
    ) -> Result<()> {
        self.require_terms(terms)?;
        self.require_unused(id)?;
        terms.view().require_clause(clause)?;
        self.by_id.try_reserve(1).map_err(OutOfMemory::from)?;
        let record = self.records.push(terms.view(), id, clause)?;
        index(self, record).inspect_err(|_| self.records.pop(record))?;
        self.by_id.insert(id, record);
        Ok(())
    }

    /// The record can be read until the next compaction.
    pub(super) fn remove(&mut self, id: u64) -> Result<Record> {
        let record = self.by_id.remove(&id).ok_or_else(|| unknown(id))?;
        self.records.remove(record);
        Ok(record)
    }

    /// Closes the gaps if they take most of the room, and there is memory for a copy.
    #[inline(always)]
    pub(super) fn compact_if_due(&mut self) -> Option<Moves> {
        let moves = self.records.compact_if_due()?;
        hash::shrink(&mut self.by_id);
        self.by_id.values_mut().for_each(|record| *record = moves.of(*record));
        self.start_epoch();
        Some(moves)
    }

    pub(super) fn start_epoch(&mut self) {
        self.epoch = fresh_epoch();
    }

    pub(super) fn clause(&self, id: u64) -> Result<&[Literal]> {
        self.by_id.get(&id).map(|&record| self.records.clause(record).literals).ok_or_else(|| unknown(id))
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = (u64, &[Literal])> {
        self.by_id.iter().map(|(&id, &record)| (id, self.records.clause(record).literals))
    }

    pub(super) fn len(&self) -> usize {
        self.by_id.len()
    }

    pub(super) fn bytes(&self) -> usize {
        hash::bytes(&self.by_id) + self.records.bytes()
    }

    pub(super) fn require_unused(&self, id: u64) -> Result<()> {
        if self.by_id.contains_key(&id) {
            return Err(Error::new(ErrorKind::DuplicateId, format!("the set already holds a clause with id {id}")));
        }
        limits::require(self.len() + 1, limits::MAX_CLAUSES, "clauses in a set")
    }

    #[inline(always)]
    pub(super) fn require_terms(&self, terms: &Terms) -> Result<()> {
        if self.generation == terms.generation() {
            return Ok(());
        }
        Err(Error::invalid("the set belongs to another term store, or was left out of a collection"))
    }

    #[cfg(test)]
    pub(super) fn check(&self) {
        assert_eq!(self.records.live().count(), self.len());
        assert!(self.records.live().all(|record| self.by_id[&self.records.id(record)] == record));
    }
}

#[cold]
fn unknown(id: u64) -> Error {
    Error::new(ErrorKind::UnknownId, format!("the set holds no clause with id {id}"))
}
