//! Runs a [trie](super) on one literal, and yields the clauses whose code it passes.
//!
//! Code only writes to registers above those that were loaded before it. So going back to an edge restores nothing.

use super::code::{Kind, Word, root, symbol_value, tested_arguments, top_arguments};
use super::{Trie, map_key};
use crate::error::OutOfMemory;
use crate::set::store::Record;
use crate::support::grow::Grow;
use crate::support::meter::{Meter, Stop};
use crate::support::simd::prefetch;
use crate::terms::{Literal, Raw, View};

/// Enough for any atom's own arguments, and for most code.
const FEWEST_REGISTERS: usize = 1024;

/// A subterm of the query, and its [`symbol_value`].
type Register = [u64; 2];

#[derive(Clone, Copy)]
struct Resumption {
    position: u32,
    /// The registers in use there.
    loaded: u32,
}

#[derive(Default)]
pub(crate) struct Cursor {
    registers: Vec<Register>,
    /// Where to go on, the last first.
    pending: Vec<Resumption>,
    /// The start of the code, while the other orientation of a symmetric atom is still to be tried.
    crosswise: Option<Resumption>,
}

impl Cursor {
    /// Looks for literals with the sign of `literal` that have it as an instance.
    #[inline(always)]
    pub(crate) fn start(&mut self, trie: &Trie, view: View, literal: Literal) -> Result<(), OutOfMemory> {
        let atom = view.node(literal.0);
        self.pending.clear();
        self.crosswise = None;
        let Some(&position) = trie.roots.get(&root(atom.head(), literal.is_positive())) else { return Ok(()) };
        prefetch(&raw const trie.words[position as usize]);
        if self.registers.len() <= trie.registers {
            self.registers.refill(FEWEST_REGISTERS.max(2 * trie.registers), Register::default())?;
        }
        self.load(view, 0, top_arguments(atom));
        let start = Resumption { position, loaded: top_arguments(atom).len() as u32 };
        self.crosswise = (atom.head().is_symmetric() && self.registers[0] != self.registers[1]).then_some(start);
        self.pending.try_push(start)
    }

    #[inline(always)]
    pub(crate) fn capacity(&self) -> usize {
        self.registers.capacity().max(self.pending.capacity())
    }

    #[inline(always)]
    fn load(&mut self, view: View, first: usize, arguments: &[Raw]) {
        for (offset, &argument) in arguments.iter().enumerate() {
            // A far variable has no arguments, and a symbol that is tested has some.
            let mut symbol = 0;
            if !argument.is_near_variable() {
                let node = view.node(argument);
                symbol = symbol_value(node.head());
                node.first_two_slots().into_iter().for_each(|below| view.prefetch(below));
            }
            self.registers[first + offset] = [argument.0.into(), symbol];
        }
    }

    #[inline(always)]
    fn passes(&self, test: Word) -> bool {
        let wanted = if test.kind() == Kind::Same { self.registers[test.target()][0] } else { test.value() };
        self.registers[test.subject()][usize::from(test.kind() == Kind::Symbol)] == wanted
    }

    /// A clause comes twice if it matches in both orientations.
    pub(crate) fn next(&mut self, trie: &Trie, view: View, meter: &mut Meter) -> Result<Option<Record>, Stop> {
        let words = &trie.words[..];
        loop {
            let Some(start) = self.pending.pop().or_else(|| self.flip()) else { return Ok(None) };
            let (mut position, mut loaded) = (start.position as usize, start.loaded);
            meter.spend(1)?;
            loop {
                let word = words[position];
                if word.is_test() {
                    if !self.passes(word) {
                        break;
                    }
                    if word.kind() == Kind::Symbol {
                        let arguments = tested_arguments(view.node(Raw(self.registers[word.subject()][0] as u32)));
                        self.load(view, loaded as usize, arguments);
                        loaded += arguments.len() as u32;
                    }
                    position += 1;
                } else if word.kind() == Kind::Branch {
                    self.take_edges(trie, word, loaded)?;
                    break;
                } else if word.kind() == Kind::Jump {
                    position = word.target();
                } else {
                    if let Some(next) = word.next_clause() {
                        self.pending.try_push(Resumption { position: next as u32, loaded })?;
                    }
                    if word.is_removed() {
                        break;
                    }
                    return Ok(Some(words[position + 1].0 as Record));
                }
            }
        }
    }

    /// Keeps the edges that pass, so that the oldest is taken first: old clauses tend to be the general ones.
    #[inline(always)]
    fn take_edges(&mut self, trie: &Trie, branch: Word, loaded: u32) -> Result<(), OutOfMemory> {
        self.pending.make_room(branch.edges())?;
        let edges = trie.words[branch.target()..][..2 * branch.edges()].as_chunks::<2>().0;
        for (index, &[test, onward]) in edges.iter().enumerate().rev() {
            if !test.is_test() {
                let value = self.registers[test.subject()][usize::from(test.kind() == Kind::SymbolMap)];
                self.pending
                    .extend(trie.mapped.get(&map_key(test, value)).map(|&position| Resumption { position, loaded }));
                continue;
            }
            // An edge is always pushed and only sometimes kept, since no processor can predict which.
            let passes = self.passes(test);
            self.pending.push(Resumption { position: (branch.target() + 2 * index) as u32, loaded });
            self.pending.truncate(self.pending.len() - usize::from(!passes));
            prefetch(trie.words.as_ptr().wrapping_add(if passes { onward.target() } else { branch.target() }));
        }
        Ok(())
    }

    #[inline(always)]
    fn flip(&mut self) -> Option<Resumption> {
        self.crosswise.take().inspect(|_| self.registers.swap(0, 1))
    }
}
