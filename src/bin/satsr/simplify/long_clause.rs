//! Simplifies one long clause by one premise after another.
//!
//! A forward query finds one cut, and goes through the whole clause for each candidate. With many cuts that is cubic.
//! So here the clause is indexed instead, and each premise meets only the few literals that it can land on: what
//! simplifies part of a clause simplifies the whole. And what does not simplify a clause simplifies no part of it, so
//! each premise is needed once.

use satsr::{Backward, ClauseSet, Directions, Literal, Rule, Term, Verdict};

use super::library::Library;
use super::memory::{Result, filled, push, reserved};

/// How many instances of a literal, or literals with one argument, a part takes in.
const FEW: usize = 4;
/// A search of all instances is soon tried again if it cut one in this many.
const TRIES_FOR_A_CUT: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    None,
    Shortened,
    Subsumed,
}

/// What the index says of the literals of a premise.
enum Instances {
    /// One literal has none.
    Lacking,
    All(Vec<u16>),
    Some(Vec<u16>),
}

pub struct LongClause<'a, 't> {
    library: &'a mut Library<'t>,
    literals: Vec<Literal>,
    is_cut: Vec<bool>,
    cuts: usize,
    /// Each literal that is left, as a unit clause under its position.
    units: ClauseSet,
    /// Each argument with the position of its literal, sorted.
    by_argument: Vec<(Term, u16)>,
    found: Backward,
    /// The cuts that took the whole clause, since a search of all instances last paid.
    slow_cuts: usize,
}

impl<'a, 't> LongClause<'a, 't> {
    pub fn new(library: &'a mut Library<'t>, clause: &[Literal]) -> Result<Self> {
        let (mut literals, mut by_argument) = (reserved(clause.len())?, Vec::new());
        literals.extend_from_slice(clause);
        let mut units = ClauseSet::new(library.terms, Directions::Backward);
        for (position, &literal) in clause.iter().enumerate() {
            library.insert(&mut units, position, &[literal])?;
            for argument in library.terms.literal_parts(literal)?.arguments {
                push(&mut by_argument, (argument, position as u16))?;
            }
        }
        by_argument.sort_unstable();
        let (is_cut, found) = (filled(clause.len(), false)?, Backward::default());
        Ok(Self { library, literals, is_cut, cuts: 0, units, by_argument, found, slow_cuts: 0 })
    }

    /// By position.
    pub fn is_cut(&self) -> &[bool] {
        &self.is_cut
    }

    /// Does all that `premise` can do under one rule, which is not [`Rule::Both`].
    pub fn simplify_by(&mut self, premise: &[Literal], rule: Rule) -> Result<Effect> {
        let cuts_at_first = self.cuts;
        loop {
            let cuts = self.cuts;
            let verdict = match self.instances(premise, rule)? {
                Instances::Lacking => Verdict::None,
                Instances::All(part) => {
                    let verdict = self.simplify_part(premise, rule, part)?;
                    return Ok(self.effect(verdict, cuts_at_first));
                }
                Instances::Some(instances) => match self.simplify_around(premise, rule, &instances, &instances)? {
                    Verdict::None if self.cuts == cuts => self.simplify_whole(premise, rule, &instances)?,
                    verdict => verdict,
                },
            };
            if verdict == Verdict::Subsumed || self.cuts == cuts {
                return Ok(self.effect(verdict, cuts_at_first));
            }
        }
    }

    fn effect(&self, verdict: Verdict, cuts_at_first: usize) -> Effect {
        match verdict {
            Verdict::Subsumed => Effect::Subsumed,
            _ if self.cuts > cuts_at_first => Effect::Shortened,
            _ => Effect::None,
        }
    }

