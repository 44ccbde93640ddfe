//! The bytes of a text as people save it: maybe gzipped, maybe UTF-16. What comes out is a stream of bytes with a
//! line and a column, so a dump of any size is read in constant memory.

use std::fmt;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::support::grow::Grow;
use crate::{Error, ErrorKind, Result};

const CHUNK: usize = 16 << 10;
/// How far the lexer looks ahead.
const LOOKAHEAD: usize = 4;

type Stream<'a> = Box<dyn Read + Send + 'a>;

/// Both count from 1. A column counts characters of UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Position {
    pub(super) line: u64,
    pub(super) column: u64,
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

pub(super) struct Source<'a> {
    /// What messages call the text.
    pub(super) name: String,
    /// `None` once it has ended.
    stream: Option<Stream<'a>>,
    buffer: Vec<u8>,
    next: usize,
    pub(super) position: Position,
    /// The stream ended in the middle of a gzip member or of a UTF-16 character.
    pub(super) is_truncated: bool,
}

fn io_error(name: &str, error: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("{name}: {error}"))
}

impl<'a> Source<'a> {
    /// `-` is standard input.
    pub(super) fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::new("<stdin>", io::stdin());
        }
        let name = path.display().to_string();
        Self::new(&name, File::open(path).map_err(|error| io_error(&name, &error))?)
    }

    pub(super) fn new(name: &str, stream: impl Read + Send + 'a) -> Result<Self> {
        let stream = decoded(Box::new(stream)).map_err(|error| io_error(name, &error))?;
        Ok(Self::plain(name, stream))
    }

    /// A source that is known to be neither compressed nor UTF-16.
    pub(super) fn plain(name: &str, stream: Stream<'a>) -> Self {
        let position = Position { line: 1, column: 1 };
        Self { name: name.to_owned(), stream: Some(stream), buffer: Vec::new(), next: 0, position, is_truncated: false }
    }

    /// The byte `ahead` positions on, up to three.
    #[inline]
    pub(super) fn peek(&mut self, ahead: usize) -> Result<Option<u8>> {
        if self.next + ahead >= self.buffer.len() {
            self.refill(ahead)?;
        }
        Ok(self.buffer.get(self.next + ahead).copied())
    }

    /// Takes the byte that `peek(0)` has shown.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<()> {
        let byte = self.buffer[self.next];
        self.next += 1;
        if byte == b'\n' || (byte == b'\r' && self.peek(0)? != Some(b'\n')) {
            self.position = Position { line: self.position.line + 1, column: 1 };
        } else if byte & 0xc0 != 0x80 {
            self.position.column += 1;
        }
        Ok(())
    }

    /// Takes the wanted bytes that are at hand, which must be printable ASCII.
    #[inline]
    pub(super) fn take_run(&mut self, wanted: impl Fn(u8) -> bool) -> &[u8] {
        let rest = &self.buffer[self.next..];
        let length = rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
        self.next += length;
        self.position.column += length as u64;
        &rest[..length]
    }

    #[cold]
    fn refill(&mut self, ahead: usize) -> Result<()> {
        debug_assert!(ahead < LOOKAHEAD);
        self.buffer.drain(..std::mem::take(&mut self.next));
        while let Some(stream) = self.stream.as_mut().filter(|_| self.buffer.len() <= ahead) {
            let kept = self.buffer.len();
            // The buffer starts small, as most texts are one clause.
            let size = (2 * self.buffer.capacity()).clamp(256, CHUNK);
            self.buffer.make_room(size - kept)?;
            self.buffer.resize(size, 0);
            let outcome = stream.read(&mut self.buffer[kept..]);
            self.buffer.truncate(kept + *outcome.as_ref().unwrap_or(&0));
            match outcome {
                Ok(0) => self.stream = None,
                Ok(_) => {}
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                    (self.stream, self.is_truncated) = (None, true)
                }
                Err(error) => return Err(io_error(&format!("{}:{}", self.name, self.position), &error)),
            }
        }
        Ok(())
    }
}

/// The first four bytes, and the stream with them put back.
fn sniff(mut stream: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let mut start = Vec::new();
    match stream.by_ref().take(4).read_to_end(&mut start) {
        Ok(_) => {}
        // A decoder only says so once.
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => stream = Box::new(EndedEarly),
        Err(error) => return Err(error),
    }
    Ok((start.clone(), Box::new(Cursor::new(start).chain(stream))))
}

struct EndedEarly;

impl Read for EndedEarly {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::UnexpectedEof.into())
    }
}

fn decoded(stream: Stream) -> io::Result<Stream> {
    let (mut start, mut stream) = sniff(stream)?;
    if start.starts_with(&[0x1f, 0x8b]) {
        (start, stream) = sniff(Box::new(MultiGzDecoder::new(stream)))?;
    }
    // Without a byte order mark, UTF-16 shows by the zero in its first, ASCII, character.
    let unit: fn([u8; 2]) -> u16 = match start[..] {
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => u16::from_be_bytes,
        [b'P', b'K', 3, 4] => return Err(packed("zip")),
        [b'B', b'Z', b'h', b'1'..=b'9'] => return Err(packed("bzip2")),
        [0xfd, b'7', b'z', b'X'] => return Err(packed("xz")),
        [0x28, 0xb5, 0x2f, 0xfd] => return Err(packed("zstd")),
        _ => return Ok(stream),
    };
    Ok(Box::new(Utf16 { stream: BufReader::new(stream), unit, held: None, error: None }))
}

fn packed(format: &str) -> io::Error {
    io::Error::other(format!("this looks like {format} data; unpack it first, as only gzip is read directly"))
}

/// Converts to UTF-8. Reads need room for one character, which those of [`Source`] have.
struct Utf16<'a> {
    stream: BufReader<Stream<'a>>,
    unit: fn([u8; 2]) -> u16,
    /// A unit that was read ahead.
    held: Option<u16>,
    /// Held back until what came before it is delivered.
    error: Option<io::Error>,
}

impl Utf16<'_> {
    fn next_unit(&mut self) -> io::Result<Option<u16>> {
        if self.held.is_some() {
            return Ok(self.held.take());
        }
        let mut bytes = [0; 2];
        if self.stream.read(&mut bytes[..1])? == 0 {
            return Ok(None);
        }
        self.stream.read_exact(&mut bytes[1..])?;
        Ok(Some((self.unit)(bytes)))
    }

    fn next_char(&mut self) -> io::Result<Option<char>> {
        let Some(first) = self.next_unit()? else { return Ok(None) };
        let second = if (0xd800..0xdc00).contains(&first) { self.next_unit()? } else { None };
        let character = char::decode_utf16([first].into_iter().chain(second)).next().and_then(|decoded| decoded.ok());
        // Half a pair must not swallow what follows it, which may end a comment.
        self.held = second.filter(|_| character.is_none());
        Ok(Some(character.unwrap_or(char::REPLACEMENT_CHARACTER)))
    }
}

impl Read for Utf16<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut length = 0;
        while self.error.is_none() && length + 4 <= buffer.len() {
            match self.next_char() {
                Ok(Some(character)) => length += character.encode_utf8(&mut buffer[length..]).len(),
                Ok(None) => break,
                Err(error) => self.error = Some(error),
            }
        }
        self.error.take_if(|_| length == 0).map_or(Ok(length), Err)
    }
}
