//! The inside of `cnf(...)` and its kin: name, role, formula and annotations.

use super::{ProblemClause, Reader, name};
use crate::text::Space;
use crate::text::lexer::{Lexer, Token};
use crate::text::source::Position;
use crate::{Literal, Predicate, Result};

impl Reader<'_> {
    pub(super) fn formula(&mut self, lexer: &mut Lexer, language: &str, start: Position) -> Result<()> {
        let name = name(lexer, "the name of a formula")?;
        lexer.expect(b',')?;
        if !self.includes.selects(&name) {
            return tokens(lexer, b")").map(drop);
        }
        let role = role(lexer)?;
        lexer.expect(b',')?;
        let (quantified, literals) = match language {
            "tff" | "tcf" if role == "type" => return self.declaration(lexer, language, &name),
            "cnf" => (None, self.clause(lexer)?),
            "tcf" => self.typed_clause(lexer).map(|(quantified, literals)| (Some(quantified), literals))?,
            _ => return Err(lexer.error_at(start, not_clausal(language, &name))),
        };
        if !lexer.is(b',') && !lexer.is(b')') {
            return Err(lexer.expected("`|`, `,` or `)` after a literal"));
        }
        let (comparable, annotations) = (Vec::new(), annotations(lexer)?);
        self.problem.clauses.push(ProblemClause { name, role, quantified, literals, comparable, annotations });
        Ok(())
    }

    fn clause(&mut self, lexer: &mut Lexer) -> Result<Vec<Literal>> {
        let start = lexer.position;
        let literals = self.parser.clause(lexer, self.terms, self.names, false)?;
        for &literal in &literals {
            let parts = self.terms.literal_parts(literal)?;
            if parts.predicate == Predicate::Equality && parts.arguments.len() > 2 {
                return Err(lexer.error_at(start, "a sort after an equation is not TPTP"));
            }
        }
        Ok(literals)
    }

    /// `![X: sort, ...]: clause`, or a bare clause.
    #[expect(clippy::type_complexity)]
    fn typed_clause(&mut self, lexer: &mut Lexer) -> Result<(Vec<(u32, String)>, Vec<Literal>)> {
        let (mut quantified, mut brackets) = (Vec::new(), 0_usize);
        loop {
            if lexer.accept(b'(')? {
                brackets += 1;
            } else if lexer.accept(b'!')? {
                self.quantifier(lexer, &mut quantified)?;
            } else {
                break;
            }
        }
        let mut literals = self.clause(lexer)?;
        // A bracket may have belonged to the first literals only, as in `(p) | q`.
        for _ in 0..brackets {
            lexer.expect(b')')?;
            if lexer.accept(b'|')? {
                literals.extend(self.clause(lexer)?);
            }
        }
        Ok((quantified, literals))
    }

    fn quantifier(&mut self, lexer: &mut Lexer, quantified: &mut Vec<(u32, String)>) -> Result<()> {
        lexer.expect(b'[')?;
        loop {
            if lexer.token != Token::Variable {
                return Err(lexer.expected("a variable"));
            }
            let number = self.names.number(self.terms, Space::Variable, lexer.text())?;
            self.names.commit();
            lexer.advance()?;
            let start = lexer.position;
            let sort = if lexer.accept(b':')? { name(lexer, "a sort")? } else { "$i".to_owned() };
            if sort == "$tType" || lexer.is(b'(') {
                return Err(lexer.error_at(start, POLYMORPHIC));
            }
            quantified.push((number, sort));
            if !lexer.accept(b',')? {
                return lexer.expect(b']').and_then(|()| lexer.expect(b':'));
            }
        }
    }

    /// `symbol: (sort * sort) > sort`, of which only the last sort matters to matching.
    fn declaration(&mut self, lexer: &mut Lexer, language: &str, name: &str) -> Result<()> {
        let start = lexer.position;
        let tokens = tokens(lexer, b",)")?;
        let words: Vec<_> = tokens.iter().map(String::as_str).filter(|&token| token != "(" && token != ")").collect();
        let [symbol, ":", .., result] = words[..] else {
            return Err(lexer.error_at(start, "expected a type declaration, `symbol: type`"));
        };
        if words.contains(&"!") || (words.len() > 3 && words.contains(&"$tType")) {
            return Err(lexer.error_at(start, POLYMORPHIC));
        }
        self.sorts.declare(symbol, result);
        let spaced = tokens.iter().map(|token| match token.as_str() {
            ":" => ": ",
            "*" => " * ",
            ">" => " > ",
            token => token,
        });
        let annotations = annotations(lexer)?.map_or(String::new(), |text| format!(", {text}"));
        let typing: String = spaced.collect();
        self.problem.declarations.push(format!("{language}({name}, type, {typing}{annotations})."));
        Ok(())
    }
}

const POLYMORPHIC: &str = "polymorphic types are not supported";

fn not_clausal(language: &str, name: &str) -> String {
    let caveat = if language == "thf" { "; only first-order clauses can be simplified" } else { "" };
    format!(
        "{name} is a {language} formula, so the problem must be clausified first, for example by \
         `eprover --cnf --no-preprocessing problem.p > clauses.p`{caveat}"
    )
}

/// A word, maybe with a subrole: `axiom-local`.
fn role(lexer: &mut Lexer) -> Result<String> {
    if !lexer.text().starts_with(|first: char| first.is_ascii_lowercase()) {
        return Err(lexer.expected("a role, such as axiom"));
    }
    let mut role = name(lexer, "a role")?;
    if lexer.is(b'-') {
        role += &joined(&tokens(lexer, b",)")?);
    }
    Ok(role)
}

fn annotations(lexer: &mut Lexer) -> Result<Option<String>> {
    if !lexer.accept(b',')? {
        return Ok(None);
    }
    if lexer.is(b')') {
        return Err(lexer.expected("the source of the formula"));
    }
    Ok(Some(joined(&tokens(lexer, b")")?)))
}

/// Takes the tokens before the first of `ends` that is outside all brackets.
fn tokens(lexer: &mut Lexer, ends: &[u8]) -> Result<Vec<String>> {
    let (mut tokens, mut closers) = (Vec::new(), Vec::new());
    loop {
        match lexer.token {
            Token::Punctuation(byte) if closers.is_empty() && ends.contains(&byte) => return Ok(tokens),
            Token::Punctuation(b'(') => closers.push(b')'),
            Token::Punctuation(b'[') => closers.push(b']'),
            Token::Punctuation(byte) if closers.last() == Some(&byte) => drop(closers.pop()),
            Token::Punctuation(b')' | b']' | b'.') | Token::End => {
                return Err(lexer.expected(format_args!("`{}`", char::from(closers.pop().unwrap_or(b')')))));
            }
            _ => {}
        }
        tokens.push(lexer.text().to_owned());
        lexer.advance()?;
    }
}

/// Joins tokens, with a space only where two would run together.
fn joined(tokens: &[String]) -> String {
    let is_word = |character: char| character.is_ascii_alphanumeric() || "_$'\"".contains(character);
    let mut text = String::new();
    for token in tokens {
        if text.ends_with(is_word) && token.starts_with(is_word) {
            text.push(' ');
        }
        text.push_str(token);
    }
    text
}
