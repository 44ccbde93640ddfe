//! Decisions: give a variable a value, and if that fails, take the value from it.
//!
//! It takes the variable with the fewest values for its weight, which is its number of rows and grows with the failures
//! that it has a part in. Restarts then bring the hard part of L to the top, so that it is not refuted again for every
//! solution of the parts that have nothing to do with it.

use super::all_different::AllDifferent;
use super::domains::{Domains, Halt};
use super::symmetry::{self, Symmetry};
use super::tables::Tables;
use crate::check::goal::{Goal, Outcome, Pair};
use crate::check::task::Task;
use crate::check::thresholds::Thresholds;
use crate::matching::{Bipartite, Matcher, Placement};
use crate::support::grow::Grow;
use crate::support::meter::{Deadline, Meter, Stop};

const FAILURES_BEFORE_RESTART: u64 = 64;
const RESTART_GROWTH: u64 = 4;
/// Most goals end sooner than looking for symmetries would pay.
const FAILURES_BEFORE_SYMMETRY: u64 = 2;

#[derive(Clone, Copy)]
struct Decision {
    variable: usize,
    value: usize,
    /// The state before it, and the variables decided before it.
    mark: usize,
    decided: u64,
}

#[derive(Default)]
pub(in crate::check) struct Propagation {
    tables: Tables,
    goal: Goal,
    domains: Domains,
    bipartite: Bipartite,
    all_different: AllDifferent,
    symmetry: Symmetry,
    decisions: Vec<Decision>,
    weights: Vec<u64>,
    failures: u64,
    next_restart: u64,
}

/// Calls the instance of a method that suits the size of the tables.
macro_rules! sized {
    ($self:ident.$method:ident($($argument:expr),*)) => {
        match ($self.tables.plane_words.max($self.tables.value_words), $self.tables.cell_words) {
            (1, 1) => $self.$method::<1>($($argument),*),
            (1, _) => $self.$method::<2>($($argument),*),
            _ => $self.$method::<0>($($argument),*),
        }
    };
}

impl Propagation {
    /// Returns `false` if the pair is too large for this method.
    pub(in crate::check) fn set_pair(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        pair: Pair,
        limits: &Thresholds,
    ) -> Result<bool, Stop> {
        if !self.tables.build(task, matcher, pair, limits)? {
            return Ok(false);
        }
        self.domains.longest_trail = limits.most_table_entries / 2;
        self.all_different.smallest_lazy_clique = limits.smallest_lazy_clique;
        self.all_different.forget_pair();
        self.weights.clear();
        self.weights
            .try_extend((0..self.tables.variables()).map(|variable| self.tables.uses(variable).len() as u64))?;
        self.decisions.clear();
        self.decisions.make_room(self.weights.len())?;
        Ok(true)
    }

    pub(in crate::check) fn match_set_size(&self) -> (u64, u64) {
        self.tables.match_set_size()
    }

    /// Begins a goal. Returns `false` if it is refuted without a decision.
    pub(in crate::check) fn start(&mut self, goal: Goal, meter: &mut Meter) -> Result<bool, Stop> {
        meter.spend(self.tables.rows.len() * self.tables.cell_words.div_ceil(4))?;
        self.domains.reset(&self.tables, goal)?;
        if goal.is_injective {
            self.bipartite.reset(self.tables.rows.len(), self.tables.columns)?;
        }
        self.symmetry.forget_goal();
        self.decisions.clear();
        (self.goal, self.failures, self.next_restart) = (goal, 0, FAILURES_BEFORE_RESTART);
        sized!(self.begin(meter))
    }

    fn begin<const CELLS: usize>(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        match self.review::<CELLS>(meter) {
            Ok(is_open) => Ok(is_open && self.settle::<CELLS>(meter)?),
            Err(Halt::Empty(_)) => Ok(false),
            Err(Halt::Stop(stop)) => Err(stop),
        }
    }

    /// Counting costs far less than reviewing all rows, so it comes after just those that say most about single
    /// variables.
    fn review<const CELLS: usize>(&mut self, meter: &mut Meter) -> Result<bool, Halt> {
        let Self { tables, domains, all_different, .. } = self;
        let is_early = |row: usize| tables.is_first_or_sparse(row) || tables.slots_of(row).nth(1).is_none();
        domains.review_rows::<CELLS>(tables, is_early, meter)?;
        domains.propagate::<CELLS>(tables, meter)?;
        if !all_different.start(tables, domains, meter)? {
            return Ok(false);
        }
        domains.wake(tables);
        domains.review_rows::<CELLS>(tables, |row| !is_early(row), meter).map(|()| true)
    }

    /// Searches, or goes on doing so. Afterwards no decision stands, and what it has learned without one does.
    pub(in crate::check) fn search(
        &mut self,
        deadline: Deadline,
        placements: &mut [Placement],
        meter: &mut Meter,
    ) -> Result<Outcome, Stop> {
        let outcome = sized!(self.branch(deadline, meter))?;
        if outcome == Outcome::Found {
            self.place(placements);
        }
        self.restart();
        Ok(outcome)
    }

