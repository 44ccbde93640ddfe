//! An atom as a list of tests that its instances pass, and the words that a [trie](super) is made of.
//!
//! Subterms of the query sit in numbered registers. The atom's arguments come first, and a test of a symbol loads its
//! arguments into the next free ones. The first occurrence of a variable needs no test, and variants get the same code. A
//! subterm that repeats is compared with its first occurrence, so the code is linear in the size of the DAG.

use crate::error::OutOfMemory;
use crate::support::grow::{Grow, LARGE_BYTES, try_insert};
use crate::support::hash::{self, FastMap};
use crate::terms::{Head, Literal, Node, Raw, View};

/// What does not fit the registers is not tested, and is left to the pair check.
const REGISTERS: usize = 1 << 20;
const MOST_ARITY: usize = 255;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A test: the subject has this symbol. Its arguments are loaded.
    Symbol,
    /// A test: the subject is this ground term.
    Ground,
    /// A test: the subject is what the register with this number holds.
    Same,
    /// In place of many tests of one subject: look its symbol up in the map with this number.
    SymbolMap,
    /// Likewise for the subject itself.
    GroundMap,
    /// Goes on at each of the edges that start here.
    Branch,
    Jump,
    /// The next word is a record. It may be [removed](Word::is_removed), and have a [successor](Word::next_clause).
    Clause,
}

/// From the low bits up: an operand or a target (32), more of a symbol (9), the subject register (20) and the [`Kind`]
/// (3). A branch has its number of edges in the 29 bits between.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Word(pub(super) u64);

impl Word {
    /// The last test of every list, which always holds. So no list is the start of another.
    pub(super) const END: Self = Self::new(Kind::Same, 0, 0);
    const REMOVED: u64 = 1 << 32;
    const HAS_NEXT: u64 = 1 << 33;

    const fn new(kind: Kind, subject: usize, value: u64) -> Self {
        Self((kind as u64) << 61 | (subject as u64) << 41 | value)
    }

    pub(super) fn jump(target: usize) -> Self {
        Self::new(Kind::Jump, 0, target as u64)
    }

    pub(super) fn branch(start: usize, edges: usize) -> Self {
        Self::new(Kind::Branch, 0, (edges as u64) << 32 | start as u64)
    }

    pub(super) fn clause(next: Option<usize>, is_removed: bool) -> Self {
        let next = next.map_or(0, |next| Self::HAS_NEXT | next as u64);
        Self::new(Kind::Clause, 0, next | if is_removed { Self::REMOVED } else { 0 })
    }

    /// Where the next clause with the same code is.
    #[inline(always)]
    pub(super) fn next_clause(self) -> Option<usize> {
        (self.0 & Self::HAS_NEXT != 0).then_some(self.target())
    }

    #[inline(always)]
    pub(super) fn is_removed(self) -> bool {
        self.0 & Self::REMOVED != 0
    }

    /// The map for tests like this one, if it has an operand to look up.
    pub(super) fn map(self, number: usize) -> Option<Self> {
        let kind = match self.kind() {
            Kind::Symbol => Kind::SymbolMap,
            Kind::Ground => Kind::GroundMap,
            _ => return None,
        };
        Some(Self::new(kind, self.subject(), number as u64))
    }

    #[inline(always)]
    pub(super) fn kind(self) -> Kind {
        match self.0 >> 61 {
            0 => Kind::Symbol,
            1 => Kind::Ground,
            2 => Kind::Same,
            3 => Kind::SymbolMap,
            4 => Kind::GroundMap,
            5 => Kind::Branch,
            6 => Kind::Jump,
            _ => Kind::Clause,
        }
    }

    #[inline(always)]
    pub(super) fn is_test(self) -> bool {
        self.0 >> 61 <= Kind::Same as u64
    }

    #[inline(always)]
    pub(super) fn subject(self) -> usize {
        (self.0 >> 41) as usize % REGISTERS
    }

