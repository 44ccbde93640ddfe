//! Clauses filed under one of their [keys](crate::set::features::keys), for sets that have outgrown the tree.
//!
//! A clause takes the key of its own that has the fewest clauses so far, so rare keys are found without counting. A key
//! takes only a few, which bounds the work of a query by its own size, whatever the size of the set.

use crate::error::OutOfMemory;
use crate::set::features::keys::Keys;
use crate::set::features::layout::{PATH_WORDS, Signature};
use crate::set::store::Record;
use crate::support::grow::Grow;
use crate::support::pages;
use crate::support::simd::prefetch;

const MOST_FOR_KEY: usize = 16;

#[derive(Clone, Copy)]
struct Entry {
    /// The folded paths that the clause requires. It has at least a predicate.
    paths: std::num::NonZeroU64,
    key: u32,
    record: u32,
}

/// Invariant: at most 60 % of the entries are in use, and none is free between an entry and the home of its key. Removed
/// clauses stay until a compaction.
#[derive(Default)]
pub(super) struct KeyTable {
    entries: Vec<Option<Entry>>,
    used: usize,
}

fn folded_paths(signature: &Signature) -> u64 {
    signature.0[..PATH_WORDS].iter().fold(0, |folded, word| folded | word)
}

impl KeyTable {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.used
    }

    fn home(&self, key: u32) -> usize {
        ((u64::from(key) * self.entries.len() as u64) >> 32) as usize
    }

    /// The entries from the home of `key` up to the next free one.
    fn cluster(&self, key: u32) -> impl Iterator<Item = &Entry> {
        self.entries[self.home(key)..].iter().chain(&self.entries).map_while(Option::as_ref)
    }

    fn prefetch(&self, keys: &Keys) {
        keys.paths.iter().for_each(|&key| prefetch(self.entries.as_ptr().wrapping_add(self.home(key))));
    }

    /// Returns whether the clause was taken.
    pub(super) fn insert(&mut self, keys: &Keys, required: &Signature, record: Record) -> Result<bool, OutOfMemory> {
        if 5 * (self.used + 1) > 3 * self.entries.len() {
            self.resize()?;
        }
        self.prefetch(keys);
        let count = |&key: &u32| (self.cluster(key).filter(|entry| entry.key == key).count(), key);
        let rarest = keys.paths.iter().rev().map(count).min_by_key(|&(count, _)| count);
        // The instances of a clause with too many keys would have to look at every entry.
        let rarest = rarest.filter(|&(count, _)| count < MOST_FOR_KEY && !keys.is_cut_short);
        let (Some((_, key)), Ok(paths), Ok(record)) = (rarest, folded_paths(required).try_into(), record.try_into())
        else {
            return Ok(false);
        };
        self.add(Entry { paths, key, record });
        Ok(true)
    }

    fn add(&mut self, entry: Entry) {
        let position = (self.home(entry.key) + self.cluster(entry.key).count()) % self.entries.len();
        self.entries[position] = Some(entry);
        self.used += 1;
    }

    /// Makes the table 40 % full.
    fn resize(&mut self) -> Result<(), OutOfMemory> {
        let empty = Self { entries: pages::filled(64 + self.used / 2 * 5, None)?, used: 0 };
        std::mem::replace(self, empty).entries.into_iter().flatten().for_each(|entry| self.add(entry));
        Ok(())
    }

    /// Calls `visit` with each clause whose key and paths are offered, perhaps more than once.
    pub(super) fn for_each_offered(
        &self,
        keys: &Keys,
        offered: &Signature,
        mut visit: impl FnMut(Record) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        let lacking = !folded_paths(offered);
        let mut meet = |it: &Entry| if it.paths.get() & lacking == 0 { visit(it.record as Record) } else { Ok(()) };
        if keys.is_cut_short {
            return self.entries.iter().flatten().try_for_each(meet);
        }
        self.prefetch(keys);
        keys.paths.iter().try_for_each(|&key| self.cluster(key).filter(|it| it.key == key).try_for_each(&mut meet))
    }

    /// `moved` gives nothing for a removed record. It allocates nothing until the table is right again.
    pub(super) fn compact(&mut self, moved: impl Fn(Record) -> Option<Record>) {
        // From a free entry on, each is taken out and added again, which moves it no further from its home.
        let Some(free) = self.entries.iter().position(Option::is_none) else { return };
        for position in (free..self.entries.len()).chain(0..free) {
            let Some(entry) = self.entries[position].take() else { continue };
            self.used -= 1;
            if let Some(record) = moved(entry.record as Record) {
                self.add(Entry { record: record as u32, ..entry });
            }
        }
        // Without memory for a smaller table, the large one still works.
        self.resize().ok();
    }

    pub(super) fn bytes(&self) -> usize {
        self.entries.bytes()
    }

    #[cfg(test)]
    pub(super) fn check(&self, mut visit: impl FnMut(Record)) {
        assert_eq!(self.entries.iter().flatten().count(), self.used);
        for entry in self.entries.iter().flatten() {
            assert!(self.cluster(entry.key).any(|other| other.record == entry.record));
            visit(entry.record as Record);
        }
    }
}
