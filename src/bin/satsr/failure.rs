//! Why the command stops early.

use std::{fmt, io};

pub type Result<T> = std::result::Result<T, Failure>;

pub enum Failure {
    Input(String),
    Output(io::Error),
}

impl From<satsr::Error> for Failure {
    fn from(error: satsr::Error) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(message) => formatter.write_str(message),
            Self::Output(error) => write!(formatter, "cannot write the output: {error}"),
        }
    }
}
