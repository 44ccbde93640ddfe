//! The sparse match set: for each literal of L (a row), every literal of M (a column) that it matches by itself,
//! with the polarity and the substitution of that match.

use std::ops::Range;

use super::{Matcher, Placement, orientations};
use crate::limits::MAX_MATCH_SET;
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

/// Which matches a set is built with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Polarities {
    Positive,
    Both,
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
}

impl MatchSet {
    pub(crate) fn start(&mut self, columns: usize) {
        self.rows.clear();
        self.matches.clear();
        self.row_variables.clear();
        self.terms.clear();
        self.variables.clear();
        self.variable_indices.clear();
        self.columns = columns;
    }

    /// Fills in the rows, and stops with `false` at an empty one, since then neither rule applies.
    pub(crate) fn build(
        &mut self,
        view: View,
        matcher: &mut Matcher,
        (side, main): (&[Literal], &[Literal]),
        polarities: Polarities,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        self.start(main.len());
        for &pattern in side {
            if !self.add_row(view, matcher, pattern, main, polarities, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Returns whether the row has a match.
    pub(crate) fn add_row(
        &mut self,
        view: View,
        matcher: &mut Matcher,
        pattern: Literal,
        main: &[Literal],
        polarities: Polarities,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let (first, fingerprint) = (self.matches.len(), view.node(pattern.0).fingerprint);
        meter.spend(1 + main.len() / 8)?;
        for (column, &target) in main.iter().enumerate() {
            let positive = pattern.is_positive() == target.is_positive();
            if fingerprint & !view.node(target.0).fingerprint != 0 || !(positive || polarities == Polarities::Both) {
                continue;
            }
            for &crossed in orientations(view, pattern, target) {
                matcher.clear();
                if matcher.atoms(view, pattern, target, crossed)? {
                    if self.matches.len() == first {
                        self.note_variables(matcher)?;
                    }
                    self.matches
                        .try_push(Match { placement: Placement { column: column as u16, crossed }, positive })?;
                    // A matcher binds a pattern's variables in one order, whatever the target.
                    matcher.bindings().try_for_each(|(_, term)| self.terms.try_push(term))?;
                }
                meter.spend(1 + std::mem::take(&mut matcher.extra_steps))?;
            }
            if self.matches.len() + self.terms.len() > MAX_MATCH_SET {
                return Err(Stop::MatchSetTooLarge);
            }
        }
        let end = RowEnd { matches: self.matches.len(), variables: self.row_variables.len(), terms: self.terms.len() };
        self.rows.try_push(end)?;
        Ok(self.matches.len() > first)
    }

    fn note_variables(&mut self, matcher: &Matcher) -> Result<(), Stop> {
        for (variable, _) in matcher.bindings() {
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
