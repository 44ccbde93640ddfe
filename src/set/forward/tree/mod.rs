//! The main part of the forward index: a tree of signatures that grows where the clauses are.
//!
//! When a node lists too many clauses, those that share a feature move to a new child, which only queries that offer
//! the feature visit. Flat buckets by rarest feature are simpler, but their scans grow in step with the set.

pub(crate) mod descent;
mod list;
mod node;
mod probes;

use self::list::{List, Lists};
use self::node::Node;
use self::probes::Probes;
use crate::error::OutOfMemory;
use crate::set::features::layout::{PREDICATES, Signature, WORDS, for_each_feature};
use crate::set::features::popularity::Popularity;
use crate::set::store::Record;
use crate::support::grow::Grow;
use crate::support::pages;
use crate::support::simd::{Available, Kernel, Lanes, Line};

const MOST_CLAUSES: usize = 64;
/// A child of this many clauses costs as much as it saves.
const SMALL_CHILD: f32 = 4.5;
/// A split counts features in this many bits, and so among fewer than 2^10 clauses.
const COUNT_BITS: usize = 10;

/// Invariant: a clause requires the guard of its node and of all above it, the features that lead there, and its probes.
#[derive(Default)]
pub(crate) struct Tree {
    /// The root, if any, is first.
    nodes: Vec<Node>,
    lists: Lists,
    /// The children of nodes that have many.
    children: Vec<u32>,
    clauses: usize,
}

impl Tree {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.clauses
    }

    /// Goes down by the clause's rarest features, and opens the guards on the way to it.
    #[inline(always)]
    pub(super) fn node_for(
        &mut self,
        lanes: impl Lanes,
        popularity: &Popularity,
        required: &Signature,
    ) -> Result<usize, OutOfMemory> {
        if self.nodes.is_empty() {
            self.nodes.try_push(Node::unguarded())?;
        }
        let mut index = 0;
        loop {
            let (node, mut rarest) = (&mut self.nodes[index], None);
            node.guard = lanes.and(&node.guard, required);
            node.for_each_child(lanes, &self.children, required, |feature, child| {
                let ranked = u64::from(popularity.count(feature)) << 32 | u64::from(child);
                rarest = Some(rarest.map_or(ranked, |rarest: u64| rarest.min(ranked)));
            });
            let Some(rarest) = rarest else { return Ok(index) };
            index = rarest as u32 as usize;
        }
    }

    /// Whether the node is full, and nearly all its latest clauses have these very features, so that none can divide it.
    #[inline(always)]
    pub(super) fn is_crowded_with(&self, node: usize, required: &Signature) -> bool {
        let clauses = self.nodes[node].clauses;
        let differs = |&slot: &usize| self.lists.signature(slot).0[..PREDICATES] != required.0[..PREDICATES];
        clauses.len() >= MOST_CLAUSES
            && clauses.slots().rev().take(MOST_CLAUSES).filter(differs).nth(MOST_CLAUSES / 4).is_none()
    }

    /// Adds a clause to its [node](Self::node_for). `located` is told the node of this clause, and of each that moves.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        node: usize,
        popularity: &Popularity,
        required: &Signature,
        record: Record,
        mut located: impl FnMut(Record, u32),
    ) -> Result<(), OutOfMemory> {
        let first_new = self.nodes.len();
        self.add(node, popularity, required, Probes::new(required, &self.nodes[node].guard, popularity), record)?;
        located(record, node as u32);
        (first_new..self.nodes.len()).for_each(|child| self.for_each_in(child, &mut located));
        Ok(())
    }

    #[inline(always)]
    fn add(
        &mut self,
        node: usize,
        popularity: &Popularity,
        required: &Signature,
        probes: Probes,
        record: Record,
    ) -> Result<(), OutOfMemory> {
        self.lists.make_room(&mut self.nodes[node].clauses, 1)?;
        self.lists.push(&mut self.nodes[node].clauses, required, probes, record);
        self.clauses += 1;
        if self.is_due_for_split(node) {
            // Without memory for a split, the node is only slower.
            self.split(popularity, node).ok();
        }
        Ok(())
    }

    /// Clauses that no feature tells apart are looked at again each time their number has doubled.
    #[inline(always)]
    fn is_due_for_split(&self, node: usize) -> bool {
        let length = self.nodes[node].clauses.len();
        length >= MOST_CLAUSES && length.is_power_of_two()
    }

    /// Adds children until the node is no longer full, or no feature divides it.
    #[inline(never)]
    fn split(&mut self, popularity: &Popularity, node: usize) -> Result<(), OutOfMemory> {
        while self.nodes[node].clauses.len() >= MOST_CLAUSES
            && let Some(feature) = splitting_feature(&self.lists, self.nodes[node].clauses, popularity)
        {
            self.split_by(node, feature)?;
        }
        Ok(())
    }

    fn split_by(&mut self, node: usize, feature: usize) -> Result<(), OutOfMemory> {
        let Self { nodes, lists, children, .. } = self;
        pages::make_room(nodes, 1)?;
        let (mut child, index, parent) = (Node::unguarded(), nodes.len(), &mut nodes[node]);
        let has_feature = |signature: &Signature| signature.0[feature / 64] >> (feature % 64) & 1 != 0;
        let count = parent.clauses.slots().filter(|&slot| has_feature(lists.signature(slot))).count();
        lists.make_room(&mut child.clauses, count)?;
        parent.add_child(children, feature, index as u32)?;
        for slot in parent.clauses.slots().rev() {
            let (signature, record) = (*lists.signature(slot), lists.record(slot));
            if has_feature(&signature) {
                child.guard.0.iter_mut().zip(signature.0).for_each(|(guard, word)| *guard &= word);
                lists.push(&mut child.clauses, &signature, lists.probes(slot), record);
                lists.swap_remove(&mut parent.clauses, slot);
            }
        }
        lists.release_spare(&mut parent.clauses);
        nodes.push(child);
        Ok(())
    }

    fn for_each_in(&self, node: usize, visit: &mut impl FnMut(Record, u32)) {
        self.nodes[node].clauses.slots().for_each(|slot| visit(self.lists.record(slot), node as u32));
    }

    /// Each record with its node.
    pub(super) fn for_each(&self, mut visit: impl FnMut(Record, u32)) {
        (0..self.nodes.len()).for_each(|node| self.for_each_in(node, &mut visit));
    }

    pub(super) fn remove(&mut self, node: u32, record: Record) {
        let clauses = &mut self.nodes[node as usize].clauses;
        let slot = clauses.slots().rfind(|&slot| self.lists.record(slot) == record);
        self.lists.swap_remove(clauses, slot.expect("a record is in the node that it names"));
        self.clauses -= 1;
    }

    /// Removals leave empty nodes and weak guards behind. Without memory for a new tree, the old one still works.
    pub(super) fn compact(&mut self, popularity: &Popularity, moved: impl Fn(Record) -> Record) {
        self.nodes.iter().for_each(|node| self.lists.follow(node.clauses, &moved));
        if let Ok(rebuilt) = Available::best().run(Rebuilding { old: self, popularity }) {
            *self = rebuilt;
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.nodes.bytes() + self.lists.bytes() + self.children.bytes()
    }

    /// A descent for a clause's own signature passes only what the invariant names, so it must find the clause.
    #[cfg(test)]
    pub(super) fn check(&self) {
        assert_eq!(self.nodes.iter().map(|node| node.clauses.len()).sum::<usize>(), self.clauses);
        for slot in self.nodes.iter().flat_map(|node| node.clauses.slots()) {
            let (required, mut descent, mut found) = (self.lists.signature(slot), descent::Descent::default(), 0);
            descent.start(self, required, !required.0[PREDICATES]).unwrap();
            while !descent.is_done() {
                let count = |record, _| {
                    found += usize::from(record == self.lists.record(slot));
                    Ok(())
                };
                descent.advance(crate::support::simd::Plain, self, count).unwrap();
            }
            assert_eq!(found, 1);
        }
    }
}