    /// The positions that the literals of `premise` can land on, a few for each.
    fn instances(&mut self, premise: &[Literal], rule: Rule) -> Result<Instances> {
        let (mut positions, mut are_all) = (Vec::new(), true);
        for &literal in premise {
            let start = positions.len();
            for pattern in [literal, !literal].into_iter().take(1 + usize::from(rule == Rule::Resolution)) {
                self.library.instances(&self.units, pattern, FEW, &mut self.found)?;
                self.found.hits.iter().try_for_each(|hit| push(&mut positions, hit.id as u16))?;
                are_all &= self.found.hits.len() < FEW;
            }
            if positions.len() == start {
                return Ok(Instances::Lacking);
            }
        }
        Ok(if are_all { Instances::All(positions) } else { Instances::Some(positions) })
    }

    /// Tries `instances`, `centres`, and the literals that share a rare argument with a centre.
    fn simplify_around(
        &mut self,
        premise: &[Literal],
        rule: Rule,
        centres: &[u16],
        instances: &[u16],
    ) -> Result<Verdict> {
        let mut part = Vec::new();
        instances.iter().chain(centres).try_for_each(|&position| push(&mut part, position))?;
        for &centre in centres {
            for argument in self.library.terms.literal_parts(self.literals[usize::from(centre)])?.arguments {
                let from = &self.by_argument[self.by_argument.partition_point(|entry| entry.0 < argument)..];
                if from.get(FEW).is_none_or(|entry| entry.0 != argument) {
                    from.iter()
                        .take_while(|entry| entry.0 == argument)
                        .try_for_each(|entry| push(&mut part, entry.1))?;
                }
            }
        }
        self.simplify_part(premise, rule, part)
    }

    /// Makes every cut that needs no literal outside `part`. Returns `Subsumed` or `None`.
    fn simplify_part(&mut self, premise: &[Literal], rule: Rule, mut part: Vec<u16>) -> Result<Verdict> {
        part.sort_unstable();
        part.dedup();
        loop {
            match self.step(premise, rule, &mut part)? {
                Verdict::Resolved(_) => {}
                Verdict::Subsumed => return Ok(Verdict::Subsumed),
                _ => return Ok(Verdict::None),
            }
        }
    }

    /// Makes one cut, if there is any. A premise that needed the whole clause for it may have many such cuts, so then
    /// each literal that it might cut is tried with its neighbours, but ever more rarely while that finds little.
    fn simplify_whole(&mut self, premise: &[Literal], rule: Rule, instances: &[u16]) -> Result<Verdict> {
        let mut whole = reserved(self.literals.len())?;
        whole.extend(0..self.literals.len() as u16);
        let verdict = self.step(premise, rule, &mut whole)?;
        let Verdict::Resolved(_) = verdict else { return Ok(verdict) };
        self.slow_cuts += 1;
        if self.slow_cuts.is_power_of_two() {
            let (cuts, mut tries) = (self.cuts, 0);
            for &literal in premise {
                self.library.instances(&self.units, !literal, usize::MAX, &mut self.found)?;
                for hit in std::mem::take(&mut self.found.hits) {
                    self.simplify_around(premise, rule, &[hit.id as u16], instances)?;
                    tries += 1;
                }
            }
            if (self.cuts - cuts) * TRIES_FOR_A_CUT > tries {
                self.slow_cuts = 0;
            }
        }
        Ok(verdict)
    }

    /// Checks `premise` against the literals of `part` that are left, and makes the cut that is found.
    fn step(&mut self, premise: &[Literal], rule: Rule, part: &mut Vec<u16>) -> Result<Verdict> {
        part.retain(|&position| !self.is_cut[usize::from(position)]);
        let mut main = reserved(part.len())?;
        main.extend(part.iter().map(|&position| self.literals[usize::from(position)]));
        let verdict = self.library.check(premise, &main, rule)?;
        if let Verdict::Resolved(cut) = verdict {
            self.units.remove(part[cut].into())?;
            self.is_cut[usize::from(part[cut])] = true;
            self.cuts += 1;
        }
        Ok(verdict)
    }
}
