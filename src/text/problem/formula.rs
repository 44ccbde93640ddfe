//! A formula that is a clause: universal quantifiers, then literals joined by `|`, in any brackets.

use std::fmt;

use super::symbols::Symbols;
use super::term::{Span, TermReader, Top, variables_in};
use crate::support::grow::{Grow, append};
use crate::text::lexer::{Lexer, Token, brief};
use crate::text::names::Space;
use crate::{Result, flat, limits};

/// The TPTP language of a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// With no quantifier.
    Cnf,
    /// Typed. A quantifier reaches to the end of the clause.
    Tcf,
    /// With quantifiers, but no sorts.
    Fof,
    /// Typed, maybe with polymorphism and arithmetic.
    Tff,
}

impl Language {
    pub(super) const ALL: [Self; 4] = [Self::Cnf, Self::Tcf, Self::Fof, Self::Tff];

    /// The word that starts a statement.
    pub fn keyword(self) -> &'static str {
        ["cnf", "tcf", "fof", "tff"][self as usize]
    }

    pub(super) fn is_typed(self) -> bool {
        matches!(self, Self::Tcf | Self::Tff)
    }

    /// Whether it also has formulas that are no clauses.
    pub(super) fn is_general(self) -> bool {
        matches!(self, Self::Fof | Self::Tff)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.keyword())
    }
}

pub(super) const INDIVIDUAL: &str = "$i";
pub(super) const TYPE: &str = "$tType";

pub(super) struct Quantified {
    pub(super) variable: u32,
    /// Empty in `fof`.
    pub(super) sort: Span,
}

struct WrittenLiteral {
    /// The text leaves the `~` out.
    span: Span,
    is_negated: bool,
}

/// The clause that was read last.
#[derive(Default)]
pub(super) struct Formula {
    pub(super) reader: TermReader,
    pub(super) quantified: Vec<Quantified>,
    literals: Vec<WrittenLiteral>,
    /// By variable: how many brackets were open at its quantifier.
    depths: Vec<Option<usize>>,
    /// By variable, while writing.
    is_needed: Vec<bool>,
}

impl Formula {
    pub(super) fn len(&self) -> usize {
        self.literals.len()
    }

    pub(super) fn literal_words(&self, position: usize) -> &[u32] {
        &self.reader.words[self.literals[position].span.words.clone()]
    }

    /// The flat clause, with no sorts.
    pub(super) fn words(&self) -> &[u32] {
        self.literals.first().map_or(&[], |first| &self.reader.words[first.span.words.start..])
    }

    /// Whether it is one of Twee's hints, which have the role of an axiom but assert nothing.
    pub(super) fn is_hint(&self) -> bool {
        self.literals.iter().any(|literal| self.reader.text[literal.span.text.clone()].starts_with("$hint("))
    }

    /// The first variable that no quantifier binds.
    pub(super) fn unbound(&self) -> Option<&str> {
        let variable = (0..self.reader.variables.len()).find(|&variable| self.depth(variable).is_none())?;
        Some(self.reader.variables.spelling(variable as u32))
    }

    fn depth(&self, variable: usize) -> Option<usize> {
        self.depths.get(variable).copied().flatten()
    }

    pub(super) fn read(&mut self, lexer: &mut Lexer, symbols: &mut Symbols, language: Language) -> Result<()> {
        self.reader.clear();
        self.quantified.clear();
        self.literals.clear();
        self.depths.clear();
        // In `fof` and `tff`, a `|` ends the reach of the quantifiers that are in as many brackets, or more.
        let (mut depth, mut ended_from, mut is_first) = (0, usize::MAX, true);
        loop {
            let mut brackets = count(lexer, b'(', usize::MAX)?;
            while is_first && language != Language::Cnf && lexer.accept(b'!')? {
                depth += brackets;
                self.quantifier(lexer, symbols, language, depth)?;
                brackets = count(lexer, b'(', usize::MAX)?;
            }
            let (position, start) = (lexer.position, self.reader.words.len());
            depth += self.literal(lexer, symbols, brackets)?;
            limits::require_clause_length(self.len()).map_err(|error| lexer.locate(position, error))?;
            let is_out_of_reach = |&variable: &usize| self.depth(variable).is_some_and(|depth| depth >= ended_from);
            if language.is_general()
                && let Some(variable) = variables_in(&self.reader.words[start..]).find(is_out_of_reach)
            {
                let name = brief(self.reader.variables.spelling(variable as u32));
                let cause = format!("the quantifier of {name} ends before this literal; put the clause in brackets");
                return Err(lexer.error_at(position, cause));
            }
            depth -= count(lexer, b')', depth)?;
            if !lexer.accept(b'|')? {
                return if depth == 0 { Ok(()) } else { Err(lexer.expected("`|` or `)`")) };
            }
            (ended_from, is_first) = (ended_from.min(depth), false);
        }
    }

