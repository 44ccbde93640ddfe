//! The indices of a set for subsumption demodulation, and its queries.
//!
//! `l = r | C` and M must pass two filters: that of the [`subterms`], which sees l, and the signature of C, as for
//! subsumption. `docs/demodulation-index.md` has the outline.

mod backward;
mod forward;
pub(super) mod index;
pub(super) mod search;
pub(super) mod subterms;
