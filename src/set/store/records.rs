//! The stored clauses, each a run of words in one arena, so that checking a candidate costs one cache miss.
//!
//! A removal only marks its record. So offsets tell the clauses' ages, and each keeps its meaning until a compaction.

use crate::error::OutOfMemory;
use crate::matching::Keyed;
use crate::support::grow::Grow;
use crate::support::pages;
use crate::support::simd::prefetch;
use crate::terms::{Literal, View};

/// A record's offset in the arena. The most clauses that a set may hold take more than 2^32 words.
pub(crate) type Record = usize;

// The header. The literals follow it, and then their fingerprints.
/// The length in the low half; above it a byte for the [`Part`], and `REMOVED`.
const SHAPE: usize = 0;
/// Two words.
const ID: usize = 1;
const POSITION: usize = 3;
/// How many records come before this one.
const NUMBER: usize = 4;
const HEADER: usize = 5;
const REMOVED: u32 = 1 << 31;
/// Removed records of this many words are not worth a compaction.
const SLACK: usize = 2048;

/// The parts of the forward index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    EmptyClauses,
    GroundUnits,
    Tree,
    Trie,
    KeyTable,
}

/// Where the forward index has a record. What the position means is up to the part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) part: Part,
    pub(crate) position: u32,
}

#[derive(Default)]
pub(crate) struct Records {
    words: Vec<u32>,
    count: u32,
    removed_words: usize,
}

/// The arena before a compaction, with each live record's new offset in place of its id.
pub(crate) struct Moves(Records);

impl Moves {
    pub(crate) fn of(&self, record: Record) -> Record {
        self.0.id(record) as Record
    }

    pub(crate) fn if_live(&self, record: Record) -> Option<Record> {
        self.0.is_live(record).then(|| self.of(record))
    }
}

impl Records {
    #[inline(always)]
    pub(super) fn push(&mut self, view: View, id: u64, clause: &[Literal]) -> Result<Record, OutOfMemory> {
        let (record, count) = (self.end(), self.count.checked_add(1).ok_or(OutOfMemory)?);
        pages::make_room(&mut self.words, HEADER + 3 * clause.len())?;
        self.words.extend([clause.len() as u32, id as u32, (id >> 32) as u32, 0, self.count]);
        self.words.extend(clause.iter().map(|literal| literal.id()));
        clause.iter().for_each(|literal| self.words.extend(Keyed::halves(view.node(literal.0).fingerprint)));
        self.count = count;
        Ok(record)
    }

    /// Undoes the last push.
    pub(super) fn pop(&mut self, record: Record) {
        self.words.truncate(record);
        self.count -= 1;
    }

    pub(super) fn remove(&mut self, record: Record) {
        self.words[record + SHAPE] |= REMOVED;
        self.removed_words += self.size(record);
    }

    pub(super) fn compact_if_due(&mut self) -> Option<Moves> {
        let live_words = self.end() - self.removed_words;
        if self.removed_words <= live_words + SLACK {
            return None;
        }
        let (mut new, mut record) = (Self::default(), 0);
        pages::make_room(&mut new.words, live_words).ok()?;
        while record < self.end() {
            if self.is_live(record) {
                let moved = new.end();
                new.words.extend_from_slice(&self.words[record..][..self.size(record)]);
                new.words[moved + NUMBER] = new.count;
                new.count += 1;
                self.words[record + ID..][..2].copy_from_slice(&[moved as u32, (moved as u64 >> 32) as u32]);
            }
            record += self.size(record);
        }
        Some(Moves(std::mem::replace(self, new)))
    }

    /// The record that the next clause will get.
    #[inline(always)]
    pub(crate) fn end(&self) -> Record {
        self.words.len()
    }

    /// `record` may be the end.
    #[inline(always)]
    pub(crate) fn is_live(&self, record: Record) -> bool {
        self.words.get(record + SHAPE).is_some_and(|shape| shape & REMOVED == 0)
    }

    /// The oldest first.
    #[cfg(test)]
    pub(crate) fn live(&self) -> impl Iterator<Item = Record> {
        let after = |&record: &Record| (record < self.end()).then(|| record + self.size(record));
        std::iter::successors(Some(0), after).filter(|&record| self.is_live(record))
    }

    #[inline(always)]
    fn length(&self, record: Record) -> usize {
        usize::from(self.words[record + SHAPE] as u16)
    }

    #[inline(always)]
    fn size(&self, record: Record) -> usize {
        HEADER + 3 * self.length(record)
    }

    #[inline(always)]
    pub(crate) fn id(&self, record: Record) -> u64 {
        u64::from(self.words[record + ID]) | u64::from(self.words[record + ID + 1]) << 32
    }

    pub(crate) fn number(&self, record: Record) -> usize {
        self.words[record + NUMBER] as usize
    }

    #[inline(always)]
    pub(crate) fn clause(&self, record: Record) -> Keyed<'_> {
        let length = self.length(record);
        let (literals, fingerprints) = self.words[record + HEADER..][..3 * length].split_at(length);
        Keyed { literals: Literal::from_ids(literals), fingerprints: fingerprints.as_chunks().0 }
    }

    /// Starts fetching a record, or the first literals of a long one.
    #[inline(always)]
    pub(crate) fn prefetch(&self, record: Record) {
        prefetch(self.words.as_ptr().wrapping_add(record));
        prefetch(self.words.as_ptr().wrapping_add(record + 16));
    }

    pub(crate) fn location(&self, record: Record) -> Location {
        let parts = [Part::EmptyClauses, Part::GroundUnits, Part::Tree, Part::Trie, Part::KeyTable];
        let part = parts[usize::from((self.words[record + SHAPE] >> 16) as u8)];
        Location { part, position: self.words[record + POSITION] }
    }

    /// The record must be live.
    #[inline(always)]
    pub(crate) fn set_location(&mut self, record: Record, part: Part, position: u32) {
        self.words[record + SHAPE] = self.length(record) as u32 | (part as u32) << 16;
        self.words[record + POSITION] = position;
    }

    pub(crate) fn holds(&self, word: *const u32) -> bool {
        self.words.as_ptr_range().contains(&word)
    }

    pub(super) fn bytes(&self) -> usize {
        self.words.bytes()
    }
}