    fn quantifier(&mut self, lexer: &mut Lexer, symbols: &mut Symbols, language: Language, depth: usize) -> Result<()> {
        lexer.expect(b'[')?;
        loop {
            let (position, variable) = (lexer.position, self.reader.variable(lexer)?);
            let start = self.reader.here();
            if language.is_typed() && lexer.accept(b':')? {
                self.reader.sort(lexer, symbols)?;
            } else if language.is_typed() {
                append(&mut self.reader.text, INDIVIDUAL)?;
                self.reader.emit(flat::FUNCTION, 0, symbols.number(INDIVIDUAL, 0)?)?;
            }
            let sort = self.reader.since(&start);
            // The later of two quantifiers counts, but an earlier sort would then change its meaning.
            if (variable as usize) < self.depths.len() && &self.reader.text[sort.text.clone()] == TYPE {
                let name = brief(self.reader.variables.spelling(variable));
                return Err(lexer.error_at(position, format_args!("the type variable {name} is already in use")));
            }
            self.depths.try_extend((self.depths.len()..self.reader.variables.len()).map(|_| None))?;
            self.depths[variable as usize] = Some(depth);
            self.quantified.try_push(Quantified { variable, sort })?;
            if !lexer.accept(b',')? {
                return lexer.expect(b']').and_then(|()| lexer.expect(b':'));
            }
        }
    }

    /// Reads a literal that comes right after `brackets` opening brackets, and returns how many of them are still open.
    fn literal(&mut self, lexer: &mut Lexer, symbols: &mut Symbols, mut brackets: usize) -> Result<usize> {
        let (mut is_negated, mut negated_brackets, mut innermost) = (false, None, brackets);
        while lexer.accept(b'~')? {
            is_negated = !is_negated;
            innermost = count(lexer, b'(', usize::MAX)?;
            *negated_brackets.get_or_insert(0) += innermost;
        }
        let (position, start) = (lexer.position, self.reader.here());
        let top = self.reader.term(lexer, symbols, "a literal")?;
        // These may have held the first side of an equation, as in `(a) = b`.
        *negated_brackets.as_mut().unwrap_or(&mut brackets) -= count(lexer, b')', innermost)?;
        if lexer.is(b'=') || lexer.token == Token::NotEqual {
            self.equation(lexer, symbols, top, is_negated)?;
            if lexer.is(b':') {
                return Err(lexer.error_at(position, "a sort after an equation is not TPTP"));
            }
            self.literals.try_push(WrittenLiteral { span: self.reader.since(&start), is_negated: false })?;
        } else {
            let top =
                top.ok_or_else(|| lexer.expected("`=` or `!=`, since a variable or shared term is no literal"))?;
            self.atom(lexer, symbols, top, is_negated, &start)?;
        }
        (0..negated_brackets.unwrap_or(0)).try_for_each(|_| lexer.expect(b')'))?;
        Ok(brackets)
    }

