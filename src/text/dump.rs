//! Reads dumps, a statement at a time.

use std::io::Read;
use std::path::Path;

use super::lexer::{Lexer, Token};
use super::names::Names;
use super::parser::Parser;
use super::parts::Parts;
use super::source::{Position, Source};
use super::statement::{FORMAT_VERSION, Statement};
use super::{arguments, declaration};
use crate::{Error, ErrorKind, Result, Terms};

fn keywords() -> impl Iterator<Item = &'static str> {
    arguments::KEYWORDS.into_iter().chain(declaration::KEYWORDS).chain(["format"])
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
            _ if self.lexer.position == self.start => keywords().any(|word| word.starts_with(self.lexer.text())),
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
        let keyword = keywords().find(|keyword| self.lexer.is_word(keyword));
        let all = || Vec::from_iter(keywords()).join(", ");
        let keyword = keyword.ok_or_else(|| self.lexer.expected(format_args!("a statement ({})", all())))?;
        self.lexer.advance()?;
        self.lexer.expect(b'(')?;
        let parts = &mut Parts { lexer: &mut self.lexer, parser: &mut self.parser, terms, names };
        let statement = match keyword {
            "format" => self.format().map(|()| None),
            _ if declaration::KEYWORDS.contains(&keyword) => parts.declare(keyword).map(|()| None),
            _ => parts.statement(keyword).map(Some),
        }?;
        self.lexer.expect(b')')?;
        if !self.lexer.is(b'.') {
            return Err(self.lexer.expected("`.`"));
        }
        self.statements += 1;
        Ok(statement)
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
