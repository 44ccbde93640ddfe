//! Features of clauses: if L simplifies M, every feature that L *requires* is one that M *offers*.
//!
//! Under each rule, some σ maps every atom of L to an atom of M. A *path* is the list of symbols and argument positions
//! from a predicate down to a subterm, in which the two sides of a symmetric atom count as one position. σ changes
//! nothing above a variable, so a path that leads to t in L leads to tσ in M. Hence:
//!
//! | L has | so M has | feature |
//! |---|---|---|
//! | the symbol f at the end of a path | f there too | the path and f |
//! | a ground term there | the same term, which has the same id | the path and the id |
//! | one variable at the ends of two paths | equal terms there | the *join* of the two paths |
//!
//! Three things could break the inclusion, and do not:
//!
//! - **Hashing.** A feature's bit depends on the feature alone, so a collision can only let more through. Terms are
//!   compared by a hash only in what M offers; L requires a join only for one and the same variable.
//! - **Depth.** Whether a walk follows a path depends on that path alone, so it goes as far in M as in L.
//! - **Size.** A walk that runs out of room leaves features out. L may require less, and M then offers everything.
//!
//! Signs are ignored, so one filter serves all rules, and the [`predicates`] then say which can apply. A *signature* has
//! the shallow features, hashed into one cache line. The [`keys`] are the features at any depth, 32 bits each.

mod cache;
mod joins;
pub(super) mod keys;
pub(super) mod layout;
pub(super) mod popularity;
pub(super) mod predicates;
pub(super) mod signer;
mod spine;
pub(super) mod walk;
