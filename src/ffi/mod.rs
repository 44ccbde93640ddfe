//! The C ABI. It translates, guards against misuse from several threads, and records; it decides nothing.
//!
//! Doc comments on exported items become `include/satsr.h`. The safety contract of every function is the same, that of
//! `docs/c-api.md`: a pointer is NULL, or valid for what its type and length say until the call returns. Pointers to
//! one value arrive as `Option<&T>`, which has the same ABI.
#![allow(non_camel_case_types, non_snake_case, clippy::missing_safety_doc)]

mod check;
mod dump;
mod gate;
mod handle;
mod query;
mod recorder;
mod recording;
mod set;
mod statistics;
mod status;
mod terms;
mod text;
mod thread;
mod types;
