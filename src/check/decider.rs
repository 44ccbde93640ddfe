//! The entry to a pair: it prepares the premises, picks the method, and owns the memory.
//!
//! Every use has the same steps: [`Decider::set_main`]; for each side premise, [`Decider::set_side`] and then its goals;
//! and at the end of the call, [`Decider::trim`].

use super::goal::{Acceptor, AnySolution, Goal, Pair, SHORT, Solution};
use super::hard_goals::HardGoals;
use super::long_plan::LongPlan;
use super::options::{Engine, Rule, Verdict};
use super::search::NO_DEPTH;
use super::short_plan::ShortPlan;
use super::stages::Stages;
use super::task::{Statistics, Task};
use crate::error::OutOfMemory;
use crate::matching::{Fingerprinted, Matcher, Placement, Possible, Pruner};
use crate::support::grow::Grow;
use crate::support::meter::Stop;
use crate::support::simd::Lanes;
use crate::terms::{Literal, View};

/// Once the largest arenas of the hard goals have grown beyond this, all of them are given back.
const MOST_BYTES_KEPT: usize = 2 << 20;
/// The goals of subsumption resolution from which it pays to wait for a subsumption.
const FEWEST_CUTS_TO_POSTPONE: u32 = 3;
/// Those from which it pays to try them all as one first.
const FEWEST_CUTS_TO_RELAX: u32 = 12;

/// How the goals of a pair are met.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    /// The stages of `auto`, with one plan or the other.
    Short,
    Long,
    /// The engines `direct` and `indirect`.
    Solver,
}

impl Method {
    #[inline(always)]
    fn of(task: &Task, pair: Pair) -> Self {
        match task.options.engine {
            Engine::Auto if pair.is_short() => Self::Short,
            Engine::Auto => Self::Long,
            Engine::Direct | Engine::Indirect => Self::Solver,
        }
    }
}

/// Decides pairs of validated clauses.
pub(crate) struct Decider {
    short_plan: ShortPlan,
    long_plan: LongPlan,
    pruner: Pruner,
    pub(super) stages: Stages,
    pub(crate) statistics: Statistics,
}

impl Decider {
    pub(crate) fn new() -> Result<Self, OutOfMemory> {
        let (long_plan, pruner, statistics) = Default::default();
        Ok(Self { short_plan: ShortPlan::new()?, long_plan, pruner, stages: Stages::new()?, statistics })
    }

    /// [`Self::set_main`] with validation in the same pass. Returns `false` if the clause is invalid or long.
    #[inline(always)]
    pub(crate) fn try_set_main(&mut self, view: View, main: &[Literal]) -> bool {
        self.short_plan.forget_main();
        self.long_plan.forget_main();
        self.short_plan.candidates.try_set_main(view, main)
    }

    /// Validates and prepares both premises for the engine `auto`, and returns what is left of `rule` without any
    /// matching. It is `None` if one of them is invalid or long.
    #[inline(always)]
    pub(crate) fn try_set_pair(
        &mut self,
        lanes: impl Lanes,
        view: View,
        (side, main): (&[Literal], &[Literal]),
        rule: Rule,
    ) -> Option<Possible> {
        // The main premise comes first, so that its words reach the cache before a vector load asks for them.
        let is_valid = side.len() <= SHORT && self.try_set_main(view, main) && view.visit_literals(side, |_, _, _| ());
        if is_valid { Some(self.short_plan.candidates.set_side(lanes, view, side, main.len(), rule)) } else { None }
    }

    /// Prepares a main premise, for any number of side premises.
    #[inline(always)]
    pub(crate) fn set_main(&mut self, view: View, main: &(impl Fingerprinted + ?Sized)) {
        self.short_plan.forget_main();
        self.long_plan.forget_main();
        self.short_plan.candidates.set_main(view, main);
    }

