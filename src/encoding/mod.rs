//! The paper's SAT encodings of a match set.
//!
//! `b⁺ᵢⱼ` says that literal `i` of L lands on literal `j` of M, and `b⁻ᵢⱼ` that it lands on its complement. A symmetric
//! literal may have two variables for one `i` and `j`, one for each orientation.

mod resolution;
mod subsumption;

use crate::error::OutOfMemory;
use crate::matching::{Match, MatchSet, Placement};
use crate::sat::{Formula, Lit, Solver, Var};
use crate::support::grow::Grow;

/// The paper's name for a part of an encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Constraint {
    SubstitutionCompatibility,
    Structurality,
    Existence,
    RevisedExistence,
    Uniqueness,
    RevisedUniqueness,
    Completeness,
    RevisedCompleteness,
    MultiplicityConservation,
    Coherence,
    RevisedCoherence,
}

impl Constraint {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::SubstitutionCompatibility => "substitution compatibility",
            Self::Structurality => "structurality",
            Self::Existence => "existence",
            Self::RevisedExistence => "revised existence",
            Self::Uniqueness => "uniqueness",
            Self::RevisedUniqueness => "revised uniqueness",
            Self::Completeness => "completeness",
            Self::RevisedCompleteness => "revised completeness",
            Self::MultiplicityConservation => "multiplicity conservation",
            Self::Coherence => "coherence",
            Self::RevisedCoherence => "revised coherence",
        }
    }
}

#[derive(Default)]
pub(crate) struct Encoder {
    pub(crate) formula: Formula<Constraint>,
    /// The match that each `b` variable stands for. These come first, row by row.
    pub(crate) matches: Vec<Match>,
    /// Where each row's variables end.
    row_ends: Vec<Var>,
    /// The column of each `cⱼ` of the indirect encoding. These follow the `b` variables.
    pub(crate) cut_columns: Vec<u16>,
    /// The `b⁻` variables with their columns, sorted by column.
    negatives: Vec<(u16, Var)>,
    /// By column: its `cⱼ`.
    cut_variables: Vec<Option<Var>>,
}

impl Encoder {
    /// Starts a formula with a group for each variable of L, whose index is the group's number.
    fn start(&mut self, set: &MatchSet) -> Result<(), OutOfMemory> {
        self.formula.clear();
        self.matches.clear();
        self.row_ends.clear();
        self.cut_columns.clear();
        self.formula.add_groups(Constraint::SubstitutionCompatibility, set.variables().len()).map(drop)
    }

    /// Adds a variable for each match that `wanted` accepts, which `join` puts into the encoding's own groups.
    fn add_matches(
        &mut self,
        set: &MatchSet,
        completeness: Constraint,
        wanted: impl Fn(Match) -> bool,
        join: impl Fn(&mut Formula<Constraint>, Match) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        for row in 0..set.rows() {
            let first = self.matches.len() as Var;
            for index in set.row(row).filter(|&index| wanted(set.matches()[index])) {
                self.matches.try_push(set.matches()[index])?;
                self.formula.add_variable()?;
                // Substitution compatibility: bᵢⱼ ⇒ σᵢⱼ ⊆ σ
                set.bindings(row, index).try_for_each(|(variable, term)| self.formula.join(variable, term.0))?;
                join(&mut self.formula, set.matches()[index])?;
            }
            self.row_ends.try_push(self.matches.len() as Var)?;
            // Completeness: ⋀ᵢ ⋁ⱼ bᵢⱼ
            self.formula.add_clause(completeness, (first..self.matches.len() as Var).map(Lit::positive))?;
        }
        Ok(())
    }

    /// The row of a `b` variable.
    pub(crate) fn row_of(&self, var: Var) -> usize {
        self.row_ends.partition_point(|&end| end <= var)
    }

    /// Reads from a model where each literal of L goes, and returns the column that is cut, if any.
    pub(crate) fn decode(
        &self,
        solver: &Solver,
        placements: &mut Vec<Placement>,
    ) -> Result<Option<usize>, OutOfMemory> {
        placements.clear();
        let (mut start, mut cut) = (0, None);
        for &end in &self.row_ends {
            // A row may have several true variables, and the negative one may be all that makes the cut exist.
            let chosen = (start..end).filter(|&var| solver.is_true(var)).map(|var| self.matches[var as usize]);
            let chosen = chosen.min_by_key(|chosen| chosen.positive).expect("a model satisfies completeness");
            if !chosen.positive {
                cut = Some(usize::from(chosen.placement.column));
            }
            placements.try_push(chosen.placement)?;
            start = end;
        }
        Ok(cut)
    }
}
