//! The signatures of the youngest clauses, for queries that the [memo](super::memo) has answered for the older ones.

use crate::error::OutOfMemory;
use crate::set::features::layout::Signature;
use crate::set::store::Record;
use crate::support::grow::Grow;

/// Scanning more would cost as much as a descent of the tree.
const MOST: usize = 128;

/// Invariant: it has all clauses that it was given from `oldest` on, in order. Some may have been removed since.
#[derive(Default)]
pub(super) struct Recent {
    /// Two rings, which fill up first.
    signatures: Vec<Signature>,
    records: Vec<Record>,
    pushed: usize,
    oldest: Record,
}

impl Recent {
    #[inline(always)]
    pub(super) fn make_room(&mut self) -> Result<(), OutOfMemory> {
        let more = usize::from(self.pushed < MOST);
        self.signatures.make_room(more).and(self.records.make_room(more))
    }

    /// There must be room.
    #[inline(always)]
    pub(super) fn push(&mut self, required: &Signature, record: Record) {
        if self.pushed < MOST {
            self.signatures.push(*required);
            self.records.push(record);
        } else {
            self.signatures[self.pushed % MOST] = *required;
            self.oldest = std::mem::replace(&mut self.records[self.pushed % MOST], record) + 1;
        }
        self.pushed += 1;
    }

    pub(super) fn starting_at(oldest: Record) -> Self {
        Self { oldest, ..Self::default() }
    }

    #[inline(always)]
    pub(super) fn reaches_back_to(&self, record: Record) -> bool {
        self.oldest <= record
    }

    /// The clauses from `first` on, the youngest first.
    #[inline(always)]
    pub(super) fn since(&self, first: Record) -> impl Iterator<Item = (Record, &Signature)> {
        let slots = (self.pushed - self.records.len()..self.pushed).rev().map(|count| count % MOST);
        slots.map(|slot| (self.records[slot], &self.signatures[slot])).take_while(move |&(record, _)| record >= first)
    }

    pub(super) fn bytes(&self) -> usize {
        self.signatures.bytes() + self.records.bytes()
    }
}
