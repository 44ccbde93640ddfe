//! The word of a signature that knows signs and numbers of literals, and so tells the rules apart.

use crate::Rule;
use crate::terms::{Literal, View};

/// The bit of a literal in the low half of the word. The low bits of an atom's fingerprint hash its predicate alone.
#[inline(always)]
pub(crate) fn signed_predicate(view: View, literal: Literal) -> u32 {
    1 << (16 * u32::from(literal.is_positive()) + view.node(literal.0).fingerprint as u32 % 16)
}

/// The same predicates with the other sign.
#[inline(always)]
pub(crate) fn negated(signed_predicates: u32) -> u32 {
    signed_predicates.rotate_left(16)
}

/// Sixteen bits for the negative predicates, sixteen for the positive ones, and four bits for each of eight groups
/// of signed predicates, which say that it has at least 2, 3, 4 and 6 literals.
#[derive(Default)]
pub(super) struct PredicateCounts {
    signs: u32,
    /// A byte for each group, which stops counting at 8.
    counts: u64,
}

impl PredicateCounts {
    #[inline(always)]
    pub(super) fn count(&mut self, view: View, literal: Literal) {
        let (predicate, sign) = (view.node(literal.0).fingerprint as usize % 16, usize::from(literal.is_positive()));
        self.signs |= signed_predicate(view, literal);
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

/// The bits that no clause can require if it is to simplify `main` by `rule`.
#[inline(always)]
pub(crate) fn lacking(rule: Rule, main: u64) -> u64 {
    match rule {
        Rule::Subsumption => !main,
        Rule::SetSubsumption => u64::from(!(main as u32)),
        // Resolution can take either sign of a predicate, any number of times.
        _ => u64::from(!(main as u32 | negated(main as u32))),
    }
}

/// Whether the words of L and M allow subsumption.
#[inline(always)]
pub(crate) fn may_subsume(side: u64, main: u64) -> bool {
    side & !main == 0
}

/// Whether they allow subsumption by set inclusion, for which numbers do not count.
#[inline(always)]
pub(crate) fn may_include(side: u64, main: u64) -> bool {
    side as u32 & !(main as u32) == 0
}

/// Whether they allow subsumption resolution: L has a predicate of M with the other sign, and lacks no more than one.
#[inline(always)]
pub(crate) fn may_resolve(side: u64, main: u64) -> bool {
    let (side, main) = (side as u32, main as u32);
    let (flipped, missing) = (negated(main), side & !main);
    (side & flipped != 0) & (missing & !flipped == 0) & (missing & missing.wrapping_sub(1) == 0)
}
