//! Applies the rules until nothing changes.
//!
//! No clause of the set simplifies another. A waiting clause is simplified by the set, then simplifies it, and joins
//! it; a clause that it shortens waits again. Short clauses go first, as they do most and are undone least. Among
//! equals the earlier goes first, so of two variants the first is kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use satsr::text::PackedProblem;
use satsr::{Backward, ClauseSet, Condensation, Directions, Rule, Verdict};

use super::library::{Counts, Library};
use super::long_clause::{Effect, LongClause};
use super::memory::{Result, reserved};
use super::progress::Progress;
use super::state::State;
use crate::arguments::Simplify;

/// Up to this length, a forward query for each cut is cheap.
const LONG: usize = 64;
/// About what a [`LongClause`] costs for each of its literals and each premise, in steps of a query.
const STEPS_FOR_EACH: u64 = 64;

pub struct Outcome<'a> {
    pub state: State<'a>,
    pub counts: Counts,
}

pub fn reach<'a>(problem: &'a PackedProblem, request: &Simplify, progress: &mut Progress) -> Result<Outcome<'a>> {
    let mut run = Run {
        library: Library::new(problem.terms(), &request.method)?,
        set: ClauseSet::new(problem.terms(), Directions::Both),
        state: State::new(problem)?,
        condensation: Condensation::default(),
    };
    let mut ranks = reserved(problem.len())?;
    ranks.extend((0..problem.len()).filter(|&clause| problem.takes_part(clause)).map(|clause| run.rank(clause)));
    // No clause waits twice at once, so the heap never grows.
    let (mut waiting, mut backward) = (BinaryHeap::from(ranks), Backward::default());
    while let Some(Reverse((_, clause))) = waiting.pop() {
        let clause = clause as usize;
        progress.step(clause, waiting.len());
        run.forward(clause, request.rule)?;
        if run.state.clauses[clause].is_subsumed {
            continue;
        }
        // What simplifies part of a clause simplifies the whole, so the set has nothing more to do afterwards.
        if request.condense {
            run.condense(clause)?;
        }
        run.library.backward(&run.set, run.state.literals(clause), request.rule, &mut backward)?;
        for hit in &backward.hits {
            run.set.remove(hit.id)?;
            run.apply(hit.verdict, clause, hit.id as usize)?;
            if hit.verdict != Verdict::Subsumed {
                waiting.push(run.rank(hit.id as usize));
            }
        }
        run.library.insert(&mut run.set, clause, run.state.literals(clause))?;
    }
    Ok(Outcome { state: run.state, counts: run.library.counts })
}

struct Run<'a> {
    library: Library<'a>,
    set: ClauseSet,
    state: State<'a>,
    condensation: Condensation,
}

impl Run<'_> {
    fn rank(&self, clause: usize) -> Reverse<(u32, u32)> {
        Reverse((self.state.literals(clause).len() as u32, clause as u32))
    }

    /// Does to clause `main` what clause `side` was found to do.
    fn apply(&mut self, verdict: Verdict, side: usize, main: usize) -> Result<()> {
        self.state.clauses[main].is_subsumed = verdict == Verdict::Subsumed;
        if let Verdict::Resolved(cut) = verdict {
            self.state.record(main, Some(side))?;
            self.state.retain(main, |position| position != cut);
        }
        Ok(())
    }

    fn condense(&mut self, clause: usize) -> Result<()> {
        let found = &mut self.condensation;
        self.library.condense(self.state.literals(clause), found)?;
        if found.kept.len() < self.state.literals(clause).len() {
            self.state.record(clause, None)?;
            self.state.retain(clause, |position| found.kept.binary_search(&position).is_ok());
        }
        Ok(())
    }

    /// Simplifies a clause by the set, as far as that goes. A long clause gets queries only until they have cost about
    /// as much as going through the whole set would.
    fn forward(&mut self, clause: usize, mut rule: Rule) -> Result<()> {
        for queries in 1.. {
            let literals = self.state.literals(clause);
            let share = (self.set.len() + literals.len()) / queries;
            let steps = (literals.len() > LONG).then_some(STEPS_FOR_EACH * share as u64);
            if steps.is_some() && share < literals.len() {
                return self.forward_by_each_premise(clause, rule);
            }
            let answer = self.library.forward(&self.set, literals, rule, steps)?;
            if steps.is_some() && !answer.complete {
                return self.forward_by_each_premise(clause, rule);
            }
            let Some(premise) = answer.premise else { break };
            self.apply(answer.verdict, premise as usize, clause)?;
            if answer.verdict == Verdict::Subsumed {
                break;
            }
            // Nothing subsumes part of a clause that nothing subsumes.
            if answer.complete {
                rule = Rule::Resolution;
            }
        }
        Ok(())
    }

    fn forward_by_each_premise(&mut self, clause: usize, rule: Rule) -> Result<()> {
        let mut premises = reserved(self.set.len())?;
        premises.extend(self.set.iter());
        premises.sort_unstable_by_key(|premise| premise.0);
        let mut long = LongClause::new(&mut self.library, self.state.literals(clause))?;
        let rules = if rule == Rule::Both { &[Rule::Subsumption, Rule::Resolution][..] } else { &[rule] };
        for &rule in rules {
            for &(premise, literals) in &premises {
                match long.simplify_by(literals, rule)? {
                    Effect::None => {}
                    Effect::Shortened => self.state.record(clause, Some(premise as usize))?,
                    Effect::Subsumed => {
                        self.state.clauses[clause].is_subsumed = true;
                        return Ok(());
                    }
                }
            }
        }
        if self.state.is_shortened(clause) {
            self.state.retain(clause, |position| !long.is_cut()[position]);
        }
        Ok(())
    }
}
