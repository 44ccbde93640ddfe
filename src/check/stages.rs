//! The engine `auto`: each goal goes to the search, and to the methods for hard goals if that gives up.

use super::goal::{Acceptor, AnySolution, Goal, Outcome, Pair, SHORT, Solution};
use super::hard_goals::{Cut, HardGoals};
use super::search::{Plan, Search};
use super::short_plan::ShortPlan;
use super::task::Task;
use super::thresholds::Thresholds;
use crate::error::OutOfMemory;
use crate::matching::{Matcher, Placement};
use crate::support::grow::filled;
use crate::support::meter::Stop;

pub(super) struct Stages {
    pub(super) solution: Solution,
    pub(super) search: Search,
    pub(super) hard_goals: HardGoals,
    /// Whether the present call has used more than the search on short pairs.
    pub(super) may_have_grown: bool,
    thresholds: Thresholds,
}

impl Stages {
    pub(super) fn new() -> Result<Self, OutOfMemory> {
        Self::with(Thresholds::USUAL)
    }

    pub(super) fn with(thresholds: Thresholds) -> Result<Self, OutOfMemory> {
        let solution = Solution { matcher: Matcher::new()?, placements: filled(SHORT, Placement::default())? };
        let search = Search::new(thresholds.most_further_steps)?;
        Ok(Self { solution, search, hard_goals: HardGoals::default(), may_have_grown: false, thresholds })
    }

    /// The pair, or the substitution that its goals start from, has changed.
    #[inline(always)]
    pub(super) fn forget_goals(&mut self) {
        self.search.forget_pair();
        self.hard_goals.forget_pair();
    }

    /// Whether a goal with no cut has a solution that `acceptor` takes.
    #[inline(always)]
    pub(super) fn include(
        &mut self,
        plan: &mut impl Plan,
        task: &mut Task,
        problem: (Pair, Goal),
        acceptor: &mut dyn Acceptor,
    ) -> Result<bool, Stop> {
        loop {
            let outcome = self.search.run(plan, task, &mut self.solution, problem, acceptor)?;
            if outcome != Outcome::GaveUp {
                return Ok(outcome == Outcome::Found);
            }
            let answer =
                self.hand_on(|hard, solution, limits| hard.include(task, solution, problem, limits, acceptor))?;
            if let Some(is_taken) = answer {
                return Ok(is_taken);
            }
        }
    }

    /// Whether the search refutes the one goal that all goals with a cut imply.
    #[inline(always)]
    pub(super) fn refutes_all_cuts(&mut self, plan: &mut ShortPlan, task: &mut Task, pair: Pair) -> Result<bool, Stop> {
        let outcome = self.search.run(plan, task, &mut self.solution, (pair, Goal::cutting_freely()), &mut AnySolution);
        self.solution.matcher.clear();
        Ok(outcome? == Outcome::Exhausted)
    }

    /// The first column that the side premise cuts. `only` is the one that the plan was prepared for, if any.
    #[inline(always)]
    pub(super) fn resolve(
        &mut self,
        plan: &mut impl Plan,
        task: &mut Task,
        pair: Pair,
        only: Option<usize>,
    ) -> Result<Option<usize>, Stop> {
        let mut next = plan.next_cut(task, pair, None)?;
        while let Some(mut goal) = next {
            match self.search.run(plan, task, &mut self.solution, (pair, goal), &mut AnySolution)? {
                Outcome::Found => return Ok(goal.barred.map(usize::from)),
                Outcome::Exhausted => {}
                Outcome::GaveUp => {
                    match self.hand_on(|hard, solution, limits| hard.cut(task, solution, (pair, goal), limits, only))? {
                        Some(Cut::At(column)) => return Ok(Some(column)),
                        Some(Cut::NotByThisGoal) => {}
                        Some(Cut::NotAt(column)) => goal = Goal::cutting(column, pair.side.len() - 1, 0),
                        Some(Cut::Nowhere) => break,
                        None => continue,
                    }
                }
            }
            next = plan.next_cut(task, pair, Some(goal))?;
        }
        Ok(None)
    }

    /// Gives a goal to the methods for hard goals. `None` says that the pair is too large for them. Then the search,
    /// which needs linear space, no longer gives up on it.
    #[inline(never)]
    fn hand_on<T>(
        &mut self,
        decide: impl FnOnce(&mut HardGoals, &mut Solution, &Thresholds) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        self.may_have_grown = true;
        let base = self.solution.matcher.mark();
        match decide(&mut self.hard_goals, &mut self.solution, &self.thresholds) {
            Err(Stop::MatchSetTooLarge) => {
                self.solution.matcher.undo(base);
                self.search.never_give_up();
                Ok(None)
            }
            answer => answer.map(Some),
        }
    }
}
