//! Reads dumps, a statement at a time.

use std::io::Read;
use std::path::Path;

use super::Names;
use super::lexer::{Lexer, Token};
use super::parser::Parser;
use super::source::{Position, Source};
use crate::support::grow::{Grow, owned};
use crate::{Error, ErrorKind, Literal, Result, Rule, Terms};

/// The newest version of the dump format. A dump that names none is of version 1.
pub const FORMAT_VERSION: u64 = 1;

const KEYWORDS: [&str; 9] =
    ["pair", "insert", "remove", "forward", "backward", "set", "discard", "symmetric", "format"];

/// The answer that a dump gives to a `pair` or `forward` statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expected {
    /// No rule applies.
    None,
    /// Subsumption applies.
    Subsumed,
    /// One of these positions can be cut. Only a recorded dump may leave others out.
    Resolved(Vec<usize>),
    /// The recorded check gave up, so any answer is right.
    Unknown,
}

/// How a statement asks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// The rule.
    pub rule: Rule,
    /// Stored clauses to leave out.
    pub except: Vec<u64>,
    /// The recorded search was cut short, so the right answer may be stronger than the one given.
    pub incomplete: bool,
}

/// One statement of a dump. An answer that is left out is `None`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Statement {
    /// What does `side` do to `main`?
    Pair { side: Vec<Literal>, main: Vec<Literal>, expected: Option<Expected>, question: Question },
    /// Adds to the current set.
    Insert { id: u64, clause: Vec<Literal> },
    /// Removes from the current set.
    Remove { id: u64 },
    /// What does the current set do to `clause`?
    Forward { clause: Vec<Literal>, expected: Option<Expected>, question: Question },
    /// What does `clause` do to the current set? Expected are the subsumed and the resolved ids, each in order.
    Backward { clause: Vec<Literal>, expected: Option<(Vec<u64>, Vec<u64>)>, question: Question },
    /// Makes this set the current one. That is set 0 at first, and a set that is new is empty.
    Select { set: u64 },
    /// Empties a set.
    Discard { set: u64 },
}

/// A dump being read. Plain text, gzip and UTF-16 are told apart by content.
pub struct DumpReader<'a> {
    lexer: Lexer<'a>,
    parser: Parser,
    start: Position,
    statements: u64,
    is_recorded: bool,
    warning: Option<String>,
    /// How reading ended, which later calls repeat.
    end: Option<Result<()>>,
}

