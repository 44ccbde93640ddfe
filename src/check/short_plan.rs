//! The search's plan for clauses of up to 64 literals: the columns to try for a row are one word.
//!
//! Indices are taken modulo `SHORT` where that spares a bounds check.

use super::bound_arguments::BoundArguments;
use super::candidates::Candidates;
use super::goal::{Goal, Pair, SHORT, Solution};
use super::search::{Allowance, Choice, Column, Plan};
use super::task::Task;
use crate::error::OutOfMemory;
use crate::matching::Placement;
use crate::support::grow::boxed;
use crate::support::meter::Stop;
use crate::support::simd::Ones;
use crate::terms::View;

/// With fewer candidates in all, the search mostly ends sooner than forward checking is set up.
const FEWEST_OPTIONS_TO_CHECK_FORWARD: usize = 16;
/// With more rows, each of its choices costs so much that it waits until the plain order has failed.
const MOST_ROWS_TO_CHECK_FORWARD: usize = 16;

pub(super) struct ShortPlan {
    pub(super) candidates: Candidates,
    /// By row: the candidates that the goal allows.
    allowed: [u64; SHORT],
    /// The rows to search, of which the first `ordered` have been given their depth.
    order: [u8; SHORT],
    rows: usize,
    ordered: usize,
    /// The depth that was chosen for last.
    last_depth: usize,
    /// Apart, since a checker is moved on its caller's stack, which may be small.
    bound_arguments: Box<BoundArguments>,
    uses_bindings: bool,
    /// For forward checking. By depth: the columns taken before it. By column: the depth that took it. By row: how
    /// many rows share no variable with it.
    taken: [u64; SHORT],
    takers: [u8; SHORT],
    non_neighbours: [u8; SHORT],
}

impl ShortPlan {
    pub(super) fn new() -> Result<Self, OutOfMemory> {
        Ok(Self {
            candidates: Candidates::new(),
            allowed: [0; SHORT],
            order: [0; SHORT],
            rows: 0,
            ordered: 0,
            last_depth: 0,
            bound_arguments: boxed(BoundArguments::new())?,
            uses_bindings: false,
            taken: [0; SHORT],
            takers: [0; SHORT],
            non_neighbours: [0; SHORT],
        })
    }

    #[inline(always)]
    pub(super) fn forget_main(&mut self) {
        self.bound_arguments.forget_main();
    }

    /// About how many searches of some depth subsumption resolution needs.
    #[inline(always)]
    pub(super) fn costly_cuts(&self, rows: usize) -> u32 {
        let Candidates { opposite, cuts, .. } = &self.candidates;
        if rows > 3 { opposite[..rows].iter().map(|opposite| (opposite & cuts).count_ones()).sum() } else { 0 }
    }

    /// Brings the remaining row with the fewest candidates to `depth`, unless it has been given its row before.
    #[inline(always)]
    fn plain_choice(&mut self, depth: usize) -> Choice {
        // After a jump back, the row that failed comes next again: if it still fails, the rows between cost nothing.
        let failed = std::mem::replace(&mut self.last_depth, depth);
        if failed > depth {
            self.order[depth..=failed].rotate_right(1);
        } else if depth == self.ordered {
            let rank = |position: usize| self.allowed[self.row_at(position)].count_ones() << 8 | position as u32;
            let best = (depth..self.rows).fold(u32::MAX, |best, position| best.min(rank(position)));
            self.order.swap(depth % SHORT, best as usize % SHORT);
            self.ordered += 1;
        }
        Choice { row: self.row_at(depth), untried: self.allowed[self.row_at(depth)], blamed: 0 }
    }

    /// Forward checking: takes the row that the bindings and the taken columns leave the fewest candidates, and of
    /// those the one with the most neighbours.
    #[inline(always)]
    fn checked_choice(&mut self, solution: &Solution, goal: Goal, depth: usize) -> Choice {
        let (bound, matcher) = (&self.bound_arguments, &solution.matcher);
        let mut taken = 0;
        if goal.is_injective && depth > 0 {
            let last = self.row_at(depth - 1);
            if let Some(blamed) = bound.overloaded(matcher, last) {
                return Choice { row: last, untried: 0, blamed };
            }
            let column = usize::from(solution.placements[last].column) % SHORT;
            taken = self.taken[(depth - 1) % SHORT] | 1 << column;
            self.takers[column] = (depth - 1) as u8;
        }
        self.taken[depth % SHORT] = taken;
        let mut best = u32::MAX;
        for position in depth..self.rows {
            let row = self.row_at(position);
            let left = (self.allowed[row] & !taken & bound.fitting(matcher, row)).count_ones();
            best = best.min(left << 16 | u32::from(self.non_neighbours[row]) << 8 | position as u32);
        }
        self.order.swap(depth % SHORT, best as usize % SHORT);
        let row = self.row_at(depth);
        let fitting = self.allowed[row] & bound.fitting(matcher, row);
        let takers = Ones(fitting & taken).fold(0, |takers, column| takers | 1 << self.takers[column % SHORT]);
        Choice { row, untried: fitting & !taken, blamed: takers | bound.blamed(matcher, row, self.allowed[row]) }
    }

    #[inline(always)]
    fn row_at(&self, position: usize) -> usize {
        usize::from(self.order[position % SHORT]) % SHORT
    }

    /// Whether the rows whose candidates lie within those of one row outnumber these. It is Hall's condition, for the
    /// sets that are the likeliest to fail it.
    #[inline(always)]
    fn is_crowded(&self, rows: usize) -> bool {
        let same = &self.candidates.same[..rows];
        same.iter().any(|&set| same.iter().filter(|&&other| other & !set == 0).count() > set.count_ones() as usize)
    }

