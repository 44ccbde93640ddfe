//! The backtracking search, for clauses of any length and for every rule.
//!
//! It places one row after another and matches lazily, under the bindings so far, so it never computes the match set
//! and needs linear space. A row that fails jumps straight back to the last row that had a part in the failure. It
//! draws no other conclusions, and so it gives up after about the work that better methods need to set themselves up.

use super::goal::{Acceptor, Goal, Outcome, Pair, SHORT, Solution};
use super::task::Task;
use crate::error::OutOfMemory;
use crate::matching::{Mark, Placement, orientations};
use crate::support::grow::{Grow, filled};
use crate::support::meter::Stop;
use crate::support::simd::{Kernel, Lanes};
use crate::terms::View;

/// The stamp of bindings that no choice led to. Other bindings are stamped with their depth.
pub(crate) const NO_DEPTH: u32 = u32::MAX;
/// In a set of depths, this bit stands for itself and for all that are deeper.
const DEEPEST: usize = 63;

/// The set of one depth.
#[inline(always)]
pub(super) fn blame(depth: u32) -> u64 {
    u64::from(depth != NO_DEPTH) << depth.min(DEEPEST as u32)
}

/// The row at one depth.
#[derive(Clone, Copy, Default)]
pub(super) struct Choice {
    pub(super) row: usize,
    /// The columns still to try, in the plan's own notation.
    pub(super) untried: u64,
    /// The depths whose placements ruled out a column here or further down.
    pub(super) blamed: u64,
}

/// A column that a plan has looked at.
pub(super) enum Column {
    Candidate(usize),
    /// The goal or the fingerprints rule it out. Looking has cost a step.
    RuledOut,
}

/// The steps that the search may take.
pub(super) struct Allowance {
    pub(super) steps: usize,
    /// Whether the plan has changed its order, so that the goal has to start over.
    pub(super) starts_over: bool,
}

/// The order of the rows, and the columns to try for each. This is all that depends on the length of the clauses.
pub(super) trait Plan {
    /// The allowance that follows `earlier` ones on the same pair. With no steps in it, the search gives up.
    fn allowance(&mut self, view: View, pair: Pair, earlier: usize) -> Allowance;
    /// Begins a goal. It may place some rows for good, and returns how many are left, or `None` if there is no solution.
    fn start(
        &mut self,
        task: &mut Task,
        solution: &mut Solution,
        pair: Pair,
        goal: Goal,
    ) -> Result<Option<usize>, Stop>;
    /// The row for `depth`, once all above are placed.
    fn choose(&mut self, view: View, solution: &Solution, pair: Pair, goal: Goal, depth: usize) -> Choice;
    /// Takes a column from those that are untried.
    fn next_column(&self, view: View, pair: Pair, goal: Goal, choice: &mut Choice) -> Option<Column>;
    /// The goal of subsumption resolution that follows `previous`.
    fn next_cut(&self, task: &mut Task, pair: Pair, previous: Option<Goal>) -> Result<Option<Goal>, Stop>;
}

#[derive(Clone, Copy, Default)]
struct Frame {
    choice: Choice,
    mark: Mark,
    column: u16,
    /// Whether `column` is still to be tried with its sides exchanged.
    has_second_way: bool,
}

pub(super) struct Search {
    frames: Vec<Frame>,
    /// By column: the depth that took it last. It still has it if that frame says so, and so nothing is ever cleared.
    owners: Vec<u16>,
    /// How many allowances the pair has had, the steps of the first, and what is left of the last. Its goals share them.
    allowances: usize,
    first_steps: usize,
    steps_left: usize,
    most_further_steps: usize,
}

impl Search {
    pub(super) fn new(most_further_steps: usize) -> Result<Self, OutOfMemory> {
        let (frames, owners) = (filled(SHORT, Frame::default())?, filled(SHORT, 0)?);
        Ok(Self { frames, owners, allowances: 0, first_steps: 0, steps_left: 0, most_further_steps })
    }

    #[inline(always)]
    pub(super) fn forget_pair(&mut self) {
        self.allowances = 0;
    }

    /// Holds for the present pair.
    pub(super) fn never_give_up(&mut self) {
        self.steps_left = usize::MAX;
    }

    /// There is always room for a short pair.
    pub(super) fn make_room(&mut self, pair: Pair) -> Result<(), OutOfMemory> {
        self.frames.try_extend((self.frames.len()..pair.side.len()).map(|_| Frame::default()))?;
        self.owners.try_extend((self.owners.len()..pair.main.len()).map(|_| 0))
    }

