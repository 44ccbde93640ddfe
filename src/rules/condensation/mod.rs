//! Condensation: the smallest subset of a clause that the clause maps into.
//!
//! A clause that maps into itself without one of its literals is replaced by its image, and each literal is tried once:
//! one that cannot be spared cannot be spared later either, since every image is equivalent to the clause. What is left
//! is the *core*, which is unique up to renaming.
//!
//! A variable is *fixed* if it occurs in every image. Some power of any such map is the identity on its own image, so
//! only maps that leave the fixed variables alone need be tried. The variables of a literal that cannot be spared are
//! fixed. The plainest such literal is a *rigid* one, which can only go to itself; fixing its variables makes others
//! rigid, and mostly leaves nothing to search.

mod image;
mod occurrences;
mod rigid;
mod shrink;

use self::shrink::Shrinker;
use crate::check::{Decider, Engine, SHORT, Task};
use crate::support::grow::{Grow, LARGE_BYTES};
use crate::support::meter::{Meter, Stop};
use crate::support::simd::Lanes;
use crate::terms::Literal;
use crate::witness::Witness;

/// The answer to [`Checker::condense`](crate::Checker::condense). Reusing it saves the allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condensation {
    /// The positions of the literals that stay, in ascending order: all of them if the clause is condensed already.
    pub kept: Vec<usize>,
    /// A substitution that takes the clause to those literals, with the position in the clause that each literal goes
    /// to. It is empty if all stay.
    pub witness: Witness,
    /// `false` if the search was cut short: the subset is valid, but may not be the smallest.
    pub complete: bool,
}

#[derive(Default)]
pub(crate) struct Condenser {
    shrinker: Shrinker,
}

impl Condenser {
    /// `clause` is the decider's main premise. An error leaves `answer` as it was.
    #[inline(always)]
    pub(crate) fn condense(
        &mut self,
        lanes: impl Lanes,
        decider: &mut Decider,
        task: &mut Task,
        clause: &[Literal],
        answer: &mut Condensation,
    ) -> crate::Result<()> {
        self.shrinker.image.clear();
        let outcome = self.search(lanes, decider, task, clause);
        let answered = self.answer(decider, task, clause, outcome, answer);
        if self.shrinker.bytes() > LARGE_BYTES {
            self.shrinker = Shrinker::default();
        }
        answered
    }

    #[inline(always)]
    fn search(
        &mut self,
        lanes: impl Lanes,
        decider: &mut Decider,
        task: &mut Task,
        clause: &[Literal],
    ) -> Result<(), Stop> {
        task.meter.spend(1 + clause.len() / 4)?;
        let is_short = task.options.engine == Engine::Auto && clause.len() <= SHORT;
        if is_short && rigid::all_are_rigid(lanes, decider, task, clause)? {
            return Ok(());
        }
        self.shrinker.shrink(lanes, decider, task, clause)
    }

    #[inline(always)]
    fn answer(
        &mut self,
        decider: &mut Decider,
        task: &Task,
        clause: &[Literal],
        outcome: Result<(), Stop>,
        answer: &mut Condensation,
    ) -> crate::Result<()> {
        outcome.or_else(Stop::unless_fault)?;
        answer.kept.make_room(clause.len().saturating_sub(answer.kept.len()))?;
        let image = &mut self.shrinker.image;
        if image.has_shrunk() {
            let (matcher, placements) = (decider.fresh_matcher(), image.placements());
            let replayed = matcher.replay(task.view, (clause, clause), placements, &mut Meter::unlimited());
            replayed.or_else(Stop::unless_fault)?;
            answer.witness.describe(task.view, matcher, (clause, clause), placements)?;
            answer.kept.clear();
            answer.kept.extend((0..clause.len()).filter(|&position| image.has(position)));
        } else {
            answer.witness.clear();
            answer.kept.clear();
            answer.kept.extend(0..clause.len());
        }
        answer.complete = outcome.is_ok();
        Ok(())
    }
}