impl<'a> DumpReader<'a> {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Source::open(path.as_ref()).map(Self::from_source)
    }

    /// Reads from `stream`, which messages call `name`.
    pub fn new(name: &str, stream: impl Read + Send + 'a) -> Result<Self> {
        Source::new(name, stream).map(Self::from_source)
    }

    fn from_source(source: Source<'a>) -> Self {
        let (start, lexer) = (source.position, Lexer::new(source));
        Self { lexer, parser: Parser::default(), start, statements: 0, is_recorded: false, warning: None, end: None }
    }

    /// The next statement, with its clauses built in `terms`, or `None` at the end. Declarations are carried out and
    /// not returned.
    pub fn next(&mut self, terms: &Terms, names: &mut Names) -> Result<Option<Statement>> {
        while self.end.is_none() {
            match self.statement(terms, names) {
                Ok(Some(statement)) => return Ok(Some(statement)),
                Ok(None) => {}
                Err(error) => self.end = Some(self.unless_cut_off(error)),
            }
        }
        self.end.clone().transpose().map(|_| None)
    }

    /// The line on which the last statement starts.
    pub fn line(&self) -> u64 {
        self.start.line
    }

    /// The column at which it starts.
    pub fn column(&self) -> u64 {
        self.start.column
    }

    /// Whether the library recorded the dump, so that `resolved` lists one position and not all.
    pub fn is_recorded(&self) -> bool {
        self.is_recorded
    }

    /// After the end: a message if the dump was cut off.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// A dump was cut off if it fails at its very end, and either its encoding says so, or after a good start more
    /// text on that line could have mended it.
    fn unless_cut_off(&mut self, error: Error) -> Result<()> {
        // A symbol that has lost its arguments, or the end of its name, seems to have another arity.
        if !matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Arity) {
            return Err(error);
        }
        let could_go_on = match self.lexer.token {
            Token::End => true,
            // Only a recording's full stop is surely that of a number.
            Token::Punctuation(byte) => b"!@+-/".contains(&byte) || (byte == b'.' && self.is_recorded),
            _ if self.lexer.position == self.start => KEYWORDS.iter().any(|word| word.starts_with(self.lexer.text())),
            _ => true,
        };
        let source = &mut self.lexer.source;
        let is_at_end = source.peek(0)?.is_none();
        let is_within_line = self.statements > 0 && source.position.line == self.start.line;
        if !(is_at_end && (source.is_truncated || (could_go_on && is_within_line))) {
            return Err(error);
        }
        self.warn_of_cut();
        Ok(())
    }

    fn warn_of_cut(&mut self) {
        let (name, line) = (&self.lexer.source.name, self.start.line);
        self.warning =
            Some(format!("{name}:{line}: the dump is cut off here; it was read up to its last whole statement"));
    }

    /// Reads up to and including a full stop, and no further, so that a live pipe is answered at once.
    fn statement(&mut self, terms: &Terms, names: &mut Names) -> Result<Option<Statement>> {
        let first_token = self.lexer.advance();
        self.start = self.lexer.position;
        first_token?;
        if self.lexer.token == Token::End {
            if self.lexer.source.is_truncated {
                self.warn_of_cut();
            }
            self.end = Some(Ok(()));
            return Ok(None);
        }
        let keyword = KEYWORDS.into_iter().find(|keyword| self.lexer.is_word(keyword));
        let keyword =
            keyword.ok_or_else(|| self.lexer.expected("a statement: pair, insert, remove, forward or backward"))?;
        self.lexer.advance()?;
        self.lexer.expect(b'(')?;
        let statement = match keyword {
            "symmetric" => self.symmetric(terms, names).map(|()| None),
            "format" => self.format().map(|()| None),
            _ => self.arguments(keyword, terms, names).map(Some),
        }?;
        self.lexer.expect(b')')?;
        if !self.lexer.is(b'.') {
            return Err(self.lexer.expected("`.`"));
        }
        self.statements += 1;
        Ok(statement)
    }

    fn arguments(&mut self, keyword: &str, terms: &Terms, names: &mut Names) -> Result<Statement> {
        let mut clause = |reader: &mut Self| reader.parser.clause(&mut reader.lexer, terms, names, false);
        Ok(match keyword {
            "pair" => {
                let side = clause(self)?;
                self.lexer.expect(b',')?;
                let main = clause(self)?;
                let (expected, question) = self.answer(false, |reader| reader.verdict(main.len()))?;
                Statement::Pair { side, main, expected, question }
            }
            "forward" => {
                let clause = clause(self)?;
                let (expected, question) = self.answer(true, |reader| reader.verdict(clause.len()))?;
                Statement::Forward { clause, expected, question }
            }
            "backward" => {
                let clause = clause(self)?;
                let (expected, question) = self.answer(true, |reader| {
                    let subsumed = reader.numbers("an id")?;
                    reader.lexer.expect(b',')?;
                    Ok((subsumed, reader.numbers("an id")?))
                })?;
                Statement::Backward { clause, expected, question }
            }
            "insert" => {
                let id = self.lexer.number("an id")?;
                self.lexer.expect(b',')?;
                Statement::Insert { id, clause: clause(self)? }
            }
            "remove" => Statement::Remove { id: self.lexer.number("an id")? },
            "set" => Statement::Select { set: self.lexer.number("a set")? },
            _ => Statement::Discard { set: self.lexer.number("a set")? },
        })
    }

    /// What may follow the clauses: an answer, and then modifiers.
    fn answer<T>(
        &mut self,
        is_query: bool,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Option<T>, Question)> {
        let (mut read, mut expected, mut question) = (Some(read), None, Question::default());
        while self.lexer.accept(b',')? {
            let read = read.take();
            if !self.modifier(is_query, &mut question)? {
                let read =
                    read.ok_or_else(|| self.lexer.expected("subsumption, resolution, at, except or incomplete"))?;
                expected = Some(read(self)?);
            }
        }
        Ok((expected, question))
    }

    fn modifier(&mut self, is_query: bool, question: &mut Question) -> Result<bool> {
        let is_rule = ["subsumption", "resolution", "at"].iter().any(|word| self.lexer.is_word(word));
        let refuse = |cause| Err(self.lexer.locate(self.lexer.position, Error::invalid(cause)));
        if is_rule && question.rule != Rule::Both {
            return refuse("the statement names a second rule; naming none asks for both");
        } else if self.lexer.is_word("except") && !is_query {
            return refuse("`except` leaves out stored clauses, and `pair` looks at none");
        } else if self.lexer.is_word("except") && !question.except.is_empty() {
            return refuse("the statement has a second `except`; list all ids in one");
        }
        if self.lexer.accept_word("subsumption")? {
            question.rule = Rule::Subsumption;
        } else if self.lexer.accept_word("resolution")? {
            question.rule = Rule::Resolution;
        } else if self.lexer.accept_word("at")? {
            let position = self.bracketed(|reader| reader.lexer.number("a position"))?;
            question.rule = Rule::ResolutionAt(usize::try_from(position).unwrap_or(usize::MAX));
        } else if self.lexer.accept_word("except")? {
            question.except = self.bracketed(|reader| reader.numbers("an id"))?;
        } else if self.lexer.accept_word("incomplete")? {
            question.incomplete = true;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn verdict(&mut self, clause_length: usize) -> Result<Expected> {
        for (word, verdict) in
            [("none", Expected::None), ("subsumed", Expected::Subsumed), ("unknown", Expected::Unknown)]
        {
            if self.lexer.accept_word(word)? {
                return Ok(verdict);
            }
        }
        let start = self.lexer.position;
        if !self.lexer.accept_word("resolved")? {
            return Err(self.lexer.expected("a verdict: subsumed, none, resolved([...]) or unknown"));
        }
        let positions = self.bracketed(|reader| reader.numbers("a position"))?;
        match positions.last() {
            None => Err(self.lexer.error_at(start, "`resolved` lists no position")),
            Some(&last) if last >= clause_length as u64 => Err(self
                .lexer
                .error_at(start, format_args!("position {last} is outside a clause of {clause_length} literals"))),
            Some(_) => Ok(Expected::Resolved(positions.into_iter().map(|position| position as usize).collect())),
        }
    }

    fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.lexer.expect(b'(')?;
        let inside = read(self)?;
        self.lexer.expect(b')').map(|()| inside)
    }

    /// A list, which comes back sorted and without repeats.
    fn numbers(&mut self, what: &str) -> Result<Vec<u64>> {
        let mut numbers = Vec::new();
        self.lexer.expect(b'[')?;
        while !self.lexer.accept(b']')? {
            if !numbers.is_empty() && !self.lexer.accept(b',')? {
                return Err(self.lexer.expected("`,` or `]`"));
            }
            numbers.try_push(self.lexer.number(what)?)?;
        }
        numbers.sort_unstable();
        numbers.dedup();
        Ok(numbers)
    }

    fn symmetric(&mut self, terms: &Terms, names: &mut Names) -> Result<()> {
        if self.lexer.token != Token::Name {
            return Err(self.lexer.expected("the name of a predicate"));
        }
        let (name, position) = (owned(self.lexer.text())?, self.lexer.position);
        self.lexer.advance()?;
        // A name that was cut short must not be taken for another predicate's.
        if !self.lexer.is(b')') {
            return Err(self.lexer.expected("`)`"));
        }
        terms.declare_symmetric(names.predicate(terms, &name)?).map_err(|error| match error.kind() {
            ErrorKind::Arity | ErrorKind::Invalid => self.lexer.locate(
                position,
                Error::new(error.kind(), format!("{name} is declared symmetric after its first use")),
            ),
            _ => error,
        })
    }

    fn format(&mut self) -> Result<()> {
        let position = self.lexer.position;
        let version = self.lexer.number("a version")?;
        if !(1..=FORMAT_VERSION).contains(&version) {
            let cause =
                format!("the dump has format version {version}, and this library reads up to version {FORMAT_VERSION}");
            return Err(self.lexer.locate(position, Error::invalid(cause)));
        }
        self.is_recorded = self.lexer.accept(b',')?;
        if self.is_recorded && !self.lexer.accept_word("recorded")? {
            return Err(self.lexer.expected("`recorded`"));
        }
        Ok(())
    }
}