    /// Prepares a side premise, and returns what is left of `rule` without any matching.
    #[inline(always)]
    pub(crate) fn set_side(
        &mut self,
        lanes: impl Lanes,
        task: &mut Task,
        side: &(impl Fingerprinted + ?Sized),
        main: &[Literal],
        rule: Rule,
    ) -> Result<Possible, Stop> {
        task.meter.spend(1)?;
        let pair = Pair { side: side.literals(), main };
        match Method::of(task, pair) {
            Method::Short => Ok(self.short_plan.candidates.set_side(lanes, task.view, side, main.len(), rule)),
            Method::Long | Method::Solver => self.set_side_slowly(task, pair, rule),
        }
    }

    #[inline(never)]
    fn set_side_slowly(&mut self, task: &mut Task, pair: Pair, rule: Rule) -> Result<Possible, Stop> {
        let stages = &mut self.stages;
        stages.may_have_grown = true;
        let placements = &mut stages.solution.placements;
        placements.try_extend((placements.len()..pair.side.len()).map(|_| Placement::default()))?;
        if Method::of(task, pair) == Method::Long {
            stages.search.make_room(pair)?;
            return self.long_plan.set_side(task, pair, rule);
        }
        let possible = rule.within(self.pruner.prune(task.view, pair.side, pair.main)?);
        stages.hard_goals.sat_method.set_pair(possible.resolution && task.options.shares_match_set);
        Ok(possible)
    }

    /// Decides a pair whose main premise was given to [`Self::set_main`].
    #[inline(always)]
    pub(crate) fn decide(
        &mut self,
        lanes: impl Lanes,
        task: &mut Task,
        side: &(impl Fingerprinted + ?Sized),
        main: &[Literal],
        rule: Rule,
    ) -> Result<Verdict, Stop> {
        Ok(self.decide_or_postpone(lanes, task, side, main, rule, false)?.unwrap_or(Verdict::None))
    }

    /// With `may_postpone`, it gives `None` for a pair that does not subsume and would take several searches to resolve.
    /// A forward query asks about those again at its end, which it seldom reaches where they are many.
    #[inline(always)]
    pub(crate) fn decide_or_postpone(
        &mut self,
        lanes: impl Lanes,
        task: &mut Task,
        side: &(impl Fingerprinted + ?Sized),
        main: &[Literal],
        rule: Rule,
        may_postpone: bool,
    ) -> Result<Option<Verdict>, Stop> {
        let possible = self.set_side(lanes, task, side, main, rule)?;
        self.decide_prepared(task, (side.literals(), main), (rule, possible), may_postpone)
    }

    /// The paper's Algorithm 3: subsumption first, since it is the stronger.
    #[inline(always)]
    pub(crate) fn decide_prepared(
        &mut self,
        task: &mut Task,
        (side, main): (&[Literal], &[Literal]),
        (rule, possible): (Rule, Possible),
        may_postpone: bool,
    ) -> Result<Option<Verdict>, Stop> {
        if possible.is_nothing() {
            return Ok(Some(Verdict::None));
        }
        let pair = Pair { side, main };
        let method = Method::of(task, pair);
        self.stages.solution.matcher.clear();
        self.stages.forget_goals();
        if possible.subsumption && self.meet(method, task, pair, Goal::new(rule.counts_literals()), &mut AnySolution)? {
            return Ok(Some(Verdict::Subsumed));
        }
        if !possible.resolution {
            return Ok(Some(Verdict::None));
        }
        let cut = if method == Method::Short {
            let cuts = self.short_plan.costly_cuts(pair.side.len());
            if may_postpone && cuts >= FEWEST_CUTS_TO_POSTPONE {
                return Ok(None);
            }
            if cuts >= FEWEST_CUTS_TO_RELAX && self.stages.refutes_all_cuts(&mut self.short_plan, task, pair)? {
                return Ok(Some(Verdict::None));
            }
            self.stages.resolve(&mut self.short_plan, task, pair, rule.cut())?
        } else {
            self.resolve_slowly(task, pair, rule.cut())?
        };
        Ok(Some(cut.map_or(Verdict::None, Verdict::Resolved)))
    }

