//! Subsumption demodulation against the stored clauses.

use super::index::DemodulationIndex;
use super::subterms::{Reader, Source};
use crate::check::Task;
use crate::checker::Checker;
use crate::rules::demodulation::{Choice, Chooser, Direction, Premises, Rewrite, Rewrites, Sides, left_sides};
use crate::set::arenas::Arenas;
use crate::set::clause_set::{ClauseSet, Directions, Index};
use crate::set::query::Query;
use crate::set::store::Record;
use crate::support::grow::{Grow, collected, filled};
use crate::support::meter::Stop;
use crate::support::simd::{Kernel, Lanes};
use crate::terms::{Literal, Terms};
use crate::{Error, Result};

/// A stored clause that has passed an index, with a direction of the side premise.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) record: Record,
    pub(super) direction: Direction,
}

/// The working memory of insertions and queries.
#[derive(Default)]
pub(crate) struct DemodulationArenas {
    pub(super) reader: Reader,
    plans: [Vec<u32>; 2],
    candidates: Vec<Candidate>,
}

impl ClauseSet {
    /// An empty set that answers [`Self::demodulate_forward`], [`Self::demodulate_backward`] or both, and no other query.
    pub fn for_demodulation(terms: &Terms, directions: Directions) -> Self {
        Self::with_index(terms, Index::Demodulation(DemodulationIndex::new(directions)))
    }

    /// The directions that the set was made for by [`Self::for_demodulation`].
    pub fn demodulation(&self) -> Option<Directions> {
        let Index::Demodulation(index) = &self.index else { return None };
        Some(index.directions)
    }

    /// [`Self::insert`], with the sides of each literal that may be left sides. An empty list allows all.
    pub fn insert_demodulator(&mut self, terms: &Terms, id: u64, clause: &[Literal], sides: &[Sides]) -> Result<()> {
        self.insert_demodulator_with(None, terms, id, clause, sides)
    }

    /// The same, but faster if the arenas are those of a checker that has just been asked about the clause.
    pub(crate) fn insert_demodulator_with(
        &mut self,
        arenas: Option<&mut Arenas>,
        terms: &Terms,
        id: u64,
        clause: &[Literal],
        sides: &[Sides],
    ) -> Result<()> {
        self.require_demodulation(None)?;
        Sides::require_fit(sides, clause)?;
        self.insert_signed_by(arenas, terms, id, clause, sides)
    }

    /// The sides that a clause was stored with, one entry for each literal.
    pub fn sides(&self, id: u64) -> Result<Vec<Sides>> {
        let (length, sides) = (self.clause(id)?.len(), self.require_demodulation(None)?.sides(id));
        Ok(if sides.is_empty() { filled(length, Sides::BOTH) } else { collected(sides.iter().copied()) }?)
    }

    /// Shows `choose` the ways in which stored clauses rewrite `main`, until it accepts one, and puts that in `answer`.
    /// Of `query`, the options and the excluded clause count.
    pub fn demodulate_forward(
        &self,
        terms: &Terms,
        checker: &mut Checker,
        main: &[Literal],
        query: &Query,
        choose: &mut dyn FnMut(&Rewrite) -> bool,
        answer: &mut Rewrites,
    ) -> Result<()> {
        self.demodulate_forward_scoped(terms, checker, main, query, &mut |rewrite| choose(rewrite).into(), answer)
    }

    /// [`Self::demodulate_forward`] with a chooser that says how far each rejection reaches.
    pub fn demodulate_forward_scoped(
        &self,
        terms: &Terms,
        checker: &mut Checker,
        main: &[Literal],
        query: &Query,
        choose: &mut dyn FnMut(&Rewrite) -> Choice,
        answer: &mut Rewrites,
    ) -> Result<()> {
        let index = self.require_demodulation(Some(Directions::Forward))?;
        Call { set: self, index, terms, checker, clause: main, sides: None, query, choose }.answer(answer)
    }

    /// Shows `choose` the ways in which `side` rewrites each stored clause, until it accepts one for that clause, and
    /// puts those in `answer`. Of `query`, the options, the excluded clause and the limit on hits count.
    #[expect(clippy::too_many_arguments, reason = "those of the forward query, and the sides")]
    pub fn demodulate_backward(
        &self,
        terms: &Terms,
        checker: &mut Checker,
        side: &[Literal],
        sides: &[Sides],
        query: &Query,
        choose: &mut dyn FnMut(&Rewrite) -> bool,
        answer: &mut Rewrites,
    ) -> Result<()> {
        self.demodulate_backward_scoped(terms, checker, side, sides, query, &mut |it| choose(it).into(), answer)
    }

