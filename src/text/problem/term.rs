//! Reads terms and sorts in two forms at once: as tidy text, and as [flat](crate::flat) words over the problem's own
//! symbols. Variables are numbered from 0 in each statement, so that clauses share terms whatever they call them.

use std::ops::Range;

use super::symbols::Symbols;
use crate::support::grow::{Grow, append, owned, try_insert};
use crate::support::hash::FastMap;
use crate::text::lexer::{Lexer, Token, brief};
use crate::text::names::Space;
use crate::text::source::{Position, Source};
use crate::{Error, ErrorKind, Result, flat, limits};

/// A stretch of both forms.
#[derive(Clone, Default)]
pub(super) struct Span {
    pub(super) text: Range<usize>,
    pub(super) words: Range<usize>,
}

/// The symbol at the top of a term.
#[derive(Clone, Copy)]
pub(super) struct Top {
    symbol: u32,
    position: Position,
}

/// What waits for its closing bracket.
enum Open {
    Symbol { name: Range<usize>, arguments: usize, position: Position },
    Label { label: String, start: Span },
    Bracket,
}

#[derive(Default)]
pub(super) struct TermReader {
    pub(super) text: String,
    pub(super) words: Vec<u32>,
    pub(super) variables: Symbols,
    open: Vec<Open>,
    labels: FastMap<String, Span>,
}

/// A lexer at the first token of text that was read before.
pub(super) fn reread(text: &str) -> Result<Lexer<'_>> {
    let mut lexer = Lexer::new(Source::plain("clause", Box::new(text.as_bytes())));
    lexer.start_statement();
    lexer.advance().map(|()| lexer)
}

/// The numbers of the variables in flat words.
pub(super) fn variables_in(words: &[u32]) -> impl Iterator<Item = usize> {
    words.chunks_exact(2).filter(|item| item[0] == flat::VARIABLE).map(|item| item[1] as usize)
}

impl Top {
    /// Refuses a second arity for one name.
    pub(super) fn note_use(self, lexer: &Lexer, symbols: &mut Symbols, space: Space) -> Result<()> {
        let Some(known) = symbols.note_use(self.symbol, space) else { return Ok(()) };
        let (name, arity) = (brief(symbols.spelling(self.symbol)), symbols.arity(self.symbol));
        let cause = format!("{} {name} has arity {known}, but is used with arity {arity}", space.noun());
        Err(lexer.locate(self.position, Error::new(ErrorKind::Arity, cause)))
    }
}

