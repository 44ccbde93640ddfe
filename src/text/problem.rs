//! Reads TPTP problems in clause normal form: `cnf`, and the `tcf` that E prints for typed problems.

mod comparable;
mod formula;
mod include;

use std::io::Read;
use std::path::Path;

use self::comparable::Sorts;
use self::include::Includes;
use super::Names;
use super::lexer::{Lexer, Token};
use super::parser::Parser;
use super::source::Source;
use crate::{Literal, Result, Terms};

/// A TPTP problem in clause normal form, with its includes in place.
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
}

/// One `cnf` or `tcf` statement. Its strings are TPTP text, with any quotes that they need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProblemClause {
    /// It need not be unique.
    pub name: String,
    /// Such as `axiom`.
    pub role: String,
    /// For `tcf`, the number and the sort of each quantified variable.
    pub quantified: Option<Vec<(u32, String)>>,
    /// The literals to print.
    pub literals: Vec<Literal>,
    /// The same literals, to check: their variables have the fastest numbers, and match terms of their own sort only.
    pub comparable: Vec<Literal>,
    /// The source and what follows it.
    pub annotations: Option<String>,
}

impl Problem {
    /// Reads a file, or standard input for `-`. Plain text, gzip and UTF-16 are told apart by content.
    ///
    /// An include is looked for beside the file that names it, then under `root` (by convention `$TPTP`), then in the
    /// working directory.
    pub fn open(path: impl AsRef<Path>, root: Option<&Path>, terms: &Terms, names: &mut Names) -> Result<Self> {
        let path = path.as_ref();
        Self::from_source(Source::open(path)?, Includes::new(Some(path), root), terms, names)
    }

    /// Reads from `stream`, which messages call `name`.
    pub fn read(
        name: &str,
        stream: impl Read + Send,
        root: Option<&Path>,
        terms: &Terms,
        names: &mut Names,
    ) -> Result<Self> {
        Self::from_source(Source::new(name, stream)?, Includes::new(None, root), terms, names)
    }

    fn from_source(source: Source, includes: Includes, terms: &Terms, names: &mut Names) -> Result<Self> {
        let (parser, problem, sorts) = Default::default();
        let mut reader = Reader { terms, names, parser, includes, sorts, problem };
        reader.file(source)?;
        let Reader { mut problem, sorts, .. } = reader;
        // Only now is it known whether the problem is typed, and how.
        let is_typed = !problem.declarations.is_empty() || problem.clauses.iter().any(|one| one.quantified.is_some());
        for clause in &mut problem.clauses {
            clause.comparable = comparable::literals(clause, is_typed.then_some(&sorts), terms, names)?;
        }
        Ok(problem)
    }
}

struct Reader<'a> {
    terms: &'a Terms,
    names: &'a mut Names,
    parser: Parser,
    includes: Includes,
    sorts: Sorts,
    problem: Problem,
}

impl Reader<'_> {
    fn file(&mut self, source: Source) -> Result<()> {
        let mut lexer = Lexer::new(source);
        let outcome = self.statements(&mut lexer);
        // A dump that is cut off is still of use. Part of a problem is another problem.
        if lexer.source.is_truncated && matches!(lexer.source.peek(0), Ok(None)) {
            return Err(lexer.error_at(lexer.source.position, "the file is cut off here"));
        }
        outcome
    }

    fn statements(&mut self, lexer: &mut Lexer) -> Result<()> {
        lexer.advance()?;
        while lexer.token != Token::End {
            let keyword = ["cnf", "tcf", "fof", "tff", "thf", "include"].into_iter().find(|word| lexer.is_word(word));
            let keyword = keyword.ok_or_else(|| lexer.expected("a TPTP statement, `cnf(...).` or `include(...).`"))?;
            let start = lexer.position;
            lexer.advance()?;
            lexer.expect(b'(')?;
            if keyword == "include" {
                self.include(lexer, start)?;
            } else {
                self.formula(lexer, keyword, start)?;
            }
            lexer.expect(b')')?;
            lexer.expect(b'.')?;
        }
        Ok(())
    }
}

/// Takes a word, a quoted name or a number.
fn name(lexer: &mut Lexer, what: &str) -> Result<String> {
    if lexer.token != Token::Name {
        return Err(lexer.expected(what));
    }
    let name = lexer.text().to_owned();
    lexer.advance().map(|()| name)
}
