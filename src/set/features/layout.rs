//! The 512 bits of a signature: four words of paths, three of joins, and one of predicates.

use crate::support::simd::{Line, Ones};

pub(crate) const PATH_WORDS: usize = 4;
pub(crate) const JOIN_WORDS: usize = 3;
/// The word of [predicates](super::predicates).
pub(crate) const PREDICATES: usize = PATH_WORDS + JOIN_WORDS;
pub(crate) const WORDS: usize = PREDICATES + 1;
/// The number of path and join bits.
pub(crate) const FEATURES: usize = 64 * PREDICATES;

pub(crate) type Signature = Line;

/// Calls `visit` with each path and join bit.
#[inline(always)]
pub(crate) fn for_each_feature(signature: &Signature, mut visit: impl FnMut(usize)) {
    for word in 0..PREDICATES {
        for bit in Ones(signature.0[word]) {
            visit(64 * word + bit % 64);
        }
    }
}
