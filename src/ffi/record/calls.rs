//! What each call writes to the dump.

use super::recorder::Recording;
use crate::ffi::handle::Call;
use crate::support::grow::{Grow, collected, try_insert};
use crate::terms::Scratch;
use crate::text::writer::{Modifiers, Pen};
use crate::text::{ListedRewrite, Names};
use crate::{Backward, Clause, ClauseSet, Condensation, Literal, Result, Rewrite, Rule, Sides, Verdict};

#[derive(Clone, Copy)]
pub(crate) struct RecordedSet<'a> {
    /// What dumps know the set by.
    pub(crate) serial: u64,
    pub(crate) clauses: &'a ClauseSet,
}

fn sides_of(clauses: &ClauseSet, id: u64) -> Result<Vec<Sides>> {
    if clauses.demodulation().is_some() { clauses.sides(id) } else { Ok(Vec::new()) }
}

impl Call<'_> {
    fn record(&self, write: impl FnOnce(&mut Recording, &Names) -> Result<()>) {
        self.handle.recorder.record(|recording| write(recording, &*self.handle.names.lock()?));
    }

    fn pen<'a>(&'a self, recording: &'a mut Recording, names: &'a Names) -> Pen<'a> {
        recording.writer.pen(self.terms, self.terms.view(), names)
    }

    /// Makes `set` the dump's current one. If the dump has not seen it, writes its clauses and returns `true`.
    fn select(&self, recording: &mut Recording, names: &Names, set: RecordedSet) -> Result<bool> {
        let RecordedSet { serial, clauses } = set;
        let known = recording.sets.get(&serial).copied();
        let number = known.unwrap_or(recording.sets_numbered);
        let is_another = std::mem::replace(&mut recording.current_set, number) != number;
        if known.is_none() && clauses.demodulation().is_some() {
            self.pen(recording, names).demodulation_set(number)?;
        } else if is_another {
            self.pen(recording, names).numbered("set", number)?;
        }
        if known.is_none() {
            recording.sets_numbered += 1;
            try_insert(&mut recording.sets, serial, number)?;
            let mut stored = collected(clauses.iter())?;
            stored.sort_unstable_by_key(|&(id, _)| id);
            for (id, clause) in stored {
                self.pen(recording, names).insert(id, clause, &sides_of(clauses, id)?)?;
                recording.flush()?;
            }
        }
        Ok(known.is_none())
    }

    #[cold]
    pub(crate) fn record_pair(&self, side: &[Literal], main: &[Literal], rule: Rule, verdict: Verdict) {
        let modifiers = Modifiers { rule, ..Modifiers::default() };
        self.record(|recording, names| self.pen(recording, names).check(Some(side), main, verdict, &modifiers));
    }

    /// Records that `id` has been inserted with a clause, or removed.
    #[cold]
    pub(crate) fn record_change(&self, set: RecordedSet, id: u64, inserted: Option<&[Literal]>) {
        self.record(|recording, names| match (self.select(recording, names, set)?, inserted) {
            (true, _) => Ok(()),
            (false, Some(clause)) => self.pen(recording, names).insert(id, clause, &sides_of(set.clauses, id)?),
            (false, None) => self.pen(recording, names).numbered("remove", id),
        });
    }

    #[cold]
    pub(crate) fn record_discard(&self, serial: u64) {
        self.record(|recording, names| {
            recording
                .sets
                .remove(&serial)
                .map_or(Ok(()), |number| self.pen(recording, names).numbered("discard", number))
        });
    }

    #[cold]
    pub(crate) fn record_forward(&self, set: RecordedSet, clause: Clause, verdict: Verdict, modifiers: &Modifiers) {
        self.record(|recording, names| {
            self.select(recording, names, set)?;
            let mut scratch = Scratch::default();
            let (view, main) = scratch.load(self.terms, clause)?;
            recording.writer.pen(self.terms, view, names).check(None, main, verdict, modifiers)
        });
    }

    #[cold]
    pub(crate) fn record_backward(&self, set: RecordedSet, clause: Clause, answer: &Backward, modifiers: &Modifiers) {
        self.record(|recording, names| {
            self.select(recording, names, set)?;
            let mut scratch = Scratch::default();
            let (view, side) = scratch.load(self.terms, clause)?;
            recording.writer.pen(self.terms, view, names).backward(side, answer, modifiers)
        });
    }

    #[cold]
    pub(crate) fn record_condensation(&self, clause: &[Literal], answer: &Condensation) {
        self.record(|recording, names| self.pen(recording, names).condensation(clause, answer));
    }

    /// `set` stands in for the premise that is missing.
    #[cold]
    pub(crate) fn record_demodulation(
        &self,
        set: Option<RecordedSet>,
        side: Option<&[Literal]>,
        main: Option<&[Literal]>,
        accepted: &[Rewrite],
        rejected: &[Rewrite],
        modifiers: &Modifiers,
    ) {
        let list = |rewrites: &[Rewrite]| -> Result<_> {
            let mut listed = Vec::new();
            for rewrite in rewrites {
                let side = side.map_or_else(|| set.expect("a query has a set").clauses.clause(rewrite.id), Ok)?;
                listed.try_push(ListedRewrite::of(self.terms.view(), side, rewrite)?)?;
            }
            // Many differ only in what a dump leaves out.
            listed.sort_unstable();
            listed.dedup();
            Ok(listed)
        };
        self.record(|recording, names| {
            set.map(|set| self.select(recording, names, set)).transpose()?;
            self.pen(recording, names).demodulation(side, main, &list(accepted)?, &list(rejected)?, modifiers)
        });
    }
}
