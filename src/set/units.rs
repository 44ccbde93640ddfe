//! The forward index of ground unit clauses. Such a clause only acts on its own atom, so a hash map is exact, and
//! searches that hold little else are spared signatures and the tree.

use super::records::Record;
use crate::Literal;
use crate::error::OutOfMemory;
use crate::support::hash::RunMap;

const NONE: Record = Record::MAX;

#[derive(Default)]
pub(super) struct GroundUnits {
    /// By atom: the negative unit and the positive one.
    records: RunMap<u32, [Record; 2]>,
}

/// The atom and the sign, if the clause is a ground unit.
#[inline(always)]
fn key(clause: &[Literal]) -> Option<(u32, usize)> {
    match clause {
        [literal] if literal.0.is_ground() => Some((literal.0.index() as u32, usize::from(literal.is_positive()))),
        _ => None,
    }
}

impl GroundUnits {
    /// Returns whether the clause was taken. A second copy of a unit is not.
    #[inline(always)]
    pub(super) fn insert(&mut self, clause: &[Literal], record: Record) -> Result<bool, OutOfMemory> {
        let Some((atom, sign)) = key(clause) else { return Ok(false) };
        self.records.try_reserve(1)?;
        let slot = &mut self.records.entry(atom).or_insert([NONE; 2])[sign];
        if *slot == NONE {
            *slot = record;
        }
        Ok(*slot == record)
    }

    /// Returns whether the clause was here.
    pub(super) fn remove(&mut self, clause: &[Literal], record: Record) -> bool {
        let Some((atom, sign)) = key(clause) else { return false };
        if self.records.get(&atom).is_none_or(|records| records[sign] != record) {
            return false;
        }
        if let Some(records) = self.records.get_mut(&atom).filter(|records| records[1 - sign] != NONE) {
            records[sign] = NONE;
        } else {
            self.records.remove(&atom);
        }
        true
    }

    /// The unit with the atom of `literal` and the opposite sign, and the one that is `literal`.
    #[inline(always)]
    pub(super) fn get(&self, literal: Literal) -> Option<[Option<Record>; 2]> {
        let (atom, sign) = key(&[literal])?;
        let records = self.records.get(&atom)?;
        Some([records[1 - sign], records[sign]].map(|record| (record != NONE).then_some(record)))
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        crate::support::hash::bytes(&self.records)
    }
}
