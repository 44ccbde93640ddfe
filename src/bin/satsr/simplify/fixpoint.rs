//! Applies the rules until nothing changes.
//!
//! No clause of the set simplifies another. A waiting clause is simplified by the set, then simplifies it, and joins
//! it; a clause that it shortens waits again. Short clauses go first, as they do most and are undone least. Among
//! equals the earlier goes first, so of two variants the first is kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use satsr::text::ProblemClause;
use satsr::{Backward, Checker, ClauseSet, Directions, Literal, Query, Terms, Verdict};

use super::progress::Progress;
use crate::arguments::Method;
use crate::failure::Result;

/// A clause of the problem after its first `cuts` cuts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Version {
    pub clause: usize,
    pub cuts: usize,
}

pub struct Cut {
    /// In the clause as the earlier cuts left it.
    pub position: usize,
    pub premise: Version,
}

/// What has become of a clause of the problem.
pub struct State {
    pub literals: Vec<Literal>,
    pub cuts: Vec<Cut>,
    pub is_subsumed: bool,
    pub is_asserted: bool,
}

pub struct Outcome {
    pub clauses: Vec<State>,
    /// The queries in which the budget ran out.
    pub abandoned: usize,
}

impl Outcome {
    pub fn survivors(&self) -> impl Iterator<Item = (usize, &State)> {
        self.clauses.iter().enumerate().filter(|(_, clause)| !clause.is_subsumed)
    }

    /// Does to clause `main` what clause `side` was found to do.
    fn apply(&mut self, verdict: Verdict, side: usize, main: usize) {
        let premise = Version { clause: side, cuts: self.clauses[side].cuts.len() };
        let main = &mut self.clauses[main];
        main.is_subsumed = verdict == Verdict::Subsumed;
        if let Verdict::Resolved(position) = verdict {
            main.literals.remove(position);
            main.cuts.push(Cut { position, premise });
        }
    }
}

/// A goal or a hint is not claimed to hold, so it can be no premise. It passes through as it is.
fn is_asserted(role: &str) -> bool {
    !matches!(role.split('-').next(), Some("conjecture" | "question" | "watchlist"))
}

pub fn reach(terms: &Terms, clauses: &[ProblemClause], method: &Method, progress: &mut Progress) -> Result<Outcome> {
    let states = clauses.iter().map(|clause| State {
        literals: clause.comparable.clone(),
        cuts: Vec::new(),
        is_subsumed: false,
        is_asserted: is_asserted(&clause.role),
    });
    let mut outcome = Outcome { clauses: states.collect(), abandoned: 0 };
    let turn = |outcome: &Outcome, index: usize| Reverse((outcome.clauses[index].literals.len(), index));
    let asserted = (0..clauses.len()).filter(|&index| outcome.clauses[index].is_asserted);
    let mut waiting: BinaryHeap<_> = asserted.map(|index| turn(&outcome, index)).collect();

    let (mut set, mut checker) = (ClauseSet::new(terms, Directions::Both), Checker::new()?);
    let (mut query, mut backward) = (Query::default().rule(method.rule).options(method.options()), Backward::default());
    'waiting: while let Some(Reverse((_, index))) = waiting.pop() {
        progress.step(waiting.len());
        loop {
            let forward = set.forward(terms, &mut checker, &outcome.clauses[index].literals[..], &mut query)?;
            outcome.abandoned += usize::from(!forward.complete);
            let Some(premise) = forward.premise else { break };
            outcome.apply(forward.verdict, premise as usize, index);
            if outcome.clauses[index].is_subsumed {
                continue 'waiting;
            }
        }
        set.backward(terms, &mut checker, &outcome.clauses[index].literals[..], &mut query, &mut backward)?;
        outcome.abandoned += usize::from(!backward.complete);
        for hit in &backward.hits {
            set.remove(hit.id)?;
            outcome.apply(hit.verdict, index, hit.id as usize);
            if hit.verdict != Verdict::Subsumed {
                waiting.push(turn(&outcome, hit.id as usize));
            }
        }
        set.insert_with(terms, &mut checker, index as u64, &outcome.clauses[index].literals)?;
    }
    Ok(outcome)
}
