//! The search loop: propagate, learn and jump back, restart, decide.

use super::analyze::{Analysis, Conflict};
use super::assignment::{Assignment, Reason};
use super::clauses::Clauses;
use super::groups::Groups;
use super::{Formula, Lit, Var};
use crate::support::meter::{Meter, Stop};

const CONFLICTS_PER_RESTART: u64 = 100;
const FIRST_LEARNED_LIMIT: usize = 1000;
const LEARNED_LIMIT_STEP: usize = 100;

#[derive(Default)]
pub(crate) struct Solver {
    assignment: Assignment,
    clauses: Clauses,
    groups: Groups,
    analysis: Analysis,
    /// Conflicts in the last solve.
    pub(crate) conflicts: u64,
}

impl Solver {
    /// Whether the formula has a model.
    pub(crate) fn solve<Label: Copy>(&mut self, formula: &Formula<Label>, meter: &mut Meter) -> Result<bool, Stop> {
        self.conflicts = 0;
        meter.spend(1 + formula.size() / 4)?;
        if !self.load(formula)? {
            return Ok(false);
        }
        let (mut restarts, mut next_restart, mut learned_limit) = (1, CONFLICTS_PER_RESTART, FIRST_LEARNED_LIMIT);
        loop {
            if let Some(conflict) = self.propagate(formula, meter)? {
                if self.assignment.level() == 0 {
                    return Ok(false);
                }
                self.learn(conflict)?;
            } else if self.conflicts >= next_restart {
                restarts += 1;
                next_restart = self.conflicts + CONFLICTS_PER_RESTART * luby(restarts);
                self.assignment.backjump(0);
                if self.clauses.learned > learned_limit {
                    self.clauses.reduce();
                    learned_limit += LEARNED_LIMIT_STEP;
                }
            } else if let Some(decision) = self.assignment.next_decision() {
                meter.spend(1 + self.assignment.choices.len() / 16)?;
                self.assignment.decide(decision)?;
            } else {
                return Ok(true);
            }
        }
    }

    /// The value of a variable in the model just found.
    pub(crate) fn is_true(&self, var: Var) -> bool {
        self.assignment.is_true(Lit::positive(var))
    }

    pub(crate) fn bytes(&self) -> usize {
        self.clauses.bytes()
    }

    /// Returns `false` if an empty clause or two unit clauses already settle it.
    fn load<Label: Copy>(&mut self, formula: &Formula<Label>) -> Result<bool, Stop> {
        self.assignment.reset(formula.variables())?;
        self.clauses.reset(formula.variables())?;
        self.analysis.reset(formula.variables())?;
        self.groups.reset(formula)?;
        for (_, clause) in formula.clauses().filter(|(_, clause)| clause.len() > 1) {
            self.clauses.add(clause, 0)?;
            self.assignment.choices.offer(clause)?;
        }
        for (_, clause) in formula.clauses() {
            match *clause {
                [] => return Ok(false),
                [unit] if self.assignment.is_false(unit) => return Ok(false),
                [unit] if self.assignment.is_open(unit) => self.assignment.assign(unit, Reason::NONE),
                _ => {}
            }
        }
        Ok(true)
    }

    fn propagate<Label: Copy>(
        &mut self,
        formula: &Formula<Label>,
        meter: &mut Meter,
    ) -> Result<Option<Conflict>, Stop> {
        while let Some(&literal) = self.assignment.trail.get(self.assignment.propagated) {
            self.assignment.propagated += 1;
            let mut steps = 1;
            let mut conflict = None;
            if literal.is_positive() {
                let excluded = self.groups.propagate(formula, literal.var(), &mut self.assignment, &mut steps);
                conflict = excluded.map(|other| Conflict::Exclusion(literal.var() as u32, other));
            }
            if conflict.is_none() {
                conflict = self.clauses.propagate(!literal, &mut self.assignment, &mut steps).map(Conflict::Clause);
            }
            meter.spend(steps)?;
            if conflict.is_some() {
                return Ok(conflict);
            }
        }
        Ok(None)
    }

    fn learn(&mut self, conflict: Conflict) -> Result<(), Stop> {
        self.conflicts += 1;
        let (level, glue) = self.analysis.run(conflict, &self.clauses, &mut self.assignment)?;
        self.assignment.backjump(level);
        self.assignment.choices.decay();
        let learned = &self.analysis.learned;
        let reason = if learned.len() > 1 { Reason::clause(self.clauses.add(learned, glue)?) } else { Reason::NONE };
        self.assignment.assign(learned[0], reason);
        Ok(())
    }
}

/// Term `index` of 1, 1, 2, 1, 1, 2, 4, …, counted from 1.
fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}
