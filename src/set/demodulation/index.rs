//! The indices of a set for subsumption demodulation, kept in step with each other.

use super::backward::BackwardIndex;
use super::forward::ForwardIndex;
use super::subterms::Source;
use crate::error::OutOfMemory;
use crate::rules::demodulation::Sides;
use crate::set::arenas::Arenas;
use crate::set::clause_set::Directions;
use crate::set::store::{Moves, Record, Records, Store};
use crate::support::grow::{Grow, collected};
use crate::support::hash::{self, RunMap};
use crate::terms::View;

/// Invariant: each index that `directions` calls for has every live record, and `sides` has only their ids.
pub(crate) struct DemodulationIndex {
    pub(super) directions: Directions,
    pub(super) forward: ForwardIndex,
    pub(super) backward: BackwardIndex,
    sides: RunMap<u64, Vec<Sides>>,
}

impl DemodulationIndex {
    pub(super) fn new(directions: Directions) -> Self {
        let (forward, backward, sides) = Default::default();
        Self { directions, forward, backward, sides }
    }

    pub(super) fn answers(&self, direction: Directions) -> bool {
        [direction, Directions::Both].contains(&self.directions)
    }

    /// Empty if all are allowed.
    pub(super) fn sides(&self, id: u64) -> &[Sides] {
        self.sides.get(&id).map_or(&[], Vec::as_slice)
    }

    /// Enters the store's newest record into both indices, or into neither.
    pub(in crate::set) fn insert(
        &mut self,
        store: &Store,
        arenas: &mut Arenas,
        view: View,
        record: Record,
        sides: &[Sides],
    ) -> Result<(), OutOfMemory> {
        let (clause, own_sides) = (store.records.clause(record).literals, collected(sides.iter().copied())?);
        let source = &mut Source { view, generation: store.generation, signer: &mut arenas.signer };
        let reader = &mut arenas.demodulation.reader;
        self.sides.try_reserve(1)?;
        reader.read_offered(source, clause)?;
        let offered = reader.features;
        if self.answers(Directions::Backward) {
            self.backward.prepare(reader)?;
        }
        if self.answers(Directions::Forward) {
            let outcome = self.forward.insert(reader, source, record, clause, sides);
            outcome.inspect_err(|_| self.forward.retain(|other| (other != record).then_some(other)))?;
        }
        if self.answers(Directions::Backward) {
            self.backward.insert_prepared(&offered, record);
        }
        if !sides.is_empty() {
            self.sides.insert(store.records.id(record), own_sides);
        }
        Ok(())
    }

    pub(crate) fn remove(&mut self, records: &Records, record: Record) {
        self.sides.remove(&records.id(record));
        if self.answers(Directions::Backward) {
            self.backward.remove(records.number(record));
        }
    }

    /// Follows the records to where they have moved, and gives back what memory it can.
    #[cold]
    pub(crate) fn compact(&mut self, records: &Records, moves: &Moves) {
        self.forward.retain(|record| moves.if_live(record));
        self.backward.compact(records, moves);
        hash::shrink(&mut self.sides);
    }

    pub(crate) fn bytes(&self) -> usize {
        let sides = hash::bytes(&self.sides) + self.sides.values().map(Grow::bytes).sum::<usize>();
        sides + self.forward.bytes() + self.backward.bytes()
    }

    #[cfg(test)]
    pub(in crate::set) fn check(&self, store: &Store, view: View) {
        let (Arenas { signer, demodulation, .. }, records) = (&mut Arenas::new().unwrap(), &store.records);
        let (source, reader) = (&mut Source { view, generation: store.generation, signer }, &mut demodulation.reader);
        let mut directions = 0;
        for record in records.live() {
            let (clause, sides) = (records.clause(record).literals, self.sides(records.id(record)));
            directions += crate::rules::demodulation::left_sides(view, clause, sides).count();
            if self.answers(Directions::Backward) {
                reader.read_offered(source, clause).unwrap();
                self.backward.check(records, record, reader);
            }
        }
        assert!(!self.answers(Directions::Forward) || self.forward.check(records, reader, source) == directions);
        assert!(self.sides.keys().all(|&id| store.clause(id).is_ok()));
    }
}
