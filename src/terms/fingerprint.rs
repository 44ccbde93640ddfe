//! A word that sums up a term's symbols, such that an instance has every bit of its pattern.
//!
//! It has four lanes of 16 bits, for the symbols at depth 0, 1, 2 and below. A variable has no bit. A node's word is
//! the union of bits that depend on its head alone and of its arguments' words, each moved in a way that depends on
//! the head and the position alone. So it only gains bits when a variable is replaced.

use super::head::{Head, Kind};
use crate::support::hash::mix;

/// Neighbouring arguments are rotated this far against each other, so that `f(a,b)` and `f(b,a)` differ.
const ROTATION: u32 = 5;
/// How far an application rotates its operand.
const OPERAND_ROTATION: u32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Fingerprint {
    head: Head,
    hash: u64,
    below: u64,
}

impl Fingerprint {
    #[inline(always)]
    pub(super) fn new(head: Head) -> Self {
        Self { head, hash: mix(mix(0, head.0), 0), below: 0 }
    }

    #[inline(always)]
    pub(super) fn add_argument(&mut self, position: usize, fingerprint: u64) {
        let rank = if self.head.is_symmetric() { position / 2 } else { position };
        self.below |= rotated(fingerprint, ((self.hash >> 32) as u32).wrapping_add(rank as u32 * ROTATION) % 16);
    }

    #[inline(always)]
    pub(super) fn finish(self) -> u64 {
        let Self { head, hash, below } = self;
        match head.kind() {
            Kind::Function => lowered(below) | 1 << (hash % 16) | 1 << (hash / 16 % 16),
            Kind::FarVariable => 0,
            // A byte beside its complement: one such lane contains another only if they are equal.
            _ => lowered(below) | hash & 0xff | (!hash & 0xff) << 8,
        }
    }
}

/// The word of an application, which has no bits of its own and leaves its function at depth 0. So `f a b` has `f` in
/// the first lane and both operands in the second, like `f(a,b)`.
///
/// Operands are in effect counted from the last, the only count that holds when `X b` becomes `f a b`.
#[inline(always)]
pub(super) fn of_application(function: u64, operand: u64) -> u64 {
    rotated(function, ROTATION) | lowered(rotated(operand, OPERAND_ROTATION))
}

/// Moves each lane one depth down. The last keeps what it has.
#[inline(always)]
fn lowered(lanes: u64) -> u64 {
    lanes << 16 | lanes & 0xffff << 48
}

/// Rotates each lane by itself.
#[inline(always)]
fn rotated(lanes: u64, by: u32) -> u64 {
    let wrapped = ((1 << by) - 1) * 0x0001_0001_0001_0001;
    (lanes << by) & !wrapped | (lanes >> (16 - by)) & wrapped
}