impl TermReader {
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.words.clear();
        self.variables.clear();
        self.open.clear();
        self.labels = FastMap::default();
    }

    /// The symbols within whose arguments reading has stopped, the outermost first.
    pub(super) fn enclosing(&self) -> impl Iterator<Item = &str> + Clone {
        self.open.iter().filter_map(|open| match open {
            Open::Symbol { name, .. } => Some(&self.text[name.clone()]),
            Open::Label { .. } | Open::Bracket => None,
        })
    }

    /// The empty span at the end.
    pub(super) fn here(&self) -> Span {
        Span { text: self.text.len()..self.text.len(), words: self.words.len()..self.words.len() }
    }

    pub(super) fn since(&self, start: &Span) -> Span {
        Span { text: start.text.start..self.text.len(), words: start.words.start..self.words.len() }
    }

    pub(super) fn emit(&mut self, code: u32, arity: usize, value: u32) -> Result<()> {
        Ok(self.words.try_extend([flat::operation(code, arity as u32), value].into_iter())?)
    }

    /// Takes a variable, and returns its number.
    pub(super) fn variable(&mut self, lexer: &mut Lexer) -> Result<u32> {
        if lexer.token != Token::Variable {
            return Err(lexer.expected("a variable"));
        }
        let number = self.variables.number(lexer.text(), 0)?;
        lexer.advance().map(|()| number)
    }

    /// Reads a term. The use of its top symbol is for the caller to note, as that may turn out to be a predicate.
    pub(super) fn term(&mut self, lexer: &mut Lexer, symbols: &mut Symbols, wanted: &str) -> Result<Option<Top>> {
        self.read(lexer, symbols, wanted, false)
    }

    pub(super) fn sort(&mut self, lexer: &mut Lexer, symbols: &mut Symbols) -> Result<Span> {
        let start = self.here();
        self.read(lexer, symbols, "a sort", true).map(|_| self.since(&start))
    }

    /// With a stack of its own in place of recursion.
    fn read(&mut self, lexer: &mut Lexer, symbols: &mut Symbols, wanted: &str, is_sort: bool) -> Result<Option<Top>> {
        loop {
            let wanted = if is_sort || self.open.is_empty() { wanted } else { "a term" };
            let Some(mut top) = self.open_or_leaf(lexer, symbols, wanted)? else { continue };
            loop {
                let Some(parent) = self.open.last_mut() else { return Ok(top) };
                if let Some(top) = top.filter(|_| !is_sort) {
                    top.note_use(lexer, symbols, Space::Function)?;
                }
                if let Open::Symbol { arguments, position, .. } = parent {
                    *arguments += 1;
                    limits::require(*arguments, limits::MAX_ARITY, "arguments of a symbol")
                        .map_err(|error| lexer.locate(*position, error))?;
                    if lexer.accept(b',')? {
                        append(&mut self.text, ",")?;
                        break;
                    }
                }
                if !lexer.accept(b')')? {
                    return Err(lexer.expected(if matches!(parent, Open::Symbol { .. }) {
                        "`,` or `)`"
                    } else {
                        "`)`"
                    }));
                }
                top = self.close(lexer, symbols)?;
            }
        }
    }

    /// Opens a bracket and returns `None`, or reads a whole leaf and returns its symbol, if it is one.
    fn open_or_leaf(&mut self, lexer: &mut Lexer, symbols: &mut Symbols, wanted: &str) -> Result<Option<Option<Top>>> {
        let (position, start) = (lexer.position, self.here());
        let open = match lexer.token {
            Token::Variable => {
                append(&mut self.text, lexer.text())?;
                let number = self.variable(lexer)?;
                return self.emit(flat::VARIABLE, 0, number).map(|()| Some(None));
            }
            Token::Name => {
                append(&mut self.text, lexer.text())?;
                let name = self.since(&start).text;
                lexer.advance()?;
                if !lexer.is(b'(') {
                    return self.apply(lexer, symbols, name, 0, position).map(|top| Some(Some(top)));
                }
                append(&mut self.text, "(")?;
                Open::Symbol { name, arguments: 0, position }
            }
            Token::Label => {
                let label = owned(lexer.text())?;
                lexer.advance()?;
                if !lexer.is(b'(') {
                    return self.repeat(lexer, &label, position).map(|()| Some(None));
                }
                Open::Label { label, start }
            }
            Token::Punctuation(b'(') => Open::Bracket,
            _ => return Err(lexer.expected(wanted)),
        };
        self.open.try_push(open)?;
        lexer.advance().map(|()| None)
    }

    fn close(&mut self, lexer: &Lexer, symbols: &mut Symbols) -> Result<Option<Top>> {
        match self.open.pop() {
            Some(Open::Symbol { name, arguments, position }) => {
                append(&mut self.text, ")")?;
                return self.apply(lexer, symbols, name, arguments, position).map(Some);
            }
            Some(Open::Label { label, start }) => {
                let span = self.since(&start);
                try_insert(&mut self.labels, label, span)?;
            }
            Some(Open::Bracket) | None => {}
        }
        Ok(None)
    }

    fn apply(
        &mut self,
        lexer: &Lexer,
        symbols: &mut Symbols,
        name: Range<usize>,
        arity: usize,
        position: Position,
    ) -> Result<Top> {
        let symbol = symbols.number(&self.text[name], arity).map_err(|error| lexer.locate(position, error))?;
        self.emit(flat::FUNCTION, arity, symbol).map(|()| Top { symbol, position })
    }

    /// Writes a labelled term out again, since TPTP has no labels.
    fn repeat(&mut self, lexer: &mut Lexer, label: &str, position: Position) -> Result<()> {
        let Some(Span { text, words }) = self.labels.get(label).cloned() else {
            return Err(
                lexer.error_at(position, format_args!("{} is not defined earlier in this clause", brief(label)))
            );
        };
        lexer.charge(text.len())?;
        let copy = owned(&self.text[text])?;
        append(&mut self.text, &copy)?;
        self.words.make_room(words.len())?;
        self.words.extend_from_within(words);
        Ok(())
    }
}
