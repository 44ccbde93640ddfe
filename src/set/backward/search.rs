//! Backward simplification: what does a new clause do to the stored ones?

use super::columns::{Entry, Page, plan};
use super::index::BackwardIndex;
use crate::check::{Decider, Task};
use crate::checker::Checker;
use crate::matching::Keyed;
use crate::set::arenas::Arenas;
use crate::set::features::layout::PREDICATES;
use crate::set::features::popularity::Popularity;
use crate::set::query::{Candidate, Filter, Query};
use crate::set::store::{Record, Records};
use crate::support::grow::Grow;
use crate::support::meter::Stop;
use crate::support::simd::{Kernel, Lanes, Line};
use crate::terms::{Clause, Terms};
use crate::{Result, Rule, Verdict};

/// How many pages are being fetched while one is scanned.
const PAGES_AHEAD: usize = 4;
/// Candidates are gathered until there are this many, so that their records are fetched side by side.
const BATCH: usize = 8;

/// A stored clause that can be simplified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hit {
    /// The clause's id.
    pub id: u64,
    /// `Subsumed`, or `Resolved` with the position to cut.
    pub verdict: Verdict,
}

/// The answer to a backward query. It borrows nothing, so the caller can remove the clauses while reading it, and
/// reusing it saves the allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Backward {
    /// Each stored clause that a rule applies to, once, by ascending id. With [`Query::at_most`], some of them.
    pub hits: Vec<Hit>,
    /// `false` if the search was cut short: every hit is valid, but some may be missing.
    pub complete: bool,
}

pub(crate) struct BackwardCall<'a, 'q> {
    pub(in crate::set) index: &'a BackwardIndex,
    pub(in crate::set) popularity: &'a Popularity,
    pub(in crate::set) records: &'a Records,
    pub(in crate::set) terms: &'a Terms,
    pub(in crate::set) checker: &'a mut Checker,
    pub(in crate::set) clause: Clause<'a>,
    pub(in crate::set) query: &'a mut Query<'q>,
    pub(in crate::set) answer: &'a mut Backward,
}

impl Kernel for BackwardCall<'_, '_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<()> {
        let Checker { decider, scratch, set_arenas, .. } = self.checker;
        let Arenas { signer, selection, plan: features, candidates, fingerprints, .. } = set_arenas;
        let Query { rule, options, excluded, filter, hit_limit } = self.query;
        let BackwardIndex { columns, summary, .. } = self.index;
        let (view, literals) = scratch.load(self.terms, self.clause)?;
        signer.read(view, self.terms.generation(), literals);
        let required = signer.required();
        plan(self.popularity, &required, features)?;
        if let Some(summary) = summary {
            summary.select(lanes, signer.keys(view, literals)?, columns.slots, selection)?;
        }
        let page = |position: usize| match summary {
            Some(_) => Some((&columns.pages[*selection.pages.get(position)? as usize], &selection.masks[position])),
            None => columns.pages.get(position).map(|page| (page, &page.alive)),
        };
        fingerprints.clear();
        fingerprints.try_extend(literals.iter().map(|literal| Keyed::halves(view.node(literal.0).fingerprint)))?;
        let mut search = Search {
            records: self.records,
            decider,
            task: Task::new(view, options),
            excluded: *excluded,
            filter: filter.as_deref_mut(),
            side: Keyed { literals, fingerprints },
            predicates: required.0[PREDICATES],
            rule: *rule,
            wanted: hit_limit.unwrap_or(usize::MAX),
            hits: &mut self.answer.hits,
        };
        // The new hits go behind the old ones, which an error must leave as they were.
        let old = search.hits.len();
        let outcome = search.scan(lanes, page, features, candidates);
        selection.trim();
        if let Err(Err(fault)) = outcome.map_err(Stop::unless_fault) {
            self.answer.hits.truncate(old);
            return Err(fault);
        }
        self.answer.hits.drain(..old);
        self.answer.hits.sort_unstable_by_key(|hit| hit.id);
        self.answer.complete = outcome.is_ok();
        Ok(())
    }
}

struct Search<'a, 'f> {
    records: &'a Records,
    decider: &'a mut Decider,
    task: Task<'a>,
    excluded: Option<u64>,
    filter: Filter<'a, 'f>,
    side: Keyed<'a>,
    predicates: u64,
    rule: Rule,
    /// How many more hits the caller takes.
    wanted: usize,
    hits: &'a mut Vec<Hit>,
}

impl Search<'_, '_> {
    /// `page` gives each page to look at, with its slots.
    #[inline(always)]
    fn scan<'p>(
        &mut self,
        lanes: impl Lanes,
        page: impl Fn(usize) -> Option<(&'p Page, &'p Line)>,
        plan: &[u32],
        candidates: &mut Vec<Candidate>,
    ) -> Result<(), Stop> {
        (0..PAGES_AHEAD).map_while(&page).for_each(|(page, _)| page.prefetch(plan));
        let mut position = 0;
        while self.wanted > 0 {
            self.task.meter.spend(1)?;
            candidates.clear();
            while candidates.len() < BATCH
                && let Some((current, slots)) = page(position)
            {
                self.task.meter.spend(1)?;
                if let Some((ahead, _)) = page(position + PAGES_AHEAD) {
                    ahead.prefetch(plan);
                }
                position += 1;
                let Some(slots) = current.offering(lanes, slots, plan) else { continue };
                for Entry { record, predicates } in slots.ones().map(|slot| current.entries[slot]) {
                    if let Some(candidate) = Candidate::new(record, self.rule, self.predicates, predicates) {
                        self.records.prefetch(record);
                        candidates.try_push(candidate)?;
                    }
                }
            }
            if candidates.is_empty() {
                break;
            }
            for candidate in &*candidates {
                if let Some(rule) = candidate.narrow(self.rule).filter(|_| self.wanted > 0) {
                    self.try_main(lanes, candidate.record, rule)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn try_main(&mut self, lanes: impl Lanes, record: Record, rule: Rule) -> Result<(), Stop> {
        let (id, main) = (self.records.id(record), self.records.clause(record));
        if self.excluded == Some(id) || rule.cut().is_some_and(|cut| cut >= main.literals.len()) {
            return Ok(());
        }
        self.decider.statistics.candidates += 1;
        self.decider.set_main(self.task.view, &main);
        let verdict = self.decider.decide(lanes, &mut self.task, &self.side, main.literals, rule)?;
        if verdict != Verdict::None && self.filter.as_mut().is_none_or(|accept| accept(id, verdict)) {
            self.hits.try_push(Hit { id, verdict })?;
            self.wanted -= 1;
        }
        Ok(())
    }
}
