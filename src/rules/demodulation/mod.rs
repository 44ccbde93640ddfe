//! Subsumption demodulation (Gleiss, Kovács, Rath, IJCAR 2020).
//!
//! From `l = r | C`, where Cσ is a sub-multiset of M and lσ occurs in a literal of M outside Cσ, that occurrence may be
//! rewritten to rσ. We find the candidates. The term ordering is the host's, and so the host chooses among them.

mod conclusion;
mod instance;
mod occurrences;
mod pair;
mod rewrite;

pub(crate) use pair::{Chooser, Demodulator, Premises};
pub use rewrite::{Choice, Rewrite, Rewrites, Sides};
pub(crate) use rewrite::{Direction, left_sides};
