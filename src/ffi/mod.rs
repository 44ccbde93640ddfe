//! The C ABI. It translates, guards against misuse from several threads, and records; it decides nothing.
//!
//! Each C object has a file, or a folder if it has many functions. [`boundary`] has what every call passes through.
//!
//! Doc comments on exported items become `include/satsr.h`. The safety contract of every function is the same, that of
//! `docs/c-api.md`: a pointer is NULL, or valid for what its type and length say until the call returns. Pointers to
//! the library's objects arrive as `Option<&T>`, which has the same ABI. Out-parameters stay raw: see [`boundary::out`].
#![allow(non_camel_case_types, non_snake_case, clippy::missing_safety_doc)]

// cbindgen follows this order, which is that in which a reader of the header needs things.
mod boundary;

mod types;

mod handle;

mod set;

mod query;

mod hits;

mod rewrites;

mod statement;

mod dump;

mod record;
mod witness;

/// cbindgen:ignore
#[cfg(test)]
mod models;
