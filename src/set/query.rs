//! What a query of a clause set asks, beyond the clause.

use super::features::predicates::{may_include, may_resolve, may_subsume};
use super::store::Record;
use crate::{Options, Rule, Verdict};

/// The rule, the options, and the stored clauses to leave out. The default asks for both rules.
#[derive(Default)]
pub struct Query<'a> {
    pub(crate) rule: Rule,
    pub(crate) options: Options<'a>,
    pub(crate) excluded: Option<u64>,
    pub(crate) filter: Option<&'a mut dyn FnMut(u64, Verdict) -> bool>,
    pub(crate) hit_limit: Option<usize>,
}

impl<'a> Query<'a> {
    /// Asks for one rule alone.
    pub fn rule(self, rule: Rule) -> Self {
        Self { rule, ..self }
    }

    /// Sets the engine, the budget and so on. The budget is for the whole query.
    pub fn options(self, options: Options<'a>) -> Self {
        Self { options, ..self }
    }

    /// Leaves out one stored clause, typically the query itself.
    pub fn excluding(self, id: u64) -> Self {
        Self { excluded: Some(id), ..self }
    }

    /// Ends a backward query at its `hits`-th accepted hit. Which hits those are is the index's choice, and the answer
    /// counts as complete.
    pub fn at_most(self, hits: usize) -> Self {
        Self { hit_limit: Some(hits), ..self }
    }

    /// Shows `accept` each stored clause that a rule applies with, and the verdict. If it returns `false`, the search
    /// goes on as if that clause were not stored.
    pub fn filter(self, accept: &'a mut dyn FnMut(u64, Verdict) -> bool) -> Self {
        Self { filter: Some(accept), ..self }
    }
}

/// The caller's filter, if there is one.
pub(super) type Filter<'a, 'f> = Option<&'a mut (dyn FnMut(u64, Verdict) -> bool + 'f)>;

/// A stored clause that has passed an index, and the rules that the predicates of the pair allow.
#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub(super) record: Record,
    may_subsume: bool,
    pub(super) may_resolve: bool,
}

impl Candidate {
    /// `side` and `main` are the words of predicates of the two premises.
    #[inline(always)]
    pub(super) fn new(record: Record, rule: Rule, side: u64, main: u64) -> Option<Self> {
        let fits = if rule.counts_literals() { may_subsume(side, main) } else { may_include(side, main) };
        let (may_subsume, may_resolve) =
            (rule.wants_subsumption() & fits, rule.wants_resolution() & may_resolve(side, main));
        (may_subsume | may_resolve).then_some(Self { record, may_subsume, may_resolve })
    }

    /// For whatever `rule` asks.
    #[inline(always)]
    pub(super) fn for_rule(record: Record, rule: Rule) -> Self {
        Self { record, may_subsume: rule.wants_subsumption(), may_resolve: rule.wants_resolution() }
    }

    /// As much of `rule` as is worth checking.
    #[inline(always)]
    pub(super) fn narrow(self, rule: Rule) -> Option<Rule> {
        match (rule.wants_subsumption() & self.may_subsume, rule.wants_resolution() & self.may_resolve) {
            (false, false) => None,
            (true, false) if rule == Rule::Both => Some(Rule::Subsumption),
            (false, true) if rule == Rule::Both => Some(Rule::Resolution),
            _ => Some(rule),
        }
    }
}
