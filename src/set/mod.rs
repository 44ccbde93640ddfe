//! A set of clauses, indexed for forward and backward simplification.
//!
//! The indices only filter, and leave the verdict to the pair check. They can cost exactness only by holding a clause
//! back, and [`features`] says why they do not. `docs/index.md` follows a query through them.

pub(crate) mod arenas;
mod backward;
mod clause_set;
mod demodulation;
mod features;
pub(crate) mod forward;
mod insertion;
mod query;
mod store;
mod subsumption;
#[cfg(test)]
mod tests;
mod thresholds;

pub use backward::search::{Backward, Hit};
pub use clause_set::{ClauseSet, Directions};
pub use forward::search::Forward;
pub use query::Query;
