//! Takes a pair through the stages.

use super::narrow::{Fingerprinted, Narrow};
use super::paper::Paper;
use super::wide::Wide;
use super::{Engine, Options, Rule, Verdict};
use crate::error::OutOfMemory;
use crate::matching::{Matcher, Placement};
use crate::support::meter::{Meter, Stop};
use crate::support::simd::Lanes;
use crate::terms::{Literal, View};

/// Counts of the work that went past the first stage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Stored clauses that passed a set's filter and were checked.
    pub candidates: u64,
    /// Formulas given to the SAT solver.
    pub solver_calls: u64,
    /// The solver's conflicts.
    pub conflicts: u64,
}

/// What the pairs of one call share.
pub(crate) struct Task<'a> {
    pub(crate) view: View<'a>,
    pub(crate) options: &'a Options<'a>,
    pub(crate) meter: Meter<'a>,
}

impl<'a> Task<'a> {
    #[inline(always)]
    pub(crate) fn new(view: View<'a>, options: &'a Options<'a>) -> Self {
        Self { view, options, meter: options.meter() }
    }
}

/// What a bounded search leaves.
#[derive(Clone, Copy)]
pub(super) enum Attempt {
    Decided(Verdict),
    /// The search gave up on this much of the question.
    Open(Rule),
}

/// Runs the stages on validated clauses.
pub(crate) struct Decider {
    pub(crate) matcher: Matcher,
    narrow: Narrow,
    wide: Wide,
    paper: Paper,
    /// Where L's literals went, unless `narrow` knows.
    placements: Vec<Placement>,
    is_narrow_answer: bool,
    pub(crate) statistics: Statistics,
}

impl Decider {
    pub(crate) fn new() -> Result<Self, OutOfMemory> {
        Ok(Self {
            matcher: Matcher::new()?,
            narrow: Narrow::new(),
            wide: Wide::default(),
            paper: Paper::default(),
            placements: Vec::new(),
            is_narrow_answer: false,
            statistics: Statistics::default(),
        })
    }

    /// [`Self::set_main`] with validation in the same pass. Returns `false` if the clause is invalid or long.
    #[inline(always)]
    pub(crate) fn try_set_main(&mut self, view: View, main: &[Literal]) -> bool {
        self.narrow.try_set_main(view, main)
    }

    /// Prepares a main premise, for any number of side premises.
    #[inline(always)]
    pub(crate) fn set_main(&mut self, view: View, main: &(impl Fingerprinted + ?Sized)) {
        self.narrow.set_main(view, main);
    }

    /// Decides a pair whose main premise was given to [`Self::set_main`].
    #[inline(always)]
    pub(crate) fn decide(
        &mut self,
        lanes: impl Lanes,
        task: &mut Task,
        side: &(impl Fingerprinted + ?Sized),
        main: &[Literal],
        mut rule: Rule,
    ) -> Result<Verdict, Stop> {
        task.meter.spend(1)?;
        if task.options.engine == Engine::Auto && Narrow::fits(side.literals(), main) {
            self.is_narrow_answer = true;
            match self.narrow.decide(lanes, task, &mut self.matcher, side, main, rule)? {
                Attempt::Decided(verdict) => return Ok(verdict),
                Attempt::Open(rest) => rule = rest,
            }
        }
        self.decide_slowly(task, side.literals(), main, rule)
    }

    #[inline(never)]
    fn decide_slowly(
        &mut self,
        task: &mut Task,
        side: &[Literal],
        main: &[Literal],
        mut rule: Rule,
    ) -> Result<Verdict, Stop> {
        self.is_narrow_answer = false;
        if task.options.engine == Engine::Auto && !Narrow::fits(side, main) {
            match self.wide.decide(task, &mut self.matcher, (side, main), rule, &mut self.placements)? {
                Attempt::Decided(verdict) => return Ok(verdict),
                Attempt::Open(rest) => rule = rest,
            }
        }
        let outcome = self.paper.decide(task, &mut self.matcher, (side, main), rule, &mut self.placements);
        let (solver_calls, conflicts) = self.paper.finish();
        self.statistics.solver_calls += solver_calls;
        self.statistics.conflicts += conflicts;
        outcome
    }

    /// Where literal `row` of L went, after a verdict that a rule applies.
    pub(crate) fn placement(&self, row: usize) -> Placement {
        if self.is_narrow_answer { self.narrow.placement(row) } else { self.placements[row] }
    }
}
