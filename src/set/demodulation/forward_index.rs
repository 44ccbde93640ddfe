//! The premises that may rewrite a clause.
//!
//! Each direction of a premise is filed under the one of its features that clauses offer most rarely. A query opens the
//! buckets of its own features, and tests all the features there.

use super::features::{Bits, Features, is_offered};
use crate::error::OutOfMemory;
use crate::rules::demodulation::Direction;
use crate::set::features::layout::Signature;
use crate::support::grow::{Grow, filled};
use crate::support::meter::{Meter, Stop};
use crate::support::simd::Ones;

/// There is one more, for directions that require nothing.
const BUCKETS: usize = 4096;

/// One cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Entry {
    features: Bits,
    id: u64,
    /// The length of the premise.
    length: u16,
    equation: u16,
    reversed: bool,
}

#[derive(Clone, Default)]
pub(super) struct Bucket {
    entries: Vec<Entry>,
    /// The signature of each entry's C. It is kept apart, since few entries get that far.
    conditions: Vec<Signature>,
}

impl Bucket {
    /// Adds the entries that require no more than a clause of this length offers.
    #[inline(always)]
    pub(super) fn scan(
        &self,
        (features, signature, length): (&Bits, &Signature, usize),
        found: &mut Vec<(u64, Direction)>,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        meter.spend(1 + self.entries.len() / 4)?;
        for (entry, condition) in self.entries.iter().zip(&self.conditions) {
            if is_offered(&entry.features, features)
                && usize::from(entry.length) <= length
                && is_offered(&condition.0, &signature.0)
            {
                found.try_push((entry.id, Direction { equation: entry.equation.into(), reversed: entry.reversed }))?;
            }
        }
        Ok(())
    }
}

/// A bucket, and a position in it.
pub(super) type Place = (u32, u32);

#[derive(Default)]
pub(super) struct ForwardIndex {
    buckets: Vec<Bucket>,
    /// By bucket: how many of the clauses noted offer one of its features. Queries resemble stored clauses.
    popularity: Vec<u32>,
    occupied: Vec<u64>,
}

/// Fills `features.marks` with the buckets of its features.
fn mark_buckets(features: &mut Features) -> Result<(), OutOfMemory> {
    features.marks.refill(BUCKETS / 64 + 1, if features.is_cut_short { u64::MAX } else { 0 })?;
    for bucket in features.hashes.iter().map(|&hash| hash as usize % BUCKETS).chain([BUCKETS]) {
        features.marks[bucket / 64] |= 1 << (bucket % 64);
    }
    Ok(())
}

impl ForwardIndex {
    /// Takes note of what a new clause offers. It comes before the first insertion.
    pub(super) fn note(&mut self, offered: &mut Features) -> Result<(), OutOfMemory> {
        if self.buckets.is_empty() {
            (self.popularity, self.occupied) = (filled(BUCKETS, 0)?, filled(BUCKETS / 64 + 1, 0)?);
            self.buckets.refill(BUCKETS + 1, Bucket::default())?;
        }
        mark_buckets(offered)?;
        for (word, &marks) in offered.marks[..BUCKETS / 64].iter().enumerate() {
            Ones(marks)
                .for_each(|bit| self.popularity[64 * word + bit] = self.popularity[64 * word + bit].saturating_add(1));
        }
        Ok(())
    }

    pub(super) fn insert(
        &mut self,
        (required, condition): (&Features, Signature),
        (id, length): (u64, usize),
        direction: Direction,
    ) -> Result<Place, OutOfMemory> {
        let buckets = required.hashes.iter().map(|&hash| hash as usize % BUCKETS);
        let bucket = buckets.min_by_key(|&bucket| self.popularity[bucket]).unwrap_or(BUCKETS);
        let (features, length, equation) = (required.bits, length as u16, direction.equation as u16);
        let Bucket { entries, conditions } = &mut self.buckets[bucket];
        conditions.make_room(1)?;
        entries.try_push(Entry { features, id, length, equation, reversed: direction.reversed })?;
        conditions.push(condition);
        self.occupied[bucket / 64] |= 1 << (bucket % 64);
        Ok((bucket as u32, entries.len() as u32 - 1))
    }

    /// The last entry of the bucket fills the gap. Returns its id and its former place, if there was one.
    pub(super) fn remove(&mut self, (bucket, position): Place) -> Option<(u64, Place)> {
        let Bucket { entries, conditions } = &mut self.buckets[bucket as usize];
        conditions.swap_remove(position as usize);
        entries.swap_remove(position as usize);
        if entries.is_empty() {
            (*entries, *conditions) = Default::default();
            self.occupied[bucket as usize / 64] &= !(1 << (bucket % 64));
        }
        entries.get(position as usize).map(|moved| (moved.id, (bucket, entries.len() as u32)))
    }

    /// The buckets that a clause has to look into.
    pub(super) fn buckets<'a>(
        &'a self,
        offered: &'a mut Features,
    ) -> Result<impl Iterator<Item = &'a Bucket>, OutOfMemory> {
        mark_buckets(offered)?;
        let words = self.occupied.iter().zip(&offered.marks).map(|(occupied, marks)| occupied & marks);
        Ok(words.enumerate().flat_map(move |(word, bits)| Ones(bits).map(move |bit| &self.buckets[64 * word + bit])))
    }

    pub(super) fn bytes(&self) -> usize {
        let lists: usize = self.buckets.iter().map(|bucket| bucket.entries.bytes() + bucket.conditions.bytes()).sum();
        self.buckets.bytes() + lists + self.popularity.bytes()
    }
}
