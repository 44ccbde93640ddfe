//! TPTP's tokens, comments and white space.
//!
//! The `tptp` crate parses by recursion and from one slice. Our terms may be a million deep, and our files endless.

use std::borrow::Cow;
use std::fmt::Display;

use super::source::{Position, Source};
use crate::error::OutOfMemory;
use crate::support::grow::Grow;
use crate::{Error, ErrorKind, Result, limits};

/// The most bytes in the tokens of one statement of a problem.
const MOST_STATEMENT_BYTES: usize = 1 << 28;
/// How much of a name a message shows.
const SHOWN_CHARACTERS: usize = 60;
/// Each comes before those that it starts with.
const CONNECTIVES: [&[u8]; 7] = [b"<=>", b"<~>", b"<=", b"=>", b"~|", b"~&", b"&"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// A word, a quoted name, a `$` word, a number or a distinct object.
    Name,
    Variable,
    /// `@` and a number, which stands for a shared term.
    Label,
    NotEqual,
    /// A binary connective that no clause has, such as `&` or `=>`.
    Connective,
    Punctuation(u8),
    End,
}

pub(super) struct Lexer<'a> {
    pub(super) source: Source<'a>,
    pub(super) token: Token,
    /// Where the token starts.
    pub(super) position: Position,
    /// The token in its one canonical spelling: `'abc'` is `abc`.
    text: Vec<u8>,
    /// How many more bytes the tokens of this statement may have.
    allowance: usize,
}

/// A name as a message shows it: of a long one, only the start.
pub(super) fn brief(name: &str) -> Cow<'_, str> {
    name.char_indices().nth(SHOWN_CHARACTERS).map_or(name.into(), |(end, _)| format!("{}...", &name[..end]).into())
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Writes a name of any bytes as one token, in quotes unless it is a plain word.
pub(super) fn spell(name: &[u8], quote: u8, text: &mut Vec<u8>) -> Result<(), OutOfMemory> {
    if quote == b'\'' && name.first().is_some_and(u8::is_ascii_lowercase) && name.iter().copied().all(is_word_byte) {
        return text.try_extend(name.iter().copied());
    }
    text.make_room(4 * name.len() + 2)?;
    text.push(quote);
    let escape = |byte: u8, text: &mut Vec<u8>| text.extend(format!("\\x{byte:02x}").bytes());
    for chunk in name.utf8_chunks() {
        for byte in chunk.valid().bytes() {
            match byte {
                _ if byte == quote || byte == b'\\' => text.extend([b'\\', byte]),
                _ if byte.is_ascii_control() => escape(byte, text),
                _ => text.push(byte),
            }
        }
        chunk.invalid().iter().for_each(|&byte| escape(byte, text));
    }
    text.push(quote);
    Ok(())
}

impl<'a> Lexer<'a> {
    /// A lexer before the first token: [`Self::advance`] reads that.
    pub(super) fn new(source: Source<'a>) -> Self {
        Self { position: source.position, source, token: Token::End, text: Vec::new(), allowance: usize::MAX }
    }

    /// Limits the size of what follows, until the next call.
    pub(super) fn start_statement(&mut self) {
        self.allowance = MOST_STATEMENT_BYTES;
    }

    /// Counts `bytes` towards the size of the statement.
    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Result<()> {
        let exceeded = || self.locate(self.position, limits::exceeded(MOST_STATEMENT_BYTES, "bytes in a statement"));
        self.allowance = self.allowance.checked_sub(bytes).ok_or_else(exceeded)?;
        Ok(())
    }

    pub(super) fn text(&self) -> &str {
        str::from_utf8(&self.text).expect("tokens are spelled in UTF-8")
    }

    /// `error`, placed in this file.
    pub(super) fn locate(&self, position: Position, error: Error) -> Error {
        error.at(format_args!("{}:{position}", self.source.name))
    }

    pub(super) fn error_at(&self, position: Position, cause: impl Display) -> Error {
        self.locate(position, Error::new(ErrorKind::Syntax, cause.to_string()))
    }

    pub(super) fn expected(&self, wanted: impl Display) -> Error {
        let advice = match self.token {
            Token::End => return self.error_at(self.position, format_args!("expected {wanted}, but the text ends")),
            Token::Connective | Token::Punctuation(b'!' | b'?') => {
                ": this is no clause, as a clause only joins literals by `|`"
            }
            _ => "",
        };
        self.error_at(self.position, format_args!("expected {wanted}, but found `{}`{advice}", brief(self.text())))
    }

    /// Whether `error` is about the token in hand.
    pub(super) fn is_cause_of(&self, error: &Error) -> bool {
        error.kind() == ErrorKind::Syntax
            && error.message().starts_with(&format!("{}:{}: ", self.source.name, self.position))
    }

