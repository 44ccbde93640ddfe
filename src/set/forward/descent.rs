//! The way of a query down the [tree](super::tree). It goes breadth first: general clauses, which subsume the most, lie
//! near the root.
//!
//! A node names its probes, which name signatures, which name records, and each is likely a cache miss. So several nodes
//! take each step together, and their misses overlap.

use super::list::{List, Slot};
use super::node::Node;
use super::tree::Tree;
use crate::error::OutOfMemory;
use crate::set::records::Record;
use crate::set::signature::layout::{Signature, TALLY};
use crate::support::grow::Grow;
use crate::support::simd::{Lanes, Line, prefetch};

const NODES_TOGETHER: usize = 8;
const LINES_IN_NODE: usize = size_of::<Node>() / size_of::<Line>();

pub(super) struct Descent<'a> {
    tree: &'a Tree,
    /// The nodes reached so far, and how many of them have been visited.
    nodes: &'a mut Vec<u32>,
    visited: usize,
    slots: &'a mut Vec<Slot>,
}

impl<'a> Descent<'a> {
    #[inline(always)]
    pub(super) fn new(tree: &'a Tree, nodes: &'a mut Vec<u32>, slots: &'a mut Vec<Slot>) -> Result<Self, OutOfMemory> {
        nodes.refill(tree.nodes.len().min(1), 0)?;
        Ok(Self { tree, nodes, visited: 0, slots })
    }

    #[inline(always)]
    pub(super) fn is_done(&self) -> bool {
        self.visited == self.nodes.len()
    }

    /// Visits some nodes, and calls `visit` with the record and the tally of each of their clauses that requires nothing
    /// in `lacking`. Returns how many cache lines that took.
    #[inline(always)]
    pub(super) fn advance(
        &mut self,
        lanes: impl Lanes,
        (offered, lacking): (&Signature, &Signature),
        mut visit: impl FnMut(Record, u64) -> Result<(), OutOfMemory>,
    ) -> Result<usize, OutOfMemory> {
        let Tree { nodes, lists, children, .. } = self.tree;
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
            lists.sift(clauses, &lacking_bits, self.slots)?;
            lines += clauses.filled_blocks();
        }
        for &slot in &*self.slots {
            if lanes.are_disjoint(lists.signature(slot), lacking) {
                visit(lists.record(slot), lists.signature(slot).0[TALLY])?;
            }
        }
        Ok(lines + 2 * self.slots.len())
    }
}