    /// The operand and the nine bits above it.
    #[inline(always)]
    pub(super) fn value(self) -> u64 {
        self.0 & ((1 << 41) - 1)
    }

    #[inline(always)]
    pub(super) fn target(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline(always)]
    pub(super) fn edges(self) -> usize {
        (self.0 >> 32) as usize % (1 << 29)
    }
}

/// The [`Word::value`] of a test for this symbol. It says how many arguments get registers, so that a test that passes
/// loads what its code expects, even if the symbol's number has been used for another since.
#[inline(always)]
pub(super) fn symbol_value(head: Head) -> u64 {
    u64::from(head.symbol()) | (2 * head.arity() as u64 + u64::from(head.is_application())) << 32
}

/// The arguments that get registers. The sorts of an application would only repeat what its symbols say.
#[inline(always)]
pub(super) fn tested_arguments(node: &Node) -> &[Raw] {
    let arguments = node.arguments();
    if node.head().is_application() { &arguments[arguments.len() - 2..] } else { arguments }
}

/// The arguments of an atom that get registers.
#[inline(always)]
pub(super) fn top_arguments(atom: &Node) -> &[Raw] {
    &atom.arguments()[..atom.head().arity().min(MOST_ARITY)]
}

/// A predicate with a sign.
#[inline(always)]
pub(super) fn root(predicate: Head, is_positive: bool) -> u64 {
    predicate.0 << 1 | u64::from(is_positive)
}

/// The tests of one literal, and room to work them out.
#[derive(Default)]
pub(crate) struct Code {
    pub(super) root: u64,
    pub(super) tests: Vec<Word>,
    /// The subterm of the pattern in each register.
    pub(super) registers: Vec<Raw>,
    untested: Vec<usize>,
    /// The first register of each subterm that is not ground.
    seen: FastMap<Raw, usize>,
}

impl Code {
    /// Depth first.
    pub(crate) fn compile(&mut self, view: View, literal: Literal) -> Result<(), OutOfMemory> {
        if hash::bytes(&self.seen) > LARGE_BYTES.min(1024 * self.registers.len() + 1024) {
            // Clearing takes time by the map's capacity.
            *self = Self::default();
        }
        let (Self { tests, registers, untested, seen, .. }, atom) = (&mut *self, view.node(literal.0));
        tests.clear();
        seen.clear();
        registers.clear();
        untested.clear();
        registers.try_extend(top_arguments(atom).iter().copied())?;
        // A query tries both orientations, so the one that shares the most code can be stored.
        let weight = |term: Raw| if term.is_variable() { 0 } else { view.node(term).weight() };
        if atom.head().is_symmetric() && weight(registers[0]) < weight(registers[1]) {
            registers.swap(0, 1);
        }
        untested.try_extend((0..registers.len()).rev())?;
        while let Some(subject) = untested.pop() {
            let term = registers[subject];
            if term.is_ground() {
                tests.try_push(Word::new(Kind::Ground, subject, term.0.into()))?;
            } else if let Some(&first) = seen.get(&term) {
                tests.try_push(Word::new(Kind::Same, subject, first as u64))?;
            } else if term.is_variable() {
                try_insert(seen, term, subject)?;
            } else {
                try_insert(seen, term, subject)?;
                let node = view.node(term);
                let arguments = tested_arguments(node);
                if node.head().arity() <= MOST_ARITY && registers.len() + arguments.len() < REGISTERS {
                    tests.try_push(Word::new(Kind::Symbol, subject, symbol_value(node.head())))?;
                    untested.try_extend((registers.len()..registers.len() + arguments.len()).rev())?;
                    registers.try_extend(arguments.iter().copied())?;
                }
            }
        }
        tests.try_push(Word::END)?;
        self.root = root(atom.head(), literal.is_positive());
        Ok(())
    }

    pub(crate) fn bytes(&self) -> usize {
        self.tests.bytes() + self.registers.bytes() + self.untested.bytes() + hash::bytes(&self.seen)
    }
}
