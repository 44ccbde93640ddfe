//! The way of a query down the [tree](super). It goes breadth first: general clauses, which subsume the most, lie
//! near the root.
//!
//! A node names its probes, which name signatures, which name records, and each is likely a cache miss. So several nodes
//! take each step together, and their misses overlap.

use super::Tree;
use super::list::{List, Slot};
use super::node::Node;
use crate::error::OutOfMemory;
use crate::set::features::layout::{PREDICATES, Signature};
use crate::set::store::Record;
use crate::support::grow::Grow;
use crate::support::simd::{Lanes, Line, prefetch};

const NODES_TOGETHER: usize = 8;
const LINES_IN_NODE: usize = size_of::<Node>() / size_of::<Line>();

#[derive(Default)]
pub(crate) struct Descent {
    offered: Signature,
    /// The bits that no candidate requires.
    lacking: Signature,
    /// The nodes reached so far, and how many of them have been visited.
    nodes: Vec<u32>,
    visited: usize,
    /// The clauses that have passed their probes.
    slots: Vec<Slot>,
}

impl Descent {
    #[inline(always)]
    pub(crate) fn start(
        &mut self,
        tree: &Tree,
        offered: &Signature,
        lacking_predicates: u64,
    ) -> Result<(), OutOfMemory> {
        let lacking = |word: usize| if word == PREDICATES { lacking_predicates } else { !offered.0[word] };
        (self.offered, self.lacking, self.visited) = (*offered, Line(std::array::from_fn(lacking)), 0);
        self.nodes.refill(tree.nodes.len().min(1), 0)
    }

    #[inline(always)]
    pub(crate) fn offered_predicates(&self) -> u64 {
        self.offered.0[PREDICATES]
    }

    #[inline(always)]
    pub(crate) fn admits(&self, lanes: impl Lanes, required: &Signature) -> bool {
        lanes.are_disjoint(required, &self.lacking)
    }

    #[inline(always)]
    pub(crate) fn is_done(&self) -> bool {
        self.visited == self.nodes.len()
    }

    #[inline(always)]
    pub(crate) fn capacity(&self) -> usize {
        self.nodes.capacity().max(self.slots.capacity())
    }

    /// Visits some nodes, and calls `visit` with the record and the predicates of each of their clauses that it admits.
    /// Returns how many cache lines that took.
    #[inline(always)]
    pub(crate) fn advance(
        &mut self,
        lanes: impl Lanes,
        Tree { nodes, lists, children, .. }: &Tree,
        mut visit: impl FnMut(Record, u64) -> Result<(), OutOfMemory>,
    ) -> Result<usize, OutOfMemory> {
        let (offered, lacking) = (&self.offered, &self.lacking);
        let count = (self.nodes.len() - self.visited).min(NODES_TOGETHER);
        let (mut passed, mut lines) = ([List::default(); NODES_TOGETHER], count * LINES_IN_NODE);
        let mut filled = 0;
        for _ in 0..count {
            let node = &nodes[self.nodes[self.visited] as usize];
            self.visited += 1;
            if !lanes.are_disjoint(&node.guard, lacking) {
                continue;
            }
            passed[filled % NODES_TOGETHER] = node.clauses;
            filled += usize::from(node.clauses.len() > 0);
            lists.prefetch(node.clauses);
            self.nodes.make_room(node.child_count())?;
            node.for_each_child(lanes, children, offered, |_, child| {
                let start = nodes.as_ptr().wrapping_add(child as usize).cast::<Line>();
                (0..LINES_IN_NODE).for_each(|line| prefetch(start.wrapping_add(line)));
                self.nodes.push(child);
            });
        }
        self.slots.clear();
        if filled == 0 {
            return Ok(lines);
        }
        let lacking_bits = lanes.bit_table(lacking);
        for &clauses in &passed[..filled] {
            lists.sift(clauses, &lacking_bits, &mut self.slots)?;
            lines += clauses.filled_blocks();
        }
        for &slot in &self.slots {
            if lanes.are_disjoint(lists.signature(slot), lacking) {
                visit(lists.record(slot), lists.signature(slot).0[PREDICATES])?;
            }
        }
        Ok(lines + 2 * self.slots.len())
    }
}
