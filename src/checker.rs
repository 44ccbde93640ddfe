//! The entry to a check, and all the arenas that checks and queries reuse.

use crate::check::{Decider, Task};
use crate::matching::Possible;
use crate::rules::condensation::Condensation;
use crate::rules::demodulation::{Choice, Chooser, Premises, Rewrite, Rewrites, Sides, left_sides};
use crate::set::arenas::Arenas;
use crate::set::forward::memo::Memo;
use crate::support::meter::{Meter, Stop};
use crate::support::simd::{Kernel, Lanes};
use crate::terms::{Scratch, View};
use crate::witness::Witness;
use crate::{Clause, Engine, Literal, Options, Result, Rule, Statistics, Terms, Verdict, rules};

/// The working memory of checks and queries. Keep one for each thread: once warm, it allocates nothing.
pub struct Checker {
    pub(crate) decider: Decider,
    pub(crate) scratch: Scratch,
    pub(crate) set_arenas: Arenas,
    pub(crate) memo: Memo,
    pub(crate) rules: rules::Arenas,
}

impl Checker {
    /// A cold checker. It works with any store.
    pub fn new() -> Result<Self> {
        let (scratch, memo, rules) = Default::default();
        Ok(Self { decider: Decider::new()?, scratch, set_arenas: Arenas::new()?, memo, rules })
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
        let (main, mut prepared) = (main.into(), None);
        if let Clause::Literals(main) = main
            && options.engine == Engine::Auto
            && rule.cut().is_none_or(|position| position < main.len())
        {
            prepared = options.vectors.run(Prepare { decider: &mut self.decider, terms, side, main, rule });
            if prepared.is_some_and(Possible::is_nothing) && options.meter().spend(1).is_ok() {
                return Ok(Verdict::None);
            }
        }
        options.vectors.run(Check { checker: self, terms, side, main, rule, options, prepared })
    }

    /// Like [`Checker::check`], and with the witness if a rule applies.
    pub fn witness(
        &mut self,
        terms: &Terms,
        side: &[Literal],
        main: &[Literal],
        rule: Rule,
        options: &Options,
    ) -> Result<(Verdict, Option<Witness>)> {
        let mut witness = Witness::default();
        let verdict = self.witness_into(terms, side, main, rule, options, &mut witness)?;
        Ok((verdict, (!matches!(verdict, Verdict::None | Verdict::Unknown)).then_some(witness)))
    }

    /// Only changes `witness` if a rule applies.
    pub(crate) fn witness_into(
        &mut self,
        terms: &Terms,
        side: &[Literal],
        main: &[Literal],
        rule: Rule,
        options: &Options,
        witness: &mut Witness,
    ) -> Result<Verdict> {
        let verdict = self.check(terms, side, main, rule, options)?;
        if !matches!(verdict, Verdict::None | Verdict::Unknown) {
            self.decider.fresh_matcher();
            let (view, solution) = (terms.view(), self.decider.solution());
            let replayed = solution.matcher.replay(view, (side, main), &solution.placements, &mut Meter::unlimited());
            replayed.or_else(Stop::unless_fault)?;
            witness.describe(view, &solution.matcher, (side, main), &solution.placements)?;
            self.decider.trim();
        }
        Ok(verdict)
    }

    /// Replaces `answer` by the smallest subset of `clause` that the clause maps into.
    #[inline(always)]
    pub fn condense(
        &mut self,
        terms: &Terms,
        clause: &[Literal],
        options: &Options,
        answer: &mut Condensation,
    ) -> Result<()> {
        options.vectors.run(Condense { checker: self, terms, clause, options, answer })
    }

    /// Subsumption demodulation: shows `choose` the ways in which `side` rewrites `main`, until it accepts one, and puts
    /// that in `answer`. `sides` has an entry for each literal of `side`, or is empty to allow every direction.
    #[expect(clippy::too_many_arguments, reason = "those of a check, and the host's say")]
    pub fn demodulate(
        &mut self,
        terms: &Terms,
        side: &[Literal],
        sides: &[Sides],
        main: &[Literal],
        options: &Options,
        choose: &mut dyn FnMut(&Rewrite) -> bool,
        answer: &mut Rewrites,
    ) -> Result<()> {
        self.demodulate_scoped(terms, side, sides, main, options, &mut |rewrite| choose(rewrite).into(), answer)
    }

    /// [`Self::demodulate`] with a chooser that says how far each rejection reaches.
    #[expect(clippy::too_many_arguments, reason = "those of a check, and the host's say")]
    pub fn demodulate_scoped(
        &mut self,
        terms: &Terms,
        side: &[Literal],
        sides: &[Sides],
        main: &[Literal],
        options: &Options,
        choose: &mut dyn FnMut(&Rewrite) -> Choice,
        answer: &mut Rewrites,
    ) -> Result<()> {
        terms.view().require_clause(side).map_err(|error| error.at("side premise"))?;
        terms.view().require_clause(main).map_err(|error| error.at("main premise"))?;
        Sides::require_fit(sides, side)?;
        self.rules.demodulator.start();
        let premises = Premises { terms, side, main, id: 0 };
        let outcome = options.vectors.run(Demodulate { checker: self, premises, sides, options, choose });
        self.decider.trim();
        self.rules.demodulator.finish(outcome, answer)
    }

