//! Builds and runs programs that use satsr, outside the checkout, by every route of docs/building.md.
//!
//! An optimised build is slow, so most routes share one in `target/packaging`. The `FetchContent` test builds its own
//! from nothing, with every setting at its default.
#![cfg(target_os = "linux")]

mod cargo;
mod cmake;
mod headers;
mod inspect;
mod make;
mod provers;
mod routes;
mod shell;
mod targets;
