//! Deciding one pair of clauses.
//!
//! The literals of the side premise L are *rows*, and those of the main premise M *columns*. Every rule comes down to
//! one or more [goals](goal): place each row on a column, under one substitution. `decider` sets a rule's goals.
//!
//! Nearly every real pair fails, and fails early, so `auto` spends more on a goal only as it resists: fingerprints rule
//! most out (`candidates`), a bounded backtracking `search` settles nearly all the rest, and `hard_goals` gives what is
//! left to `propagation` and to the paper's `sat_method`, which alternate.

mod bound_arguments;
mod candidates;
mod decider;
mod explain;
mod goal;
mod hard_goals;
mod long_plan;
mod options;
mod propagation;
mod sat_method;
mod search;
mod short_plan;
mod stages;
mod task;
#[cfg(test)]
mod tests;
mod thresholds;

pub(crate) use decider::Decider;
pub use explain::{Cell, Encoding, Explanation, NamedClause, explain};
pub(crate) use goal::{Acceptor, AnySolution, Goal, SHORT};
pub use options::{Engine, Options, Rule, Verdict};
pub(crate) use search::NO_DEPTH;
pub use task::Statistics;
pub(crate) use task::Task;
