//! Clauses and problems as TPTP text, and the dump format of `docs/dump-format.md`.

mod arguments;
mod declaration;
mod dump;
mod lexer;
mod names;
mod parser;
mod parts;
mod printer;
mod problem;
mod source;
mod statement;
mod unsupported;
mod vocabulary;
pub(crate) mod writer;

pub use dump::DumpReader;
pub use names::Names;
pub use printer::Sharing;
pub use problem::{Language, PackedProblem, Problem, ProblemClause};
pub use statement::{Expected, FORMAT_VERSION, ListedRewrite, Question, Statement};
