//! The clauses that a premise may rewrite: for each feature, a bit for each clause that offers it. A query intersects
//! the bits of what it requires, 512 clauses at a time and the rarest features first.

use super::features::{BITS, Bits, is_offered};
use crate::error::OutOfMemory;
use crate::set::features::layout::Signature;
use crate::support::grow::{Grow, filled};
use crate::support::meter::{Meter, Stop};
use crate::support::simd::{Lanes, Line, Ones};

const PAGE: usize = 512;
/// The features that are intersected for a whole page. The few clauses that are left are tested one by one.
const INTERSECTED: usize = 6;

#[derive(Clone, Copy)]
struct Slot {
    features: Bits,
    signature: Signature,
    id: u64,
    /// The length of the clause, or 0 while the slot is free. The empty clause has nothing to rewrite.
    length: usize,
}

#[derive(Default)]
pub(super) struct BackwardIndex {
    /// By page and feature.
    lines: Vec<Line>,
    slots: Vec<Slot>,
    /// It has room for all slots, so that removal cannot fail.
    free: Vec<u32>,
    /// By feature: the clauses that offer it.
    counts: Vec<u32>,
}

fn bits(features: Bits) -> impl Iterator<Item = usize> {
    features.into_iter().enumerate().flat_map(|(word, bits)| Ones(bits).map(move |bit| 64 * word + bit))
}

impl BackwardIndex {
    /// Returns the slot.
    pub(super) fn insert(
        &mut self,
        (features, signature): (Bits, Signature),
        id: u64,
        length: usize,
    ) -> Result<u32, OutOfMemory> {
        if self.free.is_empty() {
            if self.counts.is_empty() {
                self.counts = filled(BITS, 0)?;
            }
            self.free.make_room(self.slots.len() + 1)?;
            self.slots.make_room(1)?;
            if self.slots.len().is_multiple_of(PAGE) {
                self.lines.try_extend((0..BITS).map(|_| Line::default()))?;
            }
            self.free.push(self.slots.len() as u32);
            self.slots.push(Slot { features, signature, id, length: 0 });
        }
        let slot = self.free.pop().expect("a slot was free, or has been added");
        self.slots[slot as usize] = Slot { features, signature, id, length };
        self.flip(slot as usize, 1);
        Ok(slot)
    }

    pub(super) fn remove(&mut self, slot: u32) {
        self.flip(slot as usize, -1);
        self.slots[slot as usize].length = 0;
        self.free.push(slot);
    }

    fn flip(&mut self, slot: usize, change: i32) {
        let page = &mut self.lines[slot / PAGE * BITS..][..BITS];
        for feature in bits(self.slots[slot].features) {
            page[feature].0[slot % PAGE / 64] ^= 1 << (slot % 64);
            self.counts[feature] = self.counts[feature].wrapping_add_signed(change);
        }
    }

    /// Shows `found` the id of each clause that offers `required` and `condition`, and has this many literals or more.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        lanes: impl Lanes,
        (required, condition, length): (Bits, &Signature, usize),
        meter: &mut Meter,
        mut found: impl FnMut(u64) -> Result<(), OutOfMemory>,
    ) -> Result<(), Stop> {
        meter.spend(1 + self.slots.len() / PAGE)?;
        let (mut rarest, mut features) = ([(0, 0); BITS], 0);
        for feature in bits(required).filter(|_| !self.counts.is_empty()) {
            rarest[features] = (self.counts[feature], feature as u16);
            features += 1;
        }
        rarest[..features].sort_unstable();
        for (page, slots) in self.lines.chunks(BITS).zip(self.slots.chunks(PAGE)) {
            let mut left = Line([u64::MAX; 8]);
            for &(_, feature) in &rarest[..features.min(INTERSECTED)] {
                left = lanes.and(&left, &page[usize::from(feature)]);
            }
            for (&word, slots) in left.0.iter().zip(slots.chunks(64)) {
                for slot in Ones(word).map_while(|bit| slots.get(bit)) {
                    if slot.length >= length
                        && is_offered(&required, &slot.features)
                        && is_offered(&condition.0, &slot.signature.0)
                    {
                        found(slot.id)?;
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        self.lines.bytes() + self.slots.bytes() + self.free.bytes() + self.counts.bytes()
    }
}
