//! Deciding one pair of clauses.
//!
//! Nearly every real pair fails, and fails early, so the `auto` engine works in stages: fingerprints rule most pairs
//! out (`narrow`), a short backtracking search settles nearly all the rest (`search`, or `wide` for very long
//! clauses), and what is left goes to the paper's method (`paper`), which keeps the worst case in check.

mod decider;
mod explain;
mod guide;
mod hall;
mod narrow;
mod options;
mod paper;
mod route;
mod search;
mod wide;

pub use decider::Statistics;
pub(crate) use decider::{Decider, Task};
pub use explain::{Cell, Encoding, Explanation, NamedClause, explain};
pub(crate) use narrow::Keyed;
pub use options::{Engine, Options, Rule, Verdict};
