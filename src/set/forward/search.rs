//! Forward simplification, the paper's Algorithm 4: what do the stored clauses do to a new one?

use super::memo::{Fact, Key, MOST_LISTED, Memo};
use super::placement::ForwardIndex;
use crate::check::{Decider, Task};
use crate::checker::Checker;
use crate::set::arenas::Arenas;
use crate::set::features::layout::PREDICATES;
use crate::set::features::predicates::{lacking, negated, signed_predicate};
use crate::set::query::{Candidate, Filter, Query};
use crate::set::store::{Record, Store};
use crate::support::grow::{Grow, try_insert};
use crate::support::meter::Stop;
use crate::support::simd::{Kernel, Lanes, Ones};
use crate::terms::{Clause, Literal, Terms};
use crate::{Engine, Result, Rule, Verdict};

/// The answer to a forward query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Forward {
    /// `Subsumed` if any stored clause subsumes, else `Resolved` if any cuts a literal.
    pub verdict: Verdict,
    /// The id of that clause.
    pub premise: Option<u64>,
    /// `false` if the search was cut short: the verdict is then `Unknown`, or a valid `Resolved` that a subsumption
    /// may have beaten.
    pub complete: bool,
}

pub(crate) struct ForwardCall<'a, 'q> {
    pub(in crate::set) index: &'a ForwardIndex,
    pub(in crate::set) store: &'a Store,
    pub(in crate::set) terms: &'a Terms,
    pub(in crate::set) checker: &'a mut Checker,
    pub(in crate::set) clause: Clause<'a>,
    pub(in crate::set) query: &'a mut Query<'q>,
}

impl Kernel for ForwardCall<'_, '_> {
    type Output = Result<Forward>;

    #[inline(always)]
    fn run(self, lanes: impl Lanes) -> Result<Forward> {
        let Checker { decider, scratch, set_arenas: arenas, memo, .. } = self.checker;
        let Query { rule, options, excluded, filter, .. } = self.query;
        let (records, mut key) = (&self.store.records, None);
        if let (Clause::Literals(literals), true) =
            (self.clause, self.index.tree.len() > 0 && options.engine == Engine::Auto)
        {
            key = Key::new(self.store.epoch, *rule, literals).filter(|_| records.end() <= u32::MAX as usize);
            key.iter().try_for_each(|key| memo.prepare(key))?;
            arenas.signer.prefetch(literals);
        }
        let (view, main) = scratch.load(self.terms, self.clause)?;
        rule.require_fit(main.len())?;
        let mut search = Search {
            index: self.index,
            store: self.store,
            decider,
            arenas,
            task: Task::new(view, options),
            excluded: *excluded,
            filter: filter.as_deref_mut(),
            main,
            asked: *rule,
            rule: *rule,
            found: None,
            has_left_out: false,
        };
        let outcome = search.run(lanes, memo, key);
        outcome.or_else(Stop::unless_fault)?;
        let otherwise = if outcome.is_ok() { Verdict::None } else { Verdict::Unknown };
        Ok(Forward {
            verdict: search.found.map_or(otherwise, |(_, verdict)| verdict),
            premise: search.found.map(|(record, _)| records.id(record)),
            complete: outcome.is_ok(),
        })
    }
}

/// Where the next candidates come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage<'a> {
    /// What the memo lists, and the clauses since.
    Remembered {
        end: Record,
        listed: &'a [u32],
    },
    Root,
    Tree,
    /// The trie and the key table.
    Overflow,
    /// Cuts that are only worth their cost if nothing subsumes.
    Postponed,
    Done,
}

struct Search<'a, 'f> {
    index: &'a ForwardIndex,
    store: &'a Store,
    decider: &'a mut Decider,
    arenas: &'a mut Arenas,
    task: Task<'a>,
    excluded: Option<u64>,
    filter: Filter<'a, 'f>,
    main: &'a [Literal],
    asked: Rule,
    /// What is still worth looking for: after a resolution, only a subsumption.
    rule: Rule,
    found: Option<(Record, Verdict)>,
    /// Whether the caller has excluded or refused a clause that the search has met.
    has_left_out: bool,
}

