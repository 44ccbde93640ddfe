//! The `satsr` command, run as a user runs it.

mod check;
mod condense;
mod demodulation;
mod dimacs;
mod eprover;
mod files;
mod limits;
mod long_clauses;
mod manual;
mod mutations;
mod random;
mod run;
mod simplify;
mod typed;
mod vampire;
