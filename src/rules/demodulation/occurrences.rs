//! The subterms of a literal that l may match, outermost first and from left to right.

use crate::error::OutOfMemory;
use crate::support::grow::{Grow, try_insert};
use crate::support::hash::{self, FastMap};
use crate::support::meter::{Meter, Stop};
use crate::terms::{Head, Kind, Literal, Node, Raw, Role, View};

#[derive(Default)]
pub(super) struct Occurrences {
    /// l, unless it is a variable.
    left: Option<Raw>,
    /// The literal, and the terms from there down to the present occurrence.
    levels: Vec<Level>,
    /// Heavy subterms of the literal that hold no candidate. A term can have exponentially many occurrences.
    without_candidate: FastMap<Raw, ()>,
}

struct Level {
    term: Raw,
    /// The position after the last argument that was visited.
    next: usize,
    has_candidate: bool,
}

impl Occurrences {
    pub(super) fn start(&mut self, view: View, literal: Literal, left: Raw) -> Result<(), OutOfMemory> {
        self.left = Some(left).filter(|left| !left.is_variable());
        self.levels.clear();
        if !self.without_candidate.is_empty() {
            self.without_candidate.clear();
        }
        if self.left.is_some_and(|left| view.node(literal.0).weight() < view.node(left).weight()) {
            return Ok(());
        }
        self.levels.try_push(Level { term: literal.0, next: 0, has_candidate: false })
    }

    #[inline(always)]
    pub(super) fn next(&mut self, view: View, meter: &mut Meter) -> Result<Option<Raw>, Stop> {
        let left = self.left.map(|left| view.node(left));
        let least_weight = left.map_or(1, Node::weight);
        while let Some(parent) = self.levels.last_mut() {
            meter.spend(1)?;
            let Some(term) = rewritable_argument(view, parent.term, parent.next) else {
                if !parent.has_candidate && view.node(parent.term).weight() >= Node::HEAVY {
                    try_insert(&mut self.without_candidate, parent.term, ())?;
                }
                self.levels.pop();
                continue;
            };
            parent.next += 1;
            let weight = if term.is_variable() { 0 } else { view.node(term).weight() };
            if weight < least_weight || (weight >= Node::HEAVY && self.without_candidate.contains_key(&term)) {
                continue;
            }
            let node = view.node(term);
            self.levels.try_push(Level { term, next: sort_arguments(node.head()), has_candidate: false })?;
            if left.is_none_or(|left| (left.head() == node.head()) & (left.fingerprint & !node.fingerprint == 0)) {
                return Ok(Some(term));
            }
        }
        Ok(None)
    }

    /// Takes note that the present occurrence has a candidate, and writes its path.
    pub(super) fn note_candidate(&mut self, path: &mut Vec<usize>) -> Result<(), OutOfMemory> {
        self.levels.iter_mut().for_each(|level| level.has_candidate = true);
        path.clear();
        path.try_extend(self.levels[..self.levels.len() - 1].iter().map(|level| level.next - 1))
    }

    pub(super) fn bytes(&self) -> usize {
        self.levels.bytes() + hash::bytes(&self.without_candidate)
    }
}

/// How many of a function's first arguments are declared to be sorts. In higher-order terms that is half of all nodes.
#[inline(always)]
fn sort_arguments(head: Head) -> usize {
    match head.role() {
        Role::Application => head.arity() - 2,
        Role::Index => head.arity(),
        Role::Plain | Role::Binder => 0,
    }
}

/// The sort of an equation is not rewritten.
#[inline(always)]
fn rewritable_argument(view: View, parent: Raw, position: usize) -> Option<Raw> {
    view.argument(parent, position).filter(|_| position < 2 || view.node(parent).head().kind() != Kind::Equality)
}
