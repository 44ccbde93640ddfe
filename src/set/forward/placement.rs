//! The parts of the forward index, and which of them gets a clause. No part knows of another.
//!
//! | Clause | Goes to |
//! |---|---|
//! | Empty | A list |
//! | A ground unit | The table of ground units, unless that has a copy |
//! | One whose signature crowds the tree | The trie |
//! | A unit, once the tree is costly | The trie, unless that has several with its tests |
//! | A longer one, once the tree is costly and large | The key table, unless all its keys are taken |
//! | Any other | The tree |

use super::ground_units::GroundUnits;
use super::key_table::KeyTable;
use super::recent::Recent;
use super::tree::Tree;
use super::trie::Trie;
use super::trie::code::Code;
use crate::error::OutOfMemory;
use crate::set::features::layout::{PREDICATES, Signature};
use crate::set::features::popularity::Popularity;
use crate::set::insertion::Insertion;
use crate::set::store::{Location, Moves, Part, Record, Records};
use crate::set::thresholds::{CANDIDATE, SYMBOL, Trials};
use crate::support::grow::{Grow, collected};
use crate::support::simd::Lanes;
use crate::terms::Literal;

/// The trie filters by one literal alone, so each takes few clauses.
const MOST_FOR_LITERAL: usize = 4;

/// Invariant: each live record is in the one part that its location names, and only the key table has any other.
#[derive(Default)]
pub(crate) struct ForwardIndex {
    pub(super) empty_clauses: Vec<Record>,
    pub(super) ground_units: GroundUnits,
    pub(super) tree: Tree,
    pub(super) trie: Trie,
    pub(super) key_table: KeyTable,
    /// The youngest clauses of those three, once more.
    pub(super) recent: Recent,
    /// The signed predicates of their clauses that have just one. No other can act on a unit.
    pub(super) sole_predicates: u32,
    /// Those of their units.
    pub(super) unit_predicates: u32,
    descents: Trials,
    is_tree_costly: bool,
    code: Code,
}

