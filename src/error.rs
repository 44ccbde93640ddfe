//! The one error type of the library.

use std::borrow::Cow;
use std::fmt;

/// The result of a call that can fail. An error leaves all state as it was.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A required pointer of the C ABI is NULL.
    Null,
    /// No live term, literal or stored clause has this id.
    UnknownId,
    /// A term stands where a literal belongs, or the reverse.
    WrongKind,
    /// A symbol is used with two arities.
    Arity,
    /// The clause set already holds this id.
    DuplicateId,
    /// Another argument makes no sense.
    Invalid,
    /// One of the [`limits`](crate::limits) is exceeded.
    Limit,
    /// Memory ran out.
    OutOfMemory,
    /// Text does not parse.
    Syntax,
    /// A file cannot be read or written.
    Io,
    /// The call conflicts with another one in progress.
    Busy,
    /// A buffer passed through the C ABI is too small.
    Capacity,
}

/// A failure, with a message that names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Cow<'static, str>,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, message: message.into() }
    }

    #[cold]
    pub(crate) fn invalid(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    #[cold]
    pub(crate) fn busy(cause: &'static str) -> Self {
        Self::new(ErrorKind::Busy, cause)
    }

    /// The same error, with the location where it arose in front of the message.
    #[cold]
    pub(crate) fn at(self, location: impl fmt::Display) -> Self {
        match self.kind {
            ErrorKind::OutOfMemory => self,
            kind => Self::new(kind, format!("{location}: {}", self.message)),
        }
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause, in words.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// An allocation failed. It carries nothing, so that hot paths return it in a register.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfMemory;

impl From<std::collections::TryReserveError> for OutOfMemory {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self
    }
}

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::new(ErrorKind::OutOfMemory, "out of memory")
    }
}