    pub(super) fn is(&self, punctuation: u8) -> bool {
        self.token == Token::Punctuation(punctuation)
    }

    pub(super) fn is_word(&self, word: &str) -> bool {
        self.token == Token::Name && self.text == word.as_bytes()
    }

    /// Takes the punctuation if it is next.
    pub(super) fn accept(&mut self, punctuation: u8) -> Result<bool> {
        if self.is(punctuation) { self.advance().map(|()| true) } else { Ok(false) }
    }

    /// Takes the word if it is next.
    pub(super) fn accept_word(&mut self, word: &str) -> Result<bool> {
        if self.is_word(word) { self.advance().map(|()| true) } else { Ok(false) }
    }

    pub(super) fn expect(&mut self, punctuation: u8) -> Result<()> {
        if self.accept(punctuation)? { Ok(()) } else { Err(self.expected(format_args!("`{}`", punctuation as char))) }
    }

    /// Takes an unsigned number of 64 bits.
    pub(super) fn number(&mut self, what: &str) -> Result<u64> {
        let number = self.text().parse().ok().filter(|_| self.token == Token::Name);
        let number = number.ok_or_else(|| self.expected(format_args!("{what}, a whole number from 0 to 2^64 - 1")))?;
        self.advance().map(|()| number)
    }

    pub(super) fn advance(&mut self) -> Result<()> {
        self.text.clear();
        self.token = Token::End;
        self.skip_layout()?;
        self.position = self.source.position;
        let Some(first) = self.source.peek(0)? else { return Ok(()) };
        self.token = match first {
            b'a'..=b'z' | b'$' => {
                self.take_while(|byte| byte == b'$')?;
                self.take_while(is_word_byte)?;
                if self.text.ends_with(b"$") {
                    return Err(self.error_at(self.position, "expected a word after `$`"));
                }
                Token::Name
            }
            b'A'..=b'Z' => self.take_while(is_word_byte).map(|()| Token::Variable)?,
            b'\'' | b'"' => self.quoted(first).map(|()| Token::Name)?,
            b'0'..=b'9' => self.numeral().map(|()| Token::Name)?,
            b'+' | b'-' if self.has_digit(1)? => self.numeral().map(|()| Token::Name)?,
            b'@' if self.has_digit(1)? => self.take(1).and_then(|()| self.take_digits()).map(|()| Token::Label)?,
            b'!' if self.source.peek(1)? == Some(b'=') => self.take(2).map(|()| Token::NotEqual)?,
            b'<' | b'=' | b'~' | b'&' => self.operator(first)?,
            _ if first.is_ascii_graphic() => self.take(1).map(|()| Token::Punctuation(first))?,
            _ => return Err(self.unexpected_byte(first)?),
        };
        Ok(())
    }

    /// A connective, or else the one byte.
    fn operator(&mut self, first: u8) -> Result<Token> {
        let ahead = [first, self.source.peek(1)?.unwrap_or(0), self.source.peek(2)?.unwrap_or(0)];
        match CONNECTIVES.into_iter().find(|connective| ahead.starts_with(connective)) {
            Some(connective) => self.take(connective.len()).map(|()| Token::Connective),
            None => self.take(1).map(|()| Token::Punctuation(first)),
        }
    }

