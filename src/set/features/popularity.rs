//! How often stored clauses offer each feature. Queries resemble stored clauses, so both indices use it to guess
//! which features rule out the most.

use super::layout::{FEATURES, Signature, for_each_feature};

/// Past the first clauses, one in this many is counted.
const SAMPLING: u32 = 8;
const COUNTED_IN_FULL: u32 = 256;
/// Counts are halved at this many samples, so that they follow the search.
const MEMORY: u16 = 1024;

pub(crate) struct Popularity {
    counts: [u16; FEATURES],
    samples: u16,
    clauses: u32,
}

impl Default for Popularity {
    fn default() -> Self {
        Self { counts: [0; FEATURES], samples: 0, clauses: 0 }
    }
}

impl Popularity {
    /// Notes a new clause, whose signature is only computed if it is sampled.
    #[inline(always)]
    pub(crate) fn note(&mut self, offered: impl FnOnce() -> Signature) {
        self.clauses = self.clauses.wrapping_add(1);
        if self.clauses > COUNTED_IN_FULL && !self.clauses.is_multiple_of(SAMPLING) {
            return;
        }
        for_each_feature(&offered(), |feature| self.counts[feature] += 1);
        self.samples += 1;
        if self.samples == MEMORY {
            self.samples /= 2;
            self.counts.iter_mut().for_each(|count| *count /= 2);
        }
    }

    #[inline(always)]
    pub(crate) fn count(&self, feature: usize) -> u16 {
        self.counts[feature]
    }

    /// In proportion to the chance that a query offers the feature, and never zero.
    #[inline(always)]
    pub(crate) fn weight(&self, feature: usize) -> f32 {
        f32::from(self.counts[feature]) + f32::from(self.samples + 1) / 100.0
    }
}
