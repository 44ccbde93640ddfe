//! The forward index: a tree of signatures that grows where the clauses are.
//!
//! A node lists clauses, and children with a *guard* each: the bits that everything below requires. When a node has
//! too many clauses, those that share a feature move to a new child. One vector test, eight signatures at a time,
//! serves both lists. Flat buckets by rarest feature are simpler, but their scans grow in step with the set.

use super::records::{Record, Records};
use super::signature::{FEATURES, Signature, WORDS};
use crate::error::OutOfMemory;
use crate::support::grow::Grow;
use crate::support::simd::{Line, Ones, prefetch};

const MOST_CLAUSES: usize = 32;

/// Eight signatures, word by word, and what each belongs to. Unused lanes require everything.
#[derive(Clone)]
pub(super) struct Block {
    pub(super) words: [Line; WORDS],
    /// Records, or nodes.
    pub(super) items: [u32; 8],
    /// For a child, the feature that it was split off by.
    features: [u16; 8],
    /// A bit for each lane in use.
    pub(super) used: u8,
}

#[derive(Default)]
pub(super) struct List {
    pub(super) blocks: Vec<Block>,
    length: usize,
}

impl List {
    fn make_room(&mut self, additional: usize) -> Result<(), OutOfMemory> {
        Ok(self.blocks.try_reserve_exact((self.length + additional).div_ceil(8) - self.blocks.len())?)
    }

    /// There must be room.
    fn push(&mut self, signature: &Signature, item: u32, feature: usize) {
        if self.length.is_multiple_of(8) {
            self.blocks.push(Block { words: Default::default(), items: [0; 8], features: [0; 8], used: 0 });
        }
        self.write(self.length, signature, item);
        let block = &mut self.blocks[self.length / 8];
        block.features[self.length % 8] = feature as u16;
        block.used |= 1 << (self.length % 8);
        self.length += 1;
    }

    fn write(&mut self, position: usize, signature: &Signature, item: u32) {
        let block = &mut self.blocks[position / 8];
        block.words.iter_mut().zip(signature).for_each(|(line, &word)| line.0[position % 8] = word);
        block.items[position % 8] = item;
    }

    fn get(&self, position: usize) -> (Signature, u32) {
        let block = &self.blocks[position / 8];
        (std::array::from_fn(|word| block.words[word].0[position % 8]), block.items[position % 8])
    }

    fn swap_remove(&mut self, position: usize) {
        self.length -= 1;
        let (signature, item) = self.get(self.length);
        self.write(position, &signature, item);
        self.blocks[self.length / 8].used &= !(1 << (self.length % 8));
        self.blocks.truncate(self.length.div_ceil(8));
    }

    fn entries(&self) -> impl Iterator<Item = (Signature, u32)> {
        (0..self.length).map(|position| self.get(position))
    }

    #[inline(always)]
    pub(super) fn prefetch(&self) {
        let start = self.blocks.as_ptr().cast::<Line>();
        (0..size_of::<Block>() / size_of::<Line>()).for_each(|line| prefetch(start.wrapping_add(line)));
    }
}

#[derive(Default)]
pub(super) struct Node {
    pub(super) clauses: List,
    pub(super) children: List,
}

#[derive(Default)]
pub(super) struct Tree {
    /// The root, if any, is first.
    pub(super) nodes: Vec<Node>,
    clauses: usize,
    /// Removals since the tree was built.
    removals: usize,
}

fn has(signature: &Signature, feature: usize) -> bool {
    signature[feature / 64] >> (feature % 64) & 1 != 0
}

impl Tree {
    pub(super) fn insert(
        &mut self,
        records: &mut Records,
        signature: &Signature,
        record: Record,
    ) -> Result<(), OutOfMemory> {
        let node = self.place(signature, record)?;
        *records.tree_node(record) = node as u32;
        // A split that finds no memory is only a missed optimisation.
        if let Ok(Some(child)) = self.split_if_full(node) {
            self.note_node(records, child);
        }
        Ok(())
    }

