//! Hash-consed terms and literals: two are equal exactly if their ids are.

mod collect;
pub mod flat;
mod id;
mod inspect;
mod lookahead;
mod node;
mod scratch;
mod shared;
mod spill;
mod store;
mod view;

pub use id::{Literal, Term};
pub(crate) use id::{NEAR_VARIABLES, Raw};
pub use inspect::{LiteralParts, Predicate, TermParts};
pub(crate) use node::{Head, Kind, Node};
pub use scratch::Clause;
pub(crate) use scratch::Scratch;
pub use store::Terms;
pub(crate) use view::View;