    #[inline(never)]
    fn resolve_slowly(&mut self, task: &mut Task, pair: Pair, only: Option<usize>) -> Result<Option<usize>, Stop> {
        let stages = &mut self.stages;
        match Method::of(task, pair) {
            Method::Solver => stages.hard_goals.sat_method.resolve(task, &mut stages.solution, pair, only),
            _ => stages.resolve(&mut self.long_plan, task, pair, only),
        }
    }

    /// Shows `acceptor` the solutions of the prepared pair that extend the matcher's substitution, until it takes one.
    pub(crate) fn include(
        &mut self,
        task: &mut Task,
        pair: (&[Literal], &[Literal]),
        goal: Goal,
        acceptor: &mut dyn Acceptor,
    ) -> Result<bool, Stop> {
        self.stages.forget_goals();
        self.include_again(task, pair, goal, acceptor)
    }

    /// Another goal, which profits from what the earlier ones have set up. The substitution may have grown since, but a
    /// solution need not respect what was added.
    pub(crate) fn include_again(
        &mut self,
        task: &mut Task,
        (side, main): (&[Literal], &[Literal]),
        goal: Goal,
        acceptor: &mut dyn Acceptor,
    ) -> Result<bool, Stop> {
        let pair = Pair { side, main };
        self.meet(Method::of(task, pair), task, pair, goal, acceptor)
    }

    /// Whether the search has given up on one of the goals since [`Self::include`].
    pub(crate) fn was_hard(&self) -> bool {
        self.stages.hard_goals.has_pair()
    }

    #[inline(always)]
    fn meet(
        &mut self,
        method: Method,
        task: &mut Task,
        pair: Pair,
        goal: Goal,
        acceptor: &mut dyn Acceptor,
    ) -> Result<bool, Stop> {
        let stages = &mut self.stages;
        match method {
            Method::Short => stages.include(&mut self.short_plan, task, (pair, goal), acceptor),
            Method::Long => stages.include(&mut self.long_plan, task, (pair, goal), acceptor),
            Method::Solver => stages.hard_goals.sat_method.include(task, &mut stages.solution, (pair, goal), acceptor),
        }
    }

    /// Ends a call: completes the statistics, and gives back what a huge clause or term has made it allocate. It forgets
    /// the premises and the substitution, but not the placements.
    #[inline(always)]
    pub(crate) fn trim(&mut self) {
        self.stages.solution.matcher.trim();
        if self.stages.may_have_grown {
            self.trim_rare_arenas();
        }
    }

    #[cold]
    fn trim_rare_arenas(&mut self) {
        let Stages { hard_goals, may_have_grown, .. } = &mut self.stages;
        *may_have_grown = false;
        let (solver_calls, conflicts) = std::mem::take(&mut hard_goals.sat_method.counts);
        self.statistics.solver_calls += solver_calls;
        self.statistics.conflicts += conflicts;
        if hard_goals.bytes() > MOST_BYTES_KEPT {
            *hard_goals = HardGoals::default();
        }
        if self.long_plan.is_bloated() {
            self.long_plan = LongPlan::default();
        }
    }

    /// The columns of a short main premise that fingerprints allow a literal of their sign.
    #[inline(always)]
    pub(crate) fn candidates(&self, lanes: impl Lanes, view: View, pattern: Literal, columns: usize) -> u64 {
        self.short_plan.candidates.of(lanes, view, pattern, columns)
    }

    /// The matcher with no binding. What the caller binds holds for the goals that follow.
    #[inline(always)]
    pub(crate) fn fresh_matcher(&mut self) -> &mut Matcher {
        let matcher = &mut self.stages.solution.matcher;
        matcher.clear();
        matcher.stamp = NO_DEPTH;
        matcher
    }

    /// Where the rows went in the last solution.
    pub(crate) fn solution(&mut self) -> &mut Solution {
        &mut self.stages.solution
    }
}
