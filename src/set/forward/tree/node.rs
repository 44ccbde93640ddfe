//! A node of the [tree](super), in three cache lines.

use super::list::List;
use crate::error::OutOfMemory;
use crate::set::features::layout::{Signature, WORDS};
use crate::support::grow::Grow;
use crate::support::simd::{Lanes, Line, Ones};

const FEW_CHILDREN: usize = 8;

#[derive(Default)]
#[repr(C)]
pub(super) struct Node {
    /// The bits that every clause here and below requires.
    pub(super) guard: Signature,
    pub(super) clauses: List,
    /// For each word of `features`, how many children come before it. The predicates have none, so the last is their number.
    ranks: [u16; WORDS],
    /// The children in the order of their features or, if they are more, where they start in the tree's pool.
    few_children: [u32; FEW_CHILDREN],
    pooled: u32,
    /// The features that the children were split off by.
    features: Line,
}

impl Node {
    /// A node without clauses, whose guard has every bit.
    pub(super) fn unguarded() -> Self {
        Self { guard: Line([u64::MAX; WORDS]), ..Self::default() }
    }

    #[inline(always)]
    pub(super) fn child_count(&self) -> usize {
        self.ranks[WORDS - 1].into()
    }

    /// Calls `visit` with the feature and the index of each child whose feature is in `signature`.
    #[inline(always)]
    pub(super) fn for_each_child(
        &self,
        lanes: impl Lanes,
        pool: &[u32],
        signature: &Signature,
        mut visit: impl FnMut(usize, u32),
    ) {
        if self.child_count() == 0 {
            return;
        }
        let children =
            if self.child_count() <= FEW_CHILDREN { &self.few_children } else { &pool[self.pooled as usize..] };
        for word in Ones(!lanes.disjoint(&[lanes.and(&self.features, signature)], &[u64::MAX]) & 0xff) {
            let word = word % WORDS;
            for bit in Ones(self.features.0[word] & signature.0[word]) {
                visit(64 * word + bit, children[self.rank(word, bit)]);
            }
        }
    }

    #[inline(always)]
    fn rank(&self, word: usize, bit: usize) -> usize {
        usize::from(self.ranks[word]) + (self.features.0[word] & ((1 << bit) - 1)).count_ones() as usize
    }

    /// There must be no child by this feature yet. In the pool, children have room up to the next power of two.
    pub(super) fn add_child(&mut self, pool: &mut Vec<u32>, feature: usize, child: u32) -> Result<(), OutOfMemory> {
        let (count, rank) = (self.child_count(), self.rank(feature / 64, feature % 64));
        if count >= FEW_CHILDREN && count.is_power_of_two() {
            let start = u32::try_from(pool.len()).map_err(|_| OutOfMemory)?;
            pool.make_room(2 * count)?;
            if count == FEW_CHILDREN {
                pool.extend(self.few_children);
            } else {
                pool.extend_from_within(self.pooled as usize..self.pooled as usize + count);
            }
            pool.resize(pool.len() + count, 0);
            self.pooled = start;
        }
        let children = if count < FEW_CHILDREN { &mut self.few_children } else { &mut pool[self.pooled as usize..] };
        children.copy_within(rank..count, rank + 1);
        children[rank] = child;
        self.features.0[feature / 64] |= 1 << (feature % 64);
        self.ranks[feature / 64 + 1..].iter_mut().for_each(|rank| *rank += 1);
        Ok(())
    }
}
