//! The clauses of the tree's nodes, in blocks of eight.

use super::probes::Probes;
use crate::error::OutOfMemory;
use crate::set::features::layout::Signature;
use crate::set::store::Record;
use crate::support::grow::Grow;
use crate::support::pages;
use crate::support::simd::{BitNumbers, BitTable, Ones, prefetch};

#[derive(Clone, Default)]
struct Block {
    signatures: [Signature; 8],
    records: [Record; 8],
}

/// A clause among all lists: eight times its block, plus its lane.
pub(super) type Slot = usize;

/// The room of lists of up to this many blocks, which are nearly all, is used again.
const SHORT: usize = 8;

/// Consecutive blocks of a [`Lists`].
#[derive(Clone, Copy, Default)]
pub(super) struct List {
    start: u32,
    blocks: u32,
    length: u32,
}

impl List {
    #[inline(always)]
    pub(super) fn len(self) -> usize {
        self.length as usize
    }

    #[inline(always)]
    pub(super) fn slots(self) -> std::ops::Range<Slot> {
        8 * self.start as usize..8 * self.start as usize + self.len()
    }

    #[inline(always)]
    pub(super) fn filled_blocks(self) -> usize {
        self.len().div_ceil(8)
    }
}

/// All lists share one array, so that they lie on few pages.
#[derive(Default)]
pub(super) struct Lists {
    blocks: Vec<Block>,
    /// By block. A scan reads only these, so they are apart.
    probes: Vec<BitNumbers>,
    /// By number of blocks: the first free run, whose first record names the next.
    free: [Option<u32>; SHORT + 1],
}

impl Lists {
    #[inline(always)]
    pub(super) fn make_room(&mut self, list: &mut List, additional: usize) -> Result<(), OutOfMemory> {
        let blocks = (list.len() + additional).div_ceil(8);
        if blocks <= list.blocks as usize {
            return Ok(());
        }
        self.move_to(list, blocks.next_power_of_two())
    }

    /// Lets others have the blocks that a long list no longer needs.
    pub(super) fn release_spare(&mut self, list: &mut List) {
        let blocks = list.filled_blocks().max(SHORT).next_power_of_two().min(list.blocks as usize) as u32;
        self.release(list.start + blocks, list.blocks - blocks);
        list.blocks = blocks;
    }

    #[inline(never)]
    fn move_to(&mut self, list: &mut List, blocks: usize) -> Result<(), OutOfMemory> {
        let start = match self.free.get(blocks).copied().flatten() {
            Some(start) => {
                self.free[blocks] = (self.blocks[start as usize].records[0] as u32).checked_sub(1);
                start
            }
            None => {
                let end = u32::try_from(self.blocks.len() + blocks).map_err(|_| OutOfMemory)?;
                pages::make_room(&mut self.blocks, blocks)?;
                pages::make_room(&mut self.probes, blocks)?;
                self.blocks.resize(end as usize, Block::default());
                self.probes.resize(end as usize, BitNumbers::default());
                end - blocks as u32
            }
        };
        for block in 0..list.filled_blocks() {
            self.probes[start as usize + block] = self.probes[list.start as usize + block];
            self.blocks[start as usize + block] = self.blocks[list.start as usize + block].clone();
        }
        self.release(list.start, list.blocks);
        (list.start, list.blocks) = (start, blocks as u32);
        Ok(())
    }

    fn release(&mut self, start: u32, blocks: u32) {
        for start_of_run in (start..start + blocks).step_by(SHORT) {
            let length = SHORT.min((start + blocks - start_of_run) as usize);
            let next = self.free[length].replace(start_of_run);
            self.blocks[start_of_run as usize].records[0] = next.map_or(0, |next| next as Record + 1);
        }
    }

    /// There must be room.
    #[inline(always)]
    pub(super) fn push(&mut self, list: &mut List, signature: &Signature, probes: Probes, record: Record) {
        self.write(list.slots().end, signature, probes, record);
        list.length += 1;
    }

    #[inline(always)]
    fn write(&mut self, slot: Slot, signature: &Signature, probes: Probes, record: Record) {
        let (block, lane) = (&mut self.blocks[slot / 8], slot % 8);
        (block.signatures[lane], block.records[lane]) = (*signature, record);
        self.probes[slot / 8].0.iter_mut().zip(probes.0).for_each(|(half, numbers)| half[lane] = numbers);
    }

    #[inline(always)]
    pub(super) fn signature(&self, slot: Slot) -> &Signature {
        &self.blocks[slot / 8].signatures[slot % 8]
    }

    #[inline(always)]
    pub(super) fn probes(&self, slot: Slot) -> Probes {
        Probes(self.probes[slot / 8].0.map(|half| half[slot % 8]))
    }

    #[inline(always)]
    pub(super) fn record(&self, slot: Slot) -> Record {
        self.blocks[slot / 8].records[slot % 8]
    }

    #[inline(always)]
    pub(super) fn swap_remove(&mut self, list: &mut List, slot: Slot) {
        list.length -= 1;
        let last = list.slots().end;
        let signature = *self.signature(last);
        self.write(slot, &signature, self.probes(last), self.record(last));
    }

    /// Adds the slots whose probes find nothing in `lacking`, and starts fetching their clauses.
    #[inline(always)]
    pub(super) fn sift(&self, list: List, lacking: &impl BitTable, slots: &mut Vec<Slot>) -> Result<(), OutOfMemory> {
        slots.make_room(list.len())?;
        for (group, probes) in self.probes[list.start as usize..][..list.filled_blocks()].chunks(8).enumerate() {
            let passed = lacking.all_clear(probes);
            let used = u64::MAX >> (64 - (list.len() - 64 * group).min(64));
            for slot in Ones(passed & used).map(|offset| list.slots().start + 64 * group + offset) {
                prefetch(self.signature(slot));
                prefetch(&self.blocks[slot / 8].records);
                slots.push(slot);
            }
        }
        Ok(())
    }

    pub(super) fn follow(&mut self, list: List, moved: impl Fn(Record) -> Record) {
        list.slots().for_each(|slot| self.blocks[slot / 8].records[slot % 8] = moved(self.record(slot)));
    }

    /// Takes a fixed number of blocks, since the end of a loop would be mispredicted.
    #[inline(always)]
    pub(super) fn prefetch(&self, list: List) {
        let last = list.filled_blocks().saturating_sub(1);
        (0..6).for_each(|block| prefetch(self.probes.as_ptr().wrapping_add(list.start as usize + block.min(last))));
    }

    pub(super) fn bytes(&self) -> usize {
        self.blocks.bytes() + self.probes.bytes()
    }
}
