//! What the bindings say about a row's candidates. Fingerprints know nothing of bindings, and an argument that is a
//! bound variable rules most candidates out. Setting this up only pays on pairs that are not easy.

use super::goal::SHORT;
use super::search::blame;
use crate::matching::Matcher;
use crate::support::hash::GOLDEN;
use crate::terms::{Literal, Raw, View};

/// How many arguments of a literal are looked at.
const POSITIONS: usize = 3;
const CLASSES: usize = 256;

/// Terms that share a class are taken for each other, which only lets more candidates through.
#[inline(always)]
fn class(term: Raw) -> usize {
    (term.0.wrapping_mul((GOLDEN >> 32) as u32) >> 24) as usize
}

/// An argument of a row.
#[derive(Clone, Copy, Default)]
struct Argument {
    /// A near variable, or [`Raw::NONE`] for any other term.
    variable: Raw,
    /// All ones for a variable, so that looking its binding up needs no branch.
    keep: u32,
}

pub(super) struct BoundArguments {
    /// By class and position: the columns that have such a term there. The last entry joins the positions. The class of
    /// [`Raw::NONE`], which an unbound variable has, holds every column.
    having: [[u64; POSITIONS + 1]; CLASSES],
    /// The classes to clear for the next main premise.
    used: [u8; POSITIONS * SHORT],
    used_count: usize,
    has_main: bool,
    arguments: [[Argument; POSITIONS]; SHORT],
    /// By class of a variable: the rows that have it as an argument. Only entries that a row names are valid, and
    /// `owners` says which variable they are about.
    rows: [u64; CLASSES],
    owners: [Raw; CLASSES],
}

impl BoundArguments {
    pub(super) fn new() -> Self {
        Self {
            having: [[0; POSITIONS + 1]; CLASSES],
            used: [0; POSITIONS * SHORT],
            used_count: 0,
            has_main: false,
            arguments: [[Argument::default(); POSITIONS]; SHORT],
            rows: [0; CLASSES],
            owners: [Raw::NONE; CLASSES],
        }
    }

    #[inline(always)]
    pub(super) fn forget_main(&mut self) {
        self.has_main = false;
    }

    pub(super) fn set_pair(&mut self, view: View, side: &[Literal], main: &[Literal]) {
        if !std::mem::replace(&mut self.has_main, true) {
            self.set_main(view, main);
        }
        for (arguments, literal) in self.arguments.iter_mut().zip(side) {
            *arguments = Default::default();
            for (argument, &term) in arguments.iter_mut().zip(view.node(literal.0).arguments()) {
                if term.is_near_variable() {
                    *argument = Argument { variable: term, keep: u32::MAX };
                    (self.rows[class(term)], self.owners[class(term)]) = (0, term);
                }
            }
        }
        for (row, arguments) in self.arguments[..side.len()].iter().enumerate() {
            for argument in arguments {
                self.rows[class(argument.variable)] |=
                    u64::from(self.owners[class(argument.variable)] == argument.variable) << row;
            }
        }
    }

    fn set_main(&mut self, view: View, main: &[Literal]) {
        self.used[..self.used_count].iter().for_each(|&class| self.having[usize::from(class)] = [0; POSITIONS + 1]);
        self.used_count = 0;
        for (column, literal) in main.iter().enumerate() {
            let node = view.node(literal.0);
            for (position, &term) in node.arguments().iter().take(POSITIONS).enumerate() {
                let other = if node.head().is_symmetric() && position < 2 { 1 - position } else { position };
                [position, other, POSITIONS]
                    .into_iter()
                    .for_each(|position| self.having[class(term)][position] |= 1 << column);
                self.used[self.used_count] = class(term) as u8;
                self.used_count += 1;
            }
        }
        self.having[class(Raw::NONE)] = [u64::MAX; POSITIONS + 1];
    }

    #[inline(always)]
    fn columns(&self, matcher: &Matcher, argument: Argument) -> &[u64; POSITIONS + 1] {
        &self.having[class(Raw(matcher.near_term(argument.variable).0 & argument.keep))]
    }

    /// The columns that have the ground arguments of a literal. Fingerprints confuse constants now and then.
    #[inline(always)]
    pub(super) fn with_ground_arguments(&self, view: View, pattern: Literal) -> u64 {
        let arguments = view.node(pattern.0).arguments().iter().take(POSITIONS).enumerate();
        let ground = arguments.filter(|(_, argument)| argument.is_ground());
        ground.fold(u64::MAX, |fitting, (position, &argument)| fitting & self.having[class(argument)][position])
    }

    /// The columns that have the terms of the row's bound arguments.
    #[inline(always)]
    pub(super) fn fitting(&self, matcher: &Matcher, row: usize) -> u64 {
        let [first, second, third] = self.arguments[row % SHORT];
        let fitting = self.columns(matcher, first)[0] & self.columns(matcher, second)[1];
        if third.keep == 0 { fitting } else { fitting & self.columns(matcher, third)[2] }
    }

    /// The depths whose bindings take one of these candidates from the row.
    #[inline(always)]
    pub(super) fn blamed(&self, matcher: &Matcher, row: usize, candidates: u64) -> u64 {
        self.arguments[row % SHORT].iter().enumerate().fold(0, |blamed, (position, &argument)| {
            let takes_one = candidates & !self.columns(matcher, argument)[position] != 0;
            blamed | if takes_one { blame(matcher.near_stamp(argument.variable)) } else { 0 }
        })
    }

    /// A variable of the row that is in more rows than its term is in columns, as the depth that bound it.
    #[inline(always)]
    pub(super) fn overloaded(&self, matcher: &Matcher, row: usize) -> Option<u64> {
        let is_overloaded = |argument: &&Argument| {
            let class = class(argument.variable);
            (self.owners[class] == argument.variable)
                & (self.rows[class].count_ones() > self.columns(matcher, **argument)[POSITIONS].count_ones())
        };
        self.arguments[row % SHORT]
            .iter()
            .find(is_overloaded)
            .map(|argument| blame(matcher.near_stamp(argument.variable)))
    }

    /// How many rows share a variable with this one.
    #[inline(always)]
    pub(super) fn neighbours(&self, row: usize) -> u32 {
        let rows = |argument: &Argument| if argument.keep != 0 { self.rows[class(argument.variable)] } else { 0 };
        self.arguments[row % SHORT].iter().fold(0, |all, argument| all | rows(argument)).count_ones()
    }
}
