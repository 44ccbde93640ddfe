//! The paper's method: one match set for both rules, an encoding of each, and the solver.

use super::goal::{Acceptor, Goal, Outcome, Pair, Solution};
use super::options::Engine;
use super::task::Task;
use crate::encoding::{Counting, Encoder};
use crate::error::OutOfMemory;
use crate::matching::{MatchSet, Matcher};
use crate::sat::{Lit, Solver};
use crate::support::grow::Grow;
use crate::support::meter::{Deadline, Stop};

/// Above this many matches, `auto` takes the indirect encoding, in which a negative match sweeps no large group.
const MOST_MATCHES_FOR_DIRECT: usize = 256;

#[derive(Default)]
pub(super) struct SatMethod {
    match_set: MatchSet,
    encoder: Encoder,
    counting: Counting,
    solver: Solver,
    blocking: Vec<Lit>,
    /// Whether the match set of subsumption is to serve subsumption resolution too, and once it is built, whether it has
    /// no empty row.
    shares_match_set: bool,
    has_matches: Option<bool>,
    /// Formulas loaded and conflicts met, since the caller last took them.
    pub(super) counts: (u64, u64),
}

/// Encodes subsumption resolution as `engine` does, and returns whether that is the direct way.
pub(super) fn encode_resolution(
    encoder: &mut Encoder,
    set: &MatchSet,
    engine: Engine,
    cut: Option<usize>,
) -> Result<bool, OutOfMemory> {
    let is_direct = match engine {
        Engine::Auto => set.matches().len() <= MOST_MATCHES_FOR_DIRECT,
        _ => engine == Engine::Direct,
    };
    if is_direct { encoder.direct(set, cut) } else { encoder.indirect(set, cut) }.map(|()| is_direct)
}

impl SatMethod {
    /// Begins a pair that the solver decides alone, by [`Self::include`] and [`Self::resolve`].
    pub(super) fn set_pair(&mut self, shares_match_set: bool) {
        (self.shares_match_set, self.has_matches) = (shares_match_set, None);
    }

    #[inline(never)]
    pub(super) fn include(
        &mut self,
        task: &mut Task,
        solution: &mut Solution,
        (pair, goal): (Pair, Goal),
        acceptor: &mut dyn Acceptor,
    ) -> Result<bool, Stop> {
        let is_shared = self.shares_match_set;
        let admits = |row, column, positive| is_shared || goal.allows(row, column, positive);
        let has_matches = self.match_all(task, &mut solution.matcher, pair, usize::MAX, admits)?;
        self.has_matches = is_shared.then_some(has_matches);
        if has_matches && self.load_inclusion(task, goal)? {
            while self.solve(task, false, Deadline::NEVER)? == Outcome::Found {
                if self.offer(task, solution, pair, acceptor)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    pub(super) fn resolve(
        &mut self,
        task: &mut Task,
        solution: &mut Solution,
        pair: Pair,
        only: Option<usize>,
    ) -> Result<Option<usize>, Stop> {
        let has_matches = match self.has_matches {
            Some(has_matches) => has_matches,
            None => self.match_all(task, &mut solution.matcher, pair, usize::MAX, |_, _, _| true)?,
        };
        let is_found = has_matches
            && self.load_resolution(task, only)?
            && self.solve(task, false, Deadline::NEVER)? == Outcome::Found;
        Ok(if is_found { self.decode(solution) } else { None })
    }

    /// Builds the match set from what `admits` takes by row, column and polarity. It stops with `false` at an empty row.
    pub(super) fn match_all(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        pair: Pair,
        most_entries: usize,
        admits: impl Fn(usize, usize, bool) -> bool,
    ) -> Result<bool, Stop> {
        self.match_set.start(pair.main.len(), most_entries);
        for (row, &pattern) in pair.side.iter().enumerate() {
            let admits = |column, positive| admits(row, column, positive);
            if !self.match_set.add_row(task.view, matcher, pattern, pair.main, admits, &mut task.meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives the solver a goal with no cut, over the positive matches. Returns `false` if a row has none.
    pub(super) fn load_inclusion(&mut self, task: &mut Task, goal: Goal) -> Result<bool, Stop> {
        let set = &self.match_set;
        if !(0..set.rows()).all(|row| set.matches()[set.row(row)].iter().any(|found| found.positive)) {
            return Ok(false);
        }
        if goal.is_injective { self.encoder.subsumption(set) } else { self.encoder.set_subsumption(set) }?;
        self.load(task)
    }

    /// Gives the solver subsumption resolution, for all cuts at once. Returns `false` if no match is negative.
    pub(super) fn load_resolution(&mut self, task: &mut Task, cut: Option<usize>) -> Result<bool, Stop> {
        if self.match_set.matches().iter().all(|found| found.positive) {
            return Ok(false);
        }
        encode_resolution(&mut self.encoder, &self.match_set, task.options.engine, cut)?;
        self.load(task)
    }

    fn load(&mut self, task: &mut Task) -> Result<bool, Stop> {
        self.counts.0 += 1;
        self.solver.load(&self.encoder.formula, &mut task.meter).map(|()| true)
    }

    /// Solves what was loaded, or goes on doing so. `counts_columns` needs the formula of subsumption.
    pub(super) fn solve(&mut self, task: &mut Task, counts_columns: bool, deadline: Deadline) -> Result<Outcome, Stop> {
        let (formula, conflicts) = (&self.encoder.formula, self.solver.conflicts);
        let answer = if counts_columns {
            let mut theory = self.counting.of(&self.encoder, self.match_set.columns())?;
            self.solver.solve(formula, &mut theory, deadline, &mut task.meter)
        } else {
            self.solver.solve(formula, &mut (), deadline, &mut task.meter)
        };
        self.counts.1 += self.solver.conflicts - conflicts;
        Ok(answer?.map_or(Outcome::GaveUp, |has_model| if has_model { Outcome::Found } else { Outcome::Exhausted }))
    }

    /// Writes out the model that was found, and returns the column that it cuts.
    pub(super) fn decode(&self, solution: &mut Solution) -> Option<usize> {
        self.encoder.decode(&self.solver, &mut solution.placements)
    }

    /// Shows `acceptor` the model that was found. If it is refused, the solver will not find it again.
    pub(super) fn offer(
        &mut self,
        task: &mut Task,
        solution: &mut Solution,
        pair: Pair,
        acceptor: &mut dyn Acceptor,
    ) -> Result<bool, Stop> {
        self.decode(solution);
        if acceptor.takes_any() {
            return Ok(true);
        }
        let Solution { matcher, placements } = solution;
        let (base, placements) = (matcher.mark(), &placements[..pair.side.len()]);
        matcher.replay(task.view, (pair.side, pair.main), placements, &mut task.meter)?;
        if acceptor.takes(task, matcher, placements)? {
            return Ok(true);
        }
        matcher.undo(base);
        self.blocking.clear();
        self.blocking.try_extend(self.encoder.chosen(&self.solver).map(Lit::negative))?;
        self.solver.block(&mut self.blocking).map(|()| false)
    }

    pub(super) fn bytes(&self) -> usize {
        self.match_set.bytes() + self.solver.bytes()
    }
}
