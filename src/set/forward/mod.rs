//! Forward queries: which stored clauses require only what the query offers?

mod ground_units;
mod key_table;
pub(crate) mod memo;
pub(super) mod placement;
mod recent;
pub(super) mod search;
pub(super) mod tree;
pub(super) mod trie;