struct Rebuilding<'a> {
    old: &'a Tree,
    popularity: &'a Popularity,
}

impl Kernel for Rebuilding<'_> {
    type Output = Result<Tree, OutOfMemory>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Self::Output {
        let (Self { old: Tree { nodes, lists, .. }, popularity }, mut tree) = (self, Tree::default());
        for Node { clauses, .. } in nodes {
            for slot in clauses.slots() {
                // A clause keeps its probes, since choosing them costs more than finding its node.
                let node = tree.node_for(lanes, popularity, lists.signature(slot))?;
                tree.add(node, popularity, lists.signature(slot), lists.probes(slot), lists.record(slot))?;
            }
        }
        Ok(tree)
    }
}

/// The feature that best divides the clauses and that few queries offer. It is none of the node's children's, since a
/// clause with one of those would have gone there.
fn splitting_feature(lists: &Lists, clauses: List, popularity: &Popularity) -> Option<usize> {
    // Bit `k` of each feature's count is in plane `k`, so that one addition counts 64 features.
    let (mut planes, sample) = ([[0_u64; WORDS]; COUNT_BITS], clauses.len().min((1 << COUNT_BITS) - 1));
    let planes = &mut planes[..=sample.ilog2() as usize];
    for position in (0..sample).map(|index| index * clauses.len() / sample) {
        let mut carry = lists.signature(clauses.slots().start + position).0;
        for plane in &mut *planes {
            (*plane, carry) = (
                std::array::from_fn(|word| plane[word] ^ carry[word]),
                std::array::from_fn(|word| plane[word] & carry[word]),
            );
        }
    }
    let shared = Line(std::array::from_fn(|word| planes[1..].iter().fold(0, |shared, plane| shared | plane[word])));
    let (mut best, mut best_score) = (None, 0.0);
    for_each_feature(&shared, |feature| {
        let count =
            planes.iter().rev().fold(0, |count, plane| count << 1 | plane[feature / 64] >> (feature % 64) & 1) as f32;
        let score = (count - SMALL_CHILD) * (sample as f32 - count) / popularity.weight(feature);
        if score > best_score {
            (best, best_score) = (Some(feature), score);
        }
    });
    best
}
