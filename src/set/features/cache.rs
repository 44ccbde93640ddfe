//! The paths and occurrences of recent atoms. Walking is the costly part of a signature, and consecutive clauses of a proof
//! search share most of their literals.

use std::num::NonZeroU32;

use super::joins::Occurrence;
use super::layout::PATH_WORDS;
use super::walk::{ROOM, Walker};
use crate::error::OutOfMemory;
use crate::support::grow::filled_array;
use crate::support::simd::prefetch;
use crate::terms::{Literal, View};

const ATOMS: usize = 1024;
const OCCURRENCES: usize = 8192;
/// Occurrences are copied this many at a time, so a destination needs as many to spare.
pub(super) const CHUNK: usize = 16;

#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub(super) paths: [u64; PATH_WORDS],
    atom: Option<NonZeroU32>,
    /// Where its occurrences are in the pool.
    start: u16,
    pub(super) occurrences: u16,
}

pub(super) struct Cache {
    entries: Box<[Entry; ATOMS]>,
    pool: Box<[Occurrence; OCCURRENCES + CHUNK]>,
    pooled: usize,
    walker: Walker,
}

impl Cache {
    pub(super) fn new() -> Result<Self, OutOfMemory> {
        Ok(Self { entries: filled_array()?, pool: filled_array()?, pooled: 0, walker: Walker::new()? })
    }

    /// The host has usually evicted the entries since the last query.
    #[inline(always)]
    pub(super) fn prefetch(&self, clause: &[Literal]) {
        clause.iter().for_each(|literal| prefetch(&raw const self.entries[literal.0.index() % ATOMS].atom));
        prefetch(self.pool.as_ptr().wrapping_add(self.pooled + CHUNK));
    }

    #[cold]
    pub(super) fn forget(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.atom = None);
        self.pooled = 0;
    }

    /// The entry of the literal's atom, valid until the next call, and whether its walk was cut short.
    #[inline(always)]
    pub(super) fn get(&mut self, view: View, literal: Literal) -> (Entry, bool) {
        let (atom, slot) = (NonZeroU32::new(literal.0.index() as u32), literal.0.index() % ATOMS);
        if self.entries[slot].atom == atom {
            return (self.entries[slot], false);
        }
        if self.pooled + ROOM > OCCURRENCES {
            self.forget();
        }
        let room = self.pool[self.pooled..].first_chunk_mut().expect("the pool has room for an atom");
        let found = self.walker.walk(view, literal, room);
        // A temporary atom's index will mean another atom in the next query.
        let atom = atom.filter(|_| view.is_stored(literal.0) && !found.is_cut_short);
        self.entries[slot] =
            Entry { paths: found.paths, atom, start: self.pooled as u16, occurrences: found.occurrences as u16 };
        self.pooled += found.occurrences;
        (self.entries[slot], found.is_cut_short)
    }

    #[inline(always)]
    pub(super) fn copy_occurrences(&self, entry: &Entry, destination: &mut [Occurrence]) {
        let (source, count) = (&self.pool[usize::from(entry.start)..], usize::from(entry.occurrences));
        destination[..CHUNK].copy_from_slice(&source[..CHUNK]);
        if count > CHUNK {
            destination[..count].copy_from_slice(&source[..count]);
        }
    }
}
