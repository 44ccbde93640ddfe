//! For each feature of a signature, a column with a bit for each clause that offers it.
//!
//! The clauses that offer all a query requires are the intersection of its columns, 512 clauses to a vector operation.
//! With the rarest features first, a few columns empty most pages. Clauses keep the order in which they came, since
//! neighbours in a proof search resemble each other and so are ruled out together.

use crate::error::OutOfMemory;
use crate::set::features::layout::{FEATURES, PREDICATES, Signature, for_each_feature};
use crate::set::features::popularity::Popularity;
use crate::set::store::{Moves, Record};
use crate::support::grow::{Grow, filled};
use crate::support::simd::{Available, Kernel, Lanes, Line, prefetch};

pub(crate) const SLOTS: usize = 512;
/// Columns are intersected this many at a time, between tests for emptiness.
pub(crate) const STRIDE: usize = 8;

pub(crate) struct Page {
    pub(crate) alive: Line,
    columns: Vec<Line>,
    pub(crate) entries: Vec<Entry>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    pub(crate) record: Record,
    pub(crate) predicates: u64,
}

/// Invariant: no bit is set for a slot that has not been given out.
#[derive(Default)]
pub(crate) struct Columns {
    pub(crate) pages: Vec<Page>,
    /// The slots given out so far, and how many of their clauses have been removed.
    pub(crate) slots: usize,
    removed: usize,
}

impl Columns {
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.slots - self.removed
    }

    #[inline(always)]
    pub(crate) fn make_room(&mut self) -> Result<(), OutOfMemory> {
        if self.slots < self.pages.len() * SLOTS {
            return Ok(());
        }
        let (columns, entries) = (filled(FEATURES, Line::default())?, filled(SLOTS, Entry::default())?);
        self.pages.try_push(Page { alive: Line::default(), columns, entries })
    }

    /// There must be room.
    #[inline(always)]
    pub(crate) fn push(&mut self, offered: &Signature, record: Record) {
        let (page, offset) = (&mut self.pages[self.slots / SLOTS], self.slots % SLOTS);
        let (word, bit) = (offset / 64, 1 << (offset % 64));
        page.alive.0[word] |= bit;
        page.entries[offset] = Entry { record, predicates: offered.0[PREDICATES] };
        let columns = &mut page.columns[..FEATURES];
        for_each_feature(offered, |feature| columns[feature].0[word] |= bit);
        self.slots += 1;
    }

    pub(crate) fn remove(&mut self, slot: usize) {
        self.pages[slot / SLOTS].alive.0[slot % SLOTS / 64] &= !(1 << (slot % 64));
        self.removed += 1;
    }

    /// The record in a slot that has been given out, unless it was removed.
    #[inline(always)]
    pub(crate) fn record(&self, slot: usize) -> Option<Record> {
        let (page, offset) = (&self.pages[slot / SLOTS], slot % SLOTS);
        (page.alive.0[offset / 64] >> (offset % 64) & 1 != 0).then(|| page.entries[offset].record)
    }

    /// Moves the live clauses together, in place and in order, and frees the pages that are left over.
    pub(crate) fn compact(&mut self, moves: &Moves) {
        Available::best().run(ClosingGaps { columns: self, moves });
    }

    #[inline(always)]
    fn close_gaps(&mut self, lanes: impl Lanes, moved: impl Fn(Record) -> Record) {
        let mut filled = 0;
        for index in 0..self.pages.len() {
            // A page's bits may land in the page itself, so they are taken out first.
            let alive = self.pages[index].alive;
            for feature in 0..FEATURES {
                let column = std::mem::take(&mut self.pages[index].columns[feature]);
                self.deposit(lanes, filled, &column, &alive, |page| &mut page.columns[feature]);
            }
            self.pages[index].alive = Line::default();
            self.deposit(lanes, filled, &alive, &alive, |page| &mut page.alive);
            for offset in alive.ones() {
                let entry = self.pages[index].entries[offset];
                self.pages[filled / SLOTS].entries[filled % SLOTS] = Entry { record: moved(entry.record), ..entry };
                filled += 1;
            }
        }
        self.pages.truncate(filled / SLOTS + 1);
        (self.slots, self.removed) = (filled, 0);
    }

    /// Writes the bits that `alive` selects from slot `start` on, into one line of at most two pages.
    #[inline(always)]
    fn deposit(
        &mut self,
        lanes: impl Lanes,
        start: usize,
        bits: &Line,
        alive: &Line,
        line: impl Fn(&mut Page) -> &mut Line,
    ) {
        let (mut packed, mut offset) = ([0_u64; 17], start % SLOTS);
        for (word, mask) in bits.0.into_iter().zip(alive.0) {
            let shifted = u128::from(lanes.extract(word, mask)) << (offset % 64);
            packed[offset / 64 % 16] |= shifted as u64;
            packed[offset / 64 % 16 + 1] |= (shifted >> 64) as u64;
            offset += mask.count_ones() as usize;
        }
        for (page, words) in self.pages[start / SLOTS..].iter_mut().zip(packed.as_chunks::<8>().0) {
            line(page).0.iter_mut().zip(words).for_each(|(word, more)| *word |= more);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.pages.bytes() + self.pages.iter().map(|page| page.columns.bytes() + page.entries.bytes()).sum::<usize>()
    }
}

struct ClosingGaps<'a> {
    columns: &'a mut Columns,
    moves: &'a Moves,
}

impl Kernel for ClosingGaps<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, lanes: impl Lanes) {
        self.columns.close_gaps(lanes, |record| self.moves.of(record));
    }
}

/// Lists the features of `required` for [`Page::offering`], with rare ones in the first stride.
#[inline(always)]
pub(crate) fn plan(popularity: &Popularity, required: &Signature, plan: &mut Vec<u32>) -> Result<(), OutOfMemory> {
    plan.refill(STRIDE, 0)?;
    plan.make_room(FEATURES + STRIDE)?;
    for_each_feature(required, |feature| plan.push(u32::from(popularity.count(feature)) << 16 | feature as u32));
    let Some(&any) = plan.get(STRIDE) else {
        plan.clear();
        return Ok(());
    };
    plan.resize(plan.len().next_multiple_of(STRIDE), any);
    // Sorting would cost more than the scan. The first stride has the rarest of each position of the others.
    let strides = plan[STRIDE..].as_chunks::<STRIDE>().0;
    let rarest = strides.iter().fold(strides[0], |rarest, stride| std::array::from_fn(|at| rarest[at].min(stride[at])));
    plan[..STRIDE].copy_from_slice(&rarest);
    if plan.len() == 2 * STRIDE {
        plan.truncate(STRIDE);
    }
    Ok(())
}

impl Page {
    #[inline(always)]
    pub(crate) fn prefetch(&self, plan: &[u32]) {
        let first = plan.iter().take(STRIDE);
        first.for_each(|&feature| prefetch(self.columns.as_ptr().wrapping_add(usize::from(feature as u16))));
    }

    /// Those of `slots` that are alive and offer every feature of the plan, if there are any.
    #[inline(always)]
    pub(crate) fn offering(&self, lanes: impl Lanes, slots: &Line, plan: &[u32]) -> Option<Line> {
        let mut slots = lanes.and(slots, &self.alive);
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
