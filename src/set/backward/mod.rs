//! Backward queries: which stored clauses offer all that the query requires?

pub(super) mod columns;
pub(super) mod index;
pub(super) mod search;
pub(super) mod summary;