    /// Goes on from the sign of an equation, whose first side has the symbol `first`.
    fn equation(
        &mut self,
        lexer: &mut Lexer,
        symbols: &mut Symbols,
        first: Option<Top>,
        is_negated: bool,
    ) -> Result<()> {
        let is_equal = lexer.is(b'=') != is_negated;
        append(&mut self.reader.text, if is_equal { " = " } else { " != " })?;
        first.map_or(Ok(()), |top| top.note_use(lexer, symbols, Space::Function))?;
        lexer.advance()?;
        let second = self.reader.term(lexer, symbols, "a term")?;
        second.map_or(Ok(()), |top| top.note_use(lexer, symbols, Space::Function))?;
        self.reader.emit(if is_equal { flat::EQUAL } else { flat::UNEQUAL }, 2, 0)
    }

    /// Makes a literal of the term since `start`, or drops it if it is false.
    fn atom(&mut self, lexer: &Lexer, symbols: &mut Symbols, top: Top, is_negated: bool, start: &Span) -> Result<()> {
        let span = self.reader.since(start);
        if &self.reader.text[span.text.clone()] == if is_negated { "$true" } else { "$false" } {
            self.reader.words.truncate(span.words.start);
            return Ok(());
        }
        top.note_use(lexer, symbols, Space::Predicate)?;
        let operation = &mut self.reader.words[span.words.end - 2];
        let code = if is_negated { flat::NEGATIVE } else { flat::POSITIVE };
        *operation = flat::operation(code, flat::code_and_arity(*operation).1 as u32);
        Ok(self.literals.try_push(WrittenLiteral { span, is_negated })?)
    }

    /// Appends the whole clause.
    pub(super) fn write(&mut self, text: &mut String) -> Result<()> {
        self.is_needed.refill(self.reader.variables.len(), true)?;
        self.write_needed(0..self.len(), text)
    }

    /// Appends the literals at `kept`, under the quantifiers that they need.
    pub(super) fn write_part(&mut self, kept: &[u16], text: &mut String) -> Result<()> {
        let Self { reader, quantified, literals, is_needed, .. } = self;
        is_needed.refill(reader.variables.len(), false)?;
        for &position in kept {
            let words = &reader.words[literals[usize::from(position)].span.words.clone()];
            variables_in(words).for_each(|variable| is_needed[variable] = true);
        }
        // A sort may hold the type variables that are quantified before it.
        for Quantified { variable, sort } in quantified.iter().rev() {
            if is_needed[*variable as usize] {
                variables_in(&reader.words[sort.words.clone()]).for_each(|variable| is_needed[variable] = true);
            }
        }
        self.write_needed(kept.iter().map(|&position| position.into()), text)
    }

    fn write_needed(&self, kept: impl Iterator<Item = usize>, text: &mut String) -> Result<()> {
        let mut is_quantified = false;
        for Quantified { variable, sort } in self.quantified.iter().filter(|one| self.is_needed[one.variable as usize])
        {
            append(text, if is_quantified { ", " } else { "![" })?;
            append(text, self.reader.variables.spelling(*variable))?;
            append(text, if sort.text.is_empty() { "" } else { ": " })?;
            append(text, &self.reader.text[sort.text.clone()])?;
            is_quantified = true;
        }
        append(text, if is_quantified { "]: (" } else { "" })?;
        let start = text.len();
        self.write_literals(kept, text)?;
        append(text, if text.len() == start { "$false" } else { "" })?;
        Ok(append(text, if is_quantified { ")" } else { "" })?)
    }

    /// Appends the literals at `kept`, joined by `|`.
    pub(super) fn write_literals(&self, kept: impl Iterator<Item = usize>, text: &mut String) -> Result<()> {
        for (count, WrittenLiteral { span, is_negated }) in kept.map(|position| &self.literals[position]).enumerate() {
            append(text, if count > 0 { " | " } else { "" })?;
            append(text, if *is_negated { "~" } else { "" })?;
            append(text, &self.reader.text[span.text.clone()])?;
        }
        Ok(())
    }
}

/// Takes up to `most` of one punctuation mark, and counts them.
fn count(lexer: &mut Lexer, punctuation: u8, most: usize) -> Result<usize> {
    let mut count = 0;
    while count < most && lexer.accept(punctuation)? {
        count += 1;
    }
    Ok(count)
}
