//! The entry to a check, and the arenas that it reuses.

use super::narrow::{Fingerprinted, Narrow};
use super::paper::Paper;
use super::wide::Wide;
use super::{Engine, Options, Rule, Verdict};
use crate::matching::{Matcher, Placement};
use crate::support::meter::{Meter, Stop};
use crate::support::simd::{Kernel, Lanes};
use crate::terms::{Clause, Literal, Scratch, View};
use crate::{Result, Terms};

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

/// The working memory of checks and queries. Keep one for each thread: once warm, it allocates nothing.
pub struct Checker {
    pub(crate) decider: Decider,
    pub(crate) scratch: Scratch,
    pub(crate) set_arenas: crate::set::Arenas,
}

impl Checker {
    /// A cold checker. It works with any store.
    pub fn new() -> Result<Self> {
        let decider = Decider {
            matcher: Matcher::new()?,
            narrow: Narrow::new(),
            wide: Wide::default(),
            paper: Paper::default(),
            placements: Vec::new(),
            is_narrow_answer: false,
            statistics: Statistics::default(),
        };
        Ok(Self { decider, scratch: Scratch::default(), set_arenas: crate::set::Arenas::new()? })
    }

    /// What `side` does to `main`. Only the variables of `side` are bound; those of `main` act as constants.
    #[inline(always)]
    pub fn check<'a>(
        &mut self,
        terms: &Terms,
        side: &[Literal],
        main: impl Into<Clause<'a>>,
        rule: Rule,
        options: &Options,
    ) -> Result<Verdict> {
        options.vectors.run(Check { checker: self, terms, side, main: main.into(), rule, options })
    }

    /// The counts since this checker was made.
    pub fn statistics(&self) -> Statistics {
        self.decider.statistics
    }
}

struct Check<'a> {
    checker: &'a mut Checker,
    terms: &'a Terms,
    side: &'a [Literal],
    main: Clause<'a>,
    rule: Rule,
    options: &'a Options<'a>,
}

impl Kernel for Check<'_> {
    type Output = Result<Verdict>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<Verdict> {
        let Self { checker, terms, side, main, rule, options } = self;
        let view = terms.view();
        view.require_clause(side).map_err(|error| error.at("side premise"))?;
        let (view, main) = match main {
            Clause::Literals(main) if checker.decider.narrow.try_set_main(view, main) => (view, main),
            _ => load_main(&mut checker.scratch, &mut checker.decider, terms, main)?,
        };
        rule.require_fit(main.len())?;
        let mut task = Task::new(view, options);
        match checker.decider.decide(lanes, &mut task, side, main, rule) {
            Ok(verdict) => Ok(verdict),
            Err(stop) => stop.unless_fault().map(|()| Verdict::Unknown),
        }
    }
}

#[inline(never)]
fn load_main<'a>(
    scratch: &'a mut Scratch,
    decider: &mut Decider,
    terms: &'a Terms,
    main: Clause<'a>,
) -> Result<(View<'a>, &'a [Literal])> {
    let (view, main) = scratch.load(terms, main).map_err(|error| error.at("main premise"))?;
    decider.set_main(view, main);
    Ok((view, main))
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
    pub(super) matcher: Matcher,
    narrow: Narrow,
    wide: Wide,
    paper: Paper,
    /// Where L's literals went, unless `narrow` knows.
    placements: Vec<Placement>,
    is_narrow_answer: bool,
    pub(crate) statistics: Statistics,
}

impl Decider {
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
    pub(super) fn placement(&self, row: usize) -> Placement {
        if self.is_narrow_answer { self.narrow.placement(row) } else { self.placements[row] }
    }
}
