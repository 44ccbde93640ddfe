//! Exact, fast subsumption and subsumption resolution for first-order provers.
//!
//! This is the Rust API; `include/satsr.h` is the same library for C.
//!
//! ```
//! use satsr::{Checker, Options, Rule, Terms, Verdict, text::Names};
//!
//! let (terms, mut names) = (Terms::new()?, Names::default());
//! let side = names.parse_clause(&terms, "p(X) | q(X)")?;
//! let main = names.parse_clause(&terms, "~p(c) | q(c) | r")?;
//! let verdict = Checker::new()?.check(&terms, &side, &main, Rule::Both, &Options::default())?;
//! assert_eq!(verdict, Verdict::Resolved(0));
//! # Ok::<(), satsr::Error>(())
//! ```
//!
//! The method is that of Coutelier, Kovács, Rawson and Rath, *SAT-Based Subsumption Resolution*, CADE 2023.

// Each group of modules depends only on itself and the groups before it.
mod error;
pub mod limits;
mod support;

mod terms;

mod matching;
mod sat;

mod encoding;

mod check;
mod witness;

mod rules;

mod checker;
mod collection;
mod set;

pub mod text;

mod ffi;

pub use check::{Cell, Encoding, Engine, Explanation, NamedClause, Options, Rule, Statistics, Verdict, explain};
pub use checker::Checker;
pub use error::{Error, ErrorKind, Result};
pub use rules::condensation::Condensation;
pub use rules::demodulation::{Choice, Rewrite, Rewrites, Sides};
pub use set::{Backward, ClauseSet, Directions, Forward, Hit, Query};
pub use support::simd::VectorPath;
pub use terms::*;
pub use witness::Witness;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
