//! An index of one clause: the literals in which each variable occurs, and by predicate, each symbol and each term near
//! the top.

use std::ops::Range;

use crate::check::{SHORT, Task};
use crate::error::OutOfMemory;
use crate::matching::{Mark, Matcher};
use crate::support::grow::Grow;
use crate::support::hash::mix;
use crate::support::meter::Stop;
use crate::terms::{Literal, Raw, View};

/// How far below a literal of a long clause terms are indexed, and how many arguments of each function.
const DEPTH: u64 = 3;
const MOST_ARGUMENTS: usize = 4;
/// An entry has a position in its low bits, and a key above them.
const POSITION_BITS: u32 = 16;

/// The key of a variable, anywhere in a literal, is its id. All others are hashes, and larger than any id.
fn hashed(context: u64, value: u64) -> u64 {
    (mix(context, value) | 1 << 63) >> POSITION_BITS
}

fn predicate_key(view: View, literal: Literal) -> u64 {
    hashed(mix(0, view.node(literal.0).head().0), literal.is_positive().into())
}

fn term_key(predicate: u64, term: Raw) -> u64 {
    hashed(mix(predicate, 0), term.0.into())
}

fn symbol_key(view: View, predicate: u64, term: Raw, depth: u64) -> u64 {
    hashed(mix(predicate, depth), view.node(term).head().0)
}

/// Visits the terms from `depth` down to `deepest`, each with its depth.
fn visit_terms(view: View, terms: &[Raw], (depth, deepest): (u64, u64), visit: &mut impl FnMut(Raw, u64)) {
    for &term in terms.iter().take_while(|_| depth <= deepest) {
        visit(term, depth);
        if !term.is_variable() {
            let arguments = view.node(term).arguments();
            visit_terms(view, &arguments[..arguments.len().min(MOST_ARGUMENTS)], (depth + 1, deepest), visit);
        }
    }
}

#[derive(Default)]
pub(super) struct Occurrences {
    /// Sorted.
    entries: Vec<u64>,
    /// By the first entry of a key: how many of its entries lie before the one to look at first.
    cursors: Vec<u16>,
    /// The variables of each literal. `starts` has one more entry than there are literals.
    variables: Vec<Raw>,
    starts: Vec<usize>,
    /// A short clause is scanned sooner than its terms are sorted.
    deepest: u64,
}

impl Occurrences {
    /// `matcher` has no binding, before and after.
    pub(super) fn build(&mut self, task: &mut Task, matcher: &mut Matcher, clause: &[Literal]) -> Result<(), Stop> {
        self.deepest = if clause.len() > SHORT { DEPTH } else { 0 };
        self.entries.clear();
        self.variables.clear();
        self.starts.refill(1, 0)?;
        let view = task.view;
        for (position, &literal) in clause.iter().enumerate() {
            let (before, mut room) = (self.entries.len(), Ok::<(), OutOfMemory>(()));
            let mut add = |key: u64| room = room.and(self.entries.try_push(key << POSITION_BITS | position as u64));
            matcher.atoms(view, literal, literal, false, &mut task.meter)?;
            for (variable, _) in matcher.bindings(Mark::default()) {
                self.variables.try_push(variable)?;
                add(variable.0.into());
            }
            matcher.clear();
            self.starts.try_push(self.variables.len())?;
            let predicate = predicate_key(view, literal);
            add(predicate);
            visit_terms(view, view.node(literal.0).arguments(), (1, self.deepest), &mut |term, depth| {
                add(term_key(predicate, term));
                if !term.is_variable() {
                    add(symbol_key(view, predicate, term, depth));
                }
            });
            room?;
            task.meter.spend(self.entries.len() - before)?;
        }
        self.entries.sort_unstable();
        self.entries.dedup();
        Ok(self.cursors.refill(self.entries.len(), 0)?)
    }

    pub(super) fn variables(&self, position: usize) -> &[Raw] {
        &self.variables[self.starts[position]..self.starts[position + 1]]
    }

    /// The entries of the literals in which a variable occurs.
    pub(super) fn of_variable(&self, variable: Raw) -> Range<usize> {
        self.having(variable.0.into())
    }

    fn having(&self, key: u64) -> Range<usize> {
        let start = self.entries.partition_point(|entry| entry >> POSITION_BITS < key);
        start..start + self.entries[start..].partition_point(|entry| entry >> POSITION_BITS == key)
    }

    /// Entries for all literals that one may go to under the matcher's substitution: those of the rarest key that its
    /// instance is known to have.
    pub(super) fn targets(&self, view: View, matcher: &Matcher, position: usize, literal: Literal) -> Range<usize> {
        let predicate = predicate_key(view, literal);
        let mut rarest = self.having(predicate);
        let mut consider = |key: u64| {
            if rarest.len() > 2 {
                rarest = std::cmp::min_by_key(rarest.clone(), self.having(key), Range::len);
            }
        };
        let instance = |variable: Raw| matcher.binding(variable).map(|(term, _)| term);
        let instances = self.variables(position).iter().filter_map(|&variable| instance(variable));
        instances.filter(|term| term.is_variable()).for_each(|variable| consider(variable.0.into()));
        visit_terms(view, view.node(literal.0).arguments(), (1, self.deepest), &mut |term, depth| match if term
            .is_variable()
        {
            instance(term)
        } else {
            term.is_ground().then_some(term)
        } {
            Some(known) => consider(term_key(predicate, known)),
            None if term.is_variable() => {}
            None => consider(symbol_key(view, predicate, term, depth)),
        });
        rarest
    }

    pub(super) fn position(&self, entry: usize) -> usize {
        usize::from(self.entries[entry] as u16)
    }

    /// The entries of one key, from its cursor round to the one before.
    pub(super) fn round(&self, entries: &Range<usize>) -> impl Iterator<Item = usize> + use<> {
        let middle = entries.start + if entries.is_empty() { 0 } else { usize::from(self.cursors[entries.start]) };
        (middle..entries.end).chain(entries.start..middle)
    }

    /// Looking first where the last literal went spares those that are alike the same useless targets.
    pub(super) fn set_cursor(&mut self, entries: &Range<usize>, entry: usize) {
        self.cursors[entries.start] = (entry - entries.start) as u16;
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> usize {
        self.entries.bytes()
    }
}