    /// Adds the record to the deepest node that it belongs in, and returns that node.
    fn place(&mut self, signature: &Signature, record: Record) -> Result<usize, OutOfMemory> {
        if self.nodes.is_empty() {
            self.nodes.try_push(Node::default())?;
        }
        let mut node = 0;
        'descend: loop {
            for block in self.nodes[node].children.blocks.iter_mut().rev() {
                let fitting =
                    (0..8).fold(0, |lanes, lane| lanes | u8::from(has(signature, block.features[lane].into())) << lane);
                if let Some(lane) = (fitting & block.used).checked_ilog2().map(|lane| lane as usize) {
                    block.words.iter_mut().zip(signature).for_each(|(guard, word)| guard.0[lane] &= word);
                    node = block.items[lane] as usize;
                    continue 'descend;
                }
            }
            break;
        }
        let clauses = &mut self.nodes[node].clauses;
        if clauses.length >= 2 * MOST_CLAUSES {
            clauses.blocks.make_room(1)?;
        }
        clauses.make_room(1)?;
        clauses.push(signature, record, 0);
        self.clauses += 1;
        Ok(node)
    }

    /// Returns the new child.
    fn split_if_full(&mut self, node: usize) -> Result<Option<usize>, OutOfMemory> {
        let clauses = &self.nodes[node].clauses;
        // Clauses that no feature tells apart are looked at again each time their number has doubled.
        if clauses.length < MOST_CLAUSES || !clauses.length.is_power_of_two() {
            return Ok(None);
        }
        let Some((feature, count)) = splitting_feature(clauses) else { return Ok(None) };
        let (mut child, index) = (Node::default(), self.nodes.len());
        child.clauses.make_room(count)?;
        self.nodes.make_room(1)?;
        let parent = &mut self.nodes[node];
        parent.children.make_room(1)?;
        let mut guard = [u64::MAX; WORDS];
        for position in (0..parent.clauses.length).rev() {
            let (signature, record) = parent.clauses.get(position);
            if has(&signature, feature) {
                guard.iter_mut().zip(signature).for_each(|(guard, word)| *guard &= word);
                child.clauses.push(&signature, record, 0);
                parent.clauses.swap_remove(position);
            }
        }
        parent.children.push(&guard, index as u32, feature);
        self.nodes.push(child);
        Ok(Some(index))
    }

    fn note_node(&self, records: &mut Records, node: usize) {
        for block in &self.nodes[node].clauses.blocks {
            Ones(block.used.into()).for_each(|lane| *records.tree_node(block.items[lane]) = node as u32);
        }
    }

    pub(super) fn remove(&mut self, records: &mut Records, record: Record) {
        let clauses = &mut self.nodes[*records.tree_node(record) as usize].clauses;
        let position = (0..clauses.length).rfind(|position| clauses.blocks[position / 8].items[position % 8] == record);
        clauses.swap_remove(position.expect("a record is in the node that it names"));
        self.clauses -= 1;
        self.removals += 1;
        // Removals leave empty nodes and weak guards behind. Without memory for a new tree, the old one still works.
        if self.removals > 2 * self.clauses + MOST_CLAUSES {
            self.removals = 0;
            if let Ok(rebuilt) = self.rebuilt() {
                *self = rebuilt;
                (0..self.nodes.len()).for_each(|node| self.note_node(records, node));
            }
        }
    }

    fn rebuilt(&self) -> Result<Self, OutOfMemory> {
        let mut tree = Self::default();
        for (signature, record) in self.nodes.iter().flat_map(|node| node.clauses.entries()) {
            let node = tree.place(&signature, record)?;
            tree.split_if_full(node)?;
        }
        Ok(tree)
    }

    pub(super) fn bytes(&self) -> usize {
        self.nodes.bytes()
            + self.nodes.iter().map(|node| node.clauses.blocks.bytes() + node.children.blocks.bytes()).sum::<usize>()
    }
}

/// The feature that comes nearest to halving the clauses, and how many have it.
fn splitting_feature(clauses: &List) -> Option<(usize, usize)> {
    let mut counts = [0_u32; FEATURES];
    for block in &clauses.blocks {
        for (line, counts) in block.words.iter().zip(counts.as_chunks_mut::<64>().0) {
            Ones(block.used.into()).flat_map(|lane| Ones(line.0[lane])).for_each(|bit| counts[bit] += 1);
        }
    }
    let counted = counts.iter().map(|&count| count as usize).enumerate();
    counted
        .filter(|&(_, count)| count > 0 && count < clauses.length)
        .min_by_key(|&(_, count)| count.abs_diff(clauses.length / 2))
}
