//! Parses a TPTP CNF formula into a flat clause, with a stack of its own in place of recursion.
//!
//! Beyond TPTP: `s = t : sort` gives an equation a sort, `@1(t)` is `t` with a label, and a later `@1` in the same
//! clause is `t` again.

use super::lexer::{Lexer, Token, brief};
use super::names::{Names, Space};
use super::source::{Position, Source};
use super::unsupported;
use crate::support::grow::{Grow, append, owned, try_insert};
use crate::support::hash::FastMap;
use crate::{Error, ErrorKind, Literal, Result, Term, Terms, flat, limits};

const MOST_KEPT_ENTRIES: usize = 4096;

/// A symbol or a label whose closing bracket is still to come.
#[derive(Clone, Copy)]
struct Open {
    is_label: bool,
    /// Where its spelling starts in `Parser::spellings`. It ends where the next starts.
    spelling: usize,
    arguments: usize,
    position: Position,
}

/// Reusable memory for parsing clauses.
#[derive(Default)]
pub(super) struct Parser {
    words: Vec<u32>,
    open: Vec<Open>,
    spellings: String,
    /// The item of each label.
    labels: FastMap<String, u32>,
    /// The arities of the symbols that the store does not have yet.
    new_arities: FastMap<(Space, u32), usize>,
}

impl Names {
    /// Parses a TPTP CNF formula such as `p(X) | ~q(f(X)) | X != c`. `$false` is the empty clause.
    pub fn parse_clause(&mut self, terms: &Terms, text: impl AsRef<[u8]>) -> Result<Vec<Literal>> {
        let mut lexer = Lexer::new(Source::plain("clause", Box::new(text.as_ref())));
        lexer.advance()?;
        Parser::default().clause(&mut lexer, terms, self, true)
    }
}

impl Parser {
    /// Reads one clause. With `is_all`, nothing may follow it.
    pub(super) fn clause(
        &mut self,
        lexer: &mut Lexer,
        terms: &Terms,
        names: &mut Names,
        is_all: bool,
    ) -> Result<Vec<Literal>> {
        let start = lexer.position;
        let clause = self.begin(lexer, terms, names).disjunction().and_then(|()| {
            if is_all && lexer.token != Token::End {
                return Err(lexer.expected("`|` or the end of the clause"));
            }
            terms.clause_from_flat(&self.words).map_err(|error| lexer.locate(start, error))
        });
        self.words.release_if_large();
        names.conclude(clause)
    }

    pub(super) fn term(&mut self, lexer: &mut Lexer, terms: &Terms, names: &mut Names) -> Result<Term> {
        self.whole_term(lexer, terms, names, false)
    }

    /// Reads a result sort, in which `X0` stands for argument 0, and so on.
    pub(super) fn sort(&mut self, lexer: &mut Lexer, terms: &Terms, names: &mut Names) -> Result<Term> {
        self.whole_term(lexer, terms, names, true)
    }

    fn whole_term(&mut self, lexer: &mut Lexer, terms: &Terms, names: &mut Names, is_sort: bool) -> Result<Term> {
        let (start, mut term) = (lexer.position, Term::from_id(0));
        let mut reading = Reading { is_sort, ..self.begin(lexer, terms, names) };
        let outcome = reading.term("a term").and_then(|top| reading.finish_term(top)).and_then(|()| {
            let built = terms.build_flat(&self.words, false, |_, results| {
                term = Term(results[0]);
                Ok(())
            });
            built.map_err(|error| lexer.locate(start, error))
        });
        self.words.release_if_large();
        names.conclude(outcome).map(|()| term)
    }

    fn begin<'a, 's>(
        &'a mut self,
        lexer: &'a mut Lexer<'s>,
        terms: &'a Terms,
        names: &'a mut Names,
    ) -> Reading<'a, 's> {
        // Clearing a map takes as long as it ever was large.
        if self.labels.capacity() + self.new_arities.capacity() > MOST_KEPT_ENTRIES {
            *self = Self::default();
        }
        self.words.clear();
        self.open.clear();
        self.spellings.clear();
        self.labels.clear();
        self.new_arities.clear();
        Reading { parser: self, lexer, terms, names, is_sort: false }
    }
}

struct Reading<'a, 's> {
    parser: &'a mut Parser,
    lexer: &'a mut Lexer<'s>,
    terms: &'a Terms,
    names: &'a mut Names,
    /// Variables go by their numbers alone.
    is_sort: bool,
}

impl Reading<'_, '_> {
    fn disjunction(&mut self) -> Result<()> {
        let (mut brackets, mut literals) = (0_usize, 0);
        loop {
            while self.lexer.accept(b'(')? {
                brackets += 1;
            }
            literals += 1;
            limits::require_clause_length(literals).map_err(|error| self.lexer.locate(self.lexer.position, error))?;
            self.literal()?;
            while brackets > 0 && self.lexer.accept(b')')? {
                brackets -= 1;
            }
            if !self.lexer.accept(b'|')? {
                return if brackets == 0 { Ok(()) } else { Err(self.lexer.expected("`|` or `)`")) };
            }
        }
    }

