//! The calls to the library, and the count of them.

use satsr::{Backward, Checker, ClauseSet, Condensation, Forward, Literal, Options, Query, Rule, Terms, Verdict};

use super::memory::Result;
use crate::arguments::Method;

#[derive(Clone, Copy, Default)]
pub struct Counts {
    /// Checks, queries and condensations.
    pub calls: u64,
    /// The length of the clauses that they were to simplify or to simplify with.
    pub literals: u64,
    /// The calls in which the user's budget ran out.
    pub abandoned: usize,
}

impl Counts {
    fn add(&mut self, clause: &[Literal], is_complete: bool) {
        self.calls += 1;
        self.literals += clause.len() as u64;
        self.abandoned += usize::from(!is_complete);
    }
}

pub struct Library<'a> {
    pub terms: &'a Terms,
    pub counts: Counts,
    checker: Checker,
    options: Options<'static>,
    budget: u64,
}

impl<'a> Library<'a> {
    pub fn new(terms: &'a Terms, method: &Method) -> Result<Self> {
        let (options, budget) = (method.options(), method.budget.unwrap_or(u64::MAX));
        Ok(Self { terms, counts: Counts::default(), checker: Checker::new()?, options, budget })
    }

    pub fn insert(&mut self, set: &mut ClauseSet, id: usize, clause: &[Literal]) -> Result<()> {
        Ok(set.insert_with(self.terms, &mut self.checker, id as u64, clause)?)
    }

    pub fn check(&mut self, side: &[Literal], main: &[Literal], rule: Rule) -> Result<Verdict> {
        let verdict = self.checker.check(self.terms, side, main, rule, &self.options)?;
        self.counts.add(main, verdict != Verdict::Unknown);
        Ok(verdict)
    }

    pub fn condense(&mut self, clause: &[Literal], answer: &mut Condensation) -> Result<()> {
        self.checker.condense(self.terms, clause, &self.options, answer)?;
        self.counts.add(clause, answer.complete);
        Ok(())
    }

    /// With a limit on its `steps`, the query is only an attempt, and the caller finishes what it leaves open.
    pub fn forward(&mut self, set: &ClauseSet, clause: &[Literal], rule: Rule, steps: Option<u64>) -> Result<Forward> {
        let options = steps.map_or(self.options, |steps| self.options.budget(steps.min(self.budget)));
        let mut query = Query::default().rule(rule).options(options);
        let answer = set.forward(self.terms, &mut self.checker, clause, &mut query)?;
        self.counts.add(clause, answer.complete || steps.is_some());
        Ok(answer)
    }

    pub fn backward(&mut self, set: &ClauseSet, clause: &[Literal], rule: Rule, answer: &mut Backward) -> Result<()> {
        let mut query = Query::default().rule(rule).options(self.options);
        set.backward(self.terms, &mut self.checker, clause, &mut query, answer)?;
        self.counts.add(clause, answer.complete);
        Ok(())
    }

    /// Up to `most` of the unit clauses in `units` that are instances of `pattern`.
    pub fn instances(&mut self, units: &ClauseSet, pattern: Literal, most: usize, answer: &mut Backward) -> Result<()> {
        let mut query = Query::default().rule(Rule::Subsumption).at_most(most);
        units.backward(self.terms, &mut self.checker, &[pattern][..], &mut query, answer)?;
        self.counts.add(&[pattern], true);
        Ok(())
    }
}
