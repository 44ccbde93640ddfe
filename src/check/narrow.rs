//! The first stage of `auto`, for clauses of up to 64 literals: a row of candidate columns is one word.
//!
//! Rows come from fingerprints alone, eight columns at a time. They over-approximate the match set and cost a small
//! part of it, and they subsume the paper's pruning.

use super::decider::{Attempt, Task};
use super::search::{Outcome, Search, WIDTH};
use super::{Rule, Verdict};
use crate::matching::{Matcher, Placement};
use crate::support::meter::Stop;
use crate::support::simd::{Lanes, Line, Ones};
use crate::terms::{Literal, View};

/// A clause whose fingerprints can be had.
pub(crate) trait Fingerprinted {
    fn literals(&self) -> &[Literal];
    fn fingerprint(&self, view: View, position: usize) -> u64;
}

impl Fingerprinted for [Literal] {
    #[inline(always)]
    fn literals(&self) -> &[Literal] {
        self
    }

    #[inline(always)]
    fn fingerprint(&self, view: View, position: usize) -> u64 {
        view.node(self[position].0).fingerprint
    }
}

/// A clause with its fingerprints beside it, so that ruling it out touches no node.
#[derive(Clone, Copy)]
pub(crate) struct Keyed<'a> {
    pub(crate) literals: &'a [Literal],
    /// The low and the high half of each.
    pub(crate) fingerprints: &'a [[u32; 2]],
}

impl Keyed<'_> {
    #[inline(always)]
    pub(crate) fn halves(fingerprint: u64) -> [u32; 2] {
        [fingerprint as u32, (fingerprint >> 32) as u32]
    }
}

impl Fingerprinted for Keyed<'_> {
    #[inline(always)]
    fn literals(&self) -> &[Literal] {
        self.literals
    }

    #[inline(always)]
    fn fingerprint(&self, _: View, position: usize) -> u64 {
        let [low, high] = self.fingerprints[position];
        u64::from(low) | u64::from(high) << 32
    }
}

pub(super) struct Narrow {
    /// The complement of the fingerprint of each literal of M.
    lacking: [[Line; 1]; WIDTH / 8],
    /// M's columns, the negative ones and the positive ones.
    columns_by_sign: [u64; 2],
    /// By row: the candidate columns with the row's sign, and those with the opposite one.
    same: [u64; WIDTH],
    opposite: [u64; WIDTH],
    search: Search,
}

impl Narrow {
    pub(super) fn new() -> Self {
        Self {
            lacking: Default::default(),
            columns_by_sign: [0; 2],
            same: [0; WIDTH],
            opposite: [0; WIDTH],
            search: Search::new(),
        }
    }

    #[inline(always)]
    pub(super) fn fits(side: &[Literal], main: &[Literal]) -> bool {
        side.len() <= WIDTH && main.len() <= WIDTH
    }

    #[inline(always)]
    pub(super) fn set_main(&mut self, view: View, main: &(impl Fingerprinted + ?Sized)) {
        let mut signs = 0;
        for (column, &literal) in main.literals().iter().enumerate().take(WIDTH).rev() {
            self.set_column(column, literal, main.fingerprint(view, column), &mut signs);
        }
        self.set_signs(signs, main.literals().len());
    }

    /// Validates and prepares a main premise in one pass. Returns `false` if it is invalid or too long.
    #[inline(always)]
    pub(super) fn try_set_main(&mut self, view: View, main: &[Literal]) -> bool {
        let mut signs = 0;
        let is_valid = main.len() <= WIDTH
            && view.visit_literals(main, |column, literal, node| {
                self.set_column(column, literal, node.fingerprint, &mut signs)
            });
        self.set_signs(signs, main.len());
        is_valid
    }

    /// Columns come last first: `signs` takes in the sign at its bottom, and shifts the others up.
    #[inline(always)]
    fn set_column(&mut self, column: usize, literal: Literal, fingerprint: u64, signs: &mut u64) {
        Line::words_mut(self.lacking.as_flattened_mut())[column] = !fingerprint;
        *signs = *signs << 1 | u64::from(!literal.is_positive());
    }

    #[inline(always)]
    fn set_signs(&mut self, signs: u64, columns: usize) {
        let unused = WIDTH.saturating_sub(columns) as u32;
        self.columns_by_sign = [signs, !signs & u64::MAX.unbounded_shr(unused)];
    }

    /// The columns whose fingerprints hold this one, and stale ones past the end, which the sign masks drop.
    #[inline(always)]
    fn candidates(&self, lanes: impl Lanes, fingerprint: u64, columns: usize) -> u64 {
        // The length is rounded up to 16, 32 or 64: a loop's exit would be mispredicted.
        let mut candidates = self.sixteen_candidates(lanes, fingerprint, 0);
        if columns > 16 {
            candidates |= self.sixteen_candidates(lanes, fingerprint, 16);
            if columns > 32 {
                candidates |= self.sixteen_candidates(lanes, fingerprint, 32);
                candidates |= self.sixteen_candidates(lanes, fingerprint, 48);
            }
        }
        candidates
    }

