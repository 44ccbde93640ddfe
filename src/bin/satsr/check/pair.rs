//! The pair, and what the library says about it, in the terms that every output format needs.

use satsr::text::{Names, Sharing};
use satsr::{Cell, Checker, Encoding, Literal, Rule, Term, Terms, Verdict, Witness};

use crate::arguments::{Check, Method};
use crate::failure::{Failure, Result};

pub struct Pair {
    terms: Terms,
    names: Names,
    sharing: Sharing,
    pub side: Vec<Literal>,
    pub main: Vec<Literal>,
}

pub struct Answer {
    pub verdict: &'static str,
    pub cut: Option<usize>,
    pub conclusion: Option<Vec<Literal>>,
    pub witness: Option<Witness>,
}

pub struct Explanation {
    pub matches: Vec<Cell>,
    /// The rules that were asked for, subsumption first.
    pub rules: Vec<ExplainedRule>,
}

pub struct ExplainedRule {
    /// As `--rule` spells it.
    pub name: &'static str,
    pub title: String,
    pub pruning: Option<Pruning>,
    pub encoding: Encoding,
}

/// Why the paper's method rejects a pair without solving.
#[derive(Clone, Copy)]
pub enum Pruning {
    Predicates,
    SignedPredicates,
    EmptyRow(usize),
    NoPositiveMatch(usize),
    NoNegativeMatch,
}

impl Pair {
    pub fn parse(request: &Check) -> Result<Self> {
        let (terms, mut names) = (Terms::new()?, Names::default());
        for predicate in &request.symmetric {
            terms.declare_symmetric(names.predicate(&terms, &predicate_spelling(predicate)?)?)?;
        }
        let mut parse = |premise: &str, text: &str| {
            names.parse_clause(&terms, text).map_err(|error| {
                let message = error.message();
                Failure::Input(format!("{premise} premise:{}", message.strip_prefix("clause:").unwrap_or(message)))
            })
        };
        let (side, main) = (parse("side", &request.side)?, parse("main", &request.main)?);
        // Labels are not TPTP. Only input that has them can be too large to print without.
        let has_labels = request.side.contains('@') || request.main.contains('@');
        Ok(Self { terms, names, sharing: if has_labels { Sharing::Labels } else { Sharing::None }, side, main })
    }

    pub fn decide(&self, method: &Method) -> Result<Answer> {
        let (verdict, witness) =
            Checker::new()?.witness(&self.terms, &self.side, &self.main, method.rule, &method.options())?;
        let (verdict, cut) = match verdict {
            Verdict::None => ("none", None),
            Verdict::Subsumed => ("subsumed", None),
            Verdict::Resolved(position) => ("resolved", Some(position)),
            Verdict::Unknown => ("unknown", None),
        };
        let conclusion = cut.map(|position| [&self.main[..position], &self.main[position + 1..]].concat());
        Ok(Answer { verdict, cut, conclusion, witness })
    }

    pub fn explain(&self, method: &Method) -> Result<Explanation> {
        let found = satsr::explain(&self.terms, &self.side, &self.main, method.engine)?;
        let (predicates, empty_row) =
            (found.resolution_pruned.then_some(Pruning::Predicates), found.empty_row.map(Pruning::EmptyRow));
        let mut rules = Vec::new();
        if method.rule != Rule::Resolution {
            let mut has_positive = vec![false; self.side.len()];
            found.matches.iter().for_each(|cell| has_positive[cell.row] |= cell.positive);
            let pruning = predicates
                .or(found.subsumption_pruned.then_some(Pruning::SignedPredicates))
                .or(empty_row)
                .or(has_positive.iter().position(|has| !has).map(Pruning::NoPositiveMatch));
            let title = "subsumption".to_owned();
            rules.push(ExplainedRule { name: "subsumption", title, pruning, encoding: found.subsumption });
        }
        if method.rule != Rule::Subsumption {
            let is_all_positive = found.matches.iter().all(|cell| cell.positive);
            let pruning = predicates.or(empty_row).or(is_all_positive.then_some(Pruning::NoNegativeMatch));
            let title = format!("subsumption resolution, {} encoding", found.resolution.name);
            rules.push(ExplainedRule { name: "resolution", title, pruning, encoding: found.resolution });
        }
        Ok(Explanation { matches: found.matches, rules })
    }

    pub fn text(&self, clause: &[Literal]) -> Result<String> {
        Ok(self.names.clause_to_text(&self.terms, clause, self.sharing)?)
    }

    pub fn literal_texts(&self, clause: &[Literal]) -> Result<Vec<String>> {
        clause.iter().map(|&literal| self.text(&[literal])).collect()
    }

    /// Each variable with its term, by name.
    pub fn bindings(&self, substitution: &[(u32, Term)]) -> Result<Vec<(String, String)>> {
        let mut bindings = Vec::new();
        for &(variable, term) in substitution {
            let term = self.names.term_to_text(&self.terms, term, self.sharing)?;
            bindings.push((self.names.variable_name(variable).into_owned(), term));
        }
        // X2 before X10.
        bindings.sort_by(|(one, _), (other, _)| (one.len(), one).cmp(&(other.len(), other)));
        Ok(bindings)
    }
}

/// The parser's own spelling of a name, in which `'p'` is `p`.
fn predicate_spelling(name: &str) -> Result<String> {
    let (terms, mut names) = (Terms::new()?, Names::default());
    match names.parse_clause(&terms, name).as_deref() {
        Ok(&[atom]) if atom.is_positive() && terms.literal_parts(atom)?.arguments.is_empty() => {
            Ok(names.clause_to_text(&terms, &[atom], Sharing::None)?)
        }
        _ => Err(Failure::Input(format!("--symmetric takes the name of a predicate, not `{name}`"))),
    }
}

impl Pruning {
    pub fn code(self) -> &'static str {
        match self {
            Self::Predicates => "predicates",
            Self::SignedPredicates => "signed-predicates",
            Self::EmptyRow(_) => "empty-row",
            Self::NoPositiveMatch(_) => "no-positive-match",
            Self::NoNegativeMatch => "no-negative-match",
        }
    }

    pub fn row(self) -> Option<usize> {
        if let Self::EmptyRow(row) | Self::NoPositiveMatch(row) = self { Some(row) } else { None }
    }

    pub fn reason(self) -> String {
        match self {
            Self::Predicates => "L has a predicate that M lacks".to_owned(),
            Self::SignedPredicates => "L has a predicate with one sign more often than M has".to_owned(),
            Self::EmptyRow(row) => format!("L{row} matches no literal of M"),
            Self::NoPositiveMatch(row) => format!("L{row} has no positive match"),
            Self::NoNegativeMatch => "there is no negative match".to_owned(),
        }
    }
}
