//! Which stretches of slots hold a given [key](crate::set::features::keys), so that a query can skip the rest.
//!
//! Each *group* of consecutive slots has a Bloom filter of its keys. The filters are stored row by row, so that one
//! vector operation tests a bit of 512 of them. Groups grow with the square root of the set, and so does their number.
//! Lists of clauses by key would skip more, but take several times the memory and a cache miss for each key inserted.

use std::ops::Range;

use super::columns::SLOTS;
use crate::error::OutOfMemory;
use crate::set::features::keys::Keys;
use crate::support::grow::Grow;
use crate::support::hash::GOLDEN_32;
use crate::support::pages;
use crate::support::simd::{Lanes, Line, prefetch};

const GROUPS: usize = 512;
/// A filter has this many bits for each slot of a full group.
const ROWS_FOR_SLOT: usize = 256;
/// It has at least this many for each key of its group, and of an average clause.
const ROWS_FOR_KEY: usize = 12;
/// The rows of the groups with a clause that offers every key, and with one that offers every join.
const EVERY_KEY: usize = 0;
const EVERY_JOIN: usize = 1;
/// If more groups of a block pass, taking all its slots is cheaper than marking theirs.
const MANY_GROUPS: usize = GROUPS / 3;
/// How many blocks are being fetched while one is tested.
const BLOCKS_AHEAD: usize = 3;
/// Rows are intersected this many at a time, between tests for emptiness.
const STRIDE: usize = 4;

/// The pages that a query must look at, in order, each with its slots.
#[derive(Default)]
pub(crate) struct Selection {
    pub(super) pages: Vec<u32>,
    pub(super) masks: Vec<Line>,
    /// The rows of the query's paths and of its joins.
    rows: [Vec<u32>; 2],
}

impl Selection {
    #[inline(always)]
    fn add(&mut self, Range { mut start, end }: Range<usize>) -> Result<(), OutOfMemory> {
        while start < end {
            let (page, count) = ((start / SLOTS) as u32, (end - start).min(64 - start % 64));
            if self.pages.last() != Some(&page) {
                self.pages.try_push(page)?;
                self.masks.try_push(Line::default())?;
            }
            self.masks[self.pages.len() - 1].0[start % SLOTS / 64] |= u64::MAX >> (64 - count) << (start % 64);
            start += count;
        }
        Ok(())
    }

    /// The masks are in proportion to the set and not to a clause, so every query may need them again.
    #[inline(always)]
    pub(crate) fn trim(&mut self) {
        self.rows.iter_mut().for_each(Grow::release_if_large);
    }
}

/// Invariant: a group's filter has both rows of each key that one of its clauses offers, or else a row for all.
#[derive(Default)]
pub(super) struct Summary {
    /// The filters of the last *block* of 512 groups, a line for each row. Insertions stay within them.
    latest: Vec<Line>,
    /// Those of the earlier blocks, with room for `width` in each row. A query reads a row from end to end.
    sealed: Vec<Line>,
    width: usize,
    blocks: usize,
    /// The first slot of each group.
    starts: Vec<u32>,
    /// A power of two.
    rows: usize,
    /// What the last group holds.
    group_clauses: usize,
    group_keys: usize,
    /// The clauses that it was sized for, and those that it has been given, removed ones included.
    planned: usize,
    entered: usize,
}

impl Summary {
    pub(super) fn new(clauses: usize, keys_for_clause: usize) -> Self {
        let planned = 4 * clauses;
        let rows = (16 * planned.isqrt()).max(ROWS_FOR_KEY * keys_for_clause).max(2 * ROWS_FOR_SLOT);
        Self { rows: rows.next_power_of_two(), planned, ..Self::default() }
    }

    /// Whether a new summary would serve much better: the set has grown, or most of the keys are of removed clauses.
    pub(super) fn is_outdated(&self, clauses: usize) -> bool {
        clauses > self.planned || self.entered > 3 * clauses
    }

    #[inline(always)]
    fn rows_of(&self, key: u32) -> [usize; 2] {
        let hashes = [key, key.wrapping_mul(GOLDEN_32) >> (32 - self.rows.ilog2())];
        hashes.map(|hash| (hash as usize & (self.rows - 1)).max(EVERY_JOIN + 1))
    }