impl ForwardIndex {
    #[inline(always)]
    pub(crate) fn insert(&mut self, lanes: impl Lanes, new: &mut Insertion) -> Result<(), OutOfMemory> {
        let (record, records) = (new.record, &mut new.store.records);
        match *new.clause {
            [] => {
                self.empty_clauses.try_push(record)?;
                records.set_location(record, Part::EmptyClauses, self.empty_clauses.len() as u32 - 1);
            }
            [unit] if unit.0.is_ground() && self.ground_units.insert(unit, record)? => {
                records.set_location(record, Part::GroundUnits, 0);
            }
            _ => self.insert_signed(lanes, new)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn insert_signed(&mut self, lanes: impl Lanes, new: &mut Insertion) -> Result<(), OutOfMemory> {
        let required = new.signed().required();
        self.recent.make_room()?;
        if !self.is_tree_costly && self.descents.is_due(new.thresholds) {
            self.is_tree_costly = self.try_descent(lanes, new)?;
        }
        let is_taken = match self.is_tree_costly {
            true if new.clause.len() == 1 => self.insert_into_trie(new, None)?,
            true if self.tree.len() >= new.thresholds.large_tree => self.insert_into_key_table(new, &required)?,
            _ => false,
        };
        if !is_taken {
            let node = self.tree.node_for(lanes, new.popularity, &required)?;
            // Any literal will do, and they are spread evenly.
            let fallback = |new: &Insertion| new.clause[new.store.records.number(new.record) % new.clause.len()];
            if !(self.tree.is_crowded_with(node, &required) && self.insert_into_trie(new, Some(fallback(new)))?) {
                let located = |record, node| new.store.records.set_location(record, Part::Tree, node);
                self.tree.insert(node, new.popularity, &required, new.record, located)?;
            }
        }
        let predicates = required.0[PREDICATES] as u32;
        self.sole_predicates |= if predicates.is_power_of_two() { predicates } else { 0 };
        self.unit_predicates |= if new.clause.len() == 1 { predicates } else { 0 };
        self.recent.push(&required, new.record);
        Ok(())
    }

    #[inline(never)]
    fn insert_into_key_table(&mut self, new: &mut Insertion, required: &Signature) -> Result<bool, OutOfMemory> {
        new.store.records.set_location(new.record, Part::KeyTable, 0);
        self.key_table.insert(new.arenas.signer.keys(new.view, new.clause)?, required, new.record)
    }

    /// Files a clause under its literal that has the fewest so far, or if all are full, under `fallback`.
    /// Returns whether it did.
    #[inline(never)]
    fn insert_into_trie(&mut self, new: &mut Insertion, fallback: Option<Literal>) -> Result<bool, OutOfMemory> {
        let (mut best, mut fewest) = (fallback, MOST_FOR_LITERAL);
        for &literal in new.clause {
            self.code.compile(new.view, literal)?;
            let count = self.trie.count(&self.code, fewest);
            if count < fewest {
                (best, fewest) = (Some(literal), count);
            }
            if fewest == 0 {
                break;
            }
        }
        let Some(literal) = best.filter(|_| self.trie.has_room()) else { return Ok(false) };
        if fewest > 0 {
            self.code.compile(new.view, literal)?;
        }
        new.store.records.set_location(new.record, Part::Trie, self.trie.insert(&self.code, new.record)?);
        Ok(true)
    }

    /// Returns whether descents have become costly.
    #[inline(always)]
    fn try_descent(&mut self, lanes: impl Lanes, new: &mut Insertion) -> Result<bool, OutOfMemory> {
        let (offered, descent, mut lines, mut candidates) = (new.signed().offered(), &mut new.arenas.descent, 0, 0);
        descent.start(&self.tree, &offered, !offered.0[PREDICATES])?;
        while !descent.is_done() {
            lines += descent.advance(lanes, &self.tree, |_, _| {
                candidates += 1;
                Ok(())
            })?;
        }
        let mut limit = new.thresholds.costly_descent;
        if self.tree.len() >= new.thresholds.large_tree {
            let symbols: usize = new.clause.iter().map(|literal| new.view.node(literal.0).weight()).sum();
            limit = limit.min(new.thresholds.costly_descent_if_large + SYMBOL * symbols);
        }
        Ok(self.descents.exceeds(lines + CANDIDATE * candidates, limit))
    }

    pub(crate) fn remove(&mut self, records: &mut Records, record: Record) {
        let Location { part, position } = records.location(record);
        match part {
            Part::EmptyClauses => {
                self.empty_clauses.swap_remove(position as usize);
                if let Some(&moved) = self.empty_clauses.get(position as usize) {
                    records.set_location(moved, part, position);
                }
            }
            Part::GroundUnits => self.ground_units.remove(records.clause(record).literals[0]),
            Part::Tree => self.tree.remove(position, record),
            Part::Trie => self.trie.remove(position),
            Part::KeyTable => {}
        }
    }

    /// Follows the records to where they have moved, and gives back what memory it can.
    pub(crate) fn compact(&mut self, records: &mut Records, popularity: &Popularity, moves: &Moves) {
        let moved = |record| moves.of(record);
        self.empty_clauses.iter_mut().for_each(|record| *record = moved(*record));
        if let Ok(smaller) = collected(self.empty_clauses.iter().copied()) {
            self.empty_clauses = smaller;
        }
        self.ground_units.compact(moved);
        self.tree.compact(popularity, moved);
        self.tree.for_each(|record, node| records.set_location(record, Part::Tree, node));
        self.trie.compact(moved);
        self.trie.for_each(|record, position| records.set_location(record, Part::Trie, position));
        self.key_table.compact(|record| moves.if_live(record));
        self.recent = Recent::starting_at(records.end());
        (self.descents, self.is_tree_costly, self.code) = Default::default();
    }

    pub(crate) fn bytes(&self) -> usize {
        let short = self.empty_clauses.bytes() + self.ground_units.bytes();
        short + self.tree.bytes() + self.trie.bytes() + self.key_table.bytes() + self.recent.bytes() + self.code.bytes()
    }

    #[cfg(test)]
    pub(crate) fn check(&self, records: &Records) {
        let mut found = Vec::new();
        let mut visit = |record, part, position| found.push((record, Location { part, position }));
        self.empty_clauses.iter().zip(0..).for_each(|(&record, at)| visit(record, Part::EmptyClauses, at));
        self.ground_units.check(|record| visit(record, Part::GroundUnits, 0));
        self.tree.for_each(|record, node| visit(record, Part::Tree, node));
        self.trie.for_each(|record, position| visit(record, Part::Trie, position));
        self.key_table.check(|record| visit(record, Part::KeyTable, 0));
        found.retain(|&(record, Location { part, .. })| part != Part::KeyTable || records.is_live(record));
        found.sort_by_key(|&(record, _)| record);
        assert_eq!(found, records.live().map(|record| (record, records.location(record))).collect::<Vec<_>>());
        self.tree.check();
        self.trie.check();
    }
}
