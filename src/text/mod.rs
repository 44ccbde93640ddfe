//! Clauses and problems as TPTP text, and the dump format of `docs/dump-format.md`.

mod dump;
mod lexer;
mod names;
mod parser;
mod printer;
mod problem;
mod source;
pub(crate) mod writer;

pub use dump::{DumpReader, Expected, FORMAT_VERSION, Question, Statement};
pub use names::Names;
pub(crate) use names::Space;
pub use printer::Sharing;
pub use problem::{Problem, ProblemClause};