    /// Enters the clause in `slot`, which is after all others.
    pub(super) fn push(&mut self, keys: &mut Keys, slot: usize) -> Result<(), OutOfMemory> {
        let has_joins = keys.list_offered_joins()?;
        let count = keys.paths.len() + keys.joins.len();
        let is_full =
            self.group_clauses * ROWS_FOR_SLOT >= self.rows || (self.group_keys + count) * ROWS_FOR_KEY > self.rows;
        if is_full || self.starts.is_empty() {
            if self.starts.len() == self.blocks * GROUPS {
                self.add_block()?;
            }
            self.starts.try_push(slot as u32)?;
            (self.group_clauses, self.group_keys) = (0, 0);
        }
        let group = self.starts.len() - 1;
        let (word, bit) = (group % GROUPS / 64, 1 << (group % 64));
        self.group_clauses += 1;
        self.group_keys += count;
        self.entered += 1;
        self.latest[EVERY_KEY].0[word] |= if keys.is_cut_short { bit } else { 0 };
        self.latest[EVERY_JOIN].0[word] |= if has_joins { 0 } else { bit };
        for &key in keys.paths.iter().chain(&keys.joins) {
            self.rows_of(key).into_iter().for_each(|row| self.latest[row].0[word] |= bit);
        }
        Ok(())
    }

    #[cold]
    fn add_block(&mut self) -> Result<(), OutOfMemory> {
        let Some(block) = self.blocks.checked_sub(1) else {
            self.latest = pages::filled(self.rows, Line::default())?;
            self.blocks += 1;
            return Ok(());
        };
        if block == self.width {
            let width = block + block / 3 + 1;
            let mut wider = pages::filled(self.rows * width, Line::default())?;
            for (row, lines) in wider.chunks_mut(width).enumerate() {
                lines[..block].copy_from_slice(&self.sealed[row * block..][..block]);
            }
            (self.sealed, self.width) = (wider, width);
        }
        for (lines, latest) in self.sealed.chunks_mut(self.width).zip(&mut self.latest) {
            lines[block] = std::mem::take(latest);
        }
        self.blocks += 1;
        Ok(())
    }

    /// Call this just before the columns close their gaps.
    pub(super) fn close_gaps(&mut self, is_live: impl Fn(usize) -> bool) {
        let (mut slot, mut alive) = (0, 0);
        for start in &mut self.starts {
            alive += (slot..*start as usize).filter(|&slot| is_live(slot)).count();
            slot = std::mem::replace(start, alive as u32) as usize;
        }
    }

    /// Selects the slots that may offer all that `keys` require. There are `slots` in all.
    #[inline(always)]
    pub(super) fn select(
        &self,
        lanes: impl Lanes,
        keys: &mut Keys,
        slots: usize,
        selection: &mut Selection,
    ) -> Result<(), OutOfMemory> {
        selection.pages.clear();
        selection.masks.clear();
        keys.list_required_joins()?;
        for (rows, keys) in selection.rows.iter_mut().zip([&keys.paths, &keys.joins]) {
            rows.clear();
            // The deepest paths first, as they tend to be the rarest.
            for which in 0..2 {
                rows.try_extend(keys.iter().rev().map(|&key| self.rows_of(key)[which] as u32))?;
            }
        }
        let start = |group: usize| self.starts.get(group).map_or(slots, |&slot| slot as usize);
        for block in 0..self.blocks {
            let (groups, first) = (self.groups_holding(lanes, block, &selection.rows), block * GROUPS);
            if groups.count_ones() > MANY_GROUPS {
                selection.add(start(first)..start(first + GROUPS))?;
                continue;
            }
            for group in groups.ones() {
                selection.add(start(first + group)..start(first + group + 1))?;
            }
        }
        Ok(())
    }

    /// The groups of a block that may have a bit in all these rows.
    #[inline(always)]
    fn groups_holding(&self, lanes: impl Lanes, block: usize, [paths, joins]: &[Vec<u32>; 2]) -> Line {
        let is_sealed = block + 1 < self.blocks;
        let (lines, width) = if is_sealed { (&self.sealed[block..], self.width) } else { (&self.latest[..], 1) };
        let mut groups = Line([u64::MAX; 8]);
        for (rows, every) in [(joins, EVERY_JOIN), (paths, EVERY_KEY)] {
            for stride in rows.chunks(STRIDE) {
                for &row in stride {
                    let line = &lines[row as usize * width];
                    prefetch(std::ptr::from_ref(line).wrapping_add(BLOCKS_AHEAD * usize::from(is_sealed)));
                    groups = lanes.and(&groups, line);
                }
                if lanes.disjoint(&[groups], &[u64::MAX]) == 0xff {
                    break;
                }
            }
            groups.0.iter_mut().zip(lines[every * width].0).for_each(|(word, more)| *word |= more);
        }
        groups
    }

    pub(super) fn bytes(&self) -> usize {
        self.latest.bytes() + self.sealed.bytes() + self.starts.bytes()
    }

    /// A clause offers what it requires, so its keys must select its slot.
    #[cfg(test)]
    pub(super) fn check(&self, keys: &mut Keys, slot: usize, slots: usize) {
        let mut selection = Selection::default();
        self.select(crate::support::simd::Plain, keys, slots, &mut selection).unwrap();
        let page = selection.pages.binary_search(&((slot / SLOTS) as u32)).unwrap();
        assert!(selection.masks[page].ones().any(|offset| offset == slot % SLOTS));
    }
}