    /// [`Self::demodulate_backward`] with a chooser that says how far each rejection reaches.
    #[expect(clippy::too_many_arguments, reason = "those of the forward query, and the sides")]
    pub fn demodulate_backward_scoped(
        &self,
        terms: &Terms,
        checker: &mut Checker,
        side: &[Literal],
        sides: &[Sides],
        query: &Query,
        choose: &mut dyn FnMut(&Rewrite) -> Choice,
        answer: &mut Rewrites,
    ) -> Result<()> {
        let index = self.require_demodulation(Some(Directions::Backward))?;
        Sides::require_fit(sides, side)?;
        Call { set: self, index, terms, checker, clause: side, sides: Some(sides), query, choose }.answer(answer)
    }

    fn require_demodulation(&self, wanted: Option<Directions>) -> Result<&DemodulationIndex> {
        match (&self.index, wanted) {
            (Index::Demodulation(index), _) if wanted.is_none_or(|wanted| index.answers(wanted)) => Ok(index),
            (_, Some(Directions::Forward)) => Err(Error::invalid("the set was not made for forward demodulation")),
            (_, Some(_)) => Err(Error::invalid("the set was not made for backward demodulation")),
            (_, None) => Err(Error::invalid("the set was not made for demodulation")),
        }
    }
}

struct Call<'a, 'q, 'c> {
    set: &'a ClauseSet,
    index: &'a DemodulationIndex,
    terms: &'a Terms,
    checker: &'a mut Checker,
    clause: &'a [Literal],
    /// `None` if the clause is the main premise.
    sides: Option<&'a [Sides]>,
    query: &'a Query<'q>,
    choose: &'a mut Chooser<'c>,
}

impl Call<'_, '_, '_> {
    fn answer(mut self, answer: &mut Rewrites) -> Result<()> {
        self.set.require_store(self.terms)?;
        self.terms.view().require_clause(self.clause)?;
        self.checker.rules.demodulator.start();
        let outcome = self.query.options.vectors.run(&mut self);
        self.checker.decider.trim();
        self.checker.set_arenas.demodulation.candidates.release_if_large();
        self.checker.rules.demodulator.finish(outcome, answer)
    }
}

impl Kernel for &mut Call<'_, '_, '_> {
    type Output = Result<(), Stop>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<(), Stop> {
        let (Checker { decider, rules, set_arenas, .. }, view) = (&mut *self.checker, self.terms.view());
        let DemodulationArenas { reader, plans, candidates } = &mut set_arenas.demodulation;
        let source = &mut Source { view, generation: self.terms.generation(), signer: &mut set_arenas.signer };
        let (task, records) = (&mut Task::new(view, &self.query.options), &self.set.store.records);
        task.meter.spend(1)?;
        candidates.clear();
        let mut limit = 1;
        if let Some(sides) = self.sides {
            for direction in left_sides(view, self.clause, sides) {
                reader.read_required(source, self.clause, direction)?;
                task.meter.spend(1 + reader.symbols.len())?;
                let found = |record| candidates.try_push(Candidate { record, direction });
                self.index.backward.find(lanes, reader, plans, &mut task.meter, found)?;
            }
            limit = self.query.hit_limit.unwrap_or(usize::MAX);
        } else {
            reader.read_offered(source, self.clause)?;
            self.index.forward.find(lanes, records, reader, &mut task.meter, candidates)?;
            decider.set_main(view, self.clause);
        }
        candidates.sort_unstable_by_key(|candidate| (records.id(candidate.record), candidate.direction));
        candidates.dedup_by_key(|candidate| (candidate.record, candidate.direction));
        for pair in candidates.chunk_by(|one, next| one.record == next.record) {
            let (id, stored) = (records.id(pair[0].record), records.clause(pair[0].record));
            if rules.demodulator.accepted() >= limit {
                break;
            }
            if self.query.excluded == Some(id) {
                continue;
            }
            let mut premises = Premises { terms: self.terms, side: stored.literals, main: self.clause, id };
            if self.sides.is_some() {
                (premises.side, premises.main) = (self.clause, stored.literals);
                decider.set_main(view, &stored);
            }
            for &Candidate { direction, .. } in pair {
                decider.statistics.candidates += 1;
                if rules.demodulator.try_direction(lanes, (decider, task), premises, direction, self.choose)? {
                    break;
                }
            }
        }
        Ok(())
    }
}
