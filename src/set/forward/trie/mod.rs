//! A discrimination tree of literals, at any depth: the [tests](code) of all of them, with common starts shared.
//!
//! It is one array of words. What only one literal has is a *run* of consecutive tests, so that ruling it out costs
//! one cache miss. Where literals part, a branch names a table of *edges*: each is a test and then a jump or a further
//! branch, so a query fetches nothing behind an edge that it fails.

pub(super) mod code;
pub(crate) mod cursor;

use self::code::{Code, Kind, Word};
use crate::error::OutOfMemory;
use crate::set::store::Record;
use crate::support::grow::Grow;
use crate::support::hash::{self, FastMap};
use crate::support::pages;

/// A table tries this many operands for one subject one by one. Further ones go into a map.
const MOST_LISTED: usize = 8;

/// Invariant: every word is a word of code, in use or not, except the record after a clause. The roots lead to each clause
/// by one way.
#[derive(Default)]
pub(crate) struct Trie {
    words: Vec<Word>,
    /// By [`code::root`]: where the code starts.
    roots: FastMap<u64, u32>,
    /// By [`map_key`]: the run that starts with that test.
    mapped: FastMap<(u64, u32), u32>,
    clauses: usize,
    /// The most that any code uses.
    registers: usize,
}

/// The key of a test's value in a map. Symbols that differ only in arity, as after a collection, may not share one.
#[inline(always)]
fn map_key(map: Word, value: u64) -> (u64, u32) {
    (value, map.target() as u32)
}

/// Where a list of tests leaves the trie.
enum Fork {
    Root,
    /// At a word of a run, which the word at `entry` leads to or is.
    InRun {
        entry: usize,
        position: usize,
    },
    /// At the branch in this position.
    AtBranch(usize),
    InMap(Word),
    /// Nowhere: the clause in this position has the same code.
    AfterClause(usize),
}

