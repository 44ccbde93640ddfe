//! The set itself: clauses under the caller's ids, kept in step with the indices.

use super::arenas::Arenas;
use super::backward::search::{Backward, BackwardCall};
use super::demodulation::index::DemodulationIndex;
use super::forward::search::{Forward, ForwardCall};
use super::query::Query;
use super::store::Store;
use super::subsumption::SubsumptionIndex;
use crate::checker::Checker;
use crate::rules::demodulation::Sides;
use crate::support::grow::boxed;
use crate::terms::{Clause, Literal, Terms};
use crate::{Error, Result};

/// Which queries a set will be asked. It only keeps the index for those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directions {
    /// [`ClauseSet::forward`] only.
    Forward,
    /// [`ClauseSet::backward`] only.
    Backward,
    /// Both.
    Both,
}

/// Clauses under the caller's own ids, indexed for simplification. Many threads may query one set at once.
pub struct ClauseSet {
    pub(super) store: Store,
    pub(super) index: Index,
    /// Made by the first insertion that brings no checker.
    arenas: Option<Box<Arenas>>,
}

pub(super) enum Index {
    Subsumption(SubsumptionIndex),
    Demodulation(DemodulationIndex),
}

impl ClauseSet {
    /// An empty set of clauses from `terms`.
    pub fn new(terms: &Terms, directions: Directions) -> Self {
        let index = SubsumptionIndex::new(directions != Directions::Backward, directions != Directions::Forward);
        Self::with_index(terms, Index::Subsumption(index))
    }

    pub(super) fn with_index(terms: &Terms, index: Index) -> Self {
        Self { store: Store::new(terms), index, arenas: None }
    }

    /// Stores a copy of `clause` under an id that is not in use.
    pub fn insert(&mut self, terms: &Terms, id: u64, clause: &[Literal]) -> Result<()> {
        self.insert_signed_by(None, terms, id, clause, &[])
    }

    /// [`Self::insert`], but faster if `checker` has just been asked about the clause.
    pub fn insert_with(&mut self, terms: &Terms, checker: &mut Checker, id: u64, clause: &[Literal]) -> Result<()> {
        self.insert_signed_by(Some(&mut checker.set_arenas), terms, id, clause, &[])
    }

    pub(super) fn insert_signed_by(
        &mut self,
        arenas: Option<&mut Arenas>,
        terms: &Terms,
        id: u64,
        clause: &[Literal],
        sides: &[Sides],
    ) -> Result<()> {
        let (Self { store, index, arenas: own }, view) = (self, terms.view());
        store.insert(terms, id, clause, |store, record| {
            let arenas = match (arenas, own) {
                (Some(arenas), _) => arenas,
                (None, Some(arenas)) => arenas,
                (None, own) => own.insert(Arenas::new().and_then(boxed)?),
            };
            match index {
                Index::Subsumption(index) => index.insert(store, arenas, view, clause, record),
                Index::Demodulation(index) => index.insert(store, arenas, view, record, sides),
            }
        })
    }

    /// Removes a clause. Its id may be used again, and its terms are left for [`Terms::collect`].
    pub fn remove(&mut self, id: u64) -> Result<()> {
        let record = self.store.remove(id)?;
        match &mut self.index {
            Index::Subsumption(index) => index.remove(&mut self.store.records, record),
            Index::Demodulation(index) => index.remove(&self.store.records, record),
        }
        if let Some(moves) = self.store.compact_if_due() {
            match &mut self.index {
                Index::Subsumption(index) => index.compact(&mut self.store.records, &moves),
                Index::Demodulation(index) => index.compact(&self.store.records, &moves),
            }
        }
        Ok(())
    }

    /// What the stored clauses do to `clause`.
    pub fn forward<'a>(
        &self,
        terms: &Terms,
        checker: &mut Checker,
        clause: impl Into<Clause<'a>>,
        query: &mut Query,
    ) -> Result<Forward> {
        self.require_store(terms)?;
        let Index::Subsumption(SubsumptionIndex { forward: Some(index), .. }) = &self.index else {
            return Err(Error::invalid("the set was not made for forward queries"));
        };
        let (store, clause, vectors) = (&self.store, clause.into(), query.options.vectors);
        let answer = vectors.run(ForwardCall { index, store, terms, checker, clause, query });
        tidy_up(checker, clause);
        answer
    }

    /// Replaces `answer` by what `clause` does to the stored clauses.
    pub fn backward<'a>(
        &self,
        terms: &Terms,
        checker: &mut Checker,
        clause: impl Into<Clause<'a>>,
        query: &mut Query,
        answer: &mut Backward,
    ) -> Result<()> {
        self.require_store(terms)?;
        let Index::Subsumption(SubsumptionIndex { backward: Some(index), popularity, .. }) = &self.index else {
            return Err(Error::invalid("the set was not made for backward queries"));
        };
        let (records, clause, vectors) = (&self.store.records, clause.into(), query.options.vectors);
        let outcome = vectors.run(BackwardCall { index, popularity, records, terms, checker, clause, query, answer });
        tidy_up(checker, clause);
        outcome
    }

    /// The clause stored under `id`.
    pub fn clause(&self, id: u64) -> Result<&[Literal]> {
        self.store.clause(id)
    }

    /// Every id with its clause, in no particular order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u64, &[Literal])> {
        self.store.iter()
    }

    /// The number of clauses.
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there is no clause.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes that the set has allocated. Terms are counted by [`Terms::bytes`].
    pub fn bytes(&self) -> usize {
        let index = match &self.index {
            Index::Subsumption(index) => index.bytes(),
            Index::Demodulation(index) => index.bytes(),
        };
        self.store.bytes() + index
    }

    /// Whether `clause` is a slice of the set's own memory, as only a C caller can pass to `insert`.
    pub(crate) fn holds_memory_of(&self, clause: &[Literal]) -> bool {
        self.store.records.holds(clause.as_ptr().cast())
    }

    pub(crate) fn require_unused(&self, id: u64) -> Result<()> {
        self.store.require_unused(id)
    }

    /// Lets the set go on after a collection that kept its literals.
    pub(crate) fn note_collection(&mut self, terms: &Terms) {
        self.store.generation = terms.generation();
        self.store.start_epoch();
        if let Index::Subsumption(SubsumptionIndex { backward: Some(index), .. }) = &mut self.index {
            index.refresh(&self.store.records, terms.view());
        }
    }

    #[inline(always)]
    pub(crate) fn require_store(&self, terms: &Terms) -> Result<()> {
        self.store.require_terms(terms)
    }
}

/// Gives back the arenas that a query has grown too far. Looking at one that it has not used would cost a cache miss.
#[inline(always)]
fn tidy_up(checker: &mut Checker, clause: Clause) {
    checker.decider.trim();
    checker.set_arenas.trim();
    if !matches!(clause, Clause::Literals(_)) {
        checker.scratch.trim();
    }
}
