//! The backward index: for each feature, a column with a bit for each clause that offers it.
//!
//! The clauses that offer all a query requires are the intersection of its columns, 512 clauses to a vector operation.
//! With the rarest features first, a few columns empty most pages.

use super::popularity::Popularity;
use super::records::Record;
use super::signature::{FEATURES, Signature, TALLY, for_each_feature};
use crate::error::OutOfMemory;
use crate::support::grow::{Grow, filled};
use crate::support::simd::{Lanes, Line};

const SLOTS: usize = 512;
/// A page's free slots are cleaned and used again once there are this many. Cleaning touches every column.
const REUSE_AT: u32 = 128;
/// Columns are intersected this many at a time, between tests for emptiness.
const STRIDE: usize = 8;

pub(super) struct Page {
    alive: Line,
    columns: Vec<Line>,
    /// By slot: the record, and its tally.
    pub(super) entries: Vec<(Record, u64)>,
    dead: u32,
}

#[derive(Default)]
pub(super) struct Columns {
    pub(super) pages: Vec<Page>,
    /// Slots whose columns are all clear, the next to use last.
    clean: Vec<u32>,
    /// Pages with enough dead slots to clean. It has room for all pages, so that removal cannot fail.
    worth_cleaning: Vec<u32>,
}

impl Columns {
    /// Returns the slot.
    #[inline(always)]
    pub(super) fn insert(&mut self, signature: &Signature, record: Record) -> Result<u32, OutOfMemory> {
        let slot = match self.clean.pop() {
            Some(slot) => slot,
            None => self.find_slots()?,
        };
        let (page, place) = (&mut self.pages[slot as usize / SLOTS], slot as usize % SLOTS);
        let (word, bit) = (place / 64, 1 << (place % 64));
        page.alive.0[word] |= bit;
        page.entries[place] = (record, signature.0[TALLY]);
        let columns = &mut page.columns[..FEATURES];
        for_each_feature(signature, |feature| columns[feature].0[word] |= bit);
        Ok(slot)
    }

    /// Refills `clean`, and takes one slot from it.
    #[cold]
    fn find_slots(&mut self) -> Result<u32, OutOfMemory> {
        self.clean.make_room(SLOTS)?;
        let index = match self.worth_cleaning.pop() {
            Some(index) => index as usize,
            None => {
                self.worth_cleaning.make_room(self.pages.len() + 1)?;
                let (columns, entries) = (filled(FEATURES, Line::default())?, filled(SLOTS, (0, 0))?);
                self.pages.try_push(Page { alive: Line::default(), columns, entries, dead: 0 })?;
                self.pages.len() - 1
            }
        };
        let page = &mut self.pages[index];
        if std::mem::take(&mut page.dead) > 0 {
            for column in &mut page.columns {
                column.0.iter_mut().zip(page.alive.0).for_each(|(bits, alive)| *bits &= alive);
            }
        }
        let free = (0..SLOTS).rev().filter(|place| page.alive.0[place / 64] >> (place % 64) & 1 == 0);
        self.clean.extend(free.map(|place| (index * SLOTS + place) as u32));
        Ok(self.clean.pop().expect("a new or cleaned page has a free slot"))
    }

    pub(super) fn remove(&mut self, slot: u32) {
        let (index, place) = (slot as usize / SLOTS, slot as usize % SLOTS);
        let page = &mut self.pages[index];
        page.alive.0[place / 64] &= !(1 << (place % 64));
        page.dead += 1;
        if page.dead == REUSE_AT {
            self.worth_cleaning.push(index as u32);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let pages: usize = self.pages.iter().map(|page| page.columns.bytes() + page.entries.bytes()).sum();
        pages + self.pages.bytes() + self.clean.bytes() + self.worth_cleaning.bytes()
    }
}

/// Lists the features of `required` for [`Page::offering`], with rare ones in the first stride.
#[inline(always)]
pub(super) fn plan(popularity: &Popularity, required: &Signature, plan: &mut Vec<u32>) -> Result<(), OutOfMemory> {
    plan.refill(STRIDE, u32::MAX)?;
    plan.make_room(FEATURES + STRIDE)?;
    // Sorting would cost more than the scan. The features are dealt round, and each place keeps the rarest that it sees.
    let mut rarest = [u32::MAX; STRIDE];
    for_each_feature(required, |feature| {
        let (entry, place) =
            (u32::from(popularity.count(feature)) << 16 | feature as u32, &mut rarest[plan.len() % STRIDE]);
        *place = entry.min(*place);
        plan.push(entry);
    });
    let Some(&any) = plan.get(STRIDE) else {
        plan.clear();
        return Ok(());
    };
    plan[..STRIDE].copy_from_slice(&rarest.map(|entry| if entry == u32::MAX { any } else { entry }));
    plan.resize(if plan.len() > 2 * STRIDE { plan.len().next_multiple_of(STRIDE) } else { STRIDE }, any);
    Ok(())
}

impl Page {
    /// The slots that offer every feature of the plan, if there are any.
    #[inline(always)]
    pub(super) fn offering(&self, lanes: impl Lanes, plan: &[u32]) -> Option<Line> {
        let mut slots = self.alive;
        for stride in plan.as_chunks::<STRIDE>().0 {
            for &feature in stride {
                slots = lanes.and(&slots, &self.columns[usize::from(feature as u16)]);
            }
            if lanes.disjoint(&[slots], &[u64::MAX]) == 0xff {
                return None;
            }
        }
        Some(slots)
    }
}
