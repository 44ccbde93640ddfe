//! Tests of the Rust API. They share one binary, which keeps builds short.

mod model;

mod binders;
mod budgets;
mod clause_text;
mod condensation;
mod demodulation;
mod demodulation_sets;
mod dumps;
mod extremes;
mod finite_domains;
mod hard_pairs;
mod memo;
mod misuse;
mod pairs;
mod paper;
mod scale;
mod sets;
mod threads;
