//! The stored clauses, each a run of words in one arena, so that checking a candidate costs one cache miss.

use crate::check::Keyed;
use crate::error::OutOfMemory;
use crate::support::grow::Grow;
use crate::terms::{Literal, View};

/// A record's offset in the arena.
pub(super) type Record = u32;

// The header. The literals follow it, and then their fingerprints.
const LENGTH: usize = 0;
/// Two words. A free record keeps the next free one of its length here.
const ID: usize = 1;
const TREE_NODE: usize = 3;
const COLUMN_SLOT: usize = 4;
const HEADER: usize = 5;

const NO_RECORD: Record = u32::MAX;

#[derive(Default)]
pub(super) struct Records {
    words: Vec<u32>,
    /// By clause length: the first free record.
    free: Vec<Record>,
}

impl Records {
    pub(super) fn add(&mut self, view: View, id: u64, clause: &[Literal]) -> Result<Record, OutOfMemory> {
        if self.free.len() <= clause.len() {
            self.free.try_extend((self.free.len()..clause.len() + 1).map(|_| NO_RECORD))?;
        }
        let (size, mut start) = (HEADER + 3 * clause.len(), self.free[clause.len()] as usize);
        if start == NO_RECORD as usize {
            start = self.words.len();
            if start + size >= NO_RECORD as usize {
                return Err(OutOfMemory);
            }
            self.words.try_extend((0..size).map(|_| 0))?;
        } else {
            self.free[clause.len()] = self.words[start + ID];
        }
        let (header, body) = self.words[start..start + size].split_at_mut(HEADER);
        header[..=ID + 1].copy_from_slice(&[clause.len() as u32, id as u32, (id >> 32) as u32]);
        let (literals, fingerprints) = body.split_at_mut(clause.len());
        for ((given, literal), halves) in clause.iter().zip(literals).zip(fingerprints.as_chunks_mut().0) {
            *literal = given.id();
            *halves = Keyed::halves(view.node(given.0).fingerprint);
        }
        Ok(start as Record)
    }

    pub(super) fn remove(&mut self, record: Record) {
        let length = self.words[record as usize + LENGTH] as usize;
        self.words[record as usize + ID] = std::mem::replace(&mut self.free[length], record);
    }

    #[inline(always)]
    pub(super) fn id(&self, record: Record) -> u64 {
        u64::from(self.words[record as usize + ID]) | u64::from(self.words[record as usize + ID + 1]) << 32
    }

    #[inline(always)]
    pub(super) fn clause(&self, record: Record) -> Keyed<'_> {
        let length = self.words[record as usize + LENGTH] as usize;
        let (literals, fingerprints) = self.words[record as usize + HEADER..][..3 * length].split_at(length);
        Keyed { literals: Literal::from_ids(literals), fingerprints: fingerprints.as_chunks().0 }
    }

    /// The node of the forward index that lists the record.
    pub(super) fn tree_node(&mut self, record: Record) -> &mut u32 {
        &mut self.words[record as usize + TREE_NODE]
    }

    /// The record's slot in the backward index.
    pub(super) fn column_slot(&mut self, record: Record) -> &mut u32 {
        &mut self.words[record as usize + COLUMN_SLOT]
    }

    pub(super) fn holds(&self, word: *const u32) -> bool {
        self.words.as_ptr_range().contains(&word)
    }

    pub(super) fn bytes(&self) -> usize {
        self.words.bytes() + self.free.bytes()
    }
}