    #[inline(always)]
    fn sixteen_candidates(&self, lanes: impl Lanes, fingerprint: u64, first: usize) -> u64 {
        let low = lanes.disjoint(&self.lacking[first / 8], &[fingerprint]);
        let high = lanes.disjoint(&self.lacking[first / 8 + 1], &[fingerprint]);
        (low | high << 8) << first
    }

    #[inline(always)]
    pub(super) fn decide(
        &mut self,
        lanes: impl Lanes,
        task: &mut Task,
        matcher: &mut Matcher,
        side: &(impl Fingerprinted + ?Sized),
        main: &[Literal],
        rule: Rule,
    ) -> Result<Attempt, Stop> {
        let patterns = side.literals();
        let mut may_subsume = rule.wants_subsumption() && patterns.len() <= main.len();
        let mut cuts = match rule {
            Rule::Subsumption => 0,
            Rule::ResolutionAt(position) => 1 << position,
            Rule::Both | Rule::Resolution => u64::MAX,
        };
        if !may_subsume & (cuts == 0) {
            return Ok(Attempt::Decided(Verdict::None));
        }
        let (mut any_same, mut any_opposite) = (0_u64, 0);
        for (row, pattern) in patterns.iter().enumerate() {
            let candidates = self.candidates(lanes, side.fingerprint(task.view, row), main.len());
            let same = candidates & self.columns_by_sign[usize::from(pattern.is_positive())];
            let opposite = candidates & self.columns_by_sign[usize::from(!pattern.is_positive())];
            // A row with no positive candidate has to land on the cut.
            cuts &= if same == 0 { opposite } else { u64::MAX };
            may_subsume &= same != 0;
            if !may_subsume & (cuts == 0) {
                return Ok(Attempt::Decided(Verdict::None));
            }
            (self.same[row % WIDTH], self.opposite[row % WIDTH]) = (same, opposite);
            (any_same, any_opposite) = (any_same | same, any_opposite | opposite);
        }
        may_subsume &= any_same.count_ones() as usize >= patterns.len();
        cuts &= any_opposite;
        if !may_subsume & (cuts == 0) {
            return Ok(Attempt::Decided(Verdict::None));
        }
        self.search_rules(task, matcher, (patterns, main), rule, may_subsume, cuts)
    }

    #[inline(always)]
    fn search_rules(
        &mut self,
        task: &mut Task,
        matcher: &mut Matcher,
        pair: (&[Literal], &[Literal]),
        rule: Rule,
        may_subsume: bool,
        cuts: u64,
    ) -> Result<Attempt, Stop> {
        let rows = pair.0.len();
        let (same, opposite) = (&self.same[..rows], &self.opposite[..rows]);
        self.search.allow_steps(rows, pair.1.len());
        if may_subsume {
            self.search.candidates[..rows].copy_from_slice(same);
            match self.search.run(task, matcher, pair, true)? {
                Outcome::Found => return Ok(Attempt::Decided(Verdict::Subsumed)),
                Outcome::GaveUp => return Ok(Attempt::Open(rule)),
                Outcome::Exhausted => {}
            }
        }
        for column in Ones(cuts) {
            let cut = 1 << column;
            // Some row must land on the cut. Try each that can as the first that does, unless one has to.
            let (mut able, mut forced) = (0_u64, 0_u64);
            for row in 0..rows {
                able |= u64::from(opposite[row] & cut != 0) << row;
                forced |= u64::from(same[row] & !cut == 0) << row;
            }
            if forced & !able != 0 {
                continue;
            }
            let mut tried = 0_u64;
            for first in Ones(if forced != 0 { forced & forced.wrapping_neg() } else { able }) {
                for row in 0..rows {
                    let on_cut = if tried >> row & 1 == 0 { opposite[row] & cut } else { 0 };
                    self.search.candidates[row] = same[row] & !cut | on_cut;
                }
                self.search.candidates[first] = cut;
                match self.search.run(task, matcher, pair, false)? {
                    Outcome::Found => return Ok(Attempt::Decided(Verdict::Resolved(column))),
                    Outcome::GaveUp => {
                        return Ok(Attempt::Open(if rule == Rule::Both { Rule::Resolution } else { rule }));
                    }
                    Outcome::Exhausted => tried |= 1 << first,
                }
            }
        }
        Ok(Attempt::Decided(Verdict::None))
    }

    pub(super) fn placement(&self, row: usize) -> Placement {
        self.search.placement(row)
    }
}
