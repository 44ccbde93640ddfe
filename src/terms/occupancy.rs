//! Which slots of the store hold a node.
//!
//! Ids never move, so one old term can pin a long array. The free slots are therefore kept as runs, of which there are
//! no more than nodes, and nothing here takes time by the length of the array.

use std::ops::Range;

use crate::error::OutOfMemory;
use crate::support::grow::Grow;

/// Slot 0 is neither used nor given out, so that 0 is no id and no table entry.
pub(super) struct Occupancy {
    /// One past the highest slot in use.
    length: usize,
    count: usize,
    /// The free slots below `length`: runs that are not empty and do not touch, the lowest last.
    free: Vec<Range<u32>>,
}

impl Occupancy {
    /// `used` must ascend from 1 or more.
    pub(super) fn of(used: impl Iterator<Item = usize>) -> Result<Self, OutOfMemory> {
        let (mut length, mut count, mut free) = (1, 0, Vec::new());
        for index in used {
            if index > length {
                free.try_push(length as u32..index as u32)?;
            }
            (length, count) = (index + 1, count + 1);
        }
        free.reverse();
        Ok(Self { length, count, free })
    }

    #[inline(always)]
    pub(super) fn length(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// The slots in use, in ascending order.
    pub(super) fn used(&self) -> impl Iterator<Item = usize> {
        let runs = || self.free.iter().rev();
        let starts = [1].into_iter().chain(runs().map(|run| run.end as usize));
        let ends = runs().map(|run| run.start as usize).chain([self.length]);
        starts.zip(ends).flat_map(|(start, end)| start..end)
    }

    /// The lowest free slot.
    #[inline(always)]
    pub(super) fn next(&self) -> usize {
        self.free.last().map_or(self.length, |run| run.start as usize)
    }

    /// Uses the slot that [`Self::next`] names.
    #[inline(always)]
    pub(super) fn take_next(&mut self) {
        self.count += 1;
        match self.free.last_mut() {
            None => self.length += 1,
            Some(run) if run.len() > 1 => run.start += 1,
            Some(_) => drop(self.free.pop()),
        }
    }

    /// Each call gives one more of the slots that will be taken next.
    #[inline(always)]
    pub(super) fn upcoming(&self) -> impl FnMut() -> usize {
        let (mut later, mut run) = (self.free.iter().rev(), 0..0);
        move || {
            if run.is_empty() {
                run = later.next().cloned().unwrap_or(self.length as u32..u32::MAX);
            }
            run.start += 1;
            run.start as usize - 1
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.free.bytes()
    }
}