    /// The error for a byte that starts no token.
    #[cold]
    fn unexpected_byte(&mut self, first: u8) -> Result<Error> {
        let mut bytes = [first; 4];
        for (ahead, byte) in bytes.iter_mut().enumerate() {
            *byte = self.source.peek(ahead)?.unwrap_or(0);
        }
        let Some(character) = bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) else {
            let cause = format_args!("unexpected byte 0x{first:02x}: outside quotes and comments, TPTP is ASCII");
            return Ok(self.error_at(self.position, cause));
        };
        let advice = match character {
            '\x1b' => "it starts a terminal's colour code; save the text without colours",
            _ if character.is_control() => "is this a text file?",
            '‘' | '’' | '´' => "write a straight quote, `'`",
            '“' | '”' => "write a straight quote, `\"`",
            '¬' | '∼' => "write `~`",
            '∨' => "write `|`",
            '≠' => "write `!=`",
            '−' | '–' => "write `-`",
            _ if character.is_alphabetic() => "a name with other letters than ASCII needs quotes",
            _ => "outside quotes and comments, TPTP is ASCII",
        };
        let (shown, code) = (character.escape_debug(), u32::from(character));
        Ok(self.error_at(self.position, format_args!("unexpected character `{shown}` (U+{code:04X}): {advice}")))
    }

    fn skip(&mut self, count: usize) -> Result<()> {
        (0..count).try_for_each(|_| self.source.advance())
    }

    fn skip_layout(&mut self) -> Result<()> {
        loop {
            match self.source.peek(0)? {
                Some(b' ' | b'\t' | b'\n' | b'\r' | 0x0b | 0x0c) => self.skip(1)?,
                // E starts its comments with `#`.
                Some(b'%' | b'#') => {
                    while !matches!(self.source.peek(0)?, None | Some(b'\n' | b'\r')) {
                        self.skip(1)?;
                    }
                }
                Some(b'/') if self.source.peek(1)? == Some(b'*') => self.skip_block_comment()?,
                // A byte order mark, which joining files leaves anywhere, takes no column.
                Some(0xef) if self.source.peek(1)? == Some(0xbb) && self.source.peek(2)? == Some(0xbf) => {
                    self.skip(3)?;
                    self.source.position.column -= 1;
                }
                // A no-break space, from a web page.
                Some(0xc2) if self.source.peek(1)? == Some(0xa0) => self.skip(2)?,
                // The end-of-file mark of DOS, which Windows' `copy` still appends.
                Some(0x1a) if self.source.peek(1)?.is_none() => self.skip(1)?,
                _ => return Ok(()),
            }
        }
    }

    fn skip_block_comment(&mut self) -> Result<()> {
        let start = self.source.position;
        self.skip(2)?;
        loop {
            match self.source.peek(0)? {
                None => return Err(self.error_at(start, "this comment is never closed")),
                Some(b'*') if self.source.peek(1)? == Some(b'/') => return self.skip(2),
                Some(_) => self.skip(1)?,
            }
        }
    }

    fn has_digit(&mut self, ahead: usize) -> Result<bool> {
        Ok(self.source.peek(ahead)?.is_some_and(|byte| byte.is_ascii_digit()))
    }

    #[inline]
    fn take(&mut self, count: usize) -> Result<()> {
        self.charge(count)?;
        for _ in 0..count {
            if let Some(byte) = self.source.peek(0)? {
                self.text.try_push(byte)?;
                self.source.advance()?;
            }
        }
        Ok(())
    }

    /// Only printable ASCII may be wanted.
    #[inline]
    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Result<()> {
        while self.source.peek(0)?.is_some_and(&wanted) {
            let run = self.source.take_run(&wanted);
            let length = run.len();
            self.text.try_extend(run.iter().copied())?;
            self.charge(length)?;
        }
        Ok(())
    }

    fn take_digits(&mut self) -> Result<()> {
        self.take_while(|byte| byte.is_ascii_digit())
    }

    /// An integer, a rational or a real.
    fn numeral(&mut self) -> Result<()> {
        self.take(1)?;
        self.take_digits()?;
        if matches!(self.source.peek(0)?, Some(b'/' | b'.')) && self.has_digit(1)? {
            self.take(1)?;
            self.take_digits()?;
        }
        if matches!(self.source.peek(0)?, Some(b'e' | b'E')) {
            let signs = usize::from(matches!(self.source.peek(1)?, Some(b'+' | b'-')));
            if self.has_digit(1 + signs)? {
                self.take(1 + signs)?;
                self.take_digits()?;
            }
        }
        Ok(())
    }

    fn quoted(&mut self, quote: u8) -> Result<()> {
        self.skip(1)?;
        loop {
            match self.source.peek(0)? {
                None | Some(b'\n' | b'\r') => {
                    return Err(self.error_at(self.position, "this quote is not closed on its line"));
                }
                Some(byte) if byte == quote => break self.skip(1)?,
                Some(b'\\') if !matches!(self.source.peek(1)?, Some(b'\n' | b'\r')) => self.take(2)?,
                Some(_) => self.take(1)?,
            }
        }
        let is_latin_1 = str::from_utf8(&self.text).is_err();
        let (mut name, mut rest) = (Vec::new(), &self.text[..]);
        name.make_room(2 * rest.len())?;
        let digit = |byte: &u8| char::from(*byte).to_digit(16).unwrap_or(0) as u8;
        while !rest.is_empty() {
            rest = match rest {
                [b'\\', escaped @ (b'\\' | b'\'' | b'"'), rest @ ..] => {
                    name.push(*escaped);
                    rest
                }
                [b'\\', b'x', high, low, rest @ ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                    name.push(digit(high) << 4 | digit(low));
                    rest
                }
                [byte, rest @ ..] if is_latin_1 => {
                    name.extend(char::from(*byte).encode_utf8(&mut [0; 2]).bytes());
                    rest
                }
                _ => {
                    name.push(rest[0]);
                    &rest[1..]
                }
            };
        }
        self.text.clear();
        Ok(spell(&name, quote, &mut self.text)?)
    }
}