impl Trie {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.clauses
    }

    /// Whether a position can still be told in 32 bits after one more insertion.
    pub(super) fn has_room(&self) -> bool {
        self.words.len() < (u32::MAX - (1 << 24)) as usize
    }

    /// How many clauses have this code, up to `most`. Removed ones may count.
    pub(super) fn count(&self, code: &Code, most: usize) -> usize {
        let Fork::AfterClause(first) = self.follow(code.root, &code.tests).0 else { return 0 };
        let chain = std::iter::successors(Some(self.words[first]), |word| Some(self.words[word.next_clause()?]));
        chain.skip(usize::from(self.words[first].is_removed())).take(most).count()
    }

    /// The fork, and the tests that are left there.
    fn follow<'t>(&self, root: u64, mut tests: &'t [Word]) -> (Fork, &'t [Word]) {
        let Some(&start) = self.roots.get(&root) else { return (Fork::Root, tests) };
        let (mut position, mut entry) = (start as usize, start as usize);
        loop {
            let word = self.words[position];
            position = match word.kind() {
                Kind::Clause => return (Fork::AfterClause(position), tests),
                Kind::Jump => {
                    position = word.target();
                    continue;
                }
                Kind::Branch => match self.edge_like(word, tests[0]) {
                    None => return (Fork::AtBranch(position), tests),
                    Some(edge) if self.words[edge].is_test() => edge,
                    Some(edge) => match self.mapped.get(&map_key(self.words[edge], tests[0].value())) {
                        Some(&run) => run as usize,
                        None => return (Fork::InMap(self.words[edge]), tests),
                    },
                },
                _ if word == tests[0] => {
                    tests = &tests[1..];
                    position + 1
                }
                _ => return (Fork::InRun { entry, position }, tests),
            };
            entry = position;
        }
    }

    fn edges(branch: Word) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        (0..branch.edges()).map(move |edge| branch.target() + 2 * edge)
    }

    /// The edge with this test or, failing that, with the map that it belongs in.
    fn edge_like(&self, branch: Word, test: Word) -> Option<usize> {
        let is_like = |word: Word| word == test || test.map(word.target()) == Some(word);
        // A map comes after the tests that it continues.
        Self::edges(branch).find(|&edge| is_like(self.words[edge]))
    }

    /// Returns the position of the clause, which stays until a compaction.
    pub(super) fn insert(&mut self, code: &Code, record: Record) -> Result<u32, OutOfMemory> {
        let (fork, rest) = self.follow(code.root, &code.tests);
        let old_edges = if let Fork::AtBranch(position) = fork { self.words[position].edges() } else { 1 };
        pages::make_room(&mut self.words, rest.len() + 2 + 4 * old_edges)?;
        let mut next_clause = None;
        match fork {
            Fork::Root => {
                self.roots.try_reserve(1)?;
                self.roots.insert(code.root, self.words.len() as u32);
                self.words.extend_from_slice(rest);
            }
            Fork::AfterClause(first) => {
                // A clause that comes and goes would otherwise leave a long chain behind.
                next_clause = self.words[first].next_clause();
                while let Some(next) = next_clause.filter(|&next| self.words[next].is_removed()) {
                    next_clause = self.words[next].next_clause();
                }
                self.words[first] = Word::clause(Some(self.words.len()), self.words[first].is_removed());
            }
            Fork::InMap(map) => {
                self.mapped.try_reserve(1)?;
                self.add_to_map(map, rest);
            }
            Fork::InRun { entry, position } => {
                let (test, after) = (self.words[position], self.words[position + 1]);
                let onward = if after.kind() == Kind::Branch { after } else { Word::jump(position + 1) };
                let table = self.words.len();
                self.words.extend([test, onward, rest[0], Word::jump(table + 4)]);
                self.words[entry] = Word::branch(table, 2);
                self.words.extend_from_slice(&rest[1..]);
            }
            Fork::AtBranch(position) => self.add_edge(position, rest)?,
        }
        self.words.extend([Word::clause(next_clause, false), Word(record as u64)]);
        self.clauses += 1;
        self.registers = self.registers.max(code.registers.len());
        Ok(self.words.len() as u32 - 2)
    }

    fn add_to_map(&mut self, map: Word, tests: &[Word]) {
        self.mapped.insert(map_key(map, tests[0].value()), self.words.len() as u32);
        self.words.extend_from_slice(tests);
    }

    /// A table has room up to the next power of two, and then moves.
    fn add_edge(&mut self, position: usize, tests: &[Word]) -> Result<(), OutOfMemory> {
        let branch = self.words[position];
        let (mut table, count) = (branch.target(), branch.edges());
        let alike = Self::edges(branch).filter(|&edge| self.words[edge].map(0) == tests[0].map(0)).count();
        // The length of the array gives each map a number of its own.
        let map = tests[0].map(self.words.len()).filter(|_| alike >= MOST_LISTED);
        self.mapped.try_reserve(usize::from(map.is_some()))?;
        if count.is_power_of_two() {
            self.words.extend_from_within(table..table + 2 * count);
            table = self.words.len() - 2 * count;
            self.words.resize(table + 4 * count, Word::END);
        }
        self.words[position] = Word::branch(table, count + 1);
        let edge = [map.unwrap_or(tests[0]), Word::jump(self.words.len())];
        self.words[table + 2 * count..][..2].copy_from_slice(&edge);
        match map {
            Some(map) => self.add_to_map(map, tests),
            None => self.words.extend_from_slice(&tests[1..]),
        }
        Ok(())
    }

    pub(super) fn remove(&mut self, position: u32) {
        self.words[position as usize] = Word::clause(self.words[position as usize].next_clause(), true);
        self.clauses -= 1;
    }

    /// The position of the first live clause from the word at `position` on.
    fn next_live(&self, mut position: usize) -> Option<usize> {
        loop {
            match self.words.get(position)? {
                word if word.kind() != Kind::Clause => position += 1,
                word if word.is_removed() => position += 2,
                _ => return Some(position),
            }
        }
    }

    /// Each record with its position.
    pub(super) fn for_each(&self, mut visit: impl FnMut(Record, u32)) {
        let positions = std::iter::successors(self.next_live(0), |position| self.next_live(position + 2));
        positions.for_each(|position| visit(self.words[position + 1].0 as Record, position as u32));
    }

    /// Without memory for a new trie, the old one still works.
    pub(super) fn compact(&mut self, moved: impl Fn(Record) -> Record) {
        let mut next = 0;
        while let Some(position) = self.next_live(next) {
            self.words[position + 1] = Word(moved(self.words[position + 1].0 as Record) as u64);
            next = position + 2;
        }
        if let Ok(rebuilt) = self.rebuilt() {
            *self = rebuilt;
        }
    }

    /// The same clauses without the code of removed ones, and with related code side by side.
    fn rebuilt(&self) -> Result<Self, OutOfMemory> {
        let (mut trie, mut code, mut pending) =
            (Self { registers: self.registers, ..Self::default() }, Code::default(), Vec::new());
        let mut runs_by_map = Vec::new();
        runs_by_map.try_extend(self.mapped.iter().map(|(&(_, map), &run)| (map as usize, run as usize)))?;
        runs_by_map.sort_unstable();
        for (&root, &start) in &self.roots {
            code.root = root;
            pending.try_push((start as usize, 0))?;
            while let Some((position, depth)) = pending.pop() {
                let word = self.words[position];
                code.tests.truncate(depth);
                match word.kind() {
                    Kind::Symbol | Kind::Ground | Kind::Same => {
                        code.tests.try_push(word)?;
                        pending.try_push((position + 1, depth + 1))?;
                    }
                    Kind::SymbolMap | Kind::GroundMap => {
                        let runs = &runs_by_map[runs_by_map.partition_point(|run| run.0 < word.target())..];
                        let count = runs.partition_point(|run| run.0 == word.target());
                        pending.try_extend(runs[..count].iter().rev().map(|run| (run.1, depth)))?;
                    }
                    Kind::Branch => pending.try_extend(Self::edges(word).rev().map(|edge| (edge, depth)))?,
                    Kind::Jump => pending.try_push((word.target(), depth))?,
                    Kind::Clause => {
                        if !word.is_removed() {
                            trie.insert(&code, self.words[position + 1].0 as Record)?;
                        }
                        pending.try_extend(word.next_clause().map(|next| (next, depth)).into_iter())?;
                    }
                }
            }
        }
        Ok(trie)
    }

    pub(super) fn bytes(&self) -> usize {
        self.words.bytes() + hash::bytes(&self.roots) + hash::bytes(&self.mapped)
    }

    /// A rebuild finds the clauses from the roots.
    #[cfg(test)]
    pub(super) fn check(&self) {
        assert_eq!(self.rebuilt().unwrap().clauses, self.clauses);
    }
}
