//! The paper's view of a pair, as plain data for people and other solvers. It is meant for small pairs.

use std::collections::BTreeMap;

use super::options::Engine;
use super::sat_method::encode_resolution;
use crate::encoding::Encoder;
use crate::matching::{MatchSet, Matcher, Pruner};
use crate::support::meter::Meter;
use crate::terms::View;
use crate::{Literal, Result, Term, Terms, limits};

/// Groups are spelled out as binary clauses here, and there can be quadratically many.
const MOST_PAIRS_OF_MEMBERS: usize = 10_000_000;
const MOST_CELLS: usize = 1_000_000;

/// One entry of the match matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// The position in the side premise.
    pub row: usize,
    /// The position in the main premise.
    pub column: usize,
    /// Whether the two literals have the same sign.
    pub positive: bool,
    /// Whether they are symmetric, and match with their sides exchanged.
    pub swapped: bool,
    /// The substitution of this match alone, by variable number.
    pub substitution: Vec<(u32, Term)>,
}

/// A clause in DIMACS numbering, with the paper's name for the constraint that it belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedClause {
    /// Such as "completeness".
    pub constraint: &'static str,
    /// `n` is variable `n`, counted from 1, and `-n` its negation.
    pub literals: Vec<i32>,
}

/// A formula that has a model exactly if its rule applies.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoding {
    /// "subsumption", "direct" or "indirect".
    pub name: &'static str,
    /// `b⁺0,1` for a positive match of row 0 and column 1, with `'` if swapped; `c1` for a cut of column 1.
    pub variables: Vec<String>,
    /// All constraints, with compatibility and AtMostOne expanded into binary clauses.
    pub clauses: Vec<NamedClause>,
}

/// What the paper's method sees in a pair.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// Whether pruning rules out subsumption: the side premise has some signed predicate more often.
    pub subsumption_pruned: bool,
    /// Whether pruning rules out both rules: the side premise has a predicate that the main premise lacks.
    pub resolution_pruned: bool,
    /// The first literal of the side premise that matches nothing, which also rules out both.
    pub empty_row: Option<usize>,
    /// The whole match matrix, pruned or not.
    pub matches: Vec<Cell>,
    /// The formula of subsumption.
    pub subsumption: Encoding,
    /// The formula of subsumption resolution.
    pub resolution: Encoding,
}

/// Lays out the match set of a pair and its encodings, that of subsumption resolution as `engine` chooses it.
pub fn explain(terms: &Terms, side: &[Literal], main: &[Literal], engine: Engine) -> Result<Explanation> {
    let view = terms.view();
    view.require_clause(side)?;
    view.require_clause(main)?;
    limits::require(side.len() * main.len(), MOST_CELLS, "cells in a matrix to explain")?;
    let possible = Pruner::default().prune(view, side, main)?;
    let (mut set, mut matcher, mut encoder) = (MatchSet::default(), Matcher::new()?, Encoder::default());
    set.start(main.len(), usize::MAX);
    for &pattern in side {
        if let Err(stop) = set.add_row(view, &mut matcher, pattern, main, |_, _| true, &mut Meter::unlimited()) {
            stop.unless_fault()?;
        }
    }
    encoder.subsumption(&set)?;
    let subsumption = spell_out("subsumption", &encoder, side, main)?;
    let is_direct = encode_resolution(&mut encoder, &set, engine, None)?;
    Ok(Explanation {
        subsumption_pruned: !possible.subsumption,
        resolution_pruned: !possible.resolution,
        empty_row: (0..side.len()).find(|&row| set.row(row).is_empty()),
        matches: cells(view, &set, side, main),
        subsumption,
        resolution: spell_out(if is_direct { "direct" } else { "indirect" }, &encoder, side, main)?,
    })
}

fn cells(view: View, set: &MatchSet, side: &[Literal], main: &[Literal]) -> Vec<Cell> {
    let cell = |row: usize, index: usize| {
        let found = set.matches()[index];
        let column = usize::from(found.placement.column);
        let number = |variable: u32| view.variable_number(set.variables()[variable as usize]);
        let mut substitution: Vec<_> =
            set.bindings(row, index).map(|(variable, term)| (number(variable), Term(term))).collect();
        substitution.sort_unstable();
        Cell {
            row,
            column,
            positive: found.positive,
            swapped: found.placement.swaps(side[row], main[column]),
            substitution,
        }
    };
    (0..set.rows()).flat_map(|row| set.row(row).map(move |index| cell(row, index))).collect()
}

fn spell_out(name: &'static str, encoder: &Encoder, side: &[Literal], main: &[Literal]) -> Result<Encoding> {
    let formula = &encoder.formula;
    let match_names = (0..).zip(&encoder.matches).map(|(var, found)| {
        let (row, column) = (encoder.row_of(var), usize::from(found.placement.column));
        let prime = if found.placement.swaps(side[row], main[column]) { "'" } else { "" };
        format!("b{}{row},{column}{prime}", if found.positive { '⁺' } else { '⁻' })
    });
    let variables = match_names.chain(encoder.cut_columns.iter().map(|column| format!("c{column}"))).collect();

    let mut groups = vec![Vec::new(); formula.group_labels().len()];
    for var in 0..formula.variables() {
        formula
            .memberships(var)
            .iter()
            .for_each(|member| groups[member.group as usize].push((var as i32 + 1, member.key)));
    }
    let pairs = groups.iter().map(|members| members.len() * members.len() / 2).sum();
    limits::require(pairs, MOST_PAIRS_OF_MEMBERS, "binary clauses in an encoding to spell out")?;
    let mut by_constraint = BTreeMap::<_, Vec<Vec<i32>>>::new();
    for (members, &label) in groups.iter().zip(formula.group_labels()) {
        for (position, &(one, key)) in members.iter().enumerate() {
            let excluded = members[position + 1..].iter().filter(|other| other.1 != key);
            by_constraint.entry(label).or_default().extend(excluded.map(|&(other, _)| vec![-one, -other]));
        }
    }
    for clauses in by_constraint.values_mut() {
        clauses.sort_unstable_by_key(|clause| (-clause[0], -clause[1]));
        clauses.dedup();
    }
    for (label, clause) in formula.clauses() {
        let signed =
            clause.iter().map(|literal| (literal.var() as i32 + 1) * if literal.is_positive() { 1 } else { -1 });
        by_constraint.entry(label).or_default().push(signed.collect());
    }
    let clauses = by_constraint.into_iter().flat_map(|(label, clauses)| {
        clauses.into_iter().map(move |literals| NamedClause { constraint: label.name(), literals })
    });
    Ok(Encoding { name, variables, clauses: clauses.collect() })
}
