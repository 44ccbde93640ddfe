//! For clauses of up to 64 literals: the columns that each row may match, as one word.
//!
//! They come from fingerprints alone, eight columns at a time. They over-approximate the match set at a small part of
//! its cost, and do all that the paper's pruning does. Most real pairs end here, before any search.

use super::goal::SHORT;
use super::options::Rule;
use crate::matching::{Fingerprinted, Possible};
use crate::support::simd::{Lanes, Line};
use crate::terms::{Literal, View};

pub(super) struct Candidates {
    /// The complement of the fingerprint of each literal of M.
    lacking: [[Line; 1]; SHORT / 8],
    /// M's columns, the negative ones and the positive ones.
    columns_by_sign: [u64; 2],
    /// By row: the candidate columns with the row's sign, and those with the opposite one.
    pub(super) same: [u64; SHORT],
    pub(super) opposite: [u64; SHORT],
    /// The columns that may be cut.
    pub(super) cuts: u64,
}

impl Candidates {
    pub(super) fn new() -> Self {
        Self { lacking: Default::default(), columns_by_sign: [0; 2], same: [0; SHORT], opposite: [0; SHORT], cuts: 0 }
    }

    #[inline(always)]
    pub(super) fn set_main(&mut self, view: View, main: &(impl Fingerprinted + ?Sized)) {
        let mut signs = 0;
        for (column, &literal) in main.literals().iter().enumerate().take(SHORT).rev() {
            self.set_column(column, literal, main.fingerprint(view, column), &mut signs);
        }
        self.set_signs(signs, main.literals().len());
    }

    /// Validates and prepares a main premise in one pass. Returns `false` if it is invalid or too long.
    #[inline(always)]
    pub(super) fn try_set_main(&mut self, view: View, main: &[Literal]) -> bool {
        let mut signs = 0;
        let is_valid = main.len() <= SHORT
            && view.visit_literals(main, |column, literal, node| {
                self.set_column(column, literal, node.fingerprint, &mut signs)
            });
        self.set_signs(signs, main.len());
        is_valid
    }

    /// Columns come last first: `signs` takes in the sign at its bottom, and shifts the others up.
    #[inline(always)]
    fn set_column(&mut self, column: usize, literal: Literal, fingerprint: u64, signs: &mut u64) {
        Line::words_mut(self.lacking.as_flattened_mut())[column % SHORT] = !fingerprint;
        *signs = *signs << 1 | u64::from(!literal.is_positive());
    }

    #[inline(always)]
    fn set_signs(&mut self, signs: u64, columns: usize) {
        let unused = SHORT.saturating_sub(columns) as u32;
        self.columns_by_sign = [signs, !signs & u64::MAX.unbounded_shr(unused)];
    }

    /// The columns whose fingerprints hold this one, and stale ones past the end, which the sign masks drop.
    #[inline(always)]
    fn holding(&self, lanes: impl Lanes, fingerprint: u64, columns: usize) -> u64 {
        // The length is rounded up to 16, 32 or 64: a loop's exit would be mispredicted.
        let mut candidates = self.sixteen_holding(lanes, fingerprint, 0);
        if columns > 16 {
            candidates |= self.sixteen_holding(lanes, fingerprint, 16);
            if columns > 32 {
                candidates |= self.sixteen_holding(lanes, fingerprint, 32);
                candidates |= self.sixteen_holding(lanes, fingerprint, 48);
            }
        }
        candidates
    }

    #[inline(always)]
    fn sixteen_holding(&self, lanes: impl Lanes, fingerprint: u64, first: usize) -> u64 {
        let low = lanes.disjoint(&self.lacking[first / 8], &[fingerprint]);
        let high = lanes.disjoint(&self.lacking[first / 8 + 1], &[fingerprint]);
        (low | high << 8) << first
    }

    /// The candidates of a literal among the columns of its own sign.
    #[inline(always)]
    pub(super) fn of(&self, lanes: impl Lanes, view: View, pattern: Literal, columns: usize) -> u64 {
        self.holding(lanes, view.node(pattern.0).fingerprint, columns)
            & self.columns_by_sign[usize::from(pattern.is_positive())]
    }

    /// Works out the candidates of every row, and stops as soon as they rule out all that `rule` asks.
    #[inline(always)]
    pub(super) fn set_side(
        &mut self,
        lanes: impl Lanes,
        view: View,
        side: &(impl Fingerprinted + ?Sized),
        columns: usize,
        rule: Rule,
    ) -> Possible {
        let patterns = side.literals();
        let needed = if rule.counts_literals() { patterns.len() } else { 0 };
        let mut may_subsume = rule.wants_subsumption() && needed <= columns;
        let mut cuts = rule.cut().map_or(if rule.wants_resolution() { u64::MAX } else { 0 }, |column| 1 << column);
        if !may_subsume & (cuts == 0) {
            return Possible::NOTHING;
        }
        let (mut any_same, mut any_opposite) = (0_u64, 0);
        for (row, pattern) in patterns.iter().enumerate() {
            let candidates = self.holding(lanes, side.fingerprint(view, row), columns);
            let same = candidates & self.columns_by_sign[usize::from(pattern.is_positive())];
            let opposite = candidates & self.columns_by_sign[usize::from(!pattern.is_positive())];
            // A row with no candidate of its own sign has to land on the cut.
            cuts &= if same == 0 { opposite } else { u64::MAX };
            may_subsume &= same != 0;
            if !may_subsume & (cuts == 0) {
                return Possible::NOTHING;
            }
            (self.same[row % SHORT], self.opposite[row % SHORT]) = (same, opposite);
            (any_same, any_opposite) = (any_same | same, any_opposite | opposite);
        }
        self.cuts = cuts & any_opposite;
        Possible { subsumption: may_subsume & (any_same.count_ones() as usize >= needed), resolution: self.cuts != 0 }
    }
}
