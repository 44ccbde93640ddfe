//! Goals that the backtracking search has given up on.
//!
//! Propagation counts and sees symmetries; the solver learns. Either can be exponentially better than the other, and
//! nothing tells in advance which. So they alternate, in time slices that grow longer, and each goes on where it stopped.
//!
//! A pair that is too large for one is left to the other. If it is for both, they stop with [`Stop::MatchSetTooLarge`].

use super::goal::{Acceptor, Goal, Outcome, Pair, Solution};
use super::propagation::Propagation;
use super::sat_method::SatMethod;
use super::task::Task;
use super::thresholds::Thresholds;
use crate::support::meter::{Deadline, Stop};

/// What came of a goal with a cut.
pub(super) enum Cut {
    At(usize),
    NotByThisGoal,
    /// By no goal for this column.
    NotAt(usize),
    Nowhere,
}

#[derive(Default)]
pub(super) struct HardGoals {
    propagation: Propagation,
    pub(super) sat_method: SatMethod,
    /// `None` until the first hard goal of a pair.
    schedule: Option<Schedule>,
}

#[derive(Clone, Copy)]
struct Schedule {
    /// The length of the present slices, and the end of propagation's.
    steps: u64,
    deadline: Deadline,
    has_tables: bool,
    has_loaded_resolution: bool,
    /// The last column whose goals were tried as one.
    relaxed: Option<u16>,
}

impl HardGoals {
    #[inline(always)]
    pub(super) fn forget_pair(&mut self) {
        self.schedule = None;
    }

    pub(super) fn has_pair(&self) -> bool {
        self.schedule.is_some()
    }

    fn schedule(
        &mut self,
        task: &mut Task,
        solution: &mut Solution,
        pair: Pair,
        limits: &Thresholds,
    ) -> Result<Schedule, Stop> {
        if let Some(schedule) = self.schedule {
            return Ok(schedule);
        }
        let has_tables = self.propagation.set_pair(task, &mut solution.matcher, pair, limits)?;
        let (matches, bindings) = self.propagation.match_set_size();
        let may_alternate = has_tables && matches + bindings <= limits.largest_match_set as u64;
        let steps = if may_alternate { limits.first_slice + limits.steps_for_each_match * matches } else { u64::MAX };
        let deadline = task.meter.deadline_after(steps);
        Ok(*self.schedule.insert(Schedule { steps, deadline, has_tables, has_loaded_resolution: false, relaxed: None }))
    }

    /// The solver gets a part of the time: where propagation is slow, it is mostly slower still.
    fn solver_deadline(task: &Task, schedule: Schedule) -> Deadline {
        if schedule.has_tables { task.meter.deadline_after(schedule.steps / 2) } else { Deadline::NEVER }
    }

    fn next_slice(&mut self, task: &Task, schedule: &mut Schedule) {
        schedule.steps = schedule.steps.saturating_mul(4);
        schedule.deadline = task.meter.deadline_after(schedule.steps);
        self.schedule = Some(*schedule);
    }

    /// Whether a goal with no cut has a solution that `acceptor` takes.
    pub(super) fn include(
        &mut self,
        task: &mut Task,
        solution: &mut Solution,
        (pair, goal): (Pair, Goal),
        limits: &Thresholds,
        acceptor: &mut dyn Acceptor,
    ) -> Result<bool, Stop> {
        let mut schedule = self.schedule(task, solution, pair, limits)?;
        if schedule.has_tables && !self.propagation.start(goal, &mut task.meter)? {
            return Ok(false);
        }
        let (mut is_loaded, mut solver_is_alone) = (false, !schedule.has_tables);
        loop {
            if !solver_is_alone {
                match self.propagation.search(schedule.deadline, &mut solution.placements, &mut task.meter)? {
                    Outcome::Exhausted => return Ok(false),
                    Outcome::Found if acceptor.takes_any() => return Ok(true),
                    // Propagation skips solutions that resemble each other, so it cannot list them.
                    Outcome::Found => solver_is_alone = true,
                    Outcome::GaveUp => {}
                }
            }
            if !std::mem::replace(&mut is_loaded, true) {
                // The solver is spared the matches that propagation has refuted.
                let admits = |row, column, positive| {
                    goal.allows(row, column, positive) && (!schedule.has_tables || self.propagation.allows(row, column))
                };
                if !(self.sat_method.match_all(task, &mut solution.matcher, pair, limits.largest_match_set, admits)?
                    && self.sat_method.load_inclusion(task, goal)?)
                {
                    return Ok(false);
                }
            }
            let deadline = if solver_is_alone { Deadline::NEVER } else { Self::solver_deadline(task, schedule) };
            match self.sat_method.solve(task, goal.is_injective, deadline)? {
                Outcome::Exhausted => return Ok(false),
                Outcome::Found if self.sat_method.offer(task, solution, pair, acceptor)? => return Ok(true),
                Outcome::Found => solver_is_alone = true,
                Outcome::GaveUp => self.next_slice(task, &mut schedule),
            }
        }
    }

    /// Decides a goal with a cut. The solver answers for all cuts that `only` allows.
    pub(super) fn cut(
        &mut self,
        task: &mut Task,
        solution: &mut Solution,
        (pair, goal): (Pair, Goal),
        limits: &Thresholds,
        only: Option<usize>,
    ) -> Result<Cut, Stop> {
        let mut schedule = self.schedule(task, solution, pair, limits)?;
        // Counting refutes the goals of a column alike, and there can be one for each row.
        if schedule.has_tables && std::mem::replace(&mut schedule.relaxed, goal.barred) != goal.barred {
            self.schedule = Some(schedule);
            if !self.propagation.start(goal.with_any_landing(), &mut task.meter)? {
                return Ok(goal.barred.map_or(Cut::Nowhere, |column| Cut::NotAt(column.into())));
            }
        }
        let mut is_open = !schedule.has_tables || self.propagation.start(goal, &mut task.meter)?;
        loop {
            if is_open && schedule.has_tables {
                match self.propagation.search(schedule.deadline, &mut solution.placements, &mut task.meter)? {
                    Outcome::Found => return Ok(goal.barred.map_or(Cut::Nowhere, |column| Cut::At(column.into()))),
                    outcome => is_open = outcome == Outcome::GaveUp,
                }
            }
            // Many goals that are each refuted at once also end a slice.
            if !is_open && !task.meter.is_past(schedule.deadline) {
                return Ok(Cut::NotByThisGoal);
            }
            let is_loaded = std::mem::replace(&mut schedule.has_loaded_resolution, true)
                || (self.sat_method.match_all(
                    task,
                    &mut solution.matcher,
                    pair,
                    limits.largest_match_set,
                    |_, _, _| true,
                )? && self.sat_method.load_resolution(task, only)?);
            if !is_loaded {
                return Ok(Cut::Nowhere);
            }
            match self.sat_method.solve(task, false, Self::solver_deadline(task, schedule))? {
                Outcome::Exhausted => return Ok(Cut::Nowhere),
                Outcome::Found => return Ok(self.sat_method.decode(solution).map_or(Cut::Nowhere, Cut::At)),
                Outcome::GaveUp => self.next_slice(task, &mut schedule),
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.propagation.bytes() + self.sat_method.bytes()
    }
}
