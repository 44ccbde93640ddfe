//! The clauses that a premise may rewrite.
//!
//! A query intersects [columns](crate::set::backward::columns), as for subsumption. That reads the whole set, so a
//! premise with a rare symbol only looks at the clauses that are listed for it.

use super::subterms::{Features, Reader};
use crate::error::OutOfMemory;
use crate::set::backward::columns::{Columns, SLOTS, plan};
use crate::set::features::layout::PREDICATES;
use crate::set::features::popularity::Popularity;
use crate::set::features::predicates::may_subsume;
use crate::set::store::{Moves, Record, Records};
use crate::support::grow::Grow;
use crate::support::hash::{self, FastMap};
use crate::support::meter::{Meter, Stop};
use crate::support::simd::{Lanes, Line};

/// A symbol is rare if it has at most this many clauses for each page of the columns.
const RARE: usize = 2;

/// Invariant: a record's number is its slot in both columns. A live record is listed under each of its symbols, or else
/// among `with_any_symbol`. Lists ascend, and may have more: removed clauses, and what a failed insertion left.
#[derive(Default)]
pub(super) struct BackwardIndex {
    /// For the subterms and for the signatures.
    columns: [Columns; 2],
    popularity: [Popularity; 2],
    by_symbol: FastMap<u64, Vec<u32>>,
    with_any_symbol: Vec<u32>,
}

impl BackwardIndex {
    /// All of an insertion that can fail. `reader` has read what the clause offers.
    pub(super) fn prepare(&mut self, reader: &Reader) -> Result<(), OutOfMemory> {
        self.columns.iter_mut().try_for_each(Columns::make_room)?;
        let slot = self.columns[0].slots as u32;
        let enter = |list: &mut Vec<u32>| if list.last() == Some(&slot) { Ok(()) } else { list.try_push(slot) };
        if reader.is_cut_short {
            return enter(&mut self.with_any_symbol);
        }
        reader.symbols.iter().try_for_each(|&symbol| {
            self.by_symbol.try_reserve(1)?;
            enter(self.by_symbol.entry(symbol).or_default())
        })
    }

    pub(super) fn insert_prepared(&mut self, offered: &Features, record: Record) {
        for (kind, line) in [offered.subterms, offered.signature].into_iter().enumerate() {
            self.popularity[kind].note(|| line);
            self.columns[kind].push(&line, record);
        }
    }

    pub(super) fn remove(&mut self, slot: usize) {
        self.columns.iter_mut().for_each(|columns| columns.remove(slot));
    }

    pub(super) fn compact(&mut self, records: &Records, moves: &Moves) {
        let moved = |slot: u32| Some(records.number(moves.of(self.columns[0].record(slot as usize)?)) as u32);
        for list in self.by_symbol.values_mut().chain([&mut self.with_any_symbol]) {
            list.retain_mut(|slot| moved(*slot).map(|new| *slot = new).is_some());
            list.shrink();
        }
        self.by_symbol.retain(|_, list| !list.is_empty());
        hash::shrink(&mut self.by_symbol);
        self.columns.iter_mut().for_each(|columns| columns.compact(moves));
    }

    /// Shows `found` each clause that offers what `reader` has found a direction to require.
    #[inline(always)]
    pub(super) fn find(
        &self,
        lanes: impl Lanes,
        reader: &Reader,
        plans: &mut [Vec<u32>; 2],
        meter: &mut Meter,
        mut found: impl FnMut(Record) -> Result<(), OutOfMemory>,
    ) -> Result<(), Stop> {
        let Features { subterms, signature } = &reader.features;
        let (pages, mut rarest) = (self.columns[0].pages.len(), None::<&[u32]>);
        for symbol in &reader.symbols {
            let list = self.by_symbol.get(symbol).map_or(&[][..], Vec::as_slice);
            if list.len() <= rarest.map_or(RARE * pages, <[u32]>::len) {
                rarest = Some(list);
            }
        }
        plan(&self.popularity[0], subterms, &mut plans[0])?;
        plan(&self.popularity[1], signature, &mut plans[1])?;
        let every_page = (0..if rarest.is_none() { pages } else { 0 }).map(|page| (page, Line([u64::MAX; 8])));
        let lists = rarest.into_iter().flat_map(|list| [list, &self.with_any_symbol]);
        for (page, slots) in every_page.chain(lists.flat_map(by_page)) {
            meter.spend(1)?;
            let (first, second) = (&self.columns[0].pages[page], &self.columns[1].pages[page]);
            let Some(slots) = first.offering(lanes, &slots, &plans[0]) else { continue };
            let Some(slots) = second.offering(lanes, &slots, &plans[1]) else { continue };
            for slot in slots.ones() {
                if may_subsume(subterms.0[PREDICATES], first.entries[slot].predicates)
                    && may_subsume(signature.0[PREDICATES], second.entries[slot].predicates)
                {
                    found(first.entries[slot].record)?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        let lists: usize = self.by_symbol.values().chain([&self.with_any_symbol]).map(Grow::bytes).sum();
        lists + hash::bytes(&self.by_symbol) + self.columns.iter().map(Columns::bytes).sum::<usize>()
    }

    /// `reader` has read what the live record offers.
    #[cfg(test)]
    pub(super) fn check(&self, records: &Records, record: Record, reader: &Reader) {
        let slot = records.number(record);
        let has_slot = |list: &Vec<u32>| list.is_sorted() && list.contains(&(slot as u32));
        assert!(self.columns.iter().all(|columns| columns.record(slot) == Some(record)));
        assert!(has_slot(&self.with_any_symbol) || reader.symbols.iter().all(|it| has_slot(&self.by_symbol[it])));
    }
}

/// Each page that a list of slots touches, with those slots.
fn by_page(list: &[u32]) -> impl Iterator<Item = (usize, Line)> {
    list.chunk_by(|&slot, &next| slot as usize / SLOTS == next as usize / SLOTS).map(|slots| {
        let mut line = Line::default();
        slots.iter().for_each(|&slot| line.0[slot as usize % SLOTS / 64] |= 1 << (slot % 64));
        (slots[0] as usize / SLOTS, line)
    })
}
