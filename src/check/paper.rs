//! The paper's Algorithms 1 to 3: prune, build one match set, and solve subsumption and then resolution on it.

use super::decider::Task;
use super::hall::Hall;
use super::{Engine, Rule, Verdict};
use crate::encoding::Encoder;
use crate::error::OutOfMemory;
use crate::matching::{MatchSet, Matcher, Placement, Polarities, Pruner};
use crate::sat::Solver;
use crate::support::meter::Stop;
use crate::terms::Literal;

/// Above this many matches, `auto` takes the indirect encoding, in which a negative match sweeps no large group.
const MOST_MATCHES_FOR_DIRECT: usize = 256;
/// Arenas that one monstrous pair has grown beyond this are given back.
const MOST_BYTES_KEPT: usize = 16 << 20;

#[derive(Default)]
pub(super) struct Paper {
    pruner: Pruner,
    match_set: MatchSet,
    hall: Hall,
    encoder: Encoder,
    solver: Solver,
    solver_calls: u64,
    conflicts: u64,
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

impl Paper {
    pub(super) fn decide(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        pair: (&[Literal], &[Literal]),
        rule: Rule,
        placements: &mut Vec<Placement>,
    ) -> Result<Verdict, Stop> {
        let possible = self.pruner.prune(task.view, pair.0, pair.1)?;
        let tries_resolution = rule.wants_resolution() && possible.resolution;
        let mut has_both_polarities = false;
        if rule.wants_subsumption() && possible.subsumption {
            has_both_polarities = tries_resolution && task.options.shares_match_set;
            let polarities = if has_both_polarities { Polarities::Both } else { Polarities::Positive };
            if self.match_set.build(task.view, matcher, pair, polarities, &mut task.meter)? {
                if self.subsumes(task)? {
                    self.encoder.decode(&self.solver, placements)?;
                    return Ok(Verdict::Subsumed);
                }
            } else if has_both_polarities {
                return Ok(Verdict::None);
            }
        }
        if !tries_resolution
            || !(has_both_polarities
                || self.match_set.build(task.view, matcher, pair, Polarities::Both, &mut task.meter)?)
            || self.match_set.matches().iter().all(|found| found.positive)
        {
            return Ok(Verdict::None);
        }
        encode_resolution(&mut self.encoder, &self.match_set, task.options.engine, rule.cut())?;
        let cut = if self.solve(task)? { self.encoder.decode(&self.solver, placements)? } else { None };
        Ok(cut.map_or(Verdict::None, Verdict::Resolved))
    }

    fn subsumes(&mut self, task: &mut Task) -> Result<bool, Stop> {
        let set = &self.match_set;
        let has_room = match task.options.engine {
            Engine::Auto => self.hall.has_room(set, &mut task.meter)?,
            _ => (0..set.rows()).all(|row| set.matches()[set.row(row)].iter().any(|found| found.positive)),
        };
        if !has_room {
            return Ok(false);
        }
        self.encoder.subsumption(set)?;
        self.solve(task)
    }

    fn solve(&mut self, task: &mut Task) -> Result<bool, Stop> {
        let outcome = self.solver.solve(&self.encoder.formula, &mut task.meter);
        self.solver_calls += 1;
        self.conflicts += self.solver.conflicts;
        outcome
    }

    /// Ends a pair, and returns its solver calls and conflicts.
    pub(super) fn finish(&mut self) -> (u64, u64) {
        let counts = (std::mem::take(&mut self.solver_calls), std::mem::take(&mut self.conflicts));
        if self.match_set.bytes() + self.solver.bytes() > MOST_BYTES_KEPT {
            *self = Self::default();
        }
        counts
    }
}