    fn literal(&mut self) -> Result<()> {
        let (mut positive, mut brackets) = (true, 0_usize);
        while self.lexer.is(b'~') || self.lexer.is(b'(') {
            if self.lexer.is(b'~') {
                positive = !positive
            } else {
                brackets += 1
            }
            self.lexer.advance()?;
        }
        let top = self.term("a literal")?;
        if self.lexer.is(b'=') || self.lexer.token == Token::NotEqual {
            positive ^= self.lexer.token == Token::NotEqual;
            self.finish_term(top)?;
            let mut arity = 1;
            while arity == 1 || (arity == 2 && self.lexer.is(b':')) {
                self.lexer.advance()?;
                let top = self.term("a term")?;
                self.finish_term(top)?;
                arity += 1;
            }
            self.emit(flat::operation(if positive { flat::EQUAL } else { flat::UNEQUAL }, arity), 0)?;
        } else {
            let Some(top) = top else {
                return Err(self.lexer.expected("`=` or `!=`, since a variable or shared term is no literal"));
            };
            if top.arguments == 0 && self.parser.spellings == if positive { "$false" } else { "$true" } {
                self.parser.spellings.clear();
            } else {
                self.apply(top, Space::Predicate, if positive { flat::POSITIVE } else { flat::NEGATIVE })?;
            }
        }
        (0..brackets).try_for_each(|_| self.lexer.expect(b')'))
    }

    /// Reads a term. If its top is a symbol, that is returned and not emitted, as it may turn out to be a predicate.
    fn term(&mut self, wanted: &str) -> Result<Option<Open>> {
        loop {
            let Some(mut top) = self.start_of_term(if self.parser.open.is_empty() { wanted } else { "a term" })? else {
                continue;
            };
            loop {
                let Some(mut parent) = self.parser.open.pop() else { return Ok(top) };
                self.finish_term(top)?;
                parent.arguments += 1;
                if !parent.is_label && self.lexer.accept(b',')? {
                    self.parser.open.push(parent);
                    break;
                }
                if !self.lexer.accept(b')')? {
                    self.parser.open.push(parent);
                    return Err(self.expected(if parent.is_label { "`)`" } else { "`,` or `)`" }));
                }
                top = (!parent.is_label).then_some(parent);
                if parent.is_label {
                    let label = owned(&self.parser.spellings[parent.spelling..])?;
                    self.parser.spellings.truncate(parent.spelling);
                    try_insert(&mut self.parser.labels, label, self.parser.words.len() as u32 / 2 - 1)?;
                }
            }
        }
    }

    /// The error for a token that does not go on with a term.
    #[cold]
    fn expected(&self, wanted: &str) -> Error {
        let (Parser { open, spellings, .. }, error) = (&*self.parser, self.lexer.expected(wanted));
        let ends = open.iter().skip(1).map(|inner| inner.spelling).chain([spellings.len()]);
        let enclosing = open.iter().zip(ends).map(|(open, end)| &spellings[open.spelling..end]);
        let remark = unsupported::remark(&error, self.lexer, enclosing);
        remark.map(|remark| Error::new(error.kind(), format!("{error}{remark}"))).unwrap_or(error)
    }

    /// Opens a bracket and returns `None`, or reads a whole leaf and returns it as [`Self::term`] would.
    fn start_of_term(&mut self, wanted: &str) -> Result<Option<Option<Open>>> {
        let (token, position, spelling) = (self.lexer.token, self.lexer.position, self.parser.spellings.len());
        if token == Token::Variable {
            let number = match self.is_sort {
                true => Space::Variable
                    .literal_number(self.lexer.text())
                    .ok_or_else(|| self.lexer.expected("X0, X1 and so on, which stand for the function's arguments"))?,
                false => self.names.number(self.terms, Space::Variable, self.lexer.text())?,
            };
            self.emit(flat::VARIABLE, number)?;
            return self.lexer.advance().map(|()| Some(None));
        }
        if token != Token::Name && token != Token::Label {
            return Err(self.expected(wanted));
        }
        append(&mut self.parser.spellings, self.lexer.text())?;
        self.lexer.advance()?;
        let open = Open { is_label: token == Token::Label, spelling, arguments: 0, position };
        if self.lexer.accept(b'(')? {
            self.parser.open.try_push(open)?;
            return Ok(None);
        }
        if !open.is_label {
            return Ok(Some(Some(open)));
        }
        let label = &self.parser.spellings[spelling..];
        let undefined =
            || self.lexer.error_at(position, format_args!("{} is not defined earlier in this clause", brief(label)));
        let item = *self.parser.labels.get(label).ok_or_else(undefined)?;
        self.parser.spellings.truncate(spelling);
        self.emit(flat::SAME, item).map(|()| Some(None))
    }

    fn finish_term(&mut self, top: Option<Open>) -> Result<()> {
        top.map_or(Ok(()), |top| self.apply(top, Space::Function, flat::FUNCTION))
    }

    fn apply(&mut self, top: Open, space: Space, code: u32) -> Result<()> {
        let (name, arity) = (&self.parser.spellings[top.spelling..], top.arguments);
        limits::require(arity, limits::MAX_ARITY, "arguments of a symbol")
            .map_err(|error| self.lexer.locate(top.position, error))?;
        let symbol = self.names.number(self.terms, space, name)?;
        let known = match space.arity(self.terms, symbol) {
            Some(known) => known,
            None => {
                if space == Space::Function {
                    let fit = self.terms.require_fitting_sort(symbol, arity);
                    fit.map_err(|error| self.lexer.locate(top.position, space.with_name(error, symbol, name)))?;
                }
                try_insert(&mut self.parser.new_arities, (space, symbol), arity)?.unwrap_or(arity)
            }
        };
        if known != arity {
            let cause = format!("{} {} has arity {known}, but is used with arity {arity}", space.noun(), brief(name));
            return Err(self.lexer.locate(top.position, Error::new(ErrorKind::Arity, cause)));
        }
        self.parser.spellings.truncate(top.spelling);
        self.emit(flat::operation(code, arity as u32), symbol)
    }

    fn emit(&mut self, operation: u32, value: u32) -> Result<()> {
        Ok(self.parser.words.try_extend([operation, value].into_iter())?)
    }
}