    /// Shows `acceptor` one solution after another. Unless it takes one, the matcher is left as it was.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        plan: &mut impl Plan,
        task: &mut Task,
        solution: &mut Solution,
        (pair, goal): (Pair, Goal),
        acceptor: &mut dyn Acceptor,
    ) -> Result<Outcome, Stop> {
        let (vectors, run) = (task.options.vectors, Run { search: self, plan, task, solution, pair, goal, acceptor });
        vectors.run(run)
    }

    /// `None` asks for a new start.
    #[inline(always)]
    fn backtrack(
        &mut self,
        plan: &mut impl Plan,
        task: &mut Task,
        solution: &mut Solution,
        (pair, goal): (Pair, Goal),
        rows: usize,
        acceptor: &mut dyn Acceptor,
    ) -> Result<Option<Outcome>, Stop> {
        let (view, mut depth) = (task.view, 0);
        loop {
            let mut frame = Frame { mark: solution.matcher.mark(), ..Frame::default() };
            if depth < rows {
                frame.choice = plan.choose(view, solution, pair, goal, depth);
            } else if acceptor.takes(task, &mut solution.matcher, &solution.placements[..pair.side.len()])? {
                return Ok(Some(Outcome::Found));
            } else {
                // Any placement may be why the acceptor refused. Finding solutions is progress, and earns more steps.
                frame.choice.blamed = u64::MAX;
                self.steps_left = self.steps_left.max(self.first_steps).max(4 * rows * pair.main.len());
            }
            let Solution { matcher, placements } = solution;
            loop {
                let is_second_way = frame.has_second_way;
                let next = match is_second_way {
                    true => Some(Column::Candidate(frame.column.into())),
                    false => plan.next_column(view, pair, goal, &mut frame.choice),
                };
                let Some(next) = next else {
                    let blamed = frame.choice.blamed & if depth > DEEPEST { u64::MAX } else { (1 << depth) - 1 };
                    let Some(latest) = blamed.checked_ilog2() else { return Ok(Some(Outcome::Exhausted)) };
                    let target = if latest as usize == DEEPEST { depth - 1 } else { latest as usize };
                    (depth, frame) = (target, self.frames[target]);
                    frame.choice.blamed |= blamed;
                    matcher.undo(frame.mark);
                    continue;
                };
                if self.steps_left == 0 {
                    let Allowance { steps, starts_over } = plan.allowance(view, pair, self.allowances);
                    (self.steps_left, self.allowances) = (steps.min(self.most_further_steps), self.allowances + 1);
                    if self.steps_left == 0 || starts_over {
                        return Ok((self.steps_left == 0).then_some(Outcome::GaveUp));
                    }
                }
                self.steps_left -= 1;
                task.meter.spend(1)?;
                let Column::Candidate(column) = next else { continue };
                let (row, owner) = (frame.choice.row, usize::from(self.owners[column]));
                if goal.is_injective && owner < depth && usize::from(self.frames[owner].column) == column {
                    frame.choice.blamed |= blame(owner as u32);
                    continue;
                }
                let (pattern, target) = (pair.side[row], pair.main[column]);
                let ways = orientations(view, pattern, target);
                let (mut crossed, mut has_second_way) =
                    (ways[usize::from(is_second_way)], ways.len() > 1 && !is_second_way);
                if has_second_way && let Some((only, stamp)) = matcher.only_orientation(view, pattern, target) {
                    (crossed, has_second_way) = (only, false);
                    frame.choice.blamed |= blame(stamp.unwrap_or(NO_DEPTH));
                }
                (frame.column, frame.has_second_way) = (column as u16, has_second_way);
                matcher.stamp = depth as u32;
                if matcher.atoms(view, pattern, target, crossed, &mut task.meter)? {
                    placements[row] = Placement { column: column as u16, crossed };
                    self.owners[column] = depth as u16;
                    break;
                }
                frame.choice.blamed |= blame(matcher.culprit);
                matcher.undo(frame.mark);
            }
            self.frames[depth] = frame;
            depth += 1;
        }
    }
}

/// A kernel of its own, so that it gets the processor's bit instructions without being inlined at every goal.
struct Run<'a, 't, P> {
    search: &'a mut Search,
    plan: &'a mut P,
    task: &'a mut Task<'t>,
    solution: &'a mut Solution,
    pair: Pair<'a>,
    goal: Goal,
    acceptor: &'a mut dyn Acceptor,
}

impl<P: Plan> Kernel for Run<'_, '_, P> {
    type Output = Result<Outcome, Stop>;

    #[inline(always)]
    fn run(self, _: impl Lanes) -> Self::Output {
        let Self { search, plan, task, solution, pair, goal, acceptor } = self;
        let base = solution.matcher.mark();
        if search.allowances == 0 {
            search.first_steps = plan.allowance(task.view, pair, 0).steps;
            (search.steps_left, search.allowances) = (search.first_steps, 1);
        }
        // However hard the earlier goals were, this one may be easy.
        search.steps_left = search.steps_left.saturating_add(2 * pair.side.len());
        loop {
            solution.matcher.stamp = NO_DEPTH;
            let outcome = match plan.start(task, solution, pair, goal)? {
                Some(rows) => search.backtrack(plan, task, solution, (pair, goal), rows, acceptor)?,
                None => Some(Outcome::Exhausted),
            };
            if outcome != Some(Outcome::Found) {
                solution.matcher.undo(base);
            }
            if let Some(outcome) = outcome {
                return Ok(outcome);
            }
        }
    }
}