    #[inline(always)]
    fn use_bindings(&mut self, view: View, pair: Pair) {
        self.uses_bindings = true;
        self.bound_arguments.set_pair(view, pair.side, pair.main);
        for row in 0..pair.side.len() {
            let fitting = self.bound_arguments.with_ground_arguments(view, pair.side[row]);
            (self.candidates.same[row], self.candidates.opposite[row]) =
                (self.candidates.same[row] & fitting, self.candidates.opposite[row] & fitting);
            self.non_neighbours[row % SHORT] = (SHORT as u32 - self.bound_arguments.neighbours(row)) as u8;
        }
    }
}

impl Plan for ShortPlan {
    /// A few steps, and then more with forward checking.
    #[inline(always)]
    fn allowance(&mut self, view: View, pair: Pair, earlier: usize) -> Allowance {
        if earlier == 0 {
            self.uses_bindings = false;
            return Allowance { steps: 32 + 2 * pair.side.len(), starts_over: false };
        }
        let starts_over = !self.uses_bindings;
        if starts_over {
            self.use_bindings(view, pair);
        }
        Allowance { steps: if earlier == 1 { 256 + 2 * pair.side.len() * pair.main.len() } else { 0 }, starts_over }
    }

    /// A row with one way to go is placed at once, and its failure is final. On real pairs most rows are such.
    #[inline(always)]
    fn start(
        &mut self,
        task: &mut Task,
        solution: &mut Solution,
        pair: Pair,
        goal: Goal,
    ) -> Result<Option<usize>, Stop> {
        task.meter.spend(pair.side.len())?;
        let barred = goal.barred.map_or(0, |column| 1_u64 << column);
        let (view, mut rows, mut taken) = (task.view, 0, 0_u64);
        // The same as `Goal::allows`, a word at a time.
        let (lander, first) = goal.landing.map_or((SHORT, SHORT), |landing| (landing.row.into(), landing.first.into()));
        let (cuts, mut options) = (if barred == 0 { self.candidates.cuts } else { barred }, 0);
        for (row, &pattern) in pair.side.iter().enumerate() {
            let allowed = if row != lander { self.candidates.same[row % SHORT] & !(barred | taken) } else { 0 }
                | if row >= first { self.candidates.opposite[row % SHORT] & cuts } else { 0 };
            if allowed == 0 {
                return Ok(None);
            }
            if !allowed.is_power_of_two() || (!pattern.0.is_ground() && view.node(pattern.0).head().is_symmetric()) {
                (self.allowed[row % SHORT], self.order[rows % SHORT]) = (allowed, row as u8);
                (rows, options) = (rows + 1, options + allowed.count_ones() as usize);
                continue;
            }
            let column = allowed.trailing_zeros() as usize;
            if !solution.matcher.atoms(view, pattern, pair.main[column], false, &mut task.meter)? {
                return Ok(None);
            }
            solution.placements[row] = Placement { column: column as u16, crossed: false };
            taken |= if goal.is_injective { allowed } else { 0 };
        }
        if taken != 0 {
            self.order[..rows].iter().for_each(|&row| self.allowed[usize::from(row) % SHORT] &= !taken);
        }
        if rows > 2
            && (self.uses_bindings
                || (options >= FEWEST_OPTIONS_TO_CHECK_FORWARD && pair.side.len() <= MOST_ROWS_TO_CHECK_FORWARD))
        {
            if !self.uses_bindings {
                self.use_bindings(view, pair);
                for position in 0..rows {
                    let row = self.row_at(position);
                    self.allowed[row] &= self.candidates.same[row] | self.candidates.opposite[row];
                }
            }
            if goal.is_injective && self.is_crowded(pair.side.len()) {
                return Ok(None);
            }
        }
        (self.rows, self.ordered, self.last_depth) = (rows, 0, 0);
        Ok(Some(rows))
    }

    #[inline(always)]
    fn choose(&mut self, _: View, solution: &Solution, _: Pair, goal: Goal, depth: usize) -> Choice {
        if self.uses_bindings { self.checked_choice(solution, goal, depth) } else { self.plain_choice(depth) }
    }

    #[inline(always)]
    fn next_column(&self, _: View, _: Pair, _: Goal, choice: &mut Choice) -> Option<Column> {
        let column = Ones(choice.untried).next();
        choice.untried &= choice.untried.wrapping_sub(1);
        column.map(Column::Candidate)
    }

    #[inline(always)]
    fn next_cut(&self, _: &mut Task, pair: Pair, previous: Option<Goal>) -> Result<Option<Goal>, Stop> {
        let resumed = previous.and_then(|goal| Some((usize::from(goal.barred?), goal.landing?.row)));
        for column in Ones(self.candidates.cuts & u64::MAX << resumed.map_or(0, |(column, _)| column)) {
            let (cut, mut able, mut forced) = (1 << column, 0_u64, 0_u64);
            for row in 0..pair.side.len() {
                able |= u64::from(self.candidates.opposite[row % SHORT] & cut != 0) << row;
                forced |= u64::from(self.candidates.same[row % SHORT] & !cut == 0) << row;
            }
            if forced & !able != 0 {
                continue;
            }
            // If a row has nowhere else to go, one goal covers the column.
            let mut untried = if forced != 0 { forced & forced.wrapping_neg() } else { able };
            if let Some((_, row)) = resumed.filter(|&(resumed, _)| resumed == column) {
                untried &= !1 << row;
            }
            if let Some(row) = Ones(untried).next() {
                return Ok(Some(Goal::cutting(column, row, if forced != 0 { 0 } else { row })));
            }
        }
        Ok(None)
    }
}