    /// Between searches: whether some solution may place the row on the column.
    pub(in crate::check) fn allows(&self, row: usize, column: usize) -> bool {
        self.domains.columns::<0>(&self.tables, row, column / 64) >> (column % 64) & 1 != 0
    }

    fn restart(&mut self) {
        if let Some(first) = self.decisions.first() {
            self.domains.undo(first.mark);
        }
        self.decisions.clear();
    }

    fn branch<const CELLS: usize>(&mut self, deadline: Deadline, meter: &mut Meter) -> Result<Outcome, Stop> {
        // The matching is that of wherever the last search stopped.
        let mut is_consistent = self.settle::<CELLS>(meter)?;
        loop {
            if !is_consistent {
                let Some(refuted) = self.decisions.pop() else { return Ok(Outcome::Exhausted) };
                self.domains.undo(refuted.mark);
                self.exclude(refuted, meter)?;
            } else if let Some(variable) = self.choose_variable(meter)? {
                if meter.is_past(deadline) {
                    return Ok(Outcome::GaveUp);
                }
                if self.failures >= self.next_restart {
                    self.next_restart *= RESTART_GROWTH;
                    self.restart();
                } else {
                    self.decide(variable)?;
                }
            } else {
                return Ok(Outcome::Found);
            }
            is_consistent = self.settle::<CELLS>(meter)?;
        }
    }

    fn choose_variable(&self, meter: &mut Meter) -> Result<Option<usize>, Stop> {
        meter.spend(1 + self.weights.len() / 4)?;
        let (mut best, mut best_size, mut best_weight) = (None, 1, 0);
        for (variable, &weight) in self.weights.iter().enumerate() {
            let size = self.domains.size(variable) as u64;
            if size > 1 && size * best_weight < best_size * weight {
                (best, best_size, best_weight) = (Some(variable), size, weight);
            }
        }
        Ok(best)
    }

    fn decide(&mut self, variable: usize) -> Result<(), Stop> {
        let decided = self.decisions.last().map_or(0, |last| last.decided | symmetry::bit(last.variable));
        let value = self.domains.first_value(&self.tables, variable);
        self.decisions.push(Decision { variable, value, mark: self.domains.mark(), decided });
        Ok(self.domains.assign(&self.tables, variable, value)?)
    }

    /// Takes the value of a refuted decision from its variable, and from all that are interchangeable with that.
    fn exclude(&mut self, Decision { variable, value, decided, .. }: Decision, meter: &mut Meter) -> Result<(), Stop> {
        self.failures += 1;
        self.domains.exclude(&self.tables, variable, value)?;
        if self.failures < FAILURES_BEFORE_SYMMETRY || self.weights.len() > symmetry::MOST_VARIABLES {
            return Ok(());
        }
        for other in 0..self.weights.len() {
            if self.domains.has_value(&self.tables, other, value)
                && decided & symmetry::bit(other) == 0
                && self.symmetry.swaps((&self.tables, self.goal), (variable, other), decided, meter)?
            {
                self.domains.exclude(&self.tables, other, value)?;
            }
        }
        Ok(())
    }

    /// Propagates and counts. Returns whether a solution is still possible.
    fn settle<const CELLS: usize>(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        let Self { tables, domains, bipartite, all_different, weights, .. } = self;
        let propagated = domains.propagate::<CELLS>(tables, meter);
        if propagated.is_ok()
            && let Some(crowded) = all_different.crowded(tables, domains, meter)?
        {
            crowded.for_each(|variable| weights[variable] += 1);
            return Ok(false);
        }
        let blame = |row: usize| tables.slots_of(row).for_each(|(_, variable)| weights[variable] += 1);
        match propagated {
            Ok(()) if !self.goal.is_injective => return Ok(true),
            Ok(()) => {
                let allows =
                    |row, column: usize| domains.columns::<CELLS>(tables, row, column / 64) >> (column % 64) & 1 != 0;
                let list = |row, columns: &mut [u64]| {
                    (0..).zip(columns).for_each(|(word, set)| *set = domains.columns::<CELLS>(tables, row, word))
                };
                if bipartite.repair(allows, list, meter)? {
                    return Ok(true);
                }
                bipartite.crowded_rows().for_each(blame);
            }
            Err(Halt::Empty(row)) => std::iter::once(row).for_each(blame),
            Err(Halt::Stop(stop)) => return Err(stop),
        }
        Ok(false)
    }

    /// Every shared variable has its value, so any cell of a row will do, in the column that the matching gives it.
    fn place(&self, placements: &mut [Placement]) {
        let tables = &self.tables;
        for (row, placement) in placements.iter_mut().enumerate().take(tables.rows.len()) {
            let column = match self.goal.is_injective {
                true => self.bipartite.column(row),
                false => (0..tables.columns).find(|&column| self.allows(row, column)).expect("no row is left empty"),
            };
            let is_straight = self.domains.cells::<0>(tables, row)[column / 64] >> (column % 64) & 1 != 0;
            *placement = Placement { column: column as u16, crossed: is_straight == tables.rows[row].is_crossed };
        }
    }

    pub(in crate::check) fn bytes(&self) -> usize {
        self.tables.bytes() + self.domains.bytes() + self.all_different.bytes() + self.symmetry.bytes()
    }
}
