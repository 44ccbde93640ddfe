//! A set of clauses, indexed for forward and backward simplification.
//!
//! Both indices filter by [signatures](signature) and leave the verdict to the pair check, so they cannot cost
//! exactness. `tree` finds the stored signatures that a query includes, and `columns` those that include it.

mod backward;
mod clause_set;
mod columns;
mod forward;
mod list;
mod popularity;
mod query;
mod records;
mod signature;
mod signer;
mod tree;
mod units;

pub use backward::{Backward, Hit};
pub use clause_set::{ClauseSet, Directions};
pub use forward::Forward;
pub use query::Query;

/// The working memory of queries.
pub(crate) struct Arenas {
    signer: signer::Signer,
    /// Tree nodes still to visit, or the features that columns are intersected by.
    pending: Vec<u32>,
    fingerprints: Vec<[u32; 2]>,
}

impl Arenas {
    pub(crate) fn new() -> Result<Self, crate::error::OutOfMemory> {
        Ok(Self { signer: signer::Signer::new()?, pending: Vec::new(), fingerprints: Vec::new() })
    }
}
