//! The premises that may rewrite a clause.
//!
//! Each direction of a premise is filed under the one of its features that clauses offer most rarely. A query opens the
//! buckets of its own features, and tests all features of the entries there.

use std::iter::repeat;

use super::search::Candidate;
use super::subterms::{BUCKETS, Features, Reader, Source};
use crate::error::OutOfMemory;
use crate::rules::demodulation::{Sides, left_sides};
use crate::set::store::{Record, Records};
use crate::support::grow::{Grow, filled};
use crate::support::meter::{Meter, Stop};
use crate::support::simd::{Lanes, Line};
use crate::terms::Literal;

#[derive(Clone, Default)]
struct Bucket {
    entries: Vec<Entry>,
    /// How many of the clauses inserted so far offer one of its features. Queries resemble stored clauses.
    popularity: u32,
}

#[derive(Clone, Copy)]
struct Entry {
    required: Features,
    candidate: Candidate,
}

/// Invariant: each allowed direction of a live record has one entry, in a bucket of its features. A removed record keeps
/// its entries until the next compaction.
#[derive(Default)]
pub(super) struct ForwardIndex {
    /// Made by the first insertion.
    buckets: Vec<Bucket>,
    /// A bit for each bucket with an entry.
    occupied: Vec<u64>,
}

impl ForwardIndex {
    /// `reader` has read what the clause offers. After an error, call [`Self::retain`] to drop the record.
    pub(super) fn insert(
        &mut self,
        reader: &mut Reader,
        source: &mut Source,
        record: Record,
        clause: &[Literal],
        sides: &[Sides],
    ) -> Result<(), OutOfMemory> {
        if self.buckets.is_empty() {
            (self.buckets, self.occupied) = (filled(BUCKETS, Bucket::default())?, filled(BUCKETS / 64, 0)?);
        }
        for bucket in reader.buckets(repeat(u64::MAX)) {
            self.buckets[bucket].popularity = self.buckets[bucket].popularity.saturating_add(1);
        }
        for direction in left_sides(source.view, clause, sides) {
            reader.read_required(source, clause, direction)?;
            let rarest = reader.buckets(repeat(u64::MAX)).min_by_key(|&bucket| self.buckets[bucket].popularity);
            let rarest = rarest.expect("one feature is common to all clauses");
            let entry = Entry { required: reader.features, candidate: Candidate { record, direction } };
            self.buckets[rarest].entries.try_push(entry)?;
            self.occupied[rarest / 64] |= 1 << (rarest % 64);
        }
        Ok(())
    }

    /// Keeps the records for which `moved` has a new place, and gives back what memory it can.
    #[cold]
    pub(super) fn retain(&mut self, moved: impl Fn(Record) -> Option<Record>) {
        for (number, Bucket { entries, .. }) in self.buckets.iter_mut().enumerate() {
            entries.retain_mut(|Entry { candidate, .. }| {
                moved(candidate.record).map(|record| candidate.record = record).is_some()
            });
            entries.shrink();
            self.occupied[number / 64] &= !(u64::from(entries.is_empty()) << (number % 64));
        }
    }

    /// Adds the directions that require no more than what `reader` has found a clause to offer.
    #[inline(always)]
    pub(super) fn find(
        &self,
        lanes: impl Lanes,
        records: &Records,
        reader: &Reader,
        meter: &mut Meter,
        found: &mut Vec<Candidate>,
    ) -> Result<(), Stop> {
        let Features { subterms, signature } = reader.features;
        let [no_subterms, no_signature] = [subterms, signature].map(|offered| Line(offered.0.map(|word| !word)));
        for bucket in reader.buckets(self.occupied.iter().copied()).map(|bucket| &self.buckets[bucket]) {
            meter.spend(1 + bucket.entries.len() / 4)?;
            for Entry { required, candidate } in &bucket.entries {
                if lanes.are_disjoint(&required.subterms, &no_subterms)
                    && lanes.are_disjoint(&required.signature, &no_signature)
                    && records.is_live(candidate.record)
                {
                    found.try_push(*candidate)?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        let entries: usize = self.buckets.iter().map(|bucket| bucket.entries.bytes()).sum();
        self.buckets.bytes() + self.occupied.bytes() + entries
    }

    /// Returns the number of entries of live records.
    #[cfg(test)]
    pub(super) fn check(&self, records: &Records, reader: &mut Reader, source: &mut Source) -> usize {
        let mut live = 0;
        for (number, Bucket { entries, .. }) in self.buckets.iter().enumerate() {
            assert_eq!(self.occupied[number / 64] >> (number % 64) & 1 == 0, entries.is_empty());
            for Entry { required, candidate } in entries.iter().filter(|it| records.is_live(it.candidate.record)) {
                reader.read_required(source, records.clause(candidate.record).literals, candidate.direction).unwrap();
                assert_eq!(*required, reader.features);
                assert!(reader.buckets(repeat(u64::MAX)).any(|bucket| bucket == number));
                live += 1;
            }
        }
        live
    }
}
