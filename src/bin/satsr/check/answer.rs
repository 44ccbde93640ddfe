//! What the library says about the pair, in the terms that every output format needs.

use std::collections::HashSet;

use satsr::{Checker, Condensation, Literal, Options, Rewrite, Rewrites, Rule, Sides, Verdict, Witness, flat};

use super::pair::Pair;
use crate::arguments::{Check, Question};
use crate::failure::Result;

/// With no ordering to pick one, all rewrites are looked for. A short pair can have exponentially many.
const MOST_REWRITES: usize = 1_000;
/// One rewrite comes again for each way of placing the other literals.
const MOST_CANDIDATES: usize = 1_000_000;

#[derive(Default)]
pub struct Answer {
    pub verdict: &'static str,
    pub cut: Option<usize>,
    pub conclusion: Option<Vec<Literal>>,
    pub witness: Option<Witness>,
    /// For condensation.
    pub kept: Option<Vec<usize>>,
    /// For subsumption demodulation: each with its conclusion.
    pub rewrites: Option<Vec<(Rewrite, Vec<Literal>)>>,
    /// For those two: whether the search came to its end.
    pub complete: Option<bool>,
}

pub fn find(pair: &Pair, request: &Check) -> Result<Answer> {
    let options = request.method.options();
    match request.question {
        Question::Rule(rule) => decide(pair, rule, &options),
        Question::Condensation => condense(pair, &options),
        Question::Demodulation(sides) => list_rewrites(pair, sides, &options),
    }
}

fn decide(pair: &Pair, rule: Rule, options: &Options) -> Result<Answer> {
    let (verdict, witness) = Checker::new()?.witness(&pair.terms, &pair.side, &pair.main, rule, options)?;
    let (verdict, cut) = match verdict {
        Verdict::None => ("none", None),
        Verdict::Subsumed => ("subsumed", None),
        Verdict::Resolved(position) => ("resolved", Some(position)),
        Verdict::Unknown => ("unknown", None),
    };
    let conclusion = cut.map(|position| [&pair.main[..position], &pair.main[position + 1..]].concat());
    Ok(Answer { verdict, cut, conclusion, witness, ..Answer::default() })
}

fn condense(pair: &Pair, options: &Options) -> Result<Answer> {
    let mut found = Condensation::default();
    Checker::new()?.condense(&pair.terms, &pair.main, options, &mut found)?;
    let is_shorter = found.kept.len() < pair.main.len();
    Ok(Answer {
        conclusion: is_shorter.then(|| found.kept.iter().map(|&position| pair.main[position]).collect()),
        witness: is_shorter.then_some(found.witness),
        kept: Some(found.kept),
        ..searched(is_shorter.then_some("condensed"), found.complete)
    })
}

fn list_rewrites(pair: &Pair, sides: Sides, options: &Options) -> Result<Answer> {
    let mut variables = Vec::new();
    for &literal in &pair.side {
        let words = pair.terms.clause_to_flat(&[literal])?;
        let items = words.chunks_exact(2).filter(|item| item[0] == flat::VARIABLE);
        variables.push(items.map(|item| item[1]).collect::<HashSet<_>>());
    }
    let (mut found, mut seen, mut candidates) = (Vec::new(), HashSet::new(), 0);
    // Accepting a candidate ends the search.
    let mut choose = |candidate: &Rewrite| {
        // Only the variables of the equation bear on the conclusion.
        let mut bindings = candidate.witness.substitution.clone();
        bindings.retain(|(variable, _)| variables[candidate.equation].contains(variable));
        if seen.insert((location(candidate), bindings)) {
            found.push(candidate.clone());
        }
        candidates += 1;
        found.len() > MOST_REWRITES || candidates > MOST_CANDIDATES
    };
    let (sides, mut accepted) = (vec![sides; pair.side.len()], Rewrites::default());
    Checker::new()?.demodulate(&pair.terms, &pair.side, &sides, &pair.main, options, &mut choose, &mut accepted)?;
    found.truncate(MOST_REWRITES);
    found.sort_by_cached_key(|rewrite| (location(rewrite), rewrite.witness.positions.clone()));
    let mut rewrites = Vec::new();
    for rewrite in found {
        let conclusion = rewrite.conclusion(&pair.terms, &pair.side, &pair.main)?;
        rewrites.push((rewrite, conclusion));
    }
    let (verdict, complete) =
        (rewrites.first().map(|_| "rewritten"), accepted.is_complete() && accepted.as_slice().is_empty());
    Ok(Answer { rewrites: Some(rewrites), ..searched(verdict, complete) })
}

/// The occurrence, and then the equation with its direction.
fn location(rewrite: &Rewrite) -> (usize, Vec<usize>, usize, bool) {
    (rewrite.literal, rewrite.path.clone(), rewrite.equation, rewrite.reversed)
}

/// The answer of a search that may have been cut short, with its verdict if it found something.
fn searched(verdict: Option<&'static str>, complete: bool) -> Answer {
    let verdict = verdict.unwrap_or(if complete { "none" } else { "unknown" });
    Answer { verdict, complete: Some(complete), ..Answer::default() }
}