impl Search<'_, '_> {
    #[inline(always)]
    fn run(&mut self, lanes: impl Lanes, memo: &mut Memo, key: Option<Key>) -> Result<(), Stop> {
        self.task.meter.spend(1)?;
        if !self.arenas.shown.is_empty() {
            self.arenas.shown.clear();
        }
        self.try_short_clauses()?;
        if self.is_settled() || !self.needs_signed_clauses() {
            return Ok(());
        }
        self.arenas.may_cut.clear();
        let budget = self.task.options.budget;
        let (fact, steps) = key.and_then(|key| memo.get(&key)).filter(|&(_, steps)| steps <= budget).unzip();
        let first = match fact {
            Some(Fact::SubsumedBy(premise)) if self.store.records.is_live(premise) => {
                if self.offer_early(premise, Verdict::Subsumed)? {
                    return Ok(());
                }
                Stage::Root
            }
            Some(Fact::OnlyListed { end, listed }) if self.index.recent.reaches_back_to(end) => {
                Stage::Remembered { end, listed }
            }
            _ => Stage::Root,
        };
        self.try_signed_clauses(lanes, first)?;
        let (end, listed) = (self.store.records.end(), &self.arenas.may_cut[..]);
        let steps = steps.unwrap_or(0).max(budget - self.task.meter.left());
        match (key, self.found) {
            (Some(key), Some((premise, Verdict::Subsumed))) => memo.put(&key, Fact::SubsumedBy(premise), steps),
            _ if self.has_left_out || listed.len() > MOST_LISTED => {}
            (Some(key), None) => memo.put(&key, Fact::OnlyListed { end, listed }, steps),
            // Whatever simplifies a part of a clause simplifies the whole.
            (Some(key), Some((_, Verdict::Resolved(cut)))) if self.asked == Rule::Both => {
                memo.put(&key.without(cut), Fact::OnlyListed { end, listed }, steps)
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether nothing can beat what was found.
    #[inline(always)]
    fn is_settled(&self) -> bool {
        self.found.is_some_and(|(_, verdict)| verdict == Verdict::Subsumed || self.asked != Rule::Both)
    }

    /// The empty clauses and the ground units. All subsumptions come first, so a unit is shown as subsuming if it does.
    #[inline(always)]
    fn try_short_clauses(&mut self) -> Result<(), Stop> {
        let (ForwardIndex { empty_clauses, ground_units, .. }, rule) = (self.index, self.rule);
        if rule.wants_subsumption() && empty_clauses.iter().any(|&record| self.offer(record, Verdict::Subsumed)) {
            return Ok(());
        }
        let positions = rule.cut().map_or(0..self.main.len(), |position| position..position + 1);
        let [same, opposite] = ground_units.may_hold_at(&self.main[positions.clone()]);
        let wanted = [same * u64::from(rule.wants_subsumption()), opposite * u64::from(rule.wants_resolution())];
        for (offsets, is_cut) in wanted.into_iter().zip([false, true]) {
            for position in Ones(offsets).flat_map(|offset| (positions.start + offset..positions.end).step_by(64)) {
                let literal = self.main[position];
                let (unit, verdict) =
                    if is_cut { (!literal, Verdict::Resolved(position)) } else { (literal, Verdict::Subsumed) };
                if let Some(record) = ground_units.get(unit)
                    && self.offer_early(record, verdict)?
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn needs_signed_clauses(&self) -> bool {
        let ForwardIndex { tree, trie, key_table, sole_predicates, unit_predicates, .. } = self.index;
        let [literal] = *self.main else { return tree.len() + trie.len() + key_table.len() > 0 };
        // Several literals can only land on one by being cut, or under set inclusion.
        let same = signed_predicate(self.task.view, literal);
        let cut = if self.asked.wants_resolution() { negated(same) } else { 0 };
        let subsuming = if self.asked.counts_literals() { unit_predicates } else { sole_predicates };
        sole_predicates & cut | subsuming & same != 0
    }

    /// All other clauses. One loop serves all stages, so that the pair check is compiled into it once.
    #[inline(always)]
    fn try_signed_clauses(&mut self, lanes: impl Lanes, mut stage: Stage) -> Result<(), Stop> {
        self.decider.set_main(self.task.view, self.main);
        self.arenas.postponed.clear();
        while stage != Stage::Done && !self.is_settled() {
            self.arenas.candidates.clear();
            let may_postpone = stage != Stage::Postponed;
            stage = self.gather(lanes, stage)?;
            let mut next = 0;
            while let Some(&candidate) = self.arenas.candidates.get(next).filter(|_| !self.is_settled()) {
                self.try_candidate(lanes, candidate, may_postpone && self.rule == Rule::Both)?;
                next += 1;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn try_candidate(&mut self, lanes: impl Lanes, candidate: Candidate, may_postpone: bool) -> Result<(), Stop> {
        let (record, records) = (candidate.record, &self.store.records);
        if self.excluded.is_some_and(|id| id == records.id(record)) {
            self.has_left_out = true;
            return Ok(());
        }
        let mut may_cut = candidate.may_resolve && self.rule != self.asked;
        if let Some(rule) = candidate.narrow(self.rule) {
            self.decider.statistics.candidates += 1;
            let side = records.clause(record);
            match self.decider.decide_or_postpone(lanes, &mut self.task, &side, self.main, rule, may_postpone)? {
                None => self.arenas.postponed.try_push(Candidate::for_rule(record, Rule::Resolution))?,
                Some(Verdict::None) => {}
                Some(verdict) => may_cut = self.offer(record, verdict),
            }
        }
        if may_cut {
            self.arenas.may_cut.try_push(record as u32)?;
        }
        Ok(())
    }

    /// Lists some candidates of `stage`, and returns the stage that comes next.
    #[inline(always)]
    fn gather(&mut self, lanes: impl Lanes, stage: Stage) -> Result<Stage<'static>, Stop> {
        let Arenas { signer, descent, candidates, postponed, .. } = self.arenas;
        let (index, records, rule) = (self.index, &self.store.records, self.asked);
        if stage == Stage::Root || matches!(stage, Stage::Remembered { end, .. } if end < records.end()) {
            signer.read(self.task.view, self.store.generation, self.main);
            let offered = signer.offered();
            descent.start(&index.tree, &offered, lacking(rule, offered.0[PREDICATES]))?;
        }
        let offered = descent.offered_predicates();
        let mut add = |record: Record, required: u64| {
            let Some(candidate) = Candidate::new(record, rule, required, offered) else { return Ok(()) };
            records.prefetch(record);
            candidates.try_push(candidate)
        };
        match stage {
            Stage::Remembered { end, listed } => {
                for (record, required) in index.recent.since(end) {
                    if descent.admits(lanes, required) && records.is_live(record) {
                        add(record, required.0[PREDICATES])?;
                    }
                }
                for record in listed.iter().map(|&record| record as Record).filter(|&record| records.is_live(record)) {
                    candidates.try_push(Candidate::for_rule(record, Rule::Resolution))?;
                }
            }
            Stage::Root | Stage::Tree => {
                self.task.meter.spend(1 + descent.advance(lanes, &index.tree, add)? / 4)?;
                if !descent.is_done() {
                    return Ok(Stage::Tree);
                } else if index.trie.len() + index.key_table.len() > 0 {
                    return Ok(Stage::Overflow);
                }
            }
            Stage::Overflow => self.gather_overflow()?,
            Stage::Postponed | Stage::Done => {
                candidates.try_extend(postponed.iter().copied())?;
                return Ok(Stage::Done);
            }
        }
        Ok(Stage::Postponed)
    }

    /// Repeats are dropped before the list grows, since every literal of a long clause may bring the same ones.
    #[inline(never)]
    fn gather_overflow(&mut self) -> Result<(), Stop> {
        let (Arenas { signer, cursor, candidates, .. }, Task { view, meter, .. }) = (&mut *self.arenas, &mut self.task);
        let (ForwardIndex { trie, key_table, .. }, records, rule) = (self.index, &self.store.records, self.asked);
        let drop_repeats = |candidates: &mut Vec<Candidate>| {
            candidates.sort_unstable_by_key(|candidate| candidate.record);
            candidates.dedup_by_key(|candidate| candidate.record);
        };
        let mut add = |record| {
            if candidates.len() == candidates.capacity() {
                drop_repeats(candidates);
                candidates.make_room(candidates.len() + 1)?;
            }
            records.prefetch(record);
            candidates.push(Candidate::for_rule(record, rule));
            Ok(())
        };
        if key_table.len() > 0 {
            let offered = signer.offered();
            key_table.for_each_offered(signer.keys(*view, self.main)?, &offered, &mut add)?;
        }
        let signs = 1 + usize::from(rule.wants_resolution());
        for target in self.main.iter().flat_map(|&literal| [literal, !literal].into_iter().take(signs)) {
            cursor.start(trie, *view, target)?;
            while let Some(record) = cursor.next(trie, *view, meter)? {
                add(record)?;
            }
        }
        drop_repeats(candidates);
        candidates.retain(|candidate| records.is_live(candidate.record));
        Ok(())
    }

    /// [`Self::offer`] for a clause that the search may meet again.
    #[inline(always)]
    fn offer_early(&mut self, record: Record, verdict: Verdict) -> Result<bool, Stop> {
        let is_accepted = self.offer(record, verdict);
        if !is_accepted {
            try_insert(&mut self.arenas.shown, record, ())?;
        }
        Ok(is_accepted)
    }

    /// Makes a simplification the answer, unless the caller objects. It shows the caller no clause twice.
    #[inline(always)]
    fn offer(&mut self, record: Record, verdict: Verdict) -> bool {
        let (id, shown) = (self.store.records.id(record), &self.arenas.shown);
        let is_accepted = self.excluded != Some(id)
            && (shown.is_empty() || !shown.contains_key(&record))
            && self.filter.as_mut().is_none_or(|accept| accept(id, verdict));
        self.has_left_out |= !is_accepted;
        if is_accepted {
            self.found = Some((record, verdict));
            self.rule = if self.rule == Rule::Both { Rule::Subsumption } else { self.rule };
        }
        is_accepted
    }
}
