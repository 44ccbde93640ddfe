//! Tests of the Rust API. They share one binary, which keeps builds short.

mod model;

mod pairs;
mod sets;
