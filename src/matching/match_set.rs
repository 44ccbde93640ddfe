//! The sparse match set: for each literal of L (a row), every literal of M (a column) that it matches by itself,
//! with the polarity and the substitution of that match.

use std::ops::Range;

use super::matcher::{Mark, Matcher};
use super::placement::{Placement, orientations};
use crate::limits::{self, MAX_MATCH_SET};
use crate::support::grow::{Grow, try_insert};
use crate::support::hash::FastMap;
use crate::support::meter::{Meter, Stop};
use crate::terms::{Literal, Raw, View};

#[derive(Clone, Copy)]
pub(crate) struct Match {
    pub(crate) placement: Placement,
    /// Whether the two literals have the same sign.
    pub(crate) positive: bool,
}

/// Where a row ends in each array.
#[derive(Clone, Copy, Default)]
struct RowEnd {
    matches: usize,
    variables: usize,
    terms: usize,
}

#[derive(Default)]
pub(crate) struct MatchSet {
    rows: Vec<RowEnd>,
    matches: Vec<Match>,
    /// For each row its variables, as indices into `variables`. All its matches bind these, in this order.
    row_variables: Vec<u32>,
    /// For each match, a term for each of its row's variables.
    terms: Vec<Raw>,
    variables: Vec<Raw>,
    variable_indices: FastMap<Raw, u32>,
    columns: usize,
    most_entries: usize,
}

impl MatchSet {
    /// More matches and bindings than `most_entries`, or than the library's limit, are refused.
    pub(crate) fn start(&mut self, columns: usize, most_entries: usize) {
        self.most_entries = most_entries.min(limits::in_force(MAX_MATCH_SET));
        self.rows.clear();
        self.matches.clear();
        self.row_variables.clear();
        self.terms.clear();
        self.variables.clear();
        self.variable_indices.clear();
        self.columns = columns;
    }

    /// Adds the matches that extend the substitution of `matcher`, in the columns that `admits` takes with their
    /// polarity. Returns whether there is one.
    pub(crate) fn add_row(
        &mut self,
        view: View,
        matcher: &mut Matcher,
        pattern: Literal,
        main: &[Literal],
        admits: impl Fn(usize, bool) -> bool,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (first, fingerprint) = (self.matches.len(), view.node(pattern.0).fingerprint);
        let base = matcher.mark();
        meter.spend(1 + main.len() / 8)?;
        for (column, &target) in main.iter().enumerate() {
            let positive = pattern.is_positive() == target.is_positive();
            if fingerprint & !view.node(target.0).fingerprint != 0 || !admits(column, positive) {
                continue;
            }
            for &crossed in orientations(view, pattern, target) {
                meter.spend(1)?;
                if matcher.atoms(view, pattern, target, crossed, meter)? {
                    if self.matches.len() == first {
                        self.note_variables(matcher, base)?;
                    }
                    self.matches
                        .try_push(Match { placement: Placement { column: column as u16, crossed }, positive })?;
                    matcher.bindings(base).try_for_each(|(_, term)| self.terms.try_push(term))?;
                }
                matcher.undo(base);
            }
            if self.matches.len() + self.terms.len() > self.most_entries {
                return Err(Stop::MatchSetTooLarge);
            }
        }
        let end = RowEnd { matches: self.matches.len(), variables: self.row_variables.len(), terms: self.terms.len() };
        self.rows.try_push(end)?;
        Ok(self.matches.len() > first)
    }

    fn note_variables(&mut self, matcher: &Matcher, base: Mark) -> Result<(), Stop> {
        for (variable, _) in matcher.bindings(base) {
            let index = match self.variable_indices.get(&variable) {
                Some(&index) => index,
                None => {
                    self.variables.try_push(variable)?;
                    try_insert(&mut self.variable_indices, variable, self.variables.len() as u32 - 1)?;
                    self.variables.len() as u32 - 1
                }
            };
            self.row_variables.try_push(index)?;
        }
        Ok(())
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    pub(crate) fn matches(&self) -> &[Match] {
        &self.matches
    }

    /// The variables of L.
    pub(crate) fn variables(&self) -> &[Raw] {
        &self.variables
    }

    fn row_start(&self, row: usize) -> RowEnd {
        row.checked_sub(1).map_or_else(RowEnd::default, |previous| self.rows[previous])
    }

    /// The indices of a row's matches.
    pub(crate) fn row(&self, row: usize) -> Range<usize> {
        self.row_start(row).matches..self.rows[row].matches
    }

    /// The substitution of match `index`, which is in `row`: indices into [`Self::variables`], with their terms.
    pub(crate) fn bindings(&self, row: usize, index: usize) -> impl Iterator<Item = (u32, Raw)> {
        let start = self.row_start(row);
        let variables = &self.row_variables[start.variables..self.rows[row].variables];
        let terms = &self.terms[start.terms + (index - start.matches) * variables.len()..];
        variables.iter().copied().zip(terms.iter().copied())
    }

    pub(crate) fn bytes(&self) -> usize {
        self.matches.bytes() + self.terms.bytes()
    }
}
