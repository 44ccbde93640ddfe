//! Hash-consed terms and literals: two are equal exactly if their ids are.

mod collect;
mod declare;
mod fingerprint;
pub mod flat;
mod head;
mod id;
mod inspect;
mod lookup;
#[cfg(all(test, loom))]
mod models;
mod node;
mod occupancy;
mod prefetch;
mod program;
mod scratch;
#[cfg_attr(loom, path = "model_slot.rs")]
mod slot;
mod spill;
mod storage;
mod store;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
mod view;

pub(crate) use head::{Head, Kind, Role};
pub use id::{Literal, Term};
pub(crate) use id::{NEAR_VARIABLES, Raw};
pub use inspect::{LiteralParts, Predicate, TermParts};
pub(crate) use node::Node;
pub use scratch::Clause;
pub(crate) use scratch::Scratch;
pub use store::Terms;
pub(crate) use view::View;
