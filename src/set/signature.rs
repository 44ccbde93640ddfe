//! Clause signatures: if L simplifies M, every bit that L *requires* is one that M *offers*.
//!
//! A signature hashes these features, which substitution preserves:
//!
//! - **Paths**: a symbol with the symbols and argument positions above it, and a whole ground subterm likewise.
//! - **Joins**: two paths that lead to the same variable. M offers every two paths that lead to equal terms. Where
//!   symbols are few, this is what tells clauses apart.
//! - **The tally**: predicates with their signs, and how many literals each has.
//!
//! Paths and joins ignore signs, so one filter serves both rules. The tally then says which rule can apply.

use crate::support::simd::{Line, Ones};

pub(super) const PATH_WORDS: usize = 4;
pub(super) const JOIN_WORDS: usize = 3;
/// The word of the tally.
pub(super) const TALLY: usize = PATH_WORDS + JOIN_WORDS;
pub(super) const WORDS: usize = TALLY + 1;
/// The number of path and join bits.
pub(super) const FEATURES: usize = 64 * TALLY;

pub(super) type Signature = Line;

/// Calls `visit` with each path and join bit.
#[inline(always)]
pub(super) fn for_each_feature(signature: &Signature, mut visit: impl FnMut(usize)) {
    for word in 0..TALLY {
        for bit in Ones(signature.0[word]) {
            visit(64 * word + bit % 64);
        }
    }
}

/// Sixteen bits for the negative predicates, sixteen for the positive ones, and four bits for each of eight groups
/// of signed predicates, which say that it has at least 2, 3, 4 and 6 literals.
#[derive(Default)]
pub(super) struct Tally {
    signs: u32,
    /// A byte for each group, which stops counting at 8.
    counts: u64,
}

impl Tally {
    #[inline(always)]
    pub(super) fn count(&mut self, fingerprint: u64, is_positive: bool) {
        let (predicate, sign) = (fingerprint as usize % 16, usize::from(is_positive));
        self.signs |= 1 << (16 * sign + predicate);
        let one = 1 << (8 * ((predicate + 4 * sign) % 8));
        self.counts += one & !(self.counts >> 3);
    }

    #[inline(always)]
    pub(super) fn word(&self) -> u64 {
        const EACH: u64 = 0x0101_0101_0101_0101;
        let at_least = |count: u64| (self.counts + (8 - count) * EACH) >> 3 & EACH;
        let nibbles = at_least(2) | at_least(3) << 1 | at_least(4) << 2 | at_least(6) << 3;
        (nibbles | nibbles << 36) & 0xffff_ffff << 32 | u64::from(self.signs)
    }
}

/// Whether the tallies of L and M allow subsumption.
#[inline(always)]
pub(super) fn may_subsume(side: u64, main: u64) -> bool {
    side & !main == 0
}

/// Whether they allow subsumption resolution: L has a predicate of M with the other sign, and lacks no more than one.
#[inline(always)]
pub(super) fn may_resolve(side: u64, main: u64) -> bool {
    let (side, main) = (side as u32, main as u32);
    let (flipped, missing) = (main.rotate_left(16), side & !main);
    (side & flipped != 0) & (missing & !flipped == 0) & (missing & missing.wrapping_sub(1) == 0)
}
