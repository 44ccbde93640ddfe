//! The backward index: the columns and, once they alone are too slow, a summary above them.

use super::columns::{self, Columns, STRIDE};
use super::summary::Summary;
use crate::error::OutOfMemory;
use crate::set::features::keys::Keys;
use crate::set::insertion::Insertion;
use crate::set::store::{Moves, Record, Records};
use crate::set::thresholds::{CANDIDATE, Trials};
use crate::support::simd::Lanes;
use crate::terms::View;

/// A set of fewer clauses has no summary.
const FEW_CLAUSES: usize = 64;

/// Invariant: a record's number is its slot in the columns, and the summary, if any, has the keys of every live one.
#[derive(Default)]
pub(crate) struct BackwardIndex {
    pub(super) columns: Columns,
    pub(super) summary: Option<Summary>,
    scans: Trials,
}

impl BackwardIndex {
    /// All of an insertion that can fail. What it leaves behind if the insertion does is only a weaker summary.
    #[inline(always)]
    pub(crate) fn prepare(&mut self, lanes: impl Lanes, new: &mut Insertion) -> Result<(), OutOfMemory> {
        self.columns.make_room()?;
        new.signed();
        let needs_summary = match &self.summary {
            Some(summary) => summary.is_outdated(self.columns.len()),
            None if self.scans.is_due(new.thresholds) => {
                let cost = self.cost_of_scan(lanes, new)?;
                self.scans.exceeds(cost, new.thresholds.costly_scan)
            }
            None => false,
        };
        if needs_summary {
            self.summarise(&new.store.records, new.view);
        }
        self.summary
            .iter_mut()
            .try_for_each(|summary| summary.push(new.arenas.signer.keys(new.view, new.clause)?, self.columns.slots))
    }

    #[inline(always)]
    pub(crate) fn insert_prepared(&mut self, new: &mut Insertion) {
        self.columns.push(&new.signed().offered(), new.record);
    }

    #[inline(always)]
    fn cost_of_scan(&self, lanes: impl Lanes, new: &mut Insertion) -> Result<usize, OutOfMemory> {
        let required = new.signed().required();
        columns::plan(new.popularity, &required, &mut new.arenas.plan)?;
        let mut cost = STRIDE * self.columns.pages.len();
        for page in &self.columns.pages {
            cost += CANDIDATE * page.offering(lanes, &page.alive, &new.arenas.plan).unwrap_or_default().count_ones();
        }
        Ok(cost)
    }

    /// Without memory for a summary, the columns still work.
    #[cold]
    fn summarise(&mut self, records: &Records, view: View) {
        (self.summary, self.scans) = Default::default();
        if self.columns.len() >= FEW_CLAUSES {
            self.summary = self.new_summary(records, view).ok();
        }
    }

    fn new_summary(&self, records: &Records, view: View) -> Result<Summary, OutOfMemory> {
        let (mut keys, mut sampled) = (Keys::default(), 0);
        let live = (0..self.columns.slots).filter_map(|slot| Some((slot, records.clause(self.columns.record(slot)?))));
        for (_, clause) in live.clone().step_by(self.columns.len() / FEW_CLAUSES).take(FEW_CLAUSES) {
            keys.read(view, clause.literals)?;
            keys.list_offered_joins()?;
            sampled += keys.paths.len() + keys.joins.len();
        }
        let mut summary = Summary::new(self.columns.len(), sampled / FEW_CLAUSES);
        for (slot, clause) in live {
            keys.read(view, clause.literals)?;
            summary.push(&mut keys, slot)?;
        }
        Ok(summary)
    }

    /// Remaking the summary takes the terms, which a removal does not have.
    pub(crate) fn refresh(&mut self, records: &Records, view: View) {
        if self.summary.as_ref().is_some_and(|summary| summary.is_outdated(self.columns.len())) {
            self.summarise(records, view);
        }
    }

    pub(crate) fn remove(&mut self, records: &Records, record: Record) {
        self.columns.remove(records.number(record));
    }

    /// Follows the records to where they have moved, and gives back what memory it can.
    pub(crate) fn compact(&mut self, moves: &Moves) {
        if self.columns.len() < FEW_CLAUSES {
            (self.summary, self.scans) = Default::default();
        }
        self.summary.iter_mut().for_each(|summary| summary.close_gaps(|slot| self.columns.record(slot).is_some()));
        self.columns.compact(moves);
    }

    pub(crate) fn bytes(&self) -> usize {
        self.columns.bytes() + self.summary.as_ref().map_or(0, Summary::bytes)
    }

    #[cfg(test)]
    pub(crate) fn check(&self, records: &Records, view: View) {
        assert_eq!(self.columns.len(), records.live().count());
        let mut keys = Keys::default();
        for record in records.live() {
            assert_eq!(self.columns.record(records.number(record)), Some(record));
            keys.read(view, records.clause(record).literals).unwrap();
            self.summary
                .iter()
                .for_each(|summary| summary.check(&mut keys, records.number(record), self.columns.slots));
        }
    }
}
