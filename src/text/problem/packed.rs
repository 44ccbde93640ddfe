//! A problem in a few large arrays.

use std::cell::RefCell;
use std::fmt;

use super::formula::Language;
use super::workspace::Workspace;
use crate::support::grow::append;
use crate::text::lexer::brief;
use crate::{Error, Literal, Result, Terms};

/// Ends the name, the role and the formula of a clause. No token holds it.
pub(super) const SEPARATOR: &str = "\t";

/// A TPTP problem whose formulas are clauses, with its includes in place.
///
/// It has a term store of its own, and takes some 30 bytes a clause beside the text and the terms. Clauses are counted
/// from 0 in the order of the text, and a method panics if it is given a clause or a position that does not exist.
///
/// ```
/// let text = "tff(mortal, axiom, ![X: $i, N: $int]: (~human(X) | $less(N, 150))).";
/// let problem = satsr::text::PackedProblem::read("example", text.as_bytes(), None)?;
/// assert_eq!((problem.name(0), problem.literals(0).len()), ("mortal", 2));
/// let mut formula = String::new();
/// problem.write_formula(0, &[1], &mut formula)?;
/// assert_eq!(formula, "![N: $int]: ($less(N,150))");
/// # Ok::<(), satsr::Error>(())
/// ```
pub struct PackedProblem {
    pub(super) terms: Terms,
    pub(super) files: Vec<String>,
    /// For each run of clauses from one file: its first clause, and the file.
    pub(super) runs: Vec<(usize, u32)>,
    /// One a line.
    pub(super) declarations: String,
    pub(super) is_typed: bool,
    pub(super) records: Vec<Record>,
    /// For each clause: the name, the role, the formula and the annotations.
    pub(super) text: String,
    pub(super) literals: Vec<Literal>,
    pub(super) warnings: Vec<String>,
    pub(super) workspace: RefCell<Workspace>,
}

/// Its text and literals start where those of the record before end.
#[derive(Clone, Copy)]
pub(super) struct Record {
    pub(super) text_end: usize,
    pub(super) literals_end: u32,
    pub(super) line: u64,
    pub(super) language: Language,
    pub(super) takes_part: bool,
}

impl PackedProblem {
    pub(super) fn empty() -> Result<Self> {
        let (files, runs, declarations, records, text, literals, warnings, workspace) = Default::default();
        let (terms, is_typed) = (Terms::new()?, false);
        Ok(Self { terms, files, runs, declarations, is_typed, records, text, literals, warnings, workspace })
    }

    /// The store of its literals.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// The number of clauses.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Whether there is no clause.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// The type declarations, each a whole TPTP statement.
    pub fn declarations(&self) -> impl Iterator<Item = &str> {
        self.declarations.lines()
    }

    /// Doubts about the text, with their files and lines. Of many alike, the first ones and a count.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The name of a clause, with any quotes that it needs. It need not be unique.
    pub fn name(&self, clause: usize) -> &str {
        self.field(clause, 0)
    }

    /// Such as `axiom`.
    pub fn role(&self, clause: usize) -> &str {
        self.field(clause, 1)
    }

    /// The source and what follows it.
    pub fn annotations(&self, clause: usize) -> Option<&str> {
        Some(self.field(clause, 3)).filter(|text| !text.is_empty())
    }

    /// The literals to check. Their variables match terms of their own sort only.
    pub fn literals(&self, clause: usize) -> &[Literal] {
        let start = clause.checked_sub(1).map_or(0, |before| self.records[before].literals_end);
        &self.literals[start as usize..self.records[clause].literals_end as usize]
    }

    /// Whether a clause may simplify and be simplified: its role claims that it holds, it is no `$hint`, and its sorts
    /// are known.
    pub fn takes_part(&self, clause: usize) -> bool {
        self.records[clause].takes_part
    }

    /// Appends the formula of a clause with only the literals at `kept`, which ascend, and returns its language. That
    /// is the clause's own, unless it takes `tff` to state a sort that only the other literals told.
    pub fn write_formula(&self, clause: usize, kept: &[u16], text: &mut String) -> Result<Language> {
        let (formula, mut language) = (self.formula(clause), self.records[clause].language);
        if kept.len() == self.literals(clause).len() && !formula.starts_with('!') {
            append(text, formula)?;
            return Ok(language);
        }
        let workspace = &mut *self.workspace.borrow_mut();
        workspace.load(formula, language)?;
        if self.is_typed {
            language = workspace.keep_sorts(&self.terms, language, kept)?;
        }
        workspace.formula.write_part(kept, text).map(|()| language)
    }

    /// The message for a failure while `doing` something to a clause, with its file, line and name. Memory is freed
    /// first, as that may be what ran out.
    pub fn into_message(mut self, clause: usize, doing: &str, cause: &str) -> String {
        (self.literals, self.workspace) = Default::default();
        if self.is_empty() {
            return format!("{}: {cause}", self.files[0]);
        }
        format!("{}: {cause}, while {doing} {} (of {})", self.location(clause), self.title(clause), self.len())
    }

    pub(super) fn into_error(self, clause: usize, doing: &str, error: &Error) -> Error {
        Error::new(error.kind(), self.into_message(clause, doing, error.message()))
    }

    pub(super) fn formula(&self, clause: usize) -> &str {
        self.field(clause, 2)
    }

    pub(super) fn location(&self, clause: usize) -> impl fmt::Display {
        let (_, file) = self.runs[self.runs.partition_point(|&(first, _)| first <= clause) - 1];
        format!("{}:{}", self.files[file as usize], self.records[clause].line)
    }

    pub(super) fn title(&self, clause: usize) -> impl fmt::Display {
        format!("clause {}", brief(self.name(clause)))
    }

    fn field(&self, clause: usize, field: usize) -> &str {
        let start = clause.checked_sub(1).map_or(0, |before| self.records[before].text_end);
        let mut rest = &self.text[start..self.records[clause].text_end];
        let length = |text: &str| text.bytes().position(|byte| SEPARATOR.as_bytes() == [byte]).unwrap_or(text.len());
        for _ in 0..field {
            rest = rest.get(length(rest) + SEPARATOR.len()..).unwrap_or("");
        }
        &rest[..length(rest)]
    }
}
