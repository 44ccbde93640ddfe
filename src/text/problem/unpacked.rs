//! A problem as plain values, over the caller's own store and names.

use std::io::Read;
use std::path::Path;

use super::formula::Language;
use super::packed::PackedProblem;
use super::sorts::TWIN;
use super::symbols::Symbols;
use crate::support::grow::{Grow, append, collected, owned};
use crate::text::names::{Names, Space};
use crate::{Literal, Result, Terms, flat};

/// A TPTP problem whose formulas are clauses, with its includes in place. [`PackedProblem`] takes far less memory.
///
/// ```
/// use satsr::{Terms, text::Names, text::Problem};
///
/// let text = "cnf(mortal, axiom, ~human(X) | mortal(X)).";
/// let problem = Problem::read("example", text.as_bytes(), None, &Terms::new()?, &mut Names::default())?;
/// assert_eq!((problem.clauses[0].name.as_str(), problem.clauses[0].literals.len()), ("mortal", 2));
/// # Ok::<(), satsr::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The type declarations, each a whole TPTP statement.
    pub declarations: Vec<String>,
    /// The clauses, in the order of the text.
    pub clauses: Vec<ProblemClause>,
    /// Doubts about the text, with their files and lines.
    pub warnings: Vec<String>,
}

/// One statement that is a clause. Its strings are TPTP text, with any quotes that they need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProblemClause {
    /// It need not be unique.
    pub name: String,
    /// Such as `axiom`.
    pub role: String,
    /// For `tcf` and `tff`, the number and the sort of each quantified variable.
    pub quantified: Option<Vec<(u32, String)>>,
    /// The literals to print.
    pub literals: Vec<Literal>,
    /// The same literals, to check: their variables have the fastest numbers, and match terms of their own sort only.
    pub comparable: Vec<Literal>,
    /// The source and what follows it.
    pub annotations: Option<String>,
    /// The language that it came in.
    pub language: Language,
    /// Whether it may simplify and be simplified: see [`PackedProblem::takes_part`].
    pub takes_part: bool,
}

impl Problem {
    /// Reads a file, as [`PackedProblem::open`] does.
    pub fn open(path: impl AsRef<Path>, root: Option<&Path>, terms: &Terms, names: &mut Names) -> Result<Self> {
        Self::unpack(PackedProblem::open(path, root)?, terms, names)
    }

    /// Reads from `stream`, which messages call `name`.
    pub fn read(
        name: &str,
        stream: impl Read + Send,
        root: Option<&Path>,
        terms: &Terms,
        names: &mut Names,
    ) -> Result<Self> {
        Self::unpack(PackedProblem::read(name, stream, root)?, terms, names)
    }

    fn unpack(packed: PackedProblem, terms: &Terms, names: &mut Names) -> Result<Self> {
        let mut problem = Self::default();
        for declaration in packed.declarations() {
            problem.declarations.try_push(owned(declaration)?)?;
        }
        problem.clauses.make_room(packed.len())?;
        for index in 0..packed.len() {
            match unpack_clause(&packed, index, terms, names) {
                Ok(clause) => problem.clauses.push(clause),
                Err(error) => {
                    drop(problem);
                    return Err(packed.into_error(index, "building", &error));
                }
            }
        }
        Ok(Self { warnings: packed.warnings, ..problem })
    }
}

fn unpack_clause(packed: &PackedProblem, index: usize, terms: &Terms, names: &mut Names) -> Result<ProblemClause> {
    let (workspace, language) = (&mut *packed.workspace.borrow_mut(), packed.records[index].language);
    workspace.load(packed.formula(index), language)?;
    let (formula, mut text) = (&workspace.formula, String::new());
    let mut quantified = Vec::new();
    for one in formula.quantified.iter().filter(|_| language.is_typed()) {
        let number = names.number(terms, Space::Variable, formula.reader.variables.spelling(one.variable))?;
        names.commit();
        quantified.try_push((number, owned(&formula.reader.text[one.sort.text.clone()])?))?;
    }
    formula.write_literals(0..formula.len(), &mut text)?;
    let literals = if text.is_empty() { Vec::new() } else { names.parse_clause(terms, &text)? };
    let words = renumbered(packed.terms.clause_to_flat(packed.literals(index))?, &workspace.symbols, terms, names)?;
    Ok(ProblemClause {
        name: owned(packed.name(index))?,
        role: owned(packed.role(index))?,
        quantified: language.is_typed().then_some(quantified),
        literals: collected(literals.into_iter())?,
        comparable: terms.clause_from_flat(&words)?,
        annotations: packed.annotations(index).map(owned).transpose()?,
        language,
        takes_part: packed.takes_part(index),
    })
}

/// A flat clause over the problem's own symbols, with the numbers that `names` has for them.
fn renumbered(mut words: Vec<u32>, symbols: &Symbols, terms: &Terms, names: &mut Names) -> Result<Vec<u32>> {
    for item in words.chunks_exact_mut(2) {
        let (space, arity) = match flat::code_and_arity(item[0]) {
            (flat::FUNCTION, arity) => (Space::Function, arity),
            (flat::POSITIVE | flat::NEGATIVE, arity) => (Space::Predicate, arity),
            _ => continue,
        };
        let mut spelling = owned(symbols.spelling(item[1] % TWIN))?;
        if item[1] >= TWIN || !symbols.is_used(item[1], space) {
            // No token is spelled like this, so a sort or a twin is none of the caller's symbols.
            append(&mut spelling, &format!("{}{arity}", if item[1] >= TWIN { "::" } else { ":" }))?;
        }
        item[1] = names.number(terms, space, &spelling)?;
        names.commit();
    }
    Ok(words)
}
