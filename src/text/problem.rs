//! Reads TPTP problems whose formulas are clauses, in `cnf`, `tcf`, `fof` or `tff`.
//!
//! A [`PackedProblem`] keeps each clause as text, to print, and as literals, to check. A [`Problem`] is made from it.

mod classes;
mod declaration;
mod formula;
mod include;
mod packed;
mod reader;
mod role;
mod signature;
mod sorts;
mod symbols;
mod term;
mod tokens;
mod unpacked;
mod warnings;
mod workspace;

pub use formula::Language;
pub use packed::PackedProblem;
pub use unpacked::{Problem, ProblemClause};