    /// The counts since this was last called.
    #[inline(always)]
    pub(crate) fn take_statistics(&mut self) -> Statistics {
        std::mem::take(&mut self.decider.statistics)
    }

    /// The counts since this checker was made.
    pub fn statistics(&self) -> Statistics {
        self.decider.statistics
    }
}

/// Most checks end here. As a kernel of its own it keeps its loops in registers, and needs no task and no error.
struct Prepare<'a> {
    decider: &'a mut Decider,
    terms: &'a Terms,
    side: &'a [Literal],
    main: &'a [Literal],
    rule: Rule,
}

impl Kernel for Prepare<'_> {
    type Output = Option<Possible>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Option<Possible> {
        self.decider.try_set_pair(lanes, self.terms.view(), (self.side, self.main), self.rule)
    }
}

struct Check<'a> {
    checker: &'a mut Checker,
    terms: &'a Terms,
    side: &'a [Literal],
    main: Clause<'a>,
    rule: Rule,
    options: &'a Options<'a>,
    /// What [`Prepare`] has found, if it applies.
    prepared: Option<Possible>,
}

impl Kernel for Check<'_> {
    type Output = Result<Verdict>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<Verdict> {
        let Self { checker: Checker { decider, scratch, .. }, terms, side, main, rule, options, prepared } = self;
        let is_flat = !matches!(main, Clause::Literals(_));
        let loaded = match (main, prepared) {
            (Clause::Literals(main), Some(_)) => Ok((terms.view(), main)),
            _ => load(scratch, decider, terms, (side, main), rule),
        };
        let verdict = match loaded {
            Ok((view, main)) => {
                let verdict = decide(lanes, decider, &mut Task::new(view, options), (side, main), (rule, prepared));
                verdict.or_else(|stop| stop.unless_fault().map(|()| Verdict::Unknown))
            }
            Err(error) => Err(error),
        };
        decider.trim();
        if is_flat {
            scratch.trim();
        }
        verdict
    }
}

#[inline(always)]
fn decide(
    lanes: impl Lanes,
    decider: &mut Decider,
    task: &mut Task,
    (side, main): (&[Literal], &[Literal]),
    (rule, prepared): (Rule, Option<Possible>),
) -> Result<Verdict, Stop> {
    let possible = match prepared {
        Some(possible) => task.meter.spend(1).map(|()| possible)?,
        None => decider.set_side(lanes, task, side, main, rule)?,
    };
    Ok(decider.decide_prepared(task, (side, main), (rule, possible), false)?.unwrap_or(Verdict::None))
}

/// Validates a check, and prepares its main premise.
#[inline(never)]
fn load<'a>(
    scratch: &'a mut Scratch,
    decider: &mut Decider,
    terms: &'a Terms,
    (side, main): (&[Literal], Clause<'a>),
    rule: Rule,
) -> Result<(View<'a>, &'a [Literal])> {
    terms.view().require_clause(side).map_err(|error| error.at("side premise"))?;
    let (view, main) = scratch.load(terms, main).map_err(|error| error.at("main premise"))?;
    rule.require_fit(main.len())?;
    decider.set_main(view, main);
    Ok((view, main))
}

struct Condense<'a> {
    checker: &'a mut Checker,
    terms: &'a Terms,
    clause: &'a [Literal],
    options: &'a Options<'a>,
    answer: &'a mut Condensation,
}

impl Kernel for Condense<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<()> {
        let (Checker { decider, rules, .. }, view) = (self.checker, self.terms.view());
        if !decider.try_set_main(view, self.clause) {
            view.require_clause(self.clause)?;
        }
        let outcome =
            rules.condenser.condense(lanes, decider, &mut Task::new(view, self.options), self.clause, self.answer);
        decider.trim();
        outcome
    }
}

struct Demodulate<'a, 'c> {
    checker: &'a mut Checker,
    premises: Premises<'a>,
    sides: &'a [Sides],
    options: &'a Options<'a>,
    choose: &'a mut Chooser<'c>,
}

impl Kernel for Demodulate<'_, '_> {
    type Output = Result<(), Stop>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<(), Stop> {
        let (Checker { decider, rules, .. }, premises) = (self.checker, self.premises);
        let task = &mut Task::new(premises.terms.view(), self.options);
        task.meter.spend(1)?;
        decider.set_main(task.view, premises.main);
        for direction in left_sides(task.view, premises.side, self.sides) {
            if rules.demodulator.try_direction(lanes, (decider, task), premises, direction, self.choose)? {
                break;
            }
        }
        Ok(())
    }
}
