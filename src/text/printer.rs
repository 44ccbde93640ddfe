//! Writes terms and clauses as the parser reads them, without recursion.

use super::names::{Names, Space};
use crate::error::OutOfMemory;
use crate::support::grow::{Grow, append, try_insert};
use crate::support::hash::FastMap;
use crate::terms::{Head, Kind, Node, Raw, View};
use crate::{Literal, Result, Term, Terms, limits};

/// A repeated subterm of a heavy literal gets a label if it weighs this much.
const WORTH_A_LABEL: usize = 16;
/// The longest text of a clause without labels, whose size can be exponential.
const MOST_BYTES: usize = 1 << 28;

/// How repeated subterms are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// In a literal of 255 symbols or more, the first copy is `@1(t)` and the others are `@1`. The text stays linear
    /// in the size of the DAG, but it is not TPTP.
    Labels,
    /// Every copy in full.
    None,
}

/// Where the printer gets its names.
pub(super) trait Speller {
    fn symbol(&mut self, space: Space, head: Head, text: &mut String) -> Result<(), OutOfMemory>;
    fn variable(&mut self, number: u32, text: &mut String) -> Result<(), OutOfMemory>;
}

impl Speller for &Names {
    fn symbol(&mut self, space: Space, head: Head, text: &mut String) -> Result<(), OutOfMemory> {
        append(text, &self.spelling(space, head.symbol()))
    }

    fn variable(&mut self, number: u32, text: &mut String) -> Result<(), OutOfMemory> {
        append(text, &self.spelling(Space::Variable, number))
    }
}

impl Names {
    /// A clause as a TPTP CNF formula.
    pub fn clause_to_text(&self, terms: &Terms, clause: &[Literal], sharing: Sharing) -> Result<String> {
        let mut text = String::new();
        terms.view().require_clause(clause)?;
        Printer::new(terms.view(), self, &mut text).clause(clause, sharing).map(|()| text)
    }

    /// A term as TPTP text.
    pub fn term_to_text(&self, terms: &Terms, term: Term, sharing: Sharing) -> Result<String> {
        let mut text = String::new();
        terms.view().require_term(term)?;
        Printer::new(terms.view(), self, &mut text).whole_term(term.0, sharing).map(|()| text)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Seen {
    Once,
    Repeatedly,
    Labelled(u32),
}

pub(super) struct Printer<'a, S> {
    view: View<'a>,
    speller: S,
    text: &'a mut String,
    seen: FastMap<Raw, Seen>,
    labels: u32,
    /// The terms being written, each with its next argument.
    path: Vec<(Raw, usize)>,
}

impl<'a, S: Speller> Printer<'a, S> {
    pub(super) fn new(view: View<'a>, speller: S, text: &'a mut String) -> Self {
        Self { view, speller, text, seen: FastMap::default(), labels: 0, path: Vec::new() }
    }

    pub(super) fn clause(&mut self, clause: &[Literal], sharing: Sharing) -> Result<()> {
        if clause.is_empty() {
            return self.write("$false");
        }
        clause.iter().try_for_each(|literal| self.find_repeats(literal.0, sharing))?;
        for (position, &literal) in clause.iter().enumerate() {
            self.write(if position > 0 { " | " } else { "" })?;
            self.literal(literal)?;
        }
        Ok(())
    }

    pub(super) fn whole_term(&mut self, term: Raw, sharing: Sharing) -> Result<()> {
        self.find_repeats(term, sharing)?;
        self.term(term)
    }

    fn find_repeats(&mut self, root: Raw, sharing: Sharing) -> Result<(), OutOfMemory> {
        let view = self.view;
        if sharing == Sharing::None || root.is_variable() || view.node(root).weight() < Node::HEAVY {
            return Ok(());
        }
        self.path.try_push((root, 0))?;
        while let Some((id, _)) = self.path.pop() {
            for &argument in view.node(id).arguments() {
                if argument.is_variable() || view.node(argument).weight() < WORTH_A_LABEL {
                    continue;
                }
                if let Some(seen) = self.seen.get_mut(&argument) {
                    *seen = Seen::Repeatedly;
                } else {
                    try_insert(&mut self.seen, argument, Seen::Once)?;
                    self.path.try_push((argument, 0))?;
                }
            }
        }
        Ok(())
    }

    fn literal(&mut self, literal: Literal) -> Result<()> {
        if self.view.node(literal.0).head().kind() != Kind::Equality {
            self.write(if literal.is_positive() { "" } else { "~" })?;
            return self.term(literal.0);
        }
        for (position, before) in
            ["", if literal.is_positive() { " = " } else { " != " }, " : "].into_iter().enumerate()
        {
            if let Some(argument) = self.view.argument(literal.0, position) {
                self.write(before)?;
                self.term(argument)?;
            }
        }
        Ok(())
    }

    /// Writes a term, or an atom that is no equation.
    fn term(&mut self, root: Raw) -> Result<()> {
        self.path.try_push((root, 0))?;
        while let Some((id, next)) = self.path.pop() {
            if next == 0 && !self.top(id)? {
                continue;
            }
            if let Some(argument) = self.view.argument(id, next) {
                self.write(if next == 0 { "(" } else { "," })?;
                self.path.try_extend([(id, next + 1), (argument, 0)].into_iter())?;
            } else {
                self.write(if self.seen.get(&id).is_some_and(|&seen| seen != Seen::Once) { "))" } else { ")" })?;
            }
        }
        Ok(())
    }

    /// Writes what comes before a term's arguments, and returns whether those are to follow.
    fn top(&mut self, id: Raw) -> Result<bool> {
        limits::require(self.text.len(), MOST_BYTES, "bytes in the text of a clause")?;
        if id.is_variable() {
            self.speller.variable(self.view.variable_number(id), self.text)?;
            return Ok(false);
        }
        match self.seen.get_mut(&id) {
            Some(&mut Seen::Labelled(label)) => return self.write(&format!("@{label}")).map(|()| false),
            Some(seen @ Seen::Repeatedly) => {
                self.labels += 1;
                *seen = Seen::Labelled(self.labels);
                self.write(&format!("@{}(", self.labels))?;
            }
            _ => {}
        }
        let head = self.view.node(id).head();
        self.speller.symbol(if id.is_literal() { Space::Predicate } else { Space::Function }, head, self.text)?;
        Ok(head.arity() > 0)
    }

    fn write(&mut self, text: &str) -> Result<()> {
        Ok(append(self.text, text)?)
    }
}
