//! The forward index of ground unit clauses. Such a clause only acts on its own atom, so a hash map is exact.

use std::collections::hash_map::Entry;

use crate::error::OutOfMemory;
use crate::set::store::Record;
use crate::support::hash::{self, RunMap};
use crate::terms::Literal;

/// The words of the filter. They fill eight cache lines.
const FILTER_WORDS: usize = 64;

/// Invariant: each key has its bit in the filter.
pub(super) struct GroundUnits {
    records: RunMap<u32, Record>,
    /// A bit for the low end of each key. A removal clears none.
    filter: [u64; FILTER_WORDS],
}

impl Default for GroundUnits {
    fn default() -> Self {
        Self { records: RunMap::default(), filter: [0; FILTER_WORDS] }
    }
}

/// The atom and the sign, without the orientation.
#[inline(always)]
fn key(literal: Literal) -> u32 {
    2 * literal.0.index() as u32 + u32::from(literal.is_positive())
}

#[inline(always)]
fn mark(filter: &mut [u64; FILTER_WORDS], key: u32) {
    filter[key as usize / 64 % FILTER_WORDS] |= 1 << (key % 64);
}

impl GroundUnits {
    /// Returns whether the unit was taken. A second copy is not.
    #[inline(always)]
    pub(super) fn insert(&mut self, literal: Literal, record: Record) -> Result<bool, OutOfMemory> {
        self.records.try_reserve(1)?;
        let Entry::Vacant(entry) = self.records.entry(key(literal)) else { return Ok(false) };
        entry.insert(record);
        mark(&mut self.filter, key(literal));
        Ok(true)
    }

    pub(super) fn remove(&mut self, literal: Literal) {
        self.records.remove(&key(literal));
    }

    /// The positions, modulo 64, of the literals that may be here, and of those whose negations may. It has no branch for
    /// a literal, since none could be predicted.
    #[inline(always)]
    pub(super) fn may_hold_at(&self, literals: &[Literal]) -> [u64; 2] {
        let mut positions = [0; 2];
        for (position, &literal) in literals.iter().enumerate() {
            let (key, is_ground) = (key(literal), literal.0.is_ground());
            // The bits of the two signs are neighbours.
            let word = self.filter[if is_ground { key as usize / 64 % FILTER_WORDS } else { 0 }];
            for (positions, key) in positions.iter_mut().zip([key, key ^ 1]) {
                *positions |= (word >> (key % 64) & u64::from(is_ground)) << (position % 64);
            }
        }
        positions
    }

    #[inline(always)]
    pub(super) fn get(&self, literal: Literal) -> Option<Record> {
        self.records.get(&key(literal)).copied()
    }

    pub(super) fn compact(&mut self, moved: impl Fn(Record) -> Record) {
        hash::shrink(&mut self.records);
        self.records.values_mut().for_each(|record| *record = moved(*record));
        self.filter = [0; FILTER_WORDS];
        self.records.keys().for_each(|&key| mark(&mut self.filter, key));
    }

    pub(super) fn bytes(&self) -> usize {
        hash::bytes(&self.records)
    }

    #[cfg(test)]
    pub(super) fn check(&self, visit: impl FnMut(Record)) {
        assert!(self.records.keys().all(|key| self.filter[*key as usize / 64 % FILTER_WORDS] >> (key % 64) & 1 != 0));
        self.records.values().copied().for_each(visit);
    }
}
